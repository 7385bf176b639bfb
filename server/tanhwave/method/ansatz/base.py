"""What a class of waves must supply. Steps 2 to 5, the editor and the command know no more of it than this."""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import cached_property
from math import prod
from typing import ClassVar, NamedTuple

from tanhwave.algebra import Component, Poly, Ring, generators, in_ring, names_of
from tanhwave.language.expressions import Expr
from tanhwave.language.model import System
from tanhwave.language.wording import Prose
from tanhwave.method.ansatz.output_basis import Names, OutputBasis
from tanhwave.method.ansatz.poles import Mirror, Orders, Pattern, Pole
from tanhwave.method.ansatz.series import Series, total
from tanhwave.method.ansatz.template import PhaseShift, Ratio, Template
from tanhwave.method.step1_transform.frame import Basis, ShiftedDerivative, Vector, add, subtract
from tanhwave.method.step1_transform.model import PolynomialSystem


class EndState(NamedTuple):
    """The profiles at one end of a wave."""

    values: Sequence[Poly]
    rates: Sequence[Poly] = ()
    """With a chirp, each derivative multiplies a value by its rate. Without one, the derivatives vanish."""


class Ansatz(ABC):
    name: ClassVar[str]
    default_degree: ClassVar[int] = 1
    """Unless the user sets a maximum, a search is complete up to this degree, or else cut short."""
    trial_degree: ClassVar[int | None] = 2
    """This degree and the balance rule's are then tried for a while. With None, the rule's must be decided too."""
    shares_poles: ClassVar[bool] = False
    """Whether factors at different sites can have a pole in common."""
    frequency: ClassVar[int | None] = None
    """The least whole number for which the waves are rational in exp(frequency*xi), if there is one."""
    uses_every_pole: ClassVar[bool] = True
    exchangeable_poles: ClassVar[bool] = False
    """Whether a pattern that has a root still has one with its poles in any other order."""
    mirrors: ClassVar[tuple[Mirror, ...]] = ((0,),)
    """These are the ways in which conjugation can move the sheets, and with them the basis functions, for a real xi."""
    may_chirp: ClassVar[bool] = False
    """Whether the sum of the tanh at its poles is the derivative of log(cosh(xi)), so that a carrier may hold that."""

    @property
    def is_periodic(self) -> bool:
        """Return whether its waves have no limits as xi goes to infinity."""
        return self.frequency is None

    def degrees_for(self, system: System) -> tuple[int, int | None]:
        """Return the default degree and the trial degree for a system.

        An envelope has twice the unknowns of a real wave. On a lattice, where each degree adds long equations at every
        site, it gets one degree less, and beside other functions the first degree alone.
        """
        if system.complex_fields and system.lattice:
            return max(
                self.default_degree - min(len(system.functions), 2), 1
            ), self.trial_degree and self.trial_degree - 1
        return self.default_degree, self.trial_degree

    @abstractmethod
    def describe(self, function: str, degree: int) -> Prose:
        """Return the general member of this degree, for a reader."""

    @abstractmethod
    def arrangements(self, form: PolynomialSystem) -> Iterable[tuple[Pole, ...]]:
        """Return where the poles can sit, with offsets counted in lattice steps."""

    def admits(self, orders: Orders) -> bool:
        """Return False for patterns whose waves are those of another pattern, or of a simpler class."""
        return True

    def singular(self, vector: Vector) -> Iterable[Vector]:
        """Return the angles that must not be zero if the shift rule is to shift by this one."""
        return [vector]

    @abstractmethod
    def wave(self, pattern: Pattern) -> "Wave": ...

    def phase_shifts(self, own: Template, other: Template, names: Mapping[str, Expr]) -> Iterable[PhaseShift]:
        """Return the ways in which a wave of this class, with its constants renamed, may be one of another template."""
        return ()


class Wave(ABC):
    """The general wave with a pattern of poles: for each function, a constant and a principal part at each pole."""

    tangents: Sequence[str] = ()
    """These wave numbers are between -1 and 1 if they are real."""

    def __init__(self, pattern: Pattern, wave_numbers: Sequence[str], auxiliary: Sequence[str]) -> None:
        """`auxiliary` names stand in the expansions for the values that `self.definitions` gives them."""
        self.pattern = pattern
        self.wave_numbers = wave_numbers
        frame = pattern.frame
        keys = [
            (function, index, power)
            for power in range(max(pattern.degrees), 0, -1)
            for index, orders in enumerate(pattern.orders)
            for function, order in enumerate(orders)
            if power <= order
        ]
        constants = [f"a{function}" for function in range(len(pattern.degrees))]
        parts = [self.coefficient_name(*key) for key in keys]
        self.unknowns = [*constants, *parts, *frame.speeds, *names_of(frame.form.ring), *frame.chirps, *wave_numbers]
        names = [*self.unknowns, *auxiliary, "z"]
        self.ring = Ring.get(tuple(names))
        self.symbols = generators(self.ring)
        self.constants = [self.symbols[name] for name in constants]
        self.parts: list[dict[tuple[int, int], Poly]] = [{} for _ in constants]
        """For each function, the coefficient of each basis function, by the index of its pole and its order."""
        for function, index, power in keys:
            self.parts[function][index, power] = self._part(function, index, power)
        self.definitions: dict[str, Ratio] = {}
        self.relations = [in_ring(poly, self.ring) for poly in frame.form.relations]
        self.relations += [self.symbols[name] for name in frame.chirps[: frame.unchirped]]
        self.generic: list[Poly] = []
        """What vanishes only if the wave degenerates, is periodic on the lattice, or belongs to another case."""
        self.twists = [in_ring(poly, self.ring) for poly in frame.twists]

    def coefficient_name(self, function: int, index: int, power: int) -> str:
        return f"a{function}_{index}_{power}"

    @cached_property
    def has_characters(self) -> bool:
        """Return whether its unknowns are the sums and differences of the coefficients at its poles.

        So it is for complex fields that have the same orders on each of several sheets. The equations at the poles
        then differ only in signs, and their sums and differences are short.
        """
        pattern = self.pattern
        return pattern.frame.form.system.complex_fields and pattern.poles[-1].sheet > 0 and len({*pattern.orders}) == 1

    def _part(self, function: int, index: int, power: int) -> Poly:
        if not self.has_characters:
            return self.symbols[self.coefficient_name(function, index, power)]
        names = (self.coefficient_name(function, each, power) for each in range(len(self.pattern.poles)))
        terms = (_character(each, index) * self.symbols[name] for each, name in enumerate(names))
        return sum(terms, self.ring.constant(0))

    @cached_property
    def nonzero(self) -> list[Poly]:
        """Return what is not zero in any wave of this pattern."""
        leading = [
            self.parts[function][index, order]
            for index, orders in enumerate(self.pattern.orders)
            for function, order in enumerate(orders)
            if order
        ]
        given = [in_ring(poly, self.ring) for poly in self.pattern.frame.nonzero]
        return [*leading, *given, *self.generic]

    def expand(self, derivative: ShiftedDerivative, place: Pole, depth: int) -> Series:
        """Return the first `depth` terms of a factor's series at a place, from its order on."""
        z, order = self.symbols["z"], self.pattern.order(derivative, place)
        # The basis functions of one pole may have poles at the others that cancel in their sum.
        spare = self.spare_orders(derivative, place)
        series = [Series(0, z - z if derivative.order else self.constants[derivative.function])]
        for (index, power), coefficient in self.parts[derivative.function].items():
            pole = self.pattern.poles[index]
            angle = subtract(add(derivative.site, pole.offset), place.offset)
            part = self.basis(power, derivative.order, angle, pole.sheet, place.sheet, depth + spare)
            series.append(Series(part.order, part.poly * coefficient, part.scale))
        whole = total(series, z, depth + spare)
        if whole.order == order and not spare:
            return whole
        return Series(order, whole.poly / z ** (whole.order - order) % z**depth, whole.scale)

    def spare_orders(self, derivative: ShiftedDerivative, place: Pole) -> int:
        return 0

    @abstractmethod
    def basis(self, power: int, derivatives: int, angle: Vector, sheet: int, place: int, depth: int) -> Series:
        """Return a derivative of the basis function of this order and sheet, at an angle from the sheet `place`."""

    def limits(self) -> list[EndState]:
        """Return the functions at xi = infinity and at -infinity, if the wave is not periodic."""
        return []

    def tails(self, derivatives: Iterable[ShiftedDerivative], depth: int) -> list[dict[ShiftedDerivative, Poly]]:
        """Return for each end the first terms of these factors, as series in a z that decays there."""
        return []

    def real_constants(self) -> tuple[list[str], list[str]]:
        """Return the wave's constants that are real if it is, and those that are then all real or all imaginary."""
        return [], []

    def symmetries(self) -> Iterator[Mapping[str, Poly]]:
        """Yield changes of some constants that give the same family. With the identity, they are a group."""
        yield from ()

    def modulus_one(self, function: int) -> list[Poly]:
        """Return what is known to vanish if a function has the modulus 1 along a real line."""
        return []

    def without_zeros(self, function: int) -> list[Poly]:
        """Return what is known to vanish if a function with poles has no zero. It must then tend to zero at an end."""
        return [prod((values[function] for values, _ in self.limits()), start=self.ring.constant(1))]

    @abstractmethod
    def periods(self, step: Vector) -> Iterable[Poly]:
        """Return what vanishes if the poles repeat after some small multiple of a step of the lattice."""

    def is_simpler(self, component: Component) -> bool:
        """Return whether these solutions are all found in a simpler form too, which their pattern does not show."""
        return False

    @abstractmethod
    def output_basis(self, names: Names) -> OutputBasis:
        """Return the wave as the user will see it."""

    def conjugate_constants(self, mirror: Mirror) -> dict[str, str]:
        """Return the conjugate of each coefficient, where the profiles are those of complex fields, up to its sign."""
        poles, conjugates = self.pattern.poles, self.pattern.frame.conjugates
        images = [poles.index(p if self.has_characters else Pole(p.offset, mirror[p.sheet])) for p in poles]
        return {f"a{function}": f"a{image}" for function, image in enumerate(conjugates)} | {
            self.coefficient_name(function, index, power): self.coefficient_name(image, images[index], power)
            for function, image in enumerate(conjugates)
            for index, power in self.parts[function]
        }

    def odd_constants(self, mirror: Mirror) -> list[str]:
        """Return the constants whose conjugates have a minus sign. One that has no partner is then imaginary."""
        keys = ((function, *key) for function, parts in enumerate(self.parts) for key in parts)
        return [
            self.coefficient_name(*key) for key in keys if self.has_characters and _character(key[1], mirror[0]) < 0
        ]

    def output_bases(
        self, names: Names, components: Sequence[Component]
    ) -> list[tuple[OutputBasis, Sequence[Component]]]:
        """Return the solutions, grouped by the output basis in which they read best."""
        return [(self.output_basis(names), components)]


def _character(index: int, sheet: int) -> int:
    """Return the sign that an unknown has in the coefficient on a sheet. Sheets compose under exclusive or."""
    return -1 if (index & sheet).bit_count() % 2 else 1


def angles(pattern: Pattern) -> list[tuple[Vector, int, int]]:
    """Return every angle, with the sheets of a pole and of a place, at which the equations need a basis function."""
    found = set()
    for equation in (*pattern.frame.equations, *pattern.frame.denominators):
        places = pattern.singularities(equation)
        found |= {(subtract(pole.offset, at.offset), pole.sheet, at.sheet) for pole in places for at in places}
    return sorted(found)


def wave_number_names(stem: str, basis: Basis) -> list[str]:
    """Return a name for each wave number of a frame, which no other frame uses."""
    rank = len(basis[0]) if basis else 0
    suffix = "" if rank == len(basis) else "_" + "_".join(str(entry) for row in basis for entry in row)
    return [f"{stem}{index}{suffix.replace('-', 'm')}" for index in range(rank)]


def origin(form: PolynomialSystem) -> Vector:
    return (0,) * len(form.system.lattice)


def sum_in_words(function: str, terms: Sequence[str], more: str = "") -> Prose:
    """Return the description of a function as a sum. The terms that `powers` has left out are dots in the text."""
    return Prose(f"${function} = {' + '.join(terms)}${more}".replace(" + ... + ", "$ + ... + $"))


def powers(degree: int, generator: str, letter: str = "a", start: int = 0) -> list[str]:
    """Return the terms a0, a1*T, a2*T^2, ... of a description, with those of a long polynomial left out."""
    terms = [f"{letter}{k}" + ("", f"*{generator}", f"*{generator}^{k}")[min(k, 2)] for k in range(start, degree + 1)]
    return terms if len(terms) < 7 else [*terms[:2], "...", terms[-1]]

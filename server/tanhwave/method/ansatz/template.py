"""The shape of a wave with its constants still unknown: what step 4 hands to step 5."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from enum import IntEnum
from fractions import Fraction
from functools import cached_property
from typing import ClassVar, NamedTuple

from tanhwave.algebra import Component, Poly, Ring
from tanhwave.language.expressions import Expr
from tanhwave.method.family import Degrees
from tanhwave.method.substitution import Substitution

Ratio = tuple[Poly, Poly]
"""A numerator and a denominator."""


class Role(IntEnum):
    """What a generator of the ring is for. Higher roles are solved for first, in terms of the lower ones."""

    NUMBER = 0  # I, pi, sqrt(2): never free
    PARAMETER = 1  # also a function of parameters, such as sqrt(alpha)
    MODULUS = 2
    WAVE_NUMBER = 3
    SHAPE = 4  # the distance between two poles, or a chirp
    SPEED = 5
    COEFFICIENT = 6
    HIDDEN = 7  # used by the search and absent from the profiles: eliminated, never shown
    WAVE = 8  # tanh(xi) and its like: in the profiles alone, never in a component


class Identity(NamedTuple):
    """A sum in the generator `base` that is better written as a product, as 1 - tanh^2 is as sech^2."""

    base: Expr
    expanded: Poly
    factored: Poly


@dataclass(frozen=True, slots=True)
class Quantity:
    """A generator of the ring, and how it is written: `a0`, `alpha`, `tanh(d)`, `tanh(d/2)`, `sn(d, m)`, `sech(xi)`."""

    name: str
    """Its name in the ring. Within one search and ansatz, the same name means the same thing in every template."""
    role: Role
    value: Expr

    excluded: ClassVar[tuple[int, ...]] = ()
    """It never takes these values."""
    is_dependent: ClassVar[bool] = False
    """Whether it is solved for in terms of the other wave numbers, or if it is a speed, of the coefficients too."""
    is_put_in: ClassVar[bool] = False
    """Whether a plain value is put into the formulas, although its role would keep it in a `where` line."""

    @property
    def companion(self) -> Expr | None:
        """Return a function that the formulas may use beside it, although the search has no need of it."""
        return None

    def identities(self, generators: Mapping[Expr, Poly]) -> Iterable[Identity]:
        """Return what shortens a formula in it, given the generator for each function."""
        return ()


class Rate(Quantity):
    """The speed of an envelope, or a frequency. Authors give those in terms of the amplitudes."""

    is_dependent = True


class CarrierPhase(NamedTuple):
    """The phase of a carrier, by the names of its generators."""

    name: str
    """A block calls it so, if it is long or recurs."""
    charges: tuple[int, ...]
    order: int
    lattice: tuple[tuple[str, str, str], ...]
    """For each lattice variable, the wave number with the generators for its cosine and its sine."""
    continuous: tuple[str, ...]
    chirp: str | None
    offset: str
    """This is the free constant in it. A carrier of finite order has none."""

    @property
    def generators(self) -> list[str]:
        angles = (name for _, *pair in self.lattice for name in pair)
        return [*angles, *self.continuous, *filter(None, [self.chirp])]


@dataclass(frozen=True)
class Template:
    ansatz: str
    degrees: Degrees
    ring: Ring
    quantities: tuple[Quantity, ...]
    """One for each generator of `ring`, in order."""
    xi: str
    delta: str
    lattice_phase: tuple[tuple[tuple[int, str], ...], ...]
    """For each lattice variable, its coefficient in xi: a sum, perhaps empty, of multiples of named wave numbers."""
    continuous_phase: tuple[Poly, ...]
    """For each continuous variable, its coefficient in xi."""
    profiles: tuple[Ratio, ...]
    """For each function, its value in terms of the waves. A complex field has its real and its imaginary part."""
    substitution: Substitution
    """It turns the profiles into the user's functions."""
    nonzero: tuple[Poly, ...]
    """What is non-zero in every wave of this shape: leading coefficients, parameters, tanh(d), 1 - tanh(d)^2."""
    relations: tuple[Poly, ...]
    """The identities among the shown generators, such as I^2 + 1 and cn^2 + sn^2 - 1. They are no conditions."""
    symmetries: tuple[Mapping[str, Poly], ...]
    """Signed permutations of the generators that give the same waves again, such as xi -> -xi; all but the identity.

    Negating the generator `tanh(d)` or `sn(d, m)` means negating d.
    """
    frequency: int | None
    """The profiles are rational in exp(frequency*xi). It is None if they are in no exponential."""
    aliases: Mapping[str, Ratio]
    """The values here of generators that only other templates have. A coefficient that is not listed is zero."""
    variables: tuple[str, ...] = ()
    """The lattice variables of the reduced system, and then its continuous ones."""
    carriers: tuple[CarrierPhase, ...] = ()
    complex_functions: tuple[int, ...] = ()

    @property
    def is_complex(self) -> bool:
        """Return whether it is that of complex fields, with two profiles for each function."""
        return len(self.profiles) > len(self.degrees)

    @cached_property
    def angles(self) -> list[tuple[int, int]]:
        """Return the cosine and the sine of each of the carriers' wave numbers."""
        place = [quantity.name for quantity in self.quantities].index
        return [(place(cosine), place(sine)) for carrier in self.carriers for _, cosine, sine in carrier.lattice]

    @property
    def continuous(self) -> tuple[str, ...]:
        return self.variables[len(self.lattice_phase) :]

    @cached_property
    def unknowns(self) -> dict[Expr, int]:
        """Return the generator for each unknown constant of the reductions."""
        place = [quantity.value for quantity in self.quantities].index
        return {each.value: place(each.value) for each in self.substitution.all_unknowns}

    @property
    def phase_generators(self) -> list[str]:
        """Return the constants of the carriers, and then the other unknown constants of the reductions."""
        own = (self.quantities[index].name for index in self.unknowns.values())
        return [*(name for carrier in self.carriers for name in carrier.generators), *own]

    @cached_property
    def backgrounds(self) -> set[int]:
        """Return the coefficients that no wave multiplies."""
        return {powers.index(1) for above, _ in self.profiles for powers in above.monoms() if sum(powers) == 1}

    def of_role(self, *roles: Role) -> list[int]:
        return [index for index, quantity in enumerate(self.quantities) if quantity.role in roles]


@dataclass(frozen=True, slots=True, eq=False)
class Branch:
    """An irreducible set of values of the constants for which the template solves the system."""

    template: Template
    component: Component

    @property
    def dimension(self) -> int:
        """Return how many of the constants are free."""
        return self.component.dimension - len(self.template.of_role(Role.WAVE))


@dataclass(frozen=True, slots=True)
class PhaseShift:
    """One way in which the phase of a family may be `scale` times that of another, plus an unknown constant."""

    scale: Fraction
    images: Mapping[Expr, Expr]
    """These are the functions of the family's phase, written in those of the other's."""
    relations: Sequence[Expr]
    """These vanish for the constants that it brings in, and for wave numbers that agree on the lattice."""
    squares: Mapping[Expr, Expr] = field(default_factory=dict)
    """The identities among the functions of the other phase are given as the squares of some of them."""

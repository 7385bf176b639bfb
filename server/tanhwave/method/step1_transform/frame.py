"""A polynomial form is put in the travelling frame xi = d.n + c.x + delta.

Every function becomes one of xi alone: d/dx_j is c_j d/dxi, and a shift by p adds p.d to xi. Two sites p and q merge
when (p - q).d = 0, and the equations then take another form. So a system with several lattice variables has a frame
for each way in which its sites can merge, with d = B.s for an integer matrix B and independent wave numbers s.
"""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from functools import lru_cache
from itertools import combinations
from math import gcd
from typing import NamedTuple

from flint import fmpz_mat

from tanhwave.algebra import Poly, Ring, factors, generators, in_ring, names_of, variables
from tanhwave.language.expressions import Symbol
from tanhwave.method.step1_transform.division import may_blow_up
from tanhwave.method.step1_transform.imaginary import absorbing, turned
from tanhwave.method.step1_transform.model import Polynomial, PolynomialSystem

Vector = tuple[int, ...]
Basis = tuple[Vector, ...]
"""The matrix B, with a row for each lattice variable."""


class ShiftedDerivative(NamedTuple):
    """A derivative of a function's profile, at xi + site.s."""

    function: int
    site: Vector
    order: int


Monomial = tuple[tuple[ShiftedDerivative, int], ...]
WaveEquation = dict[Monomial, Poly]
"""A sum that equals zero, with its coefficients in the frame's ring."""


@dataclass(frozen=True, eq=False)
class Frame:
    form: PolynomialSystem
    basis: Basis
    special: bool
    ring: Ring
    """The speeds c_j, then the atoms of the form, then the chirps."""
    equations: tuple[WaveEquation, ...]
    denominators: tuple[WaveEquation, ...]
    nonzero: tuple[Poly, ...]
    ends: tuple[tuple[WaveEquation, WaveEquation], ...] = ()
    """Of each pair, the first vanishes as xi goes to -infinity, and the second as it goes to infinity.

    One direction is enough, since xi -> -xi is only a change of the signs of a wave's constants.
    """
    conjugates: Vector = ()
    """The conjugate of each profile. Those of complex functions are further profiles, after the system's own."""
    twists: tuple[Poly, ...] = ()
    """With a chirp, a profile has a factor cosh(xi)^twist, which is left out of it. This is the twist of each."""
    unchirped: int = 0
    """So many of the first chirps are zero."""
    absorbed: tuple[str, ...] = ()
    """In the equations of complex fields, these generators stand for I times the constant that they name."""

    @property
    def chirps(self) -> tuple[str, ...]:
        """Return the unknown mu of each carrier, whose phase has a term mu*log(cosh(xi))."""
        return names_of(self.ring)[len(self.speeds) + self.form.ring.nvars() :]

    def is_twisted(self, derivative: ShiftedDerivative) -> bool:
        """Return whether a chirp gives this derivative a pole even where its function is regular."""
        return bool(self.twists and derivative.order and self.twists[derivative.function])

    def extended(self, degrees: Vector) -> Vector:
        """Return the degree of each profile, given those of the system's functions."""
        return (*degrees, *(degrees[each] for each in self.conjugates[len(degrees) :]))

    @property
    def rank(self) -> int:
        """Return the number of independent wave numbers."""
        return len(self.basis[0]) if self.basis else 0

    @property
    def speeds(self) -> tuple[str, ...]:
        return names_of(self.ring)[: len(self.form.system.continuous)]

    @property
    def time(self) -> str | None:
        """Return the speed that is zero in a standing wave."""
        system = self.form.system
        return None if system.time is None else self.speeds[system.continuous.index(system.time)]


def travelling_frame(form: PolynomialSystem, basis: Basis, special: bool, may_chirp: bool = False) -> Frame:
    """Return the frame. With `may_chirp`, each carrier of a PDE has a chirp. On a lattice none is polynomial."""
    system, complex_ = form.system, form.complex_functions
    carriers = (
        form.substitution.all_carriers if may_chirp and form.substitution.may_chirp and not system.lattice else ()
    )
    chirps = [f"mu{index}" for index in range(len(carriers))]
    ring = Ring.get((*(f"c{index}" for index in range(len(system.continuous))), *names_of(form.ring), *chirps))
    gens = [*generators(ring).values()]
    speeds, atoms = gens[: len(system.continuous)], gens[len(system.continuous) : len(gens) - len(chirps)]
    mirror = {function: place for place, function in enumerate(complex_, len(system.functions))}

    def travelling(polynomial: Polynomial) -> WaveEquation:
        equation: WaveEquation = {}
        for term in polynomial:
            coefficient = in_ring(term.coefficient, ring)
            powers: dict[ShiftedDerivative, int] = {}
            for jet, power in term.factors:
                for speed, order in zip(speeds, jet.orders, strict=True):
                    coefficient = coefficient * speed ** (order * power) if order else coefficient
                function = mirror[jet.function] if jet.is_conjugate else jet.function
                derivative = ShiftedDerivative(function, project(jet.shift, basis), sum(jet.orders))
                powers[derivative] = powers.get(derivative, 0) + power
            monomial = tuple(sorted(powers.items()))
            equation[monomial] = coefficient + equation[monomial] if monomial in equation else coefficient
        return {monomial: coefficient for monomial, coefficient in equation.items() if not coefficient.is_zero()}

    nonzero = [factor for poly in form.nonzero for factor in factors(in_ring(poly, ring))]
    if not special:
        nonzero += [speed for speed, name in zip(speeds, system.continuous, strict=True) if name != system.time]
        nonzero += [generator for generator, atom in zip(atoms, form.atoms, strict=True) if atom.nonzero]
    equations = [*map(travelling, (*form.equations, *form.conjugates))]
    denominators = [*map(travelling, form.denominators)]
    if denominators and basis != general_basis(len(basis)):
        equations = [_cancelled(equation, denominators, ring) for equation in equations]
    ends = tuple((travelling(first), travelling(second)) for first, second in form.ends)
    conjugates = (*(mirror.get(each, each) for each in range(len(system.functions))), *complex_)
    twists = _twists(form, ring, chirps)
    return Frame(
        form, basis, special, ring, tuple(equations), tuple(denominators), tuple(nonzero), ends, conjugates, twists
    )


def by_chirps(frame: Frame) -> list[Frame]:
    """Return the frame without a chirp, and for each carrier that in which it is the first with one."""
    symbols, found = generators(frame.ring), []
    for place in range(len(frame.chirps), -1, -1) if frame.chirps else ():
        twists = tuple(poly.subs(dict.fromkeys(frame.chirps[:place], 0)) for poly in frame.twists)
        nonzero = (*frame.nonzero, *(symbols[name] for name in frame.chirps[place : place + 1]))
        found.append(replace(frame, twists=twists if any(twists) else (), nonzero=nonzero, unchirped=place))
    return found or [frame]


def without_unit(frame: Frame) -> Frame:
    """Return the frame of complex fields with I absorbed in its constants, as far as that can be done."""
    form, names = frame.form, names_of(frame.ring)
    if not (form.system.complex_fields and form.unit):
        return frame
    unit, tied = names.index(form.unit), {names_of(form.ring)[i] for poly in form.relations for i in variables(poly)}
    own = {name for name, atom in zip(names_of(form.ring), form.atoms, strict=True) if isinstance(atom.value, Symbol)}
    candidates = [index for index, name in enumerate(names) if name in (*frame.speeds, *own - tied)][::-1]
    chosen = absorbing((each.values() for each in frame.equations), unit, candidates)
    chosen += map(names.index, frame.chirps)

    def changed(equation: WaveEquation) -> WaveEquation:
        terms = {monomial: turned(value, unit, chosen, -1) for monomial, value in equation.items()}
        is_imaginary = not any(value.subs({unit: 0}) for value in terms.values())
        return {monomial: value.subs({unit: 1}) for monomial, value in terms.items()} if is_imaginary else terms

    return replace(
        frame,
        equations=tuple(map(changed, frame.equations)),
        denominators=tuple(map(changed, frame.denominators)),
        nonzero=tuple(changed({(): poly})[()] for poly in frame.nonzero),
        ends=tuple((changed(first), changed(second)) for first, second in frame.ends),
        twists=tuple(turned(poly, unit, chosen, -1) for poly in frame.twists),
        absorbed=tuple(names[index] for index in chosen),
    )


def _twists(form: PolynomialSystem, ring: Ring, chirps: Sequence[str]) -> tuple[Poly, ...]:
    """Return for each profile I times the sum of its charges, each times the chirp of its carrier."""
    symbols = generators(ring)
    if not (chirps and form.unit):
        return ()
    charges = zip(*(each.charges for each in form.substitution.all_carriers), strict=True)
    own = [symbols[form.unit] * sum(k * symbols[mu] for k, mu in zip(row, chirps, strict=True)) for row in charges]
    return (*own, *(-own[function] for function in form.complex_functions))


def _cancelled(equation: WaveEquation, denominators: Sequence[WaveEquation], ring: Ring) -> WaveEquation:
    """Return the equation without the denominators that divide it. Where sites merge, it was cleared of one twice."""
    jets = sorted({jet for each in (equation, *denominators) for monomial in each for jet, _ in monomial})
    wider = Ring.get(("j", len(jets) + ring.nvars()))

    def flat(polynomial: WaveEquation) -> Poly:
        rows = ((tuple(dict(monomial).get(jet, 0) for jet in jets), c) for monomial, c in polynomial.items())
        return wider.from_dict({(*row, *powers): value for row, c in rows for powers, value in c.terms()})

    whole = rest = flat(equation)
    for divisor in map(flat, denominators):
        while rest and not (divisor.is_constant() or may_blow_up(rest, divisor) or rest % divisor):
            rest /= divisor
    terms: dict[Monomial, dict[tuple[int, ...], int]] = {}
    for powers, value in rest.terms():
        monomial = tuple((jet, int(power)) for jet, power in zip(jets, powers, strict=False) if power)
        terms.setdefault(monomial, {})[powers[len(jets) :]] = int(value)
    return equation if rest is whole else {monomial: ring.from_dict(each) for monomial, each in terms.items()}


def separations(form: PolynomialSystem, offsets: Sequence[Vector]) -> set[Vector]:
    """Return the differences between the places where an equation is singular, for poles at these offsets."""
    found: set[Vector] = set()
    for equation in (*form.equations, *form.denominators):
        places = {add(jet.shift, offset) for term in equation for jet, _ in term.factors for offset in offsets}
        found.update(subtract(high, low) for low, high in combinations(sorted(places), 2))
    return found


def general_basis(size: int) -> Basis:
    return tuple(tuple(int(row == column) for column in range(size)) for row in range(size))


def bases(
    size: int, apart: Iterable[Vector], special: bool, singular: Callable[[Vector], Iterable[Vector]]
) -> list[Basis]:
    """Return the general frame, and those in which some of the vectors `apart` are orthogonal to d.

    `singular` names the vectors that an ansatz's shift rule must not find orthogonal to s when it shifts by one.

    >>> bases(2, [(1, -1)], False, lambda vector: [vector])  # u[n+1, m] and u[n, m+1] merge if d1 = d2
    [((1, 0), (0, 1)), ((1,), (1,))]
    """
    general = general_basis(size)
    vectors = sorted({*apart, *general})
    found = [general]
    for basis in found:
        for vector in sorted({each for p in vectors for each in singular(project(p, basis)) if any(each)}):
            narrower = _restricted(basis, vector)
            if narrower not in found and (special or all(any(row) for row in narrower)):
                found.append(narrower)
    return found


@lru_cache(maxsize=4096)
def _restricted(basis: Basis, vector: Vector) -> Basis:
    """Return the basis, in Hermite's normal form, of the wave vectors B.s with vector.s = 0."""
    divisor = gcd(*vector)
    rows = [[entry // divisor, *(row[column] for row in basis)] for column, entry in enumerate(vector)]
    columns = [row[1:] for row in fmpz_mat(rows).hnf().tolist()[1:]]
    return tuple(tuple(int(column[index]) for column in columns) for index in range(len(basis)))


@lru_cache(maxsize=4096)
def project(shift: Vector, basis: Basis) -> Vector:
    return tuple([sum(map(int.__mul__, shift, column)) for column in zip(*basis, strict=True)])


@lru_cache(maxsize=4096)
def add(first: Vector, second: Vector) -> Vector:
    return tuple(map(int.__add__, first, second))


@lru_cache(maxsize=4096)
def subtract(first: Vector, second: Vector) -> Vector:
    return tuple(map(int.__sub__, first, second))


def negate(vector: Vector) -> Vector:
    return tuple(map(int.__neg__, vector))

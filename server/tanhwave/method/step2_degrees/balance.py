"""The degrees that the balance rule gives, and the proof that there are none.

The rule is the paper's: in each equation the highest orders are equal at some site. On a lattice that is only a guess.
The proof asks less, but of every site: that the highest order can vanish there in any way at all. It is made twice,
for moving waves and for standing ones, in which the terms with a time derivative are absent.
"""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from enum import IntEnum
from fractions import Fraction
from functools import cached_property
from itertools import islice, product

from tanhwave.algebra.polyhedra import Constraints, Polyhedron, cells
from tanhwave.budget import Budget, Exhausted
from tanhwave.method.family import Degrees
from tanhwave.method.step1_transform import Polynomial, PolynomialSystem, Term
from tanhwave.method.step2_degrees.leading import Coefficients
from tanhwave.method.step2_degrees.orders import RationalDegrees
from tanhwave.method.step2_degrees.sites import Site, sites_of

_RULE_EFFORT = 100_000  # Past this many rows of inequalities, trying each vector is quicker.


class Poles(IntEnum):
    """How the poles of a class of waves lie. The higher the value, the less can be proved."""

    ONE = 0  # every function is singular at the one pole
    SEVERAL = 1  # a function may be regular at a pole of another
    SHARED = 2  # besides, factors at different sites may have a pole in common


class MotionBalance:
    """The sites of all equations, for moving waves or for standing ones."""

    def __init__(self, form: PolynomialSystem, equations: Sequence[Polynomial], budget: Budget) -> None:
        self._size = len(form.system.functions)
        self._is_scalar = self._size == 1 and not form.complex_functions
        self._is_power = form.substitution.is_for_real_constants
        self._budget = budget
        coefficients = Coefficients(form)
        self.equations = [sites_of(index, terms, coefficients, budget) for index, terms in enumerate(equations)]
        self.sites = [site for sites in self.equations for site in sites]

    def rule(self, max_degree: int) -> Iterator[Degrees]:
        """Yield the vectors of the rule that the proof does not exclude. One may come more than once.

        An equation in which no orders can tie fixes nothing: it can hold only through coefficients that vanish.
        """
        if all(site.cancellations for site in self.sites):
            # Under a power the top terms may cancel at any degree, which would hide a tie beyond the maximum.
            proper = [[[case for case in cases if case.zero] for cases in self._ties]] if self._is_power else []
            for ties in (self._ties, *proper):
                for cell in cells(Polyhedron.positive(self._size, self._budget), ties):
                    yield from (point for point in cell.integer_points(max_degree) if not self.objection(point))

    def is_ruled(self, point: RationalDegrees) -> bool:
        """Return whether `rule` gives this vector."""
        return all(any(case.holds(point) for case in cases) for cases in self._ties) and not self.objection(point)

    @cached_property
    def _ties(self) -> list[list[Constraints]]:
        conditions = ([case for site in sites for case in site.ties(site.rivals)] for sites in self.equations)
        return list(filter(None, conditions))

    def rational_degrees(self) -> Iterator[tuple[Fraction, ...]]:
        """Yield what the rule gives if degrees may be any rational numbers but zero."""
        conditions = [[case for site in sites for case in site.signed_ties()] for sites in self.equations if sites]
        for cell in cells(Polyhedron.everything(self._size, self._budget), conditions):
            if (point := cell.simple_point()) and all(point):
                yield point

    def objection(self, point: RationalDegrees) -> Site | None:
        """Return a site at which these degrees leave a term alone that cannot vanish."""
        return next((site for site in self.sites if not site.allows(point)), None)

    def is_impossible(self, poles: Poles) -> bool:
        sites = self.decisive_sites(poles)
        # A site at which nothing can cancel is found without solving any inequalities.
        if not all(site.cancellations for site in sites) or any(map(self.fails, sites)):
            return True
        if poles == Poles.ONE or (poles == Poles.SEVERAL and self._is_scalar):
            return not self._can_meet(self._demands)
        return False

    def fails(self, site: Site) -> bool:
        """Return whether this site alone excludes all positive whole degrees."""
        return not site.cancellations or (
            all(map(any, site.cancellations)) and not self._can_meet([site.cancellations])
        )

    def decisive_sites(self, poles: Poles) -> list[Site]:
        """Return the sites at whose pole it is known which factors are singular.

        With several poles, those with one function: it has a pole somewhere. If poles can be shared, the outermost
        sites of an equation in one function: its outermost pole is seen from there alone.
        """
        if poles == Poles.ONE:
            return self.sites
        if poles == Poles.SEVERAL:
            return [site for site in self.sites if len(site.functions) <= 1]
        return [
            site
            for sites in self.equations
            if len({function for site in sites for function in site.functions}) <= 1
            for site in sites
            if len(sites) == 1 or (len(site.shift) == 1 and site in (sites[0], sites[-1]))
        ]

    @property
    def _demands(self) -> list[list[Constraints]]:
        return [site.cancellations for site in self.sites if all(map(any, site.cancellations))]

    def _can_meet(self, conditions: Sequence[Sequence[Constraints]]) -> bool:
        return any(
            cell.may_hold_integers() for cell in cells(Polyhedron.positive(self._size, self._budget), conditions)
        )


class Balance:
    """Step 2 for one polynomial form."""

    def __init__(self, form: PolynomialSystem, budget: Budget) -> None:
        self.form = form
        self.moving = MotionBalance(form, form.equations, budget)
        self._budget = budget
        system = form.system
        self._time = None if system.time is None else system.continuous.index(system.time)

    def moves(self, term: Term) -> bool:
        """Return whether a term is absent from a standing wave."""
        return self._time is not None and any(jet.orders[self._time] for jet, _ in term.factors)

    @cached_property
    def standing(self) -> MotionBalance:
        equations = tuple(tuple(term for term in each if not self.moves(term)) for each in self.form.equations)
        is_same = sum(map(len, equations)) == sum(map(len, self.form.equations))
        return self.moving if is_same else MotionBalance(self.form, equations, self._budget)

    def rule(self, max_degree: int) -> Iterator[Degrees]:
        yield from self.moving.rule(max_degree)
        levels = (level for site in self.moving.sites for level in site.rivals)
        time_competes = any(self.moves(term) for level in levels for term in level.terms)
        if time_competes and not self.form.system.lattice and self.standing.sites:
            yield from self.standing.rule(max_degree)

    def is_impossible(self, poles: Poles) -> bool:
        """Return True only if no wave with such poles, and with every function varying, solves the form."""
        if any(
            not site.cancellations and not any(map(self.moves, site.terms))
            for site in self.moving.decisive_sites(poles)
        ):
            return True  # that site is the same for a standing wave
        return self.moving.is_impossible(poles) and self.standing.is_impossible(poles)


def lowest_first(vectors: Iterable[Degrees]) -> tuple[Degrees, ...]:
    return tuple(sorted(set(vectors), key=lambda vector: (sum(vector), vector)))


def rule_degrees(form: PolynomialSystem, max_degree: int) -> tuple[Degrees, ...]:
    """Return the degree vectors that the balance rule gives.

    A degree that the rule leaves unbounded runs up to `max_degree`, or takes its lowest value if that is higher.

    >>> from tanhwave.language import read_section
    >>> from tanhwave.method.step1_transform.forms import ReducedSystem, transform
    >>> rule_degrees(transform([ReducedSystem(read_section("u_t + 6*u*u_x + u_xxx = 0").system)])[0], 3)
    ((2,),)
    """
    found: list[Degrees] = []
    with suppress(Exhausted):
        found += Balance(form, Budget(_RULE_EFFORT)).rule(max_degree)
        return lowest_first(found)
    # Many functions with free degrees make more cells than there are vectors.
    box = islice(product(range(1, max_degree + 1), repeat=len(form.system.functions)), _RULE_EFFORT)
    return lowest_first([*found, *filter(Balance(form, Budget()).moving.is_ruled, box)])

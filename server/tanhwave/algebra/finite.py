"""A case is decided by a Gröbner basis modulo primes, if it has no root or finitely many.

Elimination swells on such a case, above all where it has more equations than unknowns. Arithmetic modulo a prime does
not, and the answer is usually short.
"""

from collections.abc import Iterator, Set
from contextlib import suppress
from math import inf, prod
from typing import TYPE_CHECKING

from flint import fmpq_poly

from tanhwave.algebra.chains import Link
from tanhwave.algebra.component import Component
from tanhwave.algebra.consequences import prune, unscale
from tanhwave.algebra.effort import TooLong, left, limited
from tanhwave.algebra.elimination import PER_MOVE, PER_TERM, Elimination
from tanhwave.algebra.layers import Layers
from tanhwave.algebra.numbers import shortened
from tanhwave.algebra.polynomials import Poly, Ring, from_dense
from tanhwave.algebra.state import Contradiction, Factor, State

if TYPE_CHECKING:
    from tanhwave.algebra.groebner.lifting import FiniteSet

UNBOUNDED = 2.0**52
NEARLY_SURE = 0.2
"""Once the roots are known to be finitely many it is nearly sure to end, and its work counts for only this much."""


class FiniteSolver:
    """It takes its turns as an `Elimination` does. It stalls for good if the roots are too many."""

    def __init__(self, ring: Ring, layers: Layers, scalars: Set[int], start: State) -> None:
        self._ring, self._layers, self._scalars = ring, layers, scalars
        self.components: list[Component] = []
        self.work = self.stalled_at = 0.0
        self._price = 1.0
        self._state = start
        self._steps = self._solve()
        self._cases: list[Elimination] = []

    def attempt(self, effort: float) -> bool:
        """Make one step, and return whether the case is decided."""
        if self._cases:
            return self._finish(self._cases[-1], effort)
        if (layer := self._layers.next_for(self._state)) is not None:
            self.work += PER_MOVE + PER_TERM * sum(map(len, layer))
            return self._feed(effort)
        with limited(UNBOUNDED):
            try:
                self._price = next(self._steps) or self._price
            except (StopIteration, Contradiction):
                return not self._cases
            except TooLong:
                self.stalled_at = inf
            self.work += (PER_MOVE + UNBOUNDED - left()) * self._price
        return False

    def _feed(self, effort: float) -> bool:
        """Take in the next layer, unless that needs more than this effort, and return whether it leaves no root."""
        state = self._state.copy()
        with limited(effort):
            try:
                self._layers.feed(state)
                prune(state)
                self._state = state
            except Contradiction:
                return True
            except TooLong:
                self.stalled_at = effort
            self.work += effort - left()
        return False

    def _finish(self, case: Elimination, effort: float) -> bool:
        before = case.work
        if case.attempt(effort):
            self.components += self._cases.pop().components
        self.work, self.stalled_at = self.work + (case.work - before) * self._price, case.stalled_at
        return not self._cases

    def _solve(self) -> Iterator[float | None]:
        """Pause after each step, and yield the price of its work when that changes."""
        from tanhwave.algebra.groebner.ideal import Ideal
        from tanhwave.algebra.groebner.lifting import first_basis, roots

        state = self._state
        while unscale(state):
            pass
        state.equations += [[Factor(root.poly)] for root in state.roots.values()]
        state.roots = {}
        if not state.equations:
            raise TooLong
        equations = [prod((factor.poly for factor in each), start=self._ring.constant(1)) for each in state.equations]
        ideal = Ideal(equations, [factor.poly for factor in state.nonzero])
        if (model := (yield from first_basis(ideal))).is_unit:
            return
        yield NEARLY_SURE
        points = yield from roots(ideal, model)
        for minimal, _ in points.minimal.factor()[1]:
            with suppress(Contradiction):
                case = self._at(points, minimal, ideal.strides, state.copy())
                self._cases.append(Elimination(self._ring, self._layers, [], self._scalars, start=case))

    def _at(self, points: "FiniteSet", minimal: fmpq_poly, strides: dict[int, int], state: State) -> State:
        """Return the case with those of the points put in at which a factor of their polynomial is zero."""

        def written(poly: fmpq_poly) -> Poly:
            return from_dense(poly.numer().inflate(strides[points.variable]), points.variable, self._ring)

        below = points.minimal.derivative() % minimal
        state.require([written(minimal)])
        prune(state)
        for variable, numerator in points.numerators.items():
            above, power = numerator % minimal, self._ring.gen(variable) ** strides[variable]
            link = Link(variable, written(below) * above.denom() * power - written(above) * below.denom())
            state.require([shortened(link, [Link(points.variable, written(minimal))], lowest=1).poly])
        return state

"""The first moves of an elimination alone. They leave many small cases, and each can be solved its own way."""

from contextlib import suppress

from tanhwave.algebra.consequences import prune, unscale
from tanhwave.algebra.elimination import Elimination
from tanhwave.algebra.layers import Layers
from tanhwave.algebra.linear import cramer
from tanhwave.algebra.pivots import Pivot, Split, cheap_move
from tanhwave.algebra.polynomials import Ring
from tanhwave.algebra.state import Contradiction, State

SHORT_LAYER, SHORT_FACTOR, SHORT_PIVOT = 600, 40, 25
"""These are numbers of terms."""


class Splitting(Elimination):
    """It splits on products and solves the linear equations. That raises no degree, which suits a Gröbner basis."""

    def __init__(self, ring: Ring, layers: Layers, start: State) -> None:
        super().__init__(ring, layers, [], start=start)
        self.cases: list[State] = []
        """These are the cases with which it has stopped."""

    def _move(self, state: State) -> None:
        while (layer := self._layers.next_for(state)) is not None and sum(map(len, layer)) <= SHORT_LAYER:
            self._layers.feed(state)
            prune(state)
        prune(state)
        match self._choice(state):
            case Split(alternatives):
                self._split(state, alternatives)
            case Pivot() as pivot:
                self._pivot(state, pivot)
            case None if (state.layers < 2 and self._layers.feed(state)) or (layer is None and unscale(state)):
                self._open.append(state)
            case None:
                self._stop(state)

    def _choice(self, state: State) -> Split | Pivot | None:
        linear = [f for f in state.single if f.poly.total_degree() == 1 and f.degrees.keys().isdisjoint(state.roots)]
        if factor := min(linear, key=lambda each: each.size, default=None):
            return Pivot(factor, min(factor.degrees), [])
        products = [each for each in state.equations if len(each) > 1 and max(f.size for f in each) <= SHORT_FACTOR]
        product = min(products, key=lambda each: sum(factor.size for factor in each), default=None)
        return Split(sorted(product, key=lambda factor: factor.size), 0) if product else None

    def _stop(self, state: State) -> None:
        self.cases.append(state)


class Substituting(Splitting):
    """It goes on as long as a substitution is short, and applies Cramer's rule where it can."""

    def _choice(self, state: State) -> Split | Pivot | None:
        move = cheap_move(state, self._strategy)
        return move if move and move.size <= SHORT_PIVOT else None

    def _stop(self, state: State) -> None:
        solved = None if state.roots or state.echelon == len(state.links) else cramer(state.single)
        if solved is None:
            self.cases.append(state)
            return
        state.echelon, singular = len(state.links), state.doubtful(solved.determinant)
        state.symmetries = ()
        regular = state.copy()
        regular.equations = [each for each in state.equations if len(each) > 1]
        with suppress(Contradiction):
            for poly in solved.singular:
                state.require([poly])
            self._split(state, singular)
        regular.forbid_factors(singular)
        for poly in solved.regular:
            regular.require([poly])
        self._open.append(regular)

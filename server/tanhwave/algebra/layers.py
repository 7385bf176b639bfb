"""Equations in layers, shortest first. A layer is computed only if some case survives those before it."""

from collections.abc import Iterable, Sequence

from tanhwave.algebra.chains import remainder
from tanhwave.algebra.effort import limited
from tanhwave.algebra.polynomials import Poly, distinct
from tanhwave.algebra.state import State

LayerSource = Iterable[Sequence[Poly]]


class Layers:
    def __init__(self, source: LayerSource) -> None:
        self._source = iter(source)
        self._known: list[Sequence[Poly]] = []

    def next_for(self, state: State) -> Sequence[Poly] | None:
        """Return the first layer that a case has not taken in, or None if it has them all."""
        if state.layers == len(self._known):
            with limited(None):  # an iterator does not survive an exception
                layer = next(self._source, None)
            if layer is None:
                return None
            self._known.append(sorted(distinct(layer), key=len))
        return self._known[state.layers]

    def feed(self, state: State) -> bool:
        """Add the next layer to a case, and return whether there was one."""
        if (layer := self.next_for(state)) is None:
            return False
        chain = state.links[::-1]
        for poly in layer:
            state.require([remainder(poly, chain)])
        state.layers += 1
        return True

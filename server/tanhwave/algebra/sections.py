"""A system with a continuous symmetry is first solved on a section, which is a subspace that meets every orbit.

That has fewer unknowns. Whatever holds on one of its components and is invariant holds on the orbits through that, and
gives a case of the whole system. Most often the section has no root, and there is no case at all.
"""

from collections.abc import Callable, Sequence
from contextlib import suppress
from typing import NamedTuple

from tanhwave.algebra.component import Component
from tanhwave.algebra.polynomials import Poly
from tanhwave.algebra.race import Race
from tanhwave.algebra.state import Contradiction, State


class OrbitSection(NamedTuple):
    """Every root that is wanted has an image at which the first polynomials are zero, and the second are not."""

    zero: Sequence[Poly]
    nonzero: Sequence[Poly]
    invariants: Callable[[Component], Sequence[Poly]]
    """It returns what vanishes on all the images of a component."""


class Sectioning:
    """It makes its moves as a `Splitting` does, and leaves a case for each set of invariants that holds no other."""

    def __init__(self, section: OrbitSection, race: Race, start: State) -> None:
        """The race solves the system on the section, and the cases are parts of the state."""
        self._section, self._race, self._start = section, race, start
        self._found: list[Sequence[Poly]] = []
        self.cases: list[State] = []
        self.work = self.stalled_at = 0.0

    def attempt(self, effort: float) -> bool:
        """Make one move, and return whether all the cases are known."""
        self._found += map(self._section.invariants, self._race.advance())
        self.work = self._race.work
        taken: list[Sequence[Poly]] = []
        for polys in sorted(self._found, key=len) if self._race.is_over else ():
            if not any(all(poly in polys for poly in wider) for wider in taken):
                taken.append(polys)
                with suppress(Contradiction):
                    self.cases.append(self._start.within(polys))
        return self._race.is_over

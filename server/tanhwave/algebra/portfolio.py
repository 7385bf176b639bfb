"""Several eliminations of one system, in turns, until the first ends.

On a hard system the time of an elimination is all or nothing, and it cannot be told which strategy will be quick.
Turns are measured in work and not in seconds, so the same strategy wins on every machine.
"""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import tee
from math import inf
from time import monotonic

from tanhwave.algebra.component import Component
from tanhwave.algebra.elimination import Elimination
from tanhwave.algebra.pivots import Strategy
from tanhwave.algebra.polynomials import Poly, Ring

STRATEGIES = (
    Strategy(),
    Strategy(4, "boldest"),
    Strategy(0, "leanest"),
    Strategy(4),
    Strategy(0, "boldest", small=6),
    Strategy(2, "leanest", small=6),
    Strategy(0, "boldest", small=60),
)

HARD = 2.5e6
"""The work of each runner, about a twentieth of a second, after which another one joins."""

FIRST_EFFORT, SHARE = 4e6, 0.2
"""The effort allowed for one move grows to this share of the work done so far."""


@dataclass
class _Runner:
    elimination: Elimination
    is_relaxed: bool = False

    @property
    def spent(self) -> float:
        return self.elimination.work


class Portfolio:
    def __init__(
        self,
        ring: Ring,
        layers: Iterable[Sequence[Poly]],
        nonzero: Sequence[Poly],
        scalars: Sequence[int] = (),
        relaxation: Callable[[], Elimination] | None = None,
    ) -> None:
        """A `relaxation` is of another system, which has a solution if this one has. It wins by having none."""

        def entrants() -> Iterator[_Runner]:
            for strategy, copy in zip(STRATEGIES, tee(layers, len(STRATEGIES)), strict=True):
                yield _Runner(Elimination(ring, copy, nonzero, scalars, strategy))
                if relaxation and strategy is STRATEGIES[0]:
                    yield _Runner(relaxation(), is_relaxed=True)

        self._waiting = entrants()
        self._runners = [next(self._waiting)]
        self._effort = FIRST_EFFORT
        self.is_decided = False

    def run(self, seconds: float = inf) -> list[Component]:
        """Work for about so long, and give the components that are new, or that a second strategy has found again."""
        end, found = monotonic() + seconds, []
        while not self.is_decided and monotonic() < end:
            ready = [runner for runner in self._runners if runner.elimination.stalled_at < self._effort]
            runner = min(ready, key=lambda runner: runner.spent, default=None)
            if (not runner or runner.spent >= HARD * len(self._runners)) and (fresh := next(self._waiting, None)):
                self._runners.append(runner := fresh)
            if runner:
                found += self._advance(runner)
            if not runner or sum(each.spent for each in self._runners) * SHARE > 2 * self._effort:
                self._effort *= 2
        return found

    def _advance(self, runner: _Runner) -> list[Component]:
        elimination = runner.elimination
        has_ended = elimination.attempt(self._effort)
        if runner.is_relaxed and elimination.components:
            self._runners.remove(runner)
            return []
        self.is_decided = has_ended
        if not has_ended and runner is not self._runners[0]:
            return []
        found, elimination.components = elimination.components, []
        return found

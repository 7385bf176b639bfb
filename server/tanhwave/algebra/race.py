"""Several ways of solving one system take turns, until the first ends.

Turns are measured in work and not in seconds, so in one process the same way wins on every machine. Forks that run the
same race each take other ways.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from math import inf
from typing import Literal, NamedTuple, Protocol

from tanhwave.algebra.board import Ticket
from tanhwave.algebra.component import Component

FIRST_EFFORT = 4e6
"""So much is allowed for one move, and twice as much each time that a runner can make none."""


class Way(Protocol):
    """One way of solving a system: see `Elimination`. One that has stalled at infinity has given up."""

    components: list[Component]
    work: float
    stalled_at: float

    def attempt(self, effort: float) -> bool: ...


class Entrant(NamedTuple):
    start: Callable[[], Way | None]
    """It returns nothing if its way turns out not to apply."""
    joins: float = 0
    """It starts when the race has taken so much work, or when no other runner is left."""
    weight: float = 1
    """Its share of the work of all forks together is in proportion to this."""
    kind: Literal["plain", "eager", "shared", "relaxed"] = "plain"
    """A plain one gives its components only if it wins, and an eager one as it finds them. A shared one is eager, and
    runs in every fork. A relaxed one solves a system that has a solution if this one has, and wins by finding none."""
    credit: float = 0
    """So much of its work is not counted against its share."""
    is_whole: bool = False
    """Whether it finds the complex roots too, where the others may drop them."""


@dataclass(eq=False)
class _Runner:
    solver: Way
    entrant: Entrant
    ticket: Ticket

    @property
    def spent(self) -> float:
        copies = self.ticket.board.forks if self.entrant.kind == "shared" else 1
        return (self.solver.work - self.entrant.credit) * copies / self.entrant.weight


class Race:
    def __init__(self, entrants: Sequence[Entrant], ticket: Ticket) -> None:
        self.ticket = ticket
        self._waiting = [*enumerate(sorted(entrants, key=lambda entrant: entrant.joins))][::-1]
        self._runners: list[_Runner] = []
        self.work = 0.0
        self.is_won = False
        """Whether a runner of this process has ended."""
        self.is_over = False
        """Whether this process has nothing more to do in it: it has ended, or other forks have taken all ways."""
        self._is_whole = False

    @property
    def is_whole(self) -> bool:
        """Return whether a runner that drops no root has won, in this process or in another."""
        return self._is_whole or (self.ticket / "whole").is_finished

    def advance(self) -> list[Component]:
        """Make one move, and return the components that it gives."""
        if self.ticket.is_finished:
            self.is_over, self._runners = True, []
            return []
        self._runners = [each for each in self._runners if self._may_run(each.entrant, each.ticket)]
        runner = min(self._runners, key=lambda runner: runner.spent, default=None)
        if not runner or (self._waiting and self.work >= self._waiting[-1][1].joins):
            runner = self._enter() or runner
        self.is_over = not self._runners
        return self._move(runner) if runner else []

    def _may_run(self, entrant: Entrant, ticket: Ticket) -> bool:
        return entrant.kind == "shared" or ticket.claim()

    def _enter(self) -> _Runner | None:
        while self._waiting:
            number, entrant = self._waiting.pop()
            if self._may_run(entrant, ticket := self.ticket / number) and (way := entrant.start()):
                self._runners.append(_Runner(way, entrant, ticket))
                return self._runners[-1]
        return None

    def _move(self, runner: _Runner) -> list[Component]:
        solver, kind, before = runner.solver, runner.entrant.kind, runner.solver.work
        has_ended = solver.attempt(max(FIRST_EFFORT, 2 * solver.stalled_at))
        self.work += solver.work - before
        if solver.stalled_at == inf or (kind == "relaxed" and solver.components):
            self._runners.remove(runner)
        if kind == "relaxed" and solver.components:
            return []
        if has_ended:
            self._is_whole = runner.entrant.is_whole
            if self._is_whole:
                (self.ticket / "whole").finish()
            self.ticket.finish()
            self.is_won, self.is_over, self._runners = True, True, []
        elif kind == "plain":
            return []
        found, solver.components = solver.components, []
        return found

"""A system is split into cases, and each case is a race of its own. Forks share out the cases."""

from collections.abc import Callable
from math import inf
from typing import Protocol

from tanhwave.algebra.board import Ticket
from tanhwave.algebra.component import Component
from tanhwave.algebra.race import Race
from tanhwave.algebra.state import State

PATIENCE = 2e7
"""A case is worked on for so long before the next is begun, so that a hard one does not hold back the easy ones."""


class Splitter(Protocol):
    """It leaves cases as it goes, and says when they are all: see `Splitting`."""

    cases: list[State]
    work: float
    stalled_at: float

    def attempt(self, effort: float) -> bool: ...


class Division:
    """It takes its turns as an `Elimination` does. A fork that has ended its own cases helps with the others'."""

    def __init__(self, splitting: Splitter, race: Callable[[State, Ticket], Race], ticket: Ticket) -> None:
        self._splitting, self._race, self._ticket = splitting, race, ticket
        self.components: list[Component] = []
        self.work = self.stalled_at = 0.0
        self._is_split = False
        self._running: list[Race] = []
        self._foreign: list[tuple[State, Ticket]] = []
        self._left_to_others: list[Ticket] = []

    def attempt(self, effort: float) -> bool:
        """Make one move, and return whether every case is decided."""
        race = min(self._running, key=lambda each: each.work, default=None)
        if not self._is_split and (race is None or race.work > PATIENCE):
            self._split(effort)
        elif race:
            self._advance(race)
        elif self._foreign:
            self._running.append(self._race(*self._foreign.pop()))
        if self._running or self._foreign or not self._is_split:
            return False
        if all(ticket.is_finished for ticket in self._left_to_others):
            return True
        self.stalled_at = inf
        return False

    def _split(self, effort: float) -> None:
        splitting, before = self._splitting, self._splitting.work
        self._is_split = splitting.attempt(effort)
        self.work, self.stalled_at = self.work + splitting.work - before, splitting.stalled_at
        while splitting.cases:
            state = splitting.cases.pop()
            if (ticket := self._ticket / state.contents()).claim():
                self._running.append(self._race(state, ticket))
            else:
                self._foreign.append((state, ticket))

    def _advance(self, race: Race) -> None:
        before = race.work
        self.components += race.advance()
        self.work += race.work - before
        if race.is_over:
            self._running.remove(race)
            self._left_to_others += [] if race.is_won else [race.ticket]

"""Steps 3 and 4 for every case of a search, in turns, so that what is easy is decided before time runs out."""

import time
from collections import deque
from collections.abc import Callable, Generator, Iterator, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from functools import partial
from itertools import islice

from tanhwave.algebra import Component
from tanhwave.method.ansatz import Ansatz, Wave
from tanhwave.method.ansatz.output_basis import Names
from tanhwave.method.ansatz.poles import Pattern
from tanhwave.method.ansatz.template import Branch
from tanhwave.method.results import Degrees, Line
from tanhwave.method.step4_solve.any_profile import solved_by_any_profile
from tanhwave.method.step4_solve.cases import Case, branches, is_wave

FIRST_TURN = 0.1
"""Seconds for each part in the first round. Every round doubles it."""


@dataclass
class Part:
    """The cases of one ansatz and degree vector."""

    ansatz: Ansatz
    degrees: Degrees
    waiting: Iterator[Pattern]
    is_possible: Callable[[Pattern], bool]
    started: deque[Case] = field(default_factory=deque)
    number: int = 0


@dataclass(frozen=True)
class Progress:
    part: int
    waves: Sequence[Branch] = ()
    any_profile: Sequence[Branch] = ()
    lost: int = 0
    """How many components were too involved to be put in the user's terms."""
    decided: Fraction = Fraction(0)
    """The share of the part that has just ended."""
    cases: int = 0
    """How many of its cases have just ended."""
    system: tuple[Line, ...] = ()
    """If the search is to be described: the algebraic system of its first case, and of each that has waves."""


Work = Callable[[int, int], Iterator[Progress]]
"""Does the k-th of n shares of what is left."""

Spread = Callable[[Work, float], Iterator[Progress]]
"""Does all shares of some work side by side, for at most so many seconds, and yields what they yield."""

Describe = Callable[[Wave, Names], tuple[Line, ...]]


class Search:
    def __init__(self, parts: Sequence[Part], names: Names, describe: Describe | None = None) -> None:
        self._open = {part.number: part for part in parts}
        self._names, self._describe = names, describe
        self._is_first = True

    def finish(self, deadline: float, spread: Spread | None) -> Iterator[Progress]:
        """Run for the last time, in other processes if there is a way to."""
        seconds = deadline - time.monotonic()
        if self._open and seconds > 0:
            yield from spread(partial(self.run, deadline), seconds) if spread else self.run(deadline)

    def run(self, deadline: float, share: int = 0, shares: int = 1) -> Iterator[Progress]:
        """Work until the monotonic clock reaches the deadline. A share other than the whole is for a forked copy."""
        if shares > 1:
            for index, part in self._open.items():
                first = (index + share) % shares
                part.waiting = islice(part.waiting, (first + len(part.started)) % shares, None, shares)
                part.started = deque(islice(part.started, first, None, shares))
        turn = FIRST_TURN
        while self._open:
            for index, part in [*self._open.items()]:
                now = time.monotonic()
                if now >= deadline:
                    return
                if (yield from self._take_turn(index, part, min(now + turn, deadline))):
                    del self._open[index]
                    yield Progress(index, decided=Fraction(1, shares))
            turn *= 2

    def _take_turn(self, index: int, part: Part, end: float) -> Generator[Progress, None, bool]:
        """Whether the part is decided by the end of its turn."""
        paused = len(part.started)
        while time.monotonic() < end:
            pattern = next(part.waiting, None)
            if pattern is None and not paused:
                return not part.started
            if pattern and not part.is_possible(pattern):
                continue
            paused -= pattern is None
            case = part.started.popleft() if pattern is None else Case(part.ansatz, pattern)
            roots = case.race.run(end - time.monotonic())
            while roots and case.twins:
                part.started.append(Case(part.ansatz, case.twins.pop(0)))
            found = [each for each in roots if is_wave(case.wave, each)]
            if not case.race.is_decided:
                part.started.append(case)
            if found or case.race.is_decided:
                yield self._progress(index, case, found)
        return False

    def _progress(self, index: int, case: Case, found: list[Component]) -> Progress:
        shapeless = [component for component in found if solved_by_any_profile(case.wave, component)]
        waves = [component for component in found if component not in shapeless]
        is_described, self._is_first = waves or self._is_first, False
        spelled, lost = branches(case, waves, self._names)
        return Progress(
            index,
            waves=spelled,
            any_profile=branches(case, shapeless, self._names)[0],
            lost=lost,
            cases=case.race.is_decided,
            system=self._describe(case.wave, self._names) if self._describe and is_described else (),
        )

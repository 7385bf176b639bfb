"""Every candidate of a search is solved in turns, so that what is easy is decided before time runs out."""

import time
from collections import deque
from collections.abc import Callable, Generator, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from functools import partial
from itertools import islice
from typing import NamedTuple

from tanhwave.algebra import Component
from tanhwave.method.ansatz.output_basis import Names
from tanhwave.method.step2_degrees.plan import Candidate, Plan
from tanhwave.method.step3_equations import AlgebraicSystem
from tanhwave.method.step4_solve.any_profile import solved_by_any_profile
from tanhwave.method.step4_solve.branches import branches
from tanhwave.method.step4_solve.cases import Case, is_wave
from tanhwave.method.step4_solve.painleve import PoleTest
from tanhwave.method.step4_solve.roots import Roots

FIRST_TURN = 0.1
"""Each candidate has this many seconds in the first round. Every round doubles it."""
ALONE = 0.3
"""After this many seconds, more processes are worth their start."""
BETWEEN_REPORTS = 0.25
"""Progress without a new wave is reported no oftener than this, in seconds: each report costs a pass of step 5."""

Systems = Mapping[Candidate, Iterator[AlgebraicSystem]]


class Progress(NamedTuple):
    """New roots of a candidate, which is given by its number so that another process can name it."""

    candidate: int
    roots: Roots = Roots()


Work = Callable[[int, int], Iterator[Progress]]
"""It does the k-th of n shares of what is left."""

Spread = Callable[[Work, float], Iterator[Progress]]
"""It does all shares of some work side by side, for at most so many seconds, and yields what they yield."""


def solve_systems(
    plan: Plan, systems: Systems, deadline: float, spread: Spread | None, interim: bool
) -> Iterator[Mapping[Candidate, Roots]]:
    """Yield the roots of each candidate at the end. With `interim`, also yield them at the start and as they come."""
    candidates, reported = [*systems], time.monotonic()
    found = dict.fromkeys(candidates, Roots())
    if interim:
        yield found
    for number, roots in _in_turns(plan, systems, deadline, spread):
        found[candidates[number]] += roots
        if interim and (roots.waves or time.monotonic() - reported > BETWEEN_REPORTS):
            yield found
            reported = time.monotonic()
    yield found


def _in_turns(plan: Plan, systems: Systems, deadline: float, spread: Spread | None) -> Iterator[Progress]:
    """Take what is easy of the promised range first, then the trials beyond it, and then what is hard."""
    queues = {candidate: _Queue(number, each) for number, (candidate, each) in enumerate(systems.items())}
    search = partial(_Search, names=Names(plan.forms), test=PoleTest(), is_shown=plan.options.steps)
    promised = search([queues[each] for each in plan.promised])
    yield from promised.run(min(deadline, time.monotonic() + ALONE))
    for candidates, seconds in plan.trials:
        trial, end = search([queues[each] for each in candidates]), min(deadline, time.monotonic() + seconds)
        yield from trial.run(min(end, time.monotonic() + ALONE))
        yield from trial.finish(end, spread)
    yield from promised.finish(deadline, spread)


@dataclass(eq=False)
class _Queue:
    """The systems of one candidate that are not solved yet."""

    number: int
    waiting: Iterator[AlgebraicSystem]
    started: deque[Case] = field(default_factory=deque)


class _Search:
    def __init__(self, queues: Sequence[_Queue], names: Names, test: PoleTest, is_shown: bool) -> None:
        self._open = {queue.number: queue for queue in queues}
        self._names, self._test, self._is_shown = names, test, is_shown
        self._is_first = True

    def finish(self, deadline: float, spread: Spread | None) -> Iterator[Progress]:
        """Run for the last time, in other processes if there is a way to."""
        seconds = deadline - time.monotonic()
        if self._open and seconds > 0:
            yield from spread(partial(self.run, deadline), seconds) if spread else self.run(deadline)

    def run(self, deadline: float, share: int = 0, shares: int = 1) -> Iterator[Progress]:
        """Work until the monotonic clock reaches the deadline. A share other than the whole is for a forked copy."""
        for queue in self._open.values() if shares > 1 else ():
            first = (queue.number + share) % shares
            queue.waiting = islice(queue.waiting, (first + len(queue.started)) % shares, None, shares)
            queue.started = deque(islice(queue.started, first, None, shares))
        turn = FIRST_TURN
        while self._open:
            for queue in [*self._open.values()]:
                now = time.monotonic()
                if now >= deadline:
                    return
                if (yield from self._take_turn(queue, min(now + turn, deadline))):
                    del self._open[queue.number]
                    yield Progress(queue.number, Roots(decided=Fraction(1, shares)))
            turn *= 2

    def _take_turn(self, queue: _Queue, end: float) -> Generator[Progress, None, bool]:
        """Return whether the candidate is decided by the end of its turn."""
        paused = len(queue.started)
        while time.monotonic() < end:
            system = next(queue.waiting, None)
            if system is None and not paused:
                return not queue.started
            if system and not self._test.passes(system.pattern):
                continue
            paused -= system is None
            case = queue.started.popleft() if system is None else Case(system)
            components = case.solver.run(end - time.monotonic())
            while components and case.images:
                queue.started.append(Case(case.images.pop(0)))
            found = [each for each in components if is_wave(case.wave, each)]
            if not case.solver.is_decided:
                queue.started.append(case)
            if found or case.solver.is_decided:
                yield Progress(queue.number, self._roots(case, found))
        return False

    def _roots(self, case: Case, found: list[Component]) -> Roots:
        shapeless = [component for component in found if solved_by_any_profile(case.wave, component)]
        waves = [component for component in found if component not in shapeless]
        is_shown, self._is_first = self._is_shown and (waves or self._is_first), False
        written = branches(case.system, waves, self._names)
        any_profile = branches(case.system, shapeless, self._names)
        excerpts = (case.system.excerpt(self._names),) if is_shown else ()
        return Roots(tuple(written), tuple(any_profile), excerpts, case.solver.is_decided)

"""The method's work as tasks. Each takes the text of one section, and imports the method only in the worker."""

from dataclasses import replace
from functools import partial

from tanhwave.jobs.task import OutOfTime, Stopped, Task
from tanhwave.jobs.worker import report
from tanhwave.language import read_section
from tanhwave.language.diagnostics import Diagnostic
from tanhwave.method.results import Family, Options, Result

GRACE = 1.0
"""Seconds past its time limit in which a search may wind up by itself, before it is killed."""


def solve(text: str, options: Options) -> Task[Result]:
    """A search, which reports snapshots of its result and may raise `Unsupported`.

    One that is stopped gives its last snapshot, with a note unless it was simply out of time.
    """
    return Task(partial(_solve, text, options), options.timeout + GRACE, _cut_short)


def missing(text: str, families: tuple[Family, ...], time_limit: float) -> Task[tuple[Family, ...]]:
    """Those of the families that the section's blocks do not hold yet."""
    return Task(partial(_missing, text, families), time_limit + GRACE)


def check(text: str, options: Options) -> Task[tuple[Diagnostic, ...]]:
    """Every diagnostic of a section, with its solution blocks verified."""
    return Task(partial(_check, text, options), options.timeout)


def obstacles(text: str, options: Options) -> Task[tuple[Diagnostic, ...]]:
    """The diagnostics of a section that need no verification, such as those of the degree analysis."""
    return Task(partial(_obstacles, text, options), options.timeout + GRACE)


def _solve(text: str, options: Options) -> Result:
    from tanhwave.method.solve import solve

    return solve(read_section(text), options, report)


def _cut_short(snapshot: Result, reason: Stopped) -> Result:
    if isinstance(reason, OutOfTime):
        return snapshot
    return replace(snapshot, notes=(*snapshot.notes, f"The search stopped early: {reason}."))


def _missing(text: str, families: tuple[Family, ...]) -> tuple[Family, ...]:
    from tanhwave.method import coverage

    return coverage.missing(read_section(text), families)


def _check(text: str, options: Options) -> tuple[Diagnostic, ...]:
    from tanhwave.method.check import all_diagnostics

    return tuple(all_diagnostics(read_section(text), options))


def _obstacles(text: str, options: Options) -> tuple[Diagnostic, ...]:
    from tanhwave.method.check import quick_diagnostics

    return tuple(quick_diagnostics(read_section(text), options))

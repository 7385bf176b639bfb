"""The tanh method from end to end."""

import time
from collections.abc import Callable, Iterator

from tanhwave.explain.derivation.systems import system_lines
from tanhwave.language.model import Section
from tanhwave.method.ansatz.output_basis import Names
from tanhwave.method.findings import Findings
from tanhwave.method.results import Options, Result
from tanhwave.method.step2_degrees.plan import Plan
from tanhwave.method.step4_solve.search import Progress, Search, Spread

ALONE = 0.3
"""Seconds after which more processes are worth their start."""

BETWEEN_REPORTS = 0.25


def solve(
    section: Section,
    options: Options,
    report: Callable[[Result], None] | None = None,
    spread: Spread | None = None,
) -> Result:
    """All families of the chosen classes, proved. Raises `terms.Unsupported` if the method does not apply.

    `report` is given the result so far from time to time, so that a process that is killed has still delivered it.
    """
    deadline = time.monotonic() + options.timeout
    plan = Plan(section.system, options)  # steps 1 and 2
    findings, reported = Findings(plan), time.monotonic()
    if report:
        report(findings.result())
    for progress in _searched(plan, deadline, spread):  # steps 3 and 4
        findings.add(progress)
        if report and (progress.waves or time.monotonic() - reported > BETWEEN_REPORTS):
            report(findings.result())
            reported = time.monotonic()
    return findings.result()  # step 5


def _searched(plan: Plan, deadline: float, spread: Spread | None) -> Iterator[Progress]:
    """What is easy of the promised range comes first, then the trials beyond it, and then what is hard."""
    names, describe = Names(plan.system), system_lines if plan.options.steps else None
    promised = Search(plan.promised, names, describe)
    yield from promised.run(min(deadline, time.monotonic() + ALONE))
    for parts, seconds in plan.trials:
        trial, end = Search(parts, names, describe), min(deadline, time.monotonic() + seconds)
        yield from trial.run(min(end, time.monotonic() + ALONE))
        yield from trial.finish(end, spread)
    yield from promised.finish(deadline, spread)

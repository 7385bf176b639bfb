"""The tanh method from end to end."""

import time
from collections.abc import Callable, Iterator
from fractions import Fraction

from tanhwave.language.model import Section, System
from tanhwave.method.ansatz import chosen
from tanhwave.method.ansatz.spelling import Names
from tanhwave.method.results import Options, Result
from tanhwave.method.search import Part, Progress, Search, Spread
from tanhwave.method.search_space import SearchSpace, degree_vectors
from tanhwave.method.step2_degrees import rule_degrees
from tanhwave.method.step5_build import Builder
from tanhwave.method.template import Branch
from tanhwave.method.terms import polynomial_forms

ALONE = 1.0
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
    findings = Findings(section.system, options)  # steps 1 and 2
    reported = time.monotonic()
    if report:
        report(findings.result())
    for progress in _searched(Search(findings.parts, Names(section.system)), deadline, spread):  # steps 3 and 4
        findings.add(progress)
        if report and time.monotonic() - reported > BETWEEN_REPORTS:
            report(findings.result())
            reported = time.monotonic()
    return findings.result()  # step 5


def _searched(search: Search, deadline: float, spread: Spread | None) -> Iterator[Progress]:
    yield from search.run(min(deadline, time.monotonic() + ALONE) if spread else deadline)
    if spread and not search.is_done:
        yield from spread(lambda share, shares: search.run(deadline, share, shares), deadline - time.monotonic())


class Findings:
    """The parts of a search, and what has come of them so far."""

    def __init__(self, system: System, options: Options) -> None:
        self.system, self.options = system, options
        self.forms = polynomial_forms(system)
        self.given = dict(options.degrees or system.degrees)
        self.searched = {a: options.max_degree or a.default_degree for a in chosen(system, options.ansatz)}
        self.parts: list[Part] = []
        for ansatz, highest in self.searched.items():
            for form in self.forms:
                space, rule = SearchSpace(form, ansatz, options.special), rule_degrees(form, highest)
                vectors = degree_vectors(system.functions, self.given, highest, rule, options.special)
                self.parts += [Part(ansatz, degrees, space.patterns(degrees)) for degrees in vectors]
        highest = min(self.searched.values())
        self._rule = tuple(sorted({degrees for form in self.forms for degrees in rule_degrees(form, highest)}))
        self._builder = Builder(system, options.test)
        self._decided = [Fraction(0)] * len(self.parts)
        self._waves: list[list[Branch]] = [[] for _ in self.parts]
        self._any_profile: list[Branch] = []

    def add(self, progress: Progress) -> None:
        self._decided[progress.part] += progress.decided
        self._waves[progress.part] += progress.waves
        self._any_profile += progress.any_profile

    def result(self) -> Result:
        built = self._builder.build([branch for part in self._waves for branch in part])
        undecided = [
            (p.ansatz.name, p.degrees) for p, share in zip(self.parts, self._decided, strict=True) if share < 1
        ]
        undecided += [(branch.template.ansatz, branch.template.degrees) for branch in built.failed]
        return Result(
            system=self.system,
            searched=tuple((ansatz.name, highest) for ansatz, highest in self.searched.items()),
            degrees=self._rule,
            families=tuple(built.families),
            undecided=tuple(dict.fromkeys(undecided)),
            notes=tuple(built.notes),
            given=tuple(self.given.items()),
        )

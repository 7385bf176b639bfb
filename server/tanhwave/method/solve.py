"""The tanh method from end to end."""

import time
from collections.abc import Callable, Iterator

from tanhwave.language.model import Section, System
from tanhwave.method.ansatz import chosen
from tanhwave.method.ansatz.spelling import Names
from tanhwave.method.derivation import derivation
from tanhwave.method.derivation.systems import system_lines
from tanhwave.method.ledger import Entry
from tanhwave.method.notes import any_profile_notes
from tanhwave.method.results import Options, Result
from tanhwave.method.search import Part, Progress, Search, Spread
from tanhwave.method.search_space import SearchSpace, degree_vectors
from tanhwave.method.step2_degrees import rule_degrees
from tanhwave.method.step5_build import Builder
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
    search = Search(findings.parts, Names(section.system), system_lines if options.steps else None)
    for progress in _searched(search, deadline, spread):  # steps 3 and 4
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
        self._system, self._options = system, options
        self._forms = polynomial_forms(system)
        self._given = dict(options.degrees or system.degrees)
        self._searched = {a: options.max_degree or a.default_degree for a in chosen(system, options.ansatz)}
        rules = {top: [rule_degrees(form, top) for form in self._forms] for top in {*self._searched.values()}}
        self.rule = tuple(sorted({degrees for rule in rules[min(rules)] for degrees in rule}))
        self.parts: list[Part] = []
        for ansatz, highest in self._searched.items():
            for form, rule in zip(self._forms, rules[highest], strict=True):
                space = SearchSpace(form, ansatz, options.special)
                vectors = degree_vectors(system.functions, self._given, highest, rule, options.special)
                self.parts += [Part(ansatz, degrees, space.patterns(degrees)) for degrees in vectors]
        self._entries = [Entry(part.ansatz, part.degrees) for part in self.parts]
        self._builder = Builder(system, options.test)

    def add(self, progress: Progress) -> None:
        self._entries[progress.part].add(progress)

    def result(self) -> Result:
        entries, options = self._entries, self._options
        built = self._builder.build([branch for entry in entries for branch in entry.waves])
        undecided = [(entry.ansatz.name, entry.degrees) for entry in entries if not entry.is_decided]
        undecided += [(branch.template.ansatz, branch.template.degrees) for branch in built.failed]
        shapeless = [branch for entry in entries for branch in entry.any_profile]
        return Result(
            system=self._system,
            searched=tuple((ansatz.name, highest) for ansatz, highest in self._searched.items()),
            degrees=self.rule,
            families=tuple(built.families),
            undecided=tuple(dict.fromkeys(undecided)),
            notes=(*built.notes, *any_profile_notes(self._system, shapeless)),
            steps=derivation(self._forms, self._searched, entries, len(built.families), options)
            if options.steps
            else (),
            given=tuple(self._given.items()),
            any_profile=bool(shapeless),
        )

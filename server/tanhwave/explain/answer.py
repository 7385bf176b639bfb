"""A search from end to end: the method's findings, with the notes and the derivation that go with them."""

from collections.abc import Callable

from tanhwave.explain.derivation import derivation
from tanhwave.explain.notes import notes
from tanhwave.explain.result import SearchResult
from tanhwave.explain.scopes import covered
from tanhwave.language.model import Section
from tanhwave.method.options import Options
from tanhwave.method.solve import solve
from tanhwave.method.step4_solve.search import Spread
from tanhwave.method.step5_families.findings import Findings


def answer(
    section: Section,
    options: Options,
    report: Callable[[SearchResult], None] | None = None,
    spread: Spread | None = None,
) -> SearchResult:
    """Return all families of the chosen classes, proved, or raise `Unsupported` if the method does not apply.

    `report` is given the result so far from time to time, so that a process that is killed has still delivered it.
    """
    for findings in solve(section.system, options, spread, interim=report is not None):
        result = _result(findings)
        if report:
            report(result)
    return result


def _result(findings: Findings) -> SearchResult:
    system, plan = findings.system, findings.plan
    first, *others = covered(findings)
    return SearchResult(
        system=system,
        searched=first.searched,
        scope=first.scope,
        beyond=tuple(others),
        degrees=plan.rule,
        families=findings.families,
        undecided=tuple(dict.fromkeys((each.ansatz.name, each.degrees) for each in findings.undecided)),
        notes=tuple(notes(findings)),
        steps=derivation(findings) if plan.options.steps else (),
        given=tuple((system.functions[index], degree) for index, degree in plan.given.items()),
        any_profile=any(each.any_profile or each.any_phase for each in findings.roots.values()),
        not_real=bool(findings.not_real),
        real=plan.options.real and not system.complex_fields,  # their constants are real anyway
        only_real=plan.forms[0].substitution.is_for_real_waves,
        real_decided=findings.real_decided,
    )

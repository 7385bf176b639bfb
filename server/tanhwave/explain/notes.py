"""Remarks of one line on what a list of families leaves out."""

from collections.abc import Iterator, Sequence
from itertools import chain

from tanhwave.algebra import GenericPoint
from tanhwave.explain.scopes import scope_of
from tanhwave.language import members, write, write_relation
from tanhwave.language.model import System
from tanhwave.language.wording import Prose, counted, listed, marked
from tanhwave.method.ansatz.output_basis import shifted_phase
from tanhwave.method.ansatz.template import Branch
from tanhwave.method.family import Family
from tanhwave.method.options import ON_REQUEST
from tanhwave.method.step2_degrees.plan import Candidate
from tanhwave.method.step5_families.findings import Findings
from tanhwave.method.step5_families.format.text import conditions_text, polynomial_text

MOST_CASES = 4
LONG_PLANE_WAVE = 170
"""With more characters in its formulas, a plane wave would not fit in a line."""


def notes(findings: Findings) -> Iterator[str]:
    system = findings.system
    shapeless = [branch for roots in findings.roots.values() for branch in roots.any_profile]
    shapeless = [
        each
        for each in shapeless
        if not each.template.substitution.passes_over(each.template, GenericPoint(each.component))
    ]
    yield from _any_profile(
        system, [each for each in shapeless if not each.template.substitution.is_optional] or shapeless
    )
    if any(roots.any_phase for roots in findings.roots.values()):
        yield "Not listed: waves that may have any phase at all, since the terms that would fix it vanish on them."
    if findings.plane_waves:
        yield _plane_waves(system, findings.plane_waves[0])
    periodic = any(ansatz.is_periodic for ansatz in findings.plan.ranges)
    changes = [change for form in findings.plan.forms for change in form.substitution.history]
    yield from dict.fromkeys(note for change in changes for note in change.left_out(periodic))
    words = {*(findings.plan.options.ansatz or map(str.lower, system.ansatz))}.intersection(ON_REQUEST)
    if words and not any(change.scope for change in changes):
        yield f"No {listed(sorted(words), 'or')} applies to this system, so its own waves were searched."
    if system.ends:
        yield from _about_ends(findings)
    if findings.not_real:
        functions = listed(f"${name}$" for name in system.functions if name in system.domains.real)
        yield Prose(
            f"Not listed: {counted(findings.not_real, 'family', 'families')} in which no real constants make "
            f"{functions} real. Without the `real` line, such families are listed as complex."
        )
    if classes := _classes(findings.refused.get("failed", ())):
        yield f"Some roots for {classes} are left out, as no block for them could be proved; more time will not help."
    if classes := _classes(findings.refused.get("no-form", ())):
        yield (
            f"Some families for {classes} may have real members that cannot be written in real functions. "
            "A search that is not for real waves alone lists them."
        )
    if classes := _classes(findings.refused.get("no-sign", ())):
        yield f"Some roots for {classes} are left out, as it is not known for which constants their power is positive."
    if "not-positive" in findings.refused and not findings.families:
        yield "Not listed: waves in which a root would be taken of something negative or complex."
    if "complex" in findings.refused and not findings.families:
        yield (
            "Not listed: families that need complex constants, though some of their members may have real values. "
            "A search that is not for real waves alone lists them."
        )
    if classes := _classes(findings.refused.get("no-point", ())):
        yield (
            f"For some roots for {classes}, no values were found that meet the `assume` and `real` lines, "
            "and it is not proved that there are none. Without those lines they are listed."
        )
    if classes := _classes(findings.given_up):
        yield f"Tried beyond that range and left open: {classes}. A maximum degree makes it a full search."


def _plane_waves(system: System, family: Family) -> Prose:
    member = members(family.block)[0]
    formulas = [f"{name} = {write(value, system)}" for name, value in member.functions.items()]
    conditions = [f"{write(each.left, system)} = {write(each.right, system)}" for each in family.block.conditions]
    conditions += [write_relation(each, system) for each in member.assumptions]
    if sum(map(len, (*formulas, *conditions))) > LONG_PLANE_WAVE or any(
        "±" in each or "∓" in each for each in conditions
    ):
        return Prose("Not listed: plane waves, whose envelopes are constant.")
    where = f" where {' and '.join(marked(conditions))}" if conditions else ""
    return Prose(f"Not listed: plane waves, such as {', '.join(marked(formulas))}{where}.")


def _about_ends(findings: Findings) -> Iterator[str]:
    if all(ansatz.is_periodic for ansatz in findings.plan.ranges):
        yield "Periodic waves have no ends. Without the `ends` line they are listed."
    if solutions := [member.functions for family in findings.families for member in members(family.block)]:
        doubts = (form.substitution.doubts_about_ends(solutions) for form in findings.plan.forms)
        yield from dict.fromkeys(chain.from_iterable(doubts))


def _classes(candidates: Sequence[Candidate]) -> str:
    lowest: dict[tuple[str, str], int] = {}
    for each in sorted(candidates, key=lambda each: max(each.degrees)):
        scope = Prose(scope_of(each.form)) if each.form.substitution.is_optional else ""
        lowest.setdefault((each.ansatz.name, scope), max(each.degrees))
    by_scope: dict[str, list[str]] = {}
    for (name, scope), degree in lowest.items():
        by_scope.setdefault(scope, []).append(f"{name} of degree {degree}")
    return "; ".join(f"{', '.join(names)} {scope}".strip() for scope, names in sorted(by_scope.items()))


def _any_profile(system: System, branches: Sequence[Branch]) -> Iterator[str]:
    found = dict.fromkeys((_phase(system, branch), tuple(conditions_text(branch, system))) for branch in branches)
    delays = any(branch.template.variables != (*system.lattice, *system.continuous) for branch in branches)
    cases = [
        f"${phase}$" + (f" where {' and '.join(marked(lines))}" if lines else "")
        for phase, lines in found
        if not any(other == phase and {*fewer} < {*lines} for other, fewer in found)
    ]
    if cases:
        named = ", or of ".join(cases[:MOST_CASES]) + (", and in further cases" if len(cases) > MOST_CASES else "")
        shared = ", with the functions suitably related" if len(system.functions) > 1 else ""
        optional = {
            change.scope: None for each in branches for change in each.template.substitution.history if change.requested
        }
        shared += f", {listed(optional, 'or')} with suitable constants" if optional else ""
        shared += ", where a step along each further variable must be its delay" if delays else ""
        yield Prose(f"Not listed: the system is solved by any profile at all of {named}{shared}.")


def _phase(system: System, branch: Branch) -> str:
    template, terms = branch.template, []
    for variable, summands in zip(template.variables, template.lattice_phase, strict=False):
        if summands:
            steps, angles = zip(*summands, strict=True)
            factor = write(shifted_phase(None, steps, angles))
            terms.append(f"{factor if len(steps) == 1 else f'({factor})'}*{variable}")
    for variable, speed in zip(system.continuous, template.continuous_phase, strict=True):
        terms.append(f"{polynomial_text(speed, template.quantities, system)}*{variable}")
    return " + ".join(terms).replace("+ -", "- ")

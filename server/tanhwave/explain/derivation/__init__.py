"""The five steps written out for a reader."""

from collections.abc import Collection, Iterator

from tanhwave.explain.derivation.degrees import explain
from tanhwave.explain.derivation.frame import frame_lines
from tanhwave.explain.derivation.systems import branch_lines, system_lines
from tanhwave.explain.result import Line, Step
from tanhwave.explain.scopes import scope_of
from tanhwave.explain.wording import assignment
from tanhwave.language.model import System
from tanhwave.language.wording import counted, listed
from tanhwave.method.ansatz import SIMPLEST
from tanhwave.method.ansatz.output_basis import Names
from tanhwave.method.options import Options
from tanhwave.method.step2_degrees.plan import Candidate
from tanhwave.method.step4_solve.roots import Roots
from tanhwave.method.step5_families.findings import Findings

_IN_REAL_CONSTANTS = Line(
    "Each complex coefficient is now written as $a + I*A$, and the real and imaginary parts of the roots vanish apart. "
    "The constant phase of each carrier makes one coefficient real. Special cases of a branch are not shown."
)


def derivation(findings: Findings) -> tuple[Step, ...]:
    forms, names = findings.plan.forms, Names(findings.plan.forms)
    tried = {candidate: roots for candidate, roots in findings.roots.items() if roots.cases or not roots.is_decided}
    headed = [(_heading(candidate), roots) for candidate, roots in tried.items()]
    has_waves = any(roots.waves for roots in tried.values())
    steps = {
        "Step 1: the equation in T": [line for form in forms for line in frame_lines(form, names)],
        "Step 2: the degrees": [*_degrees(findings, tried)],
        "Step 3: the algebraic system": [line for each in headed for line in _systems(*each, findings.system)],
        "Step 4: the branches": [
            *([_IN_REAL_CONSTANTS] if has_waves and findings.system.complex_fields else []),
            *(
                line
                for (heading, _), each in zip(headed, tried, strict=True)
                for line in _branches(heading, each, findings)
            ),
        ],
        "Step 5: the solutions": [_outcome(len(findings.families), findings.plan.options)] if has_waves else [],
    }
    return tuple(Step(title, tuple(lines or [Line("Nothing is left to do.")])) for title, lines in steps.items())


def _heading(candidate: Candidate) -> str:
    scope = f" {scope_of(candidate.form)}" if candidate.form.substitution.is_optional else ""
    return f"For {candidate.ansatz.name} with {assignment(candidate.degrees, candidate.form).marked}{scope}"


def _degrees(findings: Findings, tried: Collection[Candidate]) -> Iterator[Line]:
    forms = findings.plan.forms
    searched = {ansatz: max(findings.reach(ansatz, forms[:1]), 1) for ansatz in findings.plan.ranges}
    for form in forms:
        if len(forms) > 1 and form.substitution.is_optional:
            yield Line(f"For the waves {scope_of(form)}:")
        yield from explain(form, searched.get(SIMPLEST, min(searched.values())))
    for ansatz in filter(lambda ansatz: ansatz is not SIMPLEST, searched):
        member = ansatz.describe(forms[0].system.functions[0], searched[ansatz])
        yield Line(f"The {ansatz.name} ansatz of degree {searched[ansatz]} is {member.marked}.")
        left = dict.fromkeys(
            f"({assignment(each.degrees, forms[0]).marked})" for each in tried if each.ansatz is ansatz
        )
        if findings.system.ends and ansatz.is_periodic:
            yield Line("It is periodic, and so it has no ends.")
        else:
            yield Line(f"The orders at its poles leave {listed(left) if left else 'no degrees'}.")


def _systems(heading: str, roots: Roots, system: System) -> Iterator[Line]:
    for lines in dict.fromkeys(system_lines(excerpt, system) for excerpt in roots.excerpts):
        yield Line(f"{heading}, substitute")
        yield from lines


def _branches(heading: str, candidate: Candidate, findings: Findings) -> Iterator[Line]:
    """Yield the branches. Those of complex fields fall into many special cases, which are left out."""
    system, roots = findings.system, findings.roots[candidate]
    own = (branch for branch in findings.sources if candidate.gives(branch.template))
    branches = dict.fromkeys(branch_lines(branch, system) for branch in (own if system.complex_fields else roots.waves))
    for number, lines in enumerate(branches, 1):
        yield Line(f"{heading}, branch {number} is")
        yield from lines
    if not roots.is_decided:
        yield Line(f"{heading}, the search was cut short.")
    elif not branches:
        exception = " but those for which any profile would do" if roots.any_profile or roots.any_phase else ""
        exception += " with real constants" if system.complex_fields and not exception else ""
        yield Line(f"{heading}, there is no solution{exception}.")


def _outcome(families: int, options: Options) -> Line:
    test = "exactly" if options.test == "exact" else "numerically"
    count = counted(families, "family", "families")
    return Line(
        f"Without repeats, mirror images and special cases, the branches give {count}. "
        f"Each is substituted into the system as written, and tested {test}."
    )

"""The five steps written out for a reader."""

from collections.abc import Iterator, Mapping, Sequence

from tanhwave.explain.derivation.degrees import explain
from tanhwave.explain.derivation.frame import frame_lines
from tanhwave.explain.derivation.systems import branch_lines
from tanhwave.explain.wording import assignment
from tanhwave.language.wording import counted, listed
from tanhwave.method.ansatz import ANSATZE, Ansatz
from tanhwave.method.ansatz.output_basis import Names
from tanhwave.method.results import Line, Options, Step
from tanhwave.method.step1_transform import PolynomialSystem
from tanhwave.method.step4_solve.progress import Entry


def derivation(
    forms: Sequence[PolynomialSystem],
    searched: Mapping[Ansatz, int],
    entries: Sequence[Entry],
    families: int,
    options: Options,
) -> tuple[Step, ...]:
    names = Names(forms[0].system)
    searches = [entry for entry in entries if entry.cases or not entry.is_decided]
    steps = {
        "Step 1: the equation in T": [line for form in forms for line in frame_lines(form, names)],
        "Step 2: the degrees": [*_degrees(forms, searched, searches)],
        "Step 3: the algebraic system": [line for entry in searches for line in _system(entry, forms[0])],
        "Step 4: the branches": [line for entry in searches for line in _branches(entry, forms[0])],
        "Step 5: the solutions": [_outcome(families, options)] if any(entry.waves for entry in entries) else [],
    }
    return tuple(Step(title, tuple(lines or [Line("Nothing is left to do.")])) for title, lines in steps.items())


def _degrees(
    forms: Sequence[PolynomialSystem], searched: Mapping[Ansatz, int], entries: Sequence[Entry]
) -> Iterator[Line]:
    paper, *_ = ANSATZE.values()
    for form in forms:
        yield from explain(form, searched.get(paper, min(searched.values())))
    for ansatz in filter(lambda ansatz: ansatz is not paper, searched):
        member = ansatz.describe(forms[0].system.functions[0], searched[ansatz])
        yield Line(f"The {ansatz.name} ansatz of degree {searched[ansatz]} is {member}.")
        left = dict.fromkeys(f"({assignment(each.degrees, forms[0])})" for each in entries if each.ansatz is ansatz)
        yield Line(f"The orders at its poles leave {listed(left) if left else 'no degrees'}.")


def _heading(entry: Entry, form: PolynomialSystem) -> str:
    return f"For {entry.ansatz.name} with {assignment(entry.degrees, form)}"


def _system(entry: Entry, form: PolynomialSystem) -> Iterator[Line]:
    for lines in entry.systems:
        yield Line(f"{_heading(entry, form)}, substitute")
        yield from lines


def _branches(entry: Entry, form: PolynomialSystem) -> Iterator[Line]:
    branches = dict.fromkeys(branch_lines(branch, form.system) for branch in entry.waves)
    for number, lines in enumerate(branches, 1):
        yield Line(f"{_heading(entry, form)}, branch {number} is")
        yield from lines
    if not entry.is_decided:
        yield Line(f"{_heading(entry, form)}, the search was cut short.")
    elif not branches:
        exception = " but those for which any profile would do" if entry.any_profile else ""
        yield Line(f"{_heading(entry, form)}, there is no solution{exception}.")


def _outcome(families: int, options: Options) -> Line:
    test = "exactly" if options.test == "exact" else "numerically"
    count = counted(families, "family", "families")
    return Line(
        f"Without repeats, mirror images and special cases, the branches give {count}. "
        f"Each is substituted into the system as written, and tested {test}."
    )

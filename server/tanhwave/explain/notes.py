"""Remarks of one line on what a list of families leaves out."""

from collections.abc import Sequence

from tanhwave.language import write
from tanhwave.language.model import System
from tanhwave.language.wording import counted, listed
from tanhwave.method.ansatz.output_basis import shifted_phase
from tanhwave.method.ansatz.template import Branch
from tanhwave.method.step4_solve.progress import Entry
from tanhwave.method.step5_families.format.text import conditions_text, polynomial_text

MOST_CASES = 4


def trial_notes(given_up: Sequence[Entry]) -> tuple[str, ...]:
    words = f"Tried beyond that range and left open: {_classes(given_up)}. A maximum degree makes it a full search."
    return (words,) if given_up else ()


def unwritten_notes(entries: Sequence[Entry]) -> tuple[str, ...]:
    words = f"Some roots for {_classes(entries)} are too involved to write down and prove; more time will not help."
    return (words,) if entries else ()


def unmet_notes(entries: Sequence[Entry]) -> tuple[str, ...]:
    words = (
        f"For some roots for {_classes(entries)}, no values were found that meet the `assume` and `real` lines, "
        "and it is not proved that there are none. Without those lines they are listed."
    )
    return (words,) if entries else ()


def not_real_notes(system: System, count: int) -> tuple[str, ...]:
    if not count:
        return ()
    functions = listed(name for name in system.functions if name in system.domains.real)
    words = f"Not listed: {counted(count, 'family', 'families')} in which no real constants make {functions} real."
    return (f"{words} Complex constants may, as when tanh becomes tan.",)


def _classes(entries: Sequence[Entry]) -> str:
    lowest: dict[str, int] = {}
    for entry in sorted(entries, key=lambda entry: max(entry.degrees)):
        lowest.setdefault(entry.ansatz.name, max(entry.degrees))
    return ", ".join(f"{name} of degree {degree}" for name, degree in lowest.items())


def any_profile_notes(system: System, branches: Sequence[Branch]) -> tuple[str, ...]:
    found = dict.fromkeys((_phase(system, branch), tuple(conditions_text(branch, system))) for branch in branches)
    cases = [
        phase + (f" where {' and '.join(lines)}" if lines else "")
        for phase, lines in found
        if not any(other == phase and {*fewer} < {*lines} for other, fewer in found)
    ]
    if not cases:
        return ()
    named = ", or of ".join(cases[:MOST_CASES]) + (", and in further cases" if len(cases) > MOST_CASES else "")
    shared = ", with the functions suitably related" if len(system.functions) > 1 else ""
    return (f"Not listed: the system is solved by any profile at all of {named}{shared}.",)


def _phase(system: System, branch: Branch) -> str:
    template, terms = branch.template, []
    for variable, summands in zip(system.lattice, template.lattice_phase, strict=True):
        if summands:
            steps, angles = zip(*summands, strict=True)
            factor = write(shifted_phase(None, steps, angles))
            terms.append(f"{factor if len(steps) == 1 else f'({factor})'}*{variable}")
    for variable, speed in zip(system.continuous, template.continuous_phase, strict=True):
        terms.append(f"{polynomial_text(speed, template.quantities, system)}*{variable}")
    return " + ".join(terms).replace("+ -", "- ")

"""All that there is to say about a section of a file, for the editor and for `tanhwave check`."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from weakref import finalize

from tanhwave.explain.analysis import Analysis, analyse
from tanhwave.language import members, symbols, walk
from tanhwave.language.diagnostics import Diagnostic
from tanhwave.language.expressions import Call, Expr, Negation, Power, Quotient
from tanhwave.language.model import Section, SolutionBlock
from tanhwave.method.ansatz import ANSATZE
from tanhwave.method.options import Options

_SPECIAL_CASES = "This leaves out the special cases: a parameter or a wave number that is zero, or a constant function."
_WIDER_WAVES = "The solutions below are of a wider class."
_OTHER_SOLUTIONS = "The proved solution below is of another kind."
POWER_CODES = ("fractional-degree", "negative-degree")
_WITH_POLES = ("tanh", "coth", "sech", "csch", "tan", "cot", "sec", "csc", "sn", "cn", "dn")

# The reader gives the same section for the same text, and an analysis is kept for as long as its section is.
_analyses: dict[int, dict[tuple[tuple[str, ...], int | None], Analysis]] = {}


def analysis(section: Section, options: Options) -> Analysis:
    """Return the balance of the section's system, cached."""
    if id(section) not in _analyses:
        _analyses[id(section)] = {}
        finalize(section, _analyses.pop, id(section))
    known, key = _analyses[id(section)], (options.ansatz, options.max_degree)
    if key not in known:
        known[key] = analyse(section.system, *key)
    return known[key]


def quick_diagnostics(section: Section, options: Options) -> tuple[Diagnostic, ...]:
    """Return the diagnostics of the reader and the balance in text order, fast enough for every keystroke."""
    own = analysis(section, options)
    found = own.diagnostics
    if options.special:
        found = _as_remarks(found, _SPECIAL_CASES)
    elif any(diagnostic.severity == "warning" for diagnostic in found) and _has_wider_waves(section, options):
        found = _as_remarks(tuple(each for each in found if each not in own.of_ends), _WIDER_WAVES) + own.of_ends
    return tuple(sorted((*section.diagnostics, *found), key=_place))


def is_in_question(diagnostic: Diagnostic) -> bool:
    """Return whether it is a warning that a proved block may overrule."""
    return diagnostic.severity == "warning" and diagnostic.code in ("unbalanced-term", *POWER_CODES)


def beside_proofs(
    diagnostics: tuple[Diagnostic, ...], section: Section, proved: Iterable[SolutionBlock]
) -> tuple[Diagnostic, ...]:
    """Return the diagnostics as they stand once these blocks are proved.

    The balance leaves out the special cases, such as a parameter that is zero. A proved wave shows that the user means
    one, and the warnings go. Any other solution that varies shows that the equations are as they were meant.
    """
    questioned = tuple(filter(is_in_question, diagnostics))
    if not questioned:
        return diagnostics
    variables = {*section.system.lattice, *section.system.continuous}
    formulas = (formula for block in proved for formula in members(block)[0].functions.values())
    varying = [formula for formula in formulas if variables.intersection(symbols(formula))]
    if not varying:
        return diagnostics
    is_wave = any(variables.intersection(symbols(part)) for formula in varying for part in _with_poles(formula))
    remarks = () if is_wave else _as_remarks(questioned, _OTHER_SOLUTIONS)
    return tuple(sorted((*(each for each in diagnostics if not is_in_question(each)), *remarks), key=_place))


def _with_poles(formula: Expr) -> Iterator[Expr]:
    """Yield the functions that have poles, and the denominators that hold a function."""
    for node in walk(formula):
        if isinstance(node, Call) and node.function in _WITH_POLES:
            yield node
        elif isinstance(node, Quotient) or (isinstance(node, Power) and isinstance(node.exponent, Negation)):
            below = node.denominator if isinstance(node, Quotient) else node.base
            yield from (part for part in walk(below) if isinstance(part, Call))


def _has_wider_waves(section: Section, options: Options) -> bool:
    """Return whether no class was chosen, and the blocks are labelled with one that the balance leaves possible.

    That is how a file stands after a wider search, and its equations are then not at fault.
    """
    labels = tuple(name for name in ANSATZE if any(block.label.lower() == name for block in section.blocks))
    is_chosen = options.ansatz or section.system.ansatz
    return bool(labels) and not is_chosen and not analysis(section, replace(options, ansatz=labels)).impossible


def _as_remarks(diagnostics: tuple[Diagnostic, ...], caveat: str) -> tuple[Diagnostic, ...]:
    return tuple(
        replace(each, severity="info", message=f"{each.message} {caveat}") if each.severity == "warning" else each
        for each in diagnostics
    )


def _place(diagnostic: Diagnostic) -> int:
    return diagnostic.span.start

"""All that there is to say about a section of a file, for the editor and for `tanhwave check`."""

from dataclasses import replace
from weakref import finalize

from tanhwave.language.diagnostics import Diagnostic
from tanhwave.language.model import Section
from tanhwave.method.ansatz import ANSATZE
from tanhwave.method.results import Options
from tanhwave.method.step2_degrees import Analysis, analyse

_SPECIAL_CASES = "This leaves out the special cases: a parameter or a wave number that is zero, or a constant function."
_WIDER_WAVES = "The solutions below are of a wider class."

# The reader gives the same section for the same text, and an analysis is kept for as long as its section is.
_analyses: dict[int, dict[tuple[tuple[str, ...], int | None], Analysis]] = {}


def analysis(section: Section, options: Options) -> Analysis:
    """The balance of the section's system, cached."""
    if id(section) not in _analyses:
        _analyses[id(section)] = {}
        finalize(section, _analyses.pop, id(section))
    known, key = _analyses[id(section)], (options.ansatz, options.max_degree)
    if key not in known:
        known[key] = analyse(section.system, *key)
    return known[key]


def quick_diagnostics(section: Section, options: Options) -> tuple[Diagnostic, ...]:
    """Those of the reader and of the balance, in the order of the text. Fast enough for every keystroke."""
    found = analysis(section, options).diagnostics
    if options.special:
        found = _as_remarks(found, _SPECIAL_CASES)
    elif any(diagnostic.severity == "warning" for diagnostic in found) and _has_wider_waves(section, options):
        found = _as_remarks(found, _WIDER_WAVES)
    return tuple(sorted((*section.diagnostics, *found), key=_place))


def _has_wider_waves(section: Section, options: Options) -> bool:
    """Whether no class was chosen, and the blocks are labelled with one that the balance leaves possible.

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

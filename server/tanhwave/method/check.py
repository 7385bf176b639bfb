"""All that there is to say about a section of a file, for the editor and for `tanhwave check`."""

from dataclasses import replace
from weakref import finalize

from tanhwave.language.diagnostics import Diagnostic
from tanhwave.language.model import Section
from tanhwave.method.results import Options
from tanhwave.method.step2_degrees import Analysis, analyse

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
        found = tuple(map(_for_special_cases, found))
    return tuple(sorted((*section.diagnostics, *found), key=_place))


def all_diagnostics(section: Section, options: Options) -> tuple[Diagnostic, ...]:
    """Those, and the verifier's for each solution block. It may take long."""
    from tanhwave.method.proof import diagnose, verify  # a keystroke need not wait for this import

    verdicts = (diagnose(block, verify(section.system, block, options.test)) for block in section.blocks)
    return tuple(sorted((*quick_diagnostics(section, options), *filter(None, verdicts)), key=_place))


def _for_special_cases(diagnostic: Diagnostic) -> Diagnostic:
    """The balance proves nothing of the cases that `--special` adds."""
    if diagnostic.severity != "warning":
        return diagnostic
    caveat = "This leaves out the special cases: a parameter or a wave number that is zero, or a constant function."
    return replace(diagnostic, severity="info", message=f"{diagnostic.message} {caveat}")


def _place(diagnostic: Diagnostic) -> int:
    return diagnostic.span.start

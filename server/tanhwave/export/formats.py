"""Results and solution blocks in each format: `--format` on the command line, "Copy as …" in the editor."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

from tanhwave.explain.result import SearchResult
from tanhwave.export.cas import dialects, source
from tanhwave.export.latex import document as latex_document
from tanhwave.export.report import Report, of_result, of_section, step_lines
from tanhwave.language import write_system
from tanhwave.language.model import Section

if TYPE_CHECKING:
    from tanhwave.verifier import Verdict

_DIALECTS = {"mathematica": dialects.Mathematica(), "maple": dialects.Maple(), "sympy": dialects.SymPy()}
FORMATS = ("dde", "latex", *_DIALECTS)


def render(result: SearchResult, format: str) -> str:
    """The system, its families, and the derivation if the result has one."""
    return _render(of_result(result), format)


def render_section(section: Section, format: str, verdicts: Sequence["Verdict"] = ()) -> str:
    """A readable system with its solution blocks.

    There is a verdict for each block in turn. A block without one is marked as unproved.
    """
    return _render(of_section(section, verdicts), format)


def _render(shown: Report, format: str) -> str:
    if format == "dde":
        return _dde(shown)
    if format == "latex":
        return latex_document.document(shown)
    return source.script(shown, _DIALECTS[format])


def _dde(shown: Report) -> str:
    notes = "".join(f"# {line}\n" for line in (*shown.remarks, *step_lines(shown.steps)))
    parts = [notes + write_system(shown.system)]
    parts += [("" if entry.verdict == "proved" else f"# {entry.verdict}\n") + entry.text for entry in shown.entries]
    return "\n\n".join(part.rstrip() for part in parts) + "\n"

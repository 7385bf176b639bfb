"""The diagnostic that shows a verdict on its solution block."""

from tanhwave.language.diagnostics import Diagnostic, Fix
from tanhwave.language.edits import appended_line
from tanhwave.language.model import Section, SolutionBlock
from tanhwave.verifier import Verdict


def diagnose(section: Section, block: SolutionBlock, verdict: Verdict) -> Diagnostic | None:
    """Return the diagnostic, or None for a proved block and for a fault in the text that has its own."""
    if verdict.status == "proved" or verdict.cause in ("unreadable", "constant") or not block.readable:
        return None
    line = f"assume {verdict.remedy}"
    fixes = (Fix(f"Add {line}", (appended_line(section.text, block, line),)),) if verdict.remedy else ()
    if verdict.status == "wrong":
        return Diagnostic(block.span, "error", "wrong-solution", verdict.message, fixes)
    if verdict.cause == "limit":
        return Diagnostic(block.span, "error", "limit", verdict.message)
    return Diagnostic(block.span, "warning", "unproved-solution", verdict.message, fixes)

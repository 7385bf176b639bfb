"""What the verifier says of a block, and the diagnostic that shows it."""

from dataclasses import dataclass
from typing import Literal

from tanhwave.language.diagnostics import Diagnostic, Fix
from tanhwave.language.edits import appended_line
from tanhwave.language.model import Section, SolutionBlock

Status = Literal["proved", "wrong", "unproved"]
Domain = Literal["complex", "real"]
Cause = Literal["", "no-proof", "no-point", "corner", "constant", "not-real", "empty", "limit", "unreadable"]


@dataclass(frozen=True, slots=True)
class Verdict:
    status: Status
    message: str
    free: tuple[str, ...] = ()
    cause: Cause = ""
    """Why a block is unproved; or `empty` for one that is wrong because it is defined nowhere."""
    domain: Domain | None = None
    """For which values of its constants a block has passed."""
    assumptions: tuple[str, ...] = ()
    """The block's own inequalities, in the plain spelling."""
    remedy: str = ""
    """One more inequality, with which the block is proved."""

    @property
    def passed(self) -> bool:
        """Whether the block is proved, or at least has passed the numeric test."""
        return self.status == "proved" or self.cause == "no-proof"

    @property
    def proved_for(self) -> Domain | None:
        """The domain of the proof, if there is one."""
        return self.domain if self.status == "proved" else None

    @property
    def label(self) -> str:
        """The status, with the domain of a proof that does not cover complex constants."""
        return "proved for real constants" if self.proved_for == "real" else self.status


def diagnose(section: Section, block: SolutionBlock, verdict: Verdict) -> Diagnostic | None:
    """Nothing for a proved block, or where a fault in the text has its own diagnostic."""
    if verdict.status == "proved" or verdict.cause in ("unreadable", "constant") or not block.readable:
        return None
    line = f"assume {verdict.remedy}"
    fixes = (Fix(f"Add {line}", (appended_line(section.text, block, line),)),) if verdict.remedy else ()
    if verdict.status == "wrong":
        return Diagnostic(block.span, "error", "wrong-solution", verdict.message, fixes)
    if verdict.cause == "limit":
        return Diagnostic(block.span, "error", "limit", verdict.message)
    return Diagnostic(block.span, "warning", "unproved-solution", verdict.message, fixes)

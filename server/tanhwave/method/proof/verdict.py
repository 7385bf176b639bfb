"""What the verifier says of a block, and the diagnostic that shows it."""

from dataclasses import dataclass
from typing import Literal

from tanhwave.language.diagnostics import Diagnostic
from tanhwave.language.model import SolutionBlock

Status = Literal["proved", "wrong", "unproved"]
Cause = Literal["", "no-proof", "no-point", "empty", "limit", "unreadable"]


@dataclass(frozen=True, slots=True)
class Verdict:
    status: Status
    message: str
    free: tuple[str, ...] = ()
    cause: Cause = ""
    """Why a block is unproved; or `empty` for one that is wrong because it is defined nowhere."""

    @property
    def passed(self) -> bool:
        """Whether the block is proved, or at least has passed the numeric test."""
        return self.status == "proved" or self.cause == "no-proof"


def diagnose(block: SolutionBlock, verdict: Verdict) -> Diagnostic | None:
    """Nothing for a proved block, or where an error in the text has its own diagnostic."""
    if verdict.status == "proved" or verdict.cause == "unreadable" or not block.readable:
        return None
    if verdict.status == "wrong":
        return Diagnostic(block.span, "error", "wrong-solution", verdict.message)
    if verdict.cause == "limit":
        return Diagnostic(block.span, "error", "limit", verdict.message)
    return Diagnostic(block.span, "warning", "unproved-solution", verdict.message)

"""What came of one system, as data."""

from dataclasses import dataclass
from typing import TYPE_CHECKING

from tanhwave.explain.result import SearchResult
from tanhwave.language.diagnostics import Diagnostic
from tanhwave.method.family import Family

if TYPE_CHECKING:
    from tanhwave.verifier import Verdict

FAULT = "a fault in tanhwave stopped the work; please report it, with the traceback"


@dataclass(frozen=True, slots=True)
class Checked:
    """What one step of checking a section has found."""

    diagnostics: tuple[Diagnostic, ...]
    verdict: "Verdict | None" = None
    """For the step that verifies a solution block."""


@dataclass(frozen=True, slots=True)
class Outcome:
    result: SearchResult | None = None
    diagnostics: tuple[Diagnostic, ...] = ()
    """What the method has to say of the system, such as why it does not apply."""
    missing: tuple[Family, ...] = ()
    """If they were asked for, the families that the section does not hold yet."""
    stopped: str = ""
    """Why a worker gave no answer at all."""
    fault: str = ""
    """The traceback of a bug."""
    seconds: float = 0.0
    overtime: bool = False
    """Whether it used all the time that it had, so that more might help."""

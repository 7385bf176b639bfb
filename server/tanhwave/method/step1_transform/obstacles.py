"""Why a system cannot be put in polynomial form."""

from collections.abc import Iterable

from tanhwave.language import limits
from tanhwave.language.diagnostics import Diagnostic, Span


class Unsupported(Exception):
    """The method does not apply to a system. The diagnostics say where, and why."""

    def __init__(self, diagnostics: Iterable[Diagnostic]) -> None:
        self.diagnostics = tuple(diagnostics)
        super().__init__(self.diagnostics)

    def __str__(self) -> str:
        return " ".join(diagnostic.message for diagnostic in self.diagnostics)


class Obstacle(Exception):
    """A fault found inside a term, by code that does not know where the term was written."""

    def __init__(self, code: str, message: str) -> None:
        super().__init__(message)
        self.code = code

    def at(self, span: Span) -> Diagnostic:
        return Diagnostic(span, "error", self.code, str(self))


def limit_obstacle(what: str, limit: int) -> Obstacle:
    diagnostic = limits.exceeded(Span(0, 0), what, limit)
    return Obstacle(diagnostic.code, diagnostic.message)

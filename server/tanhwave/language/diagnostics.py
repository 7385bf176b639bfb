"""Places in the text, and what there is to say about them."""

from dataclasses import dataclass
from typing import Literal, NamedTuple

Severity = Literal["error", "warning", "info"]


class Span(NamedTuple):
    """A half-open range of code points, counted from the start of its section.

    Counting from the section lets an edit leave the analysis of every other section valid.
    """

    start: int
    end: int


@dataclass(frozen=True, slots=True)
class Edit:
    span: Span
    text: str


@dataclass(frozen=True, slots=True)
class Fix:
    title: str
    edits: tuple[Edit, ...]


@dataclass(frozen=True, slots=True)
class Diagnostic:
    span: Span
    severity: Severity
    code: str
    message: str
    fixes: tuple[Fix, ...] = ()


class Unreadable(ValueError):
    """Text that cannot be read. Inside a file it costs one line, and becomes a diagnostic of its section."""

    def __init__(self, diagnostic: Diagnostic) -> None:
        super().__init__(diagnostic)
        self.diagnostic = diagnostic

    def __str__(self) -> str:
        return self.diagnostic.message


def syntax_error(span: Span, message: str, *fixes: Fix) -> Unreadable:
    return Unreadable(Diagnostic(span, "error", "syntax", message, fixes))


def rewrite(span: Span, text: str, title: str | None = None) -> Fix:
    """The fix that replaces one stretch of text."""
    return Fix(title or f"Write {text}", (Edit(span, text),))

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

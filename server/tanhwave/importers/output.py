"""What an import has produced so far."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass

from tanhwave.language.diagnostics import Diagnostic, Severity, Span, Unreadable


@dataclass(frozen=True, slots=True)
class Imported:
    text: str
    """The systems that could be read, in the `.dde` language. Empty if there are none."""
    diagnostics: tuple[Diagnostic, ...]
    """Their spans count from the start of the source."""


class Draft:
    def __init__(self) -> None:
        self._parts: list[str] = []
        self._diagnostics: list[Diagnostic] = []
        self.errors = 0

    def add(self, text: str) -> None:
        self._parts.append(text)

    def note(self, span: Span, message: str, severity: Severity = "info") -> None:
        self._diagnostics.append(Diagnostic(span, severity, "import", message))

    @contextmanager
    def attempt(self) -> Iterator[None]:
        """What is unreadable inside becomes a diagnostic, and the import goes on."""
        try:
            yield
        except Unreadable as error:
            self._diagnostics.append(error.diagnostic)
            self.errors += 1

    def imported(self) -> Imported:
        diagnostics = sorted(dict.fromkeys(self._diagnostics), key=lambda diagnostic: diagnostic.span)
        return Imported("\n".join(self._parts), tuple(diagnostics))

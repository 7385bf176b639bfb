"""Diagnostics for people."""

from collections.abc import Callable, Iterable

from tanhwave.cli.sources import Source
from tanhwave.cli.terminal import say
from tanhwave.export.excerpt import excerpt
from tanhwave.language.diagnostics import Diagnostic


def show(source: Source, diagnostics: Iterable[Diagnostic], offset: int = 0, to: Callable[[str], None] = say) -> None:
    """Print the diagnostics of the section at `offset`, each with its source line."""
    for diagnostic in diagnostics:
        to(excerpt(diagnostic, source.name, source.lines, offset))

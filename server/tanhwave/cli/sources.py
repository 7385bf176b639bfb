"""The files, folders and standard input that a command is given."""

import os
import sys
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Annotated

import typer

from tanhwave.cli.terminal import Failure, reason, say
from tanhwave.export.excerpt import excerpt
from tanhwave.language import LineIndex, files, read
from tanhwave.language.diagnostics import Diagnostic
from tanhwave.language.model import Document, Section

STANDARD_INPUT = "-"

Paths = Annotated[
    list[str],
    typer.Argument(metavar="FILE", help="Files, folders to search for .dde files, or - for standard input."),
]


@dataclass(frozen=True, eq=False)
class Source:
    name: str
    decoded: files.Decoded

    @property
    def text(self) -> str:
        return self.decoded.text

    @cached_property
    def document(self) -> Document:
        return read(self.text)

    @cached_property
    def lines(self) -> LineIndex:
        return LineIndex(self.text)

    def parts(self) -> list["FilePart"]:
        sections = zip(self.document.sections, self.document.offsets, strict=True)
        return [FilePart(self, section, offset) for section, offset in sections]

    def show(self, diagnostics: Iterable[Diagnostic], offset: int = 0, to: Callable[[str], None] = say) -> None:
        """Print the diagnostics of the section at `offset`, each with its source line."""
        for diagnostic in diagnostics:
            to(excerpt(diagnostic, self.name, self.lines, offset))


@dataclass(frozen=True, eq=False)
class FilePart:
    """A section, and where it lies."""

    source: Source
    section: Section
    offset: int

    @property
    def line(self) -> int:
        return self.source.lines.position(self.offset + self.section.system.span.start)[0] + 1

    @property
    def title(self) -> str:
        """What messages call it."""
        place = self.source.name if len(self.source.document.sections) == 1 else f"{self.source.name}:{self.line}"
        return f"{place} ({self.section.system.name})" if self.section.system.name else place


def load(path: str, max_bytes: int = files.MAX_BYTES) -> Source:
    try:
        if path == STANDARD_INPUT:
            if sys.stdin and sys.stdin.isatty():
                say(f"Type the model, and end it with {'Ctrl-Z and Enter' if os.name == 'nt' else 'Ctrl-D'}.")
            return Source("<stdin>", files.decode(sys.stdin.buffer.read(max_bytes) if sys.stdin else b""))
        with open(path, "rb") as file:
            return Source(path, files.decode(file.read(max_bytes)))
    except OSError as error:
        is_equation = "=" in path and not os.path.splitext(path)[1][1:].isalpha()
        advice = "\n  An equation goes in a file, or on standard input with - for the file." if is_equation else ""
        raise Failure(f"cannot read {path}: {reason(error)}{advice}") from None


def expand(paths: Sequence[str]) -> list[str]:
    """Each file once, with each folder replaced by the `.dde` files in and below it."""
    found: dict[str, str] = {}
    for path in paths:
        inside = sorted(_models_in(path)) if path != STANDARD_INPUT and os.path.isdir(path) else [path]
        if not inside:
            raise Failure(f"there is no .dde file in {path}")
        for file in inside:
            found.setdefault(os.path.realpath(file), file)
    return list(found.values())


def _models_in(folder: str) -> Iterator[str]:
    """Hidden files and folders are left out: editors keep their backups there."""

    def refuse(error: OSError) -> None:
        raise Failure(f"cannot read {error.filename}: {reason(error)}")

    for parent, folders, names in os.walk(folder, onerror=refuse):
        folders[:] = [name for name in folders if not name.startswith(".")]
        yield from (str(Path(parent, name)) for name in names if name.lower().endswith(".dde") and name[0] != ".")

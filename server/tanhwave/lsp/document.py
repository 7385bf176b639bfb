"""One version of an open file, and its sections at their places in it."""

from __future__ import annotations

import asyncio
import time
from bisect import bisect_right
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import cached_property

from lsprotocol import types

from tanhwave.language import read
from tanhwave.language.diagnostics import Edit, Span
from tanhwave.language.model import Occurrence, Section
from tanhwave.lsp.positions import Positions
from tanhwave.lsp.section_cache import SectionCache
from tanhwave.lsp.settings import Settings


class OpenDocument:
    def __init__(
        self, uri: str, version: int, text: str, encoding: str, settings: Settings, known: Mapping[str, SectionCache]
    ) -> None:
        """`known` holds the studies of the version before, by their text."""
        self.uri, self.version, self.text = uri, version, text
        self.encoding = encoding
        self._document = read(text)
        now = time.monotonic()
        self.studies = {
            section.text: known.get(section.text) or SectionCache(section, settings.options(section.system), now)
            for section in self._document.sections
        }
        self.in_order = [self.studies[section.text] for section in self._document.sections]
        """The study of each section. Equal sections share one."""
        self.outdated = asyncio.Event()
        """Set when another version replaces this one, or the file is closed."""

    @cached_property
    def positions(self) -> Positions:
        return Positions(self.text, self.encoding)

    @cached_property
    def parts(self) -> tuple[Part, ...]:
        placed = zip(self.in_order, self._document.offsets, strict=True)
        return tuple(Part(self, cached, start) for cached, start in placed)

    def part_at(self, position: types.Position) -> Part:
        return self.parts[bisect_right(self._document.offsets, self.positions.offset(position)) - 1]

    def parts_in(self, visible: types.Range) -> tuple[Part, ...]:
        first, last = self.part_at(visible.start), self.part_at(visible.end)
        return tuple(part for part in self.parts if first.start <= part.start <= last.start)


@dataclass(slots=True, eq=False)
class Part:
    """A section in a document. It turns the section's spans into the editor's ranges, and back."""

    document: OpenDocument
    cached: SectionCache
    start: int

    @property
    def section(self) -> Section:
        return self.cached.section

    def offset(self, position: types.Position) -> int:
        return self.document.positions.offset(position) - self.start

    def position(self, offset: int) -> types.Position:
        return self.document.positions.position(self.start + offset)

    def range(self, span: Span) -> types.Range:
        return self.document.positions.range(self.start + span.start, self.start + span.end)

    def text_edits(self, edits: Iterable[Edit]) -> list[types.TextEdit]:
        return [types.TextEdit(range=self.range(edit.span), new_text=edit.text) for edit in edits]

    def occurrence_at(self, position: types.Position) -> Occurrence | None:
        """The name under the cursor, or else the one that ends there."""
        offset = self.offset(position)
        near = [each for each in self.section.occurrences if touches(each.span, offset)]
        return max(near, key=lambda each: each.span.start, default=None)

    def block_at(self, position: types.Position) -> int | None:
        """The index of the solution block that has this line."""
        ranges = enumerate(self.range(block.span) for block in self.section.blocks)
        return next((index for index, each in ranges if each.start.line <= position.line <= each.end.line), None)

    def occurrences_of(self, name: Occurrence) -> list[Occurrence]:
        """Where the same thing is named, in the order of the text."""
        return [each for each in self.section.occurrences if meaning(each) == meaning(name)]


def touches(span: Span, offset: int) -> bool:
    return span.start <= offset <= span.end


def meaning(occurrence: Occurrence) -> tuple[str, str, int | None]:
    """Equal for two occurrences in a section exactly when they name the same thing."""
    is_local = occurrence.kind in ("abbreviation", "constant")
    return occurrence.name, occurrence.kind, occurrence.block if is_local else None

"""Between our offsets, in code points, and the editor's positions, whose columns count UTF-8, -16 or -32 units."""

from bisect import bisect_right
from collections.abc import Callable, Sequence
from itertools import accumulate

from lsprotocol import types

from tanhwave.language import LineIndex

UNITS: dict[str, Callable[[int], int]] = {
    "utf-8": lambda point: 1 + (point >= 0x80) + (point >= 0x800) + (point >= 0x10000),
    "utf-16": lambda point: 1 + (point >= 0x10000),
    "utf-32": lambda point: 1,
}
"""For each position encoding, the units that a code point takes."""


class Positions:
    """
    >>> positions = Positions("𝛼 + b", "utf-16")
    >>> positions.position(4), positions.offset(types.Position(line=0, character=5))
    (0:5, 4)
    """

    def __init__(self, text: str, encoding: str) -> None:
        self.lines = LineIndex(text)
        self._units = UNITS[encoding]
        self._columns: dict[int, Sequence[int]] = {}

    def position(self, offset: int) -> types.Position:
        line, column = self.lines.position(offset)
        columns = self._columns_of(line)
        return types.Position(line=line, character=columns[min(column, len(columns) - 1)])

    def range(self, start: int, end: int) -> types.Range:
        return types.Range(start=self.position(start), end=self.position(end))

    def end_of_line(self, line: int) -> types.Position:
        return types.Position(line=line, character=self._columns_of(line)[-1])

    def offset(self, position: types.Position) -> int:
        """A position inside a character is taken for its start, and one past the end of its line for that end."""
        return self.lines.offset(position.line, bisect_right(self._columns_of(position.line), position.character) - 1)

    def _columns_of(self, line: int) -> Sequence[int]:
        """The editor's column of each character of a line, and of its end."""
        if line not in self._columns:
            text = self.lines.line(line)
            widths = map(self._units, map(ord, text))
            self._columns[line] = range(len(text) + 1) if text.isascii() else [0, *accumulate(widths)]
        return self._columns[line]

"""Between our offsets, in code points, and the editor's positions, whose columns count UTF-8, -16 or -32 units."""

from lsprotocol import types

from tanhwave.language import LineIndex

CODECS: dict[str, tuple[str, int]] = {"utf-8": ("utf-8", 1), "utf-16": ("utf-16-le", 2), "utf-32": ("utf-32-le", 4)}
"""For each position encoding, its codec and the bytes in a unit."""


class Positions:
    """
    >>> positions = Positions("𝛼 + b", "utf-16")
    >>> positions.position(4), positions.offset(types.Position(line=0, character=5))
    (0:5, 4)
    """

    def __init__(self, text: str, encoding: str) -> None:
        self.lines = LineIndex(text)
        self._codec, self._unit = CODECS[encoding]
        self._is_ascii = text.isascii()

    def position(self, offset: int) -> types.Position:
        line, column = self.lines.position(offset)
        if not self._is_ascii:
            column = len(self._encoded(self.lines.text[offset - column : offset])) // self._unit
        return types.Position(line=line, character=column)

    def range(self, start: int, end: int) -> types.Range:
        return types.Range(start=self.position(start), end=self.position(end))

    def end_of_line(self, line: int) -> types.Position:
        return self.position(self.lines.offset(line, len(self.lines.line(line))))

    def offset(self, position: types.Position) -> int:
        """A position inside a character is taken for its start."""
        before = self._encoded(self.lines.line(position.line))[: position.character * self._unit]
        return self.lines.offset(position.line, len(before.decode(self._codec, "ignore")))

    def _encoded(self, text: str) -> bytes:
        # Half a surrogate pair, which JSON can carry, becomes a question mark.
        return text.encode(self._codec, "replace")

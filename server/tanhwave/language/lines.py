"""Lines as editors count them: only LF, CRLF and CR end one, never a form feed, U+0085 or U+2028."""

import re
from bisect import bisect_right
from itertools import accumulate

LINE_END = re.compile(r"\r\n?|\n")


def newline_of(text: str) -> str:
    """The line end that a text uses first, or LF if it has none."""
    found = LINE_END.search(text)
    return found[0] if found else "\n"


def split_lines(text: str) -> list[str]:
    """The lines without their ends. After a final line end comes an empty line."""
    return LINE_END.split(text) if "\r" in text else text.split("\n")


class LineIndex:
    r"""Converts between offsets and (line, column), all in code points and counted from 0.

    >>> index = LineIndex("ab\r\ncd\fe")
    >>> index.position(7), index.offset(1, 3), index.line(0), len(index)
    ((1, 3), 7, 'ab', 2)
    """

    def __init__(self, text: str) -> None:
        self.text = text
        # Replacements of the same length keep the offsets, and splitting at one character is far faster than a pattern.
        lines = text.replace("\r\n", " \n").replace("\r", "\n").split("\n")
        self._starts = [0, *accumulate([len(line) + 1 for line in lines])]

    def __len__(self) -> int:
        return len(self._starts) - 1

    def line(self, number: int) -> str:
        """The text of a line without its end; empty past the last line."""
        if number >= len(self):
            return ""
        return self.text[self._starts[number] : self._starts[number + 1]].rstrip("\r\n")

    def position(self, offset: int) -> tuple[int, int]:
        offset = min(offset, len(self.text))
        number = bisect_right(self._starts, offset) - 1
        return number, offset - self._starts[number]

    def offset(self, line: int, column: int) -> int:
        """A place past the end of its line, or of the text, is taken for that end."""
        if line >= len(self):
            return len(self.text)
        return self._starts[line] + min(column, len(self.line(line)))

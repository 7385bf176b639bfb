"""A diagnostic as plain text, with its source line and carets."""

import unicodedata

from tanhwave.language import LineIndex
from tanhwave.language.diagnostics import Diagnostic

_CONTEXT = 80
"""Characters of a long line that are shown on either side of the start of the fault."""


def excerpt(diagnostic: Diagnostic, file: str, lines: LineIndex, offset: int = 0) -> str:
    """
    >>> from tanhwave.language.diagnostics import Span
    >>> print(excerpt(Diagnostic(Span(8, 10), "error", "syntax", "No."), "a.dde", LineIndex("u_t = u ** ")))
    a.dde:1:9: error: No. [syntax]
      1 | u_t = u **
        |         ^^
    """
    (number, start), (end_number, end) = (lines.position(offset + place) for place in diagnostic.span)
    line = lines.line(number)
    left, right = max(0, start - _CONTEXT), start + _CONTEXT
    stop = min(end, right) if end_number == number else right
    before = ("..." if left else "") + _visible(line[left:start])
    marked = _visible(line[start:stop])
    after = _visible(line[stop:right]) + ("..." if len(line) > right else "")
    label = f"  {number + 1}"
    margin = " " * len(label)
    return "\n".join(
        [
            f"{file}:{number + 1}:{start + 1}: {diagnostic.severity}: {diagnostic.message} [{diagnostic.code}]",
            f"{label} | {before}{marked}{after}".rstrip(),
            f"{margin} | {' ' * _width(before)}{'^' * max(1, _width(marked))}",
            *(f"{margin} = fix: {fix.title}" for fix in diagnostic.fixes),
        ]
    )


def _visible(text: str) -> str:
    """The text without what would move a terminal's cursor."""
    return "".join(c if c.isprintable() else " " if c.isspace() else "?" for c in text)


def _width(text: str) -> int:
    """Columns on a terminal."""
    return sum(0 if unicodedata.combining(c) else 2 if unicodedata.east_asian_width(c) in "WF" else 1 for c in text)

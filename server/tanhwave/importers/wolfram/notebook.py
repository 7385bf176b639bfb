"""The input cells of a Mathematica notebook, as the tokens of their input form."""

import re
from collections.abc import Iterator

from tanhwave.importers.output import Draft
from tanhwave.importers.tokens import Lexeme
from tanhwave.importers.wolfram.boxes import STRING, box_tokens
from tanhwave.language import limits
from tanhwave.language.diagnostics import Span

_CELL_EDGE = re.compile(rf"{STRING}|\bCell\[|[\[\]]", re.DOTALL)
_INPUT_STYLE = re.compile(r'"(?:Input|Code)"')


def input_tokens(text: str, output: Draft) -> Iterator[Lexeme]:
    cells, size = [], 0
    for content in _input_cells(text):
        size += content.end - content.start + len('Cell["Input"]')
        if size > limits.FILE_SIZE:
            raise limits.past_limit(
                Span(content.start, content.start + 1), "the characters in input cells", limits.FILE_SIZE
            )
        cells.append(content)
    for content in cells:
        with output.attempt():
            yield from box_tokens(text, content)
        yield Lexeme("end", "", Span(content.end, content.end))


def _input_cells(text: str) -> Iterator[Span]:
    """The first argument of each `Cell[…, "Input", …]`. Outputs and graphics, however large, are only skipped."""
    opened: list[int | None] = []
    for edge in _CELL_EDGE.finditer(text):
        if edge[0] in ("Cell[", "["):
            opened.append(edge.end() if edge[0] == "Cell[" else None)
        elif edge[0] == "]":
            del opened[-1:]
        elif opened and opened[-1] not in (None, edge.start()) and _INPUT_STYLE.fullmatch(edge[0]):
            yield Span(opened[-1] or 0, edge.start())
            opened[-1] = None

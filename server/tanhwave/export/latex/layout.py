r"""Long formulas broken across lines, with `amsmath` alone.

The printer leaves a line feed wherever a formula may break. What is narrow enough is sealed, so that breaks fall
between the outermost terms; what is not is written without `\frac` or `\left`, neither of which can span lines.
Widths are estimates, in letters.
"""

import re
from collections.abc import Iterator, Sequence

BREAK = "\n"
LINE = 58.0
"""A little less than the text width of the `article` class."""
PIECE = 42.0
"""The widest group that is kept whole."""
_SHORT_SIDE = 13.0
_INDENT = 2.0

_TOKEN = re.compile(r"\\[A-Za-z]+|\\.|\S")
_OPERATORS = {"+", "-", "=", "<", ">", r"\pm", r"\mp", r"\cdot", r"\mid", r"\le", r"\ge", r"\ne"}
_UNSEEN = {r"\mathit", r"\mathrm", r"\operatorname", r"\dot", r"\ddot", r"\tilde", r"\times", r"\!"}
_WORD = re.compile(r"\\(a?r?c?(sin|cos|tan|cot|sec|csc)h?|exp|log)")


def width(latex: str) -> float:
    r"""
    >>> width(r"\frac{a b}{c}") < width("a b c") < width("a + b + c")
    True
    """
    tokens = iter(_TOKEN.findall(latex))
    return sum(_item_width(token, tokens) for token in tokens)


def _item_width(token: str, rest: Iterator[str]) -> float:
    if token == "{":
        return sum(_item_width(inner, rest) for inner in iter(lambda: next(rest, "}"), "}"))
    if token == r"\frac":
        return 0.6 + max(_item_width(next(rest), rest), _item_width(next(rest), rest))
    if token in ("^", "_"):
        return 0.8 * _item_width(next(rest), rest)
    if token in _OPERATORS:
        return 2.4
    if token in _UNSEEN:
        return 0.0
    if _WORD.fullmatch(token):
        return len(token) - 0.8
    return {r"\sqrt": 2.0, r"\left": 0.7, r"\right": 0.7, r"\,": 0.3}.get(token, 1.4 if token.isupper() else 1.0)


def fits(latex: str) -> bool:
    return width(latex) <= PIECE


def sealed(latex: str) -> str:
    """The formula with no place left to break."""
    return latex.replace(BREAK + r"\times ", " ").replace(BREAK, " ")


def display(relations: Sequence[tuple[str, str]], environment: str = "align*") -> str:
    """Return an `align*` or `aligned` for pairs of a left side and the rest, which starts with its relation."""
    widest = max((width(left) for left, _ in relations), default=0.0)
    blocks = []
    for left, rest in relations:
        if widest <= _SHORT_SIDE:
            first, *others = _fill(rest, LINE - widest)
            first = f"{sealed(left)} &{first}".strip()
        else:
            first, *others = _fill(f"&{left}{BREAK}{rest}", LINE)
        blocks.append(" \\\\\n".join([f"  {first}", *(rf"  &\quad {{}}{other}" for other in others)]))
    # Where relations run over several lines, a gap shows where the next one starts.
    gap = "[1ex]" if any("\n" in block for block in blocks) else ""
    rows = f" \\\\{gap}\n".join(blocks)
    return f"\\begin{{{environment}}}\n{rows}\n\\end{{{environment}}}"


def _fill(latex: str, room: float) -> list[str]:
    lines: list[str] = []
    used = 0.0
    for piece in filter(None, latex.split(BREAK)):
        size = width(piece)
        if lines and used + size <= room:
            lines[-1] += sealed(BREAK + piece)
            used += size
        else:
            used = size + (_INDENT if lines else 0.0)
            lines.append(piece)
    return lines

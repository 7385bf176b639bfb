"""Even indentation, spacing and blank lines. Only blanks change: comments, notation and line breaks stay the user's."""

from bisect import bisect_left
from dataclasses import dataclass
from itertools import pairwise

from tanhwave.language.delays import NO_ADVANCE
from tanhwave.language.diagnostics import Diagnostic, Span
from tanhwave.language.expressions import Field
from tanhwave.language.lines import LineIndex, newline_of
from tanhwave.language.model import Section
from tanhwave.language.names.notation import STAR
from tanhwave.language.reader import read
from tanhwave.language.syntax.ends import with_separators
from tanhwave.language.syntax.statements import HEADERS, statements_of
from tanhwave.language.syntax.tokens import CLOSER, CLOSERS, OPERATORS, RELATIONS, SIGNS, Token, tokenize
from tanhwave.language.trees import walk
from tanhwave.language.vocabulary import ENDS, TO

_INDENT = "  "
_CONTINUATION = "    "
_BEFORE_AN_OPERAND = OPERATORS | {*CLOSER, ",", ";", ":", "√", TO}
_TIGHT = ("*", "/", "^")


@dataclass(slots=True)
class _Line:
    content: str
    """Without its indentation; empty for a blank line."""
    was_indented: int
    indent: str | None = None
    """None for a comment or a blank line, until its neighbours settle it."""
    is_header: bool = False


def format_text(text: str) -> str:
    r"""The text with the same meaning. A statement with an error keeps its spacing.

    >>> print(format_text("system toda\nu''[n]=( 1+u'[n] )(u[n - 1]-2u[n]+u_{n+1}) # Toda"), end="")
    system toda
      u''[n] = (1 + u'[n])(u[n-1] - 2u[n] + u_{n+1})  # Toda
    """
    mark = "\ufeff" if text.startswith("\ufeff") else ""
    sections = read(text.removeprefix(mark)).sections
    if any(diagnostic.code == "limit" for section in sections for diagnostic in section.diagnostics):
        return text
    newline = newline_of(text)
    return mark + newline.join("".join(line + newline for line in _formatted(section)) for section in sections)


def _formatted(section: Section) -> list[str]:
    lines = _lines(section)
    _indent_comments(lines)
    written: list[str] = []
    for line in lines:
        if line.is_header:
            start = len(written)
            while start and written[start - 1].startswith("#"):
                start -= 1
            if start and written[start - 1]:
                written.insert(start, "")
        if line.content or (written and written[-1]):
            written.append(f"{line.indent or ''}{line.content}")
    return written if not written or written[-1] else written[:-1]


def _lines(section: Section) -> list[_Line]:
    text, index = section.text, LineIndex(section.text)
    raw = map(index.line, range(len(index)))
    lines = [_Line(line.replace("\ufeff", " ").strip(), len(line) - len(line.lstrip())) for line in raw]
    token_lines = tokenize(text)
    starts = {statement.span.start: statement for statement in statements_of(token_lines)}
    errors = sorted(each.span.start for each in section.diagnostics if each.severity == "error" or _is_star(text, each))
    sites = _inside_sites(section)
    indent, has_error, is_ends = "", False, False
    for tokens in token_lines:
        number = index.position(tokens[0].start)[0]
        line, statement = lines[number], starts.get(tokens[0].start)
        is_first, keyword = statement is not None, statement.keyword if statement else ""
        if statement:
            has_error = bisect_left(errors, statement.span.start) < bisect_left(errors, statement.span.end)
            is_ends = keyword == ENDS
        line.is_header = keyword in HEADERS
        line.indent = "" if line.is_header else indent if is_first else indent + _CONTINUATION
        indent = _INDENT if line.is_header else indent
        if has_error or tokens[0].kind == "subscript":
            continue
        if line.is_header:
            label = text[tokens[0].end : tokens[-1].end]
            code = text[tokens[0].start : tokens[0].end] + (" " if label[:1].isspace() else "") + label.lstrip()
        else:
            marked = with_separators(tokens) if is_ends else tokens
            code = _spaced(text, marked, sites, starts_with_operand=is_first, has_keyword=bool(keyword))
        gap, mark, comment = text[tokens[-1].end : index.offset(number, len(text))].partition("#")
        line.content = f"{code}{' ' * max(2, len(gap))}#{comment.rstrip()}" if mark else code
    return lines


def _is_star(text: str, diagnostic: Diagnostic) -> bool:
    """Whether it marks a star that may be a conjugate. Closing the space after that would settle the doubt unasked."""
    return bool(STAR.match(text, diagnostic.span.end - 1))


def _inside_sites(section: Section) -> set[int]:
    """The offsets that belong to a function at its site, where `n+1` is written without blanks."""
    sides = (side for equation in section.system.equations for side in (equation.left, equation.right))
    fields = [node for side in sides for node in walk(side) if isinstance(node, Field)]
    offsets = {offset for field in fields for offset in range(*field.span)}
    for field in (field for field in fields if field.advance):
        starts = [amount.span.start for amount in field.advance if amount != NO_ADVANCE]
        offsets -= {offset for start in starts for offset in _entry(section.text, start, field.span)}
    return offsets


def _entry(text: str, inside: int, site: Span) -> range:
    """Return the offsets around a delay, up to the commas of its site. It is spaced like a formula, as `t - tau`."""
    start, end = text.rfind(",", site.start, inside), text.find(",", inside, site.end)
    opener = max(text.rfind(bracket, site.start, inside) for bracket in "([{")
    return range(max(start, opener), end if end >= 0 else site.end)


def _spaced(text: str, tokens: list[Token], sites: set[int], starts_with_operand: bool, has_keyword: bool) -> str:
    pieces = [text[tokens[0].start : tokens[0].end]]
    is_unary = starts_with_operand  # whether the token on the left, if it is a sign, has no operand before it
    after_star = {right.start for left, right in pairwise(tokens) if left.kind == "star" and right.kind == "*"}
    for left, right in pairwise(tokens):
        between = text[left.end : right.start]
        after_keyword = has_keyword and left is tokens[0] and right.kind != ":"
        if right.kind == "subscript":
            pieces.append(between[between.find("_") :] if "_" in between else "")
        elif after_keyword or left.start in after_star or right.start in after_star:  # `u^**v` is hard to read
            pieces.append(" ")
        else:
            pieces.append(
                _gap(left, right, bool(between), is_unary, in_site=right.start in sites and left.start in sites)
            )
        pieces.append(text[right.start : right.end])
        is_unary = after_keyword or left.kind in _BEFORE_AN_OPERAND
    return "".join(pieces)


def _gap(left: Token, right: Token, had_blank: bool, is_unary: bool, in_site: bool) -> str:
    if left.kind in CLOSER or right.kind in CLOSERS or right.kind in (",", ";", "prime", "superscript", "star", "_{"):
        return ""
    if left.kind in (",", ";") or left.kind in RELATIONS or right.kind in RELATIONS or TO in (left.kind, right.kind):
        return " "
    if left.kind in _TIGHT or right.kind in _TIGHT or (left.kind in SIGNS and (is_unary or in_site)):
        return ""
    if left.kind in SIGNS or right.kind in SIGNS:
        return "" if in_site else " "
    return " " if had_blank else ""


def _indent_comments(lines: list[_Line]) -> None:
    """A comment goes with the statement below it, unless it trails the one above."""
    below: _Line | None = None
    owners: list[_Line | None] = []
    for line in reversed(lines):
        below = line if line.indent is not None else below
        owners.append(below)
    above = ""
    for line, below in zip(lines, reversed(owners), strict=True):
        if not line.content:
            above = ""
            continue
        if line.indent is None:
            trails = below is None or (below.is_header and line.was_indented > below.was_indented)
            line.indent = above if trails or below is None else below.indent
        above = _INDENT if line.is_header else line.indent or ""

"""Edits that take a solution block out, or put others in its place."""

from collections.abc import Sequence

from tanhwave.language import LineIndex
from tanhwave.language.diagnostics import Edit, Span
from tanhwave.language.model import Section, SolutionBlock


def removal(section: Section, block: SolutionBlock) -> Edit:
    """Take out a block's lines with the blank ones above them."""
    lines = _lines(section, block)
    index = LineIndex(section.text)
    last_kept, _ = index.position(len(section.text[: lines.start].rstrip()))
    return Edit(Span(index.offset(last_kept, len(index.line(last_kept))), lines.end), "")


def replacement(section: Section, block: SolutionBlock, blocks: Sequence[str], newline: str) -> Edit:
    return Edit(_lines(section, block), "\n".join(blocks).rstrip("\n").replace("\n", newline))


def _lines(section: Section, block: SolutionBlock) -> Span:
    """From the start of a block's first line to the end of its last, with the comments indented under it."""
    index = LineIndex(section.text)
    (first, _), (last, _) = index.position(block.span.start), index.position(block.span.end)
    while (below := index.line(last + 1)).lstrip().startswith("#") and _indent(below) > _indent(index.line(first)):
        last += 1
    return Span(index.offset(first, 0), index.offset(last, len(index.line(last))))


def _indent(line: str) -> int:
    return len(line) - len(line.lstrip())

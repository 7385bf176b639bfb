"""Hover text, for editors with markdown and without. A formula's `*` and `_` must never turn into emphasis."""

import re
from collections.abc import Iterable
from dataclasses import dataclass

from lsprotocol import types

_CODE_OR_PUNCTUATION = re.compile(r"(`[^`]+`)|[\\`*_\[\]<>&~$|]")


@dataclass(frozen=True, slots=True)
class Heading:
    text: str


@dataclass(frozen=True, slots=True)
class Formulas:
    lines: tuple[str, ...]


@dataclass(frozen=True, slots=True)
class Items:
    lines: tuple[str, ...]


Paragraph = Heading | Formulas | Items | str
"""In words, what stands between backticks is a formula."""


def content(paragraphs: Iterable[Paragraph], markdown: bool) -> types.MarkupContent:
    kind, written = (types.MarkupKind.Markdown, _markdown) if markdown else (types.MarkupKind.PlainText, _plain)
    return types.MarkupContent(kind=kind, value="\n\n".join(filter(None, map(written, paragraphs))))


def _markdown(paragraph: Paragraph) -> str:
    match paragraph:
        case Heading(text):
            return f"**{_escaped(text)}**"
        case Formulas(lines):
            return "\n".join(("```dde", *lines, "```")) if lines else ""
        case Items(lines):
            return "\n".join(f"- {_escaped(line)}" for line in lines)
    return _escaped(paragraph)


def _plain(paragraph: Paragraph) -> str:
    match paragraph:
        case Heading(text):
            return _plain(text)
        case Formulas(lines):
            return "\n".join(f"    {line}" for line in lines)
        case Items(lines):
            return "\n".join(f"- {_plain(line)}" for line in lines)
    return paragraph.replace("`", "")


def _escaped(words: str) -> str:
    r"""
    >>> print(_escaped("`a*b` and a*b <b>"))
    `a*b` and a\*b \<b\>
    """
    return _CODE_OR_PUNCTUATION.sub(lambda found: found[1] or f"\\{found[0]}", words)

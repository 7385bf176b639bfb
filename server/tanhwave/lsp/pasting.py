"""The action that turns pasted Mathematica or LaTeX into a system."""

import re
from bisect import bisect, bisect_left
from collections.abc import Iterator
from itertools import groupby

from lsprotocol import types

from tanhwave import importers
from tanhwave.language import newline_of
from tanhwave.language.diagnostics import Edit, Fix, Span
from tanhwave.language.model import Section
from tanhwave.lsp.client import Client
from tanhwave.lsp.document import Part, touches
from tanhwave.lsp.fixes import as_action

_PARAGRAPH = re.compile(r"\S[^\r\n]*+(?:(?>\r\n?|\n)[ \t]*+\S[^\r\n]*+)*+")
_OUR_OWN_LINES = re.compile(r"\s*+(?:(?:#|system\b)[^\r\n]*+\s*+)*+", re.IGNORECASE)
_HEADER = re.compile(r"^system\b.*\s*", re.MULTILINE)


def conversions(client: Client, part: Part, selection: types.Range) -> Iterator[types.CodeAction]:
    """One action, or none. If the text cannot be converted, the action is disabled and says why."""
    section = part.section
    refusal = None
    for span in _candidates(section, Span(part.offset(selection.start), part.offset(selection.end))):
        pasted = section.text[slice(*span)]
        if not (notation := importers.recognise(pasted)):
            continue
        title, imported = f"Convert this {notation} to a system", importers.convert(pasted)
        if errors := [each for each in imported.diagnostics if each.severity == "error"]:
            reason = f"Line {part.position(span.start + errors[0].span.start).line + 1}: {errors[0].message}"
            refusal = types.CodeAction(
                title=title, kind=types.CodeActionKind.QuickFix, disabled=types.CodeActionDisabled(reason=reason)
            )
            continue
        remarks = "".join(f"\n# {each.message}" for each in imported.diagnostics if each.message not in imported.text)
        text = _without_second_header(section, span, imported.text).rstrip() + remarks
        edit = Edit(span, text.replace("\n", newline_of(part.document.text)))
        yield as_action(client, part, Fix(title, (edit,)))
        return
    if refusal and client.capability("text_document.code_action.disabled_support"):
        yield refusal


def _candidates(section: Section, selection: Span) -> Iterator[Span]:
    """The selection; the paragraph at the cursor; that with the unreadable ones next to it."""
    errors = sorted(each.span.start for each in section.diagnostics if each.severity == "error")
    if not errors:
        return
    # An editor that asks on behalf of a squiggle sends its range, which is no choice of the user's.
    is_squiggle = any(each.span == selection for each in section.diagnostics)
    if selection.start < selection.end <= len(section.text) and not is_squiggle:
        yield selection
    paragraphs = [Span(*found.span()) for found in _PARAGRAPH.finditer(section.text)]
    for _, group in groupby(paragraphs, key=lambda each: bisect_left(errors, each.start) < bisect(errors, each.end)):
        run = list(group)
        if here := next((each for each in run if touches(each, selection.start)), None):
            spans = dict.fromkeys([here, Span(run[0].start, run[-1].end)])
            yield from (_without_own_lines(section, span, errors) for span in spans)


def _without_own_lines(section: Section, span: Span, errors: list[int]) -> Span:
    """Leave out the top that is the user's own: what reads as `.dde`, then comments and a `system` line."""
    first_error = next((offset for offset in errors if offset >= span.start), span.end)
    ends = [each.span.end for each in section.system.equations]
    for block in section.blocks:
        ends += [each.span.end for each in block.functions] + [each.span.end for each in block.conditions]
    start = max((end for end in ends if span.start < end < min(first_error, span.end)), default=span.start)
    own = _OUR_OWN_LINES.match(section.text, start, span.end)
    return Span(own.end() if own else start, span.end)


def _without_second_header(section: Section, span: Span, text: str) -> str:
    """Text that is pasted under a bare `system` line continues that system."""
    above = section.text[section.system.span.start : span.start]
    return _HEADER.sub("", text, count=1) if above and _OUR_OWN_LINES.fullmatch(above) else text

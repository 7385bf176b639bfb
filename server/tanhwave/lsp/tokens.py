"""Semantic tokens: each name is coloured by what it was read as, which shows a wrong inference at a glance."""

from collections.abc import Iterable

from lsprotocol import types

from tanhwave.language.model import Kind
from tanhwave.lsp.document import Part
from tanhwave.lsp.positions import Positions
from tanhwave.lsp.section_cache import SectionCache
from tanhwave.lsp.server import Server

TYPES = ("function", "parameter", "variable")
MODIFIERS = ("declaration", "readonly", "defaultLibrary")

STYLES: dict[Kind, tuple[str, str | None]] = {
    "function": ("function", None),
    "builtin": ("function", "defaultLibrary"),
    "parameter": ("parameter", None),
    "lattice": ("variable", None),
    "continuous": ("variable", None),
    "abbreviation": ("variable", None),
    "constant": ("variable", "readonly"),
}


def register(server: Server) -> None:
    legend = types.SemanticTokensLegend(token_types=TYPES, token_modifiers=MODIFIERS)

    @server.feature(types.TEXT_DOCUMENT_SEMANTIC_TOKENS_FULL, legend)
    def full(params: types.SemanticTokensParams) -> types.SemanticTokens:
        return _tokens(server.document(params.text_document.uri).parts)

    @server.feature(types.TEXT_DOCUMENT_SEMANTIC_TOKENS_RANGE, legend)
    def visible(params: types.SemanticTokensRangeParams) -> types.SemanticTokens:
        return _tokens(server.document(params.text_document.uri).parts_in(params.range))


def _tokens(parts: Iterable[Part]) -> types.SemanticTokens:
    """A token is five numbers, of which the first counts the lines from the token before it."""
    data: list[int] = []
    last_line = 0
    for part in parts:
        own, own_last_line = part.cached.derived(_of_section, part.document.encoding)
        if own:
            first_line = part.position(0).line
            data += [own[0] + first_line - last_line, *own[1:]]
            last_line = first_line + own_last_line
    return types.SemanticTokens(data=data)


def _of_section(cached: SectionCache, encoding: str) -> tuple[list[int], int]:
    """The tokens as if the section were a file, and the line of the last. A section begins at the start of a line."""
    positions = Positions(cached.section.text, encoding)
    data: list[int] = []
    last = types.Position(line=0, character=0)
    for span, name in {each.span: each for each in cached.section.occurrences}.items():
        start, end = positions.position(span.start), positions.position(span.end)
        kind, modifier = STYLES[name.kind]
        modifiers = (modifier, "declaration" if name.defines else None)
        data += [
            start.line - last.line,
            start.character - (last.character if start.line == last.line else 0),
            end.character - start.character,
            TYPES.index(kind),
            sum(1 << MODIFIERS.index(each) for each in modifiers if each),
        ]
        last = start
    return data, last.line

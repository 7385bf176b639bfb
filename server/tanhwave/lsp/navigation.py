"""Go to definition, references and highlights. A name never reaches beyond its system."""

from lsprotocol import types

from tanhwave.language.model import Occurrence
from tanhwave.lsp.document import Part
from tanhwave.lsp.server import Server


def register(server: Server) -> None:
    def lookup(identifier: types.TextDocumentIdentifier, position: types.Position) -> tuple[Part, list[Occurrence]]:
        part = server.document(identifier.uri).part_at(position)
        name = part.occurrence_at(position)
        return part, part.occurrences_of(name) if name and name.kind != "builtin" else []

    @server.feature(types.TEXT_DOCUMENT_DEFINITION)
    def definition(params: types.DefinitionParams) -> types.Location | None:
        """A name that is not declared leads to its first use."""
        part, found = lookup(params.text_document, params.position)
        return _location(part, next((each for each in found if each.defines), found[0])) if found else None

    @server.feature(types.TEXT_DOCUMENT_REFERENCES)
    def references(params: types.ReferenceParams) -> list[types.Location]:
        part, found = lookup(params.text_document, params.position)
        return [_location(part, each) for each in found if params.context.include_declaration or not each.defines]

    @server.feature(types.TEXT_DOCUMENT_DOCUMENT_HIGHLIGHT)
    def highlights(params: types.DocumentHighlightParams) -> list[types.DocumentHighlight]:
        part, found = lookup(params.text_document, params.position)
        kinds = {True: types.DocumentHighlightKind.Write, False: types.DocumentHighlightKind.Read}
        return [types.DocumentHighlight(range=part.range(each.span), kind=kinds[each.defines]) for each in found]


def _location(part: Part, occurrence: Occurrence) -> types.Location:
    return types.Location(uri=part.document.uri, range=part.range(occurrence.span))

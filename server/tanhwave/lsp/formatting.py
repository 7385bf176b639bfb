"""Formatting of a whole file."""

from lsprotocol import types

from tanhwave.language import format_text
from tanhwave.lsp.server import Server


def register(server: Server) -> None:
    @server.feature(types.TEXT_DOCUMENT_FORMATTING)
    def formatting(params: types.DocumentFormattingParams) -> list[types.TextEdit]:
        document = server.document(params.text_document.uri)
        formatted = format_text(document.text)
        if formatted == document.text:
            return []
        return [types.TextEdit(range=document.positions.range(0, len(document.text)), new_text=formatted)]

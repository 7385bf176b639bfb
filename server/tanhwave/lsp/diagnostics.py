"""Diagnostics: syntax and degrees at once on each edit, and the verdicts on solution blocks as they come in."""

import asyncio
import time
from typing import Any

from lsprotocol import types

from tanhwave.language.diagnostics import Diagnostic
from tanhwave.lsp.document import OpenDocument
from tanhwave.lsp.positions import Positions
from tanhwave.lsp.section_cache import SectionCache
from tanhwave.lsp.server import Server

SEVERITIES = {
    "error": types.DiagnosticSeverity.Error,
    "warning": types.DiagnosticSeverity.Warning,
    "info": types.DiagnosticSeverity.Information,
}

SLOW = 0.1
"""Seconds of analysis above which a document's next edit waits as long for a further one, so that none pile up."""


def register(server: Server) -> None:
    publisher = Publisher(server)
    server.on_change.append(publisher.changed)
    server.on_close.append(publisher.closed)


def to_protocol(diagnostic: Diagnostic, place: types.Range) -> types.Diagnostic:
    return types.Diagnostic(
        range=place,
        message=diagnostic.message,
        severity=SEVERITIES[diagnostic.severity],
        code=diagnostic.code,
        source="tanhwave",
    )


class Publisher:
    def __init__(self, server: Server) -> None:
        self._server = server
        self._slow: set[str] = set()

    def changed(self, document: OpenDocument) -> None:
        if document.uri in self._slow:
            asyncio.get_running_loop().call_later(SLOW, self._analyse, document)
        else:
            self._analyse(document)

    def closed(self, uri: str) -> None:
        self._slow.discard(uri)
        self._server.text_document_publish_diagnostics(types.PublishDiagnosticsParams(uri=uri, diagnostics=[]))

    def _analyse(self, document: OpenDocument) -> None:
        if document.outdated.is_set():
            return
        started = time.process_time()
        unreviewed = [cached for cached in document.studies.values() if cached.reviews is None and not cached.reviewing]
        for cached in unreviewed:
            # Verdicts that are still good go out with the rest, so that a squiggle does not flicker.
            if (reviews := self._server.verifier.known(cached.section)) is not None:
                cached.accept(reviews)
            else:
                cached.reviewing = cached.tasks.start(self._review(document.uri, cached))
        self._publish(document)
        (self._slow.add if time.process_time() - started > SLOW else self._slow.discard)(document.uri)

    async def _review(self, uri: str, cached: SectionCache) -> None:
        if cached.accept(await self._server.verifier.reviews(cached.section)):
            self._publish(self._server.documents[uri])
        self._server.client.refresh_lenses()

    def _publish(self, document: OpenDocument) -> None:
        """Each edit sends those of the whole file again, so a section's are converted once and then only moved."""
        found, line = [], 0
        for cached in document.in_order:
            if cached.diagnostics:
                for fields, start, end in cached.derived(self._as_json, document.encoding):
                    place = {
                        "start": {"line": line + start.line, "character": start.character},
                        "end": {"line": line + end.line, "character": end.character},
                    }
                    found.append(fields | {"range": place})
            line += cached.line_ends
        params = {"uri": document.uri, "version": document.version, "diagnostics": found}
        self._server.protocol.send_plainly(method=types.TEXT_DOCUMENT_PUBLISH_DIAGNOSTICS, params=params)

    def _as_json(
        self, cached: SectionCache, encoding: str
    ) -> list[tuple[dict[str, Any], types.Position, types.Position]]:
        """With the positions that they would have if the section were a file."""
        positions, converter = Positions(cached.section.text, encoding), self._server.protocol.fm.converter
        converted = (to_protocol(each, positions.range(*each.span)) for each in cached.diagnostics)
        return [(converter.unstructure(each), each.range.start, each.range.end) for each in converted]

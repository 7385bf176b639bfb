"""Diagnostics: syntax and degrees at once on each edit, and the verdicts on solution blocks as they come in."""

import asyncio
import time

from lsprotocol import types

from tanhwave.language.diagnostics import Diagnostic
from tanhwave.lsp.document import OpenDocument, Part
from tanhwave.lsp.server import Server
from tanhwave.lsp.study import Study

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


def to_protocol(part: Part, diagnostic: Diagnostic) -> types.Diagnostic:
    return types.Diagnostic(
        range=part.range(diagnostic.span),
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
        unreviewed = [study for study in document.studies.values() if study.reviews is None and not study.reviewing]
        for study in unreviewed:
            # Verdicts that are still good go out with the rest, so that a squiggle does not flicker.
            if (reviews := self._server.verifier.known(study.section)) is not None:
                study.accept(reviews)
            else:
                study.reviewing = study.tasks.start(self._review(document.uri, study))
        self._publish(document)
        (self._slow.add if time.process_time() - started > SLOW else self._slow.discard)(document.uri)

    async def _review(self, uri: str, study: Study) -> None:
        if study.accept(await self._server.verifier.reviews(study.section)):
            self._publish(self._server.documents[uri])
        self._server.client.refresh_lenses()

    def _publish(self, document: OpenDocument) -> None:
        found = []
        if any(study.diagnostics for study in document.studies.values()):
            found = [to_protocol(part, each) for part in document.parts for each in part.study.diagnostics]
        params = types.PublishDiagnosticsParams(uri=document.uri, version=document.version, diagnostics=found)
        self._server.text_document_publish_diagnostics(params)

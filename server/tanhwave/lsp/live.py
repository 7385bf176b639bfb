"""The live search: after a pause in typing, a short search at low priority tells the lens what solving would give."""

import asyncio
import time

from tanhwave.jobs import Stopped
from tanhwave.lsp.document import OpenDocument
from tanhwave.lsp.searches import BRIEF, brief
from tanhwave.lsp.section_cache import Forecast, SectionCache
from tanhwave.lsp.server import Server
from tanhwave.method.step1_transform import Unsupported

PAUSE = 0.5
"""Seconds without an edit before a search starts."""


def register(server: Server) -> None:
    server.on_change.append(LiveSearch(server).changed)


class LiveSearch:
    """Goes through the systems of all open files one at a time, those that were edited last first."""

    def __init__(self, server: Server) -> None:
        self._server = server
        self._quiet_from = 0.0
        self._running: asyncio.Task[None] | None = None

    def changed(self, document: OpenDocument) -> None:
        self._quiet_from = time.monotonic() + PAUSE
        if self._server.settings.live_solve and (self._running is None or self._running.done()):
            self._running = self._server.tasks.start(self._run())

    async def _run(self) -> None:
        while True:
            while (wait := self._quiet_from - time.monotonic()) > 0:
                await asyncio.sleep(wait)
            if not self._server.settings.live_solve or (cached := self._next()) is None:
                return
            cached.forecast = Forecast(None)
            await asyncio.wait([cached.tasks.start(self._search(cached))])

    def _next(self) -> SectionCache | None:
        studies = (cached for document in self._server.documents.values() for cached in document.studies.values())
        waiting = (cached for cached in studies if cached.forecast is None and not cached.obstacle)
        return max(waiting, key=lambda cached: cached.born, default=None)

    async def _search(self, cached: SectionCache) -> None:
        pool, searches = self._server.live_pool, self._server.searches
        try:
            result = searches.last(cached.section, cached.options)
            result = result or await searches.result(pool, cached.section, brief(cached.options))
            missing = await searches.missing(pool, cached.section, result, BRIEF)
        except (Stopped, Unsupported):
            return
        cached.forecast = Forecast(result, len(missing))
        self._server.client.refresh_lenses()

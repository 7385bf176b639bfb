"""The live search: after a pause in typing, a short search at low priority tells the lens what solving would give.

In the same pause a section is compared with the search that the user last asked for, even if live searches are off.
"""

import asyncio
import time
from contextlib import suppress

from tanhwave.explain.result import SearchResult
from tanhwave.explain.screenful import screenful
from tanhwave.jobs import Stopped
from tanhwave.lsp.document import OpenDocument
from tanhwave.lsp.searches import BRIEF, brief
from tanhwave.lsp.section_cache import Forecast, SectionCache
from tanhwave.lsp.server import Server
from tanhwave.method.options import Options
from tanhwave.method.step1_transform import Unsupported

PAUSE = 0.5
"""Seconds without an edit before a search starts."""


def register(server: Server) -> None:
    live = LiveSearch(server)
    server.on_change.append(live.changed)
    server.on_solve.append(live.solved)


class LiveSearch:
    """Goes through the systems of all open files one at a time, those that were edited last first."""

    def __init__(self, server: Server) -> None:
        self._server = server
        self._quiet_from = 0.0
        self._running: asyncio.Task[None] | None = None

    def changed(self, document: OpenDocument) -> None:
        self._quiet_from = time.monotonic() + PAUSE
        self._wake()

    def solved(self, cached: SectionCache) -> None:
        cached.due = time.monotonic()
        self._wake()

    def _wake(self) -> None:
        if self._running is None or self._running.done():
            self._running = self._server.tasks.start(self._run())

    async def _run(self) -> None:
        while True:
            while (wait := self._quiet_from - time.monotonic()) > 0:
                await asyncio.sleep(wait)
            if (turn := self._next()) is None:
                return
            uri, cached = turn
            cached.due = None
            await asyncio.wait([cached.tasks.start(self._study(uri, cached))])

    def _next(self) -> tuple[str, SectionCache] | None:
        server = self._server
        uris = [uri for uri in server.documents if server.settings.live_solve or uri in server.searches.asked]
        studies = ((uri, cached) for uri in uris for cached in server.documents[uri].studies.values())
        waiting = ((uri, cached) for uri, cached in studies if cached.due is not None and not cached.obstacle)
        return max(waiting, key=lambda turn: turn[1].due or 0, default=None)

    async def _study(self, uri: str, cached: SectionCache) -> None:
        server, section, options = self._server, cached.section, cached.options
        with suppress(Stopped, Unsupported):
            if asked := server.searches.last_asked(uri, section):
                cached.solved = await self._compared(cached, *asked, time_limit=Options().timeout)
                self._announce(cached)
            if not server.settings.live_solve:
                return
            result = server.searches.last(section, options)
            result = result or await server.searches.result(server.live_pool, section, brief(options))
            hinted = cached.found_degrees
            is_same = cached.solved and cached.solved.options == options and cached.solved.result is result
            cached.forecast = cached.solved if is_same else await self._compared(cached, options, result, BRIEF)
            self._announce(cached)
            if cached.found_degrees != hinted:
                server.client.refresh_hints()

    def _announce(self, cached: SectionCache) -> None:
        self._server.client.refresh_lenses()
        for listener in self._server.on_forecast:
            listener(cached)

    async def _compared(
        self, cached: SectionCache, options: Options, result: SearchResult, time_limit: float
    ) -> Forecast:
        pool, searches = self._server.live_pool, self._server.searches
        missing = await searches.missing(pool, cached.section, result.families, time_limit)
        elsewhere = await searches.lacking_elsewhere(pool, cached.section, options, result, time_limit)
        return Forecast(options, result, screenful(result.families).among(missing), elsewhere)

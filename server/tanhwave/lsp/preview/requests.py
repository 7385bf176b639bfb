"""Requests about the system at a position: its formulas, its verdicts, its last search, and samples of a wave."""

import math
from functools import partial
from typing import Any

from lsprotocol import types
from pygls.exceptions import JsonRpcInvalidParams

from tanhwave.explain.screenful import Selection
from tanhwave.export.json_output import Json
from tanhwave.jobs import Stopped, Task
from tanhwave.language import write_system
from tanhwave.language.model import Section, System
from tanhwave.lsp.document import Part
from tanhwave.lsp.inserting import NotInserted, Target
from tanhwave.lsp.preview import formulas, found
from tanhwave.lsp.preview.samples import Query, sample
from tanhwave.lsp.section_cache import SectionCache
from tanhwave.lsp.server import Server

SAMPLING_TIME_LIMIT = 20.0


def register(server: Server) -> None:
    listed: System | None = None
    """The system whose last search the panel shows. Other editors never name one, and get no notification."""

    def part_at(params: types.TextDocumentPositionParams) -> Part:
        # pygls leaves the parameters of a method that it does not know under their names on the wire.
        wire: Any = params
        return server.document(wire.textDocument.uri).part_at(params.position)

    @server.feature("tanhwave/preview")
    def preview(params: types.TextDocumentPositionParams) -> Json:
        return formulas.preview(part_at(params), params.position)

    @server.feature("tanhwave/verdicts")
    async def verdicts(params: types.TextDocumentPositionParams) -> list[Json | None]:
        section = part_at(params).section
        return [formulas.verdict(review, section.system) for review in await server.verifier.reviews(section)]

    def announce(cached: SectionCache) -> None:
        if cached.section.system == listed:
            server.protocol.send_plainly(method="tanhwave/searched", params={})

    server.on_forecast.append(announce)

    @server.feature("tanhwave/search")
    async def search(params: types.TextDocumentPositionParams) -> Json | None:
        nonlocal listed
        part = part_at(params)
        listed = part.section.system
        last = found.last_search(server.searches, part)
        return await found.listing(part, last) if last else None

    @server.feature("tanhwave/insert")
    async def insert(params: types.TextDocumentPositionParams) -> None:
        part, text = part_at(params), getattr(params, "family", None)
        last = found.last_search(server.searches, part)
        chosen = tuple(family for family in (last.families if last else ()) if family.text == text)
        if not chosen:
            raise JsonRpcInvalidParams("The last search has no such family.")
        (share,) = (await server.inserter.insert(part.document.uri, {Target.of(part): Selection(chosen)})).values()
        if isinstance(share, NotInserted):
            server.client.show(f"Nothing was inserted, because {share}.", types.MessageType.Warning)
        elif not share.chosen:
            server.client.show("The file has this family already.")

    @server.feature("tanhwave/wave")
    async def wave(params: types.TextDocumentPositionParams) -> Json:
        call = partial(sample, *_query(part_at(params).section, params))
        try:
            return await server.checking_pool.run(Task(call, SAMPLING_TIME_LIMIT))
        except Stopped as reason:
            return {"problem": f"This solution was not drawn: {reason}."}


def _query(section: Section, params: Any) -> tuple[str, Query]:  # noqa: ANN401
    """A family that is not in the file comes as its text, and is drawn as the only solution of its system."""
    try:
        text, solution = section.text, params.solution
        if isinstance(solution, str):
            text, solution = f"{write_system(section.system)}\n{solution}", 0
        values = tuple(sorted((str(name), _finite(value)) for name, value in params.values))
        window = None if params.window is None else _interval(*params.window)
        return text, Query(int(solution), bool(params.lowerSign), values, _finite(params.time), window)
    except (AttributeError, OverflowError, TypeError, ValueError) as error:
        raise JsonRpcInvalidParams(f"The parameters of tanhwave/wave are malformed: {error}") from error


def _interval(low: float, high: float) -> tuple[float, float]:
    if not _finite(high - low) > 0:
        raise ValueError("the window is empty")
    return low, high


def _finite(number: float) -> float:
    if not math.isfinite(number):
        raise ValueError(f"{number} is not finite")
    return float(number)

"""Three requests about the system at a position: its formulas at once, then its verdicts, and samples of a wave."""

import math
from functools import partial
from typing import Any

from lsprotocol import types
from pygls.exceptions import JsonRpcInvalidParams

from tanhwave.export.json_output import Json
from tanhwave.jobs import Stopped, Task
from tanhwave.lsp.document import Part
from tanhwave.lsp.preview import formulas
from tanhwave.lsp.preview.samples import Query, sample
from tanhwave.lsp.server import Server

SAMPLING_TIME_LIMIT = 20.0


def register(server: Server) -> None:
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

    @server.feature("tanhwave/wave")
    async def wave(params: types.TextDocumentPositionParams) -> Json:
        call = partial(sample, part_at(params).section.text, _query(params))
        try:
            return await server.checking_pool.run(Task(call, SAMPLING_TIME_LIMIT))
        except Stopped as reason:
            return {"problem": f"This solution was not drawn: {reason}."}


def _query(params: Any) -> Query:  # noqa: ANN401
    try:
        values = tuple(sorted((str(name), _finite(value)) for name, value in params.values))
        window = None if params.window is None else _interval(*params.window)
        return Query(int(params.solution), bool(params.lowerSign), values, _finite(params.time), window)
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

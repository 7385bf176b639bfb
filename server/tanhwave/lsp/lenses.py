"""The lenses above each system: what solving would give, and how its solution blocks stand."""

from collections import Counter
from collections.abc import Iterator

from lsprotocol import types

from tanhwave.explain.summary import summary
from tanhwave.language.diagnostics import Span
from tanhwave.language.wording import counted
from tanhwave.lsp.commands import solve_command
from tanhwave.lsp.document import Part
from tanhwave.lsp.section_cache import SectionCache
from tanhwave.lsp.server import Server
from tanhwave.lsp.wording import WIDEST


def register(server: Server) -> None:
    @server.feature(types.TEXT_DOCUMENT_CODE_LENS)
    def lenses(params: types.CodeLensParams) -> list[types.CodeLens]:
        parts = server.document(params.text_document.uri).parts
        return [lens for part in parts if part.cached.is_readable for lens in _lenses(part)]


def _lenses(part: Part) -> Iterator[types.CodeLens]:
    start = part.section.system.span.start
    place = part.range(Span(start, start))
    yield types.CodeLens(range=place, command=solve_command(_outlook(part.cached), part))
    result = part.cached.forecast and part.cached.forecast.result
    if result and result.complete and not result.families and not part.section.blocks and part.cached.wider_classes:
        yield types.CodeLens(range=place, command=solve_command(WIDEST, part, ansatz=["all"]))
    if part.section.blocks:
        yield types.CodeLens(range=place, command=types.Command(title=_standing(part.cached), command=""))


def _outlook(cached: SectionCache) -> str:
    forecast = cached.forecast
    if forecast is None or forecast.result is None:
        return "Solve"
    result, more = forecast.result, "more " if cached.section.blocks else ""
    if forecast.missing:
        found = counted(forecast.missing, f"{more}family", f"{more}families")
        return f"{found} found: insert" if result.complete else f"{found} found so far: solve"
    if not result.complete:
        return "Solve"
    if not result.families:
        return summary(result)
    return "nothing to add" if result.given else f"complete up to degree {result.max_degree}"


def _standing(cached: SectionCache) -> str:
    solutions = counted(len(cached.section.blocks), "solution")
    if cached.reviews is None:
        return f"{solutions}, being checked"
    statuses = Counter(review.label for review in cached.reviews)
    if len(statuses) == 1:
        return f"{solutions}, {statuses.popitem()[0]}"
    return f"{solutions}: " + ", ".join(f"{number} {status}" for status, number in sorted(statuses.items()))

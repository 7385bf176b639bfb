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
        return [lens for part in parts if part.study.is_readable for lens in _lenses(part)]


def _lenses(part: Part) -> Iterator[types.CodeLens]:
    start = part.section.system.span.start
    place = part.range(Span(start, start))
    yield types.CodeLens(range=place, command=solve_command(_outlook(part.study), part))
    result = part.study.forecast and part.study.forecast.result
    if result and result.complete and not result.families and not part.section.blocks and part.study.wider_classes:
        yield types.CodeLens(range=place, command=solve_command(WIDEST, part, ansatz=["all"]))
    if part.section.blocks:
        yield types.CodeLens(range=place, command=types.Command(title=_standing(part.study), command=""))


def _outlook(study: SectionCache) -> str:
    forecast = study.forecast
    if forecast is None or forecast.result is None:
        return "Solve"
    result, more = forecast.result, "more " if study.section.blocks else ""
    if forecast.missing:
        found = counted(forecast.missing, f"{more}family", f"{more}families")
        return f"{found} found: insert" if result.complete else f"{found} found so far: solve"
    if not result.complete:
        return "Solve"
    if not result.families:
        return summary(result)
    return "nothing to add" if result.given else f"complete up to degree {result.max_degree}"


def _standing(study: SectionCache) -> str:
    solutions = counted(len(study.section.blocks), "solution")
    if study.reviews is None:
        return f"{solutions}, being checked"
    statuses = Counter(review.label for review in study.reviews)
    if len(statuses) == 1:
        return f"{solutions}, {statuses.popitem()[0]}"
    return f"{solutions}: " + ", ".join(f"{number} {status}" for status, number in sorted(statuses.items()))

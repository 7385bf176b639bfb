"""The lenses above each system: what solving would give, and how its solution blocks stand."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import replace

from lsprotocol import types

from tanhwave.explain.result import SearchResult
from tanhwave.explain.summary import completeness, elsewhere, summary
from tanhwave.language.diagnostics import Span
from tanhwave.language.wording import counted, listed
from tanhwave.lsp.commands import rest_command, solve_command
from tanhwave.lsp.document import Part
from tanhwave.lsp.section_cache import Forecast, SectionCache
from tanhwave.lsp.server import Server
from tanhwave.lsp.wording import WIDEST


def register(server: Server) -> None:
    @server.feature(types.TEXT_DOCUMENT_CODE_LENS)
    def lenses(params: types.CodeLensParams) -> list[types.CodeLens]:
        parts = server.document(params.text_document.uri).parts
        return [lens for part in parts if part.cached.is_readable for lens in _lenses(part)]


def _lenses(part: Part) -> list[types.CodeLens]:
    start = part.section.system.span.start
    place = part.range(Span(start, start))
    return [types.CodeLens(range=place, command=command) for command in commands_of(part)]


def commands_of(part: Part) -> Iterator[types.Command]:
    cached, forecast = part.cached, part.cached.forecast
    if forecast is None:
        yield solve_command("Solve", part)
    elif forecast.result.is_empty:
        yield from _elsewhere(part, forecast.result)
    else:
        yield _outlook(part, forecast)
    if search := cached.unfinished:
        action = "insert all" if search.lacking.chosen else "insert"
        yield rest_command(f"{search.lacking.more}: {action}", part, search.options)
    if part.section.blocks:
        yield types.Command(title=_standing(cached), command="")


def _elsewhere(part: Part, result: SearchResult) -> Iterator[types.Command]:
    """For a search that found nothing. Each wider class that is known to have a wave gets a lens."""
    if not result.wider:
        yield solve_command(summary(result), part)
    for place, found in enumerate(result.wider):
        alone = replace(result, wider=(found,))
        yield solve_command(elsewhere(alone) if place else _none_but(alone), part, ansatz=[found[0]])
    if not part.section.blocks and part.cached.wider_classes:
        yield solve_command(WIDEST, part, ansatz=["all"])


def _none_but(result: SearchResult) -> str:
    if result.any_profile or result.not_real or result.given or result.system.ends:  # "none" would say too much
        return summary(result)
    classes = listed((name for name, _ in result.searched), "or")
    return f"{'no real wave' if result.real else 'none'} in {classes}; {elsewhere(result)}"


def _outlook(part: Part, forecast: Forecast) -> types.Command:
    result, lacking = forecast.result, forecast.lacking
    if not lacking.chosen:
        return solve_command(_conclusion(result), part)
    more = "more " if part.section.blocks else ""
    found = counted(len(lacking.chosen) + len(lacking.rest), f"{more}family", f"{more}families")
    insert = f"insert {len(lacking.chosen)}" if lacking.rest else "insert"
    if result.complete:
        return solve_command(f"{found} found: {insert}", part)
    if result.real_decided:
        # A longer search would choose the same real families, so nobody has to wait for it.
        return solve_command(f"{found} found, only complex cases open: {insert}", part, reuse=True)
    return solve_command(f"{found} found so far: solve", part)


def _conclusion(result: SearchResult) -> str:
    """For a search that leaves Solve nothing to insert."""
    if not result.complete:
        return "only complex cases open: solve" if result.real_decided else "Solve"
    return completeness(result)


def _standing(cached: SectionCache) -> str:
    solutions = counted(len(cached.section.blocks), "solution")
    if cached.reviews is None:
        return f"{solutions}, being checked"
    statuses = Counter(review.label for review in cached.reviews)
    if len(statuses) == 1:
        return f"{solutions}, {statuses.popitem()[0]}"
    return f"{solutions}: " + ", ".join(f"{number} {status}" for status, number in sorted(statuses.items()))

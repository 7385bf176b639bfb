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
from tanhwave.lsp.wording import WIDEST, by_reduction
from tanhwave.method.options import ON_REQUEST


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
        yield from _instead(part, forecast)
    else:
        yield _outlook(part, forecast)
        yield from (_offer(part, forecast.result, word, count) for word, count in forecast.elsewhere)
    if search := cached.unfinished:
        action = "insert all" if search.lacking.chosen else "insert"
        yield rest_command(f"{search.lacking.more}: {action}", part, search.options)
    if part.section.blocks:
        yield types.Command(title=_standing(cached), command="")


def _instead(part: Part, forecast: Forecast) -> Iterator[types.Command]:
    """For a search that found nothing. Each reduction or class gets a lens, while it has a wave that the file lacks."""
    result, cached = forecast.result, part.cached
    offers = [_offer(part, result, word, count) for word, count in forecast.elsewhere]
    held = [word for word, _ in result.wider if word in ON_REQUEST and word not in dict(forecast.elsewhere)]
    # Such a block is labelled with its class, so "no tanh solution" would seem to deny it.
    for word in held:
        yield solve_command(f"solved {by_reduction(word, cached.analysis.power)}", part, ansatz=[word])
    if offers and not held:
        offers[0].title = f"{_none(result)}; {offers[0].title}"
    elif not held:
        yield solve_command(summary(replace(result, wider=())), part)
    yield from offers
    if not part.section.blocks and (cached.wider_classes or result.wider):
        yield solve_command(WIDEST, part, ansatz=["all"])


def _offer(part: Part, result: SearchResult, word: str, count: int) -> types.Command:
    """Return the lens for the families that a brief try of a reduction or a class has proved."""
    if word not in ON_REQUEST:
        return solve_command(elsewhere(replace(result, wider=((word, count),))), part, ansatz=[word])
    more = "more " if result.families or part.section.blocks else ""
    found = counted(count, f"{more}family", f"{more}families")
    return solve_command(f"{found} {by_reduction(word, part.cached.analysis.power)}: insert", part, ansatz=[word])


def _none(result: SearchResult) -> str:
    if result.any_profile or result.not_real or result.given or result.system.ends:  # "none" would say too much
        return summary(replace(result, wider=()))
    classes = listed((name for name, _ in result.searched), "or")
    return f"{'no real wave' if result.real else 'none'} in {classes}"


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

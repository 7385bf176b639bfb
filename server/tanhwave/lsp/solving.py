"""The commands that solve: search in a worker, under a progress bar, then insert and say what came of it."""

import asyncio
import logging
from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Self, TypedDict

from lsprotocol import types
from pygls.exceptions import JsonRpcInvalidParams

from tanhwave.explain.result import SearchResult
from tanhwave.explain.summary import summary
from tanhwave.jobs import Stopped
from tanhwave.language.wording import counted
from tanhwave.lsp.client import ReportProgress
from tanhwave.lsp.commands import SOLVE_ALL, SOLVE_AT, SolveAll, SolveAt
from tanhwave.lsp.document import OpenDocument, Part
from tanhwave.lsp.inserting import Counts, Inserter, NotInserted, Target
from tanhwave.lsp.server import Server
from tanhwave.lsp.settings import ANSATZ_NAMES
from tanhwave.lsp.wording import WIDEST, name_of
from tanhwave.method.ansatz import ANSATZE
from tanhwave.method.options import Options
from tanhwave.method.step1_transform import Unsupported

logger = logging.getLogger(__name__)

NAMED = 6
"""How many systems the message about a whole file speaks of."""


class SolveReply(TypedDict):
    inserted: int
    message: str


@dataclass(frozen=True, slots=True)
class Attempted:
    """What came of one system."""

    message: str
    inserted: int = 0
    kind: types.MessageType = types.MessageType.Warning
    """The graver, the lower."""


@dataclass(frozen=True, slots=True, eq=False)
class SolveRequest:
    """A system, and how it is to be solved."""

    part: Part
    options: Options
    target: Target

    @classmethod
    def of(cls, document: OpenDocument, request: SolveAt) -> Self:
        if unknown := set(request.ansatz) - set(ANSATZ_NAMES):
            raise JsonRpcInvalidParams(f"{min(unknown)} is no ansatz. There are {', '.join(ANSATZ_NAMES)}.")
        part = document.part_at(request.position)
        usual = part.cached.options
        options = replace(usual, ansatz=request.ansatz or usual.ansatz, special=request.special)
        return cls(part, options, Target.of(part, part.block_at(request.position) if request.renew else None))

    @property
    def title(self) -> str:
        return f"Solving {name_of(self.part.section.system)}"


Found = dict[SolveRequest, SearchResult | Attempted]
"""The result of each search, or why it has none."""


def register(server: Server) -> None:
    solver = Solver(server)

    @server.command(SOLVE_AT)
    async def solve_at(request: SolveAt) -> SolveReply:
        asked = SolveRequest.of(server.document(request.uri), request)
        return await solver.solve(asked.title, [asked])

    @server.command(SOLVE_ALL)
    async def solve_all(request: SolveAll) -> SolveReply:
        parts = server.document(request.uri).parts
        systems = [part for part in parts if part.section.system.equations or part.section.diagnostics] or parts[:1]
        requests = [SolveRequest(part, part.cached.options, Target.of(part)) for part in systems]
        return await solver.solve("Solving the file", requests)


class Solver:
    def __init__(self, server: Server) -> None:
        self._server = server
        self._inserter = Inserter(server)

    async def solve(self, title: str, requests: list[SolveRequest]) -> SolveReply:
        """Solve systems of one document. All that is found goes in as one edit."""
        async with self._server.client.progress(title) as report:
            found = await self._search_all(requests, report)
            counts = await self._inserter.insert(requests[0].part.document.uri, _results(found))
        return self._announce(found, counts)

    async def edit(self, request: SolveRequest) -> types.WorkspaceEdit | None:
        """Solve a system, and leave it to the caller to have the edit made."""
        async with self._server.client.progress(request.title) as report:
            found = await self._search_all([request], report)
            plan = await self._inserter.plan(request.part.document.uri, _results(found))
        self._announce(found, plan.counts)
        return plan.edit(self._server.client)

    def _announce(self, found: Found, counts: Counts) -> SolveReply:
        outcomes = [
            _outcome(request, each, counts[request.target]) if isinstance(each, SearchResult) else each
            for request, each in found.items()
        ]
        message = _message([request.target for request in found], outcomes)
        self._server.client.show(message, min(outcome.kind for outcome in outcomes))
        return SolveReply(inserted=sum(outcome.inserted for outcome in outcomes), message=message)

    async def _search_all(self, requests: list[SolveRequest], report: ReportProgress) -> Found:
        found = await asyncio.gather(*(self._search(request.part, request.options, report) for request in requests))
        return dict(zip(requests, found, strict=True))

    async def _search(self, part: Part, options: Options, report: ReportProgress) -> SearchResult | Attempted:
        if obstacle := part.cached.obstacle:
            return Attempted(f"not solved. {obstacle}")

        def on_snapshot(result: SearchResult) -> None:
            families = counted(len(result.families), "family", "families")
            left = counted(len(result.undecided), "degree vector")
            report(f"{name_of(result.system)}: {families} so far, {left} to go")

        pool = self._server.solving_pool
        search = asyncio.create_task(self._server.searches.result(pool, part.section, options, on_snapshot))
        abandoned = asyncio.create_task(self._inserter.gone(part))
        try:
            await asyncio.wait([search, abandoned], return_when=asyncio.FIRST_COMPLETED)
            return (
                search.result() if search.done() else Attempted(f"nothing was inserted, because {abandoned.result()}.")
            )
        except Unsupported as unsupported:
            return Attempted(f"not solved. {unsupported.diagnostics[0].message}")
        except Stopped as reason:
            return Attempted(f"cut short: {reason}.")
        except Exception:
            logger.exception("The search failed on\n%s", part.section.text)
            message = "not solved, through a fault of tanhwave. The server's log has the details."
            return Attempted(message, kind=types.MessageType.Error)
        finally:
            search.cancel()
            abandoned.cancel()


def _results(found: Found) -> dict[Target, SearchResult]:
    return {request.target: each for request, each in found.items() if isinstance(each, SearchResult)}


def _outcome(request: SolveRequest, result: SearchResult, inserted: int | NotInserted) -> Attempted:
    sentences = [f"{summary(result)}."]
    if isinstance(inserted, NotInserted):
        return Attempted(f"{sentences[0]} Nothing was inserted, because {inserted}.")
    if result.families and not inserted:
        sentences.append("The file has them already." if len(result.families) > 1 else "The file has it already.")
    elif inserted < len(result.families):
        sentences.append(f"Inserted the {inserted} that the file lacked.")
    if unproved := sum(family.verified != "exact" for family in result.families):
        sentences.append(f"{counted(unproved, 'is', 'are')} unproved, having passed only the numeric test.")
    sentences += result.notes
    if not result.complete:
        sentences.append("The settings tanhwave.timeout and tanhwave.maxDegree bound the search.")
    elif not result.families:
        sentences += _ways_out(request, result)
    return Attempted(
        " ".join(sentences), inserted, types.MessageType.Info if result.complete else types.MessageType.Warning
    )


def _ways_out(request: SolveRequest, result: SearchResult) -> Iterator[str]:
    """For a search that found nothing. What the balance says holds for the plain search alone."""
    cached = request.part.cached
    if request.options == cached.options:
        shown = (each for each in cached.analysis.diagnostics if each in cached.diagnostics)
        yield from [each.message for each in shown if each.severity == "warning"][:1]
    if wider := [name for name in ANSATZE if name not in dict(result.searched)]:
        yield f"A wider search may find one: the action “{WIDEST}” adds {', '.join(wider)}."


def _message(targets: list[Target], outcomes: list[Attempted]) -> str:
    """What went wrong comes first, so that it is never among what is left out."""
    ranked = sorted(zip(targets, outcomes, strict=True), key=lambda pair: pair[1].kind)
    lines = [f"{target.system.name or 'The system'}: {outcome.message}" for target, outcome in ranked]
    if len(lines) == 1:
        return lines[0]
    total = counted(sum(outcome.inserted for outcome in outcomes), "family", "families")
    rest = [f"And {len(lines) - NAMED} more."] if len(lines) > NAMED else []
    return "\n".join([f"Inserted {total} for {len(lines)} systems.", *lines[:NAMED], *rest])

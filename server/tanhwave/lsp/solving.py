"""The commands that solve: search in a worker, under a progress bar, then insert and say what came of it."""

import asyncio
import logging
from dataclasses import dataclass, replace
from typing import Self, TypedDict

from lsprotocol import types
from pygls.exceptions import JsonRpcInvalidParams

from tanhwave.explain.result import SearchResult
from tanhwave.explain.screenful import Selection, most_like, screenful
from tanhwave.jobs import Stopped
from tanhwave.language.wording import counted
from tanhwave.lsp import reports
from tanhwave.lsp.client import ReportProgress
from tanhwave.lsp.commands import SOLVE_ALL, SOLVE_AT, SolveAll, SolveAt
from tanhwave.lsp.document import OpenDocument, Part
from tanhwave.lsp.inserting import Offers, Shares, Target
from tanhwave.lsp.reports import Attempted
from tanhwave.lsp.server import Server
from tanhwave.lsp.settings import ANSATZ_NAMES
from tanhwave.lsp.wording import name_of
from tanhwave.method.options import Options
from tanhwave.method.step1_transform import Unsupported

logger = logging.getLogger(__name__)


class SolveReply(TypedDict):
    inserted: int
    message: str


@dataclass(frozen=True, slots=True, eq=False)
class SolveRequest:
    """A system, and how it is to be solved."""

    part: Part
    options: Options
    target: Target
    screenful: bool = False
    reuse: bool = False

    @classmethod
    def of(cls, document: OpenDocument, request: SolveAt) -> Self:
        if unknown := set(request.ansatz) - set(ANSATZ_NAMES):
            raise JsonRpcInvalidParams(f"{min(unknown)} is no ansatz. There are {', '.join(ANSATZ_NAMES)}.")
        part = document.part_at(request.position)
        usual = part.cached.options
        real = usual.real if request.real is None else request.real
        options = replace(usual, ansatz=request.ansatz or usual.ansatz, special=request.special, real=real)
        target = Target.of(part, part.block_at(request.position) if request.renew else None)
        return cls(part, options, target, request.screenful, request.reuse)

    def offer(self, result: SearchResult) -> Selection:
        """The families to insert, if the file lacks them. A stale block's successor is one, however long or complex."""
        if not self.screenful or not result.families:
            return Selection(result.families)
        selection = screenful(result.families)
        if stale := self.target.stale:
            return selection.including(most_like(self.part.section.text[slice(*stale.span)], result.families))
        return selection

    @property
    def rest(self) -> "SolveRequest":
        """The request for all that this one has found."""
        return SolveRequest(self.part, self.options, Target.of(self.part), reuse=True)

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
        requests = [SolveRequest(part, part.cached.options, Target.of(part), request.screenful) for part in systems]
        return await solver.solve("Solving the file", requests)


class Solver:
    def __init__(self, server: Server) -> None:
        self._server = server
        self._inserter = server.inserter

    async def solve(self, title: str, requests: list[SolveRequest]) -> SolveReply:
        """Solve systems of one document. All that is found goes in as one edit."""
        async with self._server.client.progress(title) as report:
            found = await self._search_all(requests, report)
            offers = _offers(found)
            shares = await self._inserter.insert(requests[0].part.document.uri, offers)
        return self._announce(found, offers, shares)

    async def edit(self, request: SolveRequest) -> types.WorkspaceEdit | None:
        """Solve a system, and leave it to the caller to have the edit made."""
        async with self._server.client.progress(request.title) as report:
            found = await self._search_all([request], report)
            offers = _offers(found)
            plan = await self._inserter.plan(request.part.document.uri, offers)
        self._announce(found, offers, plan.shares)
        return plan.edit(self._server.client)

    def _announce(self, found: Found, offers: Offers, shares: Shares) -> SolveReply:
        outcomes: dict[SolveRequest, Attempted] = {}
        for request, each in found.items():
            if isinstance(each, SearchResult):
                part, target = request.part, request.target
                self._server.solved(part.document.uri, target.system, request.options)
                outcomes[request] = reports.outcome(part.cached, request.options, each, offers[target], shares[target])
            else:
                outcomes[request] = each
        message = reports.message([request.target.system for request in outcomes], list(outcomes.values()))
        client, kind = self._server.client, min(each.kind for each in outcomes.values())
        more = {request: each.more for request, each in outcomes.items() if each.more}
        if more and client.shows_buttons and client.applies_edits:
            self._server.tasks.start(self._offer_rest(message, kind, more))
        else:
            client.show(message, kind)
        return SolveReply(inserted=sum(each.inserted for each in outcomes.values()), message=message)

    async def _offer_rest(self, message: str, kind: types.MessageType, more: dict[SolveRequest, int]) -> None:
        """Show the message with a button. This outlives the command, since the user may press it at any time."""
        if await self._server.client.offer(message, kind, f"Insert {sum(more.values())} More"):
            await self.solve("Inserting solutions", [request.rest for request in more])

    async def _search_all(self, requests: list[SolveRequest], report: ReportProgress) -> Found:
        found = await asyncio.gather(*(self._search(request, report) for request in requests))
        return dict(zip(requests, found, strict=True))

    async def _search(self, request: SolveRequest, report: ReportProgress) -> SearchResult | Attempted:
        part, options = request.part, request.options
        if obstacle := part.cached.obstacle:
            return Attempted(f"not solved. {obstacle}")
        if request.reuse and (found := self._server.searches.found(part.section, options)):
            return found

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


def _offers(found: Found) -> dict[Target, Selection]:
    return {request.target: request.offer(each) for request, each in found.items() if isinstance(each, SearchResult)}

"""The commands that solve: search in a worker, under a progress bar, then insert and say what came of it."""

import asyncio
import logging
from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Self, TypedDict

from lsprotocol import types
from pygls.exceptions import JsonRpcInvalidParams

from tanhwave.explain.result import Result
from tanhwave.explain.summary import summary
from tanhwave.jobs import Stopped
from tanhwave.language.wording import counted
from tanhwave.lsp.client import Report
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


class Answer(TypedDict):
    inserted: int
    message: str


@dataclass(frozen=True, slots=True)
class Outcome:
    """What came of one system."""

    message: str
    inserted: int = 0
    kind: types.MessageType = types.MessageType.Warning
    """The graver, the lower."""


@dataclass(frozen=True, slots=True, eq=False)
class Wish:
    """A system, and how it is to be solved."""

    part: Part
    options: Options
    target: Target

    @classmethod
    def of(cls, document: OpenDocument, request: SolveAt) -> Self:
        if unknown := set(request.ansatz) - set(ANSATZ_NAMES):
            raise JsonRpcInvalidParams(f"{min(unknown)} is no ansatz. There are {', '.join(ANSATZ_NAMES)}.")
        part = document.part_at(request.position)
        usual = part.study.options
        options = replace(usual, ansatz=request.ansatz or usual.ansatz, special=request.special)
        return cls(part, options, Target.of(part, part.block_at(request.position) if request.renew else None))

    @property
    def title(self) -> str:
        return f"Solving {name_of(self.part.section.system)}"


Found = dict[Wish, Result | Outcome]
"""The result of each search, or why it has none."""


def register(server: Server) -> None:
    solver = Solver(server)

    @server.command(SOLVE_AT)
    async def solve_at(request: SolveAt) -> Answer:
        wish = Wish.of(server.document(request.uri), request)
        return await solver.solve(wish.title, [wish])

    @server.command(SOLVE_ALL)
    async def solve_all(request: SolveAll) -> Answer:
        parts = server.document(request.uri).parts
        systems = [part for part in parts if part.section.system.equations or part.section.diagnostics] or parts[:1]
        wishes = [Wish(part, part.study.options, Target.of(part)) for part in systems]
        return await solver.solve("Solving the file", wishes)


class Solver:
    def __init__(self, server: Server) -> None:
        self._server = server
        self._inserter = Inserter(server)

    async def solve(self, title: str, wishes: list[Wish]) -> Answer:
        """Solve systems of one document. All that is found goes in as one edit."""
        async with self._server.client.progress(title) as report:
            found = await self._search_all(wishes, report)
            counts = await self._inserter.insert(wishes[0].part.document.uri, _results(found))
        return self._announce(found, counts)

    async def edit(self, wish: Wish) -> types.WorkspaceEdit | None:
        """Solve a system, and leave it to the caller to have the edit made."""
        async with self._server.client.progress(wish.title) as report:
            found = await self._search_all([wish], report)
            plan = await self._inserter.plan(wish.part.document.uri, _results(found))
        self._announce(found, plan.counts)
        return plan.edit(self._server.client)

    def _announce(self, found: Found, counts: Counts) -> Answer:
        outcomes = [
            _outcome(wish, each, counts[wish.target]) if isinstance(each, Result) else each
            for wish, each in found.items()
        ]
        message = _message([wish.target for wish in found], outcomes)
        self._server.client.show(message, min(outcome.kind for outcome in outcomes))
        return Answer(inserted=sum(outcome.inserted for outcome in outcomes), message=message)

    async def _search_all(self, wishes: list[Wish], report: Report) -> Found:
        found = await asyncio.gather(*(self._search(wish.part, wish.options, report) for wish in wishes))
        return dict(zip(wishes, found, strict=True))

    async def _search(self, part: Part, options: Options, report: Report) -> Result | Outcome:
        if obstacle := part.study.obstacle:
            return Outcome(f"not solved. {obstacle}")

        def on_snapshot(result: Result) -> None:
            families = counted(len(result.families), "family", "families")
            left = counted(len(result.undecided), "degree vector")
            report(f"{name_of(result.system)}: {families} so far, {left} to go")

        pool = self._server.workers.solving
        search = asyncio.create_task(self._server.searches.result(pool, part.section, options, on_snapshot))
        abandoned = asyncio.create_task(self._inserter.gone(part))
        try:
            await asyncio.wait([search, abandoned], return_when=asyncio.FIRST_COMPLETED)
            return search.result() if search.done() else Outcome(f"nothing was inserted, because {abandoned.result()}.")
        except Unsupported as unsupported:
            return Outcome(f"not solved. {unsupported.diagnostics[0].message}")
        except Stopped as reason:
            return Outcome(f"cut short: {reason}.")
        except Exception:
            logger.exception("The search failed on\n%s", part.section.text)
            message = "not solved, through a fault of tanhwave. The server's log has the details."
            return Outcome(message, kind=types.MessageType.Error)
        finally:
            search.cancel()
            abandoned.cancel()


def _results(found: Found) -> dict[Target, Result]:
    return {wish.target: each for wish, each in found.items() if isinstance(each, Result)}


def _outcome(wish: Wish, result: Result, inserted: int | NotInserted) -> Outcome:
    sentences = [f"{summary(result)}."]
    if isinstance(inserted, NotInserted):
        return Outcome(f"{sentences[0]} Nothing was inserted, because {inserted}.")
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
        sentences += _ways_out(wish, result)
    return Outcome(
        " ".join(sentences), inserted, types.MessageType.Info if result.complete else types.MessageType.Warning
    )


def _ways_out(wish: Wish, result: Result) -> Iterator[str]:
    """For a search that found nothing. What the balance says holds for the plain search alone."""
    study = wish.part.study
    if wish.options == study.options:
        shown = (each for each in study.analysis.diagnostics if each in study.diagnostics)
        yield from [each.message for each in shown if each.severity == "warning"][:1]
    if wider := [name for name in ANSATZE if name not in dict(result.searched)]:
        yield f"A wider search may find one: the action “{WIDEST}” adds {', '.join(wider)}."


def _message(targets: list[Target], outcomes: list[Outcome]) -> str:
    """What went wrong comes first, so that it is never among what is left out."""
    ranked = sorted(zip(targets, outcomes, strict=True), key=lambda pair: pair[1].kind)
    lines = [f"{target.system.name or 'The system'}: {outcome.message}" for target, outcome in ranked]
    if len(lines) == 1:
        return lines[0]
    total = counted(sum(outcome.inserted for outcome in outcomes), "family", "families")
    rest = [f"And {len(lines) - NAMED} more."] if len(lines) > NAMED else []
    return "\n".join([f"Inserted {total} for {len(lines)} systems.", *lines[:NAMED], *rest])

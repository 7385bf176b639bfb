"""The commands that solve: search in a worker, under a progress bar, then insert and say what came of it."""

import asyncio
import logging
from dataclasses import dataclass, replace
from typing import TypedDict

from lsprotocol import types
from pygls.exceptions import JsonRpcInvalidParams

from tanhwave.jobs import Stopped
from tanhwave.lsp.client import Report
from tanhwave.lsp.commands import SOLVE_ALL, SOLVE_AT, SolveAll, SolveAt
from tanhwave.lsp.document import Part
from tanhwave.lsp.inserting import Inserter, NotInserted, Target
from tanhwave.lsp.server import Server
from tanhwave.lsp.settings import ANSATZ_NAMES
from tanhwave.lsp.wording import counted, name_of
from tanhwave.method.ansatz import ANSATZE
from tanhwave.method.results import Options, Result
from tanhwave.method.summary import summary
from tanhwave.method.terms import Unsupported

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
    went_well: bool = False


def register(server: Server) -> None:
    solver = Solver(server)

    @server.command(SOLVE_AT)
    async def solve_at(request: SolveAt) -> Answer:
        if unknown := set(request.ansatz) - set(ANSATZ_NAMES):
            raise JsonRpcInvalidParams(f"{min(unknown)} is no ansatz. There are {', '.join(ANSATZ_NAMES)}.")
        part = server.document(request.uri).part_at(request.position)
        options = replace(
            part.study.options, ansatz=request.ansatz or part.study.options.ansatz, special=request.special
        )
        stale = part.block_at(request.position) if request.renew else None
        return await solver.solve(f"Solving {name_of(part.section.system)}", [(part, options)], stale)

    @server.command(SOLVE_ALL)
    async def solve_all(request: SolveAll) -> Answer:
        parts = server.document(request.uri).parts
        systems = [part for part in parts if part.section.system.equations or part.section.diagnostics] or parts[:1]
        return await solver.solve("Solving the file", [(part, part.study.options) for part in systems])


class Solver:
    def __init__(self, server: Server) -> None:
        self._server = server
        self._inserter = Inserter(server)

    async def solve(self, title: str, wanted: list[tuple[Part, Options]], stale: int | None = None) -> Answer:
        """Solve systems of one document. All that is found goes in as one edit."""
        targets = [Target.of(part, stale) for part, _ in wanted]
        async with self._server.client.progress(title) as report:
            searches = [self._search(part, options, report) for part, options in wanted]
            found = await asyncio.gather(*searches)
            results = {target: each for target, each in zip(targets, found, strict=True) if isinstance(each, Result)}
            counts = await self._inserter.insert(wanted[0][0].document.uri, results)
        outcomes = [
            _outcome(each, counts[target]) if isinstance(each, Result) else each
            for target, each in zip(targets, found, strict=True)
        ]
        message = _message(targets, outcomes)
        went_well = all(outcome.went_well for outcome in outcomes)
        self._server.client.show(message, types.MessageType.Info if went_well else types.MessageType.Warning)
        return Answer(inserted=sum(outcome.inserted for outcome in outcomes), message=message)

    async def _search(self, part: Part, options: Options, report: Report) -> Result | Outcome:
        if obstacle := part.study.obstacle:
            return Outcome(f"not solved. {obstacle}")

        def on_snapshot(result: Result) -> None:
            families = counted(len(result.families), "family", "families")
            left = counted(len(result.undecided), "degree vector", "degree vectors")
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
            return Outcome("not solved, through a fault of tanhwave. The server's log has the details.")
        finally:
            search.cancel()
            abandoned.cancel()


def _outcome(result: Result, inserted: int | NotInserted) -> Outcome:
    sentences = [f"{summary(result)}."]
    if isinstance(inserted, NotInserted):
        return Outcome(f"{sentences[0]} Nothing was inserted, because {inserted}.")
    if result.families and not inserted:
        sentences.append("The file has them already." if len(result.families) > 1 else "The file has it already.")
    elif inserted < len(result.families):
        sentences.append(f"Inserted the {inserted} that the file lacked.")
    sentences += result.notes
    if not result.complete:
        sentences.append("The settings tanhwave.timeout and tanhwave.maxDegree bound the search.")
    elif not result.families and (wider := [name for name in ANSATZE if name not in dict(result.searched)]):
        sentences.append(f"A wider search may find one: the action “Solve with every ansatz” adds {', '.join(wider)}.")
    return Outcome(" ".join(sentences), inserted, went_well=result.complete)


def _message(targets: list[Target], outcomes: list[Outcome]) -> str:
    """What went wrong comes first, so that it is never among what is left out."""
    ranked = sorted(zip(targets, outcomes, strict=True), key=lambda pair: pair[1].went_well)
    lines = [f"{target.system.name or 'The system'}: {outcome.message}" for target, outcome in ranked]
    if len(lines) == 1:
        return lines[0]
    total = counted(sum(outcome.inserted for outcome in outcomes), "family", "families")
    rest = [f"And {len(lines) - NAMED} more."] if len(lines) > NAMED else []
    return "\n".join([f"Inserted {total} for {len(lines)} systems.", *lines[:NAMED], *rest])

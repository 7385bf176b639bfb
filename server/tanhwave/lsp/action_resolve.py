"""Solving in an editor without `workspace/applyEdit`, where the action itself has to carry the edit.

If the editor resolves actions, the search runs when the user has chosen one. If it does not, an action carries its
edit once its search is remembered: the plain search is tried briefly on the spot, and any other is its command's work.
"""

from contextlib import suppress

from lsprotocol import types

from tanhwave.jobs import Stopped
from tanhwave.lsp.commands import SOLVE_AT, SolveAt
from tanhwave.lsp.document import OpenDocument
from tanhwave.lsp.inserting import Inserter
from tanhwave.lsp.searches import brief
from tanhwave.lsp.server import Server
from tanhwave.lsp.solving import Solver, SolveRequest
from tanhwave.method.step1_transform import Unsupported


def register(server: Server) -> None:
    @server.feature(types.CODE_ACTION_RESOLVE)
    async def resolve(action: types.CodeAction) -> types.CodeAction:
        if action.data is not None:
            request = server.structure(action.data, SolveAt)
            action.edit = await Solver(server).edit(SolveRequest.of(server.document(request.uri), request))
        return action


async def carry(server: Server, document: OpenDocument, action: types.CodeAction) -> None:
    """Put an edit, or the means to resolve one, in the place of an action's solve command."""
    if action.command is None or action.command.command != SOLVE_AT:
        return
    (argument,) = action.command.arguments or ()
    if server.client.resolves_edits:
        action.data, action.command = argument, None
    elif edit := await _ready_edit(server, SolveRequest.of(document, server.structure(argument, SolveAt))):
        action.edit, action.command = edit, None


async def _ready_edit(server: Server, request: SolveRequest) -> types.WorkspaceEdit | None:
    section, searches = request.part.section, server.searches
    is_plain = request.options == request.part.cached.options and not request.part.cached.obstacle
    if is_plain and not searches.last(section, brief(request.options)):
        with suppress(Stopped, Unsupported):
            await searches.result(server.workers.solving, section, brief(request.options))
    if (result := searches.last(section, request.options)) is None:
        return None
    return (await Inserter(server).plan(request.part.document.uri, {request.target: result})).edit(server.client)

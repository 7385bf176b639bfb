"""The light bulb: quick fixes first, then the ways to solve."""

from collections.abc import Iterator

from lsprotocol import types
from lsprotocol.types import CodeActionKind

from tanhwave.lsp import action_resolve, fixes, pasting
from tanhwave.lsp.commands import solve_command
from tanhwave.lsp.document import Part
from tanhwave.lsp.server import Server
from tanhwave.lsp.wording import WIDEST, name_of


def register(server: Server) -> None:
    options = types.CodeActionOptions(code_action_kinds=[CodeActionKind.QuickFix, CodeActionKind.RefactorRewrite])

    @server.feature(types.TEXT_DOCUMENT_CODE_ACTION, options)
    async def actions(params: types.CodeActionParams) -> list[types.CodeAction]:
        part = server.document(params.text_document.uri).part_at(params.range.start)
        found = [
            *pasting.conversions(server.client, part, params.range),
            *fixes.for_diagnostics(server.client, part, params.range),
            *_solving(part),
            *fixes.for_declarations(server.client, part),
        ]
        only = params.context.only
        wanted = [action for action in found if not only or any(_is_of_kind(action, kind) for kind in only)]
        if not server.client.applies_edits:
            for action in wanted:
                await action_resolve.carry(server, part.document, action)
        return wanted


def _is_of_kind(action: types.CodeAction, kind: str) -> bool:
    """Kinds form a tree, with dots between the levels and the empty kind at its root."""
    return not kind or (action.kind or "").split(".")[: kind.count(".") + 1] == kind.split(".")


def _solving(part: Part) -> Iterator[types.CodeAction]:
    """These are quick fixes by kind, since VS Code keeps source actions out of the light bulb."""
    if not part.cached.is_readable:
        return
    wider = part.cached.wider_classes
    commands = [
        solve_command(f"Solve {name_of(part.section.system)}", part),
        solve_command("Solve with special cases: zero parameters and wave numbers", part, special=True),
        *([solve_command(WIDEST, part, ansatz=["all"])] if wider else []),
        *(solve_command(f"Solve with the {name} ansatz", part, ansatz=[name]) for name in wider),
    ]
    for command in commands:
        yield types.CodeAction(title=command.title, kind=CodeActionKind.QuickFix, command=command)

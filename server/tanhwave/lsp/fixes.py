"""Quick fixes: those that diagnostics carry, those for a stale solution, and writing declarations out."""

from collections.abc import Iterator

from lsprotocol import types
from lsprotocol.types import CodeActionKind

from tanhwave.language import declarations
from tanhwave.language.diagnostics import Diagnostic, Fix
from tanhwave.lsp.client import Client
from tanhwave.lsp.commands import solve_command
from tanhwave.lsp.diagnostics import to_protocol
from tanhwave.lsp.document import Part, touches
from tanhwave.lsp.edits import removal
from tanhwave.method.ansatz import ANSATZE


def for_diagnostics(client: Client, part: Part, selection: types.Range) -> list[types.CodeAction]:
    """Anywhere on a diagnostic's lines. Several diagnostics may carry the same fix, which is offered once."""
    found: dict[object, types.CodeAction] = {}
    for diagnostic in part.cached.diagnostics:
        shown = to_protocol(diagnostic, part.range(diagnostic.span))
        if shown.range.start.line <= selection.end.line and selection.start.line <= shown.range.end.line:
            for fix in _fixes(part, diagnostic):
                found.setdefault(fix, as_action(client, part, fix, diagnostics=[shown]))
        for action in _for_stale_block(client, part, diagnostic, selection.start):
            action.diagnostics = [shown]
            found.setdefault(action.title, action)
    return list(found.values())


def for_declarations(client: Client, part: Part) -> list[types.CodeAction]:
    fix = declarations(part.section) if part.cached.is_readable else None
    return [as_action(client, part, fix, CodeActionKind.RefactorRewrite)] if fix else []


def as_action(
    client: Client,
    part: Part,
    fix: Fix,
    kind: CodeActionKind = CodeActionKind.QuickFix,
    diagnostics: list[types.Diagnostic] | None = None,
) -> types.CodeAction:
    edit = client.workspace_edit(part.document, part.text_edits(fix.edits))
    return types.CodeAction(title=fix.title, kind=kind, diagnostics=diagnostics, edit=edit)


def _fixes(part: Part, diagnostic: Diagnostic) -> tuple[Fix, ...]:
    # Substituting costs too much to be done on every keystroke, so no diagnostic carries it.
    is_mendable = diagnostic.code in ("fractional-degree", "negative-degree")
    substitution = part.cached.analysis.substitution(part.section) if is_mendable else None
    return (substitution, *diagnostic.fixes) if substitution else diagnostic.fixes


def _for_stale_block(
    client: Client, part: Part, diagnostic: Diagnostic, position: types.Position
) -> Iterator[types.CodeAction]:
    if diagnostic.code != "wrong-solution" or (index := part.block_at(position)) is None:
        return
    block = part.section.blocks[index]
    if not touches(block.span, diagnostic.span.start):
        return
    if part.cached.is_readable:
        # The solver labels a block with its ansatz, so the label says where to look for its successor.
        ansatz = [name for name in ANSATZE if name in (*part.cached.classes, block.label)]
        command = solve_command("Renew this solution", part, block.span.start, ansatz=ansatz, renew=True)
        yield types.CodeAction(title=command.title, kind=CodeActionKind.QuickFix, command=command)
    yield as_action(client, part, Fix("Remove this solution", (removal(part.section, block),)))

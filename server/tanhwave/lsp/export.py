"""The command behind "Copy as …": a system's solution blocks in another notation."""

from lsprotocol import types
from pygls.exceptions import JsonRpcInvalidParams

from tanhwave.export.formats import FORMATS, render_section
from tanhwave.lsp.commands import EXPORT, Export
from tanhwave.lsp.server import Server


def register(server: Server) -> None:
    @server.command(EXPORT)
    async def export(request: Export) -> str | None:
        if request.format not in FORMATS:
            raise JsonRpcInvalidParams(f"{request.format} is no format. There are {', '.join(FORMATS)}.")
        cached = server.document(request.uri).part_at(request.position).cached
        if not cached.is_readable:
            server.client.show("There is no readable system here to copy from.", types.MessageType.Warning)
        elif not any(block.readable for block in cached.section.blocks):
            server.client.show("This system has no solutions to copy yet. Solve it first.", types.MessageType.Warning)
        else:
            reviews = await server.verifier.reviews(cached.section)
            return render_section(cached.section, request.format, [review.verdict for review in reviews])
        return None

"""`tanhwave lsp`"""

from typing import Annotated

import typer


def lsp(
    # Many clients pass this to every server.
    stdio: Annotated[bool, typer.Option("--stdio", hidden=True)] = True,
) -> None:
    """Run the language server on standard input and output."""
    from tanhwave.lsp import serve

    serve()

"""The language server: the only part of tanhwave that knows the protocol, or how an editor counts columns."""

import gc
import logging
import os
from contextlib import suppress

__all__ = ["serve"]


def serve() -> None:
    """Speak the protocol on standard input and output until the editor leaves."""
    logging.basicConfig(level=logging.WARNING, format="%(levelname)s %(name)s: %(message)s")
    incoming, outgoing = _take_standard_streams()
    # Workers import this package too, and start several times as fast without these.
    import asyncio

    from tanhwave.lsp.features import FEATURES
    from tanhwave.lsp.server import Server

    server = Server()
    for feature in FEATURES:
        feature.register(server)
    # The protocol's classes are most of the heap. Left in it, they make each full collection a visible pause.
    gc.freeze()
    try:
        with suppress(KeyboardInterrupt):
            asyncio.run(server.protocol.serve(incoming, outgoing))
    finally:
        server.workers.close()


def _take_standard_streams() -> tuple[int, int]:
    """Move the protocol to descriptors that no child inherits, so that a stray `print` or read cannot break it."""
    incoming, outgoing = os.dup(0), os.dup(1)
    with open(os.devnull, "rb") as nothing:
        os.dup2(nothing.fileno(), 0)
    os.dup2(2, 1)
    return incoming, outgoing

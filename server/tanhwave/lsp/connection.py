"""The connection to the editor: reading its messages, and answering the requests that pygls would drop in silence."""

import asyncio
import json
import logging
import os
import threading
from contextlib import suppress
from typing import Any

from lsprotocol import types
from pygls.exceptions import JsonRpcException
from pygls.io_ import StdoutWriter, run_async
from pygls.protocol import LanguageServerProtocol, json_rpc

_CHUNK = 1 << 16


class Connection(LanguageServerProtocol):
    _is_closing = False

    async def serve(self, incoming: int, outgoing: int) -> None:
        """Handle messages on these descriptors until the input ends. `exit` raises `SystemExit`."""
        self._output = StdoutWriter(os.fdopen(outgoing, "wb"))
        self.set_writer(self._output)
        # A cancellation often crosses the answer, which is not worth a warning.
        logging.getLogger(json_rpc.__name__).addFilter(lambda record: "Cancel notification" not in str(record.msg))
        with suppress(asyncio.IncompleteReadError):
            await run_async(threading.Event(), _Reader(incoming), self)

    def send_plainly(self, **message: object) -> None:
        """Send a message whose members are JSON already."""
        body = json.dumps({"jsonrpc": self.VERSION, **message}).encode()
        self._output.write(b"Content-Length: %d\r\n\r\n%b" % (len(body), body))

    def structure_message(self, data: dict[str, Any]) -> Any:  # noqa: ANN401
        try:
            return super().structure_message(data)
        except JsonRpcException:
            if "id" in data and "method" in data:
                self._refuse(data["id"], types.ErrorCodes.InvalidParams, f"Malformed parameters for {data['method']}.")
            raise

    def handle_message(self, message: json_rpc.RPCMessage) -> None:
        method, number = getattr(message, "method", None), getattr(message, "id", None)
        if method is None or method == types.EXIT:
            super().handle_message(message)
        elif self._is_closing:
            self._refuse(number, types.ErrorCodes.InvalidRequest, "The server is shut down.")
        elif method != types.INITIALIZE and not self._is_initialized():
            self._refuse(number, types.ErrorCodes.ServerNotInitialized, "The server is not initialized.")
        else:
            self._is_closing = method == types.SHUTDOWN
            super().handle_message(message)

    def _is_initialized(self) -> bool:
        with suppress(RuntimeError):
            return self.workspace is not None
        return False

    def _refuse(self, number: int | str | None, code: types.ErrorCodes, message: str) -> None:
        if number is not None:
            self.send_plainly(id=number, error={"code": code.value, "message": message})


class _Reader(asyncio.StreamReader):
    """Fed by a thread, as pipes cannot be polled on Windows. That of pygls goes to a thread for each header line."""

    def __init__(self, descriptor: int) -> None:
        super().__init__()
        arguments = (descriptor, asyncio.get_running_loop())
        threading.Thread(target=self._feed, args=arguments, name="tanhwave-input", daemon=True).start()

    async def readexactly(self, n: int) -> bytes:
        # A position is meant for the text as it was then, so a request's task must begin before the next edit is read.
        await asyncio.sleep(0)
        return await super().readexactly(n)

    def _feed(self, descriptor: int, loop: asyncio.AbstractEventLoop) -> None:
        with suppress(RuntimeError):  # the loop is closed
            with suppress(OSError):
                while data := os.read(descriptor, _CHUNK):
                    loop.call_soon_threadsafe(self.feed_data, data)
            loop.call_soon_threadsafe(self.feed_eof)

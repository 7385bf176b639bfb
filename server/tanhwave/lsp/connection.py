"""The connection to the editor: reading its messages, and answering the requests that pygls would drop in silence."""

import asyncio
import os
import threading
from contextlib import suppress
from typing import Any

from lsprotocol import types
from pygls.exceptions import JsonRpcException
from pygls.io_ import StdoutWriter, run_async
from pygls.protocol import LanguageServerProtocol
from pygls.protocol.json_rpc import RPCMessage

_CHUNK = 1 << 16


class Connection(LanguageServerProtocol):
    async def serve(self, incoming: int, outgoing: int) -> None:
        """Handle messages on these descriptors until the input ends. `exit` raises `SystemExit`."""
        self.set_writer(StdoutWriter(os.fdopen(outgoing, "wb")))
        with suppress(asyncio.IncompleteReadError):
            await run_async(threading.Event(), _Reader(incoming), self)

    def notify_plainly(self, method: str, params: dict[str, Any]) -> None:
        """A notification whose parameters are JSON already."""
        self._send_data({"jsonrpc": self.VERSION, "method": method, "params": params})

    def structure_message(self, data: dict[str, Any]) -> Any:  # noqa: ANN401
        try:
            return super().structure_message(data)
        except JsonRpcException:
            if "id" in data and "method" in data:
                self._refuse(data["id"], types.ErrorCodes.InvalidParams, f"Malformed parameters for {data['method']}.")
            raise

    def handle_message(self, message: RPCMessage) -> None:
        method, number = getattr(message, "method", None), getattr(message, "id", None)
        if method is None or method == types.EXIT:
            super().handle_message(message)
        elif self._shutdown:
            self._refuse(number, types.ErrorCodes.InvalidRequest, "The server is shut down.")
        elif self._workspace is None and method != types.INITIALIZE:
            self._refuse(number, types.ErrorCodes.ServerNotInitialized, "The server is not initialized.")
        elif number is None:
            self._notified(method, getattr(message, "params", None))
        else:
            super().handle_message(message)

    def _notified(self, method: str, params: Any) -> None:  # noqa: ANN401
        """Past the slow tests by which pygls tells the kinds of message apart: one comes with each keystroke."""
        # A cancellation often crosses the answer, which is not worth a warning.
        if method != types.CANCEL_REQUEST or params.id in self._request_futures:
            self._handle_notification(method, params)

    def _refuse(self, number: int | str | None, code: types.ErrorCodes, message: str) -> None:
        if number is not None:
            self._send_response(number, error=types.ResponseError(code=code, message=message))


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

"""The program that a worker runs: take a call, make it, answer, and again."""

import importlib
import os
import pickle
import sys
import threading
import traceback
from collections.abc import Sequence
from contextlib import suppress
from typing import IO

from tanhwave.jobs import channel, tree

_replies: IO[bytes] | None = None
_sending = threading.Lock()


def report(value: object) -> None:
    """Send a running task's news to whoever submitted it. Outside a worker, and in its forks, this does nothing."""
    _reply("report", value)


def main(lifeline: int, memory: int, low_priority: bool, preload: Sequence[str]) -> None:
    global _replies
    incoming, outgoing = channel.take_standard_streams()
    requests, replies = os.fdopen(incoming, "rb"), os.fdopen(outgoing, "wb")
    tree.guard(lifeline)
    _restrain(memory, low_priority)
    for module in preload:
        # A task that needs a broken module meets the error again, and reports it.
        with suppress(Exception):
            importlib.import_module(module)
    _replies = replies
    if sys.platform != "win32":
        os.register_at_fork(after_in_child=_fall_silent)
    with suppress(BrokenPipeError):
        replies.write(channel.GREETING)
        replies.flush()
        while request := channel.receive(requests):
            _answer(request)
    os._exit(0)


def _answer(request: bytes) -> None:
    try:
        call = pickle.loads(request)
        _reply("started", None)
        _reply("value", call())
    except Exception as error:
        _reply("error", _portable(error))


def _portable(error: Exception) -> Exception:
    """The error with its traceback as a note, in a form that survives pickling."""
    trace = "".join(traceback.format_exception(error))
    try:
        error = pickle.loads(pickle.dumps(error))
    except Exception:
        error = RuntimeError(f"{type(error).__name__}: {error}")
    error.add_note(f"In the worker:\n{trace}")
    return error


def _reply(kind: channel.MessageKind, value: object) -> None:
    if _replies is not None:
        with _sending:
            channel.send(_replies, (kind, value))


def _fall_silent() -> None:
    global _replies
    _replies = None


def _restrain(memory: int, low_priority: bool) -> None:
    if sys.platform == "win32":
        return
    import resource

    if low_priority:
        os.nice(10)
    resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
    # The pool measures memory only now and then. This stops a sudden allocation, where the system enforces it.
    soft, hard = resource.getrlimit(resource.RLIMIT_DATA)
    if soft == resource.RLIM_INFINITY or soft > 2 * memory:
        with suppress(ValueError, OSError):
            resource.setrlimit(resource.RLIMIT_DATA, (2 * memory, hard))

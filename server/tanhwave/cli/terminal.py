"""The command's streams and exit statuses. Results go to standard output, all else to standard error."""

import codecs
import io
import os
import sys
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from enum import IntEnum
from typing import TextIO


class ExitStatus(IntEnum):
    DONE = 0
    ERROR = 1
    USAGE = 2
    CUT_SHORT = 3
    CLOSED_PIPE = 141  # what a shell reports of a program that SIGPIPE ended


class Failure(Exception):
    """Ends the command with a message."""

    def __init__(self, message: str, status: int = ExitStatus.ERROR) -> None:
        super().__init__(message)
        self.status = status


def worst(statuses: Iterable[ExitStatus]) -> ExitStatus:
    return max(
        statuses,
        key=[ExitStatus.DONE, ExitStatus.CUT_SHORT, ExitStatus.ERROR, ExitStatus.USAGE].index,
        default=ExitStatus.DONE,
    )


def emit(text: str) -> None:
    """Write a result, ending its last line."""
    try:
        print(text.removesuffix("\n"), flush=True)
    except OSError as error:
        _discard(sys.stdout)
        if isinstance(error, BrokenPipeError):
            raise SystemExit(ExitStatus.CLOSED_PIPE) from None
        raise Failure(f"cannot write the results: {reason(error)}") from None


def say(text: str) -> None:
    """Write a message. If nobody listens, the work goes on."""
    if sys.stderr:
        try:
            print(text.removesuffix("\n"), file=sys.stderr, flush=True)
        except OSError:
            _discard(sys.stderr)


def complain(failure: Failure) -> None:
    say(f"error: {failure}")


def reason(error: OSError) -> str:
    return (error.strerror or str(error)).lower()


@contextmanager
def writing(path: str | os.PathLike[str]) -> Iterator[None]:
    """Turn a failure to write this file into a message."""
    try:
        yield
    except OSError as error:
        raise Failure(f"cannot write {path}: {reason(error)}") from None


@contextmanager
def session() -> Iterator[None]:
    """Streams that take any text, and a `Failure` as a message and an exit status."""
    codecs.register_error("tanhwave.spell", _spell)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            # What goes to a file or a pipe must read back the same, whatever the locale.
            is_data = stream is sys.stdout and not stream.isatty() and not os.environ.get("PYTHONIOENCODING")
            stream.reconfigure(encoding="utf-8" if is_data else None, errors="tanhwave.spell")
    try:
        yield
    except Failure as failure:
        complain(failure)
        sys.exit(failure.status)


def _spell(error: UnicodeError) -> tuple[str, int]:
    """ASCII for what a terminal cannot show. `+-` would read back as another formula; `+/-` does not read back."""
    from tanhwave.language.vocabulary import GREEK

    if not isinstance(error, UnicodeEncodeError):
        raise error
    spellings = GREEK | {"±": "+/-", "∓": "-/+", "−": "-", "·": "*", "×": "*", "′": "'", "…": "..."}
    return "".join(spellings.get(c, "?") for c in error.object[error.start : error.end]), error.end


def _discard(stream: TextIO) -> None:
    """Point a broken stream at nothing, so that Python's last flush does not fail on it again."""
    with suppress(OSError), open(os.devnull, "wb") as nothing:
        os.dup2(nothing.fileno(), stream.fileno())

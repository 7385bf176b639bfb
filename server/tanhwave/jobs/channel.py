"""Messages between a pool and a worker: pickles, each after its length."""

import os
import pickle
from typing import IO, Literal

MessageKind = Literal["started", "report", "value", "error"]

GREETING = b"tanhwave worker ready\n"
"""Ends whatever the interpreter printed as it started. Only messages follow."""

_LENGTH_BYTES = 8


def take_standard_streams() -> tuple[int, int]:
    """Move input and output to descriptors that no child inherits, where no stray `print` or read can touch them."""
    incoming, outgoing = os.dup(0), os.dup(1)
    with open(os.devnull, "rb") as nothing:
        os.dup2(nothing.fileno(), 0)
    os.dup2(2, 1)
    return incoming, outgoing


def send(stream: IO[bytes], message: object) -> None:
    data = pickle.dumps(message, pickle.HIGHEST_PROTOCOL)
    stream.write(len(data).to_bytes(_LENGTH_BYTES) + data)
    stream.flush()


def receive(stream: IO[bytes]) -> bytes | None:
    """The next pickle, or None once the other side is gone."""
    header = stream.read(_LENGTH_BYTES)
    length = int.from_bytes(header)
    data = stream.read(length)
    return data if len(header) == _LENGTH_BYTES and len(data) == length else None

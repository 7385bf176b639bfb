"""One long search on several cores. A fork inherits the search as it stands, so only what it finds is sent."""

import copyreg
import multiprocessing
import os
import sys
import time
from collections.abc import Iterator, Mapping
from contextlib import suppress
from functools import partial
from multiprocessing.connection import Connection, wait
from typing import cast

from tanhwave.algebra import Poly, Ring
from tanhwave.method.step4_solve.search import Progress, Spread, Work

LONGEST_WAIT = 3600.0
"""Seconds. A time limit may be infinite, which the system cannot wait for."""

MOST = 8
"""Few searches have more hard cases than this, and every fork counts against the worker's memory."""


def spread(cores: int | None) -> Spread | None:
    """A way to use so many cores, or all of them; None if the system cannot fork.

    Even one fork pays: it can be killed in the middle of a long step, and the search then goes on with its next stage.
    """
    return partial(_side_by_side, min(cores or _available(), MOST)) if sys.platform != "win32" else None


def _available() -> int:
    return len(os.sched_getaffinity(0)) if sys.platform == "linux" else os.cpu_count() or 1


def _side_by_side(shares: int, work: Work, seconds: float) -> Iterator[Progress]:
    """A share whose fork dies or runs out of time never says that it is decided."""
    context, end = multiprocessing.get_context("fork"), time.monotonic() + seconds
    forks, pipes = [], []
    try:
        for _ in range(shares):
            reading, writing = context.Pipe(duplex=False)
            fork = context.Process(target=_send, args=(work(shares), writing), daemon=True)
            with writing:
                fork.start()
            forks.append(fork)
            pipes.append(reading)
        while pipes and (left := end - time.monotonic()) > 0:
            for pipe in cast(list[Connection], wait(pipes, min(left, LONGEST_WAIT))):
                try:
                    message = pipe.recv()
                except (EOFError, OSError):
                    pipes.remove(pipe)
                    continue
                if isinstance(message, Exception):
                    raise message
                yield message
    finally:
        for fork in forks:
            fork.kill()
            fork.join()


def _send(news: Iterator[Progress], pipe: Connection) -> None:
    copyreg.pickle(Ring, lambda ring: (_ring, (ring.names(),)))
    copyreg.pickle(Poly, lambda poly: (_poly, (poly.context(), {tuple(map(int, m)): int(c) for m, c in poly.terms()})))
    with suppress(BrokenPipeError):
        try:
            for progress in news:
                pipe.send(progress)
        except Exception as error:
            pipe.send(error)


def _ring(names: tuple[str, ...]) -> Ring:
    return Ring.get(names)


def _poly(ring: Ring, terms: Mapping[tuple[int, ...], int]) -> Poly:
    return ring.from_dict({**terms})

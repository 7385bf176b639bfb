"""Where systems are solved: by this machine's workers, or by those of a Dask cluster."""

import logging
import time
from collections.abc import Iterator, Sequence
from concurrent.futures import Executor, Future, ThreadPoolExecutor
from contextlib import contextmanager
from typing import TYPE_CHECKING

from tanhwave.cli import extras
from tanhwave.cli.terminal import Failure, say
from tanhwave.jobs import shared_pool
from tanhwave.jobs.attempt import BATCH_SECONDS, attempts
from tanhwave.jobs.tasks import Outcome
from tanhwave.method.options import Options

if TYPE_CHECKING:
    from distributed import Client

CONNECT_LIMIT = 10
"""Seconds to wait for a scheduler, at first and after losing it."""

_LARGEST_BATCH = 32
_RECOUNT = 5.0
"""Seconds between two counts of a cluster's threads, since workers come and go."""


class Crew:
    """Takes systems in batches, and answers the first of each, at least."""

    batch = 1
    """How many systems to put in the next batch."""

    def __init__(self, executor: Executor, threads: int) -> None:
        self._executor = executor
        self._threads = threads

    @property
    def backlog(self) -> int:
        """How many batches to hand out ahead: enough to keep every worker busy, and few enough to keep memory flat."""
        return 3 * max(1, self._threads)

    def submit(self, texts: Sequence[str], options: Options, compare: bool, widen: bool) -> Future[list[Outcome]]:
        return self._executor.submit(attempts, texts, options, compare, widen)

    def outcomes(self, future: Future[list[Outcome]]) -> list[Outcome]:
        return future.result()


class _Cluster(Crew):
    """Each Dask worker solves in a pool of its own, so the limits hold there too. Dask redoes a lost worker's tasks.

    A task costs Dask as much time as an easy system takes to solve, so batches grow while the systems are easy.
    """

    _LOST = "the connection to the Dask scheduler was lost"

    def __init__(self, client: "Client") -> None:
        super().__init__(client.get_executor(pure=False), 0)
        self._client = client
        self._count_threads()
        if not self._threads:
            say("The scheduler has no workers yet: waiting for one.")

    def submit(self, texts: Sequence[str], options: Options, compare: bool, widen: bool) -> Future[list[Outcome]]:
        if time.monotonic() - self._counted > _RECOUNT:
            self._count_threads()
        with self._connected():
            return super().submit(texts, options, compare, widen)

    def outcomes(self, future: Future[list[Outcome]]) -> list[Outcome]:
        from distributed import KilledWorker

        if future.cancelled():
            raise Failure(self._LOST)
        try:
            outcomes = future.result()
        except KilledWorker:
            return [Outcome(stopped="every Dask worker that took this system was lost")]
        except Exception as error:
            raise Failure(f"a Dask worker failed ({error!r}): does each have this version of tanhwave?") from error
        each = sum(outcome.seconds for outcome in outcomes) / len(outcomes)
        self.batch = max(1, min(2 * self.batch, int(BATCH_SECONDS / max(each, BATCH_SECONDS / _LARGEST_BATCH))))
        return outcomes

    def _count_threads(self) -> None:
        with self._connected():
            self._threads = sum(self._client.nthreads().values())
        self._counted = time.monotonic()

    @contextmanager
    def _connected(self) -> Iterator[None]:
        try:
            yield
        except Exception as error:  # Dask has no narrower class for a client that is closed
            raise Failure(self._LOST) from error


@contextmanager
def local(jobs: int) -> Iterator[Crew]:
    shared_pool().size = jobs
    threads = ThreadPoolExecutor(jobs)
    try:
        yield Crew(threads, jobs)
    finally:
        threads.shutdown(wait=False, cancel_futures=True)


@contextmanager
def cluster(address: str) -> Iterator[Crew]:
    extras.require("dask")
    from distributed import Client

    # What goes wrong is told in one line, where Dask would log its tracebacks. It gives the client's log its own level.
    for log in ("distributed", "distributed.client"):
        logging.getLogger(log).setLevel(logging.CRITICAL)
    try:
        client = Client(address, timeout=CONNECT_LIMIT, set_as_default=False)
    except (OSError, ValueError) as error:
        raise Failure(f"cannot reach a Dask scheduler at '{address}': {error}") from None
    with client:
        yield _Cluster(client)

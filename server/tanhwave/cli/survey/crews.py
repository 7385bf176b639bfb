"""Where systems are solved: by this machine's workers, or by those of a Dask cluster."""

import logging
from collections.abc import Iterator
from concurrent.futures import Executor, Future, ThreadPoolExecutor
from contextlib import contextmanager
from dataclasses import dataclass

from tanhwave.cli import extras
from tanhwave.cli.terminal import Failure, say
from tanhwave.jobs import shared_pool
from tanhwave.jobs.attempt import Outcome, attempt
from tanhwave.method.results import Options

CONNECT_LIMIT = 10
"""Seconds to wait for a scheduler, at first and after losing it."""


@dataclass(frozen=True)
class Crew:
    executor: Executor
    backlog: int
    """How many systems to hand out ahead: enough to keep every worker busy, and few enough to keep memory flat."""

    def submit(self, text: str, options: Options, compare: bool) -> Future[Outcome]:
        return self.executor.submit(attempt, text, options, compare)

    def outcome(self, future: Future[Outcome]) -> Outcome:
        return future.result()


class _Cluster(Crew):
    """Each Dask worker solves in a pool of its own, so the limits hold there too. Dask redoes a lost worker's tasks."""

    _LOST = "the connection to the Dask scheduler was lost"

    def submit(self, text: str, options: Options, compare: bool) -> Future[Outcome]:
        try:
            return super().submit(text, options, compare)
        except Exception as error:  # Dask has no narrower class for a client that is closed
            raise Failure(self._LOST) from error

    def outcome(self, future: Future[Outcome]) -> Outcome:
        from distributed import KilledWorker

        if future.cancelled():
            raise Failure(self._LOST)
        try:
            return future.result()
        except KilledWorker:
            return Outcome(stopped="every Dask worker that took this system was lost")
        except Exception as error:
            raise Failure(f"a Dask worker failed ({error!r}): does each have this version of tanhwave?") from error


@contextmanager
def local(jobs: int) -> Iterator[Crew]:
    shared_pool().size = jobs
    threads = ThreadPoolExecutor(jobs)
    try:
        yield Crew(threads, 2 * jobs)
    finally:
        threads.shutdown(wait=False, cancel_futures=True)


@contextmanager
def cluster(address: str) -> Iterator[Crew]:
    extras.require("dask")
    from distributed import Client

    logging.getLogger("distributed").setLevel(logging.CRITICAL)
    try:
        client = Client(address, timeout=CONNECT_LIMIT, set_as_default=False)
    except (OSError, ValueError) as error:
        raise Failure(f"cannot reach a Dask scheduler at '{address}': {error}") from None
    with client:
        threads = sum(client.nthreads().values())
        if not threads:
            say(f"The scheduler at {address} has no workers yet: waiting for one.")
        yield _Cluster(client.get_executor(pure=False), max(64, 4 * threads))

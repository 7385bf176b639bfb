"""A worker as its pool sees it: started, given one task at a time, watched, and killed."""

import pickle
import queue
import signal
import sys
import threading
import time
from collections.abc import Callable
from concurrent.futures import CancelledError
from contextlib import suppress
from dataclasses import dataclass
from typing import IO, Any, cast

from tanhwave.jobs import channel
from tanhwave.jobs.task import Died, OutOfMemory, OutOfTime, T, Task
from tanhwave.jobs.tree import ProcessTree

START_LIMIT = 120.0
"""Seconds for an interpreter to start and import a task's modules, on however slow a disk."""
_TICK = 0.05
_MEMORY_INTERVAL = 0.5


@dataclass(frozen=True, slots=True)
class Setup:
    memory: int
    low_priority: bool
    preload: tuple[str, ...]

    def command(self, lifeline: int) -> list[str]:
        """A fresh interpreter that finds modules where this one does, and never imports the user's script."""
        arguments = (lifeline, self.memory, self.low_priority, self.preload)
        program = f"import sys; sys.path[:] = sys.argv[1:]; from tanhwave.jobs.worker import main; main{arguments}"
        return [sys.executable, "-P", "-c", program, *map(str, sys.path)]


class Worker:
    def __init__(self, setup: Setup) -> None:
        self._setup = setup
        try:
            self._tree = ProcessTree(setup.command, setup.low_priority)
        except OSError as error:
            raise Died(f"a worker process could not be started: {error}") from error
        self._requests = cast(IO[bytes], self._tree.root.stdin)
        self._inbox: queue.SimpleQueue[bytes | None] = queue.SimpleQueue()
        self._killing = threading.Lock()
        self._killed = False
        self._greeted = False
        self._busy = False
        self._memory = 0
        self._measure_at = 0.0
        threading.Thread(target=self._listen, name="tanhwave-listener", daemon=True).start()

    @property
    def reusable(self) -> bool:
        """Whether it is alive, between tasks, and not so swollen that the next task would pay for the last."""
        return not self._busy and self._memory < self._setup.memory / 2 and self._tree.root.poll() is None

    def perform(self, task: Task[T], on_report: Callable[[Any], None], cancelled: Callable[[], bool]) -> T:
        """The task's value. Raises what the task raised, `Stopped` or `CancelledError`."""
        deadline = time.monotonic() + START_LIMIT
        overdue: Exception = Died("a worker process did not start in time")
        if not self._greeted:
            self._next(deadline, overdue, cancelled)
            self._greeted = True
        with suppress(OSError):  # a worker that is gone shows as the end of its replies
            channel.send(self._requests, task.call)
        self._busy = True
        self._measure_at = time.monotonic() + _MEMORY_INTERVAL
        while True:
            kind, value = pickle.loads(self._next(deadline, overdue, cancelled))
            if kind == "started":
                deadline, overdue = time.monotonic() + task.time_limit, OutOfTime("the time limit was reached")
            elif kind == "report":
                on_report(value)
            elif kind == "error" and isinstance(value, MemoryError):
                raise self._out_of_memory()
            else:
                self._busy = False
                if kind == "error":
                    raise value
                return cast(T, value)

    def kill(self) -> None:
        with self._killing:
            if not self._killed:
                self._killed = True
                self._tree.kill()
                with suppress(OSError):
                    self._requests.close()

    def _next(self, deadline: float, overdue: Exception, cancelled: Callable[[], bool]) -> bytes:
        """Wait for a message, keeping watch meanwhile."""
        while not cancelled():
            if time.monotonic() > deadline:
                raise overdue
            self._check_memory()
            with suppress(queue.Empty):
                if (message := self._inbox.get(timeout=_TICK)) is None:
                    raise self._death()
                return message
            if self._tree.root.poll() is not None:
                self.kill()  # its forks hold the pipe open
        raise CancelledError

    def _check_memory(self) -> None:
        if self._busy and time.monotonic() > self._measure_at:
            self._memory = self._tree.memory()
            self._measure_at = time.monotonic() + _MEMORY_INTERVAL
            if self._memory > self._setup.memory:
                raise self._out_of_memory()

    def _out_of_memory(self) -> OutOfMemory:
        return OutOfMemory(f"the memory limit of {self._setup.memory >> 20} MB was reached")

    def _death(self) -> Died:
        self.kill()
        status = self._tree.root.returncode
        cause = (signal.strsignal(-status) or f"signal {-status}").lower() if status < 0 else f"exit status {status}"
        return Died(f"the worker process ended unexpectedly ({cause})")

    def _listen(self) -> None:
        """Pipes cannot be polled on Windows, so a thread turns this one into a queue."""
        with cast(IO[bytes], self._tree.root.stdout) as replies:
            if any(line.endswith(channel.GREETING) for line in replies):
                self._inbox.put(channel.GREETING)
                while message := channel.receive(replies):
                    self._inbox.put(message)
        self._inbox.put(None)

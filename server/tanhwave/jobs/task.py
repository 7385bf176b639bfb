"""A piece of work for a pool, and the ways in which it can be stopped."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, Generic, TypeVar

T = TypeVar("T")


class Stopped(Exception):
    """A task did not reach its end. The message says why, in words for the user."""


class OutOfTime(Stopped):
    pass


class OutOfMemory(Stopped):
    pass


class Died(Stopped):
    """The worker crashed, or something else killed it."""


@dataclass(frozen=True, slots=True)
class Task(Generic[T]):
    call: Callable[[], T]
    """A top-level function, or a `functools.partial` of one: it is pickled."""
    time_limit: float
    """In seconds from the start of the call. Waiting for a worker does not count."""
    salvage: Callable[[Any, Stopped], T] | None = None
    """Makes an answer of the last report of a task that was stopped."""

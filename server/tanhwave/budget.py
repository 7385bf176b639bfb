"""A bound on work. It counts operations and not seconds, so that every machine gives the same answer."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from math import inf


class Exhausted(Exception):
    """The work that was allowed is spent."""


class Budget:
    """An amount of work that may still be done, in whatever unit its user counts.

    >>> budget = Budget(10)
    >>> with budget.separately():
    ...     budget.spend(11)
    ...     print("This is not reached.")
    >>> budget.left
    10
    """

    def __init__(self, allowed: float = inf, error: Callable[[], Exception] = Exhausted) -> None:
        self.left = self._allowed = allowed
        self._error = error

    def spend(self, amount: float) -> None:
        """Account for some work, and raise the error if that passes the bound."""
        self.left -= amount
        if self.left < 0:
            raise self._error()

    @contextmanager
    def separately(self) -> Iterator[None]:
        """Give a task up once it raises `Exhausted`, and start the next one with the full amount."""
        with suppress(Exhausted):
            yield
        self.left = self._allowed

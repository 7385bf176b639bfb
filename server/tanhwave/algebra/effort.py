"""A bound on the work of an elimination, for callers that have another way out. It counts terms, never seconds."""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

from flint import fmpz_mpoly

from tanhwave.budget import Budget

_current: ContextVar[Budget | None] = ContextVar("budget", default=None)


class TooLong(Exception):
    """Polynomials have grown past what is worth working on."""


@contextmanager
def limited(products: float | None) -> Iterator[None]:
    """Raise `TooLong` once the block has done as much work as multiplying so many pairs of terms."""
    token = _current.set(None if products is None else Budget(products, TooLong))
    try:
        yield
    finally:
        _current.reset(token)


def left() -> float:
    """Return what remains of the innermost bound, which is nothing once it is passed."""
    budget = _current.get()
    return max(budget.left, 0) if budget else 0


def spend(first: fmpz_mpoly, second: fmpz_mpoly) -> None:
    """Account for a product. That of two terms takes about as long as eight of machine words."""
    if budget := _current.get():
        budget.spend(max(len(first) * len(second), weight(first) * weight(second) // 8))


def charge(products: float) -> None:
    if budget := _current.get():
        budget.spend(products)


def weight(poly: fmpz_mpoly) -> int:
    """Return the number of terms, where a long coefficient counts as several."""
    return len(poly) * (1 + poly.leading_coefficient().bit_length() // 64)

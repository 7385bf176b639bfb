"""A bound on the work of an elimination, for callers that have another way out. It counts terms, never seconds."""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

from flint import fmpz_mpoly

_left: ContextVar[float | None] = ContextVar("left", default=None)


class TooLong(Exception):
    """Polynomials have grown past what is worth working on."""


@contextmanager
def limited(products: float | None) -> Iterator[None]:
    """Raise `TooLong` once the block has done as much work as multiplying so many pairs of terms."""
    token = _left.set(products)
    try:
        yield
    finally:
        _left.reset(token)


def left() -> float:
    """What remains of the innermost bound, and nothing once it is passed."""
    return max(_left.get() or 0, 0)


def spend(first: fmpz_mpoly, second: fmpz_mpoly) -> None:
    """Account for a product."""
    if _left.get() is not None:
        charge(weight(first) * weight(second))


def charge(products: float) -> None:
    if (before := _left.get()) is not None:
        _left.set(before - products)
        if before < products:
            raise TooLong


def weight(poly: fmpz_mpoly) -> int:
    """The number of terms, where a long coefficient counts as several."""
    return len(poly) * (1 + poly.leading_coefficient().bit_length() // 64)

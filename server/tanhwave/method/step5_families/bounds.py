"""Bounds on the algebra of step 5. They count terms and moves, never seconds, so every machine gives the same text."""

from collections.abc import Iterable, Sequence
from contextlib import AbstractContextManager

from tanhwave.algebra import Component, Elimination, Link, Poly, pseudo_remainder
from tanhwave.algebra.effort import TooLong, limited, weight

__all__ = ["BEARABLE", "READABLE", "TooLong", "checked", "decompose", "remainder", "within"]

READABLE = 300
"""The weight of a polynomial past which a way of writing a branch is given up for another."""

BEARABLE = 6000
"""The same, where there is no other way."""

_PRODUCTS_PER_TERM = 1000  # The intermediate results of a division are far longer than the last.


def within(limit: int) -> AbstractContextManager[None]:
    """Return a bound on the divisions that it may take to reach polynomials of this weight."""
    return limited(_PRODUCTS_PER_TERM * limit)


def checked(poly: Poly, limit: int) -> Poly:
    if weight(poly) > limit:
        raise TooLong
    return poly


def remainder(poly: Poly, chain: Sequence[Link], limit: int) -> Poly:
    """Return the pseudo-remainder, up to a number."""
    for variable, divisor in reversed(chain):
        poly = checked(pseudo_remainder(poly, divisor, variable)[0], 10 * limit)
    return poly.primitive()[1]


def decompose(equations: Sequence[Poly], nonzero: Iterable[Poly], limit: int) -> list[Component]:
    with within(limit):
        elimination = Elimination(equations[0].context(), [equations], nonzero)
        for _ in range(limit):
            if elimination.advance():
                return elimination.components
            if elimination.size > limit:
                break
    raise TooLong

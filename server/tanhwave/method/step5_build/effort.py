"""Bounds on the algebra of step 5. They count terms and moves, never seconds, so every machine gives the same text."""

from collections.abc import Iterable, Sequence
from math import comb, prod

from tanhwave.algebra import Component, Elimination, Link, Poly, degree, pseudo_remainder

READABLE = 300
"""The weight of a polynomial past which a way of writing a branch is given up for another."""

BEARABLE = 6000
"""The same, where there is no other way."""

_MOVES = 600
_SWELL = 200
"""How many times the limit a remainder may be at worst, before its terms cancel."""


class TooLong(Exception):
    """A polynomial has grown past what is worth working on."""


def weight(poly: Poly) -> int:
    """The number of terms, where a long coefficient counts as several."""
    return len(poly) * (1 + poly.leading_coefficient().bit_length() // 64)


def checked(poly: Poly, limit: int) -> Poly:
    if weight(poly) > limit:
        raise TooLong
    return poly


def remainder(poly: Poly, chain: Sequence[Link], limit: int) -> Poly:
    """The pseudo-remainder. A division is not begun if its result could be far too long."""
    for variable, divisor in reversed(chain):
        if (steps := degree(poly, variable) - degree(divisor, variable) + 1) > 0:
            if len(poly) * comb(len(divisor) + steps - 1, steps) > _SWELL * limit:
                pairs = zip(poly.degrees(), divisor.degrees(), strict=True)
                dense = prod(1 + own + steps * other for i, (own, other) in enumerate(pairs) if i != variable)
                if dense > _SWELL * limit:
                    raise TooLong
            poly = checked(pseudo_remainder(poly, divisor, variable)[0].primitive()[1], 10 * limit)
    return poly


def decompose(equations: Sequence[Poly], nonzero: Iterable[Poly]) -> list[Component]:
    elimination = Elimination(equations[0].context(), [equations], nonzero)
    for _ in range(_MOVES):
        if elimination.advance():
            return elimination.components
        if elimination.size > BEARABLE // 4:
            break
    raise TooLong

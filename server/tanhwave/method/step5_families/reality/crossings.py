"""A real root of a `where` line that is no polynomial, such as c = 2*tanh(c), which ties a speed to a delay."""

from fractions import Fraction
from itertools import pairwise

from flint import arb

from tanhwave.language import substitute
from tanhwave.language.expressions import Expr, Number
from tanhwave.numerics.constants import enclosure

REACH = 64
_GRID = [Fraction(8 + step, 8) * Fraction(2) ** power for power in range(-6, 6) for step in range(8)]
_HALVINGS = 44


def nearest_root(condition: Expr, name: str) -> arb | None:
    """Return the first root at which the sign changes, from near zero up to `REACH`, and else down to its negative.

    >>> from tanhwave.language import read_expression
    >>> nearest_root(read_expression("c - 2*tanh(c)"), "c").str(5, radius=False)
    '1.9150'
    >>> nearest_root(read_expression("2*c - tanh(c)"), "c") is None
    True
    """

    def value(place: Fraction) -> arb:
        ball = enclosure(substitute(condition, {name: Number(place)}))
        return ball.real if ball is not None and ball.imag.contains(0) else arb("nan")

    for sign in (1, -1):
        samples = ((sign * place, value(sign * place)) for place in (*_GRID, Fraction(REACH)))
        for (near, first), (far, last) in pairwise(samples):
            if first * last < 0:
                for _ in range(_HALVINGS):
                    middle = (near + far) / 2
                    near, far = (middle, far) if value(middle) * first > 0 else (near, middle)
                if abs(value(near)) < abs(first) + abs(last):  # At a pole it has grown instead.
                    return arb(near.numerator) / near.denominator
    return None

"""The powers w = u^q that turn a fractional or negative degree M of u into the whole degree q*M of w.

The system stays polynomial if the powers of u at each site differ, from term to term, by multiples of q. For a
fraction the largest such q is taken, since its waves include those of every smaller one.
"""

from collections.abc import Mapping, Sequence
from fractions import Fraction
from itertools import islice
from math import gcd
from typing import NamedTuple

from tanhwave.method.step2_degrees.balance import Balance

_CANDIDATES = 20  # The simplest degrees come early, and this runs on a keystroke.


class BalancingPowers(NamedTuple):
    degrees: tuple[Fraction, ...]
    indices: Mapping[int, int]
    """This is the q of each function whose degree is no positive whole number."""
    is_polynomial: bool
    """Whether no roots are left in the system for the new functions."""


def balancing_powers(balance: Balance, beside_whole: bool = False) -> list[BalancingPowers]:
    """Return the degrees that balance and are not all positive and whole, from the simplest on.

    The reciprocal of a wave is a wave too, so degrees are left out if others balance with fewer negative ones.
    With `beside_whole`, positive whole degrees do not count as such others.
    """
    functions, searched = balance.form.system.functions, balance.form.substitution.reciprocals_searched
    candidates = [
        degrees
        for degrees in islice(balance.moving.rational_degrees(), _CANDIDATES)
        if not any(name in searched and degree < 0 for name, degree in zip(functions, degrees, strict=True))
        and not (all(map(_is_natural, degrees)) and (beside_whole or not balance.moving.is_ruled(degrees)))
    ]
    fewest = min(map(_negatives, candidates), default=0)
    found = (_powers(balance, degrees) for degrees in candidates if _negatives(degrees) == fewest)
    return sorted((each for each in found if each.indices), key=_complexity)


def _is_natural(degree: Fraction) -> bool:
    return degree.denominator == 1 and degree.numerator > 0


def _negatives(degrees: Sequence[Fraction]) -> int:
    return sum([degree.numerator < 0 for degree in degrees])


def _complexity(powers: BalancingPowers) -> tuple[bool, int]:
    return not powers.is_polynomial, sum(each.denominator for each in powers.degrees)


def _powers(balance: Balance, degrees: tuple[Fraction, ...]) -> BalancingPowers:
    indices, is_polynomial = {}, True
    for function, degree in enumerate(degrees):
        if not _is_natural(degree):
            spacing = _spacing(balance, function)
            is_polynomial &= spacing % degree.denominator == 0
            index = spacing if spacing and degree.denominator > 1 and is_polynomial else degree.denominator
            indices[function] = index if degree > 0 else -index
    return BalancingPowers(degrees, indices, is_polynomial)


def _spacing(balance: Balance, function: int) -> int:
    """Return the greatest common divisor of the differences between the powers of a function at a site."""
    spacing = 0
    for site in balance.moving.sites:
        powers = [dict(order.weights).get(function, 0) for order in site.by_order] + [0] * site.has_regular_terms
        spacing = gcd(spacing, *(power - powers[0] for power in powers))
    return spacing

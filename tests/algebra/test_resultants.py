import random

import pytest

from tanhwave.algebra import Ring
from tanhwave.algebra.resultants import HIGH, resultant

RING = Ring.get(("unused", "x", "y"))
_, X, Y = RING.gens()


def curve(chance, lead):
    """Of a degree in x that is high enough to be interpolated."""
    top = chance.randint(HIGH, HIGH + 3)
    terms = (chance.randint(-99, 99) * X ** chance.randrange(top) * Y ** chance.randrange(5) for _ in range(12))
    return sum(terms, lead * X**top + 101)


@pytest.mark.parametrize("seed", range(5))
@pytest.mark.parametrize("lead", [-3, Y, (Y + 9) * (Y - 40) * (Y - 10**30), 2 * Y**2 - 1])
def test_interpolation_agrees_with_subresultants_even_where_a_leading_coefficient_vanishes(lead, seed):
    chance = random.Random(seed)
    first, second = curve(chance, lead), curve(chance, Y - seed)
    assert resultant(first, second, 1) == first.resultant(second, 1) != 0


def test_curves_with_a_common_part_have_the_resultant_zero():
    chance = random.Random(0)
    assert resultant((X - Y) * curve(chance, 1), (X - Y) * curve(chance, Y), 1) == 0

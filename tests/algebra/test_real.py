from math import prod
from random import Random

import pytest

from tanhwave.algebra import Ring, factors
from tanhwave.algebra.real import RealPoints

RING = Ring.get(("x", "y", "c", "h"))
X, Y, C, H = RING.gens()
POINTS = RealPoints(even=frozenset({0, 1}), odd=frozenset({2, 3}))


@pytest.mark.parametrize(
    ("poly", "nonzero", "is_missed"),
    [
        (X**2 + Y**2, {0}, True),
        (X**2 + Y**2, set(), False),
        (X**2 + X * Y + Y**2, {1}, True),
        (X**2 + 3 * X * Y + Y**2, {0, 1}, False),
        (X**6 - X + 1, set(), True),
        (X**6 - 3 * X + 1, set(), False),
        (C**2 + H**2, {2}, True),
        (C**2 + X**2, {0, 2}, False),
        (3 * H**2 + 1, set(), False),
        (H**4 + H**2 + 1, set(), True),
    ],
)
def test_what_has_no_real_or_imaginary_zero(poly, nonzero, is_missed):
    assert POINTS.miss(poly, nonzero) == is_missed


def test_nothing_is_assumed_of_another_variable():
    assert not RealPoints(frozenset({0})).miss(X**2 + Y**2 + 1, set())


@pytest.mark.parametrize("seed", range(200))
def test_a_planted_zero_is_never_missed(seed):
    random = Random(seed)
    x, y, c, h = (random.randint(-2, 2) for _ in range(4))
    unit = random.choice([1, 1j])
    point = [x, y, c * unit, h * unit]

    def value(poly):
        return sum(
            int(k) * prod(a ** int(power) for a, power in zip(point, powers, strict=True)) for powers, k in poly.terms()
        )

    def square():
        return sum(random.randint(-2, 2) * random.choice([X, Y, C**2, C * H, X**0]) for _ in "ab") ** 2

    whole = X**2 + square() + square()
    for factor in factors(whole - round(value(whole).real)):
        if abs(value(factor)) < 1e-6:
            assert not POINTS.miss(factor, {index for index, each in enumerate(point) if each})


def test_the_tanh_of_a_real_or_imaginary_number_is_not_real_beyond_one():
    points = RealPoints(frozenset(), odd=frozenset({0}), small=frozenset({0}))
    polys = X**2 - 3, X - 2, 3 * X**2 - 1, X**2 + 3, X**4 - 3
    assert [points.miss(poly, set()) for poly in polys] == [True, True, False, False, False]

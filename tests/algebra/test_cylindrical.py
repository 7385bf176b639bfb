from itertools import product
from math import prod
from random import Random

import pytest

from tanhwave.algebra import Ring
from tanhwave.algebra.cylindrical import has_real_point

X, Y, Z = Ring.get(("x", "y", "z")).gens()
TINY = 10**12


@pytest.mark.parametrize(
    ("positive", "zero", "expected"),
    [
        ([], None, True),
        ([-(X**2)], None, False),
        ([X - Y, Y - Z, Z - X], None, False),
        ([X * Y - 1, 2 - X**2 - Y**2], None, False),
        ([X * Y - 1, 2 * TINY + 1 - TINY * (X**2 + Y**2)], None, True),
        ([Z, 1 - Z, X - Y, 2 * X * Z - X - Y * Z, 2 * Y - X - Y * Z], None, False),
        ([], X**2 + Y**2 + 1, False),
        ([Y, Y**2 - X**2, 1 - Y**2], X**2 - 2 * Y, False),
        ([Y, Y**2 - X**2, 1 - Y**2], 3 * X**2 - Y, True),
        ([X - 1], (X**2 - 2) * (Y**2 + 1), True),
        ([X - 2], (X**2 - 2) * (Y**2 + 1), False),
    ],
)
def test_known_answers(positive, zero, expected):
    assert has_real_point(positive, zero) is expected


def random_poly(random):
    return sum(random.choice([-2, -1, 1, 3]) * prod(random.choices([X, Y, Z, 1], k=2)) for _ in "abc") + X * 0


@pytest.mark.parametrize("seed", range(20))
def test_a_planted_point_is_never_missed(seed):
    random = Random(seed)
    point = random.choice([*product(range(-3, 4), repeat=3)])
    positive = [50 * (poly - poly(*point)) + 1 for poly in map(random_poly, [random] * 3)]
    surface = X * 100 + random_poly(random)
    assert has_real_point(positive)
    assert has_real_point(positive, surface - surface(*point))


@pytest.mark.parametrize("seed", range(20))
def test_a_planted_contradiction_is_always_seen(seed):
    first, second = map(random_poly, [Random(seed)] * 2)
    assert not has_real_point([first, second, -first - (1 + Y**2) * second])
    assert not has_real_point([first, second], first + second + 1)

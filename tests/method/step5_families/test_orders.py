from random import Random

import pytest

from tanhwave.algebra import Ring, decompose, pseudo_remainder
from tanhwave.algebra.effort import TooLong, limited
from tanhwave.algebra.points import GenericPoint
from tanhwave.method.step5_families.bounds import READABLE
from tanhwave.method.step5_families.parametrise.orders import reordered

x, y, z = Ring.get(("x", "y", "z")).gens()


def test_another_order_describes_the_same_curve():
    (curve,) = decompose([y - x**2, z - x**3])
    chain = reordered(curve.chain, GenericPoint(curve), [2, 1, 0], READABLE)
    assert [(link.variable, link.degree) for link in chain] == [(1, 3), (0, 1)]
    assert all(curve.vanishes(link.poly) for link in chain)


def test_of_the_factors_over_a_field_the_true_one_is_kept():
    (points,) = decompose([z**4 + 1, x - z**2, y - z - z**3])
    chain = reordered(points.chain, GenericPoint(points), [0, 1, 2], READABLE)
    assert [link.degree for link in chain] == [2, 2, 1]
    assert all(points.vanishes(link.poly) for link in chain)


@pytest.mark.parametrize("seed", range(10))
def test_the_modular_point_agrees_with_the_exact_remainder(seed):
    random = Random(seed)

    def drawn():
        return sum(random.randint(-3, 3) * term for term in (x, y, z, x * y, z**2, x**0))

    first, second = x**2 + y + drawn() * z, y**3 + z + random.randint(1, 9)
    for component in decompose([first, second]):
        inside = first * drawn() + second * drawn()
        assert GenericPoint(component).vanishes(inside)
        assert GenericPoint(component).vanishes(inside + x + 1) == component.vanishes(inside + x + 1)


def test_a_long_division_is_given_up_only_within_a_limit():
    dividend, divisor = (x + y + z + 1) ** 12, (y + z + 2) * x**2 + y * x + z
    with pytest.raises(TooLong), limited(1000):
        pseudo_remainder(dividend, divisor, 0)
    assert pseudo_remainder(dividend, divisor, 0)[0].degrees()[0] == 1

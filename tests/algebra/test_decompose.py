from itertools import product
from math import prod
from random import Random

import pytest

from tanhwave.algebra import Elimination, Ring, decompose, factors
from tanhwave.algebra.portfolio import STRATEGIES


def members(components, point):
    return [
        each
        for each in components
        if all(link.poly(*point) == 0 for link in each.chain) and all(poly(*point) != 0 for poly in each.nonzero)
    ]


def count(components):
    assert all(each.dimension == 0 for each in components)
    return sum(prod(link.degree for link in each.chain) for each in components)


def test_points_at_a_special_value_of_a_parameter_are_kept():
    c, x, y, z, k = Ring.get(("c", "x", "y", "z", "k")).gens()
    found = decompose([c * x, c * y + k * (k * y + z), c * z + k * y, x**2 + y**2 + z**2 - 1])
    parts = [part for each in found for part in decompose([k - 1, *(link.poly for link in each.chain)], each.nonzero)]
    assert count(parts) == 6


def test_roots_of_degree_35_are_kept():
    x, y = Ring.get(("x", "y")).gens()
    equations = [3 * x**3 * y + 5 * x * y**6 + 2, x**5 + y**5 - 1]
    found = decompose(equations)
    assert count(found) == 35
    assert all(each.vanishes(poly) for each in found for poly in equations)


def test_a_link_is_split_over_the_roots_below_it():
    x, y = Ring.get(("x", "y")).gens()
    found = decompose([x**2 - 2, y**2 - 8])
    assert sorted((each.vanishes(y - 2 * x), each.vanishes(y + 2 * x)) for each in found) == [(0, 1), (1, 0)]


def test_what_must_not_vanish_removes_its_components():
    x, y = Ring.get(("x", "y")).gens()
    (line,) = decompose([x * (x - y) * (y**2 + 1)], [x, y**4 - 1])
    assert line.vanishes(x - y)


def test_factors_with_long_coefficients():
    x, y = Ring.get(("x", "y")).gens()
    parts = [x**2 + 10**30 * y**2 + 1, x**2 + 3 * 10**30 * y**2 + 1]
    assert sorted(map(str, factors(prod(parts)))) == sorted(map(str, parts))


def test_a_layer_is_not_computed_once_every_case_has_ended():
    x, y = Ring.get(("x", "y")).gens()

    def layers():
        yield [x * y, x - y]
        raise AssertionError

    elimination = Elimination(x.context(), layers(), [x + y])
    while not elimination.advance():
        pass
    assert elimination.components == []


@pytest.mark.parametrize("strategy", STRATEGIES[:3])
@pytest.mark.parametrize("seed", range(40))
def test_the_components_hold_exactly_the_integer_solutions(seed, strategy):
    random, ring = Random(seed), Ring.get(("x", "y", "z"))
    root = [random.randint(-1, 1) for _ in range(3)]

    def poly():
        terms = (
            random.choice([-2, -1, 1, 2]) * prod(random.choices(ring.gens(), k=random.randint(1, 2))) for _ in "abc"
        )
        return (whole := sum(terms)) - whole(*root) * random.choice([1, 1, 1, 0]) or ring.gen(0)

    equations = [prod(poly() for _ in range(random.randint(1, 2))) for _ in range(random.randint(2, 4))]
    nonzero = [poly() + 1]
    elimination = Elimination(ring, [equations], nonzero, strategy=strategy)
    effort = 1  # so little that moves are undone and tried again
    while not elimination.attempt(effort):
        effort *= 1.5

    assert all(each.vanishes(equation) for each in elimination.components for equation in equations)
    for point in product(range(-2, 3), repeat=3):
        is_solution = all(each(*point) == 0 for each in equations) and nonzero[0](*point) != 0
        assert bool(members(elimination.components, point)) == is_solution, point

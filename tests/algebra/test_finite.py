"""The Gröbner bases modulo primes, against elimination."""

from math import inf, prod
from random import Random

import pytest

from tanhwave.algebra import Ring, decompose
from tanhwave.algebra.finite import FiniteSolver
from tanhwave.algebra.layers import Layers
from tanhwave.algebra.state import State

RING = Ring.get(("x", "y", "z"))
X, Y, Z = RING.gens()


def solved(equations, nonzero=()):
    """The components, or None if the solver gives up."""
    start = State()
    for poly in nonzero:
        start.forbid(poly)
    solver = FiniteSolver(RING, Layers([equations]), frozenset(), start)
    while not solver.attempt(1e12):
        if solver.stalled_at == inf:
            return None
    assert all(each.vanishes(poly) for each in solver.components for poly in equations)
    assert not any(each.vanishes(poly) for each in solver.components for poly in nonzero)
    return solver.components


def count(components):
    return sum(prod(link.degree for link in each.chain) for each in components)


@pytest.mark.parametrize("seed", range(25))
def test_it_finds_as_many_roots_as_an_elimination(seed):
    random = Random(seed)

    def poly(lead):
        terms = (random.randint(-3, 3) * prod(random.choices([X, Y, Z, 1], k=1)) for _ in "abc")
        return lead * random.choice([lead, lead + 1]) + sum(terms)

    equations = [poly(X) * random.choice([1, X - Y]), poly(Y), poly(Z) ** random.randint(1, 2)]
    nonzero = random.sample([X, Y, Z, X + Y - 1, Z**2 - X], 2)
    assert count(solved(equations, nonzero)) == count(decompose(equations, nonzero))


def test_long_coefficients_take_many_primes():
    big = 10**40 + 7
    assert count(solved([X**3 - big * Y - 1, Y**2 + 3 * X * Z - big, 7 * Z**2 + X - big * Y])) == 12


def test_roots_that_no_variable_tells_apart_are_all_found():
    assert count(solved([X**2 - X, Y**2 - Y + X**2 - X, Z**3 - Z + Y**2 - Y])) == 12


def test_even_powers_keep_both_signs():
    assert count(solved([X**2 + Y - 3, X**4 + Y**2 * Z - 5, Z**2 + Y + X**2 - 4], [X, X - 1])) == 5


def test_a_curve_that_must_not_vanish_leaves_its_isolated_points():
    line = X + Y + Z - 1
    assert count(solved([line * (X**2 - 2), line * (Y - X), line * (Z - 3) + X**2 - 2], [line])) == 2


def test_an_overdetermined_system_has_no_root():
    assert solved([X**2 + Y * Z - 1, Y**2 + X * Z - 2, Z**2 + X * Y - 3, X * Y * Z + X - 4]) == []


def test_it_gives_up_on_a_curve():
    assert solved([X**2 + Y**2 + Z**2 - 1, X * Y - Z - 2]) is None


def test_a_layer_that_is_too_long_waits_for_more_effort():
    solver = FiniteSolver(RING, Layers([[X - 1, Y - 1, Z - 1, (X + Y + Z + 1) ** 12 + X]]), frozenset(), State())
    assert not solver.attempt(1000)
    assert solver.stalled_at == 1000
    while not solver.attempt(1e12):
        pass
    assert solver.components == []

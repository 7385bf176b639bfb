from copy import copy
from itertools import count, product
from math import prod
from random import Random

import pytest

from tanhwave.algebra import Elimination, Hints, Portfolio, Ring, portfolio
from tanhwave.algebra.board import Board, Ticket
from tanhwave.algebra.polynomials import reflected
from tanhwave.algebra.race import Race
from tanhwave.algebra.real import RealPoints

RING = Ring.get(("x", "y", "z"))
X, Y, Z = RING.gens()
LAYERS = [[(X**2 - 2) * (X - Y * Z), Y**2 + X * Z - 3], [(Y - 1) * (Z**3 - X)]]


@pytest.fixture
def slow_clock(monkeypatch):
    """Every move seems to take a second, and every runner joins at once."""
    monkeypatch.setattr(portfolio, "HARD", 1)
    monkeypatch.setattr(portfolio, "monotonic", count().__next__)


@pytest.fixture(params=["divided", "divided twice"])
def divided(request, monkeypatch):
    """The system is split into cases, with no rival. Perhaps each case is as well."""
    depth = 1 if request.param == "divided" else 2

    def race(entrants, ticket):
        shared = [each for each in entrants if each.kind == "shared"]
        is_top = any(each.kind == "eager" for each in entrants)
        return Race(shared if shared and (is_top or depth == 2) else entrants, ticket)

    monkeypatch.setattr(portfolio, "Race", race)


def holds(first, second):
    return all(second.vanishes(link.poly) for link in first.chain) and not any(map(second.vanishes, first.nonzero))


def is_member(components, point):
    return any(
        all(link.poly(*point) == 0 for link in each.chain) and all(poly(*point) != 0 for poly in each.nonzero)
        for each in components
    )


def random_equations(seed):
    random = Random(seed)

    def poly():
        terms = (random.choice([-2, -1, 1]) * prod(random.choices([X, Y, Z, 1], k=2)) for _ in "abc")
        return sum(terms, X * 0) or X

    return [prod(poly() for _ in range(random.randint(1, 3))) for _ in range(random.randint(2, 3))]


def integer_solutions(equations):
    return {point for point in product(range(-2, 3), repeat=3) if all(each(*point) == 0 for each in equations)}


def integer_members(components):
    return {point for point in product(range(-2, 3), repeat=3) if is_member(components, point)}


def test_many_runners_find_what_one_does(slow_clock):
    alone = Elimination(RING, LAYERS, [Z])
    while not alone.advance():
        pass
    found = Portfolio(RING, LAYERS, [Z]).run()
    assert alone.components
    assert all(any(holds(ours, theirs) for ours in found) for theirs in alone.components)


def test_a_race_goes_on_where_it_stopped(slow_clock):
    contest, turns = Portfolio(RING, LAYERS, [Z]), 0
    while not contest.is_decided:
        contest.run(3)
        turns += 1
    assert turns > 1


def test_a_relaxation_with_solutions_decides_nothing(slow_clock):
    found = Portfolio(RING, LAYERS, [Z], hints=Hints(relaxation=lambda: Elimination(RING, [[]], []))).run()
    assert found
    assert all(each.vanishes(poly) for each in found for layer in LAYERS for poly in layer)


def test_a_relaxation_without_solutions_ends_the_race(slow_clock):
    endless = ([] for _ in count())
    assert Portfolio(RING, endless, [], hints=Hints(relaxation=lambda: Elimination(RING, [[X]], [X]))).run() == []


@pytest.mark.parametrize("seed", range(15))
def test_the_cases_hold_exactly_the_integer_solutions_even_if_only_real_ones_are_wanted(divided, seed):
    equations = random_equations(seed)
    found = Portfolio(RING, [equations], [], hints=Hints(real=RealPoints(frozenset({0, 1, 2})))).run()
    assert integer_members(found) == integer_solutions(equations)


@pytest.mark.parametrize("seed", range(15))
def test_of_two_mirror_images_one_is_found(divided, seed):
    first, second, *_ = random_equations(seed)
    equations = [first * reflected(first, {0}), second, reflected(second, {0})]
    found = integer_members(Portfolio(RING, [equations], [], hints=Hints(symmetries=lambda: [(-X, Y, Z)])).run())
    assert found | {(-x, y, z) for x, y, z in found} == integer_solutions(equations)


@pytest.mark.parametrize("seed", range(15))
def test_of_each_orbit_under_cyclic_permutations_one_root_is_found(divided, seed):
    first, group = random_equations(seed)[0], [(Y, Z, X), (Z, X, Y)]
    equations = [X + Y + Z - seed % 3, first, *(first.compose(*each) for each in group)]
    found = integer_members(Portfolio(RING, [equations], [], hints=Hints(symmetries=lambda: group)).run())
    assert {(*point[k:], *point[:k]) for point in found for k in range(3)} == integer_solutions(equations)


def test_a_mirror_image_is_not_solved_again(divided):
    assert len(Portfolio(RING, [[X**2 - Y**2]], [], hints=Hints(symmetries=lambda: [(-X, Y, Z)])).run()) == 1


def test_dropping_a_complex_root_leaves_a_record(divided):
    real = RealPoints(frozenset({0, 1, 2}))
    contest = Portfolio(RING, [[(X**2 + 1) * (X - 1), Y]], [], hints=Hints(real=real))
    (line,) = contest.run()
    assert not contest.race.is_whole
    assert line.vanishes(X - 1)
    assert real.dropped == [X**2 + 1]


def test_a_race_is_whole_if_a_runner_that_drops_nothing_wins():
    contest = Portfolio(RING, [[(X**2 + 1) * (X - 1), Y]], [], hints=Hints(real=RealPoints(frozenset({0, 1}))))
    assert (len(contest.run()), contest.race.is_whole) == (2, True)


def test_cramers_rule_keeps_the_roots_at_which_the_determinant_is_zero(divided):
    ring = Ring.get(("t", "x", "y", "z"))
    t, x, y, z = ring.gens()
    long = sum(t**k for k in range(2, 16)) * (t - 1)
    rows = [(t + long) * x + (1 + long) * y + z - 1, (1 + long) * x + t * y + (1 - long) * z - 1]
    equations = [*rows, (1 - long) * x + (1 + 2 * long) * y + (t + long) * z - 1]
    found = Portfolio(ring, [equations], []).run()
    for point in product(range(-1, 3), repeat=4):
        assert is_member(found, point) == all(each(*point) == 0 for each in equations)
    assert is_member(found, (1, 2, -1, 0))


@pytest.mark.parametrize("seed", range(8))
def test_two_forks_share_out_the_cases_and_find_every_root_together(divided, slow_clock, seed):
    equations, board, random = random_equations(seed), Board(), Random(seed)
    with board.shared():
        twin = copy(board)
        twin._own = set()
        forks, found = [Portfolio(RING, [equations], [], ticket=Ticket(each) / 0) for each in (board, twin)], []
        while running := [each for each in forks if not each.is_decided]:
            found += random.choice(running).run(2)
    assert integer_members(found) == integer_solutions(equations)
    assert sum(each.race.is_won for each in forks) == 1

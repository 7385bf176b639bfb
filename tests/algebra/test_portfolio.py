from itertools import count

import pytest

from tanhwave.algebra import Elimination, Portfolio, Ring, portfolio

RING = Ring.get(("x", "y", "z"))
X, Y, Z = RING.gens()
LAYERS = [[(X**2 - 2) * (X - Y * Z), Y**2 + X * Z - 3], [(Y - 1) * (Z**3 - X)]]


@pytest.fixture
def slow_clock(monkeypatch):
    """Every move seems to take a second, and every runner joins at once."""
    monkeypatch.setattr(portfolio, "HARD", 1)
    monkeypatch.setattr(portfolio, "monotonic", count().__next__)


def holds(first, second):
    return all(second.vanishes(link.poly) for link in first.chain) and not any(map(second.vanishes, first.nonzero))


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
    found = Portfolio(RING, LAYERS, [Z], relaxation=lambda: Elimination(RING, [[]], [])).run()
    assert found
    assert all(each.vanishes(poly) for each in found for layer in LAYERS for poly in layer)


def test_a_relaxation_without_solutions_ends_the_race(slow_clock):
    endless = ([] for _ in count())
    assert Portfolio(RING, endless, [], relaxation=lambda: Elimination(RING, [[X]], [X])).run() == []

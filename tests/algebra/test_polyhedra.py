import random
from itertools import product

import pytest

from tanhwave.algebra.polyhedra import ONE, Constraints, Polyhedron, cells
from tanhwave.budget import Budget

SIDE = 7
BOX = Constraints((), [{index: -1, ONE: SIDE} for index in range(3)])


@pytest.mark.parametrize("seed", range(100))
def test_the_cells_hold_the_vectors_that_meet_every_condition(seed):
    pick = random.Random(seed).randint

    def rows(count):
        drawn = [{0: pick(-2, 2), 1: pick(-2, 2), 2: pick(-2, 2), ONE: pick(-5, 5)} for _ in range(count)]
        return [{index: weight for index, weight in row.items() if weight} for row in drawn]

    conditions = [[BOX], *([Constraints(rows(pick(0, 1)), rows(pick(0, 2))) for _ in range(3)] for _ in range(3))]
    vectors = product(range(1, SIDE + 1), repeat=3)
    expected = {each for each in vectors if all(any(case.holds(each) for case in cases) for cases in conditions)}
    found = list(cells(Polyhedron.positive(3, Budget()), conditions))
    assert {point for cell in found for point in cell.integer_points(1)} == expected
    assert any(cell.may_hold_integers() for cell in found) == bool(expected)


def test_an_unbounded_line_may_miss_the_integers():
    assert not Polyhedron.positive(2, Budget()).meet(Constraints([{0: 2, 1: -2, ONE: 1}], ())).may_hold_integers()

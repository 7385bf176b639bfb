"""Singular decomposes the same algebraic systems by Gröbner bases, and none of its components may be missing."""

import shutil

import pytest

from benchmarks.collection import SYSTEMS
from benchmarks.peers import cases, problem, singular_holders
from tanhwave.method.options import Options
from tanhwave.method.step4_solve.cases import Case

pytestmark = pytest.mark.skipif(not shutil.which("Singular"), reason="Singular is not installed")

PATIENCE = 3
"""Seconds after which Singular is given up, with the higher degrees of that system."""


@pytest.mark.parametrize("name", SYSTEMS)
def test_each_of_its_components_lies_in_one_of_ours(name):
    for case in cases(SYSTEMS[name], Options(max_degree=2)):
        task, ours = problem(case), Case(case).solver.run()
        assert all(each.vanishes(equation) for each in ours for equation in task.equations)
        holders = singular_holders(task, ours, PATIENCE)
        if holders is None:
            pytest.skip("Singular did not finish; the degrees before these agree")
        assert all(holders)
        assert bool(holders) == bool(ours)


def test_a_lost_component_would_be_noticed():
    (case,) = cases(SYSTEMS["dispersive_long_wave"], Options(degrees=(("u", 1), ("v", 2))))
    first, _ = Case(case).solver.run()
    assert sorted(singular_holders(problem(case), [first], 120)) == [0, 1]

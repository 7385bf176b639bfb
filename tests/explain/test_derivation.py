import pytest

from benchmarks.collection import PAPER, SYSTEMS
from tests.method.searching import solved


def steps(text, **options):
    return [
        [f"{line.words} {line.formula}".strip() for line in step.lines]
        for step in solved(text, steps=True, **options).steps
    ]


def test_the_five_steps_for_the_toda_lattice():
    frame, degrees, system, branches, outcome = steps(PAPER["toda"])
    assert "At site n-1 its argument is T1 = (T - tanh(d))/(1 - T*tanh(d))" in frame
    assert "c^2*(1 - T^2)*((1 - T^2)*u_TT[n] - 2*T*u_T[n])" in frame[-1]
    assert "The balance rule gives M = 1, from M + 2 = 2*M + 1 at site n." in degrees
    assert any(line.startswith("M = 2 is rejected") for line in degrees)
    assert "c*(a1 - c) = 0" in system
    assert "a1 = c" in branches
    assert "1 family" in outcome[0]


def test_a_candidate_without_a_solution_is_named():
    assert "For tanh with M_u = 2, M_v = 2, there is no solution." in steps(PAPER["dispersive_long_wave"])[3]


def test_the_substitution_for_an_exponential_is_shown():
    assert any("y = log(w)" in line for line in steps(SYSTEMS["toda_exponential"], max_degree=1)[0])


@pytest.mark.parametrize("ansatz", ["sech", "shifted", "rational", "elliptic"])
def test_every_class_has_its_system_and_branches(ansatz):
    _, degrees, system, branches, _ = steps(PAPER["mkdv_lattice"], ansatz=(ansatz,), max_degree=1)
    assert degrees[-1] == "The orders at its poles leave (M = 1)."
    assert system[0] == f"For {ansatz} with M = 1, substitute"
    assert branches[0] == f"For {ansatz} with M = 1, branch 1 is"

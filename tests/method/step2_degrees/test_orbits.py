import pytest

from tanhwave.explain.answer import answer
from tanhwave.language import read_section
from tanhwave.method.ansatz import ANSATZE
from tanhwave.method.options import Options
from tanhwave.method.reductions import reduced
from tanhwave.method.step1_transform import transform
from tanhwave.method.step2_degrees.search_space import SearchSpace
from tanhwave.method.step3_equations import AlgebraicSystem
from tanhwave.method.step4_solve.cases import Case

REVERSIBLE = """
u_t[n] = (1 + u[n]*v[n])*(u[n+1] + u[n-1]) - 2*u[n]
v_t[n] = -(1 + u[n]*v[n])*(v[n+1] + v[n-1]) + 2*v[n]
"""
SYMMETRIC = """
u_t[n] = (1 + u[n]*v[n])*(u[n+1] - u[n-1])
v_t[n] = (1 + u[n]*v[n])*(v[n+1] - v[n-1])
"""
LOPSIDED = REVERSIBLE.replace("2*v[n]", "3*v[n]")
WAVES = "u_t + v_x + u*u_x = 0\nv_t + u_x*v + u*v_x + u_xxx = 0"


def patterns(text, ansatz, degrees):
    [form] = transform(reduced(read_section(text).system))
    return [*SearchSpace(form, ANSATZE[ansatz], special=False).patterns(degrees)]


@pytest.mark.parametrize("ansatz", ["sech", "shifted", "rational", "elliptic"])
def test_twins_have_roots_together(ansatz):
    cases = (REVERSIBLE, (1, 1)), (SYMMETRIC, (1, 1)), (LOPSIDED, (1, 1)), (WAVES, (1, 2))
    kinds = [
        (first, *first.orbit) for text, degrees in cases for first in patterns(text, ansatz, degrees) if first.orbit
    ]
    verdicts = [
        {bool(Case(AlgebraicSystem(ANSATZE[ansatz], pattern)).solver.run()) for pattern in kind} for kind in kinds
    ]
    assert verdicts
    assert all(len(each) == 1 for each in verdicts)


@pytest.mark.parametrize(("text", "has_twins"), [(REVERSIBLE, True), (SYMMETRIC, True), (LOPSIDED, False)])
def test_functions_are_exchanged_only_if_the_equations_allow_it(text, has_twins):
    assert any(pattern.orbit for pattern in patterns(text, "shifted", (1, 1))) == has_twins


@pytest.mark.parametrize(
    ("ends", "has_twins"),
    [
        ("u = 0 to 1", False),
        ("u = 0 to 1, v = 0 to 2", False),
        ("u = 0 to 1, v = 0 to 1", True),
        ("u = 0 to 1, v = 1 to 0", True),
    ],
)
def test_functions_are_exchanged_only_if_the_ends_allow_it(ends, has_twins):
    assert any(pattern.orbit for pattern in patterns(f"ends {ends}{SYMMETRIC}", "shifted", (1, 1))) == has_twins


def test_the_twins_of_a_pattern_with_a_root_are_solved(monkeypatch):
    def formulas():
        result = answer(read_section(SYMMETRIC), Options(ansatz=("shifted",), max_degree=1))
        assert result.complete
        return sorted(str(solution.functions) for _, solution in result.solutions)

    found = formulas()
    monkeypatch.setattr("tanhwave.method.step2_degrees.search_space.grouped", lambda patterns, _: patterns)
    assert found == formulas() != []

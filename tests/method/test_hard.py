"""What a hard system gets: the conditions on its tails, and pruning by reality and by symmetry."""

from itertools import count
from random import Random

import pytest

from benchmarks.collection import HARD, SYSTEMS
from benchmarks.peers import cases
from tanhwave.algebra import portfolio
from tanhwave.algebra.race import Race
from tanhwave.explain.answer import answer
from tanhwave.language import read_section
from tanhwave.method.options import Options
from tanhwave.method.step3_equations import tail_conditions
from tanhwave.method.step4_solve import cases as solving
from tanhwave.method.step4_solve import rotations, search
from tests.method.oracle import holds
from tests.method.planting import planted
from tests.method.searching import solved

VECTOR = """
u_t[n] = (1 - u[n]^2 - v[n]^2)*(u[n+1] - u[n-1])
v_t[n] = (1 - u[n]^2 - v[n]^2)*(v[n+1] - v[n-1])
"""


@pytest.fixture
def always_hard(monkeypatch):
    """Every system is divided into cases, with all hints, and without the plain elimination that would win."""

    def race(entrants, ticket):
        is_top = any(each.kind == "eager" for each in entrants)
        return Race([each for each in entrants if each.kind == "shared" or not is_top], ticket)

    monkeypatch.setattr(portfolio, "Race", race)


def assert_hold(text, first, second):
    for family in second.families:
        assert family.text in [each.text for each in first.families] or holds(text, first.families, family.text)


@pytest.mark.parametrize(
    ("name", "ansatz"),
    [
        ("fisher", "tanh"),
        ("toda_2d", "tanh"),
        ("volterra", "shifted"),
        ("mkdv_lattice", "sech"),
        ("hybrid", "rational"),
    ],
)
def test_the_tail_conditions_follow_from_the_system(name, ansatz):
    checked = 0
    for system in cases(SYSTEMS[name], Options(ansatz=(ansatz,))):
        tails = [poly for layer in tail_conditions(system.wave, system.pattern.frame.equations) for poly in layer]
        for component in solving.Case(system).solver.run():
            assert all(map(component.vanishes, tails))
            checked += len(tails)
    assert checked


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize(
    ("ansatz", "degrees", "lattice"),
    [
        ("tanh", (1,), True),
        ("tanh", (2,), True),
        ("tanh", (1, 1), True),
        ("tanh", (3,), False),
        ("tanh", (1, 2), False),
        ("sech", (1,), False),
        ("shifted", (1,), True),
        ("elliptic", (1,), False),
    ],
)
def test_a_planted_real_wave_is_never_pruned(always_hard, ansatz, degrees, lattice, seed):
    system, block = planted(Random(seed), ansatz, degrees, lattice)
    assert holds(system, solved(system, ansatz=(ansatz,), max_degree=max(degrees), real=True).families, block)


@pytest.mark.parametrize(
    "text",
    [
        "u_x = 1 + u^2",
        "u_xx = u + 2*u^3",
        "u_tt - u_xx + sin(u) = 0",
        "u'[n+1] + u'[n] = sin(u[n+1] - u[n])",
        "u'[n] = (1 - u[n]^2)*(u[n+1] - u[n-1])",
        "u_t + u*u_x + u_xxx + a*u_xxxxx = 0",
        VECTOR,
    ],
)
@pytest.mark.parametrize("real", [False, True])
def test_the_hints_lose_no_family(request, text, real):
    plain = solved(text, max_degree=2, real=real)
    request.getfixturevalue("always_hard")
    assert plain.families
    assert_hold(text, solved(text, max_degree=2, real=real), plain)


@pytest.mark.parametrize("text", [SYSTEMS["hybrid"], SYSTEMS["mkdv"], "u_xx = u - 2*u^3"])
def test_the_half_periods_of_an_elliptic_wave_lose_no_family_and_no_sign(request, text):
    plain = solved(text, ansatz=("elliptic",), max_degree=1, real=True)
    request.getfixturevalue("always_hard")
    hard = solved(text, ansatz=("elliptic",), max_degree=1, real=True)
    assert len(hard.solutions) == len(plain.solutions) > 0
    assert_hold(text, hard, plain)


def test_a_plain_search_says_when_only_complex_waves_are_open(always_hard, monkeypatch):
    def remainder(case):
        """The clock runs out as soon as a complex case is taken up."""
        for each in (rest := original(case)):
            each.solver.run = lambda seconds: monkeypatch.setattr(search.time, "monotonic", count(1e12).__next__) or []
        return rest

    original = solving.Case.remainder
    monkeypatch.setattr(solving.Case, "remainder", remainder)
    result = answer(read_section(VECTOR), Options(max_degree=2, timeout=600))
    assert (result.complete, result.real_decided) == (False, True)


def test_a_vector_lattice_is_decided_by_its_sums_of_squares():
    result = answer(read_section(HARD["hirota_real_form"]), Options(real=True))
    assert (result.complete, result.families) == (True, ())


def vector_system(template, functions="uvw"):
    square = " + ".join(f"{each}[n]^2" for each in functions)
    return "\n".join(template.replace("F", each).replace("Q", f"({square})") for each in functions)


@pytest.mark.parametrize(
    ("text", "degrees", "zero"),
    [
        (VECTOR, (2, 2), {"a1_0_2"}),
        (VECTOR, (1, 2), set()),
        (VECTOR.replace("v[n]^2", "2*v[n]^2"), (2, 2), set()),
        (f"ends u = 0 to 1\n{VECTOR}", (2, 2), set()),
        (HARD["hirota_real_form"], (1, 1), {"a1_0_1"}),
        (vector_system("F_t[n] = (1 - Q)*(F[n+1] - F[n-1])"), (1, 2, 2), {"a2_0_2", "a0_0_1"}),
        (vector_system("F_t[n] = (1 - Q)*(F[n+1] - F[n-1])"), (1, 1, 1), {"a1_0_1", "a2_0_1", "a2"}),
        (vector_system("F_t[n] = (w[n] - Q)*(F[n+1] - F[n-1])"), (1, 1, 1), {"a1_0_1"}),
    ],
)
def test_rotations_lower_the_degree_of_each_further_component(text, degrees, zero):
    (system,) = (each for each in cases(text, Options()) if each.pattern.degrees == degrees)
    found = rotations.section(system)
    assert {*map(str, found.zero if found else ())} == zero


@pytest.mark.parametrize(
    "text",
    [
        VECTOR,
        vector_system("F_t[n] = (1 - Q)*(F[n+1] - F[n-1])"),
        vector_system("F_tt[n] = (1 + a*Q)*(F[n+1] + F[n-1]) - b*F[n]", "uv"),
    ],
)
def test_taking_the_rotations_out_loses_no_real_family(monkeypatch, text):
    def race(entrants, ticket):
        """The way through the section has no rival, where it applies."""
        shared = [each for each in entrants if each.kind == "shared"]
        return Race(shared[:1] if len(shared) == 2 and shared[0].start() else entrants, ticket)

    plain = solved(text, max_degree=2, real=True)
    monkeypatch.setattr(portfolio, "Race", race)
    assert plain.families
    assert_hold(text, solved(text, max_degree=2, real=True), plain)


def test_a_vector_lattice_with_complex_null_curves_is_decided_for_real_waves():
    text = vector_system("F_tt[n] = k*(F[n+1] - 2*F[n] + F[n-1]) + F[n] - Q*(F[n+1] + F[n-1])/2")
    assert [family.degrees for family in solved(text, real=True).families] == [(1, 1, 1)]


def test_an_equation_of_the_seventh_order_has_waves_of_degree_six():
    result = solved("u_t + u*u_x + u_xxx + a*u_xxxxx + u_xxxxxxx = 0", real=True)
    assert {family.degrees for family in result.families} == {(6,)}

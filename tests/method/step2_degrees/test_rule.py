import random
from itertools import product

import pytest

from tanhwave.explain.analysis import analyse
from tanhwave.explain.derivation.degrees import explain
from tanhwave.language import read, read_section
from tanhwave.method.reductions import reduced
from tanhwave.method.step1_transform import transform
from tanhwave.method.step2_degrees.balance import rule_degrees
from tests.repository import EXAMPLES

LONG_WAVE = "u_yt + v_xx + u_x*u_y + u*u_xy = 0 \n v_t + u_x + u_xxy + u_x*v + u*v_x = 0"


def check(text, *expected, max_degree=3):
    system = read_section(text).system
    assert rule_degrees(transform(reduced(system))[0], max_degree) == expected
    assert analyse(system, max_degree=max_degree).degrees == expected


def derivation(text, max_degree):
    (form,) = transform(reduced(read_section(text).system))
    return [f"{line.words} {line.formula}".strip() for line in explain(form, max_degree)]


def test_two_dimensional_toda_lattice():
    check("u_xt[n] = (u_t[n] + 1)*(u[n-1] - 2*u[n] + u[n+1])", (1,))


def test_long_wave_system():
    check(LONG_WAVE, (1, 2))


def test_relativistic_toda_lattice():
    check("u_t[n] = (1 + a*u[n])*(v[n] - v[n-1]) \n v_t[n] = v[n]*(u[n+1] - u[n] + a*v[n+1] - a*v[n-1])", (1, 1))


@pytest.mark.parametrize("path", EXAMPLES, ids=lambda path: path.stem)
def test_every_example_has_degrees_and_no_warning(path):
    for section in read(path.read_text(encoding="utf-8")).sections:
        analysis = analyse(section.system)
        assert analysis.degrees
        assert {each.severity for each in analysis.diagnostics} <= {"info"}


def test_kawahara_is_above_the_maximum():
    check("u_t + u*u_x + u_xxx - u_xxxxx = 0", (4,))


def test_terms_of_one_order_may_cancel_at_one_degree_only():
    check("4*u*u_xx = 5*u_x^2 + u", (4,))  # 4*M*(M + 1) = 5*M^2


def test_a_parameter_can_make_them_cancel_at_any_degree():
    check("u*u_xx = a*u_x^2 + u", (1,), (2,), (3,), (4,), max_degree=4)


def test_a_top_term_that_can_be_absent_leaves_the_next_to_balance():
    check("u_t + u*u_x + u_xxxxx + (a - 1)*u_xxxxxxx = 0", (4,), (6,))
    check("u_t + u*u_x + u_xxxxx + u_xxxxxxt = 0", (4,), (6,))


def test_terms_that_cancel_in_the_travelling_frame_do_not_count():
    check("u^9*(u_x*u_yy - u_y*u_xy) + u_t + u*u_x + u_xxxxx = 0", (4,))


def test_a_free_degree_runs_beside_a_fixed_one():
    check("u_t + u*u_x + u_xxxxx = 0 \n v_xx = v_tt", (4, 1), (4, 2), max_degree=2)


def test_a_bounded_degree_is_not_cut_at_the_maximum():
    check("u_t = u*u_x + u_xxx + v*v_x \n v_t + u*v_x + v_xxx = 0", (2, 1), (2, 2), max_degree=1)


def test_a_free_family_that_starts_above_the_maximum_gives_its_lowest():
    check("functions u, v \n u_xxxxx = v", (1, 6))


def test_a_lattice_with_one_order_at_each_site_leaves_the_degree_free():
    check("(p - q + u[n,m+1] - u[n+1,m])*(p + q + u[n,m] - u[n+1,m+1]) = p^2 - q^2", (1,), (2,), (3,))


@pytest.mark.parametrize(
    ("text", "ansatz", "degrees"),
    [
        ("u_t[n] = u[n]*(u[n+1] - u[n-1])", "shifted", (1,)),
        ("u_t[n] = (1 + u[n]^2)*(v[n] - v[n-1]) \n v_t[n] = (1 + v[n]^2)*(u[n+1] - u[n])", "rational", (1, 1)),
    ],
)
def test_a_wider_class_balances_where_tanh_does_not(text, ansatz, degrees):
    system = read_section(text).system
    assert analyse(system).degrees == ()
    assert analyse(system, (ansatz,)).degrees == (degrees,)


def test_a_long_chain_of_components_is_decided():
    size = 80
    check("\n".join(f"u{i}_t = u{i}*u{(i + 1) % size}" for i in range(size)), (1,) * size)


def test_with_too_many_vectors_the_analysis_stops_and_says_so():
    total = " + ".join(f"p{i}[n]*q{i}[n]" for i in range(10))
    lines = [f"{f}{i}_t[n] = (1 + {total})*({f}{i}[n+1] + {f}{i}[n-1])" for i in range(10) for f in "pq"]
    analysis = analyse(read_section("\n".join(lines)).system)
    assert (analysis.exhaustive, analysis.impossible, analysis.diagnostics) == (False, False, ())


@pytest.mark.parametrize("seed", range(60))
def test_the_rule_agrees_with_trying_every_vector(seed):
    """For ODEs whose terms all differ in order, the rule asks just for a tie at the top of each equation."""
    pick = random.Random(seed).randint
    equations = [{(pick(0, 2), pick(1, 2) * (pick(0, 2) > 0), pick(0, 5)) for _ in range(4)} for _ in range(2)]
    equations = [
        sorted({(1, 0, 7), (0, 1, 6), *(term for term in terms if any(term[:2]))})[pick(0, 1) :] for terms in equations
    ]

    def written(u, v, order):
        factors = ["u"] * u + ["v"] * v
        return "*".join([f"diff({factors[0]}, x, {order})" if order else factors[0], *factors[1:]])

    def ties(terms, m, n):
        orders = sorted(u * m + v * n + order for u, v, order in terms)
        return len(orders) > 1 and orders[-1] == orders[-2]

    lines = [" + ".join(written(*term) for term in terms) + " = 0" for terms in equations]
    (form,) = transform(reduced(read_section("\n".join(["functions u, v", *lines])).system))
    expected = {vector for vector in product(range(1, 31), repeat=2) if all(ties(each, *vector) for each in equations)}
    assert {vector for vector in rule_degrees(form, 30) if max(vector) <= 30} == expected
    if all(max(vector) < 20 for vector in expected):  # a family of them would reach further
        assert set(rule_degrees(form, 1)) == expected


def test_the_derivation_gives_exponents_by_site():
    assert derivation("u_xt[n] = (u_t[n] + 1)*(u[n-1] - 2*u[n] + u[n+1])", 2) == [
        "The highest exponents of T at site n-1:",
        "M in -u[n-1]*u_t[n] - u[n-1]",
        "The highest exponents of T at site n:",
        "2*M + 1 in 2*u[n]*u_t[n]",
        "M + 2 in u_xt[n]",
        "M + 1 in -u[n-1]*u_t[n] - u_t[n]*u[n+1]",
        "M in 2*u[n]",
        "The highest exponents of T at site n+1:",
        "M in -u_t[n]*u[n+1] - u[n+1]",
        "The balance rule gives M = 1, from M + 2 = 2*M + 1 at site n.",
        "M = 2 is rejected: u[n]*u_t[n] is alone at the exponent 5 at site n.",
    ]


def test_the_derivation_rejects_the_other_candidate_of_the_long_wave_system():
    assert (
        "M_u = 2, M_v = 2 is rejected: u_y*u_x and u*u_xy do not cancel at the exponent 6 in equation 1."
        in derivation(LONG_WAVE, 2)
    )


def test_the_derivation_keeps_what_the_rule_misses():
    lines = derivation("u_t[n] = (1 + a*u[n] + b*u[n]^2)*(u[n-1] - u[n+1])", 2)
    assert lines[-1] == "M = 2 is not rejected, as the coefficient of the highest terms may vanish."


def test_the_derivation_names_a_fraction():
    assert any("M = 2/3. Substitute u = w^(1/3)" in line for line in derivation("u_t + u^3*u_x + u_xxx = 0", 1))

"""Roots, symbolic exponents, and fractional or negative degrees."""

import pytest

from tanhwave.explain.analysis import analyse
from tanhwave.explain.answer import answer
from tanhwave.explain.summary import summary
from tanhwave.language import read_section
from tanhwave.method.options import Options
from tests.method.oracle import holds
from tests.method.searching import formulas, solved

CUBIC, GENERAL = "u_t + a*u^3*u_x + u_xxx = 0", "u_t + u^p*u_x + u_xxx = 0"
PHI6 = "u_tt - u_xx + u - 4*u^3 + 3*u^5 = 0"


def test_one_pulse_serves_every_exponent_and_says_what_it_assumes():
    result = solved(GENERAL)
    (family,) = result.families
    assert formulas(GENERAL) == [
        ["u = (2*c1^2*(p + 1)*(p + 2)/p^2*sech(c1*x - 4*c1^3/p^2*t + delta)^2)^(1/p)", "assume (p + 1)*(p + 2) > 0"]
    ]
    assert (family.domain, family.reality.demands) == ("real", ())
    assert summary(result) == "1 family found, complete up to degree 3 in u^p"


def test_particular_exponents_are_left_to_a_search_that_assumes_them():
    assert solved(GENERAL).notes == (
        "Not listed: waves for particular values of p. A line such as `assume p = 2` gives those.",
    )
    assert any("a0 +" in line for block in formulas(f"assume p = 1\n{GENERAL}") for line in block)


@pytest.mark.parametrize(
    ("equation", "last"),
    [
        ("u_t + sqrt(u)*u_x + u_xxx = 0", "u = 900*c1^4*sech(c1*x - 16*c1^3*t + delta)^4"),
        ("assume p = 1/2\nu_t + u^p*u_x + u_xxx = 0", "u = 900*c1^4*sech(c1*x - 16*c1^3*t + delta)^4"),
        ("u_t + sqrt(1 + u)*u_x + u_xxx = 0", "u = 900*c1^4*sech(c1*x - 16*c1^3*t + delta)^4 - 1"),
        ("u_t + u^(3/2)*u_x + u_xxx = 0", "u = (70*c1^2/9*sech(c1*x - 16*c1^3/9*t + delta)^2)^(2/3)"),
        ("assume p > 0\nu_t = u_xx + u*(1 - (u/K)^p)", "u = K*((1 + tanh(xi))/2)^(2/p)"),
        ("assume p > 0\nu_tt = u_xx + (u^(p + 1))_xx + u_xxtt", "u = (2*c2^2*(p + 2)/p^2*sech(xi)^2)^(1/p)"),
        (
            "ansatz shifted\nu'[n] = u[n]*(u[n+1]^p - u[n-1]^p)",
            "u = (c*cosh(xi - d)*cosh(xi + 2*d)/(p*sinh(2*d)*cosh(xi)*cosh(xi + d)))^(1/p)",
        ),
        ("i*q_t + q_xx + |q|^(2*p)*q = 0", "q = (c1^2*(p + 1)/p^2*sech(xi)^2)^(1/(2*p))*exp(I*eta)"),
        ("i*q_t + q_xx + (q*q^*)^p*q = 0", "q = (c1^2*(p + 1)/p^2*sech(xi)^2)^(1/(2*p))*exp(I*eta)"),
    ],
)
def test_a_plain_search_takes_the_power_that_the_system_needs(equation, last):
    assert last in formulas(equation)[0]


def test_a_square_is_listed_only_where_its_root_is_the_positive_one():
    front = formulas("u_t + (a*sqrt(u) + b*u)*u_x + u_xxx = 0")[0]
    assert front[1:] == ["u = 4*a^2/(25*b^2)*(1 ± tanh(xi))^2", "assume b < 0", "assume a > 0"]


def test_an_odd_modulus_is_a_positive_envelope():
    (block,) = formulas("i*q_t + q_xx + g*|q|*q = 0", "tanh")[:1]
    assert holds(
        "i*q_t + q_xx + g*|q|*q = 0",
        solved("i*q_t + q_xx + g*|q|*q = 0", ansatz=("tanh",)).families,
        "solution\nq = 6*c^2/g*sech(c*x)^2*exp(4*I*c^2*t)",
    )
    assert "assume g > 0" in block


def test_a_power_of_a_complex_field_may_be_chirped():
    blocks = formulas("q_t = q + (1 + i*a)*q_xx - (1 + i*b)*|q|^(2*p)*q", "tanh", max_degree=2)
    assert any("sech(xi)^2)^(1/(2*p))*exp(-2*I*mu*log(cosh(xi)))*exp(I*eta)" in line for line in blocks[0])


def test_a_fractional_degree_is_followed_on_request_alone_and_for_both_signs_of_an_odd_root():
    assert formulas(CUBIC) == []
    assert formulas(CUBIC, "power") == formulas(CUBIC, "all") == [
        ["u = (40*c1^2/(9*a)*sech(c1*x - 4*c1^3/9*t + delta)^2)^(1/3)", "assume a > 0"],
        ["u = -(-40*c1^2/(9*a)*sech(c1*x - 4*c1^3/9*t + delta)^2)^(1/3)", "assume a < 0"],
    ]  # fmt: skip
    assert summary(solved(CUBIC, ansatz=("tanh", "power"))) == "2 families found, complete up to degree 3, also in u^3"


def test_an_even_root_has_both_signs_and_stays_smooth_through_zero():
    lines = [line for block in formulas(PHI6, "power") for line in block if line.startswith("u =")]
    assert lines[:3] == [
        "u = sqrt((1 ± tanh(c1*x + sqrt(c1^2 - 1)*t + delta))/2)",
        "u = -sqrt((1 ± tanh(c1*x + sqrt(c1^2 - 1)*t + delta))/2)",
        "u = ±sinh(xi)*sqrt(2/(3*(b + cosh(2*xi))))",
    ]


@pytest.mark.parametrize(
    ("ends", "start"),
    [
        ("0 to 1", "u = sqrt("),
        ("-1 to 0", "u = -sqrt("),
        ("-1/sqrt(3) to 1/sqrt(3)", "u = sinh(xi)*"),
        ("1/sqrt(3) to 1/sqrt(3)", "u = cosh(xi)*"),
    ],
)
def test_ends_choose_among_the_roots(ends, start):
    (block,) = formulas(f"ends u = {ends}\n{PHI6}", "power")
    assert any(line.startswith(start) for line in block)


def test_a_negative_degree_gives_the_reciprocal_of_a_wave():
    (block,) = formulas("u_t + (u^2)_x + (u^2)_xxx = 0", "tanh", "power")[:1]
    assert block == ["u = -a2*cos(x/4 + 3*a2/16*t + delta)^2"]


def test_a_compacton_is_listed_and_never_as_proved():
    (family,) = answer(read_section("u_t + (u^n)_x + (u^n)_xxx = 0"), Options()).families
    assert "u = (4*n^2*c2/(n^2 - 1)*cos(xi)^2)^(1/(n - 1))" in family.text
    assert family.verified == "numeric"
    assert "unproved: it may have a corner or a cusp" in family.text


def test_a_wave_whose_sign_stays_unknown_makes_the_search_incomplete():
    section = read_section("u_t + (a*sqrt(u) + b*u)*u_x + u_xxx = 0")
    result = answer(section, Options(ansatz=("rational",), max_degree=1))
    assert result.families
    assert not result.complete
    assert any("it is not known for which constants their power is positive" in note for note in result.notes)


@pytest.mark.parametrize(
    ("equation", "term", "words"),
    [
        ("u_t + u*u_x + u^p*u_x + u_xxx = 0", "u^p*u_x", "differ from term to term by 1 and by p"),
        ("u_t = u_xx + sqrt(u) + exp(u)", "sqrt(u)", "since u also stands in exp"),
        ("u_t = u_xx + sqrt(1 + u^2)", "sqrt(1 + u^2)", "is not polynomial"),
        ("u_t = u_xx + u_x^p", "u_x^p", "is not polynomial"),
        ("i*q_t + q_xx + q^p*|q|^2 = 0", "q^p*|q|^2", "is not polynomial"),
    ],
)
def test_a_power_that_cannot_be_removed_is_an_error_at_its_term(equation, term, words):
    (error,) = analyse(read_section(equation).system).diagnostics
    assert (equation[slice(*error.span)], error.code) == (term, "not-polynomial")
    assert words in error.message


@pytest.mark.parametrize(
    ("equation", "ansatz", "degree"),
    [
        (GENERAL, (), "2/p"),
        ("u_t + sqrt(u)*u_x + u_xxx = 0", (), "4"),
        ("i*u_t + u_xx + |u|^(2*p)*u = 0", (), "1/p"),
        (CUBIC, ("all",), "2/3"),
    ],
)
def test_the_degree_is_that_of_the_users_function(equation, ansatz, degree):
    analysis = analyse(read_section(equation).system, ansatz)
    assert analysis.function("u").own_values == (degree,)
    assert [each for each in analysis.diagnostics if each.severity != "info"] == []


def test_the_steps_show_the_substitution():
    lines = solved(GENERAL, steps=True).steps[0].lines
    assert (lines[0].words, lines[0].formula, lines[1].words) == ("Take a power:", "u = w^(1/p)", "This gives")


@pytest.mark.parametrize(
    "equation", ["u_t + u^p*u_x + u_xxx - u_xxxxx = 0", "u_t + u_x + (u^(p + 1))_x + u_xxx + u_xxxxt = 0"]
)
def test_a_fifth_order_equation_is_solved_for_every_exponent(equation):
    assert any("sech(xi)^4" in line or "sech(xi)^(4/p)" in line for line in formulas(f"assume p > 0\n{equation}")[0])


def test_a_zero_state_takes_the_sign_of_the_exponent_into_account():
    (block,) = formulas("assume 0 < m < 1\nends u = 0 to 1\nu_t = (u^m)_xx + u - u^m")
    assert "u = (2/(1 - tanh(xi)))^(1/(m - 1))" in block
    assert formulas("assume p < 0\nends u = 0 to 1\nu_t = u_xx + u - u^(1 + p)") == []
    assert "assume p > 0" in formulas("ends u = 0 to 1\nu_t = u_xx + u - u^(1 + p)")[0]


def test_a_fourfold_zero_is_taken_out_of_a_fourth_root():
    blocks = formulas("u_t + u^4*u_x + u_xxx = 0", "rational", "power", max_degree=2)
    assert any("sin(xi)" in line or "cos(xi)" in line for block in blocks for line in block)

import pytest

from tanhwave.explain.analysis import analyse
from tanhwave.explain.check import quick_diagnostics
from tanhwave.explain.equilibria import equilibria
from tanhwave.language import applied, read, read_section, write_ends
from tanhwave.method.options import Options

FISHER, NAGUMO = "u_t = u_xx + u*(1 - u)", "u_t = u_xx + u*(1 - u)*(u - a)"
COMPETITION = "u_t = u_xx + u*(1 - u - a*v)\nv_t = k*v_xx + r*v*(1 - b*u - v)"
SINE_GORDON = "u_xt = sin(u)"


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (NAGUMO, {("0",), ("1",), ("a",)}),
        (f"assume a = 2\n{NAGUMO}", {("0",), ("1",), ("2",)}),
        (COMPETITION, {("0", "0"), ("1", "0"), ("0", "1"), ("(a - 1)/(a*b - 1)", "(b - 1)/(a*b - 1)")}),
        ("u'[n] = u[n+1] - 2*u[n] + u[n-1] + u[n]*(2 - u[n]^2)", {("0",), ("sqrt(2)",), ("-sqrt(2)",)}),
        ("u_t = u_xx + u + u^3", {("0",)}),
        ("u_t = u_xx + (u - 1)*(1 - a - u)/u", {("1",), ("1 - a",)}),
        ("u_t + 6*u*u_x + u_xxx = 0", {(None,)}),
        ("u_t = u_xx - u*v\nv_t = v_xx + u*v", {("0", None), (None, "0")}),
        (SINE_GORDON, {("0",), ("pi",), ("2*pi",)}),
        ("u_xt = exp(u) - 2", {("log(2)",)}),
        ("u_t = u_xx + sqrt(u)", set()),
    ],
)
def test_equilibria(text, expected):
    assert {*equilibria(read_section(text).system)} == expected


def test_a_hard_system_of_equilibria_is_given_up():
    lines = (f"{a}_t = {a}_xx + ({a} + 2*{b} - k*{c})^5 - m*{b}^4 + {c}" for a, b, c in ("uvw", "vwu", "wuv"))
    assert equilibria(read_section("\n".join(lines)).system) == ()


def warnings(text, **options):
    found = quick_diagnostics(read_section(text), Options(**options))
    return [(text[slice(*each.span)], each.severity, each.message) for each in found if each.code == "no-equilibrium"]


@pytest.mark.parametrize(
    ("ends", "equations", "place", "words"),
    [
        ("u = 0 to 2", FISHER, "2", "no equilibrium with u = 2, so"),
        ("u = pi to 0", FISHER, "pi", "no equilibrium with u = pi"),
        ("u = 0 to sqrt(2)", FISHER, "sqrt(2)", "no equilibrium with u = sqrt(2)"),
        ("u = 0 to 1", SINE_GORDON, "1", "no equilibrium with u = 1"),
        ("u = 1 to 1, v = 1 to 0", COMPETITION, "u = 1 to 1, v = 1 to 0", "u = 1 and v = 1 for any non-zero"),
        ("u = 2 to 3", NAGUMO, "u = 2 to 3", "not equilibria for the same parameters"),
        ("u = 0 to 2", f"{FISHER}\nsolution tanh\nu = 0", "2", "no equilibrium"),
    ],
)
def test_states_that_are_no_equilibria(ends, equations, place, words):
    ((marked, severity, message),) = warnings(f"ends {ends}\n{equations}")
    assert (marked, severity) == (place, "warning")
    assert words in message


@pytest.mark.parametrize(
    ("ends", "equations"),
    [
        ("u = 0 to 2", NAGUMO),
        ("u = 1/2 to 0", COMPETITION),
        ("u = -pi to 3*pi", SINE_GORDON),
        ("u = 5 to 7", "u_t = u_xx"),
    ],
)
def test_states_that_are_equilibria_for_some_parameters(ends, equations):
    assert warnings(f"ends {ends}\n{equations}") == []


def test_a_parameter_may_be_zero_in_the_special_cases():
    ((_, severity, _),) = warnings(f"ends u = 1 to 1, v = 1 to 0\n{COMPETITION}", special=True)
    assert severity == "info"


def test_the_fix_for_a_fractional_degree_takes_the_ends_along():
    section = read_section("ends u = 0 to 2\nu_t = u_xx + u*(8 - u^3)\n")
    fix = analyse(section.system).substitution(section)
    assert write_ends(read(applied(section.text, fix.edits)).sections[1].system) == "w = 0 to 8"


def test_the_logarithm_of_a_negative_number_is_no_state():
    assert equilibria(read_section("u_xt = sinh(u)").system) == (("0",),)

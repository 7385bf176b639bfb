"""Linear backgrounds, log cosh, and real exponential factors."""

import pytest

from tanhwave.explain.summary import summary
from tests.method.oracle import holds
from tests.method.searching import formulas, solved

TODA = "u''[n] = (1 + u'[n])*(u[n-1] - 2*u[n] + u[n+1])"
BURGERS = "v_t + v_x^2 = v_xx"


def test_a_plain_search_is_as_without_ramps_and_comes_first_beside_them():
    plain, both = formulas(TODA), formulas(TODA, "tanh", "ramp")
    assert plain == both[:1] == [["u = a0 ± sinh(d)*tanh(d*n ± sinh(d)*t + delta)"]]
    assert both[1:] == [["u = a0 + k*n + (c^2/sinh(d)^2 - 1)*t + c*tanh(d*n + c*t + delta)"]]
    assert formulas(TODA, "ramp")[0] == both[1]
    assert formulas(BURGERS) == []


@pytest.mark.parametrize(
    ("equation", "line"),
    [
        (BURGERS, "v = v0 + a0*x - (a0^2 + c1^2)*t - log(cosh(c1*x - 2*a0*c1*t + delta))"),
        ("v_t + 3*v_x^2 + v_xxx = 0", "v = a0 + k*x - 3*k^2*t + 2*c1*tanh(c1*x - 2*c1*(3*k + 2*c1^2)*t + delta)"),
        ("v_t + 2*v_x^3 + v_xxx = 0", "v = v0 + atan(sinh(c1*x - c1^3*t + delta))"),
        (
            "h_t + h_xx + h_xxxx + h_x^2/2 = 0",
            "h = h0 + a0*x + (-a0^2/2 - 4950/6859)*t + 60/19*log(cosh(xi)) - 165/19*tanh(xi)^2",
        ),
        (
            "(u[n, m] - u[n+1, m+1])*(u[n+1, m] - u[n, m+1]) = a",
            "u = a0 + r*tanh(d2)*n + r*tanh(d1)*m - r*tanh(d1)*tanh(d2)*tanh(xi)",
        ),
        (
            "x'[n] = 1 - exp(x[n] - x[n+1])",
            "x = a0 + log(sinh(d)/c)*n + (1 - c*coth(d))*t - log(cosh(xi))",
        ),
    ],
)
def test_a_wave_on_a_ramp_reads_as_in_an_article(equation, line):
    assert any(line in block for block in formulas(equation, "tanh", "sech", "ramp", max_degree=1))


def test_a_logarithm_with_an_imaginary_phase_is_given_in_its_real_form():
    blocks = formulas("h_t + h_xx + h_xxxx + h_x^2/2 = 0", "tanh", "ramp")
    assert "30/19*log(cos(xi)^2) - 15/19*tan(xi)^2" in blocks[1][1]


def test_both_signs_of_a_logarithm_give_one_soliton():
    families = solved("y''[n] = exp(y[n-1] - y[n]) - exp(y[n] - y[n+1])", ansatz=("tanh", "ramp"), real=True).families
    assert ["omega*t" in family.text for family in families if not family.is_singular] == [False, True]


def test_functions_that_move_together_share_one_ramp():
    text = "u_t + 3*u_x^2 + u_xxx = u - v\nv_t + 3*v_x^2 + v_xxx = v - u"
    block = "solution\nu = a + k*x - 3*k^2*t + 2*c*tanh(c*x - 2*c*(3*k + 2*c^2)*t)\nv = u"
    assert not holds(text, solved(text).families, block)
    assert holds(text, solved(text, ansatz=("tanh", "ramp"), max_degree=1).families, block)


def test_a_scaling_symmetry_gives_opposite_exponential_factors():
    text = "u_t[n] = u[n+1] - u[n]^2*v[n]\nv_t[n] = -v[n-1] + u[n]*v[n]^2"
    block = """solution
        xi = d*n + exp(k)*sinh(d)*t
        eta = k*n + exp(k)*cosh(d)*t
        u = A*exp(eta)*sech(xi)
        v = -exp(k)*sinh(d)^2/A*exp(-eta)*sech(xi + d)"""
    assert holds(text, solved(text, ansatz=("shifted", "ramp"), max_degree=1).families, block)


def test_a_wave_that_trades_factors_with_its_exponential_is_listed_once():
    assert len(formulas("x'[n] = 1 - exp(x[n] - x[n+1])", "ramp", real=True)) == 1


def test_a_function_with_given_ends_has_no_ramp():
    result = solved(f"ends u = 0 to a\n{TODA}", ansatz=("ramp",), max_degree=1)
    assert "No ramp applies to this system, so its own waves were searched." in result.notes


def test_the_summary_says_what_is_covered():
    result = solved(BURGERS, ansatz=("tanh", "ramp"))
    assert summary(result) == "1 family found, complete up to degree 3, also on a ramp and with log cosh"


def test_the_steps_show_each_substitution():
    lines = solved(BURGERS, ansatz=("ramp",), steps=True).steps[0].lines
    assert {"v = w + k*x + omega*t", "v_x = w", "v_t = omega + s*w"} <= {line.formula for line in lines}

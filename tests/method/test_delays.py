"""Delays and advances in a continuous variable."""

import re

import pytest

from tanhwave.explain.analysis import analyse
from tanhwave.explain.summary import summary
from tanhwave.language import read_section
from tests.method.oracle import holds
from tests.method.searching import formulas, solved

KINK = "u'(t) = a*(1 - u(t)^2)*(u(t + tau) - u(t - tau))"


@pytest.mark.parametrize(
    ("equation", "lines"),
    [
        (KINK, ["u = ±tanh(c*tau)*tanh(c*t + delta)", "where c = 2*a*tanh(c*tau)"]),
        (
            "u_t = (1 - u^2)*(u(x + h, t) - u(x - h, t))",
            ["u = ±tanh(c1*h)*tanh(c1*x + 2*tanh(c1*h)*t + delta)"],
        ),
        (
            "u'(t) = (1 - u(t)^2)*(u(t + a) - u(t - b))",
            [
                "u = ±(coth(c*a) - coth(c*b) + 2*tanh(c*t + delta))/(coth(c*a) + coth(c*b))",
                "where c = 4/(coth(c*a) + coth(c*b))",
            ],
        ),
        (
            "u'(t) = (1 - u(t)^2)*(u(t + 1) - u(t - 1/2))",
            [
                "u = ±(2*sinh(c)*tanh(c*t + delta) - 1)/(2*cosh(c) + 1)",
                "where c = 8*tanh(c/2)/(tanh(c/2)^2 + 3)",
            ],
        ),
        (
            "i*q'(t) + (1 + |q(t)|^2)*(q(t + tau) + q(t - tau)) = 0",
            [
                "q = sinh(c*tau)*sech(c*t + delta)*exp(I*(omega*t + theta))",
                "where c = -2*sinh(c*tau)*sin(omega*tau)",
                "where omega = 2*cosh(c*tau)*cos(omega*tau)",
            ],
        ),
    ],
)
def test_the_delay_is_tied_to_the_speed(equation, lines):
    assert formulas(equation) == [lines]


def test_a_delay_of_half_a_step_is_written_as_one():
    blocks = formulas("x'[n, t + tau] = 1 - exp(x[n] - x[n+1])", max_degree=1)
    assert [
        "x = log(a0*(1 - tanh(c*tau)*tanh(2*c*tau*n + c*t + delta)))",
        "where c = 1/(coth(c*tau) - coth(2*c*tau))",
    ] in blocks


def test_the_traffic_shock_is_found():
    text = "g_t[n, t + tau] = (1 - g[n, t + tau]^2)*(g[n+1, t] - g[n, t])"
    block = "solution\ng = tanh(1/2)*tanh(n + 2*tanh(1/2)*t)\nwhere 4*tau*tanh(1/2) = 1"
    assert holds(text, solved(text, max_degree=1).families, block)


def test_the_slope_of_a_ramp_is_tied_too():
    blocks = formulas("u''(t) = (1 + u'(t))*(u(t - tau) - 2*u(t) + u(t + tau))", "tanh", "ramp")
    assert blocks[1] == ["u = a0 + (c^2/sinh(c*tau)^2 - 1)*t + c*tanh(c*t + delta)"]


def test_the_delay_reaches_under_a_root():
    (block,) = formulas("u_tt = (1 + u_t)*(u(x - h, t) - 2*u + u(x + h, t)) + b*u_xx", max_degree=1)
    assert re.search(r"sqrt\(.*c1\*h", block[0])


def test_a_standing_wave_feels_no_delay():
    blocks = formulas("u_t = u_xx + u*(1 - u(x, t - tau))")
    assert blocks[0] == ["u = (3*tanh(x/2 + delta)^2 - 1)/2"]
    analysis = analyse(read_section("u_t = u_xx + u*(1 - u(x, t - tau))").system)
    assert (analysis.impossible, analysis.diagnostics) == (False, ())


@pytest.mark.parametrize(
    ("factor", "comment"), [("1", "a real root, rounded: c = 1.915008048"), ("1/4", "no real root was found up to 64")]
)
def test_a_comment_solves_the_relation_where_all_is_numbers(factor, comment):
    (family,) = solved(f"u'(t) = {factor}*(1 - u(t)^2)*(u(t + 1) - u(t - 1))").families
    assert f"  # {comment}\n" in family.text


def test_numbers_that_no_delay_can_join_leave_the_search_complete():
    result = solved("u'(t) = -u(t) + a*(1 - u(t)^2)*u(t - 1)")
    assert summary(result) == "2 families found, complete for real waves up to degree 3"


def test_delays_without_a_small_common_measure_are_an_error_at_their_place():
    text = "u'(t) = u(t - 1)*u(t - 1.001)"
    (error,) = analyse(read_section(text).system).diagnostics
    assert (text[slice(*error.span)], error.code) == ("u(t - 1)", "limit")


def test_the_steps_show_the_lattice():
    lines = solved(KINK, steps=True).steps[0].lines
    assert {line.formula for line in lines[:2]} == {"u[t + tau] = u[j+1]", "u[t - tau] = u[j-1]"}


def test_no_sign_is_left_inside_a_function_or_on_both_sides():
    text = "\n".join(
        line for block in formulas("x'[n, t + tau] = 1 - exp(x[n] - x[n-1])", max_degree=1) for line in block
    )
    assert "2*c*tau" in text
    assert not re.search(r"h\(-\d?\*?c\*tau\)|where -", text)


def test_a_search_for_periodic_waves_names_those_that_it_leaves_out():
    assert any("Kaplan and Yorke" in note for note in solved(KINK, ansatz=("elliptic",), max_degree=1).notes)
    assert solved(KINK).notes == ()

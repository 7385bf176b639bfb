"""Delays and advances, and the arguments and operators that are out of reach."""

import pytest

from tanhwave.language import format_text, read_section
from tanhwave.language.delays import NO_ADVANCE, delayed_fields
from tanhwave.language.expressions import Negation, Symbol
from tests.language.checks import check_diagnostics, check_fixes, check_reading, diagnostics_of


@pytest.mark.parametrize(
    ("spelling", "plain"),
    [
        ("u[t + tau]", "u[t + tau]"),
        ("u[tau + t]", "u[t + tau]"),
        ("u(t - τ)", "u[t - tau]"),
        ("u(t - 2tau)", "u[t - 2*tau]"),
        ("u(t - 0.5)", "u[t - 1/2]"),
        ("u(t - 1)", "u[t - 1]"),
        ("u[t - 1000]", "u[t - 1000]"),
        ("u(t - T)", "u[t - T]"),
        ("u[t - tau1 - tau2]", "u[t - tau1 - tau2]"),
        ("u(t - tau_1)", "u[t - tau_1]"),
        ("u[t - sqrt(2)]", "u[t - sqrt(2)]"),
        ("u[t - tau_1]'", "u_t[t - tau_1]"),
        ("u(t - (a + b)/2)^2", "u[t - (a + b)/2]^2"),
        ("u(t + 1 - 1)", "u"),
        ("u'(t + tau)", "u_t[t + tau]"),
        ("diff(u(t - tau), t, 2)", "u_tt[t - tau]"),
        ("(u(t - tau)^2)_t", "diff(u[t - tau]^2, t)"),
        ("conj(u(t - tau))", "conj(u[t - tau])"),
        ("conj(u)(t - tau)", "conj(u[t - tau])"),
        ("u^*(t - tau)", "conj(u[t - tau])"),
        ("conj(u[t - tau])_t", "conj(u_t[t - tau])"),
        ("|u(t - tau)|^2", "abs(u[t - tau])^2"),
    ],
)
@pytest.mark.parametrize("declarations", ["", "continuous t\nfunctions u\n"])
def test_spellings_in_time(declarations, spelling, plain):
    check_reading(f"{declarations}u' = {spelling}", f"u_t = {plain}", lattice="", continuous="t")


@pytest.mark.parametrize(
    "spelling", ["u[n+1, t - s]", "u(n+1, t - s)", "u[n+1](t - s)", "u_{n+1}(t - s)", "u_{n+1, t - s}"]
)
def test_spellings_on_a_lattice(spelling):
    expected = "u_t[n, t + s] = u[n+1, t - s]"
    check_reading(f"u[n]'(t + s) = {spelling}", expected, lattice="n", continuous="t", parameters="s")


@pytest.mark.parametrize(
    ("text", "plain", "lattice", "continuous"),
    [
        ("u_t = u_xx + u*(1 - u(x, t - 1))", "u_t = u_xx + u*(1 - u[x, t - 1])", "", "x t"),
        ("u_t = u_xx(x, t - 1/2)", "u_t = u_xx[x, t - 1/2]", "", "x t"),
        ("u_t = u(x + h, t)", "u_t = u[x + h, t]", "", "x t"),
        ("u_t = u_xx + u(x - 1)", "u_t = u_xx + u[x - 1, t]", "", "x t"),
        ("u_tt = u(t - 1)", "u_tt = u[t - 1]", "", "t"),
        ("u_t(t) = u(t - 1)", "u_t = u[t - 1]", "", "t"),
        ("u_t = u(t - 1) + u(t - tau)", "u_t = u[t - 1] + u[t - tau]", "", "t"),
        ("u'(x + h) = u(x - h)", "u_x[x + h] = u[x - h]", "", "x"),
        ("u(t + tau) = u(t)^2", "u[t + tau] = u^2", "", "t"),
        ("u'[n, t+1] = u[n+1, t]", "u_t[n, t + 1] = u[n+1]", "n", "t"),
        ("u_t[n] = u[n](t - 1)", "u_t[n] = u[n, t - 1]", "n", "t"),
        ("u'[n] = u[n+1, t - tau_1]", "u_t[n] = u[n+1, t - tau_1]", "n", "t"),
        ("u_{n,t}' = u_{n+1,t-tau} + u_{n,t}", "u_t[n] = u[n+1, t - tau] + u[n]", "n", "t"),
        ("u[t+1] = u[t]^2", "u[t+1] = u[t]^2", "t", ""),
        ("u_{t+1} = u_t^2", "u[t+1] = u[t]^2", "t", ""),
        ("u_{n+1,t} = u[n+1,t+1]", "u[n+1, t] = u[n+1, t+1]", "n t", ""),
        ("u_t = u(x + 1, t)", "u_t[x] = u[x+1]", "x", "t"),
        ("u'[x] = u[x-1]", "u_t[x] = u[x-1]", "x", "t"),
        ("u_t = u(z - h) + u[z - c_1]", "u_t = u*(z - h) + u*(z - c_1)", "", "t"),
        ("u_t = u(1 - t^2) + u (t - a)", "u_t = u*(1 - t^2) + u*(t - a)", "", "t"),
        ("u_t = u(1 + sin(t))", "u_t = u*(1 + sin(t))", "", "t"),
    ],
)
def test_what_is_continuous(text, plain, lattice, continuous):
    check_reading(text, plain, lattice=lattice, continuous=continuous)


def test_a_function_needs_no_derivative_of_its_own():
    check_reading("u'(t) = v(t - 1)\nv(t) = u^2", "u_t = v[t - 1]", "v = u^2", functions="u v")


def test_a_step_that_may_be_a_delay_has_both_readings():
    check_fixes("u_t = u[t - 1]", "warning", "u_t", "continuous t\nu_t = u[t - 1]", "lattice t\nu_t = u[t - 1]")
    check_fixes("u'(x) = u[x-1]", "warning", "u'", "continuous x\nu'(x) = u[x-1]", "lattice x\nu'(x) = u[x-1]")


def test_the_advance_has_an_entry_for_each_continuous_variable():
    [field] = delayed_fields(read_section("u_t = u_xx + u(t - tau)").system)
    assert field.advance == (NO_ADVANCE, Negation(Symbol("tau")))


def test_each_name_in_a_delay_is_noted_once():
    section = read_section("u'[n] = u[n+1, t - τ](1) + u_n(t - 2tau)")
    noted = [(section.text[slice(*each.span)], each.kind) for each in section.occurrences if each.name in ("t", "tau")]
    assert noted == [("t", "continuous"), ("τ", "parameter"), ("t", "continuous"), ("tau", "parameter")]


def test_a_delay_is_declared_like_any_parameter():
    check_diagnostics("""
        parameters a
        u' = a*u[t - tau]
        #            ^^^ error unknown-name: `tau` is not declared
    """)


def test_a_block_has_no_delay():
    assert diagnostics_of("u_t = v\nv_t = u\nsolution\nu = 1\nv = u(t - 1)") == []
    check_diagnostics("""
        u_t = v(t - tau)
        v_t = u
        solution
        u(t) = 1
        v = u(t - tau)
        #   ^^^^^^^^^^ error syntax: without shifts
    """)


def test_a_delay_is_spaced_like_a_formula():
    formatted = "u'[n, t + tau] = u[n+1, t - 2*tau] - u_{n-1}(t - a - b)\n"
    assert format_text("u'[n,t+tau]=u[n + 1,t-2*tau]-u_{n - 1}(t-a-b)") == formatted


def test_delays_inside_delays_meet_the_limit_on_nesting():
    [error] = diagnostics_of("u' = " + "u(t - " * 400 + "1" + ")" * 400)
    assert error.code == "limit"


@pytest.mark.parametrize(
    ("text", "place", "words"),
    [
        ("u' = u[t/2]", "t/2", "proportional delay"),
        ("u' = u[t - a*t]", "t - a*t", "proportional delay"),
        ("u' = u[t - u]", "t - u", "state-dependent delay"),
        ("u_t = u(x - c*t, t)", "x - c*t", "varies with t"),
        ("u' = u[t + I]", "t + I", "imaginary"),
        ("u' = u[t - a, t - b]", "t - b", "once"),
        ("u' = u[-t]", "-t", "reflected"),
        ("u'[n] = u[-n]", "-n", "reflected"),
        ("u'[n] = u[N - n]", "N - n", "reflected"),
        ("u'[n] = u_{-n}", "-n", "reflected"),
        ("i q_t = q_xx + q^2*conj(q(-x, t))", "-x", "reflected"),
        ("u'[n] = u[2n]", "2n", "nonlocal"),
        ("u_n' = u_{2n}", "u_{2n}", "nonlocal"),
        ("u_t = u_xx + u(0, t)", "0", "nonlocal"),
        ("u'[n] = u[n+k]", "n+k", "declared `continuous`"),
        ("u_t = ∫ u dx", "∫", "v_x = u"),
        ("u_t = int(u, x)", "int", "v_x = u"),
        ("u_t = int(u)", "int", "v_x = u"),
        ("u_t = integrate(u_y, x)", "integrate", "v_x = u"),
        ("u_t = Integral(u, (x, 0, 1))", "Integral", "v_x = u"),
        ("u_t = Integrate[u, x]", "Integrate", "v_x = u"),
        ("u_t = \\int u dx", "\\int", "v_x = u"),
        ("u_t = D_x^(-1) u", "D_x^(-1)", "v_x = u"),
        ("u_t = ∂_x^{-1} u", "∂_x^{-1}", "v_x = u"),
        ("u_t = ∂_x^-1 u", "∂_x^-1", "v_x = u"),
        ("u_t = ∂ₓ⁻¹u", "∂ₓ⁻¹", "v_x = u"),
        ("u_t = diff(u, x, -1)", "diff(u, x, -1", "v_x = u"),
        ("u'[n] = sum(u[n+k], k)", "sum", "v[n] - v[n-1] = u[n]"),
        ("u'[n] = Σ_{k=1}^N u[n+k]", "Σ", "Sums over sites"),
        ("u'[n] = Σ u[n+k]", "Σ", "Sums over sites"),
        ("u'[n] = ∑ u[n+k]", "∑", "Sums over sites"),
    ],
)
def test_what_is_out_of_reach_is_named(text, place, words):
    [error] = diagnostics_of(text)
    assert (error.severity, text[slice(*error.span)]) == ("error", place)
    assert words in error.message


@pytest.mark.parametrize(
    ("start", "bracket", "words"),
    [
        ("u_t = u_xx + u", "(1 - x)", "reflected"),
        ("u_t = u_xx + u_x", "(x - c*t)", "varies with t"),
        ("u_t = u_xx + u", "(x - a)", "square brackets"),
        ("u' = u", "(1 + t)", "square brackets"),
        ("u' = u", "(t/2)", "proportional delay"),
        ("u' = u", "((t - 1)/2)", "proportional delay"),
        ("u' = u", "(t - t^2)", "a delay that varies with t"),
        ("u' = u", "(t - u)", "state-dependent delay"),
        ("u' = u", "[t - u(t - 1)]", "state-dependent delay"),
        ("u' = u", "(t + I)", "imaginary"),
        ("u'[n] = u[n+1]", "(1 - t)", "reflected"),
        ("u'[n] = u", "[-(n + 1)]", "reflected"),
    ],
)
def test_a_bracket_that_is_no_plain_delay_is_a_factor_with_a_warning(start, bracket, words):
    section = read_section(start + bracket)
    assert section.system == read_section(f"{start}*{bracket}").system
    [doubt] = section.diagnostics
    assert (doubt.severity, section.text[slice(*doubt.span)]) == ("warning", bracket[1:-1])
    assert words in doubt.message


def test_a_doubtful_factor_offers_the_readings_that_can_be_written():
    check_fixes("u_t = u_xx + u(1 - x)", "warning", "1 - x", "u_t = u_xx + u*(1 - x)")
    check_fixes("u_t = u_xx + u(x - a)", "warning", "x - a", "u_t = u_xx + u*(x - a)", "u_t = u_xx + u[x - a]")
    check_reading("u_t = u_xx + u[x - a]", "u_t = u_xx + u[x - a, t]")


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("u_t = int u dx", "Integrals"),
        ("u_t = int(u + 1)", "Integrals"),
        ("u_t = D^(-1) u", "Integrals"),
        ("u_t = sum(u + 1)", "Sums"),
        ("u_t = (-Δ)^s u", "Fractional"),
    ],
)
def test_an_operator_that_can_be_a_name_gets_a_warning(text, words):
    [doubt] = diagnostics_of(text)
    assert doubt.severity == "warning"
    assert words in doubt.message


def test_the_words_of_operators_may_be_parameters():
    check_reading("u_t = int*u + sum u + Σ u", "u_t = int*u + sum*u + Sigma*u", parameters="Sigma int sum")
    check_reading("parameters int\nu_t = int(u + 1)", "u_t = int*(u + 1)")

"""Equations with a delay or an advance, and the transcendental conditions that their waves have."""

import pytest

from tanhwave.language import members
from tanhwave.verifier.domains import Claims
from tanhwave.verifier.limits import EVALUATIONS
from tanhwave.verifier.numeric.points import Draw
from tanhwave.verifier.numeric.trials import trials
from tests.verifier.exact_stage import holds_for_real_constants
from tests.verifier.verdicts import check, identity, section_of

ENVELOPE = (
    "I*q_t[t] + (1 + abs(q[t])^2)*(q[t + tau] + q[t - tau]) = 0"
    " | q = sinh(c*tau)*sech(c*t + delta)*exp(I*(omega*t + theta))"
    " | where omega = 2*cos(omega*tau)*cosh(c*tau)"
)


def kink(gain, *lines):
    system = f"u_t[t] = {gain}*(1 - u[t]^2)*(u[t + 1] - u[t - 1])/2"
    return " | ".join([system, "u = tanh(c)*tanh(c*t + delta)", f"where c = {gain}*tanh(c)", *lines])


@pytest.mark.parametrize(
    "text",
    [
        "u_t[t] = 1 - u[t - 1]^2 | u = tanh(t + delta)",
        "u_t[t + tau] = 1 - u[t]^2 | u = tanh(t + delta)",
        "u_t[x, t] + u_x[x + h, t] = 0 | u = tanh(x - t)",
        "u_t[t] = (u[t - tau])_t | u = tanh(t)",
        "u_t[n, t] = u[n, t]*(1 - u[n+1, t + tau]) | u = (1 + tanh((tau*n + t)/2))/2",
        "I*q_t[t] + q[t]^2*conj(q[t - tau]) = 0 | q = A*exp(I*A^2*t)",
        "u_t[t] = u[t - tau] - u[t - 2*tau] | u = a + exp(t)",
        f"{ENVELOPE} | where c = 2*sin(omega*tau)*sinh(c*tau)",
    ],
)
def test_no_stage_overlooks_a_delay(text):
    check(text, "wrong")
    section = section_of(text)
    assert not holds_for_real_constants(section.system, section.blocks[0])


@pytest.mark.parametrize(
    "text",
    [
        "u_t[t - tau] = 1 - u[t - tau]^2 | u = tanh(t + delta)",
        "u_t[t] = -u[t - pi/2] | u = A*cos(t + delta)",
        "u_t[t] = a*u[t - tau] | u = exp(r*t) | where r = a*exp(-r*tau)",
        "u[x + h, t] = u[x, t - tau] | u = tanh(tau*x - h*t)",
        "(u[t - tau]^2)_t = 2*u[t] - 2*tau | u = t",
        "I*q_t[t] + abs(q[t - tau])^2*q[t] = 0 | q = A*exp(I*A^2*t)",
        f"{ENVELOPE} | where c = -2*sin(omega*tau)*sinh(c*tau)",
    ],
)
def test_a_delayed_function_is_its_formula_at_the_moved_variable(text):
    check(text, "proved")


def test_a_delay_is_real():
    check("u_t[t] = u[t + tau] | u = exp(r*t) | where r = exp(r*tau) | where tau^2 = -1", "wrong", "No values meet")


def test_a_corner_counts_where_only_the_delayed_function_reaches_it():
    system = "u_t[t] = u_t[t - 2]^2 | u = abs(t)"
    check(f"{system} | assume t > 1", "unproved", "u has a corner")
    check(f"{system} | assume t > 3", "proved")


@pytest.mark.parametrize("gain", ["2", "101/100", "50"])
def test_a_point_of_a_transcendental_condition_is_not_its_trivial_root(gain):
    check(kink(gain, "assume c > 0"), "proved")
    section = section_of(kink(gain, "real c"))
    claim = Claims(section.system, *members(section.blocks[0])).real
    found = [trial.values["c"] for trial in trials(claim, [Draw.POSITIVE, Draw.REAL] * 3, EVALUATIONS.budget())]
    assert found
    assert all(root.imag.is_zero() and abs(root) > 0.1 for root in found)


def test_the_trivial_root_proves_nothing_for_real_constants():
    assert check(kink("(1/2)"), "proved").domain == "complex"
    check(kink("(1/2)", "real c"), "unproved", "no values other than zero were found")
    check(kink("(1/2)", "assume c >= 0"), "unproved", "no values other than zero were found")


@pytest.mark.parametrize("condition", ["4*tau*tanh(d/2) = d", "tau = d/(4*tanh(d/2))", "d/tau = 4*tanh(d/2)"])
def test_a_condition_ties_angles_together(condition):
    check(identity("exp(4*tau*tanh(d/2))", "exp(d)", condition), "proved")
    check(identity("exp(2*tau*tanh(d/2))", "exp(d)", condition), "wrong")


def test_angles_are_not_tied_where_the_condition_leaves_them_free():
    section = section_of(identity("exp(a)", "exp(tanh(d))", "a*sinh(b) = tanh(d)*sinh(b)"))
    assert not holds_for_real_constants(section.system, section.blocks[0])

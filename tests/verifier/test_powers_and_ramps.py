"""Powers of a wave, and waves on a ramp or under an exponential, as a change of the unknown functions gives them."""

from dataclasses import replace
from fractions import Fraction
from pathlib import Path

import pytest

from tanhwave.language import read
from tanhwave.language.expressions import Number, Product
from tanhwave.verifier import verify
from tests.verifier.verdicts import check

SECTIONS = read(Path(__file__).with_name("solved_powers_and_ramps.dde").read_text(encoding="utf-8")).sections
SOLVED = [
    pytest.param(each.system, block, id=f"{each.system.name}-{block.label}")
    for each in SECTIONS
    for block in each.blocks
]


@pytest.mark.parametrize(("system", "block"), SOLVED)
def test_a_solution_is_proved_and_its_double_is_not(system, block):
    assert verify(system, block).status == "proved"
    first, *others = block.functions
    doubled = replace(first, value=Product((Number(Fraction(2)), first.value)))
    assert verify(system, replace(block, functions=(doubled, *others)), tries_real=False).status == "wrong"


def test_a_power_that_holds_for_complex_constants_is_said_to():
    assert check("u_t = sqrt(u) | u = (t + a^2)^2/4 | assume t > 0", "proved").domain == "real"
    assert check("u_t = u + sqrt(u)*(u_t - u) | u = A*exp(t)", "proved").domain == "complex"


def test_a_power_of_a_wave_with_zeros_needs_an_exponent_that_makes_it_smooth():
    block = "u_t + (u^p)_x + (u^p)_xxx = 0 | u = (2*c*p*cos((p - 1)*(x - c*t)/(2*p))^2/(p + 1))^(1/(p - 1))"
    check(f"{block} | assume c > 0, p > 1, p < 3/2", "proved")
    check(f"{block} | assume c > 0, p > 3/2", "unproved", "The smooth pieces hold")


@pytest.mark.parametrize(
    "block",
    [
        "u = (b + cos(x))^2/a^2 | assume a*(b - 1) > 0, a*(b + 1) > 0",
        "r = sqrt((b + 1)/(5 - b)) | xi = r*x/2 + c*t | u = 9*r^2*(b + cosh(2*xi))^2/(16*c^2*(b - 5)^2*sinh(xi)^4)"
        " | assume c < 0, (b - 5)*(b + 1) < 0",
    ],
)
def test_an_assumed_product_keeps_a_root_under_a_derivative_smooth(block):
    check(f"u_t + (sqrt(u))_x + (sqrt(u))_xxx = 0 | {block}", "proved")


def test_a_root_under_a_derivative_has_a_corner_where_its_signs_allow_a_zero():
    check("u_t + (sqrt(u))_x + (sqrt(u))_xxx = 0 | u = (b + cos(x))^2/a^2 | assume a*(b + 1) > 0", "unproved", "corner")


def test_the_modulus_of_an_envelope_with_a_surd_is_taken_apart_from_its_carrier():
    system = "I*q_t + q_xx + (a*abs(q) + b*abs(q)^2)*q = 0"
    block = "q = -a*(1 + sqrt(2)*sech(a*x/(3*sqrt(b))))*exp(-2*I*a^2*t/(9*b))/(3*b)"
    check(f"{system} | {block} | assume b > 0, a < 0", "proved")
    check(f"{system} | {block} | assume b > 0", "wrong")

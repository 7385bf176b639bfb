"""Waves under an imaginary logarithm are given in their real form."""

import pytest

from tanhwave.explain.answer import answer
from tanhwave.language import read_section
from tanhwave.method.options import Options
from tests.method.searching import solved
from tests.method.step5_families.reading import blocks, real

DOUBLE = "u_xt = sin(u) + alpha*sin(2*u)"


def functions(found):
    return [line for block in found for line in block.split(" | ") if line.startswith(("u = ", "v = "))]


@pytest.mark.parametrize(
    ("system", "expected"),
    [
        ("u_tt - u_xx + sin(u) = 0", ["u = ±4*atan(exp(2*xi))", "u = pi ± 4*atan(exp(2*xi))"]),
        ("u_xt = m*sin(beta*u)", ["u = ±4*atan(exp(2*xi))/beta", "u = pi/beta ± 4*atan(exp(2*xi))/beta"]),
        ("u_xx = cos(2*u)", ["u = -pi/4 ± 2*atan(exp(2*xi))"]),
        ("u'[n+1] - u'[n] = sin(u[n+1] + u[n])", ["u = pi ± 2*atan(exp(2*xi))", "u = -pi/2 ± 2*atan(exp(2*xi))"]),
        ("u_xx = sin(u) \n v_xx = 2*sin(v) - sin(u)", ["u = ±4*atan(exp(2*xi))", "v = ±4*atan(exp(2*xi))"]),
        ("u'[n+1] + u'[n] = sin(u[n+1] - u[n])", ["u = a1 ± 2*atan(exp(2*xi))"]),
        ("u_xx = 3*sin(u) + 4*cos(u)", ["u = -2*atan(1/2) ± 4*atan(exp(2*xi))"]),
        ("u_xx = sin(u + pi/3)", ["u = -pi/3 ± 4*atan(exp(2*xi))"]),
        (
            "ends u = pi/4 to 9*pi/4 \n u_xx = sin(u) - cos(u)",
            ["u = pi/4 + 4*atan(exp(2*xi))", "u = 9*pi/4 - 4*atan(exp(2*xi))"],
        ),
        ("u_t = 1 + cos(u)^2", ["u = atan(sqrt(2)*tan(sqrt(2)*t + delta))"]),
        ("u_t = 1 - sin(u) - 2*cos(u)", ["u = 2*atan((1 - 2*tanh(t + delta))/3)"]),
        ("u_t = 2 - sin(u)", ["u = pi/2 + 2*atan(tan(sqrt(3)/2*t + delta)/sqrt(3))"]),
        ("ends u = 2*pi to 5*pi/2 \n u_t = 1 - sin(u) - cos(u)", ["u = 2*pi + 2*atan((1 - tanh(t/2 + delta))/2)"]),
        (
            "u_t = gamma - sin(u)",
            [
                "u = pi/2 + 2*atan((gamma - 1)/r*tanh(r/2*t + delta))",
                "u = 2*atan((gamma + 1)/r*tanh(r/2*t + delta)) - pi/2",
            ],
        ),
    ],
)
def test_kinks_are_arctangents(system, expected):
    assert sorted(functions(real(system, max_degree=2))) == sorted(expected)


def test_the_double_sine_gordon_equation_has_its_four_kinks_once_each():
    assert sorted(functions(blocks(DOUBLE, ansatz=("tanh", "rational"), max_degree=1))) == [
        "u = pi ± 2*atan(sinh(2*xi)/b)",
        "u = pi ± 2*atan(sqrt((2*alpha - 1)/(2*alpha + 1))*tanh(xi))",
        "u = ±2*atan(sinh(2*xi)/b)",
        "u = ±2*atan(sqrt((2*alpha + 1)/(2*alpha - 1))*tanh(xi))",
    ]


def test_a_wave_with_no_real_form_keeps_its_logarithm():
    assert blocks("u_xx = cos(2*u)")[1:] == ["u = -I/2*log(I*tanh(sqrt(2)*I/2*x + delta)^2) | # free: delta; complex"]


def test_a_search_for_real_waves_has_both_arcs_and_the_rotation_once():
    found = functions(blocks("u_t = a + b*sin(u) + c*cos(u)", real=True))
    assert [name for line in found for name in ("tanh", "tan", "coth") if f"r*{name}(" in line] == [
        "tanh",
        "tan",
        "coth",
    ]


def test_a_search_for_real_waves_does_not_deny_those_of_the_pendulum():
    result = answer(read_section("u_xx = sin(u)"), Options(ansatz=("elliptic",), degrees=(("u", 2),), real=True))
    assert not result.complete


@pytest.mark.xfail(strict=True, reason="An elliptic wave under an imaginary logarithm is not written as an angle.")
def test_the_periodic_waves_of_the_pendulum_are_called_real():
    assert real("u_xx = sin(u)", ansatz=("elliptic",), degrees=(("u", 2),))


def test_a_kink_with_poles_at_two_sites_is_an_arctangent():
    result = solved("u_t[n+1] - u_t[n] = sin(u[n+1]) + sin(u[n])", ansatz=("shifted",), max_degree=1, real=True)
    kinks = [family for family in result.families if family.description.startswith("front")]
    assert len(kinks) == 2
    assert all("2*atan(sinh(2*xi)/cosh(d))" in family.text for family in kinks)

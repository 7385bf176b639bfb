"""A random wave is planted in an equation, which is then disguised by a change of variables."""

import re
from random import Random

import pytest
from flint import fmpq

from tanhwave.explain.answer import answer
from tanhwave.language import read_section
from tanhwave.method.options import Options
from tests.method.oracle import holds
from tests.method.planting import G, Planted, S

SEEDS = range(3)
JET = re.compile(r"\bu(?:_([xt]+))?(\[n(?:[-+]\d)?\])?")


class Found(Exception):
    pass


def drawn(seed, ansatz, degree, lattice, profile=None):
    """A wave, with the one equation that is built around it."""
    random = Random(seed)
    for _ in range(40):
        wave = Planted(random, ansatz, (degree,), lattice)
        wave.profiles = [profile(wave)] if profile else wave.profiles
        if (equation := wave.equation(0)) and not wave.is_linear:
            return wave, equation
    raise AssertionError("no equation was found")


def disguised(equation, formula):
    """The equation with a formula for u, which is given the site."""

    def replaced(jet):
        value = f"({formula(jet[2] or '')})"
        return f"{value}_{jet[1]}" if jet[1] else value

    return JET.sub(replaced, equation)


def assert_found(system, block, *ansatz):
    tried = set()

    def stop_once_found(result):
        fresh = [family for family in result.families if family not in tried and family.verified == "exact"]
        if holds(system, fresh, block):
            raise Found
        tried.update(fresh)

    with pytest.raises(Found):
        answer(read_section(system), Options(ansatz=ansatz, max_degree=2, timeout=600), stop_once_found)


def positive(wave):
    (profile,) = wave.profiles
    return profile + 1 + sum(abs(each) for each in profile.coeffs())


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize(("power", "root"), [("p", "1/p"), ("(2*p)", "1/(2*p)"), ("(1/2)", "2"), ("(3/2)", "2/3")])
@pytest.mark.parametrize(("degree", "lattice"), [(1, True), (1, False), (2, False)])
def test_a_root_of_a_planted_wave_is_found_by_a_plain_search(degree, lattice, power, root, seed):
    wave, equation = drawn(seed, "tanh", degree, lattice, positive)
    block = re.sub(r"(?m)^u = (.*)", rf"u = (\1)^({root})", wave.block())
    assert_found(disguised(equation, lambda site: f"u{site}^{power}"), block)


@pytest.mark.parametrize("seed", SEEDS)
def test_a_fractional_degree_is_found_on_request(seed):
    wave, equation = drawn(seed, "tanh", 1, False, positive)
    block = re.sub(r"(?m)^u = (.*)", r"u = (\1)^(1/3)", wave.block())
    assert_found(disguised(equation, lambda _: "u^3"), block, "tanh", "power")


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize("degree", [1, 2])
def test_the_integral_of_a_planted_wave_is_found(degree, seed):
    wave, equation = drawn(seed, "tanh", degree, False)
    a = [wave.profiles[0][power, 0, 0, 0] for power in range(3)]
    integral = f"({a[0] + a[2]})*x + t/3 + ({a[1]})*log(cosh(xi)) - ({a[2]})*tanh(xi)"
    block = re.sub(r"(?m)^u = .*", f"u = {integral}", wave.block())
    assert_found(disguised(equation, lambda _: "u_x"), block, "tanh", "ramp")


@pytest.mark.parametrize("seed", SEEDS)
def test_a_kink_on_a_ramp_is_found_from_its_planted_differences(seed):
    wave, equation = drawn(seed, "shifted", 1, True)
    level, height = (wave.profiles[0][powers] for powers in ((0, 0, 0, 0), (1, 0, 0, 0)))
    assert wave.profiles == [level + height * (S - G)]
    block = re.sub(r"(?m)^u = .*", f"u = ({level})*n + t/3 - ({height})*s", wave.block())

    def step(site):
        shift = int(site[2:-1] or 0)
        return f"u[n{shift + 1:+}] - u[n{shift:+}]"

    assert_found(disguised(equation, step), block, "tanh", "ramp")


@pytest.mark.parametrize("seed", SEEDS)
def test_a_wave_under_an_exponential_is_found_from_its_planted_logarithmic_derivative(seed):
    wave, equation = drawn(seed, "tanh", 1, False, lambda wave: wave.number() + fmpq(1, 5) - S)
    block = re.sub(r"(?m)^u = .*", f"u = 2*c*exp(({wave.profiles[0][0, 0, 0, 0]})*x + t/3)", wave.block())
    assert_found(disguised(equation, lambda _: "u_x/u"), block, "tanh", "ramp")


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize(("ansatz", "degree"), [("tanh", 1), ("tanh", 2), ("sech", 1)])
@pytest.mark.parametrize("kind", ["in time", "in space", "by a number"])
def test_a_planted_wave_is_found_with_a_delay_for_each_step(kind, ansatz, degree, seed):
    wave, equation = drawn(seed, ansatz, degree, True)
    variables, site, phase, where = {
        "in time": ("t", "t + ({})*tau", "", f"where ({wave.speed})*tau = k\n"),
        "in space": ("x, t", "x + ({})*h, t", "k/h*x + ", ""),
        "by a number": ("x, t", "x + ({})/3, t", "3*k*x + ", ""),
    }[kind]
    delayed = re.sub(r"\[n([-+]\d)?\]", lambda found: f"[{site.format(int(found[1] or 0))}]", equation)
    delayed = delayed.replace("+ (-1)", "- 1").replace("(0)", "0").replace("(1)*tau", "tau").replace("(1)*h", "h")
    system = f"continuous {variables}\n{delayed.replace('+ (1)/3', '+ 1/3')}"
    assert_found(system, wave.block().replace("k*n + ", phase) + where, ansatz)

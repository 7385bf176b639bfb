from collections import Counter

import pytest

from benchmarks.collection import PAPER
from tanhwave.explain.coverage import missing
from tanhwave.language import free_constants, read_section, read_solution
from tanhwave.method.family import Family, Reality
from tanhwave.method.step5_families.reality.conditions import block_reality
from tanhwave.method.step5_families.shape.analysis import described
from tests.method.searching import solved
from tests.method.step5_families.shapes import checked_claims

POLES = "poles on the real line"
LOGARITHMS = "logarithmic singularities on the real line"


def check(lines, expected, system="u_x = u"):
    """The block need not solve the system, which only gives it its names. What is said is checked by numbers too."""
    system = read_section(system).system
    text = "\n  ".join(["solution", "xi = x + delta", *lines.split(" | "), "# free: ...\n"])
    block = read_solution(text, system)
    reality, free = block_reality(system, block), free_constants(block, system)
    family = described(system, Family(text, block, (), free, reality, "exact", "complex"))
    assert family.description == expected
    assert reality.never or not expected or checked_claims(system, family, trials=40)


@pytest.mark.parametrize(
    ("lines", "expected"),
    [
        ("u = (1 - tanh(xi))/2", "front from 1 to 0"),
        ("u = a0 + c*sech(xi)^2", "pulse on a0"),
        ("u = a0 ± c*tanh(xi)", "front from a0 ∓ c to a0 ± c"),
        ("u = (1 ± tanh(xi))/2", "front from 0 to 1 (lower sign: the reverse)"),
        ("u = (1 ± 1)*tanh(xi) + sech(xi)", "front from -2 to 2 (lower sign: pulse on 0)"),
        ("u = tanh(xi + d) - tanh(xi)", "pulse on 0"),
        ("u = tanh(d - xi) - tanh(2*xi)", "front from 2 to -2"),
        ("r = sqrt(a^2 + 3) | u = r*tanh(xi)", "front from -r to r"),
        ("u = (a + b + c + 1)^7*tanh(xi)/(a*b + b*c + c*a + 5)^3/(a^2 + b^2 + c^2 + 1)", "front"),
        ("u = a", "constant"),
    ],
)
def test_fronts_and_pulses(lines, expected):
    check(lines, expected)


def test_ends_that_coincide_by_an_identity_or_a_condition_make_a_pulse():
    check("u = sinh(2*d)*tanh(xi) - 2*sinh(d)*cosh(d)*tanh(xi + d)", "pulse on 0")
    check("u = a^2*tanh(xi) - 2*tanh(xi + d) | where a^2 = 2", "pulse on 0")
    check("u = a^2*tanh(xi) - 2*tanh(xi + d) | where a^2 = 3", "front from 2 - a^2 to a^2 - 2")


@pytest.mark.parametrize(
    ("lines", "expected"),
    [
        ("u = 1/(b + cosh(2*xi))", f"pulse on 0 if b > -1, otherwise with {POLES}"),
        ("u = b/(b + cosh(2*xi)) | where b^2 = 2", f"pulse on 0 if b > -1, otherwise with {POLES}"),
        ("u = b/(b + cosh(2*xi)) | where 2*b^2 = 1", "pulse on 0"),
        ("u = sqrt(1 - b^2)/(b + cosh(xi))", "pulse on 0"),
        ("u = 1/(cosh(2*xi) - 2 - b^2)", f"tends to 0, with {POLES}"),
        ("u = sinh(2*xi)/(3 + cosh(2*xi))", "front from -1 to 1"),
        ("u = coth(xi)", f"from -1 to 1, with {POLES}"),
        ("u = tanh(xi) - coth(xi + d)", f"tends to 0, with {POLES}"),
        ("u = coth(xi) - csch(xi)", "front from -1 to 1"),
        ("u = coth(xi) ∓ csch(xi)", f"front from -1 to 1 (lower sign: from -1 to 1, with {POLES})"),
        ("u = 1/(2 ± sech(xi))", "pulse on 1/2"),
        ("u = 1/(2 ± cosh(xi))", f"pulse on 0 (lower sign: tends to 0, with {POLES})"),
    ],
)
def test_poles(lines, expected):
    check(lines, expected)


@pytest.mark.parametrize(
    ("lines", "expected"),
    [
        ("u = sn(xi, m)*dn(xi, m)", "periodic"),
        ("u = tan(xi) + sec(xi)", f"periodic, with {POLES}"),
        ("u = cot(xi + d)", f"periodic, with {POLES}"),
        ("u = 1/(b + cos(2*xi))", f"periodic if b^2 > 1, otherwise with {POLES}"),
        ("u = 1/sn(xi, m)^2", f"periodic, with {POLES}"),
        ("u = (dn(xi, m) - cn(xi, m))/sn(xi, m)", f"periodic, with {POLES}"),
        ("u = (1 - dn(xi, m))/sn(xi, m)", f"periodic, perhaps with {POLES}"),
        ("u = cn(xi, m)/dn(xi, m)", "periodic"),
        ("u = log(dn(xi, m)^2)", "periodic"),
        ("u = log(cn(xi, m)^2)", f"periodic, with {LOGARITHMS}"),
        ("u = 2*atan(a*tan(xi))", "periodic, with jumps where its arctangent changes branch"),
    ],
)
def test_periodic_waves(lines, expected):
    check(lines, expected)


@pytest.mark.parametrize(
    ("lines", "expected"),
    [
        ("u = log(1 - tanh(d)*tanh(xi))", "front from log(1 + tanh(d)) to log(1 - tanh(d))"),
        ("u = log(sech(xi)^2)", "grows linearly at both ends"),
        ("u = log(1 + tanh(xi))", "grows linearly at one end"),
        ("u = log(2 + cosh(xi)) - log(cosh(xi))", "pulse on 0"),
        ("u = log(tanh(xi)^2)", f"tends to 0, with {LOGARITHMS}"),
        ("u = ±4*atan(exp(2*xi))", "front from 0 to ±2*pi"),
        ("u = 2*atan(sinh(2*xi)/b)", "front from -b*pi/abs(b) to b*pi/abs(b)"),
        ("u = 4*atan(a*sech(xi))", "pulse on 0"),
        ("u = 2*atan(a*tanh(xi))", "front from -2*atan(a) to 2*atan(a)"),
    ],
)
def test_logarithms_and_arctangents(lines, expected):
    check(lines, expected)


def test_a_complex_wave_is_described_along_its_phase():
    check("u = I*sech(xi)", "complex wave; along its phase, tends to 0")
    check("u = I*dn(xi, m)", "complex wave; along its phase, periodic")
    check("u = log(3*tanh(xi)^2 - 1)", f"complex wave; along its phase, with {LOGARITHMS}")


@pytest.mark.parametrize(
    ("lines", "expected"),
    [
        ("u = ±sqrt((1 + tanh(xi))/2)", "front from 0 to ±1"),
        ("u = sqrt((1 ± tanh(xi))/2)", "front from 0 to 1 (lower sign: the reverse)"),
        ("u = -(-10*sech(xi)^2/a)^(1/3)", "pulse on 0"),
        ("u = a0 + 1/sqrt(2 + cosh(2*xi))", "pulse on a0"),
        ("u = (3 + tanh(xi))^(1/p)", "front from 2^(1/p) to 4^(1/p)"),
        ("u = K*((1 + tanh(xi))/2)^(1/p) | assume p > 0", "front from 0 to K"),
        ("u = (a*sech(xi)^2)^(1/p)", "pulse on 0 for p > 0"),
        ("u = cosh(xi)^(2/p)", "pulse on 0 for p < 0"),
        ("u = (a^2*cosh(xi + 2*d)*cosh(xi - d)/(cosh(xi + d)*cosh(xi)))^(1/p)", "pulse on (a^2)^(1/p)"),
        ("u = tanh(xi)*sqrt(2 + sech(xi))", "front from -sqrt(2) to sqrt(2)"),
        ("u = sinh(xi)*sqrt(2/(3*(b + cosh(2*xi)))) | where 2*b = 1", "front from -sqrt(3)/3 to sqrt(3)/3"),
        ("u = cosh(xi)/sqrt(b + cosh(2*xi))", "pulse on sqrt(2)/2"),
        ("u = (1 + tanh(xi))^(1/3)*sqrt(sech(xi)^2)", "pulse on 0"),
        ("u = (csch(xi)^2)^(1/3)", f"tends to 0, with {POLES}"),
        ("u = (a*cos(xi)^2)^(1/p) | assume p > 0", "periodic"),
        ("u = (a*cos(xi)^2)^(1/p) | assume p < 0", f"periodic, with {POLES}"),
        ("u = (a*cos(xi)^2)^(1/p)", "periodic for p > 0"),
    ],
)
def test_powers(lines, expected):
    check(lines, expected)


@pytest.mark.parametrize(
    ("lines", "expected"),
    [
        ("u = a0 + a1*x + a3*tanh(xi)", "kink on a ramp"),
        ("u = a0 + a*(b*x - 2*atan(sinh(xi)))", "kink on a ramp"),
        ("eta = k*x | u = eta + sech(xi)^2", "pulse on a ramp"),
        ("u = a1*x + 6*log(cosh(xi))/a + tanh(xi)^2", "change of slope between two ramps"),
        ("u = a1*x + log(1 + tanh(xi))", "change of slope between two ramps"),
        ("u = a1*x + log(exp(xi)*(2 + sech(xi)))", "wave on a ramp"),
        ("u = a1*x + coth(xi)", f"wave on a ramp, with {POLES}"),
        ("u = a1*x + a0", "ramp"),
        ("eta = k*x | u = a1*sech(xi)*exp(eta)", "pulse on 0, times an exponential"),
        ("u = (1 + tanh(xi))/exp(log(a)*x)", "front from 0 to 2, times an exponential"),
        ("u = exp(k*x)*sech(xi)^(1/p)", "pulse on 0 for p > 0, times an exponential"),
    ],
)
def test_ramps_and_exponential_factors(lines, expected):
    check(lines, expected)


@pytest.mark.parametrize(
    ("lines", "expected"),
    [
        ("q = (a/(2 + cosh(2*xi)))^(1/(2*p))*exp(I*k*x) | assume a > 0, p > 0", "bright soliton"),
        ("q = (sech(xi)^2)^(1/(2*p))*exp(I*mu*log(cosh(xi)))*exp(I*t)", "chirped bright soliton for p > 0"),
        ("q = sqrt(a*(1 + tanh(xi)))*exp(I*t) | assume a > 0", "front, with abs(q)^2 from 0 to 2*a"),
        ("q = exp(I*t)/sqrt(s + cosh(xi)) | where b*s^2 = 1 - s^2 | assume s > -1", "bright soliton"),
        ("q = exp(I*t)/(s + cosh(xi))^p | where b*s^2 = (p + 1)*(1 - s^2) | assume s > -1", "bright soliton for p > 0"),
        ("q = tanh(xi)^p*exp(I*t)", ""),
    ],
)
def test_powers_of_envelopes(lines, expected):
    system = read_section("I*q_t + q_xx + b*abs(q)^(2*p)*q = 0").system
    text = "\n  ".join(["solution", "xi = x + delta", *lines.split(" | "), "# free: ...\n"])
    family = Family(text, read_solution(text, system), (), (), Reality(), "exact", "real")
    assert described(system, family).description == expected


@pytest.mark.parametrize(
    "formula",
    [
        *("x*tanh(xi)", "sqrt(cosh(xi))", "tanh(xi)*sin(xi)", "cosh(xi)", "tanh(a*xi)", "diff(tanh(xi), x)"),
        *("x^2 + tanh(xi)", "exp(x^2)*sech(xi)", "sech(xi)^x", "sqrt(exp(xi) + exp(2*xi))"),
        "sqrt(2 + tanh(xi))*sqrt(2 - tanh(xi))",
    ],
)
def test_nothing_is_said_of_a_form_that_is_not_known(formula):
    check(f"u = {formula}", "")


def test_several_functions_are_named():
    system = "u_x = v\nv_x = w\nw_x = u"
    check("u = sech(xi) | v = 1 - tanh(xi) | w = sech(xi)^2", "u, w: pulse on 0; v: front from 2 to 0", system)


def test_the_comment_stands_above_the_free_constants_and_a_file_without_it_has_the_family():
    (family,) = solved(text := "u_x = u*(1 - u)").families
    *formulas, shape, free = family.text.splitlines(keepends=True)
    assert (shape, free) == ("  # front from 0 to 1\n", "  # free: delta; real\n")
    assert missing(read_section("".join([text, "\n", *formulas, free])), [family]) == ()


def test_what_is_said_of_the_waves_of_a_search_is_true():
    others = ["u_xx = u + 3*u^2 + u^3", "u_xt = sin(u)", "u_xt = sinh(u)", "u_xt = exp(u)", "u_xx = a*u + b*u^3"]
    counts = Counter()
    for text in (*PAPER.values(), *others):
        classes = ("tanh", "sech", "rational") if "sin(u)" in text else ("all",)  # an elliptic angle has no real form
        result = solved(text, ansatz=classes, max_degree=1, real=True)
        for family in result.families:
            counts += checked_claims(result.system, family)
    seen = ("front", "pulse", "periodic", "unbounded", "pole", "logarithm", "sometimes pole", "sometimes regular")
    assert all(counts[kind] for kind in seen), counts
    assert 10 * counts["undecided"] < counts["regular"]

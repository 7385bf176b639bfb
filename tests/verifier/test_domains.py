"""For which constants a block is proved, what refutes it, and which inequality saves it."""

import pytest

from tanhwave.explain.verdicts import diagnose
from tanhwave.language import applied, read_section
from tanhwave.verifier import verify
from tests.verifier.verdicts import check, identity, section_of

GAUSSON = "u_xx + u*log(u^2) = 0 | u = exp(1/2 - (x - x0)^2/2)"
POWER_KDV = "u_t + u^p*u_x + u_xxx = 0"
PULSE = "sech(p*sqrt(c)*(x - c*t)/2 + delta)"
BURGERS = "u_t + a*u*u_x = u_xx | u = -2*k/a*tanh(k*x)"


@pytest.mark.parametrize(
    "text",
    [
        GAUSSON,
        f"real x0; {GAUSSON}",
        "u_xx + u*log(u^2) = 0 | u = A*exp(-(x - x0)^2/2) | where log(A^2) = 1",
        "a*y'' = sqrt(1 + y'^2) | y = a*cosh((x - x0)/a) + b",
        f"assume c > 0, p > 0; {POWER_KDV} | u = (c*(p + 1)*(p + 2)/2*{PULSE}^2)^(1/p)",
        f"assume p > 0; {POWER_KDV} | u = (c*(p + 1)*(p + 2)/2)^(1/p)*{PULSE}^(2/p) | assume c > 0",
        f"assume c > 0, p > 0; {POWER_KDV} | u = (c*(p + 1)*(p + 2)/2*sech(p*sqrt(c)*(x - c*t)/2)^2)^(1/p)",
        "assume n > 1, c > 0; u_t + (u^n)_x = (u^n)_xxx | u = (2*c*n/(n+1)*cosh((n-1)/(2*n)*(x-c*t) + d)^2)^(1/(n-1))",
        "assume a > 0; u_x = 2*sqrt(u)*(sqrt(u) - sqrt(a)) | u = (sqrt(a) + exp(x + d))^2",
        "u_xx = exp(u) | u = log(2*k^2) - 2*log(abs(cos(k*x + d)))",
        "u_x = (1 - u^2)^(3/2) | u = (x + d)/sqrt(1 + (x + d)^2)",
        "u_x = a*u | u = exp(x) | where a^3 = 1",
        "u_x = k*u | u = exp(sqrt(1 - w^2)*x + d) | where k^2 + w^2 = 1 | assume k > 0",
        identity("cosh(d)", "sqrt(2)", "tanh(d)^2 = 1/2"),
        identity("sqrt(a^2*b^2)", "abs(a)*abs(b)"),
        identity("abs(a + I*b)^2", "a^2 + b^2"),
        identity("abs(exp(I*a))", "1"),
        identity("sqrt((2 + sin(a))^2)", "2 + sin(a)"),
        identity("sqrt((cosh(a) - b)^2)", "cosh(a) - b", assume=["b < 1"]),
        identity("sqrt((sqrt(1 + a^2) - a)^2)", "sqrt(1 + a^2) - a"),
        identity("log((1 - tanh(a))/(1 + tanh(a)))", "-2*a"),
        identity("asinh(sinh(a))", "a"),
    ],
)
def test_what_holds_for_real_constants_is_proved_for_them(text):
    assert check(text, "proved", "Proved for real constants").domain == "real"


@pytest.mark.parametrize(
    "text",
    [
        BURGERS,
        f"real k; {BURGERS}",
        f"assume a > 0, k > 0; {BURGERS}",
        "u_t + sqrt(u)*u_x + u_xxx = 0 | u = 900*sech(x - 16*t)^4",
        identity("sqrt(1 - cos(a)^2)", "sin(a)", assume=["0 < a < pi"]),
        "complex A; assume abs(A) > 100; u_x = A*u | u = exp(A*x)",
    ],
)
def test_what_holds_for_complex_constants_says_so(text):
    assert check(text, "proved", "Proved exactly").domain == "complex"


def test_the_message_gives_the_whole_domain():
    check(f"{GAUSSON} + 0*A*k | complex A | assume k > 1", "proved", "real constants and complex A, with k > 1.")
    assert check(f"{BURGERS} | assume k > a", "proved", "with k > a.").assumptions == ("k > a",)


@pytest.mark.parametrize(
    "text",
    [
        "u_x = 2*sqrt(u)*(1 - u) | u = tanh(x)^2",
        "u_x = 2*sqrt(u)*(1 - u) | u = tanh(x + 1000)^2",
        "u_x = sqrt(1 - u^2) | u = sin(x + d)",
        "u_x = -u*sqrt(1 - u^2) | u = sech(x + d)",
        "assume 0 < m < 1; u_x = sqrt((1 - u^2)*(1 - m*u^2)) | u = sn(x + d, m)",
        f"assume c > 0, p > 0; {POWER_KDV} | u = (c*(p + 1)^2/2*{PULSE}^2)^(1/p)",
        "u[n+1] + u[n-1] = 2*u[n] | u = abs(n - 1000)",
        "assume k > 1e9; u_t + a*u*u_x = u_xx | u = -3*k/a*tanh(k*x)",
        identity("a", "3", "a^3 = 8"),
    ],
)
def test_a_counterexample_is_real_and_no_inequality_is_offered_in_vain(text):
    verdict = check(text, "wrong")
    assert "I" not in verdict.message.partition(" at ")[2]
    assert (verdict.remedy, verdict.domain) == ("", None)


def test_a_complex_counterexample_counts_where_that_was_asked_for_or_nothing_is_real():
    check(f"complex x0; {GAUSSON}", "wrong", "*I")
    check("u_x = a*u | u = exp(I*x) | where a^2 = -1", "wrong", "a = -1*I")
    check("u_x = a*u | u = exp(a*x) | where a^2 = -1", "proved")
    assert check("real a; u_x = a*u | u = exp(a*x) | where a^2 = -1", "wrong", "`real`").cause == "empty"


@pytest.mark.parametrize(
    ("bounds", "condition"),
    [
        ("3 < a < 4", "cos(a) = 1"),
        ("1.3 < a < 1.5", "3*cos(a) = 1"),
        ("0 < a < pi", "cos(a) = -1"),
        ("0 < a < pi/2", "sin(a) = 1"),
        ("a > 1", "cosh(a) = 1.5"),
        ("a > 0", "tanh(a) = 2"),
    ],
)
def test_a_condition_outside_the_range_of_an_angle_is_known_to_be_empty(bounds, condition):
    assert check(identity("a", "a", condition, assume=[bounds]), "wrong").cause == "empty"


@pytest.mark.parametrize("condition", ["sin(a) = 1", "sin(2*a) = -1", "sinh(a) = I"])
def test_a_condition_whose_roots_are_all_double_has_complex_points(condition):
    assert check(f"u_x = a*u | u = exp(a*x) | where {condition}", "proved").domain == "complex"
    check(f"u_x = a*u | u = exp(2*a*x) | where {condition}", "wrong")


def test_a_family_is_not_proved_by_its_trivial_real_member():
    assert not check(
        "u_x = u^2 | u = A*x | where A*(A^2 + 1) = 0", "unproved", "For complex constants it is wrong"
    ).passed


def test_what_is_open_for_real_constants_is_not_called_wrong():
    check(identity("atan(tan(tanh(a)))", "tanh(a)"), "unproved", "passed the numeric test for real constants")
    assert check(GAUSSON, "unproved", test="numeric").passed


def test_a_function_that_is_declared_real_must_be():
    assert check("real u; u_xx = -2*u^3 - 2*u | u = I*tanh(x)", "unproved", "make u real").cause == "not-real"
    check("real u; u_xx = 2*u^3/a - 2*u | u = sqrt(a)*tanh(x)", "proved")


@pytest.mark.parametrize(
    ("text", "remedy"),
    [
        (f"assume p > 0; {POWER_KDV} | u = (c*(p + 1)*(p + 2)/2*{PULSE}^2)^(1/p)", "c > 0"),
        (identity("sqrt(a^2)", "-a"), "a < 0"),
        (identity("sqrt(a^2 - 2*a*b + b^2)", "a - b"), "a > b"),
        (identity("sqrt((a - 1000)^2)", "a - 1000"), "a > 1000"),
        (identity("sqrt((a - 1000)^2)", "1000 - a"), "a < 1000"),
        (identity("sqrt(1 - sin(a)^2)", "cos(a)"), "cos(a) > 0"),
        (identity("sqrt(1/(1 - v^2))", "1/sqrt(1 - v^2)"), "v^2 < 1"),
        (identity("sqrt(1 - m*sn(x, m)^2)", "dn(x, m)"), "m < 1"),
        (identity("a", "1", "a^2 = 1"), "a > 0"),
        ("u_t = u_xx | u = x*exp(-x^2/(4*t))/sqrt(t^3) + x^3*(sqrt(t^2) - t)", "t > 0"),
        ("u_xx = u_x | u = abs(1 + B*exp(x))", "B > 0"),
    ],
)
def test_a_quick_fix_adds_the_inequality_that_saves_a_block(text, remedy):
    section = section_of(text)
    [fix] = diagnose(section, section.blocks[0], verify(section.system, section.blocks[0])).fixes
    assert fix.title == f"Add assume {remedy}"
    mended = read_section(applied(section.text, fix.edits))
    assert verify(mended.system, mended.blocks[0]).status == "proved"


@pytest.mark.parametrize(
    "bounds",
    [
        "a^2 > 16",
        "a > 10^30",
        "0 < a < 1e-30",
        "1000 < a < 1000.000001",
        "a >= 1, a <= 1",
        "(a - 5)^2 + (k - 70)^2 < 1e-8",
        "exp(a) > 1e20, 1/k > 1e9",
        "a > b, b > k, k > 1000, a < 1001",
        "a*k < -1e6, abs(a + k) < 1",
        "sin(a) > 0.9999, a > 100, atan(k) < -1.57",
        "sqrt(a - 500) > 3, log(-k) > 20",
    ],
)
def test_a_point_is_found_within_any_bounds(bounds):
    check(f"assume {bounds}; {BURGERS}", "proved")
    check(f"assume {bounds}; {BURGERS.replace('-2', '-3')}", "wrong")


@pytest.mark.parametrize(
    ("bounds", "left", "right"),
    [
        ("a > 0", "cos(a)", "-1"),
        ("a > 0", "cos(2*a)", "1"),
        ("100 < a < 104", "sin(a)", "1"),
        ("100 < a < 107", "cos(a)", "1/3"),
        ("1.2309 < a < 1.231", "cos(a)", "1/3"),
        ("3.14 < a < 3.15", "cos(a)", "-1"),
        ("a < 0", "exp(I*a)", "I"),
        ("a > 0, b > 0", "atan(b/a)", "1"),
        ("a > 0.99999, b < 0", "a^2 + b^2", "1"),
        ("a > 0, b > 1e12", "a^2", "b^3"),
        ("a > 0, 0 < b < 1e-12", "a^2", "b^3"),
        ("a > 0, b > 1e6", "cosh(a)", "b^2"),
    ],
)
def test_a_point_is_found_on_conditions_within_bounds(bounds, left, right):
    check(identity(left, right, f"{left} = {right}", assume=[bounds]), "proved")
    check(identity(left, f"2*{right}", f"{left} = {right}", assume=[bounds]), "wrong")

"""The variables of a system against those in which its solutions are written."""

import pytest

from tanhwave.language import applied, read_section
from tests.language.checks import check_fixes, diagnostics_of

KDV = "u_t + 6*u*u_x + u_xxx = 0\nsolution\n  "


@pytest.mark.parametrize(
    ("system", "block", "variable"),
    [
        ("u'' + u*u' = 0", "u = 5*tanh(3*x)", "x"),
        ("u' = 1", "u = x", "x"),
        ("u' = x*u", "u = exp(x^2/2)", "x"),
        ("u' = -u^2", "u = 1/z", "z"),
        ("u' = u", "u = exp(ξ)", "xi"),
        ("u' = u", "xi = 2*z + x0\nu = exp(xi)", "z"),
        ("u' = u", "u(w) = exp(w + x)", "w"),
        ("y' = y", "y = r*exp(x)", "x"),
        ("u'[n] = u[n+1]", "u = exp(d*n + c*z)", "z"),
        ("r^2*R'' + r*R' = 0", "R = r^5", "r"),
        ("y'' + 2/r*y' + y^5 = 0", "y = 1/sqrt(1 + r^2/3)", "r"),
        ("y' = -2*z*y", "y = exp(-z^2)", "z"),
        ("u' = u", "u = exp(xi)\nwhere xi = k*z", "z"),
        ("u' = r - u^2", "u = sqrt(r)", "t"),
        ("u' = a*u^2 + b", "u = (r + 1)/2\nwhere a*(r + 1)^2 = -4*b", "t"),
        ("u''[n] = u[n+1] - w*u[n] + u[n-1]", "u = exp(z*n)\nwhere w = 2*cosh(z)", "t"),
        ("u' = v\nv' = 1 - u^2 - w^2\nw' = 0", "u = cos(s)\nv = 0\nw = sin(s)", "t"),
        ("u' = u", "u = exp(t + x)", "t"),
        ("u' = u", "u = exp(x)\nsolution\nu = exp(t)", "t"),
        ("u' = t*u", "u = exp(x)", "t"),
        ("u' = 0", "u = z", "t"),
        ("u' = u*(u - tau)", "u = sqrt(tau^2)", "t"),
        ("u'[n] = u[n+1]", "u = z*tanh(d*(n - x))", "t"),
        ("continuous t\nu' = u", "u = exp(x)", "t"),
    ],
)
def test_a_prime_takes_its_variable_from_the_blocks(system, block, variable):
    section = read_section(f"{system}\nsolution\n{block}")
    assert section.system.continuous == (variable,)
    assert variable == "t" or section.diagnostics == ()


@pytest.mark.parametrize(
    ("block", "place", "fixed"),
    [
        ("u = 7*sech(5*X - T)^2", "X", ["u = 7*sech(5*x - t)^2", "u = 7*sech(5*X - T)^2\n  real X, T"]),
        ("u = c/(tau - z)", "tau", ["u = c/(t - x)", "u = c/(tau - z)\n  real tau, z"]),
        ("u = A*sech(w)  # ?", "w", ["u = A*sech(w)  # ?\n  w = k1*x + k2*t", "u = A*sech(w)  # ?\n  real w"]),
    ],
)
def test_a_block_in_other_variables_is_warned_of(block, place, fixed):
    check_fixes(KDV + block, "warning", place, *(KDV + each for each in fixed))
    assert all(diagnostics_of(KDV + each) == [] for each in fixed)


@pytest.mark.parametrize(
    "block",
    [
        "u = X",
        "u = 1/(1 + exp(p - q))",
        "xi = k*y - w*s\nu = cosh(xi)",
        "f = x\nu = sn(w, m)",
        "u = 2/r^2",
        "u = 7/cosh(theta)^2",
        "u = 5*sin(phi)",
        "u = sech(xi)\nwhere xi = X - 9*T",
        "u = tanh(5*X - t)",
    ],
)
def test_a_wave_in_false_variables_is_noticed(block):
    assert read_section(KDV + block).blocks[0].false_variables


@pytest.mark.parametrize(
    "block",
    [
        "u = 1",
        "u = a",
        "u = z",
        "u = sqrt(a^2 + b)/2",
        "u = A*exp(-I*theta)",
        "u = -c*coth(d/2)",
        "u = r + s",
        "u = tanh(1)",
        "u = X + x",
    ],
)
def test_an_honest_constant_is_not(block):
    assert diagnostics_of(KDV + block) == []


def test_a_system_in_one_variable_offers_it():
    text = "u_x = 1 - u^2\nsolution\nu = tanh(k*q)"
    fixed = [applied(text, fix.edits).splitlines()[2] for fix in diagnostics_of(text)[0].fixes[:2]]
    assert fixed == ["u = tanh(x*q)", "u = tanh(k*x)"]


def test_a_pair_of_constants_may_lie_on_a_circle():
    assert diagnostics_of("u_t = u^2 + v^2 - 1\nv_t = u_x\nsolution\nu = cos(phi)\nv = sin(phi)") == []


def test_primes_that_may_have_been_meant_otherwise_are_remarked_on():
    [remark] = diagnostics_of("R'' = 2*R/r^2\nsolution\nR = r^2")
    assert (remark.severity, "`continuous r`" in remark.message) == ("info", True)
    [doubt] = diagnostics_of("U'' = U\nsolution\nxi = x - c*t\nU = exp(xi)")
    assert (doubt.severity, "leave out the line for `xi`" in doubt.message) == ("warning", True)

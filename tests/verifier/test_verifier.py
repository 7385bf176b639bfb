"""Verdicts on small systems, each written as `system | line of the block | line of the block`."""

import pickle

import pytest

from tanhwave.explain.verdicts import diagnose
from tanhwave.language import read_section
from tanhwave.verifier import verify
from tests.verifier.verdicts import check, identity

KDV = "u_t + 6*u*u_x + u_xxx = 0"
FISHER = "u_t = u_xx + u*(1 - u)"
BURGERS = "q_t + q*q_x = nu*q_xx"
TODA = "u_tt[n] = (1 + u_t[n])*(u[n-1] - 2*u[n] + u[n+1])"
DIAGONAL = "u_t[n,k] = (1 - u^2)*(u[n+1,k+1] - u[n-1,k-1])"
WIDE_TODA = "diff(log(V[n]), t, 2) = V[n+2] - 2*V[n] + V[n-2]"
SINE_GORDON = "u_tt - u_xx + sin(u) = 0"
TWO_SOLITONS = "u = 12*(3 + 4*cosh(2*x - 8*t) + cosh(4*x - 64*t))/(3*cosh(x - 28*t) + cosh(3*x - c*t))^2"
EXPONENTIAL_TODA = "y_tt[n] = exp(k*(y[n-1] - y[n])) - exp(k*(y[n] - y[n+1]))"


@pytest.mark.parametrize(
    ("text", "status"),
    [
        (f"{FISHER} | u = (1 - tanh((x - 5/sqrt(3)*t)/(2*sqrt(6))))^2/4", "wrong"),
        (f"{FISHER} | u = (1 - tanh((x - 5/sqrt(6)*t)/(2*sqrt(6))))^2/4", "proved"),
        (f"{FISHER} | u = 1/(1 + A*exp(x/sqrt(6) - 5*t/6))^2", "proved"),
        (f"{KDV} | u = c/2*sech(sqrt(c)*(x - c*t - x0)/2)^2", "proved"),
        (f"{KDV} | u = -2*k^2*sec(k*x + 4*k^3*t)^2", "proved"),
        (f"{KDV} | u = -2/(x + a)^2", "proved"),
        (f"{KDV} | {TWO_SOLITONS} | c = 36", "proved"),
        (f"{KDV} | {TWO_SOLITONS} | c = 35", "wrong"),
        (f"{BURGERS} | q = b + (a-b)*(1 - tanh((a+b)/(4*nu)*(x - (a+b)*t/2)))/2", "wrong"),
        (f"{BURGERS} | q = b + (a-b)*(1 - tanh((a-b)/(4*nu)*(x - (a+b)*t/2)))/2", "proved"),
        ("u_t + 6*u*u_x + u_xxx = (p^5 - p - 1)*u | u = 2*k^2*sech(k*x - 4*k^3*t)^2 | where p^5 = p + 1", "proved"),
        ("u_t + 6*u*u_x + u_xxx = (p^5 - p - 1)*u | u = 2*k^2*sech(k*x - 4*k^3*t)^2 | where p^5 = p + 2", "wrong"),
        ("u_t + 0.1*u*u_x + u_xxx = 0 | u = 120*k^2*sech(k*x - 4*k^3*t)^2", "proved"),
        ("u_t = u_xx | u = exp(-x^2/(4*t))/sqrt(t)", "proved"),
        ("u_xxy + (u^2)_xy = 0 | u = k*tanh(k*x + l*y)", "proved"),
        ("u_xxy + (u^2)_xy = 0 | u = l*tanh(k*x + l*y)", "wrong"),
        ("u_xt = sin(u) | u = 4*atan(exp(k*x + t/k))", "proved"),
        ("u_xt = sin(u) | u = 2*atan(exp(k*x + t/k))", "wrong"),
        ("u_xt = sin(u) | u = 2*log(I*tanh(k*x + t/(4*k) + delta))/I + pi", "proved"),
        ("u_xt = sinh(u) | u = 2*log(tanh(k*x + t/(4*k)))", "proved"),
        ("u_x = u - u^3 | u = sqrt((1 + tanh(x))/2)", "proved"),
        ("u_x = u - u^4 | u = ((1 + tanh(3*x/2))/2)^(1/3)", "proved"),
        ("u_x = u - u^4 | u = ((1 + tanh(x/2))/2)^(1/3)", "wrong"),
        (f"{EXPONENTIAL_TODA} | y = log(1 - tanh(d)*tanh(d*n + sqrt(k)*sinh(d)*t))/k", "proved"),
        (f"{EXPONENTIAL_TODA} | y = log(1 - tanh(d)*tanh(d*n + k*sinh(d)*t))/k", "wrong"),
        (f"{EXPONENTIAL_TODA} | y = -log(cosh(d*n + c*t)/cosh(d*n + c*t - d))/k | where c^2 = k*sinh(d)^2", "proved"),
        (f"{TODA} | u = sinh(0.3)*tanh(0.3*n + sinh(0.3)*t)", "proved"),
        (f"{TODA} | u = 3/4*coth(log(2)*n + 3/4*t)", "proved"),
        (f"{TODA} | u = -sin(d)*tan(d*n + sin(d)*t)", "proved"),
        (f"{TODA} | u = 0.3045203*tanh(0.3*n + 0.3045203*t)", "wrong"),
        (f"{SINE_GORDON} | u = 4*atan(sqrt(1 - w^2)/w*sin(w*t)*sech(sqrt(1 - w^2)*x))", "proved"),
        (f"{SINE_GORDON} | u = pi + 2*asin(tanh((x - v*t)/sqrt(1 - v^2)))", "proved"),
        ("u_tt + sin(u) = 0 | u = 2*asin(k*sn(t, k^2))", "proved"),
        ("u_t[n+1] - u_t[n] = sin(u[n+1] + u[n]) | u = 2*atan(exp(k*n + coth(k/2)*t))", "proved"),
        ("(1 + u^2)*(u[n+1] + u[n-1]) = 2*w*u | u = sqrt(w^2 - 1)*sech(acosh(w)*n + delta)", "proved"),
        ("u_t + u^p*u_x + u_xxx = 0; assume p = 3 | u = (10*c*sech(3/2*sqrt(c)*(x - c*t))^2)^(1/3)", "proved"),
        ("u_t[n] = 0 | u = t*n*(n^2 - 1)*(n^2 - 25)", "wrong"),
        (f"{WIDE_TODA} | V = A*(1 - m*sn(2*d, m)^2*sn(d*n + w*t, m)^2) | where w^2 = A*sn(2*d, m)^2", "proved"),
        (f"{WIDE_TODA} | V = A*(1 - m*sn(2*d, m)^2*sn(d*n + w*t, m)^2) | where w^2 = A*sn(d, m)^2", "wrong"),
        (f"{DIAGONAL} | s = sn(d + e, m) | u = A*sn(d*n + e*k + 2*s*t, m) | where A^2 = m*s^2", "proved"),
        ("u[n+1] = 2*u[n] | u = a*2^n", "proved"),
        ("(1 + u[n]^2)*(u[n+1] + u[n-1]) = w*u[n] | u = (-1)^n*sinh(d)*sech(d*n) | w = -2*cosh(d)", "proved"),
        ("(1 + u[n]^2)*(u[n+1] + u[n-1]) = w*u[n] | u = (-1)^n*sinh(d)*sech(d*n) | w = 2*cosh(d)", "wrong"),
        (f"{DIAGONAL} | s = sn(d + e, m) | u = sqrt(m)*s*sn(d*n + e*k + 2*s*t, m)", "proved"),
        (f"{DIAGONAL} | s = sn(d - e, m) | u = sqrt(m)*s*sn(d*n + e*k + 2*s*t, m)", "wrong"),
        ("u_t[n] = (1 - u^2)*(u[n+3] - u[n-3]) | s = sn(3*d, m) | u = sqrt(m)*s*sn(d*n + 2*s*t, m)", "proved"),
    ],
)
def test_typed_solutions(text, status):
    check(text, status)


@pytest.mark.parametrize(
    ("left", "right"),
    [
        ("tanh(a)", "2*tanh(a/2)/(1 + tanh(a/2)^2)"),
        ("cosh(a)", "4*cosh(a/3)^3 - 3*cosh(a/3)"),
        ("sinh(a/b + c)", "sinh(a/b)*cosh(c) + cosh(a/b)*sinh(c)"),
        ("tanh(x + I*pi/2)", "coth(x)"),
        ("sech(x + I*pi)", "-sech(x)"),
        ("tanh(x/2 + I*pi/4)", "tanh(x) + I*sech(x)"),
        ("exp(x/sqrt(2))", "exp(sqrt(2)*x/2)"),
        ("sin(a + pi/2)", "cos(a)"),
        ("cos(pi/5)", "(1 + sqrt(5))/4"),
        ("sin(pi/3)", "sqrt(3)/2"),
        ("sqrt(I)", "(1 + I)/sqrt(2)"),
        ("sqrt(6*a)", "sqrt(2)*sqrt(3)*sqrt(a)"),
        ("sqrt(-12)", "2*I*sqrt(3)"),
        ("sqrt(3 + 2*sqrt(2))", "1 + sqrt(2)"),
        ("sqrt(3 - 2*sqrt(2))", "sqrt(2) - 1"),
        ("sqrt(sqrt(a))", "a^(1/4)"),
        ("a^(1/3)*a^(1/2)", "a^(5/6)"),
        ("8^(2/3)", "4"),
        ("sqrt(a*b)^2", "(sqrt(a)*sqrt(b))^2"),
        ("exp(log(a)/2)", "sqrt(a)"),
        ("log(12)", "2*log(2) + log(3)"),
        ("a^b*a", "a^(b + 1)"),
        *((f"{name}(a{name}(a))", "a") for name in ("sinh", "cosh", "tanh", "coth", "sech", "csch")),
        *((f"{name}(a{name}(a))", "a") for name in ("sin", "cos", "tan", "cot", "sec", "csc")),
        ("sn(a, 1) + dn(a, 1)", "tanh(a) + sech(a)"),
        ("sn(a, 0) + cn(a, 0)", "sin(a) + cos(a)"),
        ("sn(a/2, m)^2", "(1 - cn(a, m))/(1 + dn(a, m))"),
        ("dn(x, 1/k)^2", "1 - sn(-x, 1/k)^2/k"),
    ],
)
def test_identities_are_proved_and_their_neighbours_refuted(left, right):
    check(identity(left, right), "proved")
    check(identity(left, f"{right} + 1e-100"), "wrong")


@pytest.mark.parametrize(
    ("left", "right", "assume"),
    [
        ("sqrt(a*b)", "sqrt(a)*sqrt(b)", ["a > 0"]),
        ("sqrt(a^2)", "a", ["a >= 0"]),
        ("sqrt(a^2)", "a", ["a > 1000"]),
        ("sqrt(a^2)", "-a", ["a < 0"]),
        ("sqrt(1/a^2)", "1/a", ["a > 0"]),
        ("sqrt(1/a)", "1/sqrt(a)", ["a > 0.1", "a < 0.11"]),
        ("sqrt(-a)", "I*sqrt(a)", ["0 < a"]),
        ("sqrt((a - b)/(a + b))", "sqrt(a - b)/sqrt(a + b)", ["b > 0", "a > b"]),
        ("sqrt(a^2)", "a", ["a = 2"]),
    ],
)
def test_the_sign_of_a_root_needs_an_assumption(left, right, assume):
    check(identity(left, right), "wrong")
    check(identity(left, right, assume=assume), "proved")


@pytest.mark.parametrize(
    ("left", "right", "assume"),
    [
        ("sqrt(a^2)", "a", ["a > -1"]),
        ("sqrt(a^2)", "a", ["a*b > 0"]),
        ("sqrt(a^2)", "a", ["a^2 > 0"]),
        ("sqrt(a^2)", "a", ["a != 0"]),
        ("sqrt(a*b)", "sqrt(a)*sqrt(b)", ["a < 0", "b < 0"]),
        ("log(a*b)", "log(a) + log(b)", []),
        ("sqrt(x^2)", "x", []),
        ("(a^3)^(1/3)", "a", []),
    ],
)
def test_what_fails_across_a_branch_cut_is_refuted(left, right, assume):
    check(identity(left, right, assume=assume), "wrong")


def test_a_failure_at_negative_values_alone_suggests_an_assumption():
    check(identity("sqrt(a^2)", "a"), "wrong", "add an `assume` line")
    assert "assume" not in check(identity("a^2", "a"), "wrong").message


@pytest.mark.parametrize(
    ("left", "right", "conditions", "status"),
    [
        ("a", "1", ["a^2 = 1"], "wrong"),
        ("a", "0", ["a*b = 0"], "wrong"),
        ("a", "1", ["a*(a - 1) = 0"], "wrong"),
        ("1/a", "1", ["a*(a - 1) = 0"], "proved"),
        ("a", "sqrt(2)", ["a^2 = 2"], "wrong"),
        ("a", "1", ["(a - 1)^2 = 0"], "proved"),
        ("a", "2", ["(a - 1)^2 = 0"], "wrong"),
        ("a^4", "4", ["a^2 = 2", "a^6 = 8"], "proved"),
        ("a", "1", ["a^2 = 1", "a^3 = 1"], "proved"),
        ("a", "1", ["a = 1", "2*a = 2", "b = b"], "proved"),
        ("a*b", "0", ["a^2 + b^2 = 1", "(a + b)^2 = 1"], "proved"),
        ("a*p^2", "q", ["a*p = b", "a*q = b^2"], "wrong"),  # on the component a = b = 0
        ("a*p^2", "q", ["p = b/a", "a*q = b^2"], "proved"),
        ("p*b", "q", ["p^2*a^2 = b^3", "a*q = a*p*b"], "wrong"),
        ("tanh(d)", "tanh(e)", ["d = e"], "proved"),
        ("tanh(d)^2", "tanh(e)^2", ["d^2 = e^2"], "proved"),
        ("cosh(2*d)", "3", ["tanh(d)^2 = 1/2"], "proved"),
        ("sinh(d)", "1", ["tanh(d)^2 = 1/2"], "wrong"),
        ("tanh(d/2)^2", "1/3", ["cosh(d) = 2"], "proved"),
        ("d", "0", ["sinh(d) = 0"], "wrong"),
        ("a", "4", ["sqrt(a) = 2"], "proved"),
        ("dn(d, m)^2", "1 - m/4", ["sn(d, m) = 1/2"], "proved"),
        ("sn(2*d, m)", "0", ["cn(d, m) = 0"], "proved"),
        ("sn(2*d, m)", "1", ["cn(d, m) = 0"], "wrong"),
    ],
)
def test_every_component_of_the_conditions_counts(left, right, conditions, status):
    check(identity(left, right, *conditions), status)


@pytest.mark.parametrize(
    "text",
    [
        identity("a", "a", "a = 1", "a = 2"),
        identity("a", "a", "a^2 = 2", "a^2 = 3"),
        identity("a", "a", "1 = 2"),
        identity("d", "d", "tanh(d) = 1"),
        identity("d", "d", "exp(d) = 0"),
        identity("a", "a", "a = -4", assume=["a > 0"]),
        identity("a", "a", "a = 3", assume=["a = 2"]),
        identity("a", "a", "a^2 = -1", assume=["a > 0"]),
        identity("a", "a", assume=["a > 1", "a < 0"]),
        identity("a", "a", "a = 3", assume=["a != 3"]),
        identity("1/(a - 1)", "1/(a - 1)", "a = 1"),
        identity("1/(a^2 - 2)", "1/(a^2 - 2)", "a^2 = 2"),
        identity("0/(a^4 - 4)", "0", "a^2 = 2"),
        identity("0/(cosh(a)^2 - sinh(a)^2 - 1)", "0"),
        identity("log(a - a)", "log(a - a)"),
        "u_t[n] = (u[n+1] - u[n])*(u[n] - u[n-1])/(u[n+1] - u[n-1]) | u = a",
    ],
)
def test_a_block_that_is_defined_nowhere_is_wrong(text):
    assert check(text, "wrong").cause == "empty"


@pytest.mark.parametrize(
    "text",
    [
        identity("a", "a", "sqrt(a) = -1"),
        identity("a", "a", "a = sin(a)", assume=["a > 0"]),
        identity("0/(sqrt(3 + 2*sqrt(2)) - 1 - sqrt(2))", "0"),
    ],
)
def test_nothing_is_proved_without_a_point_where_it_applies(text):
    assert not check(text, "unproved", "Not checked").passed


def test_an_addition_law_that_reads_zero_over_zero_proves_nothing():
    text = identity("sn(d + e, m)", "sn(d + e, m) + 1 - m*sn(d, m)^2*sn(e, m)^2", "m*sn(d, m)^2*sn(e, m)^2 = 1")
    check(text, "unproved")


def test_an_inequality_picks_among_the_components():
    check(identity("a", "1", "a^2 = 1", assume=["a > 0"]), "proved")
    check(identity("a", "1", "a^2 = 1", assume=["a < 0"]), "wrong", "a = -1")


def test_parameters_are_not_zero_unless_a_line_says_so():
    check("u_x = alpha*(beta - 1) | u = 0 | where alpha*(beta^2 - 2*beta + 1) = 0", "proved")
    check("u_x = alpha + a*u | u = exp(a*x) | where alpha = 0", "proved")
    check("u_x = alpha + 1 | u = 0 | where alpha = 0", "wrong")


def test_a_counterexample_names_the_equation_the_sign_and_the_values():
    verdict = check("u_t = v; v_t = u | u = exp(±t) | v = ±exp(±t) + 1 ∓ 1", "wrong")
    assert verdict.message.startswith("Equation 1 fails for the lower sign: left minus right is -2 at t = ")


def test_a_counterexample_meets_the_conditions():
    check(identity("a", "3", "a^3 = 8 + a^5 - 32", assume=["a > 0"]), "wrong", "is -1 at a = 2, x = ")


def test_a_steep_wave_is_refuted_where_it_is_not_flat():
    check(f"{KDV} | u = 2e8*sech(10000*x - 4e12*t + 1)^2", "proved")
    check("u_xx = 2e8*(u^3 - u) | u = tanh(10001*x)", "wrong")


def test_a_true_identity_outside_the_theory_is_unproved():
    assert check(identity("sn(a, m)", "sn(sqrt(m)*a, 1/m)/sqrt(m)"), "unproved", "no exact proof").passed


def test_the_numeric_test_refutes_but_never_proves():
    assert check(f"{TODA} | u = sinh(d)*tanh(d*n + sinh(d)*t)", "unproved", test="numeric").passed
    check(f"{TODA} | u = sinh(d)*tanh(d*n + cosh(d)*t)", "wrong", test="numeric")


def test_a_block_must_give_every_function():
    section = read_section("u_t = v\nv_t = u\nsolution\nu = 0")
    verdict = verify(section.system, section.blocks[0])
    assert (verdict.passed, verdict.message) == (False, "Not checked: the block does not give v.")


@pytest.mark.parametrize(
    "value",
    [
        "9^(3^2)^(3^2)^(3^2)*x",
        "exp(exp(exp(exp(exp(exp(exp(x + 9)))))))",
        "(a + b + c + d + e + f + g + x)^200",
        "tanh(10^150*x + x^200)^200*tanh(x + 10^150)",
        "tanh(x)*tanh(10^100*x)",
        "sn(x, m)*sn(10^30*x, m)",
        "sn(x, m)*sn(100*x, m)",
        "(sqrt(a + b + c + x) + sqrt(a*b + c*x + 1) + sqrt(d + e + f))^150",
        "x^x^x^x^x^x",
        "exp(I*pi*1e-900)*x",
        " + ".join(f"tanh(x + {k}*a + b{k})" for k in range(60)),
    ],
)
def test_hostile_blocks_end_and_are_not_refuted_by_mistake(value):
    section = read_section(f"u_xxx = v_xxx\nsolution\nu = {value}\nv = {value} + 1")
    verdict = verify(section.system, section.blocks[0])
    assert verdict.status != "wrong"


def test_each_verdict_has_its_diagnostic():
    blocks = ["u = 1", "u = x", "u = x*(sn(a, m) - sn(sqrt(m)*a, 1/m)/sqrt(m))", "u = x*9^b\nwhere b = 10^9", "u = ("]
    section = read_section("u_x = 0" + "".join(f"\nsolution\n{block}" for block in blocks))
    found = [diagnose(section, block, verify(section.system, block)) for block in section.blocks]
    assert [each and each.code for each in found] == [None, "wrong-solution", "unproved-solution", "limit", None]
    assert found[1].span == section.blocks[1].span


def test_a_verdict_names_the_free_constants_and_can_be_sent_to_another_process():
    verdict = check(f"{TODA} | xi = d*n ± sinh(d)*t + delta | u = a ± sinh(d)*tanh(xi)", "proved")
    assert pickle.loads(pickle.dumps(verdict)).free == ("a", "d", "delta")

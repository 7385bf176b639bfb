"""A proof on the smooth pieces does not cover a corner or a jump. Poles and branch points are left out as ever."""

import pytest

from tests.verifier.verdicts import check

CAMASSA_HOLM = "u_t - u_xxt + 3*u*u_x = 2*u_x*u_xx + u*u_xxx"
ANY_PROFILE = "u_t + u_x = 0 | z = x - t | u ="


@pytest.mark.parametrize(
    ("text", "says"),
    [
        (f"{CAMASSA_HOLM} | u = c*exp(-sqrt((x - 7*c*t)^2))", "u has a corner where x - 7*c*t = 0"),
        (f"{CAMASSA_HOLM} | u = c*exp(-abs(x - c*t - 10^7))", "u has a corner where x - c*t - 10^7 = 0"),
        ("u_t + u*u_x = 0 | u = (1 - (x - 5*t)/sqrt((x - 5*t)^2))/2", "u has a jump where x - 5*t = 0"),
        ("u_t + u*u_x = 0 | u = diff(abs(x - t), x)", "a jump"),
        ("u_t + u*u_x = 0 | u = sqrt(x - t)*sqrt(1/(x - t))", "a jump"),
        ("u_t + u*u_x = 0 | u = I*(log(x - t) - log(t - x))", "a jump"),
        ("u_t = v_x; v_t = u_x | u = 1 | v = ±abs(x)/x", "v has a jump where x = 0"),
        ("u_x^2 + u_y^2 = 1 | u = sqrt(x^2 + y^2)", "at x = 0, y = 0"),
        ("u_xx + u_yy = 0 | u = log(x + I*y)", "a jump where y = 0"),
        ("u_x = 1 | u = atan(tan(x))", "a jump at x = 1.5707963"),
        ("u_x = 1 | u = -I*log(exp(I*x))", "a jump"),
        ("u_x^2 = cos(u)^2 | u = atan(sinh(x)*abs(x)/x)", "a corner"),
        ("u_x^2 = sin(u)^2*cos(u)^2 | u = atan(exp(x)*abs(x)/x)", "a jump"),
        ("u_x*cos(u)^2 = -sin(u)^2*cos(u)^2 | u = atan(1/x)", "a jump"),
        ("u*(u_x - 2 + sin(u)) = 0 | u = 2*atan((1 + sqrt(3)*tan(sqrt(3)*x/2))/2)", "a jump"),
        ("u_x^2 = 1 | u = acos(cos(x))", "a corner"),
        ("3*x*u_x = 2*u | u = (x^2)^(1/3)", "a cusp"),
        ("u_xxx = 0 | u = x*abs(x)", "a jump in its derivative of order 2"),
        ("(sqrt(u))_xx = 0 | u = x^2", "A term that an equation differentiates has a corner"),
        ("u_t + c*u_x = 0 | u = exp(-sqrt((sqrt(c)*x - c*sqrt(c)*t)^2))", "a corner"),
        (f"{CAMASSA_HOLM} | u = c*exp(-abs(x - 7*c*t)) | assume 0 < x < 10, t > 1, c > 1", "a corner"),
        ("u_t + u*u_x = 0 | u = abs(x - 5*t)/(x - 5*t) | assume -10 < x < 10, 1.9 < t < 100", "a jump"),
        ("u_xx + u = 0 | u = abs(sin(x)) | assume x > 4", "a corner where sin(x) = 0"),
        ("u_xx + u = 0 | u = abs(cos(x)) | assume 2 < x < 6", "at x = 4.712389"),
        ("u_xx = 0 | u = atan(tan(x)) | assume x > 5", "a jump"),
        ("x^2*u_x = u^2 - 1 | u = tanh(1/x)", "a jump where x = 0"),
        ("u_t + u*u_x = 0; v_t = exp(v) | u = I*(log(x - t) - log(t - x)) | v = -log(-t)", "u has a jump"),
        (f"{ANY_PROFILE} 1/(1 + exp(1/z))", "a jump"),
        (f"{ANY_PROFILE} acot(z)", "a jump"),
        (f"{ANY_PROFILE} sqrt(1 - sech(z)^2)", "a corner"),
        (f"{ANY_PROFILE} sqrt(1 - cos(z))", "a corner"),
        (f"{ANY_PROFILE} acosh(cosh(z))", "a corner"),
        (f"{ANY_PROFILE} abs(z^2 - 10*z + 24.99)", "a corner"),
        (f"{ANY_PROFILE} abs(cosh(z) - a/10^9)", "may have a corner"),
    ],
)
def test_a_corner_is_named_with_its_place(text, says):
    verdict = check(text, "unproved", says)
    assert "The smooth pieces hold" in verdict.message
    assert (verdict.cause, verdict.passed) == ("corner", False)


@pytest.mark.parametrize(
    "text",
    [
        "2*u*u_x = 1 | u = sqrt(x)",
        "x*u_x = u + x | u = x*log(x)",
        "x*u_x = 1 | u = log(abs(x))",
        "u*u_x = x | u = sqrt(x^2 + a^2)",
        "u_xx + u_yy + u_zz = 0 | u = 1/sqrt(x^2 + y^2 + z^2)",
        "u_t = u_xx/(1 + u_x^2) | u = t - log(cos(x))",
        "u_t = (u^2)_xx | u = t^(-1/3)*(C - x^2/(12*t^(2/3)))",
        "u_tt - u_xx + sin(u) = 0 | u = 4*atan(v*sinh(x/sqrt(1 - v^2))/cosh(v*t/sqrt(1 - v^2)))",
        "u_x = 2 - sin(u) | u = 2*atan((1 + sqrt(3)*tan(sqrt(3)*x/2))/2)",
        "u_xx = sin(u) | u = 2*atan(csch(x))",
        "u_xx = sin(u) | u = 2*log((1 + I*exp(x))/(1 - I*exp(x)))/I",
        "u_xx = sin(u) | u = log(((1 + I*exp(x))/(1 - I*exp(x)))^2)/I",
        f"{CAMASSA_HOLM} | u = c*exp(-abs(x - c*t)) | assume x > c*t",
        "u_t + u*u_x = u_xx | u = (x - 2*tanh(x/t))/t",
        "u[n+1] + u[n-1] = 2*u[n] | u = abs(n) | assume n > 0",
        f"{ANY_PROFILE} exp(-1/z^2)",
        f"{ANY_PROFILE} abs(z)^2",
        f"{ANY_PROFILE} z*abs(z)",
        f"{ANY_PROFILE} 1/abs(z)",
        f"{ANY_PROFILE} abs(z + I)",
        f"{ANY_PROFILE} abs(a)*tanh(z)",
    ],
)
def test_poles_branch_points_and_smooth_formulas_stay_proved(text):
    check(text, "proved")


@pytest.mark.parametrize(
    "wall", ["(x - 5*t - 30)^2 - 2", "sech(x - 5*t - 10) - 1/2", "x - x0 - 5*t | assume 0 < x < L"]
)
def test_no_inequality_is_offered_that_only_hides_a_shock(wall):
    assert check(f"u_t + u*u_x = 0 | w = {wall} | u = abs(w)/w", "unproved").remedy == ""


@pytest.mark.xfail(strict=True, reason="The corner is below the resolution of the numerical examination.")
def test_a_tiny_corner_beside_a_smooth_term_is_found():
    check(f"{ANY_PROFILE} 1e-30*abs(z) + exp(z)", "unproved")


def test_a_false_piece_is_wrong_whatever_its_corner():
    check(f"{CAMASSA_HOLM} | u = c*exp(-2*abs(x - c*t))", "wrong")


def test_the_numeric_test_does_not_pass_a_corner_either():
    assert not check(f"{ANY_PROFILE} abs(z)", "unproved", "pieces pass the numeric test", test="numeric").passed

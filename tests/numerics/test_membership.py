import pytest

from tanhwave.language import read_section
from tanhwave.numerics.membership import is_among, waves_of

SYSTEM = "I*q_t + p*q_xx + g*|q|^2*q = 0"
FOUND = "q = sqrt(2*p/g)*c*sech(c*x + delta)*exp(I*(p*c^2*t + theta))\nassume g*p > 0"
TYPED = "q = A*sech(A*sqrt(g/(2*p))*(x - x0))*exp(I*g*A^2*(t - t0)/2)"


@pytest.mark.parametrize(
    ("bounds", "holds_all"), [("p/g > 0", True), ("p > 0, g > 0", False), ("p/g > 0, x > 0", False)]
)
def test_an_envelope_holds_a_family_only_if_its_bounds_leave_nothing_out(bounds, holds_all):
    section = read_section(f"{SYSTEM}\nsolution\n{FOUND}\nsolution\n{TYPED}\nassume {bounds}")
    found, typed = section.blocks
    assert is_among(section.system, found, waves_of(section.system, typed)) is holds_all


POWER_LAW = "u_t + a*u^p*u_x + u_xxx = 0"
POWER = "u = (2*c^2*(p + 1)*(p + 2)*sech(c*x - 4*c^3*t/p^2 + delta)^2/(a*p^2))^(1/p)\nassume a*(p + 1)*(p + 2) > 0"
POTENTIAL = "v_t + 3*v_x^2 + v_xxx = 0"
RAMP = "v = a0 + a1*x - 3*a1^2*t + 2*c*tanh(c*x - (4*c^3 + 6*a1*c)*t + delta)"
SCALING = "u_t[n] = u[n+1] - u[n]^2*v[n]\nv_t[n] = -v[n-1] + u[n]*v[n]^2"
TILTED = """xi = d*n + c*t + delta
eta = log(c/sinh(d))*n + c*t/tanh(d)
u = a1*exp(eta)*sech(xi)
v = -c*sinh(d)*sech(xi + d)*exp(-eta)/a1
assume c*d > 0"""
TRAFFIC = "g_t[n, t + tau] = (1 - g[n, t + tau]^2)*(g[n+1, t] - g[n, t])"
SHOCK = "g = tanh(d)*tanh(2*d*n + d*t/tau + delta)\nwhere d = 2*tau*tanh(d)"
TYPED_SHOCK = "g = tanh(k/2)*tanh(k*n + 2*tanh(k/2)*t + x0)\nwhere 4*tau*tanh(k/2) = k"


@pytest.mark.parametrize(
    ("system", "found", "typed", "holds_all"),
    [
        (POWER_LAW, POWER, "u = (V*(p + 1)*(p + 2)/(2*a))^(1/p)*sech(p*sqrt(V)*(x - V*t - x0)/2)^(2/p)", True),
        (POWER_LAW, POWER, "u = ((p + 1)*(p + 2)*sech(p*(x - t - x0)/2)^2/(2*a))^(1/p)", False),
        (
            "u_t + sqrt(u)*u_x + u_xxx = 0",
            "u = 900*c^4*sech(c*x - 16*c^3*t + delta)^4",
            "u = (15*V/8)^2*sech(sqrt(V)*(x - V*t - x0)/4)^4",
            True,
        ),
        (POTENTIAL, RAMP, "v = b + s*(x - 3*s*t) + k*tanh(k*(x - (k^2 + 6*s)*t - x0)/2)", True),
        (POTENTIAL, RAMP, "v = b + s*r + k*tanh(k*(x - k^2*t - x0)/2)", False),
        (
            "v_tt + a*v_xt*v_xx + b*v_xxxt = 0",
            "v = a0 + a1*x + a2*t + 6*b*log(cosh(c*x - 4*b*c^3*t + delta))/a",
            "v = A + B*x + C*t + 6*b*log(1 + exp(k*x - b*k^3*t + x0))/a",
            True,
        ),
        (
            SCALING,
            TILTED,
            "z = h*n + exp(k)*sinh(h)*t + z0\nE = A*exp(k*n + exp(k)*cosh(h)*t)\nu = E*sech(z)\n"
            "v = -exp(k)*sinh(h)^2*sech(z + h)/E",
            True,
        ),
        (TRAFFIC, SHOCK, TYPED_SHOCK, True),
        (TRAFFIC, SHOCK, TYPED_SHOCK.replace(" + x0", ""), False),
        (*(each.replace("tau", "(3/4)") for each in (TRAFFIC, SHOCK, TYPED_SHOCK)), True),
    ],
)
def test_powers_ramps_and_delays_are_known_under_other_names(system, found, typed, holds_all):
    section = read_section(f"{system}\nsolution\n{found}\nsolution\n{typed}")
    found, typed = section.blocks
    assert found.readable and typed.readable
    assert is_among(section.system, found, waves_of(section.system, typed)) is holds_all

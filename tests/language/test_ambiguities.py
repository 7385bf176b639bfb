import pytest

from tanhwave.language import read_section, write
from tests.language.checks import check_fixes, check_reading


@pytest.mark.parametrize(
    ("text", "place", "readings"),
    [
        ("u_t = e^u", "e^u", ["u_t = exp(u)"]),
        ("u_t = E^{-2u} + 1", "E^{-2u}", ["u_t = exp(-2u) + 1"]),
        ("u_t = e^2u", "e^2u", ["u_t = exp(2u)"]),
        (
            "u_tt = a*c_s^2*u_xx",
            "c_s",
            ["functions u, c\nu_tt = a*c_s^2*u_xx", "parameters a, c_s\nu_tt = a*c_s^2*u_xx"],
        ),
        ("u_t = c_x*u_x", "c_x", ["parameters c_x\nu_t = c_x*u_x", "functions u, c\nu_t = c_x*u_x"]),
        ("u_t = u_xv\nv_t = u", "u_xv", ["u_t = u_x*v\nv_t = u"]),
        ("u_t = u_xv", "u_xv", ["u_t = u_x*v", "continuous v, x, t\nu_t = u_xv", "parameters u_xv\nu_t = u_xv"]),
        ("u' = uv\nv' = u", "uv", ["u' = u*v\nv' = u", "parameters uv\nu' = uv\nv' = u"]),
        ("u_t = ku_xx", "ku", ["u_t = k*u_xx", "functions u, ku\nu_t = ku_xx"]),
        ("u' = alphau", "alphau", ["u' = alpha*u", "parameters alphau\nu' = alphau"]),
        ("u_t = ut", "ut", ["u_t = u_t", "u_t = u*t", "parameters ut\nu_t = ut"]),
        ("u' = alpah*u", "alpah", ["u' = alpha*u", "parameters alpah\nu' = alpah*u"]),
        ("i*u' = u", "i", ["I*u' = u", "parameters i\ni*u' = u"]),
        ("u' = k(a+1)*u", "k(a+1)", ["u' = k*(a+1)*u", "u' = k[a+1]*u"]),
        ("u' = u(a-1)", "u(a-1)", ["u' = u*(a-1)", "u' = u[a-1]"]),
        ("u' = f(u)", "f(u)", ["u' = f*(u)"]),
        ("u' = eps(u - 1)", "eps", ["u' = eps*(u - 1)"]),
        ("u_n+1 = u_n^2", "u_n+1", ["u_{n+1} = u_n^2", "u_n + 1 = u_n^2"]),
        ("u_t = u_{n+1,t}", "u_{n+1,t}", ["u_t = u_{n+1}_t", "u_t = u_{n+1}"]),
        ("u'' = u_x", "'", ["u_x_x = u_x", "u_t_t = u_x"]),
        ("u' = v\nv = u''", "v", ["functions u, v\nu' = v\nv = u''"]),
        ("(a*q)' = 1", "a", ["functions a\n(a*q)' = 1", "functions q\n(a*q)' = 1"]),
        ("u' = a*u\nassume b > 0", "b", ["parameters a, b\nu' = a*u\nassume b > 0"]),
        ("continuous x\nu' = t", "t", ["continuous x, t\nu' = t", "continuous x\nparameters t\nu' = t"]),
    ],
)
def test_a_doubtful_reading_warns_and_offers_the_readings(text, place, readings):
    check_fixes(text, "warning", place, *readings)


@pytest.mark.parametrize(
    ("written", "taken"),
    [("6uu_x", "6*u*u_x"), ("uv^2", "u*v^2"), ("u_xv_x", "u_x*v_x"), ("ku_xx", "k*u_xx"), ("c_s^2", "c_s^2")],
)
def test_the_likelier_reading_is_taken(written, taken):
    system = read_section(f"u_t = {written}\nv_t = u_x").system
    assert (write(system.equations[0].right, system), system.functions) == (taken, ("u", "v"))


def test_a_declaration_settles_every_doubt():
    equation = "u_t = c_s^2*uv*alpah*i*c_x*u_x + x*e^u"
    check_reading(f"continuous t, y\nparameters c_s, uv, alpah, i, c_x, u_x, x, e\n{equation}", equation)


def test_a_glued_name_is_an_error_once_parameters_are_declared():
    check_fixes("parameters a\nu' = uu", "error", "uu", "parameters a\nu' = u*u", "parameters a, uu\nu' = uu")

import pytest

from tanhwave.language import read, read_section
from tests.language.checks import check_diagnostics, check_fixes


def test_a_half_typed_line_costs_only_that_line():
    text = """
        u_t = (u_x + v
        #     ^ error syntax: Expected `)` to close
        v_t = v_x +
        #         ^ error syntax: Expected a number, a name or `(` after `+`
        w_t = w_x
        w_x + (u
        #     ^ error syntax: Expected `)`
        z_t = z_x
        assume a >
        #        ^ error syntax
        parameters a
    """
    check_diagnostics(text)
    system = read_section(text).system
    assert (system.functions, len(system.equations), system.readable) == (("u", "v", "w", "z"), 2, False)


def test_a_broken_line_still_says_what_its_names_are():
    check_diagnostics("""
        parameters alpha
        u' = alpha*v
        v' = u[n+1]*
        #          ^ error syntax
    """)


def test_a_broken_declaration_does_not_make_errors_of_its_names():
    check_diagnostics("""
        parameters alpha beta
        #                ^^^^ error syntax: Expected `,`
        u' = alpha*u + beta
    """)


def test_an_error_stays_in_its_system_or_block():
    first, second = read("system a\nu' = (\nsystem b\nu' = u\nsolution\nu = (\nsolution\nu = exp(t)").sections
    assert (first.system.readable, second.system.readable) == (False, True)
    assert [block.readable for block in second.blocks] == [False, True]


def test_text_is_never_run():
    check_diagnostics("""
        u_t = print(1)
        #     ^^^^^ error unknown-name: not a built-in function
        v_t = v.real
        #      ^ error syntax: found `.`
    """)


def test_a_range_counts_code_points():
    check_diagnostics("""
        u_t = 𝛼*𝛽 $ u
        #         ^ error syntax: found `$`
    """)


@pytest.mark.parametrize(
    ("text", "place", "words"),
    [
        ("u_t = u = v", "=", "one `=`"),
        ("u_t = u)", ")", "the end of the line"),
        ("u_t = (u]", "]", "Expected `)`"),
        ("u_t = u 2", "2", "Expected an operator"),
        ("u_t = * u", "*", "Expected a number"),
        ("u_t = u_", "_", "A subscript follows"),
        ("u_t = u^2_x", "_x", "directly after its name"),
        ("u_t = u^2[n+1]", "[n+1]", "directly after the name"),
        ("u_t = ±u", "±", "belongs in a solution"),
        ("u_t = |u", "|", "no partner"),
        ("∂_t u = u", "∂", "diff(u, x)"),
        ("\\dot{u} = u", "\\", "LaTeX"),
        ("ü = u", "ü", "without accents"),
        ("u_t = \x01", "\x01", "U+0001"),
        ("u_t = tanh u", "tanh", "Expected `(`"),
        ("u_t = sn(u)", ")", "parameter m"),
        ("u_t = tanh^-1(u)", "-", "atanh"),
        ("u_t = diff(u)", ")", "a variable"),
        ("u_t = diff(u, x, 2, 3)", "3", "a variable"),
        ("u' = u[n+1/2]", "n+1/2", "whole number"),
        ("u' = u[2n]", "2n", "scaled site"),
        ("u' = u[1-n]", "1-n", "reflected argument"),
        ("u' = u[n+1] + u[0]", "0", "Expected a variable"),
        ("u[n+1, m] = u[m+1, n]", "u[m+1, n]", "[n, m]"),
        ("u[n+1, m+1] = u[n]", "u[n]", "[n, m]"),
        ("u_t[n, m] = u[m, n+1]", "u[m, n+1]", "[n, m]"),
        ("diff(u[n+1], n) = u", "n", "not a continuous variable"),
        ("continuous x, y\nu' = u", "'", "one of x, y"),
        ("parameters a\nu' = a'", "a'", "`a` is a parameter"),
        ("parameters a, a\nu' = a", "a", "already a parameter"),
        ("parameters tanh\nu' = u", "tanh", "belongs to the language"),
        ("u' = a\nassume a", "a", "Expected one of"),
        ("u' = a\nassume u > 0", "u", "`u` is a function"),
        ("u' = a\nassume t > 0", "t", "continuous variable"),
        ("u' = a\ndegrees u = -1", "-", "whole number"),
        ("u' = a\ndegrees u = 1, u = 2", "u = 2", "one degree"),
        ("u' = a\nansatz", "ansatz", "name of an ansatz"),
        ("u' = a\nwhere a = 1", "where a = 1", "`assume`"),
        ("u' = a\na = 1", "a = 1", "`assume`"),
        ("a/b = u", "a/b = u", "unknown function"),
        ("system toda", "system toda", "Expected an equation"),
        ("solution\nu = 1", "solution", "a system above"),
        ("u' = u\nsystem second", "system second", "one system"),
        ("--- + u' = u", "-", "Expected a number"),
    ],
)
def test_an_error_has_its_place_and_says_what_was_expected(text, place, words):
    section = read_section(text)
    [error] = section.diagnostics
    assert (error.severity, text[slice(*error.span)], section.system.readable) == ("error", place, False)
    assert words in error.message


@pytest.mark.parametrize(
    ("text", "place", "fixed"),
    [
        ("u' = 1/2u", "1/2u", ["u' = 1/2*u", "u' = 1/(2*u)"]),
        ("u' = a*b/c(u + 1) u", "b/c(u + 1) u", ["u' = a*b/c*(u + 1) u", "u' = a*b/(c*(u + 1) u)"]),
        ("u' = 0,5*u", "0,5", ["u' = 0.5*u"]),
        ("u' = exp(1,25*u)", "1,25", ["u' = exp(1.25*u)"]),
        ("u_t + u_x", "u_t + u_x", ["u_t + u_x = 0", "# u_t + u_x"]),
        ("Toda's lattice (1967):\nu' = u", "Toda's lattice (1967):", ["# Toda's lattice (1967):\nu' = u"]),
        ("paramters a\nu' = a*u", "paramters", ["parameters a\nu' = a*u"]),
        ("parameters a b\nu' = a*u", "b", ["parameters a, b\nu' = a*u"]),
        ("functions u[n]\nu' = u", "u[n]", ["functions u\nu' = u"]),
        ("u' = tnah(u)", "tnah", ["u' = tanh(u)", "u' = tnah*(u)"]),
        ("u_t = u_3x", "u_3x", ["u_t = u_xxx", "u_t = u_3_x"]),
        ("u' = c[1]*u", "c[1]", ["u' = c_1*u"]),
        ("u' = u[n+1] - u[m]", "m", ["u' = u[n+1] - u[n]"]),
        ("functions u\nu' = U[n+1]", "U", ["functions u\nu' = u[n+1]"]),
        ("continuous x\nu_x = u_y", "y", ["continuous x\nu_x = u_x"]),
        ("u' = u\ndegrees v = 1", "v", ["u' = u\ndegrees u = 1"]),
        (
            "parameters alpha\nu' = alpah",
            "alpah",
            ["parameters alpha\nu' = alpha", "parameters alpha, alpah\nu' = alpah"],
        ),
    ],
)
def test_an_error_offers_what_may_have_been_meant(text, place, fixed):
    check_fixes(text, "error", place, *fixed)


@pytest.mark.parametrize(
    ("written", "rest", "meant"),
    [
        ("du/dt", " = u*(1 - u)", "diff(u, t)"),
        ("dx/dt", " = x*(1 - x)", "diff(x, t)"),
        ("du[n]/dt", " = u[n+1]", "diff(u[n], t)"),
        ("du_n/dt", " = u_{n+1}", "diff(u_n, t)"),
        ("d/dt u[n]", " = u[n+1]", "diff(u[n], t)"),
        ("d/dt (u[n]^2)", " = u[n+1]", "diff((u[n]^2), t)"),
        ("d^2u[n]/dt^2", " = u[n+1]", "diff(u[n], t, 2)"),
        ("∂²u/∂x²", " = u_t", "diff(u, x, 2)"),
    ],
)
def test_a_derivative_after_leibniz_is_no_quotient(written, rest, meant):
    check_fixes(written + rest, "error", written, meant + rest)
    assert read_section(meant + rest).diagnostics == ()


@pytest.mark.parametrize("factor", ["dt/dx", "d/dx^2", "d1/dx", "delta/dx", "dy/dx"])
def test_a_quotient_of_step_sizes_is_no_derivative(factor):
    assert read_section(f"u[n,m+1] = {factor}*u[n+1,m]").diagnostics == ()

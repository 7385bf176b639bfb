import pytest

from tanhwave.language import free_constants, members, read_section, read_solution, write
from tests.language.checks import check_diagnostics, check_fixes

SYSTEM = "parameters alpha\nu' = alpha*u[n+1]\nsolution tanh\n"


def check_members(text, free, *expected):
    """The block stands for these members, each written as `formula; formula | condition`."""
    section = read_section(text)
    [block] = section.blocks
    assert (section.diagnostics, block.readable) == ((), True)
    written = [
        " | ".join(["; ".join(map(write, member.functions.values())), *map(write, member.conditions)])
        for member in members(block)
    ]
    assert written == list(expected)
    assert " ".join(free_constants(block, section.system)) == free


@pytest.mark.parametrize(
    ("equation", "formula"),
    [
        ("u' = alpha*u[n+1]", "k = 2*d\n  u = ±alpha*tanh(k*n + t + delta)\n  where alpha = d^2"),
        ("u_t = I*u_xx + E*u^2", "u = I*E*sqrt(-1)*tanh(x)"),
        ("gamma_t[n,m] = gamma[n+1,m]*gamma[n,m-1]", "gamma = pi*tanh(n - m)"),
    ],
)
def test_a_block_reads_alone_as_it_does_below_its_system(equation, formula):
    block = f"solution tanh\n  {formula}\n"
    section = read_section(f"{equation}\n{block}")
    alone, [below] = read_solution(block, section.system), section.blocks
    assert alone.readable
    assert members(alone) == members(below)


def test_abbreviations_are_expanded():
    check_members(SYSTEM + "k = 2*d\nxi = k*n + t\nunused = z\nu = a*tanh(xi + d)", "a d", "a*tanh(2*d*n + t + d)")


def test_signs_are_taken_together():
    check_members(SYSTEM + "c = ±d\nu = a ∓ tanh(n - c*t)", "a d", "a - tanh(n - d*t)", "a + tanh(n + d*t)")


def test_plus_minus_in_ascii_is_one_family():
    check_members(SYSTEM + "u = a +- n", "a", "a - n")


def test_where_and_a_set_parameter_are_conditions():
    text = SYSTEM + "h = tanh(d)\nalpha = 1 - h\nu = c*n\nwhere c^2 = ±h, c*b = 0"
    upper, lower = (f"c*n | alpha - 1 + tanh(d) | c^2 {sign} tanh(d) | c*b" for sign in "-+")
    check_members(text, "b c d", upper, lower)


def test_a_block_as_an_article_writes_it():
    check_members(SYSTEM + "u_n = u_0 Tanh(ξ_n),\nwhere ξ_n = d n + δ.", "d delta u_0", "u_0*tanh(d*n + delta)")


def test_a_function_may_be_given_through_another():
    check_members("u' = v\nv' = u\nsolution\nv(t) = 2*u\nu(t) = exp(c*t)", "c", "exp(c*t); 2*exp(c*t)")


def test_the_names_of_the_solver_raise_no_doubt():
    names = "a0 + a10 + b21 + c + c1 + d1 + d0 + e + m + xi0 + delta + delta0 + rho + zeta + I*pi"
    text = f"u_t = delt1*beta*eta*e^2*u_x\nsolution elliptic  # real\n  u = {names} ± e^(1/4)*x\n  # free: a0\n"
    assert [d for d in read_section(text).diagnostics if d.span.start > text.index("solution")] == []


def test_the_label_is_free_text():
    assert read_section(SYSTEM.replace("tanh", "Eq. (12), Wadati's  # 1976") + "u = n").blocks[0].label == (
        "Eq. (12), Wadati's"
    )


def test_faults_of_a_block():
    check_diagnostics("""
        u' = v[n+1]
        v' = u
          solution
        # ^^^^^^^^ error wrong-solution: lacks v
          u = n
        solution
          u = n
          u = t
        # ^ error syntax: one formula
          t = 1
        # ^ error syntax: `t` is a continuous variable
          v = u[n+1]
        #     ^^^^^^ error syntax: without shifts
          degrees u = 1
        # ^^^^^^^^^^^^^ error syntax: above the first solution
        solution
          a = b
          b = a
        # ^^^^^ error syntax: depends on itself
        solution
          u = n
          v = n
          where a*n = 1
        #       ^^^ error syntax: `n` is not constant
        solution
          w_t = w^2
        # ^^^ error syntax: a new `system` line
    """)


@pytest.mark.parametrize(
    ("lines", "severity", "place", "fixed"),
    [
        ("u = alpah", "warning", "alpah", "u = alpha"),
        ("u = tanh(n + ct)", "warning", "ct", "u = tanh(n + c*t)"),
        ("u = i*n", "warning", "i", "u = I*n"),
        ("u = e^n", "warning", "e^n", "u = exp(n)"),
        ("u = tanh(dn + t)", "error", "dn", "u = tanh(d*n + t)"),
        ("u = n\nalpha^2 = 4", "error", "alpha^2", "u = n\nwhere alpha^2 = 4"),
    ],
)
def test_slips_in_a_block(lines, severity, place, fixed):
    check_fixes(SYSTEM + lines, severity, place, SYSTEM + fixed)

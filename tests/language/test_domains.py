"""`real`, `complex` and `assume` lines, and `abs` and `diff` in solution blocks."""

import pytest

from tanhwave.language import format_text, free_constants, members, read_section, write, write_relation, write_system
from tanhwave.language.model import Domains
from tests.language.checks import check_diagnostics, check_fixes, check_reading, diagnostics_of

HEAD = "u_t = a*u_xx\nsolution\n"


def formula(lines, head=HEAD):
    section = read_section(head + lines)
    assert section.blocks[0].readable, section.diagnostics
    return write(members(section.blocks[0])[0].functions["u"], section.system)


def test_a_system_and_a_block_have_their_own_domains():
    section = read_section("real u, a,\n  k\nCOMPLEX: b\n-u_t = a*b*u_xx\nsolution\ncomplex A\nu = A*k*x")
    assert section.diagnostics == ()
    assert section.system.domains == Domains(("u", "a", "k"), ("b",))
    assert section.system.parameters == ("a", "b")
    assert section.blocks[0].domains == Domains((), ("A",))
    assert read_section(write_system(section.system)).system == section.system
    assert format_text("real  a,b\nu_t=a*b*u") == "real a, b\nu_t = a*b*u\n"


@pytest.mark.parametrize(
    ("text", "equation"),
    [
        ("real u_x = u_t", "real*u_x = u_t"),
        ("complex u_x\n= u_t", "complex*u_x = u_t"),
        ("u_t = u +\nreal u_x", "u_t = u + real*u_x"),
        ("real u\n+ u_x\n= u_t", "real*u + u_x = u_t"),
        ("parameters abs,\nreal\nu_t = abs(u)*real", "u_t = abs*u*real"),
        ("u_t = abs*u + conj*ends", "u_t = abs*u + conj*ends"),
    ],
)
def test_the_new_words_may_still_be_parameters(text, equation):
    check_reading(text, equation)


def test_abs_is_a_function_only_where_nothing_else_has_that_name():
    assert formula("u = Abs(x - t)") == "abs(x - t)"
    assert formula("u = abs(x - t)", head="u_t = abs*u_x\nsolution\n") == "abs*(x - t)"
    assert formula("abs = 2\nu = abs(x - t)") == "2*(x - t)"
    assert formula("u = abs (x - t)") == "abs*(x - t)"


def test_a_block_may_differentiate():
    assert formula("f = 1 + exp(x)\nu = 2*diff(log(f), x, 2)") == "2*diff(log(1 + exp(x)), x, 2)"
    assert formula("u = (tanh(x))_xt") == "diff(tanh(x), x, t)"
    assert formula("v = tanh(x)\nu = v_x", head="u_t = v\nv_t = u_x\nsolution\n") == "diff(tanh(x), x)"
    check_fixes(HEAD + "f = x\nu = f_xx/f", "warning", "f_xx", HEAD + "f = x\nu = diff(f, x, x)/f")


def test_an_abbreviation_may_list_its_variables():
    assert (
        formula("f(x, t) = exp(x + t)\ng(x) = 2*x\nu = diff(f(x, t), x)/f + g(x)")
        == "diff(exp(x + t), x)/exp(x + t) + 2*x"
    )
    assert formula("u = k(x)") == "k*x"


def test_a_conjunction_is_no_factor():
    head = HEAD + "u = k*x\nassume "
    check_fixes(head + "k > 1 and a < 0", "error", "and", head + "k > 1, a < 0")
    check_fixes(head + "k > 1 or k < -1", "error", "or")
    assert diagnostics_of(head + "0 < x < L") == []


def test_the_inequalities_of_a_block_are_its_own():
    section = read_section(HEAD + "s = ±k\nassume 0 < s < a, t > 0, b = 2\nu = b*s*x\nsolution\nu = x")
    first, second = section.blocks
    upper, lower = ([write_relation(line, section.system) for line in each.assumptions] for each in members(first))
    assert (upper, lower) == (["0 < k", "k < a", "t > 0"], ["0 < -k", "-k < a", "t > 0"])
    assert (len(first.conditions), free_constants(first, section.system)) == (1, ("b", "k"))
    assert (second.assumptions, section.system.assumptions, section.diagnostics) == ((), (), ())
    check_fixes(HEAD + "u = k*x\nwhere k > 0", "error", ">", HEAD + "u = k*x\nassume k > 0")


def test_faults_of_domains():
    check_diagnostics("""
        complex a, x
        #          ^ error syntax: `x` is a continuous variable, and so it is real
        real a, I
        #    ^ error syntax: an earlier line makes it complex
        #       ^ error syntax: the imaginary unit
        u_t = a*u_xx
        system
        complex b
        real alpah
        #    ^^^^^ warning unknown-name: Did you mean `alpha`?
        assume abs(b) < alpha
        u_t = alpha*b*u_xx
        solution
          xi = k*x
          real xi
        #      ^^ error syntax: `xi` is an abbreviation
          complex alpha
        #         ^^^^^ error syntax: an earlier line makes it real
          assume b > 0
        #        ^ error syntax: `b` is declared complex
          u = xi
        solution
          u = k*x
          assume K > 0
        #        ^ warning unknown-name: in no formula of this solution. Did you mean `k`?
        solution
          u = x
          assume u > 0
        #        ^ error syntax: `u` is a function
    """)


def test_a_line_of_the_system_names_the_constant_of_a_block():
    text = "real k\n" + HEAD + "u = k*x"
    assert diagnostics_of(text) == []
    assert [(each.kind, each.block) for each in read_section(text).occurrences if each.name == "k"] == [
        ("constant", 0)
    ] * 2

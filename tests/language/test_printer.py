from fractions import Fraction

import pytest

from tanhwave.language import read_expression, read_section, substitute, symbols, write, write_system
from tanhwave.language.expressions import Constant, Negation, Number, PlusMinus, Power, Product, Quotient, Sum, Symbol

a, b, c = map(Symbol, "abc")


@pytest.mark.parametrize(
    "text",
    [
        "d*n + (alpha^2 - 4*beta)/(2*beta)*tanh(d)*t + delta",
        "(-alpha ± sqrt(alpha^2 - 4*beta)*tanh(d)*tanh(xi))/(2*beta)",
        "-alpha/(2*beta) + a*(tanh(xi)^2 - coth(d)^2)",
        "m^(1/4)*sn(xi, m) - (a - b) + (-a)^2/(b/c)",
    ],
)
def test_the_plain_spelling_is_written_as_it_is_read(text):
    assert write(read_expression(text)) == text


@pytest.mark.parametrize(
    ("expr", "text"),
    [
        (Sum((a, Sum((Negation(b), c)))), "a - b + c"),
        (Sum((a, Product((Number(Fraction(-2)), b)))), "a - 2*b"),
        (Sum((a, Negation(Quotient(PlusMinus(b), c)))), "a ∓ b/c"),
        (Product((a, Quotient(b, c), a)), "a*b/c*a"),
        (Product((a, Number(Fraction(1, 2)))), "a/2"),
        (Power(Number(Fraction(-1, 2)), Number(Fraction(2, 3))), "(-1/2)^(2/3)"),
        (Negation(Negation(a)), "a"),
        (Sum((Product(()), Sum(()), Product((a,)))), "1 + 0 + a"),
    ],
)
def test_a_built_tree_gets_no_needless_bracket(expr, text):
    assert write(expr) == text


def test_the_imaginary_unit_where_its_name_is_taken():
    system = read_section("parameters I\nu' = I*u").system
    assert write(Product((Constant("I"), Symbol("I"))), system) == "sqrt(-1)*I"
    assert read_expression("I", system) == Symbol("I")


def test_a_system_is_written_with_its_declarations():
    system = read_section("system s\nassume a>0\ndegrees u=1\nansatz sech\nu'=a u_{n+1}").system
    assert write_system(system).split("\n  ") == [
        "system s",
        "lattice n",
        "continuous t",
        "functions u",
        "parameters a",
        "assume a > 0",
        "degrees u = 1",
        "ansatz sech",
        "u_t[n] = a*u[n+1]\n",
    ]


def test_substitution_is_simultaneous():
    swapped = substitute(read_expression("a^b + tanh(-a)/c"), {"a": b, "b": Sum((a, c))})
    assert (write(swapped), symbols(swapped)) == ("b^(a + c) + tanh(-b)/c", ("b", "a", "c"))

import pytest
import sympy
from sympy import Eq, Function, Rational, Symbol, exp, sqrt, symbols

from tanhwave.export.cas.sympy_form import to_sympy
from tanhwave.importers.sympy_input import formula_from_sympy, from_sympy
from tanhwave.jacobi import sn
from tanhwave.language import read_expression, read_section

n, m, x, t, a = symbols("n m x t a")
u, v = Function("u"), Function("v")


def check(*equations, lattice, continuous):
    system = read_section(from_sympy(equations)).system
    assert (system.readable, system.lattice, system.continuous) == (True, lattice, continuous)
    for ours, theirs in zip(system.equations, equations, strict=True):
        difference = theirs.lhs - theirs.rhs if isinstance(theirs, Eq) else theirs
        assert (to_sympy(ours.left, system) - to_sympy(ours.right, system) - difference).doit().expand() == 0


def test_lattice():
    check(Eq(u(n, t).diff(t, 2), exp(u(n - 1, t)) / (2 * a) - u(n + 1, t).diff(t)), lattice=("n",), continuous=("t",))


def test_two_functions_on_a_square_lattice():
    check(u(n + 1, m) - sqrt(a) * v(n, m) ** 2, v(n, m - 2) + 1 / u(n, m), lattice=("n", "m"), continuous=())


def test_pde_with_names_that_mean_something_to_sympy():
    flux = sympy.Derivative(u(t, x) ** 2, x)
    check(u(t, x).diff(t) + Symbol("lambda") * Symbol("E") * flux + sympy.I, lattice=(), continuous=("t", "x"))


@pytest.mark.parametrize("formula", [-Rational(2, 3) * a**-2 * sn(x, m), (a + 1) ** (-x) / sqrt(a), sympy.E * sympy.pi])
def test_formula_comes_back_the_same(formula):
    assert to_sympy(read_expression(formula_from_sympy(formula))) == formula


def test_the_sign_in_the_derivative_of_a_modulus_is_a_quotient():
    w, r = Function("w", real=True), Symbol("r", real=True)
    assert from_sympy(abs(w(r)).diff(r)).endswith("real w\n  w_r*w/abs(w) = 0\n")


def test_float_is_its_decimal():
    assert to_sympy(read_expression(formula_from_sympy(0.1 * a))) == a / 10


@pytest.mark.parametrize(
    ("equations", "message"),
    [
        (sympy.floor(u(x)) + u(x).diff(x), "floor"),
        (u(2 * n) - u(n), "scaled site"),
        (u(x).diff(x) + Symbol("a\nsystem"), "cannot be used"),
        (a + 1, "No unknown function"),
        (["u_t = u"], "Expected SymPy equations"),
        (u(n + 10**9) - u(n), "limit"),
    ],
)
def test_refusals(equations, message):
    with pytest.raises(ValueError, match=message):
        from_sympy(equations)

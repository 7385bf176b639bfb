"""Expressions as SymPy objects. They are built by constructors, so no text is ever evaluated."""

import sympy

from tanhwave import jacobi
from tanhwave.language import delays
from tanhwave.language.expressions import (
    Call,
    Constant,
    Derivative,
    Expr,
    Field,
    Negation,
    Number,
    Power,
    Product,
    Quotient,
    Sum,
    Symbol,
)
from tanhwave.language.model import System

_FUNCTIONS = {"sn": jacobi.sn, "cn": jacobi.cn, "dn": jacobi.dn, "abs": sympy.Abs, "conj": sympy.conjugate}


def to_sympy(expr: Expr, system: System | None = None) -> sympy.Expr:
    """A formula without `±`, in symbols that carry no assumptions. The system is needed if its functions occur."""

    def convert(operand: Expr) -> sympy.Expr:
        return to_sympy(operand, system)

    match expr:
        case Number(value):
            return sympy.Rational(value.numerator, value.denominator)
        case Constant(name):
            return sympy.pi if name == "pi" else sympy.I
        case Symbol(name):
            return sympy.Symbol(name)
        case Sum(terms):
            return sympy.Add(*map(convert, terms))
        case Negation(operand):
            return -convert(operand)
        case Product(factors):
            return sympy.Mul(*map(convert, factors))
        case Quotient(numerator, denominator):
            return convert(numerator) / convert(denominator)
        case Power(base, exponent):
            return convert(base) ** convert(exponent)
        case Call(function, arguments):
            return (_FUNCTIONS.get(function) or getattr(sympy, function))(*map(convert, arguments))
        case Field(function, shift, orders) if system:
            site = [sympy.Symbol(n) + p for n, p in zip(system.lattice, shift, strict=True)]
            value = sympy.Function(function)(*site, *map(convert, delays.arguments(expr, system.continuous)))
            return _differentiated(value, orders, system)
        case Derivative(operand, orders) if system:
            return _differentiated(convert(operand), orders, system)
    raise ValueError("A formula with ± is two formulas, and one with unknown functions needs its system.")


def _differentiated(value: sympy.Expr, orders: tuple[int, ...], system: System) -> sympy.Expr:
    by = [(sympy.Symbol(x), order) for x, order in zip(system.continuous, orders, strict=True) if order]
    return sympy.Derivative(value, *by) if by else value

"""The one tree that stands for all spellings that differ only in needless brackets.

The parser builds trees of this form and the printer brings every tree into it, so reading what was printed gives
the same tree again.

- A number is a non-negative integer: `0.1` is the quotient `1/10`.
- No sum is a term of a sum, and no product a factor of a product.
- A quotient takes in the factors before it: `a*(b/c)*d` is `((a*b)/c)*d`.
- A leading sign covers its whole term: `(-a)*b` is `-(a*b)`. Two minus signs cancel.
- The derivative of a function is a `Field`, and that of a derivative is one `Derivative`.
- The derivative of a conjugated function is the conjugate of its derivative.
"""

from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction
from operator import add

from tanhwave.language.diagnostics import Span
from tanhwave.language.expressions import (
    Call,
    Derivative,
    Expr,
    Field,
    Negation,
    Number,
    PlusMinus,
    Product,
    Quotient,
    Sum,
    Symbol,
)
from tanhwave.language.trees import map_children
from tanhwave.language.vocabulary import CONJ

_ONE = Number(Fraction(1))
_MERGING = frozenset((Product, Quotient))
"""A factor of one of these kinds merges with those beside it."""


def normal(expr: Expr) -> Expr:
    """Bring any tree into the normal form."""
    if type(expr) is Symbol:
        return expr
    if type(expr) is Number:
        return expr if expr.value.denominator == 1 and expr.value.numerator >= 0 else number(expr.value, expr.span)
    if type(expr) is Product:
        return product(list(map(normal, expr.factors)))
    if type(expr) is Sum:
        return total(list(map(normal, expr.terms)))
    if type(expr) is Quotient:
        return quotient(normal(expr.numerator), normal(expr.denominator))
    if type(expr) is Negation:
        return negation(normal(expr.operand), expr.span)
    if type(expr) is Derivative:
        return derivative(normal(expr.operand), expr.orders, expr.span)
    if type(expr) is Field and expr.advance:
        return replace(expr, advance=tuple(map(normal, expr.advance)))
    return map_children(expr, normal)


def number(value: Fraction, span: Span) -> Expr:
    if value.numerator < 0:
        return Negation(number(-value, span), span=span)
    if value.denominator == 1:
        return Number(value, span=span)
    return Quotient(number(Fraction(value.numerator), span), number(Fraction(value.denominator), span), span=span)


def total(terms: Sequence[Expr]) -> Expr:
    if len(terms) < 2:
        return terms[0] if terms else Number(Fraction(0))
    flat: list[Expr] = []
    for term in terms:
        flat += term.terms if type(term) is Sum else (term,)
    return Sum(tuple(flat), span=_from_to(terms[0], terms[-1]))


def negation(operand: Expr, span: Span) -> Expr:
    return operand.operand if isinstance(operand, Negation) else Negation(operand, span=span)


def product(factors: Sequence[Expr]) -> Expr:
    if len(factors) < 2:
        return factors[0] if factors else _ONE
    first, span = factors[0], _from_to(factors[0], factors[-1])
    if isinstance(first, (Negation, PlusMinus)):
        return type(first)(product([first.operand, *factors[1:]]), span=span)
    if _MERGING.isdisjoint(map(type, factors)):
        return Product(tuple(factors), span=span)
    flat: list[Expr] = []
    for factor in factors:
        _append(flat, factor)
    last = flat[-1]
    if len(flat) == 1 and isinstance(last, Quotient):
        return Quotient(last.numerator, last.denominator, span=span)
    return Product(tuple(flat), span=span)


def _append(flat: list[Expr], factor: Expr) -> None:
    if isinstance(factor, Product):
        for inner in factor.factors:
            _append(flat, inner)
    elif flat and isinstance(factor, Quotient):
        if factor.numerator != _ONE:
            _append(flat, factor.numerator)
        flat[:] = [quotient(product(flat), factor.denominator)]
    else:
        flat.append(factor)


def quotient(numerator: Expr, denominator: Expr) -> Expr:
    span = _from_to(numerator, denominator)
    if isinstance(numerator, (Negation, PlusMinus)):
        return type(numerator)(quotient(numerator.operand, denominator), span=span)
    return Quotient(numerator, denominator, span=span)


def derivative(operand: Expr, orders: tuple[int, ...], span: Span) -> Expr:
    if isinstance(operand, Field):
        return replace(operand, orders=tuple(map(add, operand.orders, orders)), span=span)
    if isinstance(operand, Call) and operand.function == CONJ and isinstance(operand.arguments[0], Field):
        return conjugate(derivative(operand.arguments[0], orders, span), span)
    if isinstance(operand, Derivative):
        return Derivative(operand.operand, tuple(map(add, operand.orders, orders)), span=span)
    return Derivative(operand, orders, span=span) if any(orders) else operand


def conjugate(operand: Expr, span: Span, times: int = 1) -> Expr:
    """Return the operand with that many stars. Two remain of an even number, so the system keeps its complex fields."""
    if not times:
        return operand
    once = Call(CONJ, (operand,), span=span)
    return once if times % 2 else Call(CONJ, (once,), span=span)


def _from_to(first: Expr, last: Expr) -> Span:
    return Span(first.span.start, last.span.end)

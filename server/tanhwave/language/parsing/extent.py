"""How large an expression is once abbreviations are expanded, found without expanding them, and held to the limits."""

from collections.abc import Mapping
from fractions import Fraction
from typing import NamedTuple

from tanhwave.language import limits
from tanhwave.language.diagnostics import Span, Unreadable
from tanhwave.language.expressions import (
    Call,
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
from tanhwave.language.trees import children


class Extent(NamedTuple):
    size: int = 1
    depth: int = 1
    exponent: int = 1
    """The highest power to which anything in it is raised."""
    order: int = 0
    """The most derivatives that anything in it takes."""
    value: Fraction | None = None
    """Its value, if it is made of numbers alone and is rational."""


_LEAF = Extent()
_TOO_LARGE = 10**limits.DIGITS


def measure(expr: Expr, abbreviations: Mapping[str, Extent], level: int = 1) -> Extent:
    """Raises `Unreadable` at the innermost place that passes a limit."""
    if type(expr) is Symbol:
        return abbreviations.get(expr.name, _LEAF)
    if type(expr) is Number:
        return Extent(value=expr.value)
    if type(expr) is Field:
        for amount in expr.advance:
            measure(amount, abbreviations, level + 1)
        return Extent(order=_order(expr, sum(expr.orders))) if any(expr.orders) else _LEAF
    if level > limits.DEPTH:
        raise too_deep(expr.span)
    size, depth, order = 1, 0, 0
    values = []
    exponents = []
    for child in children(expr):
        part = measure(child, abbreviations, level + 1)
        size += part.size
        depth = part.depth if part.depth > depth else depth
        exponents.append(part.exponent)
        order = part.order if part.order > order else order
        if part.value is not None:
            values.append(part.value)
    if depth >= limits.DEPTH:
        raise too_deep(expr.span)
    _hold(expr, size, "the size of a formula, with abbreviations expanded,", limits.FORMULA_SIZE)
    exponent = max(exponents) if exponents else 1
    if type(expr) is Power and (power := part.value) is not None:
        _hold(expr.exponent, max(abs(power.numerator), power.denominator), "an exponent", limits.EXPONENT)
        exponent = exponents[0] * max(1, abs(power.numerator))
        _hold(expr, exponent, "an exponent, with powers of powers multiplied,", limits.EXPONENT)
    elif type(expr) is Derivative:
        order = _order(expr, order + sum(expr.orders))
    elif type(expr) is Call and expr.function != "sqrt":
        exponent = 1
    is_rational = values and len(values) == len(exponents)
    return Extent(size, depth + 1, exponent, order, _value(expr, values) if is_rational else None)


def too_deep(span: Span) -> Unreadable:
    return limits.past_limit(span, "the depth of a formula", limits.DEPTH)


def _value(expr: Expr, operands: list[Fraction]) -> Fraction | None:
    match expr:
        case Negation():
            return -operands[0]
        case Sum() | Product():
            value = operands[0]
            for operand in operands[1:]:
                value = _bounded(expr, value + operand if isinstance(expr, Sum) else value * operand)
            return value
        case Quotient() if operands[1]:
            return _bounded(expr, operands[0] / operands[1])
        case Power() if operands[1].denominator == 1 and operands[0]:
            return _bounded(expr, operands[0] ** operands[1].numerator)
    return None


def _bounded(expr: Expr, value: Fraction) -> Fraction:
    if max(abs(value.numerator), value.denominator) >= _TOO_LARGE:
        raise limits.past_limit(expr.span, "the digits of a number", limits.DIGITS)
    return value


def _order(expr: Expr, order: int) -> int:
    _hold(expr, order, "the order of a derivative", limits.DERIVATIVE_ORDER)
    return order


def _hold(expr: Expr, amount: int, what: str, limit: int) -> None:
    if amount > limit:
        raise limits.past_limit(expr.span, what, limit)

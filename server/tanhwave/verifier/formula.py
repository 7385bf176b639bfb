"""Expressions reduced to a few operations, with equal parts shared, so that each part is evaluated once.

Circular functions become hyperbolic ones of an imaginary argument, and inverse functions become logarithms. The
operation `real` marks such a logarithm as real where the function is, which rounding would hide. The operation `norm`
is z*conj(z). It stands for the square of `abs`, and is smooth also where z is zero.
Nothing is simplified but arithmetic on numbers: `0*(1/x)` is still undefined at x = 0.
"""

from __future__ import annotations

from collections.abc import Callable, Container, Iterable, Iterator, Mapping
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

from flint import fmpq

from tanhwave.language import expressions as tree
from tanhwave.verifier.limits import BITS, require

HYPERBOLIC = ("sinh", "cosh", "tanh", "coth", "sech", "csch")
JACOBI = ("sn", "cn", "dn")
WITH_CUTS = ("root", "raise", "log")
BRANCHING = (*WITH_CUTS, "abs")
"""The operations that are not analytic wherever they are finite. Their first argument is the one that matters."""
CONJUGATING = ("conj", "abs", "norm")
"""The operations that are analytic nowhere."""

WRITTEN = "written"
"""The data of a logarithm that the user wrote, as against one that stands for an inverse function."""

Steps = tuple[int, ...]
"""These are a shift along each lattice variable, or an order for each continuous one. None at all are zeros."""

UNKNOWN = ""
"""Stands among the names of a formula that holds an unknown function."""

SIGN = "±"
"""The name that is 1 for the upper signs of a block, and -1 for the lower ones."""

_DELAYED = "@"
"""It parts a function from its delays, in the name that it has at a delayed argument."""

NodeData = Any
"""This is the number, the name, the whole exponent, or the order of a root or of a derivative.

For a field it is the function, the shift and the orders.
"""


@dataclass(frozen=True, slots=True, eq=False)
class Formula:
    operation: str
    arguments: tuple[Formula, ...]
    data: NodeData
    names: frozenset[str]
    order: int = 0
    """This is the highest order to which it differentiates anything."""


@lru_cache(maxsize=1 << 13)
def node(operation: str, arguments: tuple[Formula, ...] = (), data: NodeData = None) -> Formula:
    if operation == "name":
        return Formula(operation, (), data, frozenset({data}))
    if operation == "field":
        return Formula(operation, (), data, frozenset({UNKNOWN}), sum(data[2]))
    names = frozenset().union(*[argument.names for argument in arguments])
    order = max([argument.order for argument in arguments], default=0)
    return Formula(operation, arguments, data, names, order + sum(data) if operation == "derivative" else order)


def number(value: fmpq | int) -> Formula:
    value = fmpq(value)
    require(value.height_bits(), BITS)
    return _number(int(value.p), int(value.q))


@lru_cache(maxsize=1 << 10)
def _number(numerator: int, denominator: int) -> Formula:
    return Formula("number", (), fmpq(numerator, denominator), frozenset())


def name(text: str) -> Formula:
    return node("name", (), text)


ZERO, ONE, MINUS_ONE, HALF = number(0), number(1), number(-1), number(fmpq(1, 2))
UNIT, PI = node("I"), node("pi")


def add(*terms: Formula) -> Formula:
    if not terms or (terms[0].operation == "number" and all(term.operation == "number" for term in terms)):
        return number(sum((term.data for term in terms), fmpq(0)))
    return node("add", terms) if len(terms) > 1 else terms[0]


def multiply(*factors: Formula) -> Formula:
    scale, others = ONE, []
    for factor in factors:
        if factor.operation != "number":
            others.append(factor)
        else:
            scale = factor if scale is ONE else number(scale.data * factor.data)
    factors = tuple(others) if others and scale.data == 1 else (scale, *others)
    return node("multiply", factors) if len(factors) > 1 else factors[0]


def subtract(left: Formula, right: Formula) -> Formula:
    return add(left, multiply(MINUS_ONE, right))


def invert(formula: Formula) -> Formula:
    return power(formula, MINUS_ONE)


def power(base: Formula, exponent: Formula) -> Formula:
    """The principal value, exp(exponent*log(base))."""
    if exponent.operation != "number":
        return node("raise", (base, exponent))
    whole, order = int(exponent.data.p), int(exponent.data.q)
    if base.operation == "abs" and whole % 2 == 0:
        return power(node("norm", base.arguments), number(exponent.data / 2))
    if order > 1:
        base = node("root", (base,), order)
    if base.operation == "number" and (base.data or whole >= 0):
        require((base.data.height_bits() - 1) * abs(whole), BITS)
        return number(base.data ** (whole if base.data.height_bits() > 1 else whole and 2 + whole % 2))
    return base if whole == 1 else node("power", (base,), whole)


def call(function: str, *arguments: Formula) -> Formula:
    if function in _DERIVED:
        return _DERIVED[function](*arguments)
    return node(function, arguments)


def real(value: Formula, argument: Formula = ZERO, bound: int | None = None) -> Formula:
    """A value that is real if the argument is, and is no larger in size than the bound."""
    return node("real", (value, argument), bound)


def parts(formulas: Iterable[Formula]) -> Iterator[Formula]:
    """Every part of the formulas, once."""
    pending = list(dict.fromkeys(formulas))
    seen = set(pending)
    while pending:
        yield (part := pending.pop())
        for argument in part.arguments:
            if argument not in seen:
                seen.add(argument)
                pending.append(argument)


def find(formulas: Iterable[Formula], operations: Container[str]) -> list[Formula]:
    """Return the parts of the formulas that are one of these operations."""
    return [part for part in parts(formulas) if part.operation in operations]


def _circular(hyperbolic: str, *scale: Formula) -> Callable[[Formula], Formula]:
    return lambda z: multiply(*scale, call(hyperbolic, multiply(UNIT, z)))


def _of_inverse(function: str) -> Callable[[Formula], Formula]:
    return lambda z: call(function, invert(z))


_DERIVED: dict[str, Callable[[Formula], Formula]] = {
    "sqrt": lambda z: power(z, HALF),
    "sin": _circular("sinh", MINUS_ONE, UNIT),
    "cos": _circular("cosh"),
    "tan": _circular("tanh", MINUS_ONE, UNIT),
    "cot": _circular("coth", UNIT),
    "sec": _circular("sech"),
    "csc": _circular("csch", UNIT),
    "asinh": lambda z: call("log", add(z, power(add(multiply(z, z), ONE), HALF))),
    "acosh": lambda z: call("log", add(z, multiply(power(add(z, ONE), HALF), power(subtract(z, ONE), HALF)))),
    "atanh": lambda z: multiply(HALF, subtract(call("log", add(ONE, z)), call("log", subtract(ONE, z)))),
    "asin": lambda z: real(_circular("asinh", MINUS_ONE, UNIT)(z), z, bound=1),
    "acos": lambda z: subtract(multiply(HALF, PI), call("asin", z)),
    "atan": lambda z: real(_circular("atanh", MINUS_ONE, UNIT)(z), z),
    "acoth": _of_inverse("atanh"),
    "asech": _of_inverse("acosh"),
    "acsch": _of_inverse("asinh"),
    "acot": _of_inverse("atan"),
    "asec": _of_inverse("acos"),
    "acsc": _of_inverse("asin"),
}


def function_name(field: tree.Field) -> str:
    """Return the name of a function in a claim. With each delay it has another, which no user can write."""
    return f"{field.function}{_DELAYED}{field.advance!r}" if field.advance else field.function


def undelayed(function: str) -> str:
    """Return the user's name for a function of a claim."""
    return function.partition(_DELAYED)[0]


def formula_of(expr: tree.Expr, abbreviations: Mapping[str, Formula] = {}) -> Formula:
    """The formula of an expression, with the abbreviations put in, and a factor `SIGN` for each `±`."""
    known: dict[int, Formula] = {}

    def convert(expr: tree.Expr) -> Formula:
        if type(expr) is tree.Symbol:
            return abbreviations.get(expr.name) or name(expr.name)
        if (key := id(expr)) not in known:
            known[key] = _converted(expr, convert)
        return known[key]

    return convert(expr)


def _converted(expr: tree.Expr, convert: Callable[[tree.Expr], Formula]) -> Formula:
    match expr:
        case tree.Field():
            return node("field", (), (function_name(expr), expr.shift, expr.orders))
        case tree.Product():
            return multiply(*map(convert, expr.factors))
        case tree.Sum():
            return add(*map(convert, expr.terms))
        case tree.Number():
            return _number(expr.value.numerator, expr.value.denominator)
        case tree.Negation():
            return multiply(MINUS_ONE, convert(expr.operand))
        case tree.Call() if expr.function == "log":
            return node("log", (convert(expr.arguments[0]),), WRITTEN)
        case tree.Call():
            return call(expr.function, *map(convert, expr.arguments))
        case tree.Power():
            return power(convert(expr.base), convert(expr.exponent))
        case tree.Quotient():
            return multiply(convert(expr.numerator), invert(convert(expr.denominator)))
        case tree.PlusMinus():
            return multiply(name(SIGN), convert(expr.operand))
        case tree.Derivative():
            return node("derivative", (convert(expr.operand),), expr.orders)
    return node(expr.name)


def substitution(values: Mapping[str, Formula]) -> Callable[[Formula], Formula]:
    """The function that puts these values for the names."""
    builders: dict[str, Callable[..., Formula]] = {"add": add, "multiply": multiply, "raise": power}
    known: dict[Formula, Formula] = {}

    def replace(formula: Formula) -> Formula:
        if formula.names.isdisjoint(values):
            return formula
        if formula.operation == "name":
            return values[formula.data]
        if formula not in known:
            arguments = tuple(map(replace, formula.arguments))
            if formula.operation == "power":
                known[formula] = power(arguments[0], number(formula.data))
            elif formula.operation in builders:
                known[formula] = builders[formula.operation](*arguments)
            else:
                known[formula] = node(formula.operation, arguments, formula.data)
        return known[formula]

    return replace


def slope(formula: Formula, unknown: str) -> Formula | None:
    """Return the a of a formula that is written as a*unknown + b."""
    known: dict[Formula, Formula | None] = {}

    def of(part: Formula) -> Formula | None:
        if part not in known:
            holding = [argument for argument in part.arguments if unknown in argument.names]
            known[part] = ONE if part.operation == "name" else None
            if part.operation == "add" or (part.operation == "multiply" and len(holding) == 1):
                slopes = [found for argument in holding if (found := of(argument))]
                others = [argument for argument in part.arguments if unknown not in argument.names]
                if len(slopes) == len(holding):
                    known[part] = add(*slopes) if part.operation == "add" else multiply(*slopes, *others)
        return known[part]

    return of(formula) if unknown in formula.names else None


def linear(formula: Formula, unknown: str) -> tuple[Formula, Formula] | None:
    """Return both the a and the b."""
    found = slope(formula, unknown)
    return (found, substitution({unknown: ZERO})(formula)) if found else None

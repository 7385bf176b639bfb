"""Expressions with every name resolved. Equality ignores where they were written."""

from __future__ import annotations

from dataclasses import dataclass, field
from fractions import Fraction
from typing import Literal

from tanhwave.language.diagnostics import Span


@dataclass(frozen=True, slots=True)
class Node:
    span: Span = field(default=Span(0, 0), compare=False, repr=False, kw_only=True)


@dataclass(frozen=True, slots=True)
class Number(Node):
    value: Fraction


@dataclass(frozen=True, slots=True)
class Constant(Node):
    name: Literal["pi", "I"]


@dataclass(frozen=True, slots=True)
class Symbol(Node):
    """A parameter, an independent variable, a free constant or an abbreviation."""

    name: str


@dataclass(frozen=True, slots=True)
class Field(Node):
    """An unknown function at a site, differentiated.

    `shift` has an entry for each lattice variable of the system, `orders` one for each continuous variable.
    """

    function: str
    shift: tuple[int, ...]
    orders: tuple[int, ...]
    advance: tuple[Expr, ...] = ()
    """What is added to each continuous variable, as a formula in the parameters: a delay is negative.

    It is empty if nothing is added to any of them. Walking a tree does not enter these formulas.
    """


@dataclass(frozen=True, slots=True)
class Sum(Node):
    terms: tuple[Expr, ...]


@dataclass(frozen=True, slots=True)
class Negation(Node):
    operand: Expr


@dataclass(frozen=True, slots=True)
class PlusMinus(Node):
    """`±operand`, in solution blocks alone. `∓x` is the negation of `±x`."""

    operand: Expr


@dataclass(frozen=True, slots=True)
class Product(Node):
    factors: tuple[Expr, ...]


@dataclass(frozen=True, slots=True)
class Quotient(Node):
    numerator: Expr
    denominator: Expr


@dataclass(frozen=True, slots=True)
class Power(Node):
    base: Expr
    exponent: Expr


@dataclass(frozen=True, slots=True)
class Call(Node):
    """A built-in function, by its lower-case name. `sn`, `cn` and `dn` take the parameter m as a second argument."""

    function: str
    arguments: tuple[Expr, ...]


@dataclass(frozen=True, slots=True)
class Derivative(Node):
    """A derivative of a compound expression, with an order for each continuous variable."""

    operand: Expr
    orders: tuple[int, ...]


Expr = Number | Constant | Symbol | Field | Sum | Negation | PlusMinus | Product | Quotient | Power | Call | Derivative


def difference(left: Expr, right: Expr) -> Expr:
    return Sum((left, Negation(right)))


def integer(expr: Expr) -> int | None:
    """Return the value of a whole number, which may stand behind a minus sign."""
    match expr:
        case Number(value) if value.denominator == 1:
            return value.numerator
        case Negation(operand) if (number := integer(operand)) is not None:
            return -number
    return None

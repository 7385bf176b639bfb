"""Expressions as rational functions of their atoms: the names, function values and roots in them."""

from collections.abc import Iterable, Iterator

from tanhwave.algebra import Poly, Ring, lowest_terms
from tanhwave.language import children
from tanhwave.language.expressions import Expr, Negation, Number, Power, Product, Quotient, Sum
from tanhwave.method.template import Ratio

_LONGEST = 2000


class TooLong(Exception):
    """An expression has more terms, multiplied out, than are worth looking at."""


class Atoms:
    def __init__(self, exprs: Iterable[Expr]) -> None:
        self.labels = list(dict.fromkeys(atom for expr in exprs for atom in _atoms(expr)))
        self.ring = Ring.get(("x", len(self.labels) + 1))
        self.one = self.ring.constant(1)

    def ratio(self, expr: Expr) -> Ratio:
        above, below = self._ratio(expr)
        if below.is_zero():
            raise ZeroDivisionError
        return lowest_terms(above, below)

    def _ratio(self, expr: Expr) -> Ratio:
        match expr:
            case Number(value):
                return self.one * value.numerator, self.one * value.denominator
            case Negation(operand):
                above, below = self._ratio(operand)
                return -above, below
            case Sum(terms):
                above, below = self.one - 1, self.one
                for top, bottom in map(self.ratio, terms):
                    above, below = lowest_terms(_times(above, bottom) + _times(top, below), _times(below, bottom))
                return above, below
            case Product(factors):
                return self._product([self._ratio(factor) for factor in factors])
            case Quotient(numerator, denominator):
                return self._product([self._ratio(numerator), self._ratio(denominator)[::-1]])
            case Power(base, exponent) if (power := integer(exponent)) is not None:
                return self._product([self._ratio(base)[:: 1 if power > 0 else -1]] * abs(power))
        return self.ring.gen(self.labels.index(expr)), self.one

    def _product(self, ratios: list[Ratio]) -> Ratio:
        above = below = self.one
        for top, bottom in ratios:
            above, below = _times(above, top), _times(below, bottom)
        return above, below


def integer(expr: Expr) -> int | None:
    match expr:
        case Number(value) if value.denominator == 1:
            return value.numerator
        case Negation(operand) if (number := integer(operand)) is not None:
            return -number
    return None


def _atoms(expr: Expr) -> Iterator[Expr]:
    if isinstance(expr, Power) and integer(expr.exponent) is not None:
        yield from _atoms(expr.base)
    elif isinstance(expr, (Number, Negation, Sum, Product, Quotient)):
        for child in children(expr):
            yield from _atoms(child)
    else:
        yield expr


def _times(left: Poly, right: Poly) -> Poly:
    if len(left) * len(right) > _LONGEST * 50 or max(len(left), len(right)) > _LONGEST:
        raise TooLong
    return left * right

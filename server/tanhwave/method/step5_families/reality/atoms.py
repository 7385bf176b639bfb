"""Expressions as rational functions of their atoms: the names, function values and roots in them."""

from collections.abc import Iterable, Iterator, Mapping, Sequence

from tanhwave.algebra import Poly, Ring, lowest_terms
from tanhwave.language import children
from tanhwave.language.expressions import Expr, Negation, Number, Power, Product, Quotient, Sum, Symbol
from tanhwave.method.ansatz.template import Ratio
from tanhwave.method.step5_families.bounds import TooLong

_LONGEST = 2000


class Atoms:
    """Some atoms may be `rewritten` in terms of others. The names in `first` come first, and functions last."""

    def __init__(self, exprs: Iterable[Expr], rewritten: Mapping[Expr, Expr] = {}, first: Sequence[str] = ()) -> None:
        self._rewritten = rewritten
        found = dict.fromkeys(
            a for expr in exprs for atom in atoms_of(expr) for a in atoms_of(rewritten.get(atom, atom))
        )

        def place(atom: Expr) -> tuple[int, str]:
            if not isinstance(atom, Symbol):
                return len(first) + 1, ""
            return first.index(atom.name) if atom.name in first else len(first), atom.name

        self.labels = sorted(found, key=place)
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
                if abs(power) > _LONGEST:
                    raise TooLong
                above, below = self._ratio(base)
                return self._product([(above, below) if power > 0 else (below, above)] * abs(power))
        if expr not in self.labels:
            return self._ratio(self._rewritten[expr])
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


def atoms_of(expr: Expr) -> Iterator[Expr]:
    if isinstance(expr, Power) and integer(expr.exponent) is not None:
        yield from atoms_of(expr.base)
    elif isinstance(expr, (Number, Negation, Sum, Product, Quotient)):
        for child in children(expr):
            yield from atoms_of(child)
    else:
        yield expr


def _times(left: Poly, right: Poly) -> Poly:
    if len(left) * len(right) > _LONGEST * 50 or max(len(left), len(right)) > _LONGEST:
        raise TooLong
    return left * right

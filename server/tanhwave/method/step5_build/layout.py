"""Where the parts of a product or a sum go on the line, and how long the result is."""

from collections.abc import Iterable, Sequence
from fractions import Fraction
from typing import NamedTuple

from tanhwave.language.expressions import Expr, Negation, Number, PlusMinus, Power, Product, Quotient, Sum


class Piece(NamedTuple):
    """An expression, with a measure of the effort of reading it."""

    expr: Expr
    size: float

    def raised(self, exponent: int) -> "Piece":
        return self if exponent == 1 else Piece(Power(self.expr, Number(Fraction(exponent))), self.size + 1)


class Term(NamedTuple):
    """scale*above/below*after, perhaps behind a ±. The waves, or a variable of the phase, come after the quotient."""

    scale: Fraction
    plus_minus: bool = False
    above: tuple[Piece, ...] = ()
    below: tuple[Piece, ...] = ()
    after: tuple[Piece, ...] = ()

    @property
    def size(self) -> float:
        numbers = [number for number in (abs(self.scale.numerator), self.scale.denominator) if number != 1]
        size = sum(piece.size for piece in (*self.above, *self.below, *self.after))
        size += sum(1 + number.bit_length() / 6 for number in numbers)
        return max(size, 1) + bool(self.below) + (self.scale < 0) / 4

    @property
    def expr(self) -> Expr:
        above, after = _with_number(abs(self.scale.numerator), self.above), [piece.expr for piece in self.after]
        if not above:
            above, after = after, []
        expr = _product(above)
        if below := _with_number(self.scale.denominator, self.below):
            expr = Quotient(expr, _product(below))
        expr = _product([expr, *after])
        expr = PlusMinus(expr) if self.plus_minus else expr
        return Negation(expr) if self.scale < 0 else expr

    def times(self, piece: Piece) -> "Term":
        return self._replace(after=(*self.after, piece))

    def negated(self) -> "Term":
        return self._replace(scale=-self.scale)


def product(scale: Fraction, plus_minus: bool, powers: Iterable[tuple[Piece, int, bool]]) -> Term:
    """The product of powers of pieces, each with a flag that says whether it holds a wave."""
    above, below, after = [], [], []
    for piece, exponent, is_wave in powers:
        if exponent < 0:
            below.append(piece.raised(-exponent))
        elif exponent > 0:
            (after if is_wave else above).append(piece.raised(exponent))
    return Term(scale, plus_minus, tuple(above), tuple(below), tuple(after))


def total(terms: Sequence[Term]) -> Piece:
    """The sum in the given order, except that one of the first two terms leads if it needs no sign."""
    if len(terms) > 1 and _is_signed(terms[0]) and not _is_signed(terms[1]) and (len(terms) == 2 or not terms[1].after):
        terms = [terms[1], terms[0], *terms[2:]]
    return Piece(Sum(tuple(term.expr for term in terms)), sum(term.size + 1 for term in terms))


def _is_signed(term: Term) -> bool:
    return term.scale < 0 or term.plus_minus


def _with_number(number: int, pieces: Iterable[Piece]) -> list[Expr]:
    return [*([Number(Fraction(number))] if number != 1 else []), *(piece.expr for piece in pieces)]


def _product(factors: Sequence[Expr]) -> Expr:
    if len(factors) > 1:
        return Product(tuple(factors))
    return factors[0] if factors else Number(Fraction(1))

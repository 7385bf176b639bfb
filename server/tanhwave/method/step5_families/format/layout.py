"""Where the parts of a product or a sum go on the line, and how long the result is."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from fractions import Fraction
from typing import NamedTuple

from tanhwave.language.expressions import Expr, Negation, Number, PlusMinus, Power, Product, Quotient, Sum

_BITS_PER_SIGN = 6  # Two digits are read as quickly as one operator.


class Piece(NamedTuple):
    """A power of a label or of a sum, with a measure of the effort of reading it."""

    base: Expr | list[WrittenTerm]
    size: float = 0
    exponent: int = 1

    @property
    def expr(self) -> Expr:
        base = Sum(tuple([term.expr for term in self.base])) if isinstance(self.base, list) else self.base
        return base if self.exponent == 1 else Power(base, Number(Fraction(self.exponent)))


class WrittenTerm(NamedTuple):
    """numerator*above/(denominator*below)*after, perhaps behind a ±. Waves and variables come after the quotient."""

    numerator: int
    denominator: int = 1
    plus_minus: bool = False
    above: tuple[Piece, ...] = ()
    below: tuple[Piece, ...] = ()
    after: tuple[Piece, ...] = ()

    @property
    def size(self) -> float:
        size = 0.0
        for _, own, exponent in self.above + self.below + self.after:
            size += own + (exponent > 1)
        for number in (abs(self.numerator), self.denominator):
            size += 0 if number == 1 else 1 + number.bit_length() / _BITS_PER_SIGN
        return max(size, 1) + bool(self.below)

    @property
    def expr(self) -> Expr:
        above, after = _with_number(abs(self.numerator), self.above), [piece.expr for piece in self.after]
        if not above:
            above, after = after, []
        expr = _product(above)
        if below := _with_number(self.denominator, self.below):
            expr = Quotient(expr, _product(below))
        expr = _product([expr, *after])
        expr = PlusMinus(expr) if self.plus_minus else expr
        return Negation(expr) if self.numerator < 0 else expr

    @property
    def is_signed(self) -> bool:
        return self.numerator < 0 or self.plus_minus

    def times(self, expr: Expr) -> WrittenTerm:
        return self._replace(after=(*self.after, Piece(expr)))

    def cancelled(self) -> WrittenTerm:
        """Return the term without the pieces that stand both above and below the line."""
        above = tuple(each for each in self.above if each not in self.below)
        return self._replace(above=above, below=tuple(each for each in self.below if each not in self.above))

    def signed(self, negated: bool = False, plus_minus: bool = False) -> WrittenTerm:
        """Return the term times -1, or times ±1."""
        return WrittenTerm(
            -self.numerator if negated else self.numerator, self.denominator, self[2] != plus_minus, *self[3:]
        )


def product(numerator: int, denominator: int, plus_minus: bool, powers: Iterable[tuple[Piece, bool]]) -> WrittenTerm:
    """Return the product of pieces whose exponents have either sign, each flagged if it holds a wave."""
    above, below, after = list[Piece](), list[Piece](), list[Piece]()
    for piece, is_wave in powers:
        if piece.exponent < 0:
            below.append(Piece(piece.base, piece.size, -piece.exponent))
        else:
            (after if is_wave else above).append(piece)
    return WrittenTerm(numerator, denominator, plus_minus, tuple(above), tuple(below), tuple(after))


def total(terms: Sequence[WrittenTerm], exponent: int = 1) -> Piece:
    """Return the sum in the given order, or from its other end if that saves a sign in front."""
    flat = [summand for term in terms for summand in _summands(term)]
    if flat[0].is_signed and not flat[-1].is_signed and (len(flat) == 2 or not any(term.after for term in flat)):
        flat.reverse()
    return Piece(flat, sum([term.size + 1 for term in flat]), exponent)


def _summands(term: WrittenTerm) -> list[WrittenTerm]:
    """Return the term itself, unless it is a mere sum in brackets."""
    pieces = term.above + term.after
    if abs(term.numerator) == term.denominator == len(pieces) == 1 and not term.below:
        base, _, exponent = pieces[0]
        if isinstance(base, list) and exponent == 1:
            return [each.signed(term.numerator < 0, term.plus_minus) for each in base]
    return [term]


def _with_number(number: int, pieces: Iterable[Piece]) -> list[Expr]:
    return [*([Number(Fraction(number))] if number != 1 else []), *(piece.expr for piece in pieces)]


def _product(factors: Sequence[Expr]) -> Expr:
    if len(factors) > 1:
        return Product(tuple(factors))
    return factors[0] if factors else Number(Fraction(1))

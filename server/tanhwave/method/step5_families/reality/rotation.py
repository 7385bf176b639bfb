"""A block in which some constants are taken imaginary, written again without I.

A constant a becomes I*a, and a root sqrt(R) becomes I*sqrt(-R), which is the same root or its negative. A hyperbolic
function of an imaginary argument is circular. The block keeps the layout that it had: only its signs are tidied.
"""

from __future__ import annotations

from collections.abc import Collection, Container, Iterable
from fractions import Fraction
from typing import NamedTuple

from tanhwave.language import map_children, symbols, write
from tanhwave.language.expressions import (
    Call,
    Constant,
    Expr,
    Negation,
    Number,
    PlusMinus,
    Power,
    Product,
    Quotient,
    Sum,
    Symbol,
    integer,
)
from tanhwave.language.model import Equation, SolutionBlock, System
from tanhwave.method.step5_families.format.layout import Piece, WrittenTerm, product, total
from tanhwave.method.step5_families.format.text import with_plus_first

UNITS = (Constant("I"), Call("sqrt", (Negation(Number(Fraction(1))),)))
"""The two spellings of the imaginary unit. The second is for a system that has a name I of its own."""

_CIRCULAR = {
    "sinh": ("sin", 1), "cosh": ("cos", 0), "tanh": ("tan", 1),
    "csch": ("csc", 3), "sech": ("sec", 0), "coth": ("cot", 3),
}  # fmt: skip
"""f(I*x) is I^k*g(x), for the g and k that are listed under f."""


class _Term(NamedTuple):
    """number*I^is_imaginary times powers, perhaps behind a ±. A base that is a tuple is the sum of its terms."""

    number: Fraction = Fraction(1)
    is_imaginary: bool = False
    plus_minus: bool = False
    powers: tuple[tuple[Expr | tuple[_Term, ...], int], ...] = ()

    def turned(self, quarters: int) -> _Term:
        """Return the term times a power of I."""
        quarters += self.is_imaginary
        return self._replace(number=-self.number if quarters & 2 else self.number, is_imaginary=bool(quarters & 1))

    def raised(self, exponent: int) -> _Term:
        powers = tuple((base, own * exponent) for base, own in self.powers)
        real = _Term(self.number**exponent, False, self.plus_minus and exponent % 2 == 1, powers)
        return real.turned(self.is_imaginary * exponent)


def _atom(base: Expr | tuple[_Term, ...], quarters: int = 0) -> _Term:
    return _Term(powers=((base, 1),)).turned(quarters)


def _product(factors: Iterable[_Term]) -> _Term:
    number, quarters, plus_minus, powers = Fraction(1), 0, False, dict[Expr | tuple[_Term, ...], int]()
    for factor in factors:
        number, quarters = number * factor.number, quarters + factor.is_imaginary
        plus_minus ^= factor.plus_minus
        for base, exponent in factor.powers:
            powers[base] = powers.get(base, 0) + exponent
    return _Term(number, False, plus_minus, tuple(each for each in powers.items() if each[1])).turned(quarters)


def _sum(terms: list[_Term]) -> _Term:
    """Return a sum of terms that are all real or all imaginary, with their I in front, and a minus if all have one."""
    half = 2 * all(term.number < 0 for term in terms)
    quarters = terms[0].is_imaginary + half
    return _atom(tuple(term.turned(-quarters) for term in terms), quarters)


class Rotation:
    """Writes a block whose `imaginary` names and roots are a choice of `Parities`.

    The root of the `modulus`, if one is given, is taken out of all other roots, so that it can cancel. A name that
    is turned `backwards` becomes -I times itself.
    """

    def __init__(
        self, system: System, imaginary: Collection[Expr], modulus: Expr | None = None, backwards: Container[Expr] = ()
    ) -> None:
        self._system, self._imaginary, self._modulus, self._backwards = system, {*imaginary}, modulus, backwards
        self._variables = {*system.lattice, *system.continuous}
        self._varying = {*self._variables}

    def lines(self, block: SolutionBlock) -> list[str]:
        """Return the lines of the block, without its heading and comment."""
        lines = []
        for each in (*block.abbreviations, *block.functions):
            value = self._term(each.value)
            if value.is_imaginary:
                self._imaginary.add(Symbol(each.name))
            if self._varies(each.value):
                self._varying.add(each.name)
            lines.append(f"{each.name} = {self._text(value)}")
        return with_plus_first([*lines, *map(self._where, block.conditions)])

    def _where(self, line: Equation) -> str:
        left, right = self._term(line.left), self._term(line.right)
        if left.number < 0:
            left, right = left.turned(2), right.turned(2)
        return f"where {self._text(left)} = {self._text(right)}"

    def _text(self, term: _Term) -> str:
        return write(self._written(term).expr, self._system)

    def _term(self, expr: Expr) -> _Term:
        match expr:
            case Number(value):
                return _Term(value)
            case Negation(operand):
                return self._term(operand).turned(2)
            case PlusMinus(operand):
                return _product([_Term(plus_minus=True), self._term(operand)])
            case Product(factors):
                return _product(map(self._term, factors))
            case Quotient(above, below):
                return _product([self._term(above), self._term(below).raised(-1)])
            case Power(base, exponent) if (power := integer(exponent)) is not None:
                return self._term(base).raised(power)
            case Sum(terms):
                return _sum([*map(self._term, terms)])
            case Constant() | Call() if expr in UNITS:
                return _Term(is_imaginary=True)
            case Call("sqrt", (radicand,)):
                return self._root(self._term(radicand), expr in self._imaginary)
            case Call("atan", (argument,)) if (tangent := self._term(argument)).number < 0:
                return _atom(Call("atan", (self._written(tangent.turned(2)).expr,)), 2)
            case Call(function, (argument,)) if function in _CIRCULAR:
                angle = self._term(argument)
                function, quarters = _CIRCULAR[function] if angle.is_imaginary else (function, 0)
                if quarters and angle.number < 0:  # These are the odd functions.
                    angle, quarters = angle.turned(2), quarters + 2
                return _atom(Call(function, (self._written(angle).expr,)), quarters)
        quarters = 3 if expr in self._backwards else expr in self._imaginary
        return _atom(map_children(expr, lambda part: self._written(self._term(part)).expr), quarters)

    def _root(self, radicand: _Term, is_imaginary: bool) -> _Term:
        factors = [_Term(is_imaginary=is_imaginary)]
        radicand = radicand.turned(2 * is_imaginary)
        if self._modulus and (power := dict(radicand.powers).get(self._modulus)):
            radicand = _product([radicand, _atom(self._modulus).raised(-power)])
            factors.append(_atom(Call("sqrt", (self._modulus,))).raised(power))
        if radicand != _Term():
            factors.append(_atom(Call("sqrt", (self._written(radicand).expr,))))
        return _product(factors)

    def _written(self, term: _Term) -> WrittenTerm:
        """Return the term without its I. A sum takes in the minus sign in front where it has use for one."""
        number, pieces = term.number, []
        for base, exponent in self._with_whole_moduli(term):
            if not isinstance(base, tuple):
                pieces.append(Piece(base, exponent=exponent))
                continue
            if number < 0 and exponent % 2 and any(each.number < 0 or each.plus_minus for each in base):
                number, base = -number, tuple(each.turned(2) for each in base)
            terms = [*map(self._written, base)]
            is_phase = any(each in self._variables for part in base for each in _names(part))
            pieces.append(Piece(terms, exponent=exponent) if is_phase else total(terms, exponent))
        flagged = [(piece, self._varies(piece.expr)) for piece in pieces]
        poles = [piece for piece, varies in flagged if varies and piece.exponent < 0]
        if poles and any(varies and piece.exponent > 0 for piece, varies in flagged):
            waves = product(1, 1, False, [(piece, False) for piece, varies in flagged if varies])
            flagged = [*(each for each in flagged if not each[1]), (Piece(waves.expr), True)]
        return product(number.numerator, number.denominator, term.plus_minus, flagged)

    def _with_whole_moduli(self, term: _Term) -> list[tuple[Expr | tuple[_Term, ...], int]]:
        """Return the powers of a term, with those of m and sqrt(m) gathered."""
        powers = dict(term.powers)
        if self._modulus and (root := Call("sqrt", (self._modulus,))) in powers:
            halves = 2 * powers.get(self._modulus, 0) + powers[root]
            powers[self._modulus] = int(halves / 2)
            powers[root] = halves - 2 * powers[self._modulus]
        return [each for each in powers.items() if each[1]]

    def _varies(self, expr: Expr) -> bool:
        return not self._varying.isdisjoint(symbols(expr))


def _names(term: _Term) -> list[str]:
    """Return the names that are factors of a term."""
    return [base.name for base, _ in term.powers if isinstance(base, Symbol)]

"""A formula as a product of whole powers, so that roots and logarithms of it can be taken factor by factor."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from fractions import Fraction
from typing import NamedTuple

from tanhwave.language.expressions import Call, Expr, Negation, Number, PlusMinus, Power, Product, Quotient, integer
from tanhwave.method.step5_families.format import layout

_SIGN = PlusMinus(Number(Fraction(1)))
_RECIPROCALS = {"sech": "cosh", "csch": "sinh", "sec": "cos", "csc": "sin", "coth": "tanh", "cot": "tan"}


class PowerProduct(NamedTuple):
    """A number times powers.

    >>> from tanhwave.language import read_expression, write
    >>> write((PowerProduct.of(read_expression("-3*a*sech(x)^2/b")) ** -2).written(lambda base: type(base) is Call))
    'b^2/(9*a^2)*cosh(x)^4'
    """

    number: Fraction = Fraction(1)
    powers: tuple[tuple[Expr, int], ...] = ()

    @staticmethod
    def of(expr: Expr) -> PowerProduct:
        match expr:
            case Number(value):
                return PowerProduct(value)
            case Negation(operand):
                return PowerProduct.product([PowerProduct(Fraction(-1)), PowerProduct.of(operand)])
            case PlusMinus(operand):
                return PowerProduct.product([PowerProduct(powers=((_SIGN, 1),)), PowerProduct.of(operand)])
            case Product(factors):
                return PowerProduct.product(map(PowerProduct.of, factors))
            case Quotient(above, below):
                return PowerProduct.product([PowerProduct.of(above), PowerProduct.of(below) ** -1])
            case Power(base, exponent) if (power := integer(exponent)) is not None:
                return PowerProduct.of(base) ** power
        return PowerProduct(powers=((expr, 1),))

    @staticmethod
    def product(factors: Iterable[PowerProduct]) -> PowerProduct:
        number, powers = Fraction(1), dict[Expr, int]()
        for factor in factors:
            number *= factor.number
            for base, exponent in factor.powers:
                powers[base] = powers.get(base, 0) + exponent
        return PowerProduct(number, tuple((base, k) for base, k in powers.items() if (k % 2 if base == _SIGN else k)))

    def __pow__(self, exponent: int) -> PowerProduct:
        factors = [PowerProduct(self.number**exponent)]
        for base, own in self.powers:
            if isinstance(base, Call) and base.function == "sqrt" and own * exponent % 2 == 0:
                factors.append(PowerProduct.of(base.arguments[0]) ** (own * exponent // 2))
            else:
                factors.append(PowerProduct(powers=((base, own * exponent),)))
        return PowerProduct.product(factors)

    def written(self, varies: Callable[[Expr], bool]) -> Expr:
        """Return the product with what varies at its end, and with cosh in place of 1/sech."""
        pieces = []
        for base, exponent in self.powers:
            if isinstance(base, Call) and base.function in _RECIPROCALS and exponent < 0:
                base, exponent = Call(_RECIPROCALS[base.function], base.arguments), -exponent
            if base != _SIGN:
                pieces.append((layout.Piece(base, exponent=exponent), varies(base)))
        if any(is_wave and piece.exponent < 0 for piece, is_wave in pieces):
            pieces = [(piece, False) for piece, _ in sorted(pieces, key=lambda each: each[1])]
        return layout.product(self.number.numerator, self.number.denominator, _SIGN in dict(self.powers), pieces).expr

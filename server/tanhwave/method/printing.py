"""A polynomial as an expression, term by term. The formulas of a block are laid out with more care, in step 5."""

from collections.abc import Iterable, Sequence
from fractions import Fraction

from flint import fmpz_mpoly

from tanhwave.language.expressions import Expr, Negation, Number, Power, Product, Sum

ScaledPowers = tuple[int, Sequence[tuple[Expr, int]]]
"""A whole number, and the powers that it multiplies."""


def sum_expression(summands: Iterable[ScaledPowers]) -> Expr:
    """Return the sum, without a factor or an exponent of 1."""
    terms: list[Expr] = []
    for coefficient, powers in summands:
        factors = [base if power == 1 else Power(base, Number(Fraction(power))) for base, power in powers]
        if abs(coefficient) != 1 or not factors:
            factors.insert(0, Number(Fraction(abs(coefficient))))
        product = factors[0] if len(factors) == 1 else Product(tuple(factors))
        terms.append(product if coefficient > 0 else Negation(product))
    return Sum(tuple(terms)) if len(terms) > 1 else terms[0] if terms else Number(Fraction(0))


def summands_of(poly: fmpz_mpoly, labels: Sequence[Expr]) -> list[ScaledPowers]:
    """Return the terms of a polynomial, with a label for each generator that it uses."""
    return [
        (int(number), [(label, int(power)) for label, power in zip(labels, powers, strict=False) if power])
        for powers, number in poly.terms()
    ]


def multiplied(summands: Sequence[ScaledPowers], powers: Sequence[tuple[Expr, int]]) -> list[ScaledPowers]:
    """Return a sum times some powers. If there are any, the sum is kept together in brackets."""
    if len(summands) > 1 and powers:
        return [(1, [(sum_expression(summands), 1), *powers])]
    return [(number, [*own, *powers]) for number, own in summands]


def polynomial_expression(poly: fmpz_mpoly, labels: Sequence[Expr]) -> Expr:
    return sum_expression(summands_of(poly, labels))

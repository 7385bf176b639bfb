"""A ratio of polynomials as a product of powers, and a polynomial as a sum of its parts."""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import NamedTuple

from tanhwave.algebra import Poly, degree
from tanhwave.algebra.factoring import factorisation
from tanhwave.language.expressions import Expr
from tanhwave.method.step5_build.alphabet import Alphabet


class Factor(NamedTuple):
    """A power of a sum. Its generators are written as `labels` says, which may differ from the alphabet's."""

    poly: Poly
    exponent: int
    labels: tuple[Expr, ...]


@dataclass(slots=True)
class Factored:
    scale: Fraction
    powers: list[int]
    """The exponent of each generator."""
    sums: list[Factor]
    calls: list[tuple[Expr, int]]
    """Powers of functions that are no generators, such as sinh(d)."""


def factored(numerator: Poly, denominator: Poly, labels: tuple[Expr, ...], alphabet: Alphabet) -> Factored:
    found = Factored(Fraction(1), [0] * alphabet.ring.nvars(), [], [])
    for poly, side in ((numerator, 1), (denominator, -1)):
        if len(poly) == 1:
            content, parts = int(poly.leading_coefficient()), []
            found.powers = [old + side * int(new) for old, new in zip(found.powers, poly.degrees(), strict=True)]
        else:
            content, parts = _factors(poly, alphabet.sign)
        found.scale *= Fraction(content) ** side
        for part, exponent in parts:
            if len(part) == 1:
                found.powers[part.degrees().index(1)] += side * exponent
            else:
                found.sums.append(Factor(part, side * exponent, labels))
    return found


def _factors(poly: Poly, sign: int) -> tuple[int, list[tuple[Poly, int]]]:
    """The factors for each sign, joined again if they match: a^2 ± 2*a*b + b^2 is (a ± b)^2."""
    if degree(poly, sign):
        (upper, above), (lower, below) = (with_content(poly.subs({sign: value})) for value in (1, -1))
        parts = [(poly.context().gen(sign), 1)] * (upper != lower)
        for part, exponent in above:
            partner = next(
                (each for each in below if each[1] == exponent and unsigned(each[0]) == unsigned(part)), None
            )
            if partner is None:
                break
            below.remove(partner)
            parts.append((joined(part, partner[0], sign), exponent))
        else:
            return upper, parts
    return with_content(poly)


def with_content(poly: Poly) -> tuple[int, list[tuple[Poly, int]]]:
    """The integer in front, and the irreducible factors with their exponents."""
    return int(poly.content()) * (1 if poly.leading_coefficient() > 0 else -1), factorisation(poly)


def unsigned(poly: Poly) -> tuple[tuple[tuple[int, ...], int], ...]:
    """What two polynomials have in common if they differ only in the signs of their terms."""
    return tuple(zip(poly.monoms(), (abs(int(number)) for number in poly.coeffs()), strict=True))


def joined(upper: Poly, lower: Poly, sign: int) -> Poly:
    """The polynomial that is `upper` where the generator `sign` is 1, and `lower` where it is -1."""
    return (upper + lower + upper.context().gen(sign) * (upper - lower)) / 2


def collected(poly: Poly, generators: Sequence[int]) -> list[Poly]:
    """The terms grouped by their powers of the generators, from the lowest total degree up."""
    groups: dict[tuple[int, ...], dict[tuple[int, ...], int]] = {}
    for monomial, number in zip(poly.monoms(), poly.coeffs(), strict=True):
        groups.setdefault(tuple([monomial[index] for index in generators]), {})[monomial] = int(number)
    if len(groups) == 1:
        return [poly]
    return [poly.context().from_dict(groups[key]) for key in sorted(groups, key=sum)]


def quotient(poly: Poly, divisor: Poly) -> Poly | None:
    """The quotient, if the division is exact."""
    if len(poly) == 1 and len(divisor) > 1:
        return None
    whole, rest = divmod(poly, divisor)
    return whole if rest.is_zero() else None

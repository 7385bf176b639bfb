"""A ratio of polynomials as a product of powers, and a polynomial as a sum of its parts."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from tanhwave.algebra import Poly, coefficients, degree, variables
from tanhwave.algebra.factoring import factorisation
from tanhwave.algebra.polynomials import degrees, generators_of
from tanhwave.language.expressions import Expr
from tanhwave.method.step5_families.output_ring import OutputRing

LONG_SUM = 16
"""Terms past which no spelling reads well, so that the search for one is not worth its time."""


class SumPower(NamedTuple):
    """A power of a sum. Its generators are written as `labels` says, which may differ from the output's."""

    poly: Poly
    exponent: int
    labels: tuple[Expr, ...]


@dataclass(slots=True)
class Factored:
    numerator: int
    denominator: int
    powers: dict[int, int]
    """The exponents of the generators."""
    sums: list[SumPower]
    calls: list[tuple[Expr, int]]
    """Powers of functions that are no generators, such as sinh(d)."""

    def scale(self, number: int, exponent: int) -> None:
        """Multiply by a power of a positive number."""
        if exponent > 0:
            self.numerator *= number**exponent
        else:
            self.denominator *= number**-exponent


def factored(numerator: Poly, denominator: Poly, labels: tuple[Expr, ...], output: OutputRing) -> Factored:
    numbers, powers, sums = [], dict[int, int](), []
    for poly, side in ((numerator, 1), (denominator, -1)):
        if len(poly) > 1:
            number, parts = _factors(poly, output.sign)
            parts = binomials_joined(parts)
        else:
            number, parts = int(poly.leading_coefficient()), [] if poly.is_one() else [(poly, 1)]
        numbers.append(number)
        for part, exponent in parts:
            if len(part) > 1:
                sums.append(SumPower(part, side * exponent, labels))
                continue
            for index in variables(part):
                powers[index] = powers.get(index, 0) + side * exponent * degrees(part)[index]
    return Factored(numbers[0] if numbers[1] > 0 else -numbers[0], abs(numbers[1]), powers, sums, [])


def binomials_joined(parts: list[tuple[Poly, int]]) -> list[tuple[Poly, int]]:
    """Return the factors with each (a - b)*(a + b) joined to a^2 - b^2."""
    if len(parts) < 2:
        return parts
    found: list[tuple[Poly, int]] = []
    for part, exponent in parts:
        twins = [each for each in found if len(part) == 2 and each[1] == exponent and len(each[0]) == 2]
        twin = next((each for each in twins if len(each[0] * part) == 2), None)
        if twin:
            found.remove(twin)
        found.append((twin[0] * part if twin else part, exponent))
    return found


def _factors(poly: Poly, sign: int) -> tuple[int, list[tuple[Poly, int]]]:
    """Return the factors for each sign, joined again if they match: a^2 ± 2*a*b + b^2 is (a ± b)^2."""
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
    """Return the integer in front, and the irreducible factors with their exponents."""
    return int(poly.primitive()[0]) * (1 if poly.leading_coefficient() > 0 else -1), factorisation(poly)


def unsigned(poly: Poly) -> tuple[tuple[tuple[int, ...], int], ...]:
    """Return what two polynomials have in common if they differ only in the signs of their terms."""
    return tuple(zip(poly.monoms(), (abs(int(number)) for number in poly.coeffs()), strict=True))


def joined(upper: Poly, lower: Poly, sign: int) -> Poly:
    """Return the polynomial that is `upper` where the generator `sign` is 1, and `lower` where it is -1."""
    return (upper + lower + upper.context().gen(sign) * (upper - lower)) / 2


def _by_powers(poly: Poly, index: int) -> list[Poly]:
    generator = generators_of(poly.context())[index]
    parts = enumerate(coefficients(poly, index))
    return [part * generator**power if power else part for power, part in parts if part]


def collected(poly: Poly, generators: Sequence[int]) -> list[Poly]:
    """Return the terms grouped by their powers of the generators, from the lowest total degree up."""
    if len(used := [index for index in generators if degrees(poly)[index] > 0]) < 2:
        return _by_powers(poly, used[0]) if used else [poly]
    groups: dict[tuple[int, ...], dict[tuple[int, ...], int]] = {}
    for monomial, number in zip(poly.monoms(), poly.coeffs(), strict=True):
        groups.setdefault(tuple([monomial[index] for index in generators]), {})[monomial] = int(number)
    if len(groups) == 1:
        return [poly]
    return [poly.context().from_dict(groups[key]) for key in sorted(groups, key=sum)]

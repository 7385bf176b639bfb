"""Proofs that a polynomial in real variables keeps its sign, given a range for each and some known inequalities.

A polynomial in one variable keeps its sign if it has no root in the range. For more, each range is mapped to the
positive numbers, by x = (low + high*p)/(1 + p) or the like, and then coefficients of one sign are a proof.
"""

from collections.abc import Iterable, Mapping, Sequence
from fractions import Fraction
from math import prod
from typing import NamedTuple

from flint import acb, arb, fmpq, fmpz_poly

from tanhwave.algebra import Poly, Ring, coefficients, variables
from tanhwave.algebra.polynomials import homogenised, real_roots
from tanhwave.method.step5_families.format.factoring import with_content


class Range(NamedTuple):
    """An open interval; None is no bound."""

    low: Fraction | None = None
    high: Fraction | None = None

    @staticmethod
    def around(centre: Fraction) -> "Range":
        """Return an interval that holds a number in spite of rounding."""
        margin = (1 + abs(centre)) / 10**9
        return Range(centre - margin, centre + margin)

    @property
    def inner(self) -> Fraction:
        if self.low is not None and self.high is not None:
            return (self.low + self.high) / 2
        return self.low + 1 if self.low is not None else self.high - 1 if self.high is not None else Fraction(0)

    @property
    def is_empty(self) -> bool:
        return self.low is not None and self.high is not None and self.low >= self.high

    def may_hold(self, value: acb) -> bool:
        """Return False if a ball has no real point in the interval or at its ends."""
        low, high = (None if end is None else fmpq(*end.as_integer_ratio()) for end in self)
        is_outside = (low is not None and value.real < low) or (high is not None and value.real > high)
        return value.imag.contains(0) and not is_outside

    def within(self, other: "Range") -> "Range":
        lows, highs = ([end for end in ends if end is not None] for ends in zip(self, other, strict=True))
        return Range(max(lows, default=None), min(highs, default=None))


def _exact(end: arb) -> Fraction:
    mantissa, exponent = end.man_exp()
    return int(mantissa) * Fraction(2) ** int(exponent)


def _sign_at(poly: Poly, point: Fraction) -> int:
    """Return the sign of a polynomial in one variable at a point that is no root."""
    return 1 if sum(int(number) * point ** int(sum(powers)) for powers, number in poly.terms()) > 0 else -1


class Region:
    """Where the variables are. If `strict`, a sign also rules out zero; otherwise it holds at almost every point."""

    def __init__(self, ranges: list[Range], strict: bool = False) -> None:
        self._ranges, self._strict = [*ranges], strict
        self._positive: list[Poly] = []

    def restricted(self, positive: list[Poly]) -> "Region":
        """Return the part where these polynomials are positive."""
        region = Region(self._ranges, self._strict)
        region._positive = [*self._positive]
        for poly in positive:
            if poly.total_degree() == 1 and len(used := variables(poly)) == 1:
                offset, slope = (int(part.leading_coefficient()) for part in coefficients(poly, used[0]))
                bound = Range(low=Fraction(-offset, slope)) if slope > 0 else Range(high=Fraction(-offset, slope))
                region._ranges[used[0]] = region._ranges[used[0]].within(bound)
            else:
                region._positive.append(poly)
        return region

    def within(self, ranges: Mapping[int, Range]) -> "Region":
        region = self.restricted([])
        for index, each in ranges.items():
            region._ranges[index] = region._ranges[index].within(each)
        return region

    @property
    def is_empty(self) -> bool:
        return any(each.is_empty for each in self._ranges)

    @property
    def facts(self) -> Sequence[Poly]:
        """Return what is known to be positive, apart from the ranges."""
        return self._positive

    def bounds(self, ring: Ring, used: Iterable[int]) -> list[Poly]:
        """Return for each of these variables that has a range what is positive within it."""
        found = []
        for index in sorted(used):
            ends = ((sign, end) for sign, end in zip((1, -1), self._ranges[index], strict=True) if end is not None)
            if sides := [sign * (end.denominator * ring.gen(index) - end.numerator) for sign, end in ends]:
                found.append(prod(sides[1:], start=sides[0]))
        return found

    def essential(self, poly: Poly) -> Poly:
        """Return a non-zero polynomial without its factors of known sign. The sign stays, so ±1 means it is known."""
        number, parts = with_content(poly)
        sign, rest = 1 if number > 0 else -1, []
        for part, exponent in parts:
            if exponent % 2 or self._strict:
                known = self._sign(part)
                sign *= (known or 1) ** exponent
                rest += [] if known else [part ** (2 - exponent % 2)]
        whole = prod(rest, start=poly.context().constant(1))
        for fact in self._positive if len(rest) > 2 else ():
            if not fact.is_constant() and not whole % fact:
                return self.essential(whole / fact * sign)
        known = (self._by_facts(whole) or self._by_intervals(whole)) if len(rest) > 1 else 0
        return whole**0 * sign * known if known else whole * sign

    def sign(self, poly: Poly) -> int:
        """Return 1 or -1, or 0 if no proof was found."""
        rest = self.essential(poly) if poly else poly
        return int(rest.leading_coefficient()) if rest.is_constant() else 0

    def roots(self, poly: Poly) -> list[Range]:
        """Return a narrow interval around each root that a polynomial in one variable may have in the range of that."""
        (index,) = variables(poly)
        numbers = [int(part.leading_coefficient()) for part in coefficients(poly, index)]
        if len(numbers) == 2:
            root, (low, high) = Fraction(-numbers[0], numbers[1]), self._ranges[index]
            return [Range.around(root)] if (low is None or root > low) and (high is None or root < high) else []
        found = (Range(_exact(root.lower()), _exact(root.upper())) for root in real_roots(fmpz_poly(numbers)))
        found = (Range.around(each.inner) if each.is_empty else each for each in found)
        return [each for each in found if not each.within(self._ranges[index]).is_empty]

    def _sign(self, poly: Poly) -> int:
        if len(used := variables(poly)) == 1:
            if not self.roots(poly):
                return _sign_at(poly, self._ranges[used[0]].inner)
            return self._by_facts(poly) or self._by_intervals(poly)
        tests = self._by_facts, self._by_coefficients, self._by_discriminant, self._by_even_powers
        return next(filter(None, (test(poly) for test in tests)), 0)

    def _by_intervals(self, poly: Poly) -> int:
        """Return the sign of a polynomial in one variable, if it has one wherever the facts on that variable hold."""
        used = variables(poly)
        facts = [fact for fact in self._positive if variables(fact) == used]
        if len(used) != 1 or not facts or self._strict:
            return 0
        roots = sorted(self.roots(prod(facts, start=poly)))
        ends = zip([None, *(root.high for root in roots)], [*(root.low for root in roots), None], strict=True)
        gaps = (Range(*each).within(self._ranges[used[0]]) for each in ends)
        points = [gap.inner for gap in gaps if not gap.is_empty]
        signs = {_sign_at(poly, point) for point in points if all(_sign_at(fact, point) > 0 for fact in facts)}
        return signs.pop() if len(signs) == 1 else 0

    def _by_facts(self, poly: Poly) -> int:
        """Return the sign if this is a multiple of a known positive polynomial, plus something of the same sign."""
        for fact in self._positive:
            numbers = fact.to_dict()
            for powers, number in poly.terms():
                if powers in numbers:
                    sign = 1 if number * numbers[powers] > 0 else -1
                    rest = poly * abs(numbers[powers]) - fact * sign * abs(number)
                    if rest.is_zero() or self._by_coefficients(rest) == sign:
                        return sign
        return 0

    def _by_coefficients(self, poly: Poly) -> int:
        may_vanish, one = [], poly.context().constant(1)
        for index in variables(poly):
            (low, high), parts, p = self._ranges[index], coefficients(poly, index), poly.context().gen(index)
            if (low is None or low < 0) and (high is None or high > 0) and not any(parts[1::2]):
                parts, low, high = (
                    parts[::2],
                    Fraction(0),
                    None if low is None or high is None else max(-low, high) ** 2,
                )
                may_vanish.append(index)
            if low is not None and high is not None:
                above = low.numerator * high.denominator + high.numerator * low.denominator * p
                poly = homogenised(parts, above, low.denominator * high.denominator * (1 + p))
            elif (end := high if low is None else low) is not None:
                poly = homogenised(
                    parts, end.numerator + end.denominator * (-p if low is None else p), one * end.denominator
                )
            else:
                return 0
        signs = {1 if number > 0 else -1 for number in poly.coeffs()}
        is_zero_somewhere = self._strict and poly.subs(dict.fromkeys(may_vanish, 0)).is_zero()
        return signs.pop() if len(signs) == 1 and not is_zero_somewhere else 0

    def _by_even_powers(self, poly: Poly) -> int:
        """Return the sign if a variable has only even powers, with coefficients of one sign, as in a^2 + (b - 1)^2."""
        for index in variables(poly):
            if not any((parts := coefficients(poly, index))[1::2]):
                signs = {self.sign(part) for part in filter(None, parts)}
                return signs.pop() if len(signs) == 1 and parts[0] else 0
        return 0

    def _by_discriminant(self, poly: Poly) -> int:
        for index in variables(poly):
            if len(parts := coefficients(poly, index)) == 3 and parts[1]:
                return self.sign(parts[2]) if self.sign(parts[1] ** 2 - 4 * parts[0] * parts[2]) < 0 else 0
        return 0

"""What is known of the signs of real values, and the positive factors that a root or a logarithm may take out.

sqrt(p*z) = sqrt(p)*sqrt(z) and log(p*z) = log(p) + log(z) hold for every complex z if p is positive, whereas
sqrt(a*b) = sqrt(a)*sqrt(b) and sqrt(1/a) = 1/sqrt(a) fail for negative values. A real factor whose sign is not known is
noted as undecided, so that a proof can take its two signs as cases.
"""

from collections import defaultdict
from collections.abc import Callable, Hashable, Sequence
from functools import reduce
from math import prod
from typing import NamedTuple

from flint import arb, fmpq

from tanhwave.verifier.exact.positivity import Fact, NoRealValues, Positivity, Sign, decimals_around
from tanhwave.verifier.exact.ring import ExactRing, Exponents, Generator, QPoly, Value, is_small

_PIECES = 256
"""A ball that holds a function's values on an interval is too wide by about its length, so the interval is cut up."""


class BasePower(NamedTuple):
    """A power of a base. The key is the same wherever that base is met."""

    key: Hashable
    base: Value
    exponent: int = 1


class SignedParts(NamedTuple):
    """A value as a positive number, times parts that are real and not negative, times a rest, unless that is 1."""

    number: fmpq
    positive: list[BasePower]
    rest: BasePower | None


class Signs:
    def __init__(self, ring: ExactRing) -> None:
        self._ring = ring
        self._positivity = Positivity(ring)
        self._products: list[tuple[Value, bool]] = []
        """The assumed values of which several factors still have no known sign."""
        self._written: list[tuple[Value, list[tuple[Value, int]]]] = []
        self._circles: list[Generator] = []
        self.undecided: dict[int, None] = {}
        """The real factors, by their index, whose sign a root or a logarithm would have needed."""

    def of(self, value: Value) -> Sign:
        """The sign of a value, wherever it is defined."""
        if (sign := self._by_products(value)).direction:
            return sign
        sign = self._positivity.sign(value.top)
        for index, exponent in value.bottom.items():
            factor = self._ring.factors[index]
            is_square = exponent % 2 == 0 and self._ring.is_real(Value(factor, {}))
            sign = sign.times(Sign(1 if is_square else self._positivity.sign(factor).direction, True))
        if sign.direction or not value.bottom or not self._ring.is_real(value):
            return sign
        odd = (self._ring.factors[index] for index, exponent in value.bottom.items() if exponent % 2)
        return self._positivity.sign(prod(odd, start=value.top))

    def _by_products(self, value: Value) -> Sign:
        """Return the sign of a product of assumed values and squares, as a*c is of a*b and b*c.

        The factors with odd exponents are a vector modulo 2, which Gaussian elimination reduces by the assumed ones.
        """
        assumed = [product for product, strict in self._products if strict]
        if len(assumed) < 2 or not value.top or not is_small(value.top) or not self._ring.is_real(value):
            return Sign()
        rows: list[tuple[int, set[int]]] = []
        seen: set[int] = set()

        def reduced(product: Value) -> tuple[int, set[int]]:
            content, powers = self._factor(product)
            direction, odd = 1 if content > 0 else -1, {index for index, k in powers.items() if k % 2}
            for own, row in rows:
                if min(row) in odd:
                    direction, odd = direction * own, odd ^ row
            return direction, odd

        for product in assumed:
            seen.update(self._factor(product)[1])
            if (found := reduced(product))[1]:
                rows.append(found)
        direction, odd = reduced(value)
        is_strict = all(index in seen or k < 0 for index, k in self._factor(value)[1].items())
        return Sign(direction, strict=True) if is_strict and not odd else Sign()

    def know(self, poly: QPoly, strict: bool = False) -> None:
        """Note what a new generator is like, as that an exponential of a real angle is positive."""
        self._positivity.add(Fact(poly, strict))

    def know_range(self, poly: QPoly, function: Callable[[arb], arb], angle: Value, is_rising: bool = False) -> None:
        """Note the numbers between which a function lies, if those between which its angle does are known."""
        low, high = (None, None) if angle.bottom else self._positivity.interval(angle.top)
        if is_rising:
            below, above = (None if end is None else decimals_around(function(arb(end))) for end in (low, high))
        elif low is not None and high is not None:
            step = (high - low) / _PIECES
            pieces = (function(arb(low + k * step).union(arb(low + (k + 1) * step))) for k in range(_PIECES))
            below = above = decimals_around(reduce(arb.union, pieces))
        else:
            return
        for bound in (below and poly - below[0], above and above[1] - poly):
            if bound:
                self.know(bound, strict=True)

    def know_cosine(self, generator: Generator, sine: Generator) -> None:
        """Note two real generators, of which the first is a square root of a polynomial in the other, as cn is."""
        assert generator.radicand is not None
        generator.is_real = sine.is_real = True
        self._circles.append(generator)
        self.know(generator.radicand)
        if generator.radicand == 1 - sine.poly**2:
            for poly in (1 - sine.poly, 1 + sine.poly, 1 - generator.poly, 1 + generator.poly):
                self.know(poly)

    def is_cosine(self, generator: Generator) -> bool:
        return generator in self._circles

    def partner(self, factor: QPoly) -> tuple[QPoly, QPoly] | None:
        """For a factor such as 1 + cos, whose roots are double: the sine, and 1 - cos, which is not zero at them."""
        for generator in self._circles:
            assert generator.radicand is not None
            for other in self._ring.within(generator.radicand):
                if generator.radicand == 1 - other.poly**2:
                    for one, two in ((generator.poly, other.poly), (other.poly, generator.poly)):
                        if factor in (one - 1, one + 1):
                            return two, 2 * one - factor
        return None

    def exclude_zero(self, value: Value) -> None:
        if value.top and self._ring.is_real(value):
            for index in self._ring.factor(value.top)[1]:
                self._positivity.exclude_zero(self._ring.factors[index])

    def assume(self, value: Value, strict: bool) -> None:
        """Take a value to be real and positive, or if not strict, not negative. May raise `NoRealValues`."""
        if not (parts := self._ring.parts(value)):
            return
        real, imaginary = parts
        if self.of(imaginary).strict or (strict and not real.top):
            raise NoRealValues
        if strict:
            self.exclude_zero(real)
        if real.top:
            self.exclude_zero(Value(self._ring.expand(dict.fromkeys(real.bottom, 1)), {}))
            self._products.append((real, strict))
        while (left := [each for each in self._products if not self._learn(*each)]) != self._products:
            self._products = left

    def _learn(self, value: Value, strict: bool) -> bool:
        """Add what is left of an assumed value without its factors of known sign. True if that is a single factor."""
        content, powers = self._factor(value)
        fact, count = self._ring.one.top * (1 if content > 0 else -1), 0
        for index, exponent in powers.items():
            factor = self._ring.factors[index]
            sign = self._positivity.sign(factor)
            if not (strict or sign.strict or exponent < 0):
                fact, count = fact * factor ** (2 - exponent % 2), count + 1
            elif exponent % 2:
                fact, count = fact * (sign.direction or factor), count + (not sign.direction)
        known = self._positivity.sign(fact)
        if known.direction < 0 and (strict or known.strict):
            raise NoRealValues
        self._positivity.add(Fact(fact, strict))
        if count > 1 and len(self._ring.within(fact)) == 1:
            # b^2 < 1 bounds b on both sides, and only linear bounds help with the signs of sums.
            for factor in (self._ring.factors[index] for index in powers):
                if factor.total_degree() == 1 and (sign := self._positivity.sign(factor)).direction:
                    self._positivity.add(Fact(factor * sign.direction, sign.strict))
        return count < 2

    def split(self, value: Value) -> SignedParts:
        """The value must not be zero."""
        ring = self._ring
        content, powers = self.factored(value)
        sign, positive, rest = 1 if content > 0 else -1, [], {}
        for index, exponent in powers.items():
            factor = Value(ring.factors[index], {})
            if direction := self.of(factor).direction:
                sign *= direction ** abs(exponent)
                positive.append(BasePower(("factor", index), ring.scale(factor, direction), exponent))
                continue
            if is_real := ring.is_real(factor):
                self.undecided[index] = None
            if is_real and exponent % 2 == 0:
                positive.append(BasePower(("square", index), ring.power(factor, 2), exponent // 2))
            else:
                rest[index] = exponent
        if len(rest) > 1 and (direction := self.of(self._product(rest, 1)).direction):
            positive.append(BasePower((direction, frozenset(rest.items())), self._product(rest, direction)))
            sign, rest = sign * direction, {}
        other = BasePower((sign, frozenset(rest.items())), self._product(rest, sign)) if rest or sign < 0 else None
        return SignedParts(abs(content), positive, other)

    def factored(self, value: Value) -> tuple[fmpq, Exponents]:
        """A number and powers of factors, with sin^2 again for (1 - cos)*(1 + cos), and likewise cn^2 and dn^2."""
        content, powers = self._factor(value)
        for generator in self._circles:
            assert generator.radicand is not None
            scale, square = self._ring.factor(generator.radicand)
            for direction in (1, -1):
                if (count := min(direction * powers.get(index, 0) // k for index, k in square.items())) > 0:
                    [own] = self._ring.factor(generator.poly)[1]
                    powers[own] = powers.get(own, 0) + 2 * direction * count
                    powers |= {index: powers[index] - direction * count * k for index, k in square.items()}
                    content /= scale ** (direction * count)
        return content, {index: exponent for index, exponent in powers.items() if exponent}

    def note_product(self, value: Value, powers: Sequence[tuple[Value, int]]) -> None:
        """Remember a value as the product that it was written as, where multiplying out has hidden a real power.

        (x + r)^2 is irreducible once r^2 is replaced by its radicand.
        """
        ring = self._ring
        hidden = [(base, k) for base, k in powers if abs(k) > 1 and len(base.top) > 1 and ring.is_real(base)]
        hidden = [(base, k) for base, k in hidden if any(each.order for each in ring.within(base.top))]
        if hidden and value.top:
            others = (ring.power(*power) for power in powers if power not in hidden)
            self._written.append((value, [*hidden, (ring.multiply(ring.one, *others), 1)]))

    def _factor(self, value: Value) -> tuple[fmpq, dict[int, int]]:
        content, powers = fmpq(1), defaultdict[int, int](int)
        for base, k in next((written for product, written in self._written if product == value), [(value, 1)]):
            number, above = self._ring.factor(base.top)
            content *= number**k
            for index in {**above, **base.bottom}:
                powers[index] += k * (above.get(index, 0) - base.bottom.get(index, 0))
        return content, {index: exponent for index, exponent in powers.items() if exponent}

    def _product(self, powers: Exponents, sign: int) -> Value:
        top = self._ring.expand({index: exponent for index, exponent in powers.items() if exponent > 0})
        return Value(top * sign, {index: -exponent for index, exponent in powers.items() if exponent < 0})

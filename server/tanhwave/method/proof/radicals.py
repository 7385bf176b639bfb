"""Principal roots as generators of the ring.

A root splits off only what is known to be positive: sqrt(p*z) = sqrt(p)*sqrt(z) holds for every complex z, whereas
sqrt(a*b) = sqrt(a)*sqrt(b) and sqrt(1/a) = 1/sqrt(a) fail for negative values. Roots of roots compose.
"""

from collections import defaultdict
from math import gcd, lcm, log, prod

from flint import acb, arb, fmpq, fmpz

from tanhwave.method.proof import formula as f
from tanhwave.method.proof.balls import Evaluation, Undefined, precision
from tanhwave.method.proof.limits import BITS, ROOT, require
from tanhwave.method.proof.ring import Poly, Ratio, Ring


class Radicals:
    def __init__(self, ring: Ring) -> None:
        self._ring = ring
        self._positive: list[Poly] = []
        """Polynomials that are real and not negative."""
        self._finest: dict[object, tuple[int, Ratio]] = {}
        """For each radicand, the order and the value of the highest root taken so far."""

    def assume_positive(self, value: Ratio, strict: bool = True) -> None:
        if not value.top:
            return
        content, powers = self._factor(value)
        signs = {index: self._sign(self._ring.factors[index]) for index in powers}
        unknown = [index for index, sign in signs.items() if not sign]
        if len(unknown) == 1 and abs(powers[unknown[0]]) == 1 and (strict or len(powers) == 1):
            others = prod(sign ** abs(powers[index]) for index, sign in signs.items() if sign)
            self._positive.append(self._ring.factors[unknown[0]] * (content * others))
        elif not value.bottom:
            self._positive.append(value.top)
        for generator in [] if value.bottom else self._ring.within(value.top):
            # What is at least a positive value is positive, as a is when a > b > 0.
            term = generator.poly * value.top[generator.poly.monomial(0)]
            if term and term != value.top and self._sign(term - value.top) > 0:
                self._positive.append(term)

    def power(self, value: Ratio, exponent: fmpq) -> Ratio:
        return self._ring.power(self.root(value, int(exponent.q)), int(exponent.p))

    def root(self, value: Ratio, order: int) -> Ratio:
        ring = self._ring
        require(order, ROOT)
        if order == 1 or not value.top:
            return value
        content, powers = self._factor(value)
        sign, rest = 1 if content > 0 else -1, {}
        positive = [(ring.constant(prime), prime, exponent) for prime, exponent in primes(content)]
        parts = []
        for index, exponent in powers.items():
            if known := self._sign(ring.factors[index]):
                sign *= known ** abs(exponent)
                positive.append((Ratio(ring.factors[index] * known, {}), -1 - index, exponent))
            else:
                rest[index] = exponent
        for base, key, exponent in positive:
            parts.append(ring.power(base, exponent // order))
            if exponent % order:
                share = fmpq(exponent % order, order)
                root = self._principal(key, base, int(share.q))
                self._positive.append(root.top)
                parts.append(ring.power(root, int(share.p)))
        if rest or sign < 0:
            top = ring.expand({index: exponent for index, exponent in rest.items() if exponent > 0}) * sign
            radicand = Ratio(top, {index: -exponent for index, exponent in rest.items() if exponent < 0})
            key_of_rest = sign, frozenset(rest.items())
            if not rest:
                self._principal(key_of_rest, radicand, 2)  # I is a generator of its own, whatever comes later
            parts.append(self._principal(key_of_rest, radicand, order))
        return ring.multiply(ring.one, *parts)

    def _principal(self, key: object, radicand: Ratio, order: int) -> Ratio:
        if key not in self._finest:
            first = primes(fmpq(order))[0][0]
            self._finest[key] = first, self._adjoin(radicand, first)
        finest, value = self._finest[key]
        if finest % order:
            finest, value = self._finest[key] = lcm(finest, order), self.root(value, order // gcd(finest, order))
        return self._ring.power(value, finest // order)

    def _adjoin(self, radicand: Ratio, order: int) -> Ratio:
        ring = self._ring
        meaning = f.power(ring.meaning(radicand), f.number(fmpq(1, order)))
        generator, value = ring.adjoin_root(radicand, order, meaning, ring.varies(radicand))
        assert generator.radicand is not None
        inner, own = Ratio(generator.radicand, {}), Ratio(generator.poly / order, {})

        def slope(variable: str) -> Ratio:
            change = ring.derivative(inner, variable)
            return ring.multiply(change, own, ring.invert(inner)) if change.top else change

        generator.slope = slope
        return value

    def _factor(self, value: Ratio) -> tuple[fmpq, dict[int, int]]:
        content, above = self._ring.factor(value.top)
        powers = {index: above.get(index, 0) - value.bottom.get(index, 0) for index in (*above, *value.bottom)}
        return content, {index: exponent for index, exponent in powers.items() if exponent}

    def _sign(self, poly: Poly) -> int:
        """1 if the polynomial is known to be real and not negative, -1 if its negative is, and else 0."""
        if sign := self._compared(poly):
            return sign
        used = self._ring.within(poly)
        if all(generator.is_number for generator in used):
            value = _value(self._ring, poly, 192)
            return (value.real > 0) - (value.real < 0) if value.imag.is_zero() else 0
        signs = {generator.index: self._compared(generator.poly) for generator in used}
        terms = {
            (1 if coefficient > 0 else -1) * prod(sign ** int(powers[index]) for index, sign in signs.items())
            for powers, coefficient in poly.terms()
        }
        return terms.pop() if len(terms) == 1 else 0

    def _compared(self, poly: Poly) -> int:
        """The sign of a multiple of a positive polynomial plus a number of the same sign."""
        for known in self._positive:
            scale = poly.leading_coefficient() / known.leading_coefficient()
            rest = poly - known * scale
            if not rest or (rest.is_constant() and rest.leading_coefficient() * scale > 0):
                return 1 if scale > 0 else -1
        return 0


def primes(value: fmpq) -> list[tuple[int, int]]:
    """The factors of a rational number's size, with their exponents. A factor with no small divisor is not split."""
    found = []
    for part, direction in ((abs(value.p), 1), (value.q, -1)):
        factors = part.factor() if part.bit_length() <= 100 else _rough_factors(part)
        found += [(int(prime), direction * int(exponent)) for prime, exponent in factors]
    return sorted(found)


def _rough_factors(value: fmpz) -> list[tuple[fmpz, int]]:
    found = []
    for divisor in range(2, 1000):
        exponent = 0
        while value % divisor == 0:
            value, exponent = value // divisor, exponent + 1
        found.append((fmpz(divisor), exponent))
    found.append((value.isqrt(), 2) if value.is_square() else (value, 1))
    return [(factor, exponent) for factor, exponent in found if exponent and factor > 1]


def is_zero(ring: Ring, poly: Poly) -> bool:
    """Whether every coefficient is zero as an algebraic number, as sqrt(3 + 2*sqrt(2)) - 1 - sqrt(2) is."""
    numbers = {generator.index for generator in ring.within(poly) if generator.is_number}
    if not numbers:
        return not poly
    coefficients: dict[tuple[int, ...], dict[tuple[int, ...], fmpq]] = defaultdict(dict)
    ring.spend(100 * len(poly))
    for powers, coefficient in poly.terms():
        outer = tuple(k for index, k in enumerate(powers) if index not in numbers)
        coefficients[outer][tuple(k * (index in numbers) for index, k in enumerate(powers))] = coefficient
    return all(_is_zero_number(ring, ring.context.from_dict(terms)) for terms in coefficients.values())


def _is_zero_number(ring: Ring, poly: Poly) -> bool:
    """Liouville's bound: an algebraic integer of degree D with conjugates below B is zero or at least B^(1 - D)."""
    if not _value(ring, poly, 192).contains(0):
        return False
    poly *= lcm(*(int(coefficient.q) for coefficient in poly.coeffs()))
    support, degree = ring.support([poly]), 1
    sizes: dict[int, arb] = {}

    def size(part: Poly) -> arb:
        terms = (abs(arb(c)) * prod(sizes[i] ** powers[i] for i in sizes) for powers, c in part.terms())
        return sum(terms, arb(1))

    for generator in ring.generators:
        if generator.index in support and generator.radicand is not None:
            if any(coefficient.q != 1 for coefficient in generator.radicand.coeffs()):
                return False
            sizes[generator.index], degree = size(generator.radicand).root(generator.order), degree * generator.order
    bits = degree * (int(float(size(poly).log().upper()) / log(2)) + 2)
    require(bits, BITS)
    ring.spend(100 * bits)
    return bool(_value(ring, poly, 2 * bits + 192).abs_upper() < arb(2) ** -bits)


def _value(ring: Ring, poly: Poly, bits: int) -> acb:
    try:
        with precision(bits):
            value: acb = Evaluation({})(ring.meaning(Ratio(poly, {})))
    except Undefined:
        return acb("nan", "nan")
    return value

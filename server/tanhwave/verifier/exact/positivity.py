"""Proofs that a polynomial in real generators keeps its sign, given polynomials that are known to be positive.

Each rule either settles the sign or reduces it to the signs of simpler polynomials. All are sound and none is complete.
"""

from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import pairwise
from math import comb, prod
from typing import NamedTuple, cast

from flint import acb, arb, fmpq, fmpq_poly

from tanhwave.verifier.exact.ring import ExactRing, Generator, QPoly, Value, is_small
from tanhwave.verifier.numeric.balls import Evaluation, Undefined, precision

_DEPTH = 5
"""How many rules may follow one another. A sum of terms with two bounded constants each takes three."""
_STEPS = 150
"""How many polynomials one question may look at. Signs that textbooks take for evident need a few dozen."""
_WORK = 600
"""What looking at one term of a polynomial costs, in products of terms that take as long."""
_HIGHEST_DEGREE = 40
_BITS = 256


class Sign(NamedTuple):
    direction: int = 0
    """1 for a value that is real and not negative, -1 for one that is real and not positive, and 0 if not known."""
    strict: bool = False
    """Whether it is also known not to be zero."""

    def times(self, other: "Sign") -> "Sign":
        direction = self.direction * other.direction
        return Sign(direction, bool(direction) and self.strict and other.strict)


UNKNOWN = Sign()


class Fact(NamedTuple):
    """A polynomial that is positive, or if not strict, not negative."""

    poly: QPoly
    strict: bool


class NoRealValues(Exception):
    """No real values meet all that is assumed."""


class _Bound(NamedTuple):
    value: QPoly
    strict: bool


class Positivity:
    def __init__(self, ring: ExactRing) -> None:
        self._ring = ring
        self._facts: list[Fact] = []
        self._bounded: set[Generator] = set()
        """The generators that a fact speaks of."""
        self._nonzero: list[QPoly] = []
        self._known: dict[str, tuple[Sign, int]] = {}
        """The sign of each polynomial so far, with the depth to which it was sought."""
        self._steps = 0

    def add(self, fact: Fact) -> None:
        if not fact.poly.is_constant() and fact not in self._facts:
            self._facts.append(fact)
            self._bounded.update(self._ring.within(fact.poly))
            self._known.clear()

    def exclude_zero(self, factor: QPoly) -> None:
        self._nonzero += [factor, -factor]
        self._known.clear()

    def sign(self, poly: QPoly) -> Sign:
        """May raise `NoRealValues`, if it finds on the way that the facts cannot all hold."""
        self._steps = _STEPS
        return self._sign(poly, _DEPTH)

    def interval(self, poly: QPoly) -> tuple[fmpq | None, fmpq | None]:
        """Rational bounds below and above a polynomial of degree 1 in one generator, as far as the facts give any."""
        used = self._ring.within(poly)
        if len(used) != 1 or poly.total_degree() != 1:
            return None, None
        offset, slope = coefficients(poly, used[0])
        sides = [[self._decimals(offset + slope * end.value) for end in ends] for ends in self._bounds(used[0])]
        below, above = sides if slope.leading_coefficient() > 0 else reversed(sides)
        return max((each[0] for each in below if each), default=None), min(
            (each[1] for each in above if each), default=None
        )

    def _decimals(self, poly: QPoly) -> tuple[fmpq, fmpq] | None:
        """Close decimals on both sides of a polynomial in numbers, and None for any other."""
        if any(generator.meaning.names for generator in self._ring.within(poly)):
            return None
        return decimals_around(value_of(self._ring, poly, 192).real)

    def _sign(self, poly: QPoly, depth: int) -> Sign:
        if poly.is_constant():
            return Sign(-1 if poly and poly.leading_coefficient() < 0 else 1, bool(poly))
        used = self._ring.within(poly)
        if not any(generator.meaning.names for generator in used):
            number = value_of(self._ring, poly, 192)
            direction = (number.real > 0) - (number.real < 0) if number.imag.is_zero() else 0
            return Sign(direction, bool(direction))
        if not all(generator.is_real for generator in used) or not is_small(poly):
            return UNKNOWN
        degrees = poly.degrees()
        if any(degrees[each.index] % 2 and each.meaning.names and each not in self._bounded for each in used):
            return UNKNOWN  # it takes both signs, as that generator runs over all real numbers
        key = str(poly)
        best, searched = self._known.get(key, (UNKNOWN, -1))
        if best.strict or searched >= depth or self._steps <= 0:
            return best
        self._steps -= 1
        self._ring.spend(_WORK * (5 + len(poly)))
        self._known[key] = best, depth
        for found in self._attempts(poly, used, depth):
            if found.direction:
                best = Sign(found.direction, found.strict or poly in self._nonzero)
            if best.strict:
                break
        self._known[key] = best, depth if self._steps > 0 else -1
        return best

    def _attempts(self, poly: QPoly, used: Sequence[Generator], depth: int) -> Iterator[Sign]:
        def deeper(part: QPoly) -> Sign:
            return self._sign(part, depth - 1)

        if len(used) == 1:
            yield self._by_roots(poly, used[0])
        if not depth:
            return
        yield self._by_factors(poly, deeper)
        if len(poly) > 1:
            yield _of_sum(deeper(self._ring.context.term(c, powers)) for powers, c in poly.terms())
        yield from self._by_facts(poly, deeper)
        for generator in reversed(used):
            parts = coefficients(poly, generator)
            if len(parts) <= _HIGHEST_DEGREE:
                yield from self._by_powers(parts, generator, deeper)

    def _by_factors(self, poly: QPoly, sign: Callable[[QPoly], Sign]) -> Sign:
        content, factors = poly.factor()
        if len(factors) == 1 and factors[0][1] == 1:
            return UNKNOWN
        total = Sign(1 if content > 0 else -1, True)
        for factor, exponent in factors:
            own = sign(factor)
            total = total.times(own if exponent % 2 else Sign(1, own.strict or factor in self._nonzero))
        return total

    def _by_facts(self, poly: QPoly, sign: Callable[[QPoly], Sign]) -> Iterator[Sign]:
        """It is a multiple of a fact that takes one of its terms away, plus a rest of the same sign."""
        terms = poly.to_dict()
        for fact, strict in self._facts:
            shared = (terms[powers] / c for powers, c in fact.terms() if any(powers) and powers in terms)
            for scale in dict.fromkeys(shared):
                own, rest = Sign(1 if scale > 0 else -1, strict), poly - fact * scale
                yield _of_sum([own, sign(rest)]) if rest else own

    def _by_powers(self, parts: Sequence[QPoly], generator: Generator, sign: Callable[[QPoly], Sign]) -> Iterator[Sign]:
        """The rules for a polynomial with these coefficients in one generator."""
        lower, upper = self._bounds(generator)
        for low in lower:
            yield _between(parts, low, None, sign)
        for high in upper:
            mirrored = [part * (-1) ** power for power, part in enumerate(parts)]
            yield _between(mirrored, _Bound(-high.value, high.strict), None, sign)
            for low in lower:
                if (width := high.value - low.value).is_constant() and width and width.leading_coefficient() > 0:
                    yield _between(parts, low, high, sign)
        if not any(parts[1::2]):
            parts = parts[::2]
            yield _between(parts, _Bound(self._ring.zero.top, generator.poly in self._nonzero), None, sign)
        elif len(parts) == 2 and generator.order == 2 and generator.radicand is not None:
            # A + B*r has the sign of its larger term, and the squares show which that is.
            excess = sign(self._ring.reduce(parts[0] ** 2 - parts[1] ** 2 * generator.radicand))
            if excess.direction:
                yield Sign(
                    sign(parts[0] if excess.direction > 0 else parts[1] * generator.poly).direction, excess.strict
                )
        if len(parts) == 3 and parts[1] and (margin := sign(4 * parts[0] * parts[2] - parts[1] ** 2)).direction > 0:
            yield Sign(_of_sum([sign(parts[0]), sign(parts[2])]).direction, margin.strict)

    def _bounds(self, generator: Generator) -> tuple[list[_Bound], list[_Bound]]:
        """The lower and the upper bounds that facts linear in the generator give it. A number lies between decimals."""
        context = self._ring.context
        if ends := self._decimals(generator.poly):
            return [_Bound(context.constant(ends[0]), True)], [_Bound(context.constant(ends[1]), True)]
        lower: list[_Bound] = []
        upper: list[_Bound] = []
        for fact, strict in self._facts:
            slope, rest = divmod(fact, generator.poly)
            if slope and slope.is_constant():
                scale = slope.leading_coefficient()
                (lower if scale > 0 else upper).append(_Bound(-rest / scale, strict))
        return lower, upper

    def _by_roots(self, poly: QPoly, generator: Generator) -> Sign:
        """In one generator, signs are constant between real roots, so a point of each stretch decides."""
        facts = [fact for fact in self._facts if self._ring.within(fact.poly) == [generator]]
        polys = [_univariate(each, generator) for each in (poly, *(fact.poly for fact in facts))]
        if max(each.degree() for each in polys) > _HIGHEST_DEGREE:
            return UNKNOWN
        rows = _sign_table(polys)
        if rows is None:
            return UNKNOWN
        signs = {own for own, *others in rows if all(s >= fact.strict for s, fact in zip(others, facts, strict=True))}
        if not signs:
            raise NoRealValues
        return UNKNOWN if signs >= {1, -1} else Sign(-1 if -1 in signs else 1, 0 not in signs)


def _of_sum(signs: Iterable[Sign]) -> Sign:
    direction, strict = 0, False
    for sign in signs:
        if not sign.direction or sign.direction == -direction:
            return UNKNOWN
        direction, strict = sign.direction, strict or sign.strict
    return Sign(direction, strict)


def _between(parts: Sequence[QPoly], low: _Bound, high: _Bound | None, sign: Callable[[QPoly], Sign]) -> Sign:
    """With x = low + y, or x = (low + high*y)/(1 + y), the range is y >= 0, where coefficients of one sign decide."""
    degree, zero = len(parts) - 1, parts[0] * 0
    moved = [
        sum((comb(k, j) * parts[k] * low.value ** (k - j) for k in range(j, degree + 1) if parts[k]), zero)
        for j in range(degree + 1)
    ]
    if high:
        width = high.value - low.value
        moved = [
            sum((comb(degree - k, j - k) * moved[k] * width**k for k in range(j + 1)), zero) for j in range(degree + 1)
        ]
    found = _of_sum(sign(part) for part in moved if part)
    ends = [(low, moved[0]), *([(high, moved[-1])] if high else [])]
    return Sign(found.direction, found.strict and all(end.strict or sign(value).strict for end, value in ends))


def coefficients(poly: QPoly, generator: Generator) -> list[QPoly]:
    parts = []
    while poly:
        poly, rest = divmod(poly, generator.poly)
        parts.append(rest)
    return parts


def _univariate(poly: QPoly, generator: Generator) -> fmpq_poly:
    return fmpq_poly([part.leading_coefficient() if part else 0 for part in coefficients(poly, generator)])


def decimals_around(number: arb) -> tuple[fmpq, fmpq] | None:
    """Nine-place decimals strictly below and above a ball, unless it is huge."""
    if not abs(number) < 1e30:
        return None
    below, above = (end.man_exp() for end in ((number * 10**9).lower().floor(), (number * 10**9).upper().ceil()))
    return (below[0] * fmpq(2) ** int(below[1]) - 1) / 10**9, (above[0] * fmpq(2) ** int(above[1]) + 1) / 10**9


def _sign_table(polys: Sequence[fmpq_poly]) -> list[list[int]] | None:
    """The signs of the polynomials at each real root of any of them, and in each stretch between and beyond those."""
    factors = [factor for factor, _ in prod(polys[1:], start=polys[0]).factor()[1]]
    with precision(_BITS + 4 * max(coefficient.height_bits() for poly in polys for coefficient in poly.coeffs())):
        found = (
            (root, factor) for factor in factors for root, _ in cast(list[tuple[acb, int]], factor.complex_roots())
        )
        roots = sorted(((root.real, factor) for root, factor in found if root.imag.is_zero()), key=lambda r: r[0].mid())
        places = [root for root, _ in roots]
        if not all(left < right for left, right in pairwise(places)):
            return None
        between = [(left + right) / 2 for left, right in pairwise(places)]
        beyond = [places[0] - 1, places[-1] + 1] if places else [arb(0)]
        rows = [[_sign_at(poly, point) for poly in polys] for point in (*between, *beyond)]
        rows += [[_sign_at(poly, root) if poly % factor else 0 for poly in polys] for root, factor in roots]
    return None if any(None in row for row in rows) else cast(list[list[int]], rows)


def _sign_at(poly: fmpq_poly, point: arb) -> int | None:
    value = arb(0)
    for coefficient in reversed(poly.coeffs()):
        value = value * point + coefficient
    return 1 if value > 0 else -1 if value < 0 else None


def value_of(ring: ExactRing, poly: QPoly, bits: int) -> acb:
    """The value of a polynomial in generators that are numbers."""
    try:
        with precision(bits):
            value: acb = Evaluation({})(ring.meaning(Value(poly, {})))
    except Undefined:
        return acb("nan", "nan")
    return value

"""Exact rational functions of generators, some of which are roots of polynomials in the earlier ones.

A denominator is kept as a product of known factors, so sums need no gcd. Later generators come first in the
lexicographic order, so the leading term of a relation r^q - p is r^q, and reducing by it is a division.
"""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cache, cached_property, lru_cache
from math import gcd, lcm
from typing import NamedTuple

from flint import fmpq, fmpq_mpoly, fmpq_mpoly_ctx, fmpq_poly

from tanhwave.budget import Budget
from tanhwave.verifier import formula as f
from tanhwave.verifier.formula import Formula
from tanhwave.verifier.limits import BITS, DEGREE, require

QPoly = fmpq_mpoly
Exponents = Mapping[int, int]
"""A product: the exponent of each factor, by its index in `ExactRing.factors`."""


class Value(NamedTuple):
    top: QPoly
    bottom: Exponents


class DividesByZero(Exception):
    """A denominator is zero for all values of the generators."""


class RingFull(Exception):
    """The ring has no generator left: start again with a larger one."""


@dataclass(eq=False)
class Generator:
    index: int
    poly: QPoly
    describe: Callable[[], Formula]
    """It gives the generator's `meaning`, which most proofs never ask for."""
    varies: bool
    """Whether it depends on an independent variable."""
    slope: Callable[[str], Value] | None = None
    """Its derivative by a continuous variable."""
    order: int = 0
    radicand: QPoly | None = None
    """The value of its power of that order, if it has a relation."""
    is_number: bool = False
    """Whether it is an algebraic number."""
    is_real: bool = False
    slopes: dict[str, Value] = field(default_factory=dict)

    @cached_property
    def meaning(self) -> Formula:
        return self.describe()


@cache
def _context(size: int) -> fmpq_mpoly_ctx:
    return fmpq_mpoly_ctx.get(("g", size), "lex")


class ExactRing:
    def __init__(self, size: int, budget: Budget) -> None:
        self.context = _context(size)
        self._budget = budget
        self._width = size // 16
        self.generators: list[Generator] = []
        self.relations: list[tuple[Generator, QPoly]] = []
        self.factors: list[QPoly] = []
        self.nonzero: set[int] = set()
        """The factors that something was divided by."""
        self.zero, self.one = self.constant(0), self.constant(1)
        self._unit: Generator | None = None
        """The generator that is I, if there is one."""

    def spend(self, terms: int) -> None:
        """Count work on this many terms. It takes longer in a ring with more generators."""
        self._budget.spend(terms * self._width)

    def constant(self, value: fmpq | int) -> Value:
        return Value(self.context.constant(value), {})

    def adjoin(self, meaning: Formula | Callable[[], Formula], varies: bool = False) -> Generator:
        index = self.context.nvars() - len(self.generators) - 1
        if index < 0:
            raise RingFull
        describe = meaning if callable(meaning) else lambda: meaning
        self.generators.append(Generator(index, self.context.gen(index), describe, varies))
        return self.generators[-1]

    def adjoin_root(self, radicand: Value, order: int, meaning: Formula, varies: bool) -> tuple[Generator, Value]:
        """A root, as r/D: the generator r is a root of a polynomial, and D a product of the radicand's denominators."""
        bottom = {index: -(-exponent // order) for index, exponent in radicand.bottom.items()}
        spare = {index: order * bottom[index] - exponent for index, exponent in radicand.bottom.items()}
        generator = self.adjoin(f.multiply(meaning, self.meaning(Value(self.expand(bottom), {}))), varies)
        generator.order, generator.radicand = order, self.reduce(self.times(radicand.top, self.expand(spare)))
        # The square of a*sqrt(1/a^2) is a number, but its sign depends on a.
        is_fixed = not varies and not generator.meaning.names
        generator.is_number = is_fixed and all(other.is_number for other in self.within(generator.radicand))
        self.relations.insert(0, (generator, generator.poly**order - generator.radicand))
        if order == 2 and not generator.radicand + 1 and is_fixed:
            self._unit = self._unit or generator
        return generator, Value(generator.poly, bottom)

    def within(self, poly: QPoly) -> list[Generator]:
        degrees = poly.degrees()
        return [generator for generator in self.generators if degrees[generator.index]] if poly else []

    def varies(self, value: Value) -> bool:
        polys = (value.top, *(self.factors[index] for index in value.bottom))
        return any(generator.varies for poly in polys for generator in self.within(poly))

    def is_real(self, value: Value) -> bool:
        """Whether it is made of real generators alone."""
        polys = (value.top, *[self.factors[index] for index in value.bottom])
        return all(generator.is_real for poly in polys for generator in self.within(poly))

    def parts(self, value: Value) -> tuple[Value, Value] | None:
        """The real and the imaginary part, if it is made of real generators and I."""
        imaginary, real = divmod(value.top, self._unit.poly) if self._unit else (self.zero.top, value.top)
        found = Value(real, value.bottom), Value(imaginary, value.bottom)
        return found if self.is_real(found[0]) and self.is_real(found[1]) else None

    def meaning(self, value: Value) -> Formula:
        used = self.within(value.top)
        terms = [
            f.multiply(f.number(c), *(f.power(g.meaning, f.number(int(k))) for g in used if (k := powers[g.index])))
            for powers, c in value.top.terms()
        ]
        below = [f.power(self.meaning(Value(self.factors[i], {})), f.number(-k)) for i, k in value.bottom.items()]
        return f.multiply(f.add(*terms), *below)

    def times(self, left: QPoly, right: QPoly) -> QPoly:
        work = len(left) * len(right)
        if work > 500:
            bits = _bits(left) + _bits(right)
            require(bits, BITS)
            work *= 1 + bits // 128
        self._budget.spend((work + 100) * self._width)
        return left * right

    def raised(self, poly: QPoly, exponent: int) -> QPoly:
        if exponent < 2:
            return poly if exponent else self.one.top
        if exponent > 2:
            require(int(poly.total_degree()) * exponent, DEGREE)
        require((_bits(poly) - 1) * exponent, BITS)
        if len(poly) == 1 and not self.relations:
            return poly**exponent
        half = self.raised(poly, exponent // 2)
        square = self.reduce(self.times(half, half))
        return self.reduce(self.times(square, poly)) if exponent % 2 else square

    def reduce(self, poly: QPoly) -> QPoly:
        degrees = None
        for generator, relation in self.relations:
            degrees = degrees or poly.degrees()
            if degrees[generator.index] >= generator.order:
                self.spend(len(poly) * (len(relation) - 1) ** int(degrees[generator.index] // generator.order))
                poly, degrees = poly % relation, None
        return poly

    def expand(self, powers: Exponents) -> QPoly:
        product = None
        for index, exponent in powers.items():
            if exponent:
                part = self.raised(self.factors[index], exponent)
                product = part if product is None else self.reduce(self.times(product, part))
        return self.one.top if product is None else product

    def common(self, values: Sequence[Value]) -> tuple[list[QPoly], Exponents]:
        """The numerators over the least common denominator, and that denominator."""
        bottom: dict[int, int] = {}
        for _, own in values:
            for index, exponent in own.items():
                if exponent > bottom.get(index, 0):
                    bottom[index] = exponent
        tops = [
            top
            if own == bottom
            else self.reduce(self.times(top, self.expand({i: k - own.get(i, 0) for i, k in bottom.items()})))
            for top, own in values
        ]
        return tops, bottom

    def add(self, *terms: Value) -> Value:
        total = None
        for term in terms:
            if total is None or not total.top:
                total = term
            elif term.top:
                is_alike = total.bottom == term.bottom
                (left, right), bottom = (
                    ((total.top, term.top), total.bottom) if is_alike else self.common((total, term))
                )
                total = Value(left + right, bottom)
                self.spend(len(left) + len(right))
        return total if total and total.top else self.zero

    def multiply(self, first: Value, *others: Value) -> Value:
        top, bottom = first.top, dict(first.bottom)
        for other in others:
            top = self.reduce(self.times(top, other.top)) if self.relations else self.times(top, other.top)
            for index, exponent in other.bottom.items():
                bottom[index] = bottom.get(index, 0) + exponent
        return Value(top, bottom) if top else self.zero

    def scale(self, value: Value, factor: fmpq | int) -> Value:
        return Value(value.top * factor, value.bottom)

    def subtract(self, left: Value, right: Value) -> Value:
        return self.add(left, self.scale(right, -1))

    def power(self, value: Value, exponent: int) -> Value:
        if exponent < 0:
            value, exponent = self.invert(value), -exponent
        if exponent == 1:
            return value
        bottom = {index: k * exponent for index, k in value.bottom.items() if exponent}
        require(max(bottom.values(), default=0), DEGREE)
        return Value(self.raised(value.top, exponent), bottom)

    def invert(self, value: Value) -> Value:
        if not value.top:
            raise DividesByZero
        if self._unit and value.top.degrees()[self._unit.index] and (parts := self.parts(Value(value.top, {}))):
            # Denominators are kept real where they can be, so that their signs can be known.
            conjugate = Value(parts[0].top - parts[1].top * self._unit.poly, {})
            return self.multiply(conjugate, self.invert(self.multiply(value, conjugate)))
        content, powers = self.factor(value.top)
        self.nonzero.update(powers)
        above = {index: k - powers.get(index, 0) for index, k in value.bottom.items() if k > powers.get(index, 0)}
        below = {index: k - value.bottom.get(index, 0) for index, k in powers.items() if k > value.bottom.get(index, 0)}
        return Value(self.expand(above) / content, below)

    def cancel(self, value: Value) -> Value:
        top, bottom = value.top, dict(value.bottom)
        for index in value.bottom:
            while bottom[index] and is_small(top) and not top % self.factors[index]:
                top, bottom[index] = top / self.factors[index], bottom[index] - 1
        return Value(top, {index: exponent for index, exponent in bottom.items() if exponent})

    def factor(self, poly: QPoly) -> tuple[fmpq, Exponents]:
        """A number and a product of factors with whole coefficients. A large polynomial is not split."""
        if len(poly) == 1:
            content, parts = poly.leading_coefficient(), _monomial_factors(poly)
        elif is_small(poly):
            self.spend(1000 + 100 * len(poly) * int(poly.total_degree()))
            content, parts = _binomial_factors(poly) if len(poly) == 2 else poly.factor()
        else:
            numbers, common = poly.coeffs(), poly.term_content()
            content = fmpq(gcd(*(int(each.p) for each in numbers)), lcm(*(int(each.q) for each in numbers)))
            content *= 1 if numbers[0] > 0 else -1
            parts = [*_monomial_factors(common), (poly / common / content, 1)]
        self.factors += [part for part, _ in parts if part not in self.factors]
        return content, {self.factors.index(part): int(exponent) for part, exponent in parts}

    def derivative(self, value: Value, variable: str) -> Value:
        terms = [self.multiply(self._derivative(value.top, variable), Value(self.one.top, value.bottom))]
        for index, exponent in value.bottom.items():
            slope = self._derivative(self.factors[index], variable)
            if slope.top:
                terms.append(self.multiply(slope, Value(value.top * -exponent, {**value.bottom, index: exponent + 1})))
        return self.add(*terms)

    def _derivative(self, poly: QPoly, variable: str) -> Value:
        terms = []
        self.spend(len(poly) * len(self.generators) // 4)
        for generator in list(self.generators):
            if generator.slope and generator.varies and (partial := poly.derivative(generator.index)):
                if variable not in generator.slopes:
                    generator.slopes[variable] = self.cancel(generator.slope(variable))
                terms.append(self.multiply(Value(partial, {}), generator.slopes[variable]))
        return self.add(*terms)

    def support(self, polys: Iterable[QPoly]) -> set[int]:
        """The generators that the polynomials depend on, also through relations."""
        found = {generator.index for poly in polys for generator in self.within(poly)}
        for generator, relation in self.relations:
            if generator.index in found:
                found.update(other.index for other in self.within(relation))
        return found


def is_small(poly: QPoly) -> bool:
    """Whether dividing and factoring it is sure to be quick."""
    return len(poly) <= 1 or (len(poly) <= 1000 and poly.total_degree() <= 100)


def _binomial_factors(poly: QPoly) -> tuple[fmpq, list[tuple[QPoly, int]]]:
    """Most denominators have two terms. As m*(a*x^k + b*y^k), with k as high as it can be, they split as a*z^k + b."""
    common, context = poly.term_content(), poly.context()
    rest, parts = (poly, []) if common.is_one() else (poly / common, _monomial_factors(common))
    (a, b), k = rest.coeffs(), gcd(*filter(None, rest.degrees()))
    content, factors = _factored_binomial(a, b, k)
    if len(factors) == 1:
        return content, [*parts, (rest / content, 1)]
    x, y = (context.term(1, [exponent // k for exponent in monomial]) for monomial in rest.monoms())
    for factor in factors:
        terms = [c * x**power * y ** (len(factor) - 1 - power) for power, c in enumerate(factor) if c]
        parts.append((sum(terms[1:], terms[0]), 1))
    return content, parts


def _monomial_factors(poly: QPoly) -> list[tuple[QPoly, int]]:
    return [(poly.context().gen(index), int(exponent)) for index, exponent in enumerate(poly.degrees()) if exponent]


@lru_cache
def _factored_binomial(a: fmpq, b: fmpq, k: int) -> tuple[fmpq, list[list[fmpq]]]:
    """The content of a*z^k + b, and the coefficients of its factors."""
    content, factors = fmpq_poly([b, *[0] * (k - 1), a]).factor()
    return content, [factor.coeffs() for factor, _ in factors]


def _bits(poly: QPoly) -> int:
    """The size of the coefficients. A long polynomial is sampled: reading all would cost more than multiplying it."""
    if len(poly) == 1:
        return poly.leading_coefficient().height_bits()
    return max((poly.coefficient(at).height_bits() for at in range(0, len(poly), 1 + len(poly) // 200)), default=0)

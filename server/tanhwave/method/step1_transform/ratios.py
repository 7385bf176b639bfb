"""Rational functions in generators that are named as they are met, with every operation kept within the limits.

The size of a product is bounded from the sizes of its factors, so a limit trips before the memory is spent.
"""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterable, Iterator
from dataclasses import dataclass
from fractions import Fraction
from functools import cache, reduce
from itertools import compress, count
from operator import add, mul

from flint import fmpz, fmpz_mpoly, fmpz_mpoly_ctx

from tanhwave.algebra.polynomials import degrees, generators_of, terms_of
from tanhwave.budget import Budget
from tanhwave.language import limits
from tanhwave.language.expressions import Expr, Negation, Number, Power, Product, Quotient, Sum, integer
from tanhwave.method.step1_transform.division import common_divisor, may_blow_up
from tanhwave.method.step1_transform.obstacles import Obstacle, limit_obstacle

Powers = tuple[tuple[Hashable, int], ...]
"""A monomial: generators with their exponents."""

_BITS = 4 * limits.DIGITS
_PRODUCT = 20 * limits.EXPANDED_TERMS
_OVERHEAD = 20
"""What a step in Python costs, counted in products of two terms."""
_ARITHMETIC = frozenset((Product, Number, Sum, Negation, Quotient, Power))


def expansion_budget() -> Budget:
    """Return the budget for multiplying out one system, counted in products of two terms."""
    work = limits.EXPANSION_WORK
    return Budget(work, lambda: limit_obstacle("the operations that multiply out a system", work))


def too_many_terms() -> Obstacle:
    return limit_obstacle("expanded terms", limits.EXPANDED_TERMS)


@cache
def _ring(size: int) -> fmpz_mpoly_ctx:
    """Later generators come first, so that a radical's power leads its radicand in the lexicographic order."""
    return fmpz_mpoly_ctx.get([f"g{index}" for index in reversed(range(size))], "lex")


class FunctionField:
    """The field of rational functions that one equation is expanded in."""

    def __init__(self, budget: Budget) -> None:
        self.relations: dict[Hashable, fmpz_mpoly] = {}
        """For each algebraic generator, a polynomial that vanishes and has no later generator."""
        self.divisors: list[fmpz_mpoly] = []
        """Everything that was divided by, even if it cancelled afterwards."""
        self._reductions: list[tuple[int, int, Hashable]] = []
        """The index, degree and key of each root of a polynomial."""
        self._budget = budget
        self._ring = _ring(8)
        self._one = self._ring.constant(1)
        self._generators: dict[Hashable, RationalFunction] = {}
        self._keys: list[Hashable] = []
        self._width = 1
        """How much longer an operation on a term takes for the number of generators."""

    def __iter__(self) -> Iterator[Hashable]:
        return iter(self._keys)

    def number(self, value: Fraction | int) -> RationalFunction:
        below = self._one if value.denominator == 1 else self._ring.constant(value.denominator)
        return RationalFunction(self, self._ring.constant(value.numerator), below)

    def generator(self, key: Hashable) -> RationalFunction:
        found = self._generators.get(key)
        if found is None:
            if len(self._keys) == limits.NAMES:
                raise limit_obstacle("different factors in an equation", limits.NAMES)
            if len(self._keys) == self._ring.nvars():
                self._ring = _ring(2 * len(self._keys))
                self._one = self._ring.constant(1)
            self._keys.append(key)
            self._width = 1 + len(self._keys) // 32
            poly = generators_of(self._ring)[-len(self._keys)]
            found = self._generators[key] = RationalFunction(self, poly, self._one)
        return found

    def root(self, key: Hashable, degree: int, power: RationalFunction) -> RationalFunction:
        """Return the generator whose power of this degree is `power`. If that is a polynomial, it reduces products."""
        is_new = key not in self._generators
        root = self.generator(key)
        if is_new:
            self.relations[key] = (root**degree - power).numerator
            if power.denominator.is_one():
                self._reductions.append((self._keys.index(key), degree, key))
        return root

    def evaluate(self, expr: Expr, other: Callable[[Expr], RationalFunction]) -> RationalFunction:
        """Return the value of sums, products, quotients and whole powers. `other` gives that of any other part."""
        if type(expr) not in _ARITHMETIC:
            return other(expr)
        match expr:
            case Product(factors):
                return reduce(mul, (self.evaluate(factor, other) for factor in factors))
            case Number(value):
                return self.number(value)
            case Sum(terms):
                return self.total(self.evaluate(term, other) for term in terms)
            case Negation(operand):
                return -self.evaluate(operand, other)
            case Quotient(numerator, denominator):
                return self.evaluate(numerator, other) / self.evaluate(denominator, other)
            case Power(base, exponent) if (power := integer(exponent)) is not None:
                return self.evaluate(base, other) ** power
        return other(expr)

    def whole(self, poly: fmpz_mpoly) -> RationalFunction:
        return RationalFunction(self, self.current(poly), self._one)

    def total(self, summands: Iterable[RationalFunction]) -> RationalFunction:
        """Return the sum. Adding in pairs keeps a long sum from copying its first terms once for each later one."""
        level = list(summands) or [self.number(0)]
        while len(level) > 1:
            level = [*map(add, level[::2], level[1::2]), *level[len(level) - len(level) % 2 :]]
        return level[0]

    def monomial(self, powers: Powers) -> RationalFunction:
        product = self.number(1)
        for key, power in powers:
            product *= self.generator(key) ** power
        return product

    def keys(self, *polys: fmpz_mpoly) -> list[Hashable]:
        """Return the generators that occur."""
        used = {index for poly in filter(None, polys) for index in compress(count(), reversed(degrees(poly)))}
        return [self._keys[index] for index in sorted(used)]

    def terms(self, poly: fmpz_mpoly) -> Iterator[tuple[Powers, int]]:
        self._spend(0, steps=len(poly) * (2 + len(self._keys) // 16))
        for exponents, coefficient in terms_of(poly):
            powers = exponents[::-1]
            yield tuple(compress(zip(self._keys, powers, strict=False), powers)), coefficient

    def divisor_factors(self) -> list[fmpz_mpoly]:
        """Return the square-free factors of all that was divided by."""
        if not self.divisors:
            return []
        divisors = {str(poly): poly for poly in map(self.current, self.divisors) if not poly.is_constant()}
        self._spend(0, steps=sum(map(len, divisors.values())))
        return [
            factor
            for poly in divisors.values()
            for factor, _ in ([(poly, 1)] if may_blow_up(poly, poly) else poly.factor_squarefree()[1])
        ]

    def partial(self, poly: fmpz_mpoly, key: Hashable) -> RationalFunction:
        self._spend(len(poly) * self._width // 2, steps=0)
        return self.whole(self.current(poly).derivative(self.slot(key)))

    def current(self, poly: fmpz_mpoly) -> fmpz_mpoly:
        """Return the polynomial in the ring as it is now, which may have grown."""
        if poly.context() is self._ring:
            return poly
        self._spend(len(poly), steps=self._ring.nvars() // 4)
        return poly.project_to_context(self._ring)

    def times(self, left: fmpz_mpoly, right: fmpz_mpoly) -> fmpz_mpoly:
        if left.is_one() or right.is_one():
            return self.current(right if left.is_one() else left)
        return self.reduced(self._product(self.current(left), self.current(right)))

    def reduced(self, poly: fmpz_mpoly) -> fmpz_mpoly:
        for index, power, key in reversed(self._reductions):
            if degrees(poly)[self._slot(index)] >= power:
                relation = self.relations[key] = self.current(self.relations[key])
                self._spend(len(poly) * len(relation) * self._width, steps=self._width)
                poly = _bounded(poly % relation)
        return _bounded(poly)

    def common_multiple(self, polys: Iterable[fmpz_mpoly]) -> fmpz_mpoly:
        """Return the least common multiple. It is not reduced by the relations, so that each divides it exactly."""
        multiple = self._one
        for poly in polys:
            if not poly.is_one():
                rest = self.lowest_terms(poly, multiple).numerator
                multiple = _bounded(self._product(multiple, self.current(rest)))
        return multiple

    def plus(self, left: fmpz_mpoly, right: fmpz_mpoly) -> fmpz_mpoly:
        self._spend((len(left) + len(right)) * self._width // 2)
        return _bounded(self.current(left) + self.current(right))

    def lowest_terms(self, numerator: fmpz_mpoly, denominator: fmpz_mpoly) -> RationalFunction:
        if denominator.is_one():
            return RationalFunction(self, numerator, denominator)
        if denominator.is_zero():
            raise Obstacle("not-polynomial", "This divides by zero.")
        numerator, denominator = self.current(numerator), self.current(denominator)
        self._spend(8 * (len(numerator) + len(denominator)))
        common = common_divisor(numerator, denominator)
        if denominator.leading_coefficient() < 0:
            common = -common
        if common.is_one():
            return RationalFunction(self, numerator, denominator)
        return RationalFunction(self, numerator / common, denominator / common)

    def _product(self, left: fmpz_mpoly, right: fmpz_mpoly) -> fmpz_mpoly:
        bits = _height(left) + _height(right)
        if bits > _BITS:
            raise limit_obstacle("the digits of a number", limits.DIGITS)
        self._spend(len(left) * len(right) * (1 + bits // 256) * self._width, steps=self._width)
        product = left * right
        if product.total_degree() > limits.EXPONENT and max(product.degrees()) > limits.EXPONENT:
            raise exponent_too_large()
        return product

    def _spend(self, pairs: int, steps: int = 1) -> None:
        if pairs > _PRODUCT:
            raise too_many_terms()
        self._budget.spend(pairs + steps * _OVERHEAD)

    def slot(self, key: Hashable) -> int:
        """Return the index of a generator in the ring as it is now."""
        return self._slot(self._keys.index(key))

    def _slot(self, index: int) -> int:
        return self._ring.nvars() - 1 - index


def _bounded(poly: fmpz_mpoly) -> fmpz_mpoly:
    if len(poly) > limits.EXPANDED_TERMS:
        raise too_many_terms()
    return poly


def exponent_too_large() -> Obstacle:
    return limit_obstacle("an exponent", limits.EXPONENT)


def _height(poly: fmpz_mpoly) -> int:
    return max(map(fmpz.bit_length, poly.coeffs())) if poly else 0


@dataclass(slots=True, eq=False)
class RationalFunction:
    """A rational function, in lowest terms unless it is very large."""

    field: FunctionField
    numerator: fmpz_mpoly
    denominator: fmpz_mpoly

    @property
    def rational(self) -> Fraction | None:
        """Return the value, if it is a rational number."""
        if not (self.numerator.is_constant() and self.denominator.is_constant()):
            return None
        return Fraction(int(self.numerator.leading_coefficient()), int(self.denominator.leading_coefficient()))

    @property
    def keys(self) -> list[Hashable]:
        return self.field.keys(self.numerator, self.denominator)

    def __neg__(self) -> RationalFunction:
        return RationalFunction(self.field, -self.numerator, self.denominator)

    def __add__(self, other: RationalFunction) -> RationalFunction:
        field = self.field
        if self.denominator.is_one() and other.denominator.is_one():
            return RationalFunction(field, field.plus(self.numerator, other.numerator), self.denominator)
        rest = field.lowest_terms(self.denominator, other.denominator)
        numerator = field.plus(
            field.times(self.numerator, rest.denominator), field.times(other.numerator, rest.numerator)
        )
        return field.lowest_terms(numerator, field.times(self.denominator, rest.denominator))

    def __sub__(self, other: RationalFunction) -> RationalFunction:
        return self + -other

    def __mul__(self, other: RationalFunction) -> RationalFunction:
        times = self.field.times
        if self.denominator.is_one() and other.denominator.is_one():
            return RationalFunction(self.field, times(self.numerator, other.numerator), self.denominator)
        return self.field.lowest_terms(
            times(self.numerator, other.numerator), times(self.denominator, other.denominator)
        )

    def __truediv__(self, other: RationalFunction) -> RationalFunction:
        return self * other**-1

    def __pow__(self, exponent: int) -> RationalFunction:
        if abs(exponent) > limits.EXPONENT:
            raise exponent_too_large()
        if exponent < 0:
            self.field.divisors.append(self.numerator)
            return self.field.lowest_terms(self.denominator, self.numerator) ** -exponent
        if exponent == 0:
            return self.field.number(1)
        if exponent > 2 and len(self.numerator) == len(self.denominator) == 1:
            half = self ** (exponent // 2)
            return half * half * self if exponent % 2 else half * half
        result = self
        for _ in range(exponent - 1):  # for sparse polynomials, cheaper than squaring
            result *= self
        return result

    def content(self) -> Fraction:
        """Return the positive rational factor that leaves the coefficients above and below without a common divisor."""
        return Fraction(int(self.numerator.primitive()[0]), int(self.denominator.primitive()[0]))

"""Exponentials, logarithms and hyperbolic functions as rational functions of generators.

Each angle of a basis has its exponential for a generator. The basis also holds the angles whose exponentials are known:
exp(q*log(w)) is the principal power w^q, and exp(q*I*pi) is (-1)^q. A logarithm itself is a generator with a
derivative and no relation, since log(a*b) = log(a) + log(b) does not hold on every branch.
"""

from collections.abc import Sequence

from flint import fmpq

from tanhwave.method.proof import formula as f
from tanhwave.method.proof.angles import Basis, Divisors
from tanhwave.method.proof.radicals import Radicals, primes
from tanhwave.method.proof.ring import Ratio, Ring


class Exponentials:
    def __init__(self, ring: Ring, radicals: Radicals, divisors: Divisors, sites: Sequence[Ratio]) -> None:
        """`sites` are the lattice variables, which are whole numbers."""
        self._ring, self._radicals, self._sites = ring, radicals, sites
        self._basis = Basis(ring, divisors, is_fine=True)
        self._values: dict[int, Ratio] = {}
        self._logarithms: list[tuple[Ratio, Ratio]] = []
        self._pi: Ratio | None = None

    def unit(self) -> Ratio:
        return self._radicals.root(self._ring.constant(-1), 2)

    def pi(self) -> Ratio:
        if self._pi is None:
            ring = self._ring
            self._pi = Ratio(ring.adjoin(f.PI).poly, {})
            self._radicals.assume_positive(self._pi)
            half_turn = ring.multiply(self.unit(), self._pi)
            self._values[self._basis.include(half_turn, divisible=True)] = ring.constant(-1)
            for site in self._sites:
                place = self._basis.include(ring.multiply(half_turn, site))
                meaning = f.call("exp", ring.meaning(self._basis.angles[place].whole))
                _, self._values[place] = ring.adjoin_root(ring.one, 2 * self._basis.divisor(place), meaning, True)
        return self._pi

    def exp(self, angle: Ratio, halve: bool = False) -> Ratio:
        multiples = self._basis.coordinates(angle, halve)
        powers = [self._radicals.power(self._value(place), multiple) for place, multiple in multiples.items()]
        return self._ring.multiply(*powers) if powers else self._ring.one

    def hyperbolic(self, function: str, angle: Ratio) -> Ratio:
        ring = self._ring
        if function in ("tanh", "coth"):
            square = self.exp(ring.scale(angle, 2), halve=True)
            one = ring.expand(square.bottom) * (1 if function == "tanh" else -1)
            return ring.multiply(Ratio(square.top - one, {}), ring.invert(Ratio(square.top + one, {})))
        up = self.exp(angle)
        down = ring.scale(ring.invert(up), 1 if function in ("cosh", "sech") else -1)
        value = ring.scale(ring.add(up, down), fmpq(1, 2))
        return value if function in ("sinh", "cosh") else ring.invert(value)

    def log(self, value: Ratio) -> Ratio:
        ring = self._ring
        value = ring.cancel(value)
        if value.bottom or not value.top.is_constant() or not value.top:
            return self._logarithm(value)
        number = value.top.leading_coefficient()
        terms = [ring.scale(self._logarithm(ring.constant(prime)), exponent) for prime, exponent in primes(number)]
        return ring.add(*terms, ring.multiply(self.unit(), self.pi()) if number < 0 else ring.zero)

    def _logarithm(self, value: Ratio) -> Ratio:
        ring = self._ring
        for argument, logarithm in self._logarithms:
            if not ring.subtract(argument, value).top:
                return logarithm
        inverse = ring.invert(value)
        generator = ring.adjoin(f.call("log", ring.meaning(value)), ring.varies(value))
        generator.slope = lambda variable: ring.multiply(ring.derivative(value, variable), inverse)
        logarithm = Ratio(generator.poly, {})
        self._logarithms.append((value, logarithm))
        self._values[self._basis.include(logarithm, divisible=True)] = value
        return logarithm

    def _value(self, place: int) -> Ratio:
        if place not in self._values:
            ring, angle = self._ring, self._basis.angles[place]
            generator = ring.adjoin(f.call("exp", ring.meaning(angle.whole)), bool(angle.varying.top))
            value = self._values[place] = Ratio(generator.poly, {})
            generator.slope = lambda variable: ring.multiply(value, ring.derivative(angle.whole, variable))
            ring.invert(value)  # an exponential is never zero
        return self._values[place]

"""Exponentials and hyperbolic functions as rational functions of generators.

Each angle of a basis has its exponential for a generator, which is positive if the angle is real. An imaginary angle
has two real ones instead, its cosine and its sine. The basis also holds the angles whose exponentials are known:
exp(q*log(w)) is the principal power w^q, and exp(q*I*pi) is (-1)^q.
"""

from collections.abc import Sequence

from flint import arb, fmpq

from tanhwave.verifier import formula as f
from tanhwave.verifier.exact.angles import AngleBasis, Divisors
from tanhwave.verifier.exact.radicals import Radicals
from tanhwave.verifier.exact.ring import ExactRing, QPoly, Value
from tanhwave.verifier.exact.signs import Signs

_BELOW_PI = fmpq(314159, 100000)


class Exponentials:
    def __init__(
        self, ring: ExactRing, signs: Signs, radicals: Radicals, divisors: Divisors, sites: Sequence[Value]
    ) -> None:
        """`sites` are the lattice variables, which are whole numbers."""
        self._ring, self._signs, self._radicals, self._sites = ring, signs, radicals, sites
        self._basis = AngleBasis(ring, divisors, is_fine=True)
        self._values: dict[int, Value] = {}
        self._real_angles: list[tuple[QPoly, Value]] = []
        self._pi: Value | None = None

    def unit(self) -> Value:
        return self._radicals.root(self._ring.constant(-1), 2)

    def pi(self) -> Value:
        if self._pi is None:
            ring = self._ring
            generator = ring.adjoin(f.PI)
            generator.is_real, self._pi = True, Value(generator.poly, {})
            half_turn = ring.multiply(self.unit(), self._pi)
            self.include(half_turn, ring.constant(-1))
            for site in self._sites:
                place = self._basis.include(ring.multiply(half_turn, site))
                meaning = f.call("exp", ring.meaning(self._basis.angles[place].whole))
                root, self._values[place] = ring.adjoin_root(ring.one, 2 * self._basis.divisor(place), meaning, True)
                root.is_real = root.order == 2
        return self._pi

    def include(self, logarithm: Value, value: Value) -> None:
        """Add the principal logarithm of a value as an angle that is independent of the others."""
        self._values[self._basis.include(logarithm, divisible=True)] = value

    def tie(self, condition: QPoly) -> None:
        """Take angles for equal that this condition makes so."""
        self._basis.tie(condition)

    def real_angle(self, poly: QPoly) -> Value | None:
        """The logarithm of a generator that is the exponential of a real angle."""
        return next((angle for generator, angle in self._real_angles if generator == poly), None)

    def exp(self, angle: Value, halve: bool = False) -> Value:
        ring = self._ring
        parts = ring.parts(angle)
        angles = [parts[0], ring.subtract(angle, parts[0])] if parts and all(part.top for part in parts) else [angle]
        multiples = [pair for each in angles for pair in self._basis.coordinates(each, halve).items()]
        powers = [self._radicals.power(self._value(place), multiple) for place, multiple in multiples]
        return ring.multiply(*powers) if powers else ring.one

    def hyperbolic(self, function: str, angle: Value) -> Value:
        ring = self._ring
        if function in ("tanh", "coth"):
            square = self.exp(ring.scale(angle, 2), halve=True)
            one = ring.expand(square.bottom) if function == "tanh" else -ring.expand(square.bottom)
            return ring.multiply(Value(square.top - one, {}), ring.invert(Value(square.top + one, {})))
        up = self.exp(angle)
        down = ring.scale(self._radicals.reciprocal(up), 1 if function in ("cosh", "sech") else -1)
        value = ring.scale(ring.add(up, down), fmpq(1, 2))
        return value if function in ("sinh", "cosh") else ring.invert(value)

    def _value(self, place: int) -> Value:
        if place not in self._values:
            angle = self._basis.angles[place]
            parts, varies = self._ring.parts(angle.whole), bool(angle.varying.top)
            if parts and not parts[0].top:
                self._values[place] = self._on_circle(parts[1], varies)
            else:
                self._values[place] = self._exponential(angle.whole, varies, is_real=bool(parts and not parts[1].top))
        return self._values[place]

    def _exponential(self, angle: Value, varies: bool, is_real: bool) -> Value:
        ring, signs = self._ring, self._signs
        generator = ring.adjoin(lambda: f.call("exp", ring.meaning(angle)), varies)
        value = Value(generator.poly, {})
        generator.slope = lambda variable: ring.multiply(value, ring.derivative(angle, variable))
        ring.invert(value)  # an exponential is never zero
        if is_real:
            generator.is_real = True
            self._real_angles.append((generator.poly, angle))
            signs.know(generator.poly, strict=True)
            sign = signs.of(angle)
            signs.know((generator.poly - 1) * sign.direction, sign.strict)
            signs.know_range(generator.poly, arb.exp, angle, is_rising=True)
        return value

    def _on_circle(self, angle: Value, varies: bool) -> Value:
        """cos + I*sin of a real angle."""
        ring, signs, meaning = self._ring, self._signs, self._ring.meaning(angle)
        cosine = ring.adjoin(f.call("cos", meaning), varies)
        cos = Value(cosine.poly, {})
        sine, sin = ring.adjoin_root(Value(1 - cosine.poly**2, {}), 2, f.call("sin", meaning), varies)
        cosine.slope = lambda variable: ring.multiply(ring.scale(sin, -1), ring.derivative(angle, variable))
        sine.slope = lambda variable: ring.multiply(cos, ring.derivative(angle, variable))
        signs.know_cosine(sine, cosine)
        signs.know_range(cosine.poly, arb.cos, angle)
        signs.know_range(sine.poly, arb.sin, angle)
        half_turn = self._pi or ring.constant(_BELOW_PI)
        for poly, start in ((sine.poly, 0), (-sine.poly, -1), (cosine.poly, fmpq(-1, 2))):
            past = ring.subtract(angle, ring.scale(half_turn, start))
            if (low := signs.of(past)).direction > 0 and (
                high := signs.of(ring.subtract(half_turn, past))
            ).direction > 0:
                signs.know(poly, low.strict and high.strict)
                signs.know(1 - (sine.poly if poly == cosine.poly else cosine.poly) ** 2, low.strict and high.strict)
        return ring.add(cos, ring.multiply(self.unit(), sin))

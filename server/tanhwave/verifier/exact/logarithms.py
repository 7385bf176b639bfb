"""Principal logarithms as sums of generators.

Positive factors come out as real logarithms of their own. What is left is a generator with a derivative and no
relation, since log(a*b) = log(a) + log(b) does not hold on every branch. If its real and imaginary parts are known, it
is the logarithm of its modulus plus I times its argument, and that is how an arctangent is known to be real.
"""

from flint import fmpq

from tanhwave.verifier import formula as f
from tanhwave.verifier.exact.exponentials import Exponentials
from tanhwave.verifier.exact.radicals import Radicals, primes
from tanhwave.verifier.exact.ring import ExactRing, Value
from tanhwave.verifier.exact.signs import Signs

_ABOVE_PI = fmpq(31416, 10000)


class Logarithms:
    def __init__(self, ring: ExactRing, signs: Signs, radicals: Radicals, exponentials: Exponentials) -> None:
        self._ring, self._signs, self._radicals, self._exponentials = ring, signs, radicals, exponentials
        self._known: list[tuple[Value, Value]] = []
        """Each value so far, with its logarithm."""

    def log(self, value: Value) -> Value:
        ring = self._ring
        ring.invert(value)  # the argument of a logarithm is not zero
        number, positive, rest = self._signs.split(value)
        terms = [ring.scale(self._of_positive(ring.constant(prime)), exponent) for prime, exponent in primes(number)]
        terms += [ring.scale(self._of_positive(part.base), part.exponent) for part in positive]
        return ring.add(*terms, self._of_rest(rest.base) if rest else ring.zero)

    def modulus(self, real: Value, imaginary: Value) -> Value:
        ring = self._ring
        square = ring.add(ring.power(real, 2), ring.power(imaginary, 2))
        if not (real.top and imaginary.top):
            self._signs.note_product(square, [(real if real.top else imaginary, 2)])
        return self._radicals.root(square, 2)

    def _of_positive(self, value: Value) -> Value:
        ring = self._ring
        if not value.bottom:
            if angle := self._exponentials.real_angle(value.top):
                return angle
            for root in ring.within(value.top):
                if root.poly == value.top and root.radicand is not None and not self._signs.is_cosine(root):
                    return ring.scale(self.log(Value(root.radicand, {})), fmpq(1, root.order))
        return self._recalled(value) or self._adjoin(value, is_positive=True)

    def _of_rest(self, value: Value) -> Value:
        ring = self._ring
        if value == ring.constant(-1):
            return ring.multiply(self._exponentials.unit(), self._exponentials.pi())
        if (parts := ring.parts(value)) and parts[1].top and ring.is_real(modulus := self.modulus(*parts)):
            return ring.add(self.log(modulus), self._argument(*parts, ring.multiply(value, ring.invert(modulus))))
        return self._recalled(value) or self._adjoin(value, is_positive=False)

    def _recalled(self, value: Value) -> Value | None:
        return next((log for argument, log in self._known if not self._ring.subtract(argument, value).top), None)

    def _adjoin(self, value: Value, is_positive: bool) -> Value:
        ring, inverse = self._ring, self._ring.invert(value)
        generator = ring.adjoin(f.call("log", ring.meaning(value)), ring.varies(value))
        generator.slope = lambda variable: ring.multiply(ring.derivative(value, variable), inverse)
        generator.is_real = is_positive
        if is_positive and generator.meaning.names:
            sign = self._signs.of(ring.subtract(value, ring.one))
            self._signs.know(generator.poly * sign.direction, sign.strict)
        return self._noted(value, Value(generator.poly, {}))

    def _argument(self, x: Value, y: Value, direction: Value) -> Value:
        """The logarithm of the direction of x + I*y, which has the modulus 1."""
        ring, signs, unit = self._ring, self._signs, self._exponentials.unit()
        if known := self._recalled(direction):
            return known
        if not x.top and (side := signs.of(y).direction):
            return ring.multiply(unit, ring.scale(self._exponentials.pi(), fmpq(side, 2)))
        # Only on the negative axis do conjugates not have opposite arguments.
        is_off_cut = signs.of(x).direction > 0 or signs.of(y).strict
        if is_off_cut and (known := self._recalled(ring.invert(direction))):
            return ring.scale(known, -1)
        meaning = f.multiply(f.MINUS_ONE, f.UNIT, f.call("log", ring.meaning(direction)))
        generator = ring.adjoin(f.real(meaning), ring.varies(direction))
        inverse = ring.invert(ring.add(ring.power(x, 2), ring.power(y, 2)))

        def slope(variable: str) -> Value:
            dx, dy = (ring.derivative(part, variable) for part in (x, y))
            return ring.multiply(ring.subtract(ring.multiply(x, dy), ring.multiply(y, dx)), inverse)

        generator.slope, generator.is_real = slope, True
        reach = _ABOVE_PI / 2 if signs.of(x).direction > 0 else _ABOVE_PI
        for poly in (reach - generator.poly, reach + generator.poly):
            signs.know(poly, strict=True)
        if is_off_cut:
            sign = signs.of(y)
            signs.know(generator.poly * sign.direction, sign.strict)
        return self._noted(direction, ring.multiply(unit, Value(generator.poly, {})))

    def _noted(self, value: Value, logarithm: Value) -> Value:
        self._known.append((value, logarithm))
        self._exponentials.include(logarithm, value)
        return logarithm

"""The arguments of exponentials and of Jacobi functions, as whole multiples of a few independent angles.

The first phase that is met, say xi, becomes an angle of the basis; xi + 2*d then adds d. When a fraction of an angle
turns up, as d/2 after d, that angle is noted as too coarse and the translation starts again.

A condition can tie constant angles together: where 4*tau*tanh(d/2) = d, the angle 2*tau*tanh(d/2) is d/2. So an angle
that seems new is compared with the others once more, with a name that each condition gives put in.
"""

from dataclasses import dataclass

from flint import fmpq

from tanhwave.verifier.exact.positivity import coefficients
from tanhwave.verifier.exact.ring import ExactRing, Generator, QPoly, Value, is_small

Divisors = dict[int, int]
"""By how much to divide each angle of a basis, by its place in the order of discovery."""


class TooCoarse(Exception):
    """An angle has been given a larger divisor: start again."""


@dataclass(frozen=True, slots=True)
class Angle:
    whole: Value
    varying: Value
    constant: Value
    divisible: bool
    """Whether fractions of it can be used as they are."""


class AngleBasis:
    def __init__(self, ring: ExactRing, divisors: Divisors, is_fine: bool = False) -> None:
        """A fine basis takes d and e for the constant 2*d + e, which mostly saves a new start.

        That suits exponentials. A Jacobi function may have a pole at such a part, although it has none at the whole.
        """
        self._ring, self._divisors, self._is_fine = ring, divisors, is_fine
        self.angles: list[Angle] = []
        self._given: list[tuple[Generator, Value]] = []
        """Names with the values that the conditions give them."""

    def tie(self, condition: QPoly) -> None:
        """Use a condition from now on, if it is linear in a name, with a coefficient that is not zero."""
        ring = self._ring
        if not is_small(condition) or ring.varies(Value(condition, {})):
            return
        condition = self._tied(Value(condition, {})).top
        for generator in ring.within(condition):
            if generator.meaning.operation == "name" and condition.degrees()[generator.index] == 1:
                slope, rest = divmod(condition, generator.poly)
                if ring.nonzero >= ring.factor(slope)[1].keys():
                    self._given.append((generator, ring.multiply(Value(-rest, {}), ring.invert(Value(slope, {})))))
                    return

    def _tied(self, value: Value) -> Value:
        """Return a value that is the same wherever the conditions hold, without the names that they give."""
        ring = self._ring

        def put(poly: QPoly, generator: Generator, given: Value) -> Value:
            total = ring.zero
            for coefficient in reversed(coefficients(poly, generator)):
                total = ring.add(ring.multiply(total, given), Value(coefficient, {}))
            return total

        for generator, given in self._given:
            top, below = put(value.top, generator, given), ring.expand(value.bottom)
            if below.degrees()[generator.index] > 0 and (bottom := put(below, generator, given)).top:
                value = ring.multiply(top, ring.invert(bottom))
            else:
                value = ring.multiply(top, Value(ring.one.top, value.bottom))
        return value

    def _tied_combination(self, target: Value, vectors: dict[int, Value]) -> dict[int, fmpq] | None:
        if not self._given or not (target := self._tied(target)).top:
            return None
        tied = {place: self._tied(vector) for place, vector in vectors.items()}
        return self._combination(target, {place: vector for place, vector in tied.items() if vector.top})

    def include(self, angle: Value, divisible: bool = False) -> int:
        """Add an angle that is independent of the others, and give its place."""
        place = len(self.angles)
        angle = angle if divisible else self._ring.scale(angle, fmpq(1, self.divisor(place)))
        self.angles.append(Angle(angle, *self._split(angle), divisible))
        return place

    def divisor(self, place: int) -> int:
        return self._divisors.get(place, 1)

    def coordinates(self, angle: Value, halve: bool = False) -> dict[int, fmpq]:
        """The multiple of each angle of the basis, which grows as needed. `halve` makes new angles half as large."""
        ring = self._ring
        varying, constant = self._split(angle)
        found: dict[int, fmpq] = {}
        if varying.top:
            known = {place: other.varying for place, other in enumerate(self.angles) if other.varying.top}
            found = self._combination(varying, known) or self._new(angle, 1 + halve)
            constant = ring.add(constant, *(ring.scale(self.angles[at].constant, -k) for at, k in found.items()))
        for piece in self._pieces(ring.cancel(constant) if constant.bottom else constant):
            known = {place: other.whole for place, other in enumerate(self.angles) if not other.varying.top}
            doubled = self._is_fine and abs(piece.top.leading_coefficient()) == 2
            multiples = self._combination(piece, known) or self._tied_combination(piece, known)
            for place, multiple in (multiples or self._new(piece, 1 + doubled)).items():
                found[place] = found.get(place, 0) + multiple
        coarse = {place: int(k.q) for place, k in found.items() if k.q > 1 and not self.angles[place].divisible}
        if coarse:
            self._divisors |= {place: self.divisor(place) * divisor for place, divisor in coarse.items()}
            raise TooCoarse
        return {place: multiple for place, multiple in found.items() if multiple}

    def _new(self, angle: Value, parts: int) -> dict[int, fmpq]:
        parts *= 1 if angle.top.leading_coefficient() > 0 else -1
        place = self.include(self._ring.scale(angle, fmpq(1, parts)))
        return {place: fmpq(parts * self.divisor(place))}

    def _split(self, angle: Value) -> tuple[Value, Value]:
        ring = self._ring
        if angle.bottom and ring.varies(Value(ring.one.top, angle.bottom)):
            return angle, ring.zero
        varying: dict[str | int, int] = {generator.index: 0 for generator in ring.within(angle.top) if generator.varies}
        constant = angle.top.subs(varying) if varying else angle.top
        return Value(angle.top - constant, angle.bottom), Value(constant, angle.bottom)

    def _pieces(self, constant: Value) -> list[Value]:
        if constant.bottom or len(constant.top) == 1 or not self._is_fine:
            return [constant] if constant.top else []
        return [Value(self._ring.context.term(c, powers), {}) for powers, c in constant.top.terms()]

    def _combination(self, target: Value, vectors: dict[int, Value]) -> dict[int, fmpq] | None:
        """The rational multiples of the vectors that add up to the target, by Gaussian elimination."""
        if not vectors:
            return None
        for place, vector in vectors.items():  # most are a multiple of a single one
            share = target.top.leading_coefficient() / vector.top.leading_coefficient()
            if target.bottom == vector.bottom and target.top == vector.top * share:
                return {place: share}
        (wanted, *polys), _ = self._ring.common([target, *vectors.values()])
        rows: list[tuple[QPoly, dict[int, fmpq]]] = []

        def reduced(poly: QPoly) -> tuple[QPoly, dict[int, fmpq]]:
            self._ring.spend((100 + len(poly)) * len(rows))
            taken: dict[int, fmpq] = {}
            for row, parts in rows:
                if share := poly[row.monomial(0)] / row.leading_coefficient():
                    poly -= row * share
                    taken |= {place: taken.get(place, 0) + k * share for place, k in parts.items()}
            return poly, taken

        for place, poly in zip(vectors, polys, strict=True):
            rest, taken = reduced(poly)
            if rest:
                rows.append((rest, {place: fmpq(1)} | {other: -k for other, k in taken.items()}))
        rest, taken = reduced(wanted)
        return None if rest else taken

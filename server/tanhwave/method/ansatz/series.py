"""Local expansions of polynomials in generators that are closed under differentiation."""

from collections.abc import Callable, Sequence
from functools import lru_cache, reduce
from math import lcm
from operator import add
from typing import NamedTuple

from flint import fmpq_mpoly, fmpq_mpoly_ctx

from tanhwave.algebra import Poly, Ring


class Series(NamedTuple):
    """poly / (scale * z^order), where poly is a power series in z that is cut off at some depth."""

    order: int
    poly: Poly
    scale: int = 1


def total(parts: Sequence[Series], z: Poly, depth: int) -> Series:
    """Return the sum of series, each of them exact to the depth at which it enters."""
    order, scale = max([part.order for part in parts]), lcm(*[part.scale for part in parts])
    polys = [
        poly if (own, below) == (order, scale) else poly * (z ** (order - own) * (scale // below))
        for own, poly, below in parts
    ]
    return Series(order, reduce(add, polys) % z**depth, scale)


class Generators:
    """Functions with a common simple pole at z = 0, whose derivatives are polynomials in themselves.

    The ring has the generators first, then any constants, then z. `laurent(depth)` gives z times each generator.
    """

    def __init__(
        self, ring: fmpq_mpoly_ctx, derivatives: Sequence[fmpq_mpoly], laurent: Callable[[int], Sequence[fmpq_mpoly]]
    ) -> None:
        self.ring = ring
        self._derivatives = derivatives
        self._laurent = lru_cache(laurent)
        self._z = ring.gens()[-1]

    def derivative(self, poly: fmpq_mpoly, order: int = 1) -> fmpq_mpoly:
        for _ in range(order):
            parts = (poly.derivative(index) * rule for index, rule in enumerate(self._derivatives))
            poly = sum(parts, self.ring.constant(0))
        return poly

    def at_regular_point(self, poly: fmpq_mpoly, depth: int) -> Series:
        """Return Taylor's series, in terms of the generators' values at the point."""
        series = self.ring.constant(0)
        for power in range(depth):
            series += poly * self._z**power
            poly = self.derivative(poly) / (power + 1)
        return self.integral(0, series)

    def at_pole(self, poly: fmpq_mpoly, depth: int) -> Series:
        count = len(self._derivatives)
        order = max(int(sum(powers[:count])) for powers in poly.monoms())
        homogeneous = {(*powers[:-1], order - sum(powers[:count])): value for powers, value in poly.terms()}
        series = self.ring.from_dict(homogeneous).compose(*self._laurent(depth), *self.ring.gens()[count:])
        return self.integral(order, series % self._z**depth)

    def integral(self, order: int, series: fmpq_mpoly) -> Series:
        scale = lcm(*(int(value.q) for value in series.coeffs()))
        terms = {powers: (value * scale).p for powers, value in series.terms()}
        return Series(order, Ring.get(self.ring.names()).from_dict(terms), scale)

"""Resultants. FLINT's own, by subresultants, swells on two plane curves of high degree; their values do not."""

from collections.abc import Sequence
from math import comb, factorial, prod

from flint import fmpz, fmpz_poly

from tanhwave.algebra.effort import charge
from tanhwave.algebra.polynomials import Poly, coefficients, degree, from_dense, to_dense, variables

HIGH = 6
"""If both have at least this degree, interpolation is the faster way."""


def resultant(first: Poly, second: Poly, variable: int) -> Poly:
    m, n = degree(first, variable), degree(second, variable)
    spans = [int(n * a + m * b) + 1 for a, b in zip(first.degrees(), second.degrees(), strict=True)]
    terms = min(prod(spans) // spans[variable], len(first) ** n * len(second) ** m)
    limbs = 1 + (n * first.leading_coefficient().bit_length() + m * second.leading_coefficient().bit_length()) // 64
    charge(20 * m * n * terms * limbs)
    if min(m, n) < HIGH or len(others := {*variables(first), *variables(second)} - {variable}) != 1:
        return first.resultant(second, variable)
    (other,) = others
    rows = [[to_dense(part, other) for part in coefficients(poly, variable)] for poly in (first, second)]
    points = _window(spans[other], avoided=rows[0][-1] * rows[1][-1])
    values = [fmpz_poly.resultant(*(fmpz_poly([part(x) for part in row]) for row in rows)) for x in points]
    return from_dense(_interpolated(points, values), other, first.context())


def _window(size: int, avoided: fmpz_poly) -> range:
    """Return so many consecutive small integers, none of them a root."""
    start = -size // 2
    for root in sorted(int(root) for root, _ in avoided.roots()):
        if start <= root < start + size:
            start = root + 1
    return range(start, start + size)


def _interpolated(points: range, values: Sequence[fmpz]) -> fmpz_poly:
    """Apply Lagrange's formula, whose weights are binomials at such points. Its fractions are added in halves."""
    last = len(points) - 1

    def fraction(low: int, high: int) -> tuple[fmpz_poly, fmpz_poly]:
        if low == high:
            return fmpz_poly([(-1) ** (last - low) * comb(last, low) * values[low]]), fmpz_poly([-points[low], 1])
        middle = (low + high) // 2
        (a, b), (c, d) = fraction(low, middle), fraction(middle + 1, high)
        return a * d + b * c, b * d

    return fraction(0, last)[0] / factorial(last)

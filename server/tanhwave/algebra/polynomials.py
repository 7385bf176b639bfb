"""Operations on polynomials with integer coefficients, seen as polynomials in one chosen variable."""

from collections.abc import Container, Iterable, Sequence
from functools import cache, lru_cache

from flint import fmpz_mpoly, fmpz_mpoly_ctx, fmpz_poly

from tanhwave.algebra.effort import spend

Poly = fmpz_mpoly
Ring = fmpz_mpoly_ctx


def degree(poly: Poly, variable: int) -> int:
    return int(poly.degrees()[variable])


def variables(poly: Poly) -> list[int]:
    return [index for index, power in enumerate(poly.degrees()) if power] if poly else []


@cache
def names_of(ring: Ring) -> tuple[str, ...]:
    """python-flint decodes the names anew each time, and keeps every ring for good."""
    return ring.names()


@cache
def generators(ring: Ring) -> dict[str, Poly]:
    """Return the generators by name. python-flint is slow to make them, and slower to find one by its name."""
    return dict(zip(names_of(ring), ring.gens(), strict=True))


def in_ring(poly: Poly, ring: Ring) -> Poly:
    """Return the polynomial in a ring that has its variables under the same names."""
    if poly.is_constant():
        return ring.constant(poly.leading_coefficient())
    return poly.compose(*_images(poly.context(), ring), ctx=ring)


@lru_cache(maxsize=1024)
def _images(source: Ring, target: Ring) -> list[Poly]:
    return [generators(target).get(name) or target.constant(0) for name in names_of(source)]


def coefficients(poly: Poly, variable: int) -> list[Poly]:
    """Return the coefficients of the variable's powers, from the constant one up; none for zero."""
    generator = poly.context().gen(variable)
    found = []
    while not poly.is_zero():
        poly, constant = divmod(poly, generator)
        found.append(constant)
    return found


def initial(poly: Poly, variable: int) -> Poly:
    """Return the coefficient of the variable's highest power."""
    power = degree(poly, variable)
    return poly.derivative(variable) if power == 1 else poly // poly.context().gen(variable) ** power


def distinct(polys: Iterable[Poly]) -> list[Poly]:
    kept: list[Poly] = []
    for poly in polys:
        if poly not in kept:
            kept.append(poly)
    return kept


def homogenised(parts: Sequence[Poly], numerator: Poly, denominator: Poly) -> Poly:
    """Return the polynomial with these coefficients at numerator/denominator, times the denominator to its degree."""
    value, scale = parts[-1], None
    for part in reversed(parts[:-1]):
        scale = denominator if scale is None else scale * denominator
        spend(value, numerator)
        spend(part, scale)
        value = value * numerator + part * scale
    return value


def pseudo_remainder(poly: Poly, divisor: Poly, variable: int) -> tuple[Poly, Poly]:
    """Return a remainder of lower degree, and a divisor m of a power of the initial with m*poly = remainder.

    >>> x, a = Ring.get(("x", "a")).gens()
    >>> pseudo_remainder(x**2 + 1, a * x - 1, 0)
    (a^2 + 1, a^2)
    """
    ring, high = poly.context(), 0 if poly.is_constant() else degree(poly, variable)
    multiplier = ring.constant(1)
    if high < 1 or high < (low := degree(divisor, variable)):
        return poly, multiplier
    generator = ring.gen(variable)
    lead, tail = divmod(divisor, generator**low)
    if low == 1:
        parts = coefficients(poly, variable) if high > 1 else divmod(poly, generator)[::-1]
        return homogenised(parts, -tail, lead), lead**high
    while high >= low:
        spend(poly, divisor)
        top, rest = divmod(poly, generator**high)
        common = top.gcd(lead)
        scale = lead / common
        poly = rest * scale - tail * (top / common) * generator ** (high - low)
        multiplier *= scale
        high = degree(poly, variable)
    return poly, multiplier


def to_dense(poly: Poly, variable: int) -> fmpz_poly:
    """Return a polynomial that holds no other variable, in FLINT's type for those."""
    dense = fmpz_poly()
    for powers, value in poly.terms():
        dense[int(powers[variable])] = value
    return dense


def from_dense(dense: fmpz_poly, variable: int, ring: Ring) -> Poly:
    before, after = (0,) * variable, (0,) * (ring.nvars() - variable - 1)
    return ring.from_dict({(*before, k, *after): value for k, value in enumerate(dense.coeffs()) if value})


def content(parts: Sequence[Poly]) -> Poly:
    """Return the greatest common divisor, with a positive first term."""
    common = parts[0].context().constant(0)
    for part in sorted(parts, key=len):
        common = common.gcd(part)
        if common.is_one():
            break
    return common


def primitive_part(poly: Poly, variable: int) -> Poly:
    """Return the polynomial without its factors that are free of the variable."""
    return positive(poly / content(coefficients(poly, variable)))


def positive(poly: Poly) -> Poly:
    """Return the polynomial or its negative, whichever has a positive first term."""
    return -poly if poly.leading_coefficient() < 0 else poly


def lowest_terms(numerator: Poly, denominator: Poly) -> tuple[Poly, Poly]:
    if denominator.is_one():
        return numerator, denominator
    common = numerator.gcd(denominator)
    if denominator.leading_coefficient() < 0:
        common = -common
    return numerator / common, denominator / common


def reflected(poly: Poly, flipped: Container[int]) -> Poly:
    """Return the polynomial with the signs of some variables changed."""
    return poly.compose(*(-x if index in flipped else x for index, x in enumerate(poly.context().gens())))

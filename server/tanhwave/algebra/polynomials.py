"""Operations on polynomials with integer coefficients, seen as polynomials in one chosen variable."""

from collections.abc import Container, Iterable, Sequence
from functools import cache, lru_cache
from itertools import compress, count
from typing import cast

from flint import acb, arb, fmpz_mpoly, fmpz_mpoly_ctx, fmpz_poly

from tanhwave.algebra.effort import spend

Poly = fmpz_mpoly
Ring = fmpz_mpoly_ctx

_SHORT, _REMEMBERED = 32, 256
"""The degrees are remembered for so many polynomials of up to so many terms, which takes next to no memory."""
_recent: dict[int, tuple[Poly, tuple[int, ...]]] = {}
"""An entry holds its polynomial, so that no other can come to have the same `id`."""


def degrees(poly: Poly) -> tuple[int, ...]:
    """Return the degree in each variable, which is -1 for the polynomial zero.

    python-flint takes longer over this than over a short product, and the same object is asked again and again.
    """
    if known := _recent.get(id(poly)):
        return known[1]
    found = tuple(map(int, poly.degrees()))
    if len(poly) <= _SHORT:
        if len(_recent) >= _REMEMBERED:
            _recent.clear()
        _recent[id(poly)] = poly, found
    return found


def degree(poly: Poly, variable: int) -> int:
    return degrees(poly)[variable]


def variables(poly: Poly) -> list[int]:
    return [*compress(count(), degrees(poly))] if poly else []


def terms_of(poly: Poly) -> list[tuple[tuple[int, ...], int]]:
    """Return the exponents and the coefficient of each term, as Python's integers."""
    if len(poly) == 1:
        return [(degrees(poly), int(poly.leading_coefficient()))]
    return [(tuple(map(int, powers)), int(number)) for powers, number in zip(poly.monoms(), poly.coeffs(), strict=True)]


@cache
def names_of(ring: Ring) -> tuple[str, ...]:
    """python-flint decodes the names anew each time, and keeps every ring for good."""
    return ring.names()


@cache
def generators_of(ring: Ring) -> tuple[Poly, ...]:
    """Return the generators in their order. python-flint is slow to make them."""
    return ring.gens()


@cache
def generators(ring: Ring) -> dict[str, Poly]:
    """Return the generators by name."""
    return dict(zip(names_of(ring), generators_of(ring), strict=True))


def in_ring(poly: Poly, ring: Ring) -> Poly:
    """Return the polynomial in a ring that has its variables under the same names."""
    source = poly.context()
    if len(poly) < 2:
        if poly in (own := generators_of(source)):
            return _images(source, ring)[own.index(poly)]
        if poly == (number := poly.leading_coefficient()):
            return ring.constant(number)
    return poly.compose(*_images(source, ring), ctx=ring)


@lru_cache(maxsize=1024)
def _images(source: Ring, target: Ring) -> list[Poly]:
    return [generators(target).get(name) or target.constant(0) for name in names_of(source)]


def coefficients(poly: Poly, variable: int) -> list[Poly]:
    """Return the coefficients of the variable's powers, from the constant one up; none for zero."""
    generator = generators_of(poly.context())[variable]
    found = []
    while poly:
        poly, constant = divmod(poly, generator)
        found.append(constant)
    return found


def initial(poly: Poly, variable: int) -> Poly:
    """Return the coefficient of the variable's highest power."""
    power = degree(poly, variable)
    return poly.derivative(variable) if power == 1 else poly // generators_of(poly.context())[variable] ** power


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
    ring, high = poly.context(), degree(poly, variable)
    if high < 1 or high < (low := degree(divisor, variable)):
        return poly, _one(ring)
    generator = generators_of(ring)[variable]
    if low == 1:
        lead, tail = divmod(divisor, generator)
        parts = coefficients(poly, variable) if high > 1 else divmod(poly, generator)[::-1]
        return homogenised(parts, -tail, lead), lead**high if high > 1 else lead
    (lead, tail), multiplier = divmod(divisor, generator**low), _one(ring)
    while high >= low:
        spend(poly, divisor)
        top, rest = divmod(poly, generator**high)
        common = top.gcd(lead)
        scale = lead / common
        poly = rest * scale - tail * (top / common) * generator ** (high - low)
        multiplier *= scale
        high = degree(poly, variable)
    return poly, multiplier


@cache
def _one(ring: Ring) -> Poly:
    return ring.constant(1)


def to_dense(poly: Poly, variable: int) -> fmpz_poly:
    """Return a polynomial that holds no other variable, in FLINT's type for those."""
    dense = fmpz_poly()
    for powers, value in poly.terms():
        dense[int(powers[variable])] = value
    return dense


def real_roots(dense: fmpz_poly) -> list[arb]:
    """Return the distinct real roots, as balls that do not meet."""
    roots = cast("list[tuple[acb, int]]", dense.complex_roots())  # Its stub omits the multiplicities.
    return [root.real for root, _ in roots if root.imag.is_zero()]


def from_dense(dense: fmpz_poly, variable: int, ring: Ring) -> Poly:
    before, after = (0,) * variable, (0,) * (ring.nvars() - variable - 1)
    return ring.from_dict({(*before, k, *after): value for k, value in enumerate(dense.coeffs()) if value})


def content(parts: Sequence[Poly]) -> Poly:
    """Return the greatest common divisor, with a positive first term."""
    common, *others = sorted(parts, key=len)
    for part in others:
        if common.is_one():
            break
        common = common.gcd(part)
    return positive(common)


def primitive_part(poly: Poly, variable: int) -> Poly:
    """Return the polynomial without its factors that are free of the variable."""
    common = content(coefficients(poly, variable))
    return positive(poly if common.is_one() else poly / common)


def positive(poly: Poly) -> Poly:
    """Return the polynomial or its negative, whichever has a positive first term."""
    return -poly if poly.leading_coefficient() < 0 else poly


def lowest_terms(numerator: Poly, denominator: Poly) -> tuple[Poly, Poly]:
    if denominator.is_one():
        return numerator, denominator
    common = numerator.gcd(denominator)
    if denominator.leading_coefficient() < 0:
        common = -common
    if common.is_one():
        return numerator, denominator
    return numerator / common, denominator / common


def reflected(poly: Poly, flipped: Container[int]) -> Poly:
    """Return the polynomial with the signs of some variables changed."""
    used = [index for index in variables(poly) if index in flipped]
    if not used or len(poly) == 1:
        return -poly if sum([degree(poly, index) for index in used]) % 2 else poly
    images = [*generators_of(poly.context())]
    for index in used:
        images[index] = -images[index]
    return poly.compose(*images)

"""Irreducible factors. Most polynomials of an elimination are irreducible but for a small content, and proving that
is several times as fast as factoring them."""

from itertools import compress

from flint import fmpq_mpoly_ctx, fmpz_poly

from tanhwave.algebra.polynomials import (
    Poly,
    coefficients,
    content,
    degrees,
    from_dense,
    generators_of,
    positive,
    to_dense,
)


def factors(poly: Poly) -> list[Poly]:
    """Return the distinct irreducible factors of a non-zero polynomial, primitive and with positive first terms."""
    if len(poly) < 2:
        return [*compress(generators_of(poly.context()), degrees(poly))] if poly else []
    found = []
    if not (monomial := poly.term_content()).is_one():
        found, poly = factors(monomial), poly / monomial
    if poly.total_degree() == 1 or (len(poly) == 2 and 1 in degrees(poly)):
        return [*found, positive(poly)]
    while len(poly) > 1:  # No monomial divides it, so a single term is a number.
        powers = [(power, index) for index, power in enumerate(degrees(poly)) if power]
        power, variable = min(powers)
        if len(powers) == 1:
            return found + _univariate_factors(poly, variable, power)
        parts = coefficients(poly, variable)
        rest = content(parts)
        poly = positive(poly if rest.is_one() else poly / rest)
        if power == 1 or _has_irreducible_image(parts):
            found.append(poly)
        else:
            found += [factor for factor, _ in factorisation(poly)]
        poly = rest
    return found


def factorisation(poly: Poly) -> list[tuple[Poly, int]]:
    """Return the irreducible factors with their exponents."""
    if len(poly) < 2:
        pairs = zip(generators_of(poly.context()), degrees(poly), strict=True)
        return [(generator, power) for generator, power in pairs if power > 0]
    if (monomial := poly.term_content()).is_one():
        if _is_plainly_irreducible(poly):
            return [(positive(poly), 1)]
    elif _is_plainly_irreducible(rest := poly / monomial):
        return [*factorisation(monomial), (positive(rest), 1)]
    try:
        return poly.factor()[1]
    except OverflowError:  # python-flint 0.9 sorts integer factors by C ints, which long coefficients overflow
        ring = poly.context()
        rational = fmpq_mpoly_ctx.get(ring.names()).from_dict({**poly.to_dict()})
        return [(ring.from_dict({m: c.p for m, c in part.terms()}), power) for part, power in rational.factor()[1]]


def _is_plainly_irreducible(poly: Poly) -> bool:
    """Return whether a polynomial without a monomial factor is linear in a variable, with a part of a single term."""
    linear = (index for index, power in enumerate(degrees(poly)) if power == 1)
    return any(len(poly.derivative(index)) in (1, len(poly) - 1) for index in linear)


def _univariate_factors(poly: Poly, variable: int, power: int) -> list[Poly]:
    if power == 1:
        return [positive(poly)]
    parts = to_dense(poly, variable).factor()[1]
    generator = generators_of(poly.context())[variable]
    return [
        generator * part[1] + part[0] if len(part) == 2 else from_dense(part, variable, poly.context())
        for part, _ in parts
    ]


def _has_irreducible_image(parts: list[Poly]) -> bool:
    """Return whether these coefficients give an irreducible polynomial of full degree at some integer point."""
    point = [2 + (7 * index * index + 3 * index) % 59 for index in range(parts[0].context().nvars())]
    image = fmpz_poly([part(*point) for part in parts])
    return not image.is_zero() and any(factor.degree() == len(parts) - 1 for factor, _ in image.factor()[1])

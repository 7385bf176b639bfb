"""Triangular chains, and the field of functions that an irreducible chain defines.

A chain is a list of polynomials, each with a main variable that the earlier ones do not hold. It is irreducible if each
is irreducible over the field that the earlier ones define. Then a polynomial vanishes at its generic point exactly if
its pseudo-remainder is zero, and Euclid's algorithm and Trager's factoring by norms work over it.
"""

import random
from collections.abc import Sequence
from functools import cached_property
from itertools import count
from math import prod
from typing import NamedTuple

from flint import fmpz

from tanhwave.algebra.factoring import factorisation, factors
from tanhwave.algebra.polynomials import (
    Poly,
    coefficients,
    degree,
    degrees,
    homogenised,
    initial,
    primitive_part,
    pseudo_remainder,
    variables,
)
from tanhwave.algebra.resultants import resultant


class Link(NamedTuple("Link", [("variable", int), ("poly", Poly)])):
    """A polynomial with its main variable."""

    @cached_property
    def degree(self) -> int:
        return degree(self.poly, self.variable)

    @cached_property
    def initial(self) -> Poly:
        return initial(self.poly, self.variable)


def remainder(poly: Poly, chain: Sequence[Link]) -> Poly:
    """Return the polynomial reduced by the chain, up to a factor that divides a product of initials."""
    powers = None
    for variable, divisor in reversed(chain):
        powers = powers or degrees(poly)
        if powers[variable] > 0:
            poly, powers = pseudo_remainder(poly, divisor, variable)[0], None
    return poly


def split(link: Link, chain: Sequence[Link]) -> list[Link]:
    """Return the distinct irreducible factors of a reduced link over an irreducible chain.

    >>> from tanhwave.algebra import Ring
    >>> x, r = Ring.get(("x", "r")).gens()
    >>> [part.degree for part in split(Link(0, x**2 - 8), [Link(1, r**2 - 2)])]
    [1, 1]
    """
    variable = link.variable
    if link.degree == 1:
        return [Link(variable, primitive_part(link.poly, variable))]
    parts = [Link(variable, part) for part in factors(link.poly) if degree(part, variable)]
    roots = [lower for lower in chain if lower.degree > 1]
    return [piece for part in parts for piece in _split_over_roots(part, roots)]


def _split_over_roots(link: Link, roots: Sequence[Link]) -> list[Link]:
    if not roots or link.degree == 1 or _stays_irreducible(link, roots):
        return [link]
    variable, poly = link
    repeated = _gcd(poly, poly.derivative(variable), variable, roots)
    if degree(repeated, variable):
        cofactor = remainder(_quotient(poly, repeated, variable), roots)
        return split(Link(variable, cofactor), roots)
    ring = poly.context()
    for scale in count(1):  # all but finitely many scales give a norm without repeated roots
        offset = sum((scale**index * ring.gen(root.variable) for index, root in enumerate(roots, 1)), ring.constant(0))
        norm = _norm(_translated(poly, variable, offset), roots)
        parts = [(part, power) for part, power in factorisation(norm) if degree(part, variable)]
        if all(power == 1 for _, power in parts):
            break
    if len(parts) == 1:
        return [link]
    return [Link(variable, _gcd(_translated(part, variable, -offset), poly, variable, roots)) for part, _ in parts]


def _stays_irreducible(link: Link, roots: Sequence[Link]) -> bool:
    """Return True if the norm is irreducible, and of full degree, with integers for the free variables."""
    chance = random.Random(0)
    ring, tower = link.poly.context(), [*roots, link]
    free = {index for each in tower for index in variables(each.poly)} - {each.variable for each in tower}
    values: dict[str | int, int | fmpz] = {index: chance.randrange(2, 200) for index in sorted(free)}
    special = [Link(each.variable, each.poly.subs(values)) for each in tower]
    if any(before.degree != after.degree for before, after in zip(tower, special, strict=True)):
        return False
    offset = sum((chance.randrange(1, 9) * ring.gen(root.variable) for root in roots), ring.constant(0))
    norm = _norm(_translated(special[-1].poly, link.variable, offset), special[:-1])
    full = prod(each.degree for each in tower)
    return not norm.is_zero() and any(degree(part, link.variable) == full for part in factors(norm))


def _norm(poly: Poly, roots: Sequence[Link]) -> Poly:
    for root in reversed(roots):
        poly = resultant(poly, root.poly, root.variable)
    return poly


def _translated(poly: Poly, variable: int, offset: Poly) -> Poly:
    ring = poly.context()
    return homogenised(coefficients(poly, variable), ring.gen(variable) + offset, ring.constant(1))


def _gcd(first: Poly, second: Poly, variable: int, chain: Sequence[Link]) -> Poly:
    second = remainder(second, chain)
    while not second.is_zero():
        second = primitive_part(second, variable)
        first, second = second, remainder(pseudo_remainder(first, second, variable)[0], chain)
    return first


def _quotient(poly: Poly, divisor: Poly, variable: int) -> Poly:
    rest, multiplier = pseudo_remainder(poly, divisor, variable)
    return (poly * multiplier - rest) / divisor

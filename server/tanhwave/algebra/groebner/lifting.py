"""What the basis of a case says over the rationals: that it has no root, or which finitely many it has.

A prime can mislead only if it divides one of a few numbers that belong to the roots, a chance of a few in a billion
for each. Roots could then be missed. None can be invented, since they are put into the equations exactly.
"""

from collections.abc import Generator, Iterator, Sequence
from itertools import islice
from math import isqrt, lcm, prod
from typing import NamedTuple

from flint import fmpq, fmpq_poly, fmpz

from tanhwave.algebra.effort import TooLong, charge
from tanhwave.algebra.groebner.basis import GroebnerBasis
from tanhwave.algebra.groebner.ideal import Ideal
from tanhwave.algebra.groebner.matrices import BITS, Unlucky
from tanhwave.algebra.groebner.shape import ShapeForm, is_finite, shapes

FIRST_BATCH, LARGEST_BATCH = 3, 32
SPARE = 2**20
"""A fraction is believed if it is shorter by this factor, above and below, than a chance one would be."""


class FiniteSet(NamedTuple):
    """The points at which `minimal` is zero and each other coordinate is its numerator over `minimal`'s derivative.

    The coordinates are the powers that the ideal takes of the ring's variables.
    """

    variable: int
    minimal: fmpq_poly
    numerators: dict[int, fmpq_poly]


def first_basis(ideal: Ideal) -> Generator[None, None, GroebnerBasis]:
    """Return the basis modulo one prime. Raise `TooLong` if the ideal has infinitely many roots."""
    model = yield from ideal.basis([next(_primes())])
    if not (model.is_unit or is_finite(model)):
        raise TooLong
    return model


def roots(ideal: Ideal, model: GroebnerBasis) -> Generator[None, None, FiniteSet]:
    """Return a set that holds the roots of an ideal that has some, given its first basis."""
    primes, names = islice(_primes(), 1, None), dict(enumerate(ideal.strides, ideal.inverses))
    images = [*shapes(model, [*names], None)]
    main, _, others = images[0]
    while not (polys := _lifted(images)):
        batch = [*islice(primes, min(max(len(images) // 2, FIRST_BATCH), LARGEST_BATCH))]
        basis = yield from ideal.basis(batch, model)
        if basis.is_unit or basis.leads.tolist() != model.leads.tolist():
            raise Unlucky
        images += shapes(basis, [*names], main)
    return FiniteSet(names[main], polys[0], {names[each]: poly for each, poly in zip(others, polys[1:], strict=True)})


def _primes() -> Iterator[int]:
    return (number for number in range(2**BITS - 3**11, 0, -2) if fmpz(number).is_prime())


def _lifted(images: Sequence[ShapeForm]) -> list[fmpq_poly]:
    """Return the polynomials of the shape over the rationals, or none if the primes are too few."""
    if len({(each.minimal.degree(), *each.numerators) for each in images}) > 1:
        raise Unlucky
    primes = [int(each.minimal.modulus()) for each in images]
    modulus, length = prod(primes), images[0].minimal.degree() + 1
    weights = [modulus // prime * pow(modulus // prime, -1, prime) for prime in primes]
    lifted, denominator = [], 1
    for polys in zip(*((each.minimal, *each.numerators.values()) for each in images), strict=True):
        coefficients = []
        for power in range(length):
            charge(50 * len(primes))
            residue = sum(int(poly[power]) * weight for poly, weight in zip(polys, weights, strict=True))
            if (value := _fraction(residue * denominator % modulus, modulus)) is None:
                return []
            coefficients.append(value / denominator)
            denominator = lcm(denominator, int(coefficients[-1].q))
        lifted.append(fmpq_poly(coefficients))
    return lifted


def _fraction(residue: int, modulus: int) -> fmpq | None:
    """Return the short fraction with this residue, by Euclid's algorithm, if there is one.

    >>> _fraction(-3 * pow(7, -1, 2**61 - 1) % (2**61 - 1), 2**61 - 1)
    -3/7
    """
    bound = isqrt(modulus) // SPARE
    (before, old), (above, below) = (modulus, 0), (residue, 1)
    while above > bound:
        quotient = before // above
        (before, old), (above, below) = (above, below), (before - quotient * above, old - quotient * below)
    return fmpq(above, below) if abs(below) <= bound else None

"""Short links over one root of a polynomial m with whole coefficients, at any degree.

A constant is a polynomial in the root, but its coefficients are then as many times longer than those of m as m has
roots. As a quotient by the derivative of m it has coefficients like those of m (Rouillier, 1999). Either form is worked
out modulo a power of a prime, so that the cost depends on the result, and is then checked exactly.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from math import gcd, isqrt

from flint import fmpq_poly, fmpz, fmpz_mod_poly_ctx, fmpz_poly, nmod_poly

from tanhwave.algebra import Link, Poly, degree, variables, weight
from tanhwave.algebra.polynomials import positive, to_dense
from tanhwave.method.step5_families.bounds import READABLE

_SMALL = range(101, 1000)
"""FLINT tests whether a modulus is prime, which takes no time if it has so small a factor."""
_MOST_BITS = 2**14
"""No longer modulus is tried."""
_SPARE = 2**20
"""A fraction is believed if it is shorter by this factor, above and below, than a chance one would be."""


def number_root(chain: Sequence[Link]) -> Link | None:
    """Return the link of the highest degree among those in one variable, unless they are all linear."""
    roots = (link for link in chain if link.degree > 1 and len(variables(link.poly)) == 1)
    return max(roots, key=lambda link: (len(link.poly), link.degree), default=None)


def is_beyond_formulas(chain: Sequence[Link]) -> bool:
    """Return whether the chain is long, and rests on a root that no radicals give. No other order would read better."""
    root = number_root(chain)
    return root is not None and len(root.poly) > 3 and sum(weight(link.poly) for link in chain) > READABLE // 2


def over_root(link: Link, root: Link) -> Link:
    """Return the shortest form of a link whose initial holds no variable but the root."""
    ring, index = link.poly.context(), root.variable
    if variables(link.initial) not in ([], [index]) or link.variable == index or degree(link.poly, index) < 1:
        return link
    # The work is done in a power of the root, if its polynomial and the initial allow that.
    minimal, initial = to_dense(root.poly, index), to_dense(link.initial, index)
    offset, *others = (power for power, number in enumerate(initial.coeffs()) if number)
    step = gcd(minimal.deflation()[1], *(power - offset for power in others))
    parts: defaultdict[tuple[int, ...], fmpz_poly] = defaultdict(fmpz_poly)
    for powers, number in link.poly.terms():
        high, low = divmod(int(powers[index]) + -offset % step, step)
        parts[*powers[:index], low, *powers[index + 1 :]][high] = number
    modulus, divisor = (fmpz_poly(each.coeffs()[::step]) for each in (minimal, initial.left_shift(-offset % step)))

    def joined(quotients: Sequence[fmpz_poly]) -> Poly:
        terms = ((key, *term) for key, part in zip(parts, quotients, strict=True) for term in enumerate(part.coeffs()))
        poly = ring.from_dict({(*key[:index], key[index] + k * step, *key[index + 1 :]): c for key, k, c in terms})
        return positive(poly.primitive()[1])

    found = (Link(link.variable, joined(each)) for each in _divided([*parts.values()], divisor, modulus))
    return min([link, *found], key=lambda each: sum(number.bit_length() + 16 for number in each.poly.coeffs()))


def _divided(polys: Sequence[fmpz_poly], divisor: fmpz_poly, minimal: fmpz_poly) -> Iterator[list[fmpz_poly]]:
    """Yield the quotients or their products with the derivative, whichever are found first, up to a number."""
    for prime in (number for number in _SMALL if fmpz(number).is_prime()):
        common, inverse, _ = nmod_poly(divisor, prime).xgcd(nmod_poly(minimal, prime))
        if common.is_one() and minimal.leading_coefficient() % prime:
            break
    else:
        return
    # A result is of use only if it is shorter than what is given.
    most = min(_MOST_BITS, 2 * max(poly.height_bits() for poly in polys))
    lifted, modulus, is_found = fmpz_poly([*map(int, inverse.coeffs())]), prime, False
    while not is_found and modulus.bit_length() < most:
        modulus **= 2
        ring = fmpz_mod_poly_ctx(modulus)
        field, guess = ring(minimal) * pow(int(minimal.leading_coefficient()), -1, modulus), ring(lifted)
        guess = guess * (2 - guess * ring(divisor)) % field
        lifted = fmpz_poly([*map(int, guess.coeffs())])
        for factor in (minimal**0, minimal.derivative()):
            images = [[*map(int, (ring(poly * factor) * guess % field).coeffs())] for poly in polys]
            if scale := _denominator([number for image in images for number in image], modulus):
                whole = [fmpz_poly([_nearest(number * scale, modulus) for number in image]) for image in images]
                errors = (each * divisor - poly * factor * scale for each, poly in zip(whole, polys, strict=True))
                if not any(fmpq_poly(error) % minimal for error in errors):
                    is_found = True
                    yield whole


def _denominator(residues: Sequence[int], modulus: int) -> int:
    """Return a short number that makes all the residues short, by Euclid's algorithm, or else 0."""
    bound, scale = isqrt(modulus) // _SPARE, 1
    for residue in residues:
        (before, old), (above, below) = (modulus, 0), (abs(_nearest(residue * scale, modulus)), 1)
        while above > bound:
            quotient = before // above
            (before, old), (above, below) = (above, below), (before - quotient * above, old - quotient * below)
        if (scale := scale * abs(below)) > bound:
            return 0
    return scale


def _nearest(residue: int, modulus: int) -> int:
    return (residue + modulus // 2) % modulus - modulus // 2

"""A quick proof that a case is empty, by arithmetic modulo a prime."""

from functools import reduce
from itertools import count

from flint import fmpz, nmod_poly

from tanhwave.algebra.chains import Link
from tanhwave.algebra.polynomials import Poly, degree
from tanhwave.algebra.state import Contradiction, Factor, State


def refute_modulo_prime(state: State) -> None:
    """Equations in one unknown over a number field have no common root if their images modulo a prime have none.

    That holds as long as one of them keeps its degree. Euclid's algorithm over the field would swell.
    """
    for root in state.roots.values():
        lines: dict[int, list[Factor]] = {}
        for factor in state.single:
            if len(unknowns := factor.degrees.keys() - {root.variable}) == 1:
                lines.setdefault(unknowns.pop(), []).append(factor)
        for variable, line in lines.items():
            if len(line) > 1:
                prime, value = _root_modulo_prime(root)
                images = [_image(factor.poly, variable, root.variable, value, prime) for factor in line]
                faithful = any(image.degree() == f.degrees[variable] for image, f in zip(images, line, strict=True))
                if faithful and reduce(nmod_poly.gcd, images).degree() == 0:
                    raise Contradiction


def _root_modulo_prime(root: Link) -> tuple[int, int]:
    """Return a prime that does not divide the leading coefficient, and a root of the link modulo that prime."""
    primes = (number for number in count(2**30) if fmpz(number).is_prime())
    images = (_image(root.poly, root.variable, root.variable, 1, prime) for prime in primes)
    return next(
        (image.modulus(), int(value)) for image in images if image.degree() == root.degree for value, _ in image.roots()
    )


def _image(poly: Poly, variable: int, other: int, value: int, prime: int) -> nmod_poly:
    parts = [0] * (degree(poly, variable) + 1)
    for powers, coefficient in poly.terms():
        parts[powers[variable]] += int(coefficient % prime) * pow(value, int(powers[other]), prime)
    return nmod_poly([part % prime for part in parts], prime)

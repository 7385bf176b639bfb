"""Short formulas in an algebraic number of high degree.

An elimination divides by polynomials in such a number at every step, and its coefficients would double in length each
time. A quotient is shortest over 1, or over the derivative of the number's minimal polynomial (Rouillier, 1999).
"""

from collections.abc import Iterable
from math import gcd

from flint import fmpq_poly

from tanhwave.algebra.chains import Link, remainder
from tanhwave.algebra.effort import spend
from tanhwave.algebra.polynomials import Poly, from_dense, positive, to_dense, variables

HIGH = 5
"""Below this degree, nothing grows long."""


def shortened(link: Link, roots: Iterable[Link], lowest: int = HIGH) -> Link:
    """Return a reduced link times whichever number makes it shortest, if its initial is a polynomial in one root.

    >>> from tanhwave.algebra import Ring
    >>> x, r = Ring.get(("x", "r")).gens()
    >>> shortened(Link(0, (r**4 + 7 * r) * x - 7 * r**2 - r - 1), [Link(1, r**5 - r - 1)]).poly
    x - r
    """
    for root in roots:
        if root.degree >= lowest and variables(link.initial) == [root.variable]:
            spend(link.poly, link.poly)
            ring, below = link.poly.context(), to_dense(link.initial, root.variable)
            minimal = to_dense(root.poly, root.variable)
            stride = gcd(*(k for dense in (minimal, below) for k, value in enumerate(dense.coeffs()) if value))
            modulus = fmpq_poly(minimal.deflate(stride))
            inverse = fmpq_poly(below.deflate(stride)).xgcd(modulus)[1]
            numbers = ((inverse * each % modulus).numer().inflate(stride) for each in (1, modulus.derivative()))
            scales = (from_dense(number, root.variable, ring) for number in numbers)
            forms = (positive(remainder(link.poly * scale, [root]).primitive()[1]) for scale in scales)
            return Link(link.variable, min(link.poly, *forms, key=_length))
    return link


def _length(poly: Poly) -> int:
    return sum(value.bit_length() + 8 for value in poly.coeffs())

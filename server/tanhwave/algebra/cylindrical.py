"""Whether strict inequalities have a real solution, by the open cells of a cylindrical decomposition.

The set where they hold is open, so it has a point in a cell of full dimension (McCallum, Comput. J. 36, 1993). The
sample points of those cells are rational, and need only leading coefficients, discriminants and resultants.
"""

from collections.abc import Iterator, Sequence
from itertools import combinations, pairwise
from math import prod

from flint import acb_poly, arb, ctx, fmpq, fmpq_poly

from tanhwave.algebra.effort import charge, spend
from tanhwave.algebra.factoring import factors
from tanhwave.algebra.polynomials import Poly, degree, distinct, initial, real_roots, variables
from tanhwave.algebra.resultants import resultant

Sample = dict[int, fmpq]

_PER_TERM = 200
"""Evaluating a term takes as long as so many products of terms."""
_BITS = 128


def has_real_point(positive: Sequence[Poly], zero: Poly | None = None) -> bool:
    """Return whether all the polynomials are positive somewhere, and if one more is given, at a zero of that.

    Its zeros count only where they make up a hypersurface, as those of x^2 + y^2 do not.

    >>> from tanhwave.algebra import Ring
    >>> x, y = Ring.get(("x", "y")).gens()
    >>> has_real_point([x * y - 1, 3 - x**2 - y**2]), has_real_point([x * y - 1], zero=x**2 + y**2 - 2)
    (True, False)
    """
    if zero is None:
        points = _samples(_irreducible(positive))
        return any(all(_line(poly, point, None)[0] > 0 for poly in positive) for point in points)
    return any(_has_root(positive, factor) for factor in factors(zero))


def _has_root(positive: Sequence[Poly], zero: Poly) -> bool:
    """Return False if an irreducible polynomial has no simple real root at which the others are positive."""
    main = _lowest_degree([zero])
    walls = [_with_root(poly, zero, main) for poly in _irreducible(positive)]
    walls += [_with_root(zero.derivative(main), zero, main), initial(zero, main)]
    others = {variable for poly in (*positive, zero) for variable in variables(poly)} - {main}
    with ctx.workprec(_BITS):
        for sample in _samples(_irreducible(walls)):
            point = dict.fromkeys(others, fmpq(0)) | sample
            lines = [acb_poly(_line(poly, point, main)) for poly in positive]
            if any(not any(line(root).real < 0 for line in lines) for root in _roots(_line(zero, point, main))):
                return True
    return False


def _samples(polys: Sequence[Poly]) -> Iterator[Sample]:
    """Yield a point of each connected set in which none of these irreducible polynomials is zero."""
    if not polys:
        yield {}
        return
    main = _lowest_degree(polys)
    upper = [poly for poly in polys if degree(poly, main)]
    walls = [poly for poly in polys if poly not in upper] + [initial(poly, main) for poly in upper]
    walls += [_with_root(poly.derivative(main), poly, main) for poly in upper if degree(poly, main) > 1]
    walls += [_with_root(first, second, main) for first, second in combinations(upper, 2)]
    others = {variable for poly in polys for variable in variables(poly)} - {main}
    for sample in _samples(_irreducible(walls)):
        point = dict.fromkeys(others, fmpq(0)) | sample
        product = prod((_line(poly, point, main) for poly in upper), start=fmpq_poly([1]))
        yield from (point | {main: value} for value in _between(_roots(product)))


def _with_root(poly: Poly, other: Poly, variable: int) -> Poly:
    """Return what vanishes where a polynomial has a root in common with another, which holds the variable."""
    return resultant(poly, other, variable) if degree(poly, variable) > 0 else poly


def _irreducible(polys: Sequence[Poly]) -> list[Poly]:
    for poly in polys:
        spend(poly, poly)
    return distinct(factor for poly in polys for factor in factors(poly))


def _lowest_degree(polys: Sequence[Poly]) -> int:
    used = sorted({variable for poly in polys for variable in variables(poly)})
    return min(used, key=lambda variable: sum(degree(poly, variable) ** 2 for poly in polys))


def _line(poly: Poly, point: Sample, free: int | None) -> fmpq_poly:
    """Return the polynomial in the one variable that the point leaves free."""
    charge(_PER_TERM * len(poly))
    line = fmpq_poly()
    for powers, number in poly.terms():
        power = 0 if free is None else int(powers[free])
        line[power] += prod((value ** int(powers[index]) for index, value in point.items()), start=fmpq(number))
    return line


def _roots(line: fmpq_poly) -> list[arb]:
    """Return the real roots from the least up, as balls that do not meet."""
    charge(_PER_TERM * line.degree() ** 2)
    return sorted(real_roots(line.numer()), key=lambda root: root.mid())


def _between(roots: Sequence[arb]) -> Iterator[fmpq]:
    """Yield a short fraction in each interval that the roots leave of the line."""
    if not roots:
        yield fmpq(0)
        return
    ends = [(_exact(root.mid()) - _exact(root.rad()), _exact(root.mid()) + _exact(root.rad())) for root in roots]
    yield fmpq(ends[0][0].ceil() - 1)
    for (_, low), (high, _) in pairwise(ends):
        scale = 1
        while (value := fmpq((low * scale).floor() + 1, scale)) >= high:
            scale *= 2
        yield value
    yield fmpq(ends[-1][1].floor() + 1)


def _exact(number: arb) -> fmpq:
    mantissa, exponent = number.man_exp()
    return mantissa * fmpq(2) ** int(exponent)

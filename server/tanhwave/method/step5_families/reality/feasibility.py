"""Whether demands that can each be met can be met together, and on a `where` line."""

from collections.abc import Iterable, Sequence
from contextlib import suppress

from tanhwave.algebra import Component, Link, Poly, coefficients, degree, variables
from tanhwave.algebra.cylindrical import has_real_point
from tanhwave.language import symbols, walk
from tanhwave.language.expressions import Expr, Quotient
from tanhwave.method.step5_families.bounds import READABLE, TooLong, decompose, within
from tanhwave.method.step5_families.reality.atoms import Atoms
from tanhwave.method.step5_families.reality.positivity import Region

_MOST_ATOMS = 4
"""The work of a decision grows doubly exponentially with the number of atoms."""


def is_feasible(demands: Sequence[Poly], zero: Poly | None, identities: Sequence[Poly], region: Region) -> bool:
    """Return False only if the demands are positive nowhere in the region, or at no zero of the given polynomial.

    The `identities` tie the atoms together. One that cannot be used to take out an atom is ignored.
    """
    equations, positive = [] if zero is None else [zero], [*demands, *region.facts]
    if not equations and (not demands or len(positive) < 2):
        return True
    used = {variable for poly in (*equations, *positive, *identities) for variable in variables(poly)}
    positive += region.bounds([*equations, *demands][0].context(), used)
    with suppress(TooLong), within(READABLE):
        for identity in sorted(identities, key=lambda poly: -poly.total_degree()):
            if link := _solved(identity, [*equations, *positive]):
                surface, one = Component(identity.context(), (link,), ()), identity**0
                ratios = [surface.reduce(poly, one) for poly in positive]
                ratios += [surface.reduce(identity.context().gen(link.variable) ** 2, one)] * (link.degree == 2)
                positive = [above * below for above, below in ratios]
                equations = [surface.reduce(poly, one)[0] for poly in equations]
        used = {variable for poly in (*equations, *positive) for variable in variables(poly)}
        if len(used) <= _MOST_ATOMS and all(positive):
            return has_real_point(positive, next(filter(None, equations), None))
    return True


def is_undefined_where_real(condition: Expr, functions: Iterable[Expr]) -> bool:
    """Return True if the real zeros of a condition are all singular ones, at which the functions divide by zero.

    So it is with a^2 - a*b + b^2 = a + b - 1, whose only real zero is a = b = 1, for a function over a - 1.
    """
    quotients = (node for value in functions for node in walk(value) if isinstance(node, Quotient))
    below = [node.denominator for node in quotients if not {*symbols(node.denominator)}.isdisjoint(symbols(condition))]
    if not below:
        return False
    with suppress(TooLong), within(READABLE):
        atoms = Atoms([condition, *below])
        zero = atoms.ratio(condition)[0]
        used = variables(zero)
        if not 1 < len(used) <= _MOST_ATOMS or any(degree(zero, each) % 2 for each in used) or has_real_point([], zero):
            return False
        divisors = [atoms.ratio(each)[0] for each in dict.fromkeys(below)]
        return not decompose([zero, *map(zero.derivative, used)], divisors, READABLE)
    return False


def _solved(identity: Poly, polys: Sequence[Poly]) -> Link | None:
    """Return the identity with an atom that it takes out of the polynomials: a linear one, or one that is squared."""
    for variable in sorted(variables(identity), key=lambda each: degree(identity, each)):
        is_squared = not any(any(coefficients(poly, variable)[1::2]) for poly in (identity, *polys))
        if degree(identity, variable) == 1 or (is_squared and degree(identity, variable) == 2):
            return Link(variable, identity)
    return None

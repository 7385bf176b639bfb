"""Equations that are linear in several variables together, as they often are in the parameters, are solved at once.

Substituting one variable after another opens a case for every intermediate minor. Cramer's rule opens them only for the
factors of the last.
"""

from collections.abc import Sequence
from typing import NamedTuple

from tanhwave.algebra.effort import spend
from tanhwave.algebra.polynomials import Poly
from tanhwave.algebra.state import Factor

FEWEST = 3
"""For fewer variables there is nothing to gain."""


class Echelon(NamedTuple):
    determinant: Poly
    regular: list[Poly]
    """Where the determinant is not zero, these are equivalent to the given equations."""
    singular: list[Poly]
    """Where it is zero, these follow from them."""


def cramer(equations: Sequence[Factor]) -> Echelon | None:
    """Return the equations in reduced echelon form, by Bareiss's elimination, if they have enough such variables.

    >>> from tanhwave.algebra import Ring
    >>> t, x, y, z = Ring.get(("t", "x", "y", "z")).gens()
    >>> cramer([Factor(poly) for poly in (x + t**2 * y, y + t**2 * z, z + t**2 * x - 1)])[:2]
    (t^6 + 1, [t^6*x - t^4 + x, t^6*y + t^2 + y, t^6*z + z - 1])
    """
    unknowns, rows = _unknowns(equations), [factor.poly for factor in equations]
    if len(unknowns) < FEWEST:
        return None
    determinant, unused, pivots = rows[0] ** 0, [*range(len(rows))], []
    while entries := [(len(c), row, x) for row in unused for x in unknowns if (c := rows[row].derivative(x))]:
        _, row, variable = min(entries)
        unused.remove(row)
        pivots.append(variable)
        pivot, entry = rows[row], rows[row].derivative(variable)
        for index, poly in enumerate(rows):
            if index != row:
                spend(poly, entry)
                rows[index] = (poly * entry - pivot * poly.derivative(variable)) / determinant
        determinant = entry
    rests = (poly.subs(dict.fromkeys(pivots, 0)) for poly in rows)
    return Echelon(determinant, [*filter(None, rows)], [*filter(None, rests)])


def _unknowns(equations: Sequence[Factor]) -> list[int]:
    """Return variables of which no term of the equations holds two, or one of them twice."""
    present = {variable for factor in equations for variable in factor.degrees}
    chosen: list[int] = []
    for variable in sorted(present, reverse=True):
        slopes = (factor.poly.derivative(variable).degrees() for factor in equations if variable in factor.degrees)
        if not any(degrees[other] for degrees in slopes for other in (variable, *chosen)):
            chosen.append(variable)
    return chosen

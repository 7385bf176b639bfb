"""Scaling symmetries: a system that is homogeneous for some weights is solved with one variable set to 1."""

from collections.abc import Iterator
from typing import NamedTuple

from flint import fmpz_mat

from tanhwave.algebra.polynomials import Poly, positive

FEW = 4
"""Most systems have no scaling, and so many of their shortest polynomials show it."""


class Scaling(NamedTuple):
    variable: int
    """It does not vanish, and has the weight 1."""
    weights: dict[int, int]

    def restored(self, poly: Poly) -> Poly:
        """Return the homogeneous polynomial that gives this one when the variable is 1."""
        terms = [(sum(w * powers[index] for index, w in self.weights.items()), powers, c) for powers, c in poly.terms()]
        top, at = max(weight for weight, _, _ in terms), self.variable
        whole = poly.context().from_dict(
            {(*powers[:at], powers[at] + top - weight, *powers[at + 1 :]): c for weight, powers, c in terms}
        )
        return positive(whole)


def find_scaling(polys: list[Poly], candidates: list[int]) -> Scaling | None:
    """Return a scaling under which every polynomial is homogeneous, and which can make one of the candidates 1."""
    shortest = sorted((poly for poly in polys if len(poly) > 1), key=len)[:FEW]
    if len(polys) > 2 * FEW and shortest and not any(_proposals(shortest, candidates)):
        return None
    proposals = _proposals(polys, candidates)
    return next((each for each in proposals if all(_is_homogeneous(poly, each.weights) for poly in polys)), None)


def _proposals(polys: list[Poly], candidates: list[int]) -> Iterator[Scaling]:
    """Yield the weights that some terms of each polynomial propose."""
    rows = []
    for poly in polys:
        first, *others = (poly.monomial(index) for index in range(0, len(poly), 1 + len(poly) // 16))
        rows += [[a - b for a, b in zip(powers, first, strict=True)] for powers in others]
    matrix = fmpz_mat(rows)
    kernel, count = (matrix.transpose() * matrix).nullspace()
    for column in kernel.transpose().tolist()[:count]:
        for variable in candidates:
            unit = column[variable]
            if unit and all(weight % unit == 0 for weight in column):
                yield Scaling(variable, {index: int(weight // unit) for index, weight in enumerate(column) if weight})


def _is_homogeneous(poly: Poly, weights: dict[int, int]) -> bool:
    """Return whether the polynomial is homogeneous, by Euler's identity."""
    first = poly.monomial(0)
    euler = sum(
        w * (poly.context().gen(index) * poly.derivative(index) - first[index] * poly) for index, w in weights.items()
    )
    return euler == 0

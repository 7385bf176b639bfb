"""Scaling symmetries: a system that is homogeneous for some weights is solved with one variable set to 1."""

from typing import NamedTuple

from flint import fmpz_mat

from tanhwave.algebra.polynomials import Poly


class Scaling(NamedTuple):
    variable: int
    """It does not vanish, and has the weight 1."""
    weights: dict[int, int]

    def restored(self, poly: Poly) -> Poly:
        """The homogeneous polynomial that gives this one when the variable is 1."""
        terms = [(sum(w * powers[index] for index, w in self.weights.items()), powers, c) for powers, c in poly.terms()]
        top, at = max(weight for weight, _, _ in terms), self.variable
        whole = poly.context().from_dict(
            {(*powers[:at], powers[at] + top - weight, *powers[at + 1 :]): c for weight, powers, c in terms}
        )
        return -whole if whole.leading_coefficient() < 0 else whole


def find_scaling(polys: list[Poly], candidates: list[int]) -> Scaling | None:
    """A scaling under which every polynomial is homogeneous, and which can make one of the candidates 1."""
    rows = []
    for poly in polys:  # some terms of each propose the weights, and Euler's identity decides
        first, *others = (poly.monomial(index) for index in range(0, len(poly), 1 + len(poly) // 16))
        rows += [[a - b for a, b in zip(powers, first, strict=True)] for powers in others]
    matrix = fmpz_mat(rows)
    kernel, count = (matrix.transpose() * matrix).nullspace()
    for column in kernel.transpose().tolist()[:count]:
        for variable in candidates:
            unit = column[variable]
            if unit and all(weight % unit == 0 for weight in column):
                weights = {index: int(weight // unit) for index, weight in enumerate(column) if weight}
                if all(_is_homogeneous(poly, weights) for poly in polys):
                    return Scaling(variable, weights)
    return None


def _is_homogeneous(poly: Poly, weights: dict[int, int]) -> bool:
    first = poly.monomial(0)
    euler = sum(
        w * (poly.context().gen(index) * poly.derivative(index) - first[index] * poly) for index, w in weights.items()
    )
    return euler == 0

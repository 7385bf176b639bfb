"""The equations of a case, and what must not vanish in it, as an ideal in as few variables as will do."""

from collections.abc import Generator, Sequence
from math import gcd

from tanhwave.algebra.groebner.basis import GroebnerBasis, IntegerTerms
from tanhwave.algebra.polynomials import Poly, distinct, positive, reflected, variables


class Ideal:
    """A variable that occurs only in its k-th power is replaced by that power.

    Each polynomial f that must not vanish brings a variable t with t*f = 1, as Rabinowitsch's trick has it. These come
    first among the variables, and are added one at a time: most cases turn out to be empty after a few.
    """

    def __init__(self, equations: Sequence[Poly], nonzero: Sequence[Poly]) -> None:
        used = sorted({variable for poly in equations for variable in variables(poly)})
        bearing = [poly for poly in nonzero if {*used} >= {*variables(poly)}]
        units = [variables(poly)[0] for poly in bearing if len(poly) == 1]
        sums = [poly for poly in bearing if len(poly) > 1]
        for variable, stride in _strides(equations, used).items():
            sums = _paired(sums, variable) if stride % 2 == 0 else sums
        self.strides = _strides([*equations, *sums], used)
        """The power that is taken of each variable of the ring."""
        ring = equations[0].context()
        monomial = [ring.term(1, [self.strides[v] if v in units else 0 for v in range(ring.nvars())])] if units else []
        inverted = [*monomial, *sorted(sums, key=len)]
        self.inverses = len(inverted)
        self._units = [True] * self.inverses + [variable in units for variable in self.strides]
        self._equations = [self._terms(poly, None) for poly in equations]
        self._inverted: list[IntegerTerms] = [
            {**self._terms(f, t), (0,) * len(self._units): -1} for t, f in enumerate(inverted)
        ]

    def basis(self, primes: Sequence[int], model: GroebnerBasis | None = None) -> Generator[None, None, GroebnerBasis]:
        """Return its Gröbner basis, with a pause after each step."""
        basis = GroebnerBasis(self._units, primes, model)
        for polys in (self._equations, *([each] for each in self._inverted)):
            yield from basis.extend(polys)
            if basis.is_unit:
                break
        return basis

    def _terms(self, poly: Poly, inverse: int | None) -> IntegerTerms:
        head, steps = tuple(int(index == inverse) for index in range(self.inverses)), [*self.strides.items()]
        return {(*head, *[int(powers[each]) // step for each, step in steps]): int(c) for powers, c in poly.terms()}


def _strides(polys: Sequence[Poly], used: Sequence[int]) -> dict[int, int]:
    """Return the greatest common divisor of the exponents of each variable."""
    powers = [powers for poly in polys for powers in poly.monoms()]
    return {variable: gcd(*(int(row[variable]) for row in powers)) for variable in used}


def _paired(polys: list[Poly], variable: int) -> list[Poly]:
    """Return the polynomials, with two that a change of the variable's sign exchanges multiplied."""

    def whole(poly: Poly) -> Poly:
        image = positive(reflected(poly, {variable}))
        return poly * image if image != poly and image in polys else poly

    return distinct(map(whole, polys))

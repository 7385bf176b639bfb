"""An irreducible piece of the solution set of a polynomial system."""

from __future__ import annotations

from dataclasses import dataclass

from tanhwave.algebra.chains import Link, remainder
from tanhwave.algebra.polynomials import (
    Poly,
    Ring,
    degrees,
    in_ring,
    lowest_terms,
    names_of,
    positive,
    pseudo_remainder,
)


@dataclass(frozen=True, eq=False)
class Component:
    """The points at which every link of the chain vanishes, and nothing in `nonzero` does.

    The chain is irreducible over the rationals and runs from the lowest variable up. Each link is reduced by those
    before it, so a variable with a linear link occurs in no other. `nonzero` is irreducible and includes the initials.
    """

    ring: Ring
    chain: tuple[Link, ...]
    nonzero: tuple[Poly, ...]

    @property
    def dimension(self) -> int:
        return self.ring.nvars() - len(self.chain)

    def vanishes(self, poly: Poly) -> bool:
        """Return whether the polynomial is zero on the whole component."""
        return remainder(poly, self.chain).is_zero()

    def reduce(self, numerator: Poly, denominator: Poly) -> tuple[Poly, Poly]:
        """Return the same function on the component, with both of its parts reduced and in lowest terms."""
        used = None
        for variable, poly in reversed(self.chain):
            used = used or (degrees(numerator), degrees(denominator))
            if used[0][variable] < 1 and used[1][variable] < 1:
                continue
            numerator, below = pseudo_remainder(numerator, poly, variable)
            denominator, above = pseudo_remainder(denominator, poly, variable)
            used = None
            if denominator.is_zero():
                raise ZeroDivisionError("the denominator vanishes on the component")
            if not (above.is_one() and below.is_one()):
                numerator, denominator = lowest_terms(numerator * above, denominator * below)
        return lowest_terms(numerator, denominator)

    def moved(self, ring: Ring) -> Component:
        """Return the component in a ring that has, under the same names, every variable that it mentions."""
        chain = tuple(
            Link(names_of(ring).index(names_of(self.ring)[variable]), positive(in_ring(poly, ring)))
            for variable, poly in self.chain
        )
        return Component(ring, chain, tuple(positive(in_ring(poly, ring)) for poly in self.nonzero))

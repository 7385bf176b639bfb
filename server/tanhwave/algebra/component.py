"""An irreducible piece of the solution set of a polynomial system."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

from tanhwave.algebra.chains import Link, remainder, split
from tanhwave.algebra.factoring import factors
from tanhwave.algebra.polynomials import (
    Poly,
    Ring,
    degree,
    distinct,
    initial,
    lowest_terms,
    pseudo_remainder,
    variables,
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
        """Whether the polynomial is zero on the whole component."""
        return remainder(poly, self.chain).is_zero()

    def reduce(self, numerator: Poly, denominator: Poly) -> tuple[Poly, Poly]:
        """The same function on the component, with both of its parts reduced and in lowest terms."""
        for link in reversed(self.chain):
            numerator, below = pseudo_remainder(numerator, link.poly, link.variable)
            denominator, above = pseudo_remainder(denominator, link.poly, link.variable)
            numerator, denominator = numerator * above, denominator * below
            if denominator.is_zero():
                raise ZeroDivisionError("the denominator vanishes on the component")
            if not (above.is_one() and below.is_one()):
                numerator, denominator = lowest_terms(numerator, denominator)
        return lowest_terms(numerator, denominator)

    def moved(self, ring: Ring) -> Component:
        """The component in a ring that has, under the same names, every variable that it mentions."""
        chain = tuple(
            Link(ring.variable_to_index(self.ring.name(variable)), _moved(poly, ring)) for variable, poly in self.chain
        )
        return Component(ring, chain, tuple(_moved(poly, ring) for poly in self.nonzero))

    def cut(self, poly: Poly) -> list[Component]:
        """The part of the component on which the polynomial vanishes."""
        from tanhwave.algebra.elimination import decompose

        rest = remainder(poly, self.chain)
        if rest.is_zero():
            return [self]
        if all(factor in self.nonzero for factor in factors(rest)):
            return []
        return decompose([*(link.poly for link in self.chain), rest], self.nonzero)

    def reordered(self, order: Sequence[int]) -> Component:
        """The component with the same generic point whose chain follows `order`, from the lowest variable up.

        Variables that the order leaves out come lowest. The two components differ only where an initial vanishes.
        """
        order = [*(index for index in range(self.ring.nvars()) if index not in order), *order]
        rank = {variable: place for place, variable in enumerate(order)}
        if all(max(variables(link.poly), key=rank.__getitem__) == link.variable for link in self.chain):
            return Component(self.ring, tuple(sorted(self.chain, key=lambda link: rank[link.variable])), self.nonzero)
        chain: list[Link] = []
        for variable, poly in reversed(self._triangular(order)):
            parts = split(Link(variable, remainder(poly, chain)), chain)
            chain.append(next((part for part in parts[:-1] if self.vanishes(part.poly)), parts[-1]))
        initials = (factor for link in chain for factor in factors(link.initial))
        return Component(self.ring, tuple(chain), tuple(distinct([*self.nonzero, *initials])))

    def _triangular(self, order: Sequence[int]) -> list[Link]:
        """Eliminate from the highest variable down, always following the case that holds the generic point."""
        pool = [link.poly for link in self.chain]
        links = []
        for variable in reversed(order):
            holding = [poly for poly in pool if degree(poly, variable)]
            pool = [poly for poly in pool if not degree(poly, variable)]
            while holding:
                holding.sort(key=lambda poly: (degree(poly, variable), len(poly)))
                pivot, *others = holding
                lead = initial(pivot, variable)
                if self.vanishes(lead):
                    fresh = [lead, pivot - lead * self.ring.gen(variable) ** degree(pivot, variable)]
                    holding = others
                elif others:
                    fresh = [pseudo_remainder(other, pivot, variable)[0] for other in others]
                    holding = [pivot]
                else:
                    links.append(Link(variable, pivot))
                    break
                for poly in fresh:
                    if not poly.is_zero():
                        factor = self._vanishing_factor(poly)
                        (holding if degree(factor, variable) else pool).append(factor)
        return links

    def _vanishing_factor(self, poly: Poly) -> Poly:
        *shorter, longest = sorted(factors(poly), key=len)
        return next((factor for factor in shorter if self.vanishes(factor)), longest)


def _moved(poly: Poly, ring: Ring) -> Poly:
    poly = poly.project_to_context(ring)
    return -poly if poly.leading_coefficient() < 0 else poly

"""A random point of a component, modulo a prime of 62 bits.

A polynomial that vanishes on the component is zero there. Any other is not, but for a chance of about its degree in
10^18. The test costs one evaluation, whereas a pseudo-remainder by a long chain can take minutes.
"""

from functools import cache, cached_property
from itertools import count
from random import Random

from flint import fmpz, nmod_poly

from tanhwave.algebra.component import Component
from tanhwave.algebra.polynomials import Poly, coefficients


class GenericPoint:
    def __init__(self, component: Component) -> None:
        self.component = component

    @property
    def prime(self) -> int:
        return self._coordinates[0]

    def value(self, poly: Poly) -> int:
        prime, values = self._coordinates
        return int(poly(*values) % prime)

    def vanishes(self, poly: Poly) -> bool:
        return self.value(poly) == 0

    @cached_property
    def _coordinates(self) -> tuple[int, list[fmpz]]:
        """By Chebotarev's theorem, a fixed share of the attempts finds a root of every link."""
        links = [(variable, coefficients(poly, variable)) for variable, poly in self.component.chain]
        for attempt in count():
            prime, drawn = _draw(attempt, self.component.ring.nvars())
            values = [*drawn]
            for variable, parts in links:
                image = nmod_poly([int(part(*values) % prime) for part in parts], prime)
                if image.degree() < len(parts) - 1 or not (roots := image.roots()):
                    break
                values[variable] = fmpz(int(roots[0][0]))
            else:
                break
        return prime, values


@cache
def _draw(attempt: int, size: int) -> tuple[int, list[fmpz]]:
    chance = Random(attempt)
    prime = next(number for number in count(chance.randrange(2**61, 2**62) | 1, 2) if fmpz(number).is_prime())
    return prime, [fmpz(chance.randrange(prime)) for _ in range(size)]

"""A shorter proof for a claim whose constants are long polynomials in one root, or quotients of such.

Each long polynomial first stands as a generator of its own, so the residuals stay as small as those of a plain wave.
The polynomials are put back into each coefficient alone, in dense arithmetic, and that of the root must divide the
result. What vanishes in this way is zero; what does not may still be.
"""

from collections import defaultdict
from collections.abc import Collection, Iterable
from contextlib import suppress

from flint import fmpq, fmpq_poly

from tanhwave.verifier import formula as f
from tanhwave.verifier.claim import Claim
from tanhwave.verifier.exact.angles import Divisors
from tanhwave.verifier.exact.chains import reduced_by_quotients
from tanhwave.verifier.exact.positivity import NoRealValues
from tanhwave.verifier.exact.ring import DividesByZero, ExactRing, Generator, QPoly, Value
from tanhwave.verifier.exact.translation import Translation, Untranslatable
from tanhwave.verifier.formula import Formula, Steps
from tanhwave.verifier.limits import BITS, DEGREE, PRODUCTS, TooLarge, require

_LONG = 12
"""A sum of more terms is worth a generator."""


def holds_at_long_root(claim: Claim) -> bool:
    """Return True if the residuals are proved to be zero. False proves nothing."""
    sums = f.find([*claim.conditions, *claim.solved.values()], ("add",)) if claim.conditions else ()
    if any(len(each.arguments) > _LONG for each in sums):
        with suppress(TooLarge, Untranslatable, DividesByZero, NoRealValues):
            return _WithLongRoot.used(claim, PRODUCTS.budget(), _WithLongRoot.holds)
    return False


class _WithLongRoot(Translation):
    def __init__(self, claim: Claim, ring: ExactRing, divisors: defaultdict[int, Divisors]) -> None:
        self._root: Generator | None = None
        """That of the highest degree in the first long sum."""
        self._polys: dict[Generator, fmpq_poly] = {}
        """The value of the root and of each stand-in, as a polynomial in the root."""
        super().__init__(claim, ring, divisors)

    def holds(self) -> bool:
        tops = [self.value(residual).top for residual in self.claim.residuals]
        own = next((poly for poly in self.conditions if self._polys.keys() >= {*self.ring.within(poly)}), None)
        if own is None or self.moduli or not (minimal := self._put_back(own).numer()):
            return False
        minimal //= minimal.content()
        tops = reduced_by_quotients(self.ring, tops, self.conditions, self._polys)
        parts = (part for top in tops for part in self._grouped(top, self._polys).values())
        return not any(self._put_back(part).numer() % minimal for part in parts)

    def _compute(self, formula: Formula, shift: Steps) -> Value:
        ring, value = self.ring, super()._compute(formula, shift)
        if formula.operation != "add" or len(value.top) <= _LONG or ring.varies(value):
            return value
        if self._root is None:
            self._root = max(ring.within(value.top), key=lambda each: value.top.degrees()[each.index])
            self._polys[self._root] = fmpq_poly([0, 1])
        parts = self._grouped(value.top, [self._root]).items()
        terms = (ring.context.term(1, powers) * self._standing_in(part) for powers, part in parts)
        return Value(sum(terms, ring.zero.top), value.bottom)

    def _standing_in(self, poly: QPoly) -> QPoly:
        if len(poly) == 1:
            return poly
        common = poly.term_content() * poly.leading_coefficient()
        dense = self._put_back(poly / common)
        generator = next((each for each, known in self._polys.items() if known == dense), None)
        if generator is None:
            generator = self.ring.adjoin(f.name(f"polynomial {len(self._polys)}"))
            self._polys[generator] = dense
        return common * generator.poly

    def _grouped(self, poly: QPoly, inner: Collection[Generator]) -> dict[Steps, QPoly]:
        """Return the polynomial in the inner generators that stands beside each product of the others."""
        self.ring.spend(20 * len(poly))
        places = {generator.index for generator in inner}
        groups: defaultdict[Steps, dict[Steps, fmpq]] = defaultdict(dict)
        for powers, coefficient in poly.terms():
            outer = tuple(int(power) * (index not in places) for index, power in enumerate(powers))
            groups[outer][tuple(int(power) - rest for power, rest in zip(powers, outer, strict=True))] = coefficient
        return {key: self.ring.context.from_dict(terms) for key, terms in groups.items()}

    def _put_back(self, poly: QPoly) -> fmpq_poly:
        total = fmpq_poly()
        for powers, coefficient in poly.terms():
            factors = (
                dense
                for each, dense in self._polys.items()
                if each is not self._root
                for _ in range(powers[each.index])
            )
            shift = int(powers[self._root.index]) if self._root else 0
            total += self._product(factors).left_shift(shift) * coefficient
        return total

    def _product(self, factors: Iterable[fmpq_poly]) -> fmpq_poly:
        """The work of a dense product grows about as its size does."""
        product = fmpq_poly(1)
        for factor in factors:
            product *= factor
            require(product.degree(), DEGREE)
            require(bits := product.numer().height_bits(), BITS)
            self.ring.spend(len(product) * bits // 1024)
        return product

"""The shortest of the usual ways of writing a ratio of polynomials.

A ratio is written as a product of its factors, or as a sum of such products with the terms grouped by the waves or by
one constant. Within a product, 1 - tanh^2 becomes sech^2, and each wave number gets its best hyperbolic functions.
"""

from collections.abc import Iterable, Iterator, Sequence

from tanhwave.algebra import Component, Link, Poly, degree, lowest_terms
from tanhwave.algebra.polynomials import degrees
from tanhwave.method.ansatz.template import Ratio, Role
from tanhwave.method.step5_families.format.factoring import LONG_SUM, collected, factored
from tanhwave.method.step5_families.format.hyperbolic import rewritings
from tanhwave.method.step5_families.format.layout import WrittenTerm, total
from tanhwave.method.step5_families.format.products import has_wave, laid_out
from tanhwave.method.step5_families.output_ring import OutputRing

_PER_COMMON_FACTOR = 3
"""What a sum must save, for each common factor that it repeats, to be preferred to a product."""
_FOR_A_PLAIN_SUM = 2
"""The bonus of a background plus a wave, over a product with a long bracket or a needless denominator."""
_PER_MIXED_POWER = 3
"""This is the price of each power of tanh that is left beside sech: authors write one or the other."""


class Writer:
    """Writes the formulas of one block, whose square roots have these radicands."""

    def __init__(self, output: OutputRing, radicands: Sequence[Ratio] = ()) -> None:
        self.output = output
        self._radicands = radicands
        self._constants = output.of_role(Role.NUMBER, Role.PARAMETER, Role.COEFFICIENT, Role.SPEED)

    def profile(self, ratio: Ratio) -> WrittenTerm:
        """Return the profile, in powers of sech, cn or dn if that is shorter."""
        options = [(self.term(*ratio, depth=2), 0)]
        for base, expanded, contracted in self.output.identities:
            if base in self.output.waves and degree(ratio[0], base) > 1:
                other = Component(self.output.ring, (Link(base, contracted - expanded),), ()).reduce(*ratio)
                options.append((self.term(*other, depth=2), _PER_MIXED_POWER * degree(other[0], base)))
        return min(options, key=lambda option: option[0].size + option[1])[0] if len(options) > 1 else options[0][0]

    def term(self, numerator: Poly, denominator: Poly, depth: int = 1) -> WrittenTerm:
        """Return the ratio as a term. `depth` is how often it may be split into a sum."""
        if numerator.is_zero():
            return WrittenTerm(0)
        best = self._product(numerator, denominator)
        if not depth or len(numerator) == 1:
            return best
        common = len(best.above) + len(best.after) - 1
        bound = best.size - _PER_COMMON_FACTOR * common - (best.denominator > 1 and not best.below) * 2
        is_long = any(isinstance(piece.base, list) and len(piece.base) > 2 for piece in best.after)
        for parts in self._splits(numerator, denominator):
            if 2 * len(parts) - _FOR_A_PLAIN_SUM >= bound:  # each part costs at least its sign and one factor
                continue
            ratios = [lowest_terms(part, denominator) for part in parts]
            deeper = [depth - 1 if has_wave(part, self.output) else min(depth - 1, 1) for part in parts]
            piece = total([self.term(*ratio, each) for ratio, each in zip(ratios, deeper, strict=True)])
            cancels = any(below.total_degree() < denominator.total_degree() for _, below in ratios)
            size = piece.size - _FOR_A_PLAIN_SUM * (depth == 2 and len(parts) == 2 and (is_long or cancels))
            if size < bound:
                best, bound = WrittenTerm(1, above=(piece,)), size
        return best

    def _splits(self, numerator: Poly, denominator: Poly) -> Iterator[list[Poly]]:
        """Yield splits by the waves, into terms with and without them, or by a constant that keeps them together."""
        output, powers = self.output, degrees(numerator)
        if has_wave(denominator, output):
            return
        by_waves = collected(numerator, output.waves)
        options = [by_waves]
        if len(by_waves) > 2 and not has_wave(by_waves[0], output):
            options.append([by_waves[0], numerator - by_waves[0]])
        for index in self._constants if len(numerator) < LONG_SUM else ():
            if powers[index]:
                parts = collected(numerator, [index])[::-1]
                parts.sort(key=lambda part: has_wave(part, output))
                if len(parts) > 1 and not has_wave(parts[-2], output) and parts[::-1] not in options:
                    options += [] if parts in options else [parts]
        yield from (parts for parts in options if len(parts) > 1)

    def _product(self, numerator: Poly, denominator: Poly) -> WrittenTerm:
        output = self.output
        above, below = output.contracted(numerator), output.contracted(denominator)
        for root, (radicand, divisor) in enumerate(self._radicands):  # sqrt(x)/x is 1/sqrt(x)
            if degree(above, root) and divisor.is_one() and not radicand.is_constant():
                generator, (number, factor) = output.ring.gen(root), radicand.primitive()
                if not above % generator and not below % factor:
                    above, below = above * number, below / factor * generator**2
        if above is not numerator or below is not denominator:
            above, below = lowest_terms(above, below)
        whole = factored(above, below, output.labels, output)
        return _shortest(laid_out(each, output.labels, output) for each in rewritings(whole, output.angles))


def _shortest(terms: Iterable[WrittenTerm]) -> WrittenTerm:
    first, *others = terms
    return min(first, *others, key=lambda term: term.size) if others else first

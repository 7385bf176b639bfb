"""The shortest of the usual ways of writing a ratio of polynomials.

A ratio is written as a product of its factors, or as a sum of such products with the terms grouped by the waves or by
one constant. Within a product, 1 - tanh^2 becomes sech^2, and each wave number gets its best hyperbolic functions.
"""

from collections.abc import Iterable, Iterator, Sequence

from tanhwave.algebra import Component, Link, Poly, degree, lowest_terms
from tanhwave.method.step5_build.alphabet import Alphabet
from tanhwave.method.step5_build.factoring import LONG_SUM, collected, factored
from tanhwave.method.step5_build.hyperbolic import spellings
from tanhwave.method.step5_build.layout import Term, total
from tanhwave.method.step5_build.products import has_wave, laid_out
from tanhwave.method.template import Ratio, Role

_PER_COMMON_FACTOR = 3
"""What a sum must save, for each common factor that it repeats, to be preferred to a product."""
_FOR_A_PLAIN_SUM = 2
"""The bonus of a background plus a wave, over a product with a long bracket or a needless denominator."""


class Writer:
    """Writes the formulas of one block, whose square roots have these radicands."""

    def __init__(self, alphabet: Alphabet, radicands: Sequence[Ratio] = ()) -> None:
        self.alphabet = alphabet
        self._radicands = radicands
        self._constants = alphabet.of_role(Role.NUMBER, Role.PARAMETER, Role.COEFFICIENT, Role.SPEED)

    def profile(self, ratio: Ratio) -> Term:
        """Also in powers of sech, cn or dn, if that is shorter."""
        options = [(self.term(*ratio, depth=2), 0)]
        for base, expanded, contracted in self.alphabet.identities:
            if base in self.alphabet.waves and ratio[0].degrees()[base] > 1:
                other = Component(self.alphabet.ring, (Link(base, contracted - expanded),), ()).reduce(*ratio)
                options.append((self.term(*other, depth=2), 3 * degree(other[0], base)))
        return min(options, key=lambda option: option[0].size + option[1])[0]

    def term(self, numerator: Poly, denominator: Poly, depth: int = 1) -> Term:
        """`depth` is how often the ratio may be split into a sum."""
        if numerator.is_zero():
            return Term(0)
        best = self._product(numerator, denominator)
        common = len(best.above) + len(best.after) - 1
        bound = best.size - _PER_COMMON_FACTOR * common - (best.denominator > 1 and not best.below) * 2
        is_long = any(isinstance(piece.base, list) and len(piece.base) > 2 for piece in best.after)
        for parts in self._splits(numerator, denominator) if depth and len(numerator) > 1 else ():
            ratios = [lowest_terms(part, denominator) for part in parts]
            deeper = [depth - 1 if has_wave(part, self.alphabet) else min(depth - 1, 1) for part in parts]
            piece = total([self.term(*ratio, each) for ratio, each in zip(ratios, deeper, strict=True)])
            cancels = any(below.total_degree() < denominator.total_degree() for _, below in ratios)
            size = piece.size - _FOR_A_PLAIN_SUM * (depth == 2 and len(parts) == 2 and (is_long or cancels))
            if size < bound:
                best, bound = Term(1, above=(piece,)), size
        return best

    def _splits(self, numerator: Poly, denominator: Poly) -> Iterator[list[Poly]]:
        """By the waves; into the terms with and without waves; or by a constant, if that leaves the waves together."""
        alphabet, degrees = self.alphabet, numerator.degrees()
        if has_wave(denominator, alphabet):
            return
        by_waves = collected(numerator, alphabet.waves)
        options = [by_waves]
        if len(by_waves) > 2 and not has_wave(by_waves[0], alphabet):
            options.append([by_waves[0], numerator - by_waves[0]])
        for index in self._constants if len(numerator) < LONG_SUM else ():
            if degrees[index]:
                parts = collected(numerator, [index])[::-1]
                parts.sort(key=lambda part: has_wave(part, alphabet))
                if len(parts) > 1 and not has_wave(parts[-2], alphabet) and parts[::-1] not in options:
                    options += [] if parts in options else [parts]
        yield from (parts for parts in options if len(parts) > 1)

    def _product(self, numerator: Poly, denominator: Poly) -> Term:
        alphabet = self.alphabet
        above, below = alphabet.contracted(numerator), alphabet.contracted(denominator)
        for root, (radicand, divisor) in enumerate(self._radicands):  # sqrt(x)/x is 1/sqrt(x)
            generator, (number, factor) = alphabet.ring.gen(root), radicand.primitive()
            if divisor.is_one() and not radicand.is_constant() and not above % generator and not below % factor:
                above, below = above * number, below / factor * generator**2
        if above is not numerator or below is not denominator:
            above, below = lowest_terms(above, below)
        whole = factored(above, below, alphabet.labels, alphabet)
        return _shortest(laid_out(each, alphabet.labels, alphabet) for each in spellings(whole, alphabet.angles))


def _shortest(terms: Iterable[Term]) -> Term:
    first, *others = terms
    return min(first, *others, key=lambda term: term.size) if others else first

"""The shortest of the usual ways of writing a ratio of polynomials.

A ratio is written as a product of its factors, or as a sum of such products with the terms grouped by the waves or by
one constant. Within a product, 1 - tanh^2 becomes sech^2, and each wave number gets its best hyperbolic functions.
"""

from collections.abc import Iterator, Sequence
from fractions import Fraction

from tanhwave.algebra import Component, Link, Poly, lowest_terms, variables
from tanhwave.language.expressions import Call, Expr, Symbol
from tanhwave.method.step5_build.alphabet import Alphabet
from tanhwave.method.step5_build.factoring import Factor, Factored, collected, factored, quotient
from tanhwave.method.step5_build.hyperbolic import Angle, spellings
from tanhwave.method.step5_build.layout import Piece, Term, product, total
from tanhwave.method.template import Ratio, Role

_LONG_SUM = 60
"""Terms past which no spelling reads well, so that the search for one is not worth its time."""


class Writer:
    """Writes the formulas of one block, whose square roots have these radicands."""

    def __init__(self, alphabet: Alphabet, radicands: Sequence[Ratio] = ()) -> None:
        self._alphabet = alphabet
        self._radicands = radicands
        self.angles = [
            Angle(base, root, label.arguments[0])
            for root, base, _ in alphabet.squares
            if isinstance(label := alphabet.labels[root], Call) and label.function == "sech"
            if root not in alphabet.waves
        ]
        self._constants = alphabet.of_role(Role.NUMBER, Role.PARAMETER, Role.COEFFICIENT, Role.SPEED)

    def profile(self, ratio: Ratio) -> Term:
        """Also in powers of sech, cn or dn, if that is shorter."""
        alphabet, ratios = self._alphabet, [ratio]
        for square in alphabet.squares:
            if square.root in alphabet.waves and ratio[0].degrees()[square.base] > 1:
                identity = Link(square.base, alphabet.relation(square).poly)
                ratios.append(Component(alphabet.ring, (identity,), ()).reduce(*ratio))
        return shortest(self.term(*each, depth=2) for each in ratios)

    def term(self, numerator: Poly, denominator: Poly, depth: int = 1) -> Term:
        """`depth` is how often the ratio may be split into a sum."""
        if numerator.is_zero():
            return Term(Fraction(0))
        options = [self._product(numerator, denominator)]
        for parts in self._splits(numerator) if depth else ():
            deeper = depth - 1 if any(self._has_wave(part) and len(part) > 1 for part in parts) else 0
            terms = [self.term(*lowest_terms(part, denominator), deeper) for part in parts]
            piece = total(terms)
            options.append(Term(Fraction(1), above=(piece._replace(size=piece.size - 1.5),)))
        return shortest(options)

    def _splits(self, poly: Poly) -> Iterator[list[Poly]]:
        if len(poly) == 1:
            return
        degrees, seen = poly.degrees(), []
        constants = [[index] for index in self._constants if degrees[index]] if len(poly) < _LONG_SUM else []
        for generators in (self._alphabet.waves, *constants):
            parts = collected(poly, generators)
            if len(parts) > 1 and parts not in seen and parts[::-1] not in seen:
                seen.append(parts)
                yield parts if generators is self._alphabet.waves else sorted(parts[::-1], key=self._has_wave)

    def _product(self, numerator: Poly, denominator: Poly) -> Term:
        alphabet, sides = self._alphabet, [numerator, denominator]
        squared = []
        for root, _, value in alphabet.squares:
            for side, exponent in ((0, 2), (1, -2)):
                while (rest := quotient(sides[side], value)) is not None:
                    sides[side] = rest
                    squared.append((root, exponent))
        for root, (above, below) in enumerate(self._radicands):  # sqrt(x)/x is 1/sqrt(x)
            is_factor = below.is_one() and not above.is_constant() and quotient(sides[0], alphabet.ring.gen(root))
            if is_factor and (rest := quotient(sides[1], above)) is not None:
                sides[1] = rest
                squared.append((root, -2))
        whole = factored(sides[0], sides[1], alphabet.labels, alphabet)
        for root, exponent in squared:
            whole.powers[root] += exponent
        best = None
        for angle in self.angles:
            if whole.powers[angle.tanh] or whole.powers[angle.sech] or any(angle.occurs(f.poly) for f in whole.sums):
                options = [(self._laid_out(each, alphabet.labels), each) for each in spellings(whole, angle)]
                best, whole = min(options, key=lambda option: option[0].size)
        return best or self._laid_out(whole, alphabet.labels)

    def _laid_out(self, whole: Factored, labels: tuple[Expr, ...]) -> Term:
        """Symbols come first, then sums, then functions. A sum takes in a sign where it has use for one."""
        alphabet, scale, plus_minus = self._alphabet, whole.scale, bool(whole.powers[-1] % 2)
        sums = []
        for factor in sorted(whole.sums, key=lambda factor: (factor.exponent < 0, len(factor.poly))):
            terms, is_odd = self._summands(factor), factor.exponent % 2
            marked = sum(term.plus_minus for term in terms)
            if (marked and is_odd and plus_minus) or (not is_odd and terms[0].plus_minus):
                terms = [term._replace(plus_minus=not term.plus_minus) for term in terms]
                plus_minus ^= bool(is_odd)
            negative = [term.scale < 0 for term in terms if not term.plus_minus]
            if all(negative) or (scale < 0 and any(negative) if is_odd else negative[0]):
                terms, scale = [term.negated() for term in terms], scale * (-1) ** abs(factor.exponent)
            sums.append((total(terms), factor.exponent, self._has_wave(factor.poly)))
        powers = [(index, exponent) for index, exponent in enumerate(whole.powers[:-1]) if exponent]
        pieces = [(_piece(labels[index]), exponent, index in alphabet.waves) for index, exponent in powers]
        plain = sum(alphabet.roles[index] not in (Role.WAVE_NUMBER, Role.SHAPE, Role.WAVE) for index, _ in powers)
        calls = [(_piece(call), exponent, False) for call, exponent in whole.calls]
        steady, moving = ([each for each in sums if each[2] == is_wave] for is_wave in (False, True))
        return product(scale, plus_minus, [*pieces[:plain], *steady, *pieces[plain:], *calls, *moving])

    def _summands(self, factor: Factor) -> list[Term]:
        """The terms of a sum, grouped by the waves; in a long one without waves, by the generator that serves best."""
        poly, alphabet = factor.poly, self._alphabet

        def written(parts: list[Poly]) -> list[Term]:
            wholes = (factored(part, alphabet.one, factor.labels, alphabet) for part in parts)
            return [self._laid_out(whole, factor.labels) for whole in wholes]

        def ungrouped(part: Poly) -> list[Poly]:
            return [alphabet.ring.term(number, powers) for powers, number in part.terms()]

        if len(parts := collected(poly, alphabet.waves)) > 1:
            return written(parts)
        options = [ungrouped(poly)]
        if 3 < len(poly) < _LONG_SUM:
            options += [parts[::-1] for index in variables(poly) if len(parts := collected(poly, [index])) > 1]
        return min(map(written, options), key=lambda terms: sum(term.size + 1 for term in terms))

    def _has_wave(self, poly: Poly) -> bool:
        degrees = poly.degrees()
        return any(degrees[index] > 0 for index in self._alphabet.waves)


def shortest(terms: Iterator[Term] | Sequence[Term]) -> Term:
    return min(terms, key=lambda term: term.size)


def _piece(label: Expr) -> Piece:
    if isinstance(label, Call):
        return Piece(label, 3 if isinstance(label.arguments[0], Symbol) else 3.5)
    return Piece(label, 1.5)

"""From a chart to explicit values of its constants: one set of them for each choice of the signs of its roots."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from math import prod

from flint import fmpz

from tanhwave.algebra import Component, Link, Poly, lowest_terms, variables
from tanhwave.method.step5_build.alphabet import Alphabet
from tanhwave.method.step5_build.charts import Chart, Solved
from tanhwave.method.step5_build.factoring import with_content
from tanhwave.method.template import Ratio, Template

_TRIAL_BITS = 20
"""Squares of larger primes stay under the root, so that a long number costs no time."""


@dataclass(frozen=True, eq=False)
class Variant:
    """One family of waves, in the ring of its alphabet."""

    template: Template
    alphabet: Alphabet
    values: dict[int, Ratio]
    """Of the constants that are not free, apart from those that only the conditions fix."""
    radicands: tuple[Ratio, ...]
    conditions: tuple[Poly, ...]

    def reduce(self, numerator: Poly, denominator: Poly) -> Ratio:
        """With the values put in, and no square of a root left."""
        alphabet, generator = self.alphabet, self.alphabet.ring.gen
        numbers = [alphabet.poly(poly) for poly in self.template.relations]
        chain = [Link(used[0], poly) for poly in numbers if len(used := variables(poly)) == 1 and len(poly) == 2]
        chain += alphabet.squares
        chain += [Link(i, below * generator(i) ** 2 - above) for i, (above, below) in enumerate(self.radicands)]
        chain += [Link(i, below * generator(i) - above) for i, (above, below) in self.values.items()]
        return Component(alphabet.ring, tuple(chain), ()).reduce(numerator, denominator)

    def value(self, index: int) -> Ratio:
        return self.values.get(index) or (self.alphabet.ring.gen(index), self.alphabet.one)


def variants(chart: Chart, alphabet: Alphabet) -> list[Variant]:
    found = [Variant(chart.template, alphabet, {}, (), ())]
    for solved in chart.solved:
        found = [longer for variant in found for longer in _extended(variant, solved)]
    conditions = [alphabet.poly(poly) for poly in chart.conditions]
    return [replace(variant, conditions=tuple(_put_in(variant, poly) for poly in conditions)) for variant in found]


def _put_in(variant: Variant, condition: Poly) -> Poly:
    if any(index in variant.values for index in variables(condition)):
        return variant.reduce(condition, variant.alphabet.one)[0].primitive()[1]
    return condition


def _extended(variant: Variant, solved: Solved) -> Iterator[Variant]:
    alphabet = variant.alphabet
    index = alphabet.ring.variable_to_index(variant.template.quantities[solved.variable].name)
    ratios = [alphabet.ratio(ratio) for ratio in solved.ratios]
    centre, *spread = [variant.reduce(*ratio) for ratio in ratios] if _has_roots(variant, ratios) else ratios
    options = list(_both_roots(variant, centre, spread[0])) if spread else [(variant, centre)]
    if solved.step == 2:
        zero = alphabet.one - 1, alphabet.one
        options = [each for partial, square in options for each in _both_roots(partial, zero, square)]
    for partial, value in options:
        yield replace(partial, values={**partial.values, index: value})


def _has_roots(variant: Variant, ratios: list[Ratio]) -> bool:
    return any(poly.degrees()[index] > 0 for ratio in ratios for poly in ratio for index in variant.values)


def _both_roots(variant: Variant, centre: Ratio, square: Ratio) -> Iterator[tuple[Variant, Ratio]]:
    """centre ± sqrt(square)."""
    alphabet = variant.alphabet
    (above, below), radicand = _pulled_out(square, alphabet)
    if radicand != (alphabet.one, alphabet.one):
        if radicand not in variant.radicands:
            variant = replace(variant, radicands=(*variant.radicands, radicand))
        above = above * alphabet.ring.gen(variant.radicands.index(radicand))
    for sign in (1, -1):
        yield variant, variant.reduce(centre[0] * below + sign * above * centre[1], centre[1] * below)


def _pulled_out(square: Ratio, alphabet: Alphabet) -> tuple[Ratio, Ratio]:
    """q and r with square = q^2*r, where r has no square factor and no number below its line."""
    outside, inside, numbers = [], [], []
    for poly in lowest_terms(*map(alphabet.contracted, square)):
        number, parts = with_content(poly)
        outside.append(prod((part ** (exponent // 2) for part, exponent in parts), start=alphabet.one))
        inside.append(prod((part for part, exponent in parts if exponent % 2), start=alphabet.one))
        numbers.append(number)
    number = numbers[0] * numbers[1]
    whole_number = prod(int(prime) ** (power // 2) for prime, power in fmpz(abs(number)).factor_smooth(_TRIAL_BITS))
    number //= whole_number**2
    above, below = whole_number * outside[0], abs(numbers[1]) * outside[1]
    if inside[0].is_one() and abs(number) == 1:  # 1/sqrt(x) reads better than sqrt(1/x)
        return (above, below * inside[1]), (number * inside[1], alphabet.one)
    return (above, below), (number * inside[0], inside[1])

"""The substitution y = log(w)/k, which turns exp(k*y) into w and y' into w'/(k*w).

k is the largest common factor of the exponents that are left after expansion. Its two signs give different waves: w is
a polynomial for one of them, and the reciprocal of a polynomial for the other. That holds even where both lead to the
same equation for w, as for sine-Gordon, whose waves are then y and -y.
"""

from collections.abc import Hashable, Iterable, Iterator, Mapping, Sequence
from itertools import product
from math import gcd

from tanhwave.language.expressions import Expr
from tanhwave.method.step1_transform.clearing import Collected, ExpandedTerm, cleared
from tanhwave.method.step1_transform.expansion import Expansion, Exponential
from tanhwave.method.step1_transform.model import Jet
from tanhwave.method.step1_transform.ratios import RationalFunction


def common_powers(polynomials: Iterable[Sequence[Collected]]) -> dict[int, int]:
    """For each function that is in an exponential, the greatest common divisor of that exponential's powers."""
    found: dict[int, int] = {}
    for polynomial in polynomials:
        for term in polynomial:
            for key, power in term.factors:
                if isinstance(key, Exponential):
                    found[key.function] = gcd(found.get(key.function, 0), power)
    return dict(sorted(found.items()))


def signed(powers: Mapping[int, int]) -> Iterator[dict[int, int]]:
    for signs in product((1, -1), repeat=len(powers)):
        yield {function: sign * power for sign, (function, power) in zip(signs, powers.items(), strict=True)}


def bare_functions(term: Collected, powers: Mapping[int, int]) -> list[int]:
    """The functions that would leave a log(w) in this term."""
    jets = [key for key, _ in term.factors if isinstance(key, Jet)]
    return [jet.function for jet in jets if jet.function in powers and not any(jet.orders)]


class Substitution:
    """w = exp(rate*y)^power for each function in `powers`. Afterwards the jets of y stand for those of w."""

    def __init__(self, expansion: Expansion, rates: Mapping[int, Expr], powers: Mapping[int, int]) -> None:
        self._expansion = expansion
        self._powers = powers
        self._rates = rates
        self._slopes: dict[Jet, RationalFunction] = {}

    def apply(self, polynomial: Sequence[Collected]) -> list[Collected]:
        ratios = self._expansion.ratios
        parts = []
        for term in polynomial:
            value = ratios.total(ratios.monomial(atoms) * ratios.number(n) for atoms, n in term.coefficient.items())
            for key, power in term.factors:
                value *= self._image(key, power)
            parts.append(ExpandedTerm(value, term.spans))
        return cleared(ratios, parts, self._expansion.units())

    def _image(self, key: Hashable, power: int) -> RationalFunction:
        if isinstance(key, Exponential):
            return self._profile(key) ** (power // self._powers[key.function])
        if isinstance(key, Jet) and key.function in self._powers:
            if key not in self._slopes:
                self._slopes[key] = self._derivative_of_logarithm(key)
            return self._slopes[key] ** power
        return self._expansion.ratios.generator(key) ** power

    def _derivative_of_logarithm(self, jet: Jet) -> RationalFunction:
        expansion = self._expansion
        first = next(index for index, order in enumerate(jet.orders) if order)
        step = tuple(int(index == first) for index in range(len(jet.orders)))
        slope = expansion.ratios.generator(jet._replace(orders=step)) / self._profile(
            Exponential(jet.function, jet.shift)
        )
        rate = expansion.value(self._rates[jet.function]) * expansion.ratios.number(self._powers[jet.function])
        return expansion.derivative(slope, tuple(map(int.__sub__, jet.orders, step))) / rate

    def _profile(self, exponential: Exponential) -> RationalFunction:
        return self._expansion.ratios.generator(exponential.profile(self._expansion.system))

"""Step 3: the algebraic system for the constants of a wave.

With a wave substituted, an equation becomes a function of xi with poles at the sites. It is zero exactly if its
principal part at each pole vanishes, which leaves a constant, and so does one of its values. That is the paper's system
in another basis, in which the conditions of the highest orders are short, factor, and often end the case at once.
"""

from collections.abc import Iterator, Sequence
from math import prod
from typing import Protocol

from tanhwave.algebra import Poly, Ring, coefficients, degree, in_ring, pseudo_remainder
from tanhwave.method.ansatz.poles import Pattern, Pole
from tanhwave.method.ansatz.series import Series, total
from tanhwave.method.step1_transform.frame import Monomial, ShiftedDerivative, WaveEquation

STAGES = (1, 3)
"""The depths at which the expansions stop until deeper ones are asked for."""


class Expandable(Protocol):
    """Functions with unknown constants that can be expanded near a place: see `ansatz.Wave`."""

    pattern: Pattern
    ring: Ring
    symbols: dict[str, Poly]
    definitions: dict[str, tuple[Poly, Poly]]

    def expand(self, sample: ShiftedDerivative, place: Pole, depth: int) -> Series: ...

    def limits(self) -> list[list[Poly]]: ...


def conditions(wave: Expandable, equations: Sequence[WaveEquation]) -> Iterator[list[Poly]]:
    """What makes the equations hold, in layers: the highest order at every pole, then the next, and so on."""
    lifted = [{monomial: in_ring(c, wave.ring) for monomial, c in each.items()} for each in equations]
    limits = wave.limits()
    expansions = []
    for equation in filter(None, lifted):
        places = wave.pattern.singularities(equation)
        for place in places:
            expansions.append(_Expansion(wave, equation, place, with_value=not limits and place == places[0]))
    ends = [_at_rest(equation, values) for equation in lifted for values in limits]
    done = 0
    for depth in (*STAGES, max((expansion.length for expansion in expansions), default=0)):
        rows = [expansion.coefficients(depth) for expansion in expansions if expansion.length > done]
        for level in range(done, depth):
            layer = [_defined(wave, row[level]) for row in rows if level < len(row)]
            yield [poly for poly in (*layer, *(ends if level == 0 else ())) if not poly.is_zero()]
        done = depth


class _Expansion:
    """An equation near one place."""

    def __init__(self, wave: Expandable, equation: WaveEquation, place: Pole, with_value: bool) -> None:
        self._wave, self._equation, self._place = wave, equation, place
        self._orders = {
            monomial: sum(power * wave.pattern.order(sample, place) for sample, power in monomial)
            for monomial in equation
        }
        self._top = max(self._orders.values())
        self.length = self._top + with_value
        """How many of its coefficients must vanish."""

    def coefficients(self, depth: int) -> list[Poly]:
        depth = min(depth, self.length)
        z = self._wave.symbols["z"]
        factors: dict[ShiftedDerivative, Series] = {}

        def term(monomial: Monomial) -> Series:
            cut = z ** (depth - self._top + self._orders[monomial])
            poly, scale = self._equation[monomial], 1
            for sample, power in monomial:
                if sample not in factors:
                    factors[sample] = self._wave.expand(sample, self._place, depth)
                factor = factors[sample].poly % cut
                scale *= factors[sample].scale ** power
                for _ in range(power):
                    poly = poly * factor % cut
            return Series(self._orders[monomial], poly, scale)

        terms = [term(monomial) for monomial, order in self._orders.items() if self._top - order < depth]
        return coefficients(total(terms, z, depth).poly, self._wave.ring.nvars() - 1)


def _at_rest(equation: WaveEquation, values: Sequence[Poly]) -> Poly:
    """The equation where every function has settled at its value."""
    terms = (
        coefficient * prod(values[sample.function] ** power for sample, power in monomial)
        for monomial, coefficient in equation.items()
        if not any(sample.order for sample, _ in monomial)
    )
    return sum(terms, values[0] * 0)


def _defined(wave: Expandable, poly: Poly) -> Poly:
    """The polynomial with the auxiliary names replaced by their values, and cleared of their denominators."""
    for name, (numerator, denominator) in wave.definitions.items():
        variable = wave.ring.variable_to_index(name)
        if degree(poly, variable) > 0:
            poly = pseudo_remainder(poly, denominator * wave.symbols[name] - numerator, variable)[0]
    return poly

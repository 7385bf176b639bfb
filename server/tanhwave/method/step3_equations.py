"""Step 3 of the paper: derive the algebraic system for the constants of a wave.

With a wave substituted, an equation becomes a function of xi with poles at the sites. It is zero exactly if its
principal part at each pole vanishes, which leaves a constant, and so does one of its values. That is the paper's system
in another basis, in which the conditions of the highest orders are short, factor, and often end the case at once.
"""

from collections.abc import Hashable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property, partial
from itertools import chain, islice, product, zip_longest
from math import prod
from typing import NamedTuple, Protocol

from tanhwave.algebra import (
    Link,
    Poly,
    Ring,
    coefficients,
    factors,
    in_ring,
    names_of,
    pseudo_remainder,
    variables,
)
from tanhwave.algebra.polynomials import degrees, distinct
from tanhwave.method.ansatz import Ansatz, Wave
from tanhwave.method.ansatz.base import EndState
from tanhwave.method.ansatz.output_basis import Names
from tanhwave.method.ansatz.poles import Mirror, Pattern, Pole, is_mirrored
from tanhwave.method.ansatz.series import Series, total
from tanhwave.method.ansatz.template import Quantity, Ratio
from tanhwave.method.step1_transform.frame import ShiftedDerivative, WaveEquation, subtract
from tanhwave.method.step1_transform.imaginary import turned
from tanhwave.method.step2_degrees.plan import Candidate, Plan

STAGES = (1, 3)
"""The depths at which the expansions stop until deeper ones are asked for."""
TAIL_ORDERS = 2
"""So many orders of a wave's decay are written down. More make the cases longer, and split them no further."""
SHOWN_EQUATIONS, SHOWN_TERMS = 24, 80
"""Nobody checks more by eye, and the equations of the lowest orders can take longer to expand than the search."""


class Expandable(Protocol):
    """Functions with unknown constants that can be expanded near a place: see `ansatz.Wave`."""

    pattern: Pattern
    ring: Ring
    symbols: dict[str, Poly]
    definitions: dict[str, tuple[Poly, Poly]]

    def expand(self, derivative: ShiftedDerivative, place: Pole, depth: int) -> Series: ...

    def limits(self) -> list[EndState]: ...


class Excerpt(NamedTuple):
    """The general wave of a pattern and the first of its equations, in the constants that the user will see."""

    quantities: Sequence[Quantity]
    profiles: dict[str, Ratio]
    ties: Sequence[Poly]
    """These tie the constants that are shown to those that the search runs on."""
    equations: Sequence[Poly]
    is_whole: bool
    ends: Sequence[Poly] = ()
    """These say that the wave joins the states of the `ends` lines."""


@dataclass
class AlgebraicSystem:
    """The equations for the constants of the waves with one pattern of poles. Nothing is expanded until it is used."""

    ansatz: Ansatz
    pattern: Pattern

    @cached_property
    def wave(self) -> Wave:
        return self.ansatz.wave(self.pattern)

    @cached_property
    def mirrors(self) -> list[Mirror]:
        """Return the ways in which conjugation can take the poles of complex fields to those of their conjugates."""
        pattern = self.pattern
        mirrors = self.ansatz.mirrors if pattern.frame.form.system.complex_fields else ()
        return [each for each in mirrors if is_mirrored(pattern.frame, pattern.poles, pattern.orders, each)]

    @cached_property
    def gauge(self) -> dict[str, Poly]:
        """Return the leading coefficients that the carriers' constant phases make real, each less its conjugate."""
        if len(self.mirrors) != 1 or self.wave.has_characters:
            return {}
        wave, conjugates = self.wave, self.wave.conjugate_constants(self.mirrors[0])
        functions = self.pattern.frame.form.pivots.values()
        names = [wave.coefficient_name(f, *next(iter(wave.parts[f]))) for f in functions if wave.parts[f]]
        return {name: wave.symbols[name] - wave.symbols[conjugates[name]] for name in names}

    @property
    def nonzero(self) -> list[Poly]:
        return [*self.wave.nonzero, *self._speed("moving")]

    @property
    def end_conditions(self) -> list[Poly]:
        """Return what vanishes if the wave joins the states of the `ends` lines."""
        ring, ends = self.wave.ring, self.pattern.frame.ends
        limits = self.wave.limits()[::-1] if ends else []
        return [
            _at_rest({monomial: in_ring(c, ring) for monomial, c in equation.items()}, limit)
            for pair in ends
            for equation, limit in zip(pair, limits, strict=True)
        ]

    def layers(self) -> Iterator[list[Poly]]:
        yield [
            *self.wave.relations,
            *self.gauge.values(),
            *self._speed("standing"),
            *self.end_conditions,
            *self._without_zeros(),
        ]
        yield from conditions(self.wave, self.pattern.frame.equations)

    def layers_with_tails(self) -> Iterator[list[Poly]]:
        """Yield the same layers, and with them what the wave's decay at its ends demands.

        That follows from the rest, but comes as products: a function decays at a rate that the linearised system
        allows, or else faster. A hard system falls apart on them.
        """
        layers, tails = self.layers(), tail_conditions(self.wave, self.pattern.frame.equations)
        yield from islice(layers, 2)
        for layer, tail in zip_longest(layers, tails):
            yield from (each for each in (tail, layer) if each)

    def excerpt(self, names: Names) -> Excerpt:
        """Return what a derivation shows of the system, without the factors that cannot vanish."""
        wave, frame, basis = self.wave, self.pattern.frame, self.wave.output_basis(names)
        known = [factor for poly in wave.nonzero for factor in factors(poly)]
        relations = (
            poly for poly in wave.relations if not frame.form.system.complex_fields or len(variables(poly)) > 1
        )
        polys = chain(relations, self.gauge.values(), chain.from_iterable(conditions(wave, frame.equations)))
        cores = distinct(
            prod((f for f in factors(poly) if f not in known), start=poly**0) for poly in islice(polys, SHOWN_EQUATIONS)
        )
        shown = [in_ring(self._with_unit(poly), basis.ring) for poly in cores if len(poly) <= SHOWN_TERMS]
        functions = frame.form.system.functions
        conjugates = (f"conj({functions[each]})" for each in frame.form.complex_functions)
        profiles = dict(zip((*functions, *conjugates), basis.profiles, strict=True))
        is_whole = len(shown) == len(cores) and next(polys, None) is None
        ends = [in_ring(self._with_unit(poly), basis.ring) for poly in distinct(self.end_conditions)]
        return Excerpt(basis.quantities, profiles, basis.relations, shown, is_whole, ends)

    def _with_unit(self, poly: Poly) -> Poly:
        """Return a polynomial with the I written out that some of its constants have absorbed."""
        frame, place = self.pattern.frame, names_of(self.wave.ring).index
        if not (frame.form.unit and {*map(place, frame.absorbed)}.intersection(variables(poly))):
            return poly
        return turned(poly, place(frame.form.unit), [*map(place, frame.absorbed)])

    def _without_zeros(self) -> list[Poly]:
        """Return what vanishes if the function has no zeros, where that is known. It spares most of the elimination."""
        frame = self.pattern.frame
        if (orders := frame.form.substitution.zero_free) is None or frame.special:
            return []
        speeds = (self.wave.symbols[name] for name, order in zip(frame.speeds, orders, strict=True) if order)
        factor = prod(speeds, start=self.wave.ring.constant(1))
        return [factor * poly for poly in self.wave.without_zeros(0)]

    def _speed(self, motion: str) -> list[Poly]:
        time = self.pattern.frame.time
        return [self.wave.symbols[time]] if time is not None and self.pattern.motion == motion else []


def algebraic_systems(plan: Plan) -> dict[Candidate, Iterator[AlgebraicSystem]]:
    """Return the systems of each candidate: one for each pattern of poles that the balance leaves possible."""
    return {
        each: map(partial(AlgebraicSystem, each.ansatz), each.space.patterns(each.degrees)) for each in plan.candidates
    }


def conditions(wave: Expandable, equations: Sequence[WaveEquation]) -> Iterator[list[Poly]]:
    """Yield what makes the equations hold, in layers: the highest order at every pole, then the next, and so on."""
    ring, pattern = wave.ring, wave.pattern
    lifted = [{monomial: in_ring(c, ring) for monomial, c in each.items()} for each in equations]
    limits = wave.limits()
    expansions, factors = [], dict[Hashable, Series]()
    for equation in filter(None, lifted):
        places = pattern.singularities(equation)
        # The value is shortest where no site is far away.
        middle = None if limits else next(each for each in places if each.offset == places[len(places) // 2].offset)
        expansions += [_Expansion(wave, equation, place, factors, with_value=place == middle) for place in places]
    ends = [_at_rest(equation, limit) for equation in lifted for limit in limits]
    links = _definitions(wave)
    done, longest = 0, max((expansion.length for expansion in expansions), default=0)
    is_short = len(pattern.poles) == 1 and 0 < longest <= STAGES[-1]
    for depth in STAGES[-1:] if is_short else (*STAGES, longest):
        rows = [expansion.coefficients(depth) for expansion in expansions if expansion.length > done]
        for level in range(done, depth):
            layer = [_defined(row[level], links) for row in rows if level < len(row) and row[level]]
            yield [*filter(None, (*layer, *(ends if level == 0 else ())))]
        done = depth


def _definitions(wave: Expandable) -> list[Link]:
    """Return the equation that gives each auxiliary name of the expansions its value."""
    place = names_of(wave.ring).index
    return [Link(place(name), below * wave.symbols[name] - above) for name, (above, below) in wave.definitions.items()]


def tail_conditions(wave: Wave, equations: Sequence[WaveEquation]) -> Iterator[list[Poly]]:
    """Yield for each of the first orders of decay what makes the equations hold to that order, at both ends."""
    z, derivatives = wave.symbols["z"], {each for equation in equations for term in equation for each, _ in term}
    for order in range(1, TAIL_ORDERS + 1):
        layer = []
        for tail, equation in product(wave.tails(sorted(derivatives), order + 1), equations):
            total = z * 0
            for monomial, coefficient in equation.items():
                term = in_ring(coefficient, wave.ring)
                for derivative, power in monomial:
                    for _ in range(power):
                        term = term * tail[derivative] % z ** (order + 1)
                total += term
            layer.append(total // z**order)
        yield [*filter(None, layer)]


class _Expansion:
    """An equation near one place."""

    def __init__(
        self, wave: Expandable, equation: WaveEquation, place: Pole, factors: dict[Hashable, Series], with_value: bool
    ) -> None:
        """All places share the series of the `factors`, since those depend only on how far a site is from the place."""
        self._wave, self._equation, self._place, self._factors = wave, equation, place, factors
        self._orders = {
            monomial: sum([power * wave.pattern.order(derivative, place) for derivative, power in monomial])
            for monomial in equation
        }
        self._top = max(self._orders.values())
        self.length = self._top + with_value
        """How many of its coefficients must vanish."""

    def coefficients(self, depth: int) -> list[Poly]:
        depth, z, terms = min(depth, self.length), self._wave.symbols["z"], []
        for monomial, order in self._orders.items():
            if (needed := depth - self._top + order) > 0:
                poly, scale, cut = self._equation[monomial], 1, z**needed
                for derivative, power in monomial:
                    _, factor, below = self._factor(derivative, depth)
                    factor, scale = factor % cut if needed < depth else factor, scale * below**power
                    for _ in range(power):
                        poly = poly * factor % cut if needed > 1 else poly * factor
                terms.append(Series(order, poly, scale))
        return coefficients(total(terms, z, depth).poly, self._wave.ring.nvars() - 1)

    def _factor(self, derivative: ShiftedDerivative, depth: int) -> Series:
        key = (
            derivative.function,
            derivative.order,
            subtract(derivative.site, self._place.offset),
            self._place.sheet,
            depth,
        )
        if key not in self._factors:
            self._factors[key] = self._wave.expand(derivative, self._place, depth)
        return self._factors[key]


def _at_rest(equation: WaveEquation, limit: EndState) -> Poly:
    """Return the equation where every function has settled at its value."""
    values, rates = limit
    terms = (
        coefficient
        * prod((values[f] * rates[f] ** order if order else values[f]) ** k for (f, _, order), k in monomial)
        for monomial, coefficient in equation.items()
        if rates or not any(derivative.order for derivative, _ in monomial)
    )
    return sum(terms, values[0] * 0)


def _defined(poly: Poly, links: Sequence[Link]) -> Poly:
    """Return the polynomial with the auxiliary names replaced by their values, and cleared of their denominators."""
    powers = degrees(poly)
    for variable, definition in links:
        if powers[variable]:
            poly = pseudo_remainder(poly, definition, variable)[0]
    return poly

"""The roots for complex fields are put in real constants.

The search takes an envelope and its conjugate for two functions. Here each coefficient becomes a + I*A, its partner
a - I*A, and exp(I*k) becomes cos(k) + I*sin(k). The real and the imaginary part of every equation then vanish alone.
"""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from math import prod

from tanhwave.algebra import (
    Component,
    Elimination,
    Link,
    Poly,
    Ring,
    TooLong,
    coefficients,
    decompose,
    degree,
    distinct,
    factors,
    in_ring,
    limited,
    names_of,
    remainder,
)
from tanhwave.algebra.polynomials import generators, variables
from tanhwave.algebra.portfolio import STRATEGIES
from tanhwave.algebra.real import RealPoints
from tanhwave.algebra.state import State
from tanhwave.language.expressions import Symbol
from tanhwave.method.ansatz.carriers import carrier_phases, phase_quantities
from tanhwave.method.ansatz.output_basis import Names, OutputBasis, collected, imaginary_unit
from tanhwave.method.ansatz.poles import Mirror
from tanhwave.method.ansatz.template import Quantity, Role, Template
from tanhwave.method.step1_transform.imaginary import turned
from tanhwave.method.step3_equations import AlgebraicSystem
from tanhwave.method.step4_solve.conjugates import conjugate_points, turns
from tanhwave.method.substitution import charge_of

EFFORT = 4 * 10**6
"""Each strategy may spend this many products of terms on one component."""
LONGEST = 300
"""The real and imaginary parts of a link with more terms take minutes to factor."""
SHORT = 8
"""A link of so many terms is no longer than the equations that it comes from."""


class RealParts:
    """The real constants of one output basis, under one way in which conjugation moves its poles."""

    def __init__(self, system: AlgebraicSystem, output: OutputBasis, mirror: Mirror, names: Names) -> None:
        self._system, self._output, self._frame = system, output, system.pattern.frame
        frame, form = self._frame, self._frame.form
        self._phases = carrier_phases(frame, names)
        self._coefficients = [_coefficients(output, profile) for profile, _ in output.profiles]
        self._conjugates = system.wave.conjugate_constants(mirror) | {
            name: self._coefficients[image][waves]
            for function, image in enumerate(frame.conjugates)
            for waves, name in self._coefficients[function].items()
        }
        self._points = conjugate_points(system, output.ring)
        self._pivots = form.pivots
        self._quantities = [*self._real_quantities(names)]
        self._ring = Ring.get(tuple(each.name for each in self._quantities))
        self._complex = Ring.get((*names_of(self._ring), imaginary_unit(frame)))
        self._symbols, self._unit = generators(self._complex), generators(self._complex)[imaginary_unit(frame)]
        self._circles = [self._circle(*pair) for pair in (*self._angles, *self._gauge_angles.values())]
        plain = self._images(system.wave.odd_constants(mirror))
        self._searched = [*(plain | {name: self._unit * plain[name] for name in frame.absorbed}).values()]
        """The images of the generators in the equations of the search, where some have absorbed an I."""
        self._shown = [*(plain | self._regauged(plain)).values()]
        """Their images in the output basis, whose carriers have other constant phases."""

    def template(self, plain: Template) -> Template:
        """Return the template with two profiles for each function, its real and its imaginary part."""
        ring, form, one = self._ring, self._frame.form, self._ring.constant(1)
        own = plain.profiles[: len(form.system.functions)]
        nonzero = [*self._norms(plain.nonzero), *(generators(ring)[n] for n in self._system.gauge if self._is_shown(n))]
        kept = [poly for poly in plain.relations if {*_names(poly)} <= {*names_of(ring)}]
        return replace(
            plain,
            degrees=plain.degrees[: len(own)],
            ring=ring,
            quantities=tuple(self._quantities),
            continuous_phase=tuple(in_ring(poly, ring) for poly in plain.continuous_phase),
            profiles=tuple((part, one) for above, _ in own for part in self._parts(above, self._shown)),
            nonzero=tuple(distinct(factor for poly in nonzero for factor in factors(poly))),
            relations=(*(in_ring(poly, ring) for poly in kept), *self._circles[: len(self._angles)]),
            symmetries=tuple(self._symmetries(plain)),
            aliases={name: (in_ring(a, ring), in_ring(b, ring)) for name, (a, b) in plain.aliases.items()},
            carriers=self._phases,
            complex_functions=tuple(form.complex_functions),
        )

    def components(self, component: Component) -> Iterator[Component]:
        """Yield the components that hold the real points of one from the search, up to the phases of its carriers."""
        component = component.moved(self._output.ring)
        if not self._points.may_meet(component):
            return
        ties = [part for poly in self._output.relations for part in self._parts(poly, self._shown)] + self._circles
        for phase in self._phases:
            for _, cosine, sine in phase.lattice if phase.order else ():
                ties += self._split((self._symbols[cosine] + self._unit * self._symbols[sine]) ** phase.order - 1)
        functions = [*self._pivots.values()] if self._output.relations else []
        for part, gauged in self._gauges(component, functions):
            real, imaginary = ([generators(self._ring)[name + end] for name in gauged] for end in ("", "i"))
            yield from self._real_points(part, [*imaginary, *ties], real)

    def _real_points(self, component: Component, zero: Sequence[Poly], nonzero: Sequence[Poly]) -> list[Component]:
        """Return the components with its real points, at which some more polynomials are zero and some are not.

        If its chain is too long, the system is solved afresh where the short links hold. That may give more waves.
        """

        def parts(polys: Iterable[Poly]) -> list[Poly]:
            return [part for poly in polys for part in self._parts(poly, self._searched)]

        with suppress(TooLong):
            if all(len(poly) <= LONGEST for poly in _polys(component)):
                return self._solved([[*zero, *parts(_polys(component))]], [*nonzero, *self._norms(component.nonzero)])
        known = [factor for poly in self._system.nonzero for factor in factors(poly)]
        links, divisors = ([p for p in polys if len(p) <= SHORT] for polys in (_polys(component), component.nonzero))
        cores = (
            [prod((each for each in factors(poly) if each not in known), start=poly**0) for poly in layer if poly]
            for layer in self._system.layers()
        )
        layers = [[*zero, *parts(links)], *map(parts, cores)]
        return self._solved(layers, [*nonzero, *self._norms(known), *self._norms(divisors)])

    def _gauges(self, component: Component, functions: Sequence[int]) -> Iterator[tuple[Component, list[str]]]:
        """Yield the parts of a component, each with a coefficient of each function that is not zero on it.

        That is the one to be taken real. One that vanishes nowhere is preferred, since it leaves no special case.
        """
        if not functions:
            yield component, []
            return
        options = []
        for _, name in sorted(self._coefficients[functions[0]].items(), key=lambda item: -sum(item[0])):
            values = [self._value(each) for each in (name, self._conjugates[name])]
            if not any(map(component.vanishes, values)):
                special = decompose([*values, *_polys(component)], component.nonzero)
                options.append((name, [each for each in special if self._points.may_meet(each)]))
                if not options[-1][1]:
                    break
        if not options:
            yield from self._gauges(component, functions[1:]) if not self._system.wave.parts[functions[0]] else ()
            return
        name, special = min(options, key=lambda option: bool(option[1]))
        yield from ((part, [name, *others]) for part, others in self._gauges(component, functions[1:]))
        for each in special:
            yield from self._gauges(each, functions)

    def _value(self, name: str) -> Poly:
        """Return what vanishes with a coefficient of the output basis, in the coefficients of the search."""
        value = next(self._output.symbols[name] - poly for poly in self._output.relations if name in _names(poly))
        return prod((each for each in factors(value) if self._conjugates.keys() & _names(each)), start=value**0)

    def _solved(self, layers: Sequence[Sequence[Poly]], nonzero: Sequence[Poly]) -> list[Component]:
        """Return the components that may have real points, by the first strategy that is quick, or raise `TooLong`."""
        points = RealPoints(frozenset(range(self._ring.nvars())))
        equations = [distinct(filter(None, layer)) for layer in layers]
        for strategy in STRATEGIES:
            with suppress(TooLong), limited(EFFORT):
                start = State(real=points if len(layers) > 1 else None)
                elimination = Elimination(self._ring, equations, nonzero, strategy=strategy, start=start)
                while not elimination.advance():
                    pass
                return [*filter(points.may_meet, elimination.components)]
        raise TooLong

    @property
    def _angles(self) -> list[tuple[str, str]]:
        return [(cosine, sine) for phase in self._phases for _, cosine, sine in phase.lattice]

    @property
    def _gauge_angles(self) -> dict[int, tuple[str, str]]:
        """Return the cosine and sine by which each carrier is turned, where the search has made another number real."""
        is_turned = self._output.relations and self._system.gauge
        functions = self._pivots.items() if is_turned else ()
        return {index: (f"gc{index}", f"gs{index}") for index, f in functions if self._system.wave.parts[f]}

    def _real_quantities(self, names: Names) -> Iterator[Quantity]:
        frame, seen = self._frame, set()
        speeds = [each for each in self._output.quantities if each.role == Role.SPEED]
        rates = phase_quantities(frame, self._phases, speeds, self._output.quantities)
        gone = {imaginary_unit(frame), *turns(frame.form), *(each.name for each in rates)}
        for each in self._output.quantities:
            partner = self._conjugates.get(each.name, each.name)
            if each.name not in gone and partner not in seen:
                seen.add(each.name)
                yield each
                if partner != each.name:
                    assert isinstance(each.value, Symbol)
                    yield Quantity(f"{each.name}i", each.role, Symbol(names(each.value.name.upper())))
        yield from rates
        for pair in self._gauge_angles.values():
            yield from (Quantity(name, Role.HIDDEN, Symbol(names(name))) for name in pair)

    def _images(self, odd: Sequence[str]) -> dict[str, Poly]:
        """Return each generator of the output basis in the real constants and I."""
        symbols, unit = self._symbols, self._unit
        angles = {k: symbols[c] + unit * symbols[s] for phase in self._phases for k, c, s in phase.lattice}
        circular = turns(self._frame.form)

        def image(name: str) -> Poly:
            if name in circular:
                return angles[circular[name]]
            if name not in symbols:
                value = symbols[partner := self._conjugates[name]] - unit * symbols[f"{partner}i"]
                return -value if name in odd else value
            if f"{name}i" in symbols:
                return symbols[name] + unit * symbols[f"{name}i"]
            return unit * symbols[name] if name in odd else symbols[name]

        return {name: image(name) for name in names_of(self._output.ring)}

    def _regauged(self, images: dict[str, Poly]) -> dict[str, Poly]:
        """Return the coefficients of the search, with each carrier turned by its angle."""
        wave, symbols, found = self._system.wave, self._symbols, {}
        for function, image in enumerate(self._frame.conjugates) if self._gauge_angles else ():
            factor = self._unit**0
            for index, (cosine, sine) in self._gauge_angles.items():
                charge = charge_of(self._phases[index].charges, function, image)
                unit = self._unit if charge > 0 else -self._unit
                factor *= (symbols[cosine] + unit * symbols[sine]) ** abs(charge)
            for name in (f"a{function}", *(wave.coefficient_name(function, *key) for key in wave.parts[function])):
                found[name] = factor * images[name]
        return found

    def _symmetries(self, plain: Template) -> Iterator[dict[str, Poly]]:
        """Yield the changes of sign that the mirror image and half a turn of each carrier give together."""
        flips = [{*each} for each in plain.symmetries]
        for index in self._pivots:
            charges = zip(self._phases[index].charges, self._coefficients, strict=False)
            flips.append({name for charge, own in charges if charge % 2 for name in own.values()})
        group = [set[str]()]
        for flip in flips:
            group += [each ^ flip for each in group]
        for negated in group[1:]:
            parts = {*negated, *(f"{name}i" for name in negated)}
            yield {name: -generator for name, generator in generators(self._ring).items() if name in parts}

    def _is_shown(self, name: str) -> bool:
        return not self._output.relations and name in self._symbols

    def _circle(self, cosine: str, sine: str) -> Poly:
        return generators(self._ring)[cosine] ** 2 + generators(self._ring)[sine] ** 2 - 1

    def _parts(self, poly: Poly, images: Sequence[Poly]) -> list[Poly]:
        """Return the real and the imaginary part of a multiple, in which each exp(I*k) has its powers about zero."""
        poly = in_ring(poly, self._output.ring)
        value = poly.compose(*images, ctx=self._complex)
        for name in turns(self._frame.form) if poly else ():
            place = names_of(self._output.ring).index(name)
            value *= turned(images[place], self._ring.nvars(), [self._ring.nvars()], 2) ** (degree(poly, place) // 2)
        return self._split(value)

    def _split(self, poly: Poly) -> list[Poly]:
        """Return the real and the imaginary part."""
        place = self._ring.nvars()
        circles = [Link(variables(each)[-1], each) for each in self._circles]
        parts = [remainder(in_ring(each, self._ring), circles) for each in coefficients(turned(poly, place, ()), place)]
        return [*parts, *[self._ring.constant(0)] * (2 - len(parts))]

    def _norms(self, polys: Iterable[Poly]) -> Iterator[Poly]:
        """Yield what is not zero at a real point at which these are not."""
        circular = turns(self._frame.form)
        for factor in distinct(factor for poly in polys for factor in factors(poly)):
            if str(factor) not in circular:
                real, imaginary = self._parts(factor, self._searched)
                yield real**2 + imaginary**2 if real and imaginary else real + imaginary


def _coefficients(output: OutputBasis, profile: Poly) -> dict[tuple[int, ...], str]:
    """Return the coefficient of each product of powers of the waves."""
    waves = map(names_of(output.ring).index, output.of_role(Role.WAVE))
    return {powers: str(each) for powers, each in collected(profile, waves).items()}


def _names(poly: Poly) -> list[str]:
    return [names_of(poly.context())[index] for index in variables(poly)]


def _polys(component: Component) -> list[Poly]:
    return [link.poly for link in component.chain]

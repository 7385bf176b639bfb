"""The algebraic system of one pattern of poles is solved, and the roots that are no waves are set aside."""

from collections.abc import Sequence
from contextlib import suppress
from functools import partial

from tanhwave.algebra import Component, Link, Portfolio, decompose, extend, in_ring, variables
from tanhwave.algebra.effort import TooLong, limited
from tanhwave.algebra.points import GenericPoint
from tanhwave.method.ansatz import Wave
from tanhwave.method.ansatz.output_basis import Names, OutputBasis
from tanhwave.method.ansatz.template import Branch, Role, Template
from tanhwave.method.step1_transform.frame import general_basis
from tanhwave.method.step3_equations import AlgebraicSystem, conditions
from tanhwave.method.step4_solve.painleve import local_elimination

OUTPUT_EFFORT = 3 * 10**6
"""This many products of terms, a second or so, may go into putting one component in the user's constants."""


class Case:
    """The solving of one algebraic system, which can be paused."""

    def __init__(self, system: AlgebraicSystem) -> None:
        self.system, self.wave = system, system.wave
        self.images = [AlgebraicSystem(system.ansatz, image) for image in system.pattern.orbit]
        """These are the systems of the symmetric patterns that have not been started."""
        ring = self.wave.ring
        scalars = [*map(ring.variable_to_index, self.wave.wave_numbers)]
        self.solver = Portfolio(
            ring, system.layers(), system.nonzero, scalars, partial(local_elimination, system.pattern)
        )


def is_wave(wave: Wave, component: Component) -> bool:
    """Return False if xi is constant, a denominator is zero, or the root is periodic or of a simpler class."""
    frame = wave.pattern.frame
    if not frame.rank and all(component.vanishes(wave.symbols[speed]) for speed in frame.speeds):
        return False
    for denominator in frame.denominators:
        if all(component.vanishes(poly) for layer in conditions(wave, [denominator]) for poly in layer):
            return False
    return not wave.is_simpler(component) and not _is_periodic(wave, component)


def _is_periodic(wave: Wave, component: Component) -> bool:
    """Return whether the sites along each axis repeat after a few steps, which makes the wave a pattern."""
    fixed = {wave.ring.name(link.variable) for link in component.chain}
    if not wave.pattern.frame.rank or fixed.isdisjoint(wave.wave_numbers):
        return False
    point = GenericPoint(component)
    return all(
        any(point.vanishes(poly) and component.vanishes(poly) for poly in wave.periods(axis))
        for axis in general_basis(wave.pattern.frame.rank)
    )


def branches(case: Case, components: list[Component], names: Names) -> tuple[list[Branch], int]:
    """Return the components in the constants that the user will see, and how many were too involved for that."""
    found: list[Branch] = []
    lost = 0
    for output, group in case.wave.output_bases(names, components) if components else []:
        template = _template(case, output, names)
        for component in group:
            try:
                parts = _in_output_basis(component.moved(output.ring), output, case.wave.unknowns)
                found += [Branch(template, part) for part in parts]
            except TooLong:
                lost += 1
    return found, lost


def _template(case: Case, output: OutputBasis, names: Names) -> Template:
    wave, frame = case.wave, case.wave.pattern.frame
    angles = names.numbered("d", frame.rank)
    return Template(
        ansatz=case.system.ansatz.name,
        degrees=wave.pattern.degrees,
        ring=output.ring,
        quantities=tuple(output.quantities),
        xi=names("xi"),
        delta=names("delta"),
        lattice_phase=tuple(tuple((k, d) for k, d in zip(row, angles, strict=True) if k) for row in frame.basis),
        continuous_phase=tuple(output.symbols[name] for name in output.of_role(Role.SPEED)),
        profiles=tuple(output.profiles),
        substitution=frame.form.substitution,
        nonzero=tuple(in_ring(poly, output.ring) for poly in wave.nonzero),
        relations=(*(in_ring(poly, output.ring) for poly in frame.form.relations), *output.identities),
        symmetries=tuple(output.symmetries),
        frequency=case.system.ansatz.frequency,
        aliases=output.aliases,
    )


def _in_output_basis(component: Component, output: OutputBasis, unknowns: Sequence[str]) -> list[Component]:
    """Return the component in the output basis. Solving afresh reads better, and extending fails less often."""
    if not output.relations:
        return [component]
    with suppress(TooLong), limited(OUTPUT_EFFORT):
        return decompose([*(link.poly for link in component.chain), *output.relations], component.nonzero)
    with limited(OUTPUT_EFFORT):
        return extend(component, _definitions(output, unknowns))


def _definitions(output: OutputBasis, unknowns: Sequence[str]) -> list[Link]:
    """Return the relations of an output basis as a chain above the unknowns. Each brings in one generator."""
    known = {index for index, name in enumerate(output.ring.names()) if name in unknowns}
    links: list[Link] = []
    for _ in output.relations:
        for poly in output.relations:
            if len(fresh := {*variables(poly)} - known) == 1:
                links.append(Link(min(fresh), poly))
                known |= fresh
    return links

"""The roots of an algebraic system are put in the constants that the user will see."""

from collections.abc import Sequence
from contextlib import suppress

from tanhwave.algebra import Component, Link, decompose, extend, in_ring, variables
from tanhwave.algebra.effort import TooLong, limited
from tanhwave.method.ansatz.output_basis import Names, OutputBasis
from tanhwave.method.ansatz.template import Branch, Role, Template
from tanhwave.method.step3_equations import AlgebraicSystem

OUTPUT_EFFORT = 3 * 10**6
"""This many products of terms, a second or so, may go into putting one component in the user's constants."""


def branches(system: AlgebraicSystem, components: list[Component], names: Names) -> tuple[list[Branch], int]:
    """Return the components in the constants that the user will see, and how many were too involved for that."""
    found: list[Branch] = []
    lost = 0
    for output, group in system.wave.output_bases(names, components) if components else []:
        template = _template(system, output, names)
        for component in group:
            try:
                parts = _in_output_basis(component.moved(output.ring), output, system.wave.unknowns)
                found += [Branch(template, part) for part in parts]
            except TooLong:
                lost += 1
    return found, lost


def _template(system: AlgebraicSystem, output: OutputBasis, names: Names) -> Template:
    wave, frame = system.wave, system.wave.pattern.frame
    angles = names.numbered("d", frame.rank)
    return Template(
        ansatz=system.ansatz.name,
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
        frequency=system.ansatz.frequency,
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

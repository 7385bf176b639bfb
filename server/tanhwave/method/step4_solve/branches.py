"""The roots of an algebraic system are put in the constants that the user will see."""

from collections.abc import Iterator, Sequence
from contextlib import suppress

from tanhwave.algebra import (
    Component,
    Link,
    decompose,
    distinct,
    extend,
    factors,
    in_ring,
    primitive_part,
    remainder,
    variables,
)
from tanhwave.algebra.effort import TooLong, limited
from tanhwave.method.ansatz.output_basis import Names, OutputBasis
from tanhwave.method.ansatz.template import Branch, Role, Template
from tanhwave.method.step3_equations import AlgebraicSystem
from tanhwave.method.step4_solve.real_parts import RealParts

OUTPUT_EFFORT = 3 * 10**6
"""This many products of terms, a second or so, may go into putting one component in the user's constants."""
REAL_EFFORT = 10 * OUTPUT_EFFORT
"""This many may go into splitting one component of complex fields into its real and imaginary parts."""


def branches(system: AlgebraicSystem, components: list[Component], names: Names) -> Iterator[Branch | None]:
    """Yield the components in the constants that the user will see, and None for one that is too long for that."""
    for output, group in system.wave.output_bases(names, components) if components else []:
        template = _template(system, output, names)
        for mirror in system.mirrors:
            yield from _in_real_constants(RealParts(system, output, mirror, names), template, group)
        for component in () if system.mirrors else group:
            parts = _in_output_basis(component.moved(output.ring), output, system.wave.unknowns)
            yield from (Branch(template, part) for part in parts)


def _in_real_constants(real: RealParts, plain: Template, components: Sequence[Component]) -> Iterator[Branch | None]:
    template = real.template(plain)
    for component in components:
        try:
            with limited(REAL_EFFORT):
                parts = [*real.components(component)]
        except TooLong:
            yield None
        else:
            yield from (Branch(template, part) for part in parts)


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
        variables=(*frame.form.system.lattice, *frame.form.system.continuous),
    )


def _in_output_basis(component: Component, output: OutputBasis, unknowns: Sequence[str]) -> list[Component]:
    """Return the component in the output basis. Solving afresh reads better, and extending fails less often."""
    if not output.relations:
        return [component]
    with suppress(TooLong), limited(OUTPUT_EFFORT):
        return decompose([*(link.poly for link in component.chain), *output.relations], component.nonzero)
    links = _definitions(output, unknowns)
    with suppress(TooLong), limited(OUTPUT_EFFORT):
        return extend(component, links)
    return [_stacked(component, links)]


def _stacked(component: Component, links: Sequence[Link]) -> Component:
    """Return the component with the links on top of its chain, and none of them factored.

    The chain may then be reducible. Its components differ in the signs of roots such as sqrt(m), and any one of them
    has every wave of the given component, up to a shift of the phase.
    """
    chain = [*component.chain]
    for variable, poly in links:
        chain.append(Link(variable, primitive_part(remainder(poly, chain), variable)))
    initials = (factor for link in chain[len(component.chain) :] for factor in factors(link.initial))
    return Component(component.ring, tuple(chain), tuple(distinct([*component.nonzero, *initials])))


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

"""Step 4: solve the algebraic system of one pattern of poles, and set aside the roots that are no waves."""

from collections.abc import Sequence
from functools import partial
from itertools import chain

from tanhwave.algebra import Component, Race, decompose
from tanhwave.method.ansatz import Ansatz, Wave
from tanhwave.method.ansatz.spelling import Names, Spelling
from tanhwave.method.local_series import local_elimination
from tanhwave.method.poles import Pattern
from tanhwave.method.step3_equations import conditions
from tanhwave.method.template import Branch, Role, Template


class Case:
    """The search for the waves of one pattern."""

    def __init__(self, ansatz: Ansatz, pattern: Pattern) -> None:
        self.ansatz = ansatz
        self.wave = wave = ansatz.wave(pattern)
        self.given, self.nonzero = [*wave.relations], wave.nonzero
        if pattern.frame.time is not None and pattern.motion != "either":
            (self.nonzero if pattern.motion == "moving" else self.given).append(wave.symbols[pattern.frame.time])
        layers = chain([self.given], conditions(wave, pattern.frame.equations))
        scalars = [*map(wave.ring.variable_to_index, wave.wave_numbers)]
        self.race = Race(wave.ring, layers, self.nonzero, scalars, partial(local_elimination, pattern))


def is_wave(wave: Wave, component: Component) -> bool:
    """False if xi is constant, if a denominator of the system is zero, or if the wave is of a simpler class."""
    frame = wave.pattern.frame
    if not frame.rank and all(component.vanishes(wave.symbols[speed]) for speed in frame.speeds):
        return False
    for denominator in frame.denominators:
        if all(component.vanishes(poly) for layer in conditions(wave, [denominator]) for poly in layer):
            return False
    return not wave.is_simpler(component)


def branches(case: Case, components: list[Component], names: Names) -> list[Branch]:
    """The components in terms of the constants that the user will see."""
    groups = case.wave.spellings(names, components) if components else []
    return [branch for spelling, group in groups for branch in _spelled(case, spelling, group, names)]


def _spelled(case: Case, spelling: Spelling, components: Sequence[Component], names: Names) -> list[Branch]:
    wave, frame = case.wave, case.wave.pattern.frame
    angles = names.numbered("d", frame.rank)
    template = Template(
        ansatz=case.ansatz.name,
        degrees=wave.pattern.degrees,
        ring=spelling.ring,
        quantities=tuple(spelling.quantities),
        xi=names("xi"),
        delta=names("delta"),
        lattice_phase=tuple(tuple((k, d) for k, d in zip(row, angles, strict=True) if k) for row in frame.basis),
        continuous_phase=tuple(spelling.symbols[name] for name in spelling.of_role(Role.SPEED)),
        profiles=tuple(spelling.profiles),
        logarithms=frame.form.logarithms,
        nonzero=tuple(poly.project_to_context(spelling.ring) for poly in wave.nonzero),
        relations=(*(poly.project_to_context(spelling.ring) for poly in frame.form.relations), *spelling.identities),
        symmetries=tuple(spelling.symmetries),
        aliases=spelling.aliases,
    )
    found = [component.moved(spelling.ring) for component in components]
    if spelling.relations:
        found = [
            part
            for whole in found
            for part in decompose([*(link.poly for link in whole.chain), *spelling.relations], whole.nonzero)
        ]
    return [Branch(template, component) for component in found]

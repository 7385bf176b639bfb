"""The algebraic system of one pattern of poles is solved, and the roots that are no waves are set aside."""

from functools import partial

from tanhwave.algebra import Component, Portfolio
from tanhwave.algebra.points import GenericPoint
from tanhwave.method.ansatz import Wave
from tanhwave.method.step1_transform.frame import general_basis
from tanhwave.method.step3_equations import AlgebraicSystem, conditions
from tanhwave.method.step4_solve.painleve import local_elimination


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

"""One wave of a family, and its values."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from tanhwave.numerics.evaluation import Function

Interval = tuple[float, float]

_SAMPLES = 241
_MOST_SITES = 400


@dataclass(frozen=True, slots=True)
class SampledWave:
    functions: Mapping[str, Function]
    values: Mapping[str, complex]
    """Every parameter and free constant."""
    free: tuple[str, ...]
    """Those that can be changed at will. The conditions then fix the others."""
    origin: Mapping[str, float]
    """Where each variable is held while it is not varied."""
    axis: str
    on_lattice: bool
    core: Interval
    """The part of the axis where the wave is, with the other variables at the origin."""
    time: str | None
    """The variable in which the wave moves along the axis: time, or else a second direction."""
    times: Interval
    velocity: float
    rate: float
    """How fast the phase turns with time."""
    real: bool
    regular: bool
    """Free of poles."""
    usual: bool
    """Its elliptic functions, if it has any, have 0 < m < 1."""

    @property
    def window(self) -> Interval:
        """The part of the axis that the wave crosses within `times`."""
        ends = [end for time in self.times for end in self.core_at(time)]
        return min(ends), max(ends)

    def core_at(self, time: float) -> Interval:
        way = self.velocity * (time - self.origin[self.time]) if self.time else 0.0
        return self.core[0] + way, self.core[1] + way

    def sites(self, window: Interval) -> range:
        return range(math.ceil(window[0]), math.floor(window[1]) + 1) if self.on_lattice else range(0)

    def along(self, function: str, positions: Sequence[float], time: float) -> tuple[complex, ...]:
        """Values on the axis: nan at a pole."""
        point = {**self.values, **self.origin, **({self.time: time} if self.time else {})}
        return tuple(self.functions[function](point | {self.axis: position}) for position in positions)


@dataclass(frozen=True, slots=True)
class Profile:
    positions: tuple[float, ...]
    curves: Mapping[str, tuple[complex, ...]]
    sites: tuple[int, ...]
    """None for a PDE, or where they would be too dense to tell apart."""
    points: Mapping[str, tuple[complex, ...]]


def profile(wave: SampledWave, time: float = 0.0, window: Interval | None = None) -> Profile:
    """Each function as a curve through the window, and at the lattice sites in it."""
    window = window or wave.window
    positions = spaced(window, _SAMPLES)
    sites = tuple(wave.sites(window)) if window[1] - window[0] < _MOST_SITES else ()
    curves, points = ({u: wave.along(u, where, time) for u in wave.functions} for where in (positions, sites))
    return Profile(positions, curves, sites, points)


def spaced(interval: Interval, count: int) -> tuple[float, ...]:
    start, end = interval
    return tuple(start + (end - start) * index / (count - 1) for index in range(count))

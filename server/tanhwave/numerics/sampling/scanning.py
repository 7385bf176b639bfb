"""The functions of a wave along one line: how far they change, whether they have poles, and where they change."""

import cmath
from collections.abc import Callable, Mapping, Sequence
from itertools import pairwise

from tanhwave.numerics.sampling.wave import Interval, spaced

Curve = Callable[[float], complex]

_SAMPLES = 161
_STEEP = 0.4
"""A step between two samples that is this part of the whole range is a pole, unless a closer look resolves it."""
_CLOSER_LOOK = 17
_STRAIGHT = 1e-3
"""The part of its largest bend below which the end of a curve is a straight line."""
_SLOPING = 0.02
"""The part of its largest step above which the end of a curve is not level."""


class Scan:
    """Samples of some curves over an interval."""

    def __init__(self, curves: Mapping[str, Curve], interval: Interval) -> None:
        self._curves = curves
        self.positions = spaced(interval, _SAMPLES)
        self.values = {u: [curve(x) for x in self.positions] for u, curve in curves.items()}
        self.finite = {u: [value for value in each if cmath.isfinite(value)] for u, each in self.values.items()}
        self.is_defined = all(len(each) >= _SAMPLES // 2 for each in self.finite.values())
        self.sizes = {u: max(map(abs, each), default=0.0) or 1.0 for u, each in self.finite.items()}
        heights = {u: _height(each) for u, each in self.finite.items() if each}
        self.heights = {u: height for u, height in heights.items() if height > 1e-9 * self.sizes[u]}
        """The ranges of the curves that are not constant."""
        self._steps = {u: [abs(b - a) / h for a, b in pairwise(self.values[u])] for u, h in self.heights.items()}
        steep = [(u, index) for u, each in self._steps.items() for index, step in enumerate(each) if not step < _STEEP]
        self.is_smooth = not steep
        bends = {u: _bends(self.values[u]) for u in self.heights if _slopes_at_an_end(self._steps[u])}
        self.ramps = {u: each for u, each in bends.items() if max(each[0], each[-1]) < _STRAIGHT * max(each)}
        """The second differences of the curves that end in a sloping line. Their waves are where they bend."""
        self.grows = len(bends) > len(self.ramps)
        """Whether a curve neither levels out nor straightens at its ends."""
        self.is_regular = all(self._resolves(u, *self.positions[index : index + 2]) for u, index in steep)

    def core(self, least: float) -> Interval:
        """Return where a curve changes by at least this part of its largest step, with a margin.

        On a ramp it is the slope that must change.
        """
        changes = self._steps | self.ramps
        limits = {u: least * max(each) for u, each in changes.items()}
        visible = [index for u, each in changes.items() for index, step in enumerate(each) if step > limits[u]]
        if not (self.is_regular and visible):
            visible = [_SAMPLES // 4, 3 * _SAMPLES // 4]
        return self.positions[max(min(visible) - 5, 0)], self.positions[min(max(visible) + 6, _SAMPLES - 1)]

    @property
    def middle(self) -> Interval:
        """The middle eighth of the interval, which is all that can be shown of a wave that grows exponentially."""
        return self.positions[7 * _SAMPLES // 16], self.positions[9 * _SAMPLES // 16]

    def prominence(self, name: str) -> float:
        """Return the height of a wave against the size of its values, or on a ramp its change of slope against that."""
        if name not in self.ramps:
            return self.heights.get(name, 0.0) / self.sizes[name]
        steps = [b - a for a, b in pairwise(self.values[name])]
        return _height(steps) / max(map(abs, steps))

    @property
    def steepest(self) -> float:
        """The place where a curve changes fastest, or the middle if none changes."""
        steps = [(step, index) for each in self._steps.values() for index, step in enumerate(each) if step > 0]
        return self.positions[max(steps)[1] if steps else _SAMPLES // 2]

    def _resolves(self, name: str, start: float, end: float) -> bool:
        """Return whether a steep step falls apart into small ones. At a pole or a jump it never does."""
        values = [self._curves[name](x) for x in spaced((start, end), _CLOSER_LOOK)]
        return all(abs(b - a) < _STEEP * self.heights[name] for a, b in pairwise(values))


def own_scale(curves: Sequence[Curve], centre: float) -> float:
    """Return the distance from the centre at which some curves change most as it doubles, or 1 if there is none.

    >>> own_scale([lambda x: 1 / (1 + (x / 100) ** 2)], 0), own_scale([lambda x: 1 / x**2], 0)
    (64.0, 1.0)
    """
    distances = [2.0**power for power in range(-12, 13)]
    changes = [sum(abs(curve(centre + 2 * r) - curve(centre + r)) for curve in curves) for r in distances]
    peak = changes.index(max(changes))
    return distances[peak] if 0 < peak < len(distances) - 1 else 1.0


def _slopes_at_an_end(steps: Sequence[float]) -> bool:
    return max(steps[0], steps[-1]) > _SLOPING * max(steps)


def _bends(values: Sequence[complex]) -> list[float]:
    return [abs(a - 2 * b + c) for a, b, c in zip(values, values[1:], values[2:], strict=False)]


def _height(values: Sequence[complex]) -> float:
    parts = [value.real for value in values], [value.imag for value in values]
    return max(max(part) - min(part) for part in parts)

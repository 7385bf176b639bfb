"""Where a wave is, how it moves, and how well it would look.

The phases are the innermost arguments that hold a variable. They give the scale and the speed. The functions are then
scanned over many such widths, and the frame is cut down to the part where they change.
"""

import cmath
import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import pairwise

from flint import arb

from tanhwave.language import children, symbols
from tanhwave.language.expressions import Call, Expr
from tanhwave.language.model import System
from tanhwave.numerics.evaluation import Function, evaluator
from tanhwave.numerics.sampling.wave import Interval, SampledWave, spaced

_SCAN = 161
_REACH = 12.0
"""How far the phase of a solitary wave is scanned to either side."""
_FEWEST_SITES = 12
_POLE = 0.4
"""A step between two samples that is this part of the whole range is taken for a pole."""


@dataclass(frozen=True, slots=True)
class Look:
    wave: SampledWave
    contrast: float
    """The height of the wave against the size of its values, for the function where that is least."""
    steepness: float
    """The change of phase along one unit of the axis."""


class PlotWindow:
    """Frames the waves of one family."""

    def __init__(self, system: System, formulas: Mapping[str, Expr]) -> None:
        self.system = system
        self.variables = (*system.lattice, *system.continuous)
        self.calls = list(dict.fromkeys(call for each in formulas.values() for call in self._innermost(each)))
        self._functions = {name: evaluator(formula, system.continuous) for name, formula in formulas.items()}
        self._varying = [name for name, formula in formulas.items() if self._varies(formula)]
        self._arguments = [
            [evaluator(argument, system.continuous) for argument in call.arguments] for call in self.calls
        ]

    def look(self, values: Mapping[str, complex], origin: Mapping[str, float]) -> Look | None:
        """None if the functions have no values there."""
        point = {**values, **origin}
        slopes = {x: [_slope(phase, point, x) for phase, *_ in self._arguments] for x in self.variables}
        if not all(cmath.isfinite(slope) for each in slopes.values() for slope in each):
            return None
        ordered = sorted(self.variables, key=lambda x: (not any(slopes[x]), x == self.system.time))
        axis, others = ordered[0], ordered[1:]
        time = self.system.time if self.system.time in others else next(iter(others), None)

        positions = spaced(self._scanned(point, axis, slopes[axis]), _SCAN)
        curves = {u: [f(point | {axis: x}) for x in positions] for u, f in self._functions.items()}
        finite = {u: [value for value in curve if cmath.isfinite(value)] for u, curve in curves.items()}
        if any(len(each) < _SCAN // 2 for each in finite.values()):
            return None
        sizes = {u: max(map(abs, each)) or 1.0 for u, each in finite.items()}
        heights = {u: _height(finite[u]) for u in self._varying if _height(finite[u]) > 1e-9 * sizes[u]}
        steps = {u: [abs(b - a) / height for a, b in pairwise(curves[u])] for u, height in heights.items()}
        regular = all(step < _POLE for each in steps.values() for step in each)

        along, across = next(((k, w) for k, w in zip(slopes[axis], slopes[time or axis], strict=True) if k), (1, 0))
        across = across if time else 0
        velocity = -(across / along).real
        on_lattice = axis in self.system.lattice
        core = _core(positions, list(steps.values()), regular, on_lattice)
        span = _rounded(0.4 * (core[1] - core[0]) / abs(velocity)) if abs(velocity) > 1e-9 else 5.0
        now = origin[time] if time else 0.0
        later = point | {axis: sum(core) / 2} | ({time: now + span / 3} if time else {})
        real = not any(
            abs(value.imag) > 1e-9 * sizes[u] for u, f in self._functions.items() for value in (*finite[u], f(later))
        )
        wave = SampledWave(
            functions=self._functions,
            values=values,
            free=(),
            origin=origin,
            axis=axis,
            on_lattice=on_lattice,
            core=core,
            time=time,
            times=(now - span, now + span),
            velocity=velocity,
            rate=abs(across),
            real=real,
            regular=regular,
            usual=all(0 < m(point).real < 1 for _, *parameter in self._arguments for m in parameter),
        )
        return Look(wave, min((heights.get(u, 0.0) / sizes[u] for u in self._varying), default=1.0), abs(along))

    def _scanned(self, point: Mapping[str, complex], axis: str, slopes: Sequence[complex]) -> Interval:
        ends = []
        for call, (phase, *parameter), slope in zip(self.calls, self._arguments, slopes, strict=True):
            if slope:
                periodic = (call.function in ("sin", "cos", "tan", "cot", "sec", "csc")) == (abs(slope.imag) < 1e-12)
                reach = 4 * _quarter_period(parameter[0](point)) if parameter else 2 * math.pi if periodic else _REACH
                centre = (point[axis] - phase(point) / slope).real
                ends += [centre - reach / abs(slope), centre + reach / abs(slope)]
        return (min(ends), max(ends)) if ends else (-_REACH, _REACH)

    def _varies(self, formula: Expr) -> bool:
        return not set(symbols(formula)).isdisjoint(self.variables)

    def _innermost(self, formula: Expr) -> Iterator[Call]:
        inner = [call for child in children(formula) for call in self._innermost(child)]
        yield from inner
        if not inner and isinstance(formula, Call) and self._varies(formula):
            yield formula


def _slope(phase: Function, point: Mapping[str, complex], variable: str) -> complex:
    slope = phase({**point, variable: point[variable] + 1}) - phase(point)
    return 0j if abs(slope) < 1e-12 else slope


def _height(values: Sequence[complex]) -> float:
    parts = [value.real for value in values], [value.imag for value in values]
    return max(max(part) - min(part) for part in parts)


def _core(positions: Sequence[float], steps: Sequence[Sequence[float]], regular: bool, on_lattice: bool) -> Interval:
    """From the first to the last place where a function changes visibly, with a margin."""
    visible = [index for each in steps for index, step in enumerate(each) if step > 0.004 * max(each)]
    if not (regular and visible):
        visible = [_SCAN // 4, 3 * _SCAN // 4]
    start, end = positions[max(min(visible) - 5, 0)], positions[min(max(visible) + 6, _SCAN - 1)]
    margin = max(0.0, _FEWEST_SITES - (end - start)) / 2 if on_lattice else 0.0
    return start - margin, end + margin


def _quarter_period(m: complex) -> float:
    """K(m), by the arithmetic-geometric mean. Outside 0 < m < 1 only its order of size matters."""
    complement = math.sqrt(max(abs(1 - m), 1e-6)) if cmath.isfinite(m) else 1.0
    return math.pi / (2 * float(arb(complement).agm()))


def _rounded(number: float) -> float:
    return float(f"{number:.1g}")

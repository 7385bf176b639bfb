"""Where a wave is, how it moves, and how well it would look.

The phases give the scale and the speed. The functions are then scanned over many such widths, and the frame is cut down
to the part where they change. Of a complex field only the modulus counts.
"""

import cmath
import math
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass
from statistics import median

from flint import arb

from tanhwave.language import symbols, walk
from tanhwave.language.domains import conjugated_functions
from tanhwave.language.expressions import Call, Expr
from tanhwave.language.model import System
from tanhwave.numerics.evaluation import Function, evaluator
from tanhwave.numerics.sampling.phases import POWER, phases_of, tilts_of
from tanhwave.numerics.sampling.scanning import Curve, Scan, own_scale
from tanhwave.numerics.sampling.wave import Interval, SampledWave, spaced
from tanhwave.verifier.formula import HYPERBOLIC

Location = Mapping[str, complex]

_REACH = 12.0
"""How far the phase of a solitary wave is scanned to either side."""
_RATIONAL_REACH = 20.0
"""The same for a rational wave, in its own widths. Its tails are long."""
_VISIBLE = 0.004
"""The part of its largest slope below which a function looks constant along the axis."""
_EVENTFUL = 0.04
"""The same in time, where the slow tails of a rogue wave would leave little room for its rise."""
_ON_A_RAMP = 0.5
"""The part of its steepest slope by which the slope of a wave on a ramp must change, for it to stand out."""
_FEWEST_SITES = 12
_STANDING = 5.0
"""How long a wave that does not move is shown, before and after."""
_GROWTH = 0.7
"""The logarithm of the factor by which an exponential may raise or lower a wave, before and after."""


@dataclass(frozen=True, slots=True)
class Look:
    wave: SampledWave
    contrast: float
    """The height of the wave against the size of its values, for the function where that is least."""
    steepness: float
    """The change of phase along one unit of the axis."""
    smooth: bool
    """Whether it has no spike that is narrow against its phases."""
    swamped: bool
    """Whether a ramp or an exponential factor outgrows the wave."""


class PlotWindow:
    """Frames the waves of one family."""

    def __init__(self, system: System, formulas: Mapping[str, Expr]) -> None:
        self.system, self._formulas = system, formulas
        self.variables = (*system.lattice, *system.continuous)
        self.phases, self.carriers = phases_of(formulas.values(), system)
        self.tilts = tilts_of(formulas.values(), system)
        self._exponents = [self._compiled(tilt.arguments[0]) for tilt in self.tilts]
        self._functions = {name: self._compiled(formula) for name, formula in formulas.items()}
        self._varying = [name for name, formula in formulas.items() if self._varies(formula)]
        self._arguments = [[*map(self._compiled, phase.arguments)] for phase in self.phases]
        self._conjugated = conjugated_functions(system)
        nodes = {node for formula in formulas.values() for node in walk(formula)} if system.complex_fields else ()
        roots = (node for node in nodes if isinstance(node, Call) and node.function == "sqrt")
        self._roots = [self._compiled(root) for root in roots if symbols(root) and not self._varies(root)]

    def look(self, values: Location, origin: Mapping[str, float]) -> Look | None:
        """None if the functions have no values there."""
        point = {**values, **origin}
        slopes = {x: [_slope(phase, point, x) for phase, *_ in self._arguments] for x in self.variables}
        if not all(cmath.isfinite(slope) for each in slopes.values() for slope in each):
            return None
        ordered = sorted(self.variables, key=lambda x: (not any(slopes[x]), x == self.system.time))
        axis, others = ordered[0], ordered[1:]
        time = self.system.time if self.system.time in others else next(iter(others), None)

        fields = self._fields(point)
        scan = self._scan(point, {axis: 1.0}, slopes[axis], fields)
        if not scan.is_defined:
            return None
        is_outgrown = scan.grows and bool(self.tilts) and all(each.function in HYPERBOLIC for each in self.phases)
        on_lattice = axis in self.system.lattice
        start, end = (origin[axis] + each for each in (scan.middle if is_outgrown else scan.core(_VISIBLE)))
        margin = max(0.0, _FEWEST_SITES - (end - start)) / 2 if on_lattice else 0.0
        core = start - margin, end + margin

        along, across = next(((k, w) for k, w in zip(slopes[axis], slopes[time or axis], strict=True) if k), (1, 0))
        velocity = -(across / along).real if time else 0.0
        span = _rounded(0.4 * (core[1] - core[0]) / abs(velocity)) if abs(velocity) > 1e-9 else _STANDING
        for exponent in self._exponents if time else ():
            growth = abs((_slope(exponent, point, time or axis) + velocity * _slope(exponent, point, axis)).real)
            span = _rounded(_GROWTH / growth) if growth * span > _GROWTH else span
        before, after = -span, span
        if time and fields:
            drifts = [_significant(w + velocity * k, w) for k, w in zip(slopes[axis], slopes[time], strict=True)]
            followed = point | {axis: origin[axis] + scan.steepest}
            before, after = self._lifetime(followed, {time: 1.0, axis: velocity}, drifts, fields) or (before, after)
        now = origin[time] if time else 0.0
        later = point | {axis: sum(core) / 2} | ({time: now + span / 3} if time else {})
        real = not any(
            abs(value.imag) > 1e-9 * scan.sizes[u]
            for u, function in self._functions.items()
            if u not in fields
            for value in (*scan.finite[u], function(later))
        )
        moduli = (m(point).real for _, *parameter in self._arguments for m in parameter)
        wave = SampledWave(
            formulas=self._formulas,
            functions=self._functions,
            fields=fields,
            values=values,
            free=(),
            origin=origin,
            axis=axis,
            on_lattice=on_lattice,
            core=core,
            time=time,
            times=(now + before, now + after),
            velocity=velocity,
            wave_number=max((_wave_number(self._functions[u], point, axis, core) for u in fields), default=0.0),
            real=real,
            regular=scan.is_regular,
            usual=all(0 < m < 1 for m in moduli) and not any(root(point).imag for root in self._roots),
        )
        contrast = min(map(scan.prominence, self._varying), default=1.0)
        swamped = is_outgrown or any(scan.prominence(u) < _ON_A_RAMP for u in scan.ramps)
        return Look(wave, contrast, abs(along), scan.is_smooth, swamped)

    def _fields(self, point: Location) -> frozenset[str]:
        """Return the complex fields: the functions that the equations conjugate, and the others that are not real."""
        if not self.system.complex_fields:
            return frozenset()
        nearby = [{**point, **{x: point[x] + step for x in self.variables}} for step in (0, 1, -2)]
        values = {u: [*map(function, nearby)] for u, function in self._functions.items()}
        not_real = {u for u, each in values.items() if any(abs(z.imag) > 1e-9 * abs(z) for z in each)}
        return frozenset((self._conjugated | not_real).difference(self.system.domains.real))

    def _lifetime(
        self, point: Location, direction: Mapping[str, float], drifts: Sequence[complex], fields: Collection[str]
    ) -> Interval | None:
        """Return for how long a breather or a rogue wave changes as it is followed. A travelling wave does not."""
        if not any(drifts) or not (scan := self._scan(point, direction, drifts, fields)).heights:
            return None
        start, end = scan.core(_EVENTFUL)
        return min(start, 0.0), max(end, 0.0)

    def _scan(
        self, point: Location, direction: Mapping[str, float], slopes: Sequence[complex], fields: Collection[str]
    ) -> Scan:
        """Scan the line through a point, along which the phases have these slopes. Positions count from the point."""

        def curve(name: str) -> Curve:
            def value(step: float) -> complex:
                z = self._functions[name]({**point, **{x: point[x] + step * rate for x, rate in direction.items()}})
                return math.hypot(z.real, z.imag) if name in fields else z

            return value

        curves = {name: curve(name) for name in self._functions}
        ends = []
        for (function, _), (phase, *parameter), slope in zip(self.phases, self._arguments, slopes, strict=True):
            if slope:
                centre = -(phase(point) / slope).real
                if function == POWER:
                    reach = _RATIONAL_REACH * own_scale([*curves.values()], centre)
                elif parameter:
                    reach = 4 * _quarter_period(parameter[0](point)) / abs(slope)
                else:
                    periodic = (function in ("sin", "cos", "tan", "cot", "sec", "csc")) == (abs(slope.imag) < 1e-12)
                    reach = (2 * math.pi if periodic else _REACH) / abs(slope)
                ends += [centre - reach, centre + reach]
        return Scan(curves, (min(ends), max(ends)) if ends else (-_REACH, _REACH))

    def _compiled(self, formula: Expr) -> Function:
        return evaluator(formula, self.system.continuous)

    def _varies(self, formula: Expr) -> bool:
        return not set(symbols(formula)).isdisjoint(self.variables)


def _slope(phase: Function, point: Location, variable: str) -> complex:
    slope = phase({**point, variable: point[variable] + 1}) - phase(point)
    return 0j if abs(slope) < 1e-12 else slope


def _significant(difference: complex, size: complex) -> complex:
    return difference if abs(difference) > 1e-6 * abs(size) else 0j


def _wave_number(field: Function, point: Location, axis: str, core: Interval) -> float:
    """Return how fast a complex field turns along the axis. The median passes over its jumps of phase."""
    step = 1e-6 * (core[1] - core[0])
    pairs = [(field({**point, axis: x}), field({**point, axis: x + step})) for x in spaced(core, 12)]
    turns = [abs(cmath.phase(b / a)) / step for a, b in pairs if a and step and cmath.isfinite(b / a)]
    return median(turns) if turns else 0.0


def _quarter_period(m: complex) -> float:
    """K(m), by the arithmetic-geometric mean. Outside 0 < m < 1 only its order of size matters."""
    complement = math.sqrt(max(abs(1 - m), 1e-6)) if cmath.isfinite(m) else 1.0
    return math.pi / (2 * float(arb(complement).agm()))


def _rounded(number: float) -> float:
    return float(f"{number:.1g}")

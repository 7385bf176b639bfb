"""Whether one family of waves lies in others, however they are named and parametrised.

An irreducible family lies in another if a generic member does. So a member is drawn, and the other family's constants
are fitted to its values. The fit first matches the phases, up to a sign, a factor of two and a fraction of a period,
and then the values. A fit that is exact to ten digits is taken for equality; no verdict rests on it.

The constants of complex fields are real, and so are their fits. The phase is then that of the envelope, and the
carriers follow from the values. The sites are whole numbers, at which wave numbers that differ by 2*pi are the same.
"""

from cmath import pi, rect
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import cache
from itertools import islice
from math import atan2
from random import Random

from flint import acb, arb

from tanhwave.language import members
from tanhwave.language.model import SolutionBlock, System
from tanhwave.numerics.evaluation import Function, compiled
from tanhwave.numerics.least_squares import TOLERANCE, Errors, fit
from tanhwave.verifier.claim import Claim, axis, claim_of, in_real_parts
from tanhwave.verifier.domains import Claims
from tanhwave.verifier.formula import HYPERBOLIC, JACOBI, Formula, name, subtract
from tanhwave.verifier.limits import EVALUATIONS, TooLarge
from tanhwave.verifier.numeric.balls import Evaluation, Undefined
from tanhwave.verifier.numeric.points import Draw
from tanhwave.verifier.numeric.trials import Trial, trials

Numbers = Mapping[str, complex]

_Guess = tuple[float, complex]

_GUESSES: tuple[_Guess, ...] = (
    *((sign, shift) for shift in (0, 0.5j * pi, 1j * pi, 0.6, -0.6, 0) for sign in (1, -1)),
    *((scale, shift) for shift in (0, 0.5j * pi) for scale in (2, -2, 0.5, -0.5)),
    *[(0, 0)] * 4,
)
"""How the other family's phase may follow from the member's: a factor and a shift. The factor 0 makes no guess."""
_REAL_GUESSES: tuple[_Guess, ...] = (*[(1, 0), (-1, 0)] * 6, *((scale, 0) for scale in (2, -2, 0.5, -0.5, 0, 0, 0, 0)))
"""Each repeat starts the carriers from other values."""
_FAINT = 0.02
"""A member with a smaller constant that is not zero is not drawn."""
_MEMBERS = 8
"""So many are drawn of a family whose members may be unlike, as a real and an imaginary root of a condition are."""


@dataclass(frozen=True, slots=True)
class _Wave:
    """One member of a family, sampled where it varies."""

    constants: Numbers
    phase: list[complex]
    """The offset, the slope in each variable, and the parameter m of an elliptic wave."""
    points: list[Numbers]
    samples: list[list[complex]]


class Waves:
    """The waves of a claim, in floating point."""

    def __init__(self, claim: Claim, parameters: Sequence[str]) -> None:
        self._claim, self._parameters = claim, parameters
        self._unknowns = [constant for constant in claim.constants if constant not in parameters]
        self._functions = [compiled(formula) for formula in claim.functions.values()]
        ties = [
            subtract(name(parameter), claim.solved[parameter]) for parameter in parameters if parameter in claim.solved
        ]
        self._conditions = [compiled(formula) for formula in (*claim.conditions, *ties)]
        calls = [call for formula in claim.functions.values() for call in _calls(formula, claim.variables)]
        self._phase = [compiled(argument) for argument in self._leading(calls)]
        self._is_elliptic = any(call.operation in JACOBI for call in calls)
        self._dimension = len(claim.constants) - len(claim.conditions)

    def lie_in(self, others: Sequence["Waves"]) -> bool:
        """Return whether each of these waves is among the others. A solitary wave is not among the periodic ones."""
        others = [o for o in others if o._dimension >= self._dimension and o._is_elliptic == self._is_elliptic]
        if not others:
            return False
        found = False
        for trial in self._members():
            wave, random = self._sampled({name: complex(ball) for name, ball in trial.values.items()}), Random(1)
            guesses = enumerate(self._guesses(wave))
            found = any(other._fits(wave, guess, not place, random) for place, guess in guesses for other in others)
            if not found:
                break
        return found

    def _leading(self, calls: Sequence[Formula]) -> tuple[Formula, ...]:
        """Return the arguments of the call whose phase is matched. An exponential may be a mere factor of the wave."""
        return min(calls, key=lambda call: call.operation == "exp").arguments if calls else ()

    def _members(self) -> Iterator[Trial]:
        found = trials(self._claim, [Draw.TILTED] * 30, EVALUATIONS.budget())
        return islice(found, _MEMBERS if self._claim.conditions else 1)

    def _guesses(self, wave: _Wave) -> Sequence[_Guess]:
        return (*_GUESSES, *(_quarter_periods(wave.phase[-1]) if self._is_elliptic else ()))

    def _sampled(self, constants: Numbers) -> _Wave:
        points = self._points(constants, max(5, (len(self._unknowns) + 8) // len(self._functions)))
        samples = [[function({**constants, **point}) for point in points] for function in self._functions]
        return _Wave(constants, self._phase_at(constants), points, samples)

    def _points(self, constants: Numbers, count: int) -> list[Numbers]:
        random, variables = Random(1), self._claim.variables
        slopes = self._phase_at(constants)[1:] or [1] * len(variables)
        reach = {
            x: 0.8 / (abs(slope) or 1) / len(variables) ** 0.5 for x, slope in zip(variables, slopes, strict=False)
        }
        return [{x: reach[x] * random.uniform(-1, 1) for x in variables} for _ in range(count)]

    def _phase_at(self, constants: Numbers) -> list[complex]:
        if not self._phase:
            return []
        variables = self._claim.variables
        origin = {**constants, **dict.fromkeys(variables, 0)}
        offset, *modulus = (part(origin) for part in self._phase)
        return [offset, *(self._phase[0](origin | {x: 1}) - offset for x in variables), *modulus]

    def _fits(self, wave: _Wave, guess: _Guess, by_name: bool, random: Random) -> bool:
        """`by_name` starts each constant at the value that the member has for its name."""
        given = {parameter: wave.constants.get(parameter, 1) for parameter in self._parameters}
        scale, shift = guess
        count = len(self._claim.variables) + 1
        wanted = [scale * part for part in wave.phase[:count]] + wave.phase[count:] if scale else []

        def named(x: Sequence[complex]) -> dict[str, complex]:
            return given | dict(zip(self._unknowns, x, strict=True))

        def phase_errors(x: Sequence[complex]) -> list[complex]:
            pairs = list(zip(self._phase_at(named(x)) if wanted else (), wanted, strict=False))
            offset = [found - goal - shift for found, goal in pairs[:1]]
            return offset + [(found - goal) / (0.1 + abs(goal)) for found, goal in pairs[1:]]

        def constraints(x: Sequence[complex]) -> list[complex]:
            return phase_errors(x)[1:] + [weight * condition(named(x)) for condition, weight in weighted]

        def errors(x: Sequence[complex]) -> list[complex]:
            values = named(x)
            places = [{**values, **point} for point in wave.points]
            return constraints(x) + [
                error
                for function, row in zip(self._functions, wave.samples, strict=True)
                for error in self._differences([*map(function, places)], row)
            ]

        x = [self._start(random) for _ in self._unknowns]
        if by_name:
            x = [wave.constants.get(unknown, start) for unknown, start in zip(self._unknowns, x, strict=True)]
        x, _ = self._fit(lambda x: phase_errors(x)[1:2], x)  # a wave number first: the speed may have poles in it
        x, _ = self._fit(phase_errors, x)
        weighted = [(condition, _weight(condition, named(x))) for condition in self._conditions]
        for stage in (constraints, errors):
            x, miss = self._fit(stage, x)
            if miss > 1e-6:
                return False
        return miss < 10 * TOLERANCE and self._admits({**named(x), **wave.points[0]})

    def _differences(self, values: Sequence[complex], samples: Sequence[complex]) -> list[complex]:
        size = max(abs(sample - samples[0]) + 1e-3 * abs(sample) for sample in samples) or 1
        return [(value - sample) / size for value, sample in zip(values, samples, strict=True)]

    def _start(self, random: Random) -> complex:
        return complex(random.uniform(-1, 1), random.uniform(-0.5, 0.5))

    def _fit(self, errors: Errors, start: Sequence[complex]) -> tuple[list[complex], float]:
        return fit(errors, start)

    def _admits(self, values: Numbers) -> bool:
        """False where a denominator is all but zero: the fit has then found a limit of the family, not a member."""
        evaluate = Evaluation({name: acb(value) + acb(arb(0, 1e-8), arb(0, 1e-8)) for name, value in values.items()})
        try:
            for formula in self._claim.functions.values():
                evaluate(formula)
        except Undefined:
            return False
        return True


class EnvelopeWaves(Waves):
    """The waves of a claim about complex fields, all of whose constants are real."""

    def __init__(self, claim: Claim, parameters: Sequence[str]) -> None:
        super().__init__(claim, parameters)
        calls = (call for formula in claim.functions.values() for call in _calls(formula, claim.variables))
        self._angles = [compiled(call.arguments[0]) for call in calls]
        self._is_bounded = any(not side.names.isdisjoint(claim.variables) for side, _ in claim.inequalities)
        self._bounds = [compiled(side) for side, _ in claim.inequalities if not side.names.isdisjoint(parameters)]

    def _leading(self, calls: Sequence[Formula]) -> tuple[Formula, ...]:
        return super()._leading([call for call in calls if axis(call.arguments[0]) == 0])

    def _members(self) -> Iterator[Trial]:
        """Real conditions are often met close to a wave of no amplitude, which floats could not fit."""
        found = trials(self._claim, [Draw.SIGNED] * 30, EVALUATIONS.budget())
        names = self._claim.constants
        with suppress(TooLarge):
            clear = (trial for trial in found if not any(0 < abs(trial.values[each]) < _FAINT for each in names))
            yield from islice(clear, _MEMBERS)

    def _guesses(self, wave: _Wave) -> Sequence[_Guess]:
        periods = _quarter_periods(wave.phase[-1]) if self._is_elliptic else ()
        return (*_REAL_GUESSES, *[(scale, shift) for scale, shift in periods if not shift.imag] * 4)

    def _points(self, constants: Numbers, count: int) -> list[Numbers]:
        """Return points on three sites, between which no angle changes by much along a continuous variable."""
        random, claim = Random(1), self._claim
        origin, reach = {**constants, **dict.fromkeys(claim.variables, 0)}, {}
        for x in claim.continuous:
            reach[x] = 0.8 / max([1, *(abs(angle(origin | {x: 1}) - angle(origin)) for angle in self._angles)])
        return [
            {n: (index + index // 3 * place) % 3 - 1 for place, n in enumerate(claim.lattice)}
            | {x: reach[x] * random.uniform(-1, 1) for x in claim.continuous}
            for index in range(max(count, 6))
        ]

    def _differences(self, values: Sequence[complex], samples: Sequence[complex]) -> list[complex]:
        """Return the angle between the two, and what is left without it: a fit would shrink a wave, not turn it."""
        overlap = sum(value * sample.conjugate() for value, sample in zip(values, samples, strict=True))
        angle = atan2(overlap.imag, overlap.real)
        return [angle, *super()._differences([value * rect(1, -angle) for value in values], samples)]

    def _start(self, random: Random) -> complex:
        return random.uniform(-1, 1) * random.choice((1, pi))

    def _fit(self, errors: Errors, start: Sequence[complex]) -> tuple[list[complex], float]:
        """Real errors keep the unknowns real."""
        return fit(lambda x: [part for error in errors(x) for part in (error.real, error.imag)], start)

    def _admits(self, values: Numbers) -> bool:
        """A member must also be within the bounds on the parameters, and hold at all places."""
        is_within = not self._is_bounded and all(bound(values).real >= 0 for bound in self._bounds)
        return is_within and super()._admits(values)


def waves_of(system: System, block: SolutionBlock) -> list[Waves]:
    """Return the waves of each sign of a block."""
    if system.complex_fields:
        claims = (in_real_parts(Claims(system, member).declared) for member in members(block))
        return [EnvelopeWaves(claim, system.parameters) for claim in claims]
    return [Waves(claim_of(system, member), system.parameters) for member in members(block)]


def is_among(system: System, block: SolutionBlock, others: Sequence[Waves]) -> bool:
    """Return whether every wave of a block is fitted by one of the others."""
    try:
        return all(waves.lie_in(others) for waves in waves_of(system, block))
    except TooLarge:
        return False


def _quarter_periods(m: complex) -> list[_Guess]:
    """The shifts that take sn, cn and dn to multiples of their reciprocals."""
    real, imaginary = complex(acb(m).elliptic_k()), 1j * complex(acb(1 - m).elliptic_k())
    return [(1, shift) for shift in (imaginary, real, real + imaginary)]


def _weight(condition: Function, values: Numbers) -> float:
    """What scales a condition so that large coefficients do not make it outweigh the rest."""
    value = condition(values)
    changes = [condition({**values, name: 1.001 * entry}) - value for name, entry in values.items()]
    return 1 / (1 + 1000 * sum(abs(change.real) + abs(change.imag) for change in changes))


def _calls(formula: Formula, variables: Sequence[str]) -> list[Formula]:
    """The innermost exponential, hyperbolic and Jacobi functions of the variables."""

    @cache
    def within(part: Formula) -> list[Formula]:
        if part.names.isdisjoint(variables):
            return []
        inner = list(dict.fromkeys(call for argument in part.arguments for call in within(argument)))
        return inner or [part] * (part.operation in ("exp", *HYPERBOLIC, *JACOBI))

    return within(formula)

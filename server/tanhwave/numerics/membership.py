"""Whether one family of waves lies in others, however they are named and parametrised.

An irreducible family lies in another if a generic member does. So a member is drawn, and the other family's constants
are fitted to its values. The fit first matches the phases, up to a sign, a factor of two and a fraction of a period,
and then the values. A fit that is exact to ten digits is taken for equality; no verdict rests on it.
"""

from cmath import pi
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cache
from itertools import islice
from random import Random

from flint import acb, arb

from tanhwave.language import members
from tanhwave.language.model import SolutionBlock, System
from tanhwave.numerics.evaluation import Function, compiled
from tanhwave.numerics.least_squares import TOLERANCE, fit
from tanhwave.verifier.claim import Claim, claim_of
from tanhwave.verifier.formula import HYPERBOLIC, JACOBI, Formula, name, subtract
from tanhwave.verifier.limits import EVALUATIONS, TooLarge
from tanhwave.verifier.numeric.balls import Evaluation, Undefined
from tanhwave.verifier.numeric.points import Draw
from tanhwave.verifier.numeric.trials import trials

Numbers = Mapping[str, complex]

_Guess = tuple[float, complex]

_GUESSES: tuple[_Guess, ...] = (
    *((sign, shift) for shift in (0, 0.5j * pi, 1j * pi, 0.6, -0.6, 0) for sign in (1, -1)),
    *((scale, shift) for shift in (0, 0.5j * pi) for scale in (2, -2, 0.5, -0.5)),
    *[(0, 0)] * 4,
)
"""How the other family's phase may follow from the member's: a factor and a shift. The factor 0 makes no guess."""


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
        self._phase = [compiled(argument) for argument in (calls[0].arguments if calls else ())]
        self._is_elliptic = any(call.operation in JACOBI for call in calls)
        self._dimension = len(claim.constants) - len(claim.conditions)

    def lie_in(self, others: Sequence["Waves"]) -> bool:
        """Return whether each of these waves is among the others. A solitary wave is not among the periodic ones."""
        others = [o for o in others if o._dimension >= self._dimension and o._is_elliptic == self._is_elliptic]
        if not others:
            return False
        # Conditions may have roots that are not alike, such as a real and an imaginary one.
        count = 8 if self._claim.conditions else 1
        found = False
        for trial in islice(trials(self._claim, [Draw.TILTED] * 30, EVALUATIONS.budget()), count):
            wave, random = self._sampled({name: complex(ball) for name, ball in trial.values.items()}), Random(1)
            periods = _quarter_periods(wave.phase[-1]) if self._is_elliptic else []
            guesses = enumerate((*_GUESSES, *periods))
            found = any(other._fits(wave, guess, not place, random) for place, guess in guesses for other in others)
            if not found:
                break
        return found

    def _sampled(self, constants: Numbers) -> _Wave:
        random, variables, phase = Random(1), self._claim.variables, self._phase_at(constants)
        slopes = phase[1:] or [1] * len(variables)
        reach = {
            x: 0.8 / (abs(slope) or 1) / len(variables) ** 0.5 for x, slope in zip(variables, slopes, strict=False)
        }
        count = max(5, (len(self._unknowns) + 8) // len(self._functions))
        points: list[Numbers] = [{x: reach[x] * random.uniform(-1, 1) for x in variables} for _ in range(count)]
        samples = [[function({**constants, **point}) for point in points] for function in self._functions]
        return _Wave(constants, phase, points, samples)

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
        sizes = [max(abs(sample - row[0]) + 1e-3 * abs(sample) for sample in row) or 1 for row in wave.samples]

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
                (function(place) - sample) / size
                for function, row, size in zip(self._functions, wave.samples, sizes, strict=True)
                for place, sample in zip(places, row, strict=True)
            ]

        x = [complex(random.uniform(-1, 1), random.uniform(-0.5, 0.5)) for _ in self._unknowns]
        if by_name:
            x = [wave.constants.get(unknown, start) for unknown, start in zip(self._unknowns, x, strict=True)]
        x, _ = fit(lambda x: phase_errors(x)[1:2], x)  # a wave number first: the speed may have poles in it
        x, _ = fit(phase_errors, x)
        weighted = [(condition, _weight(condition, named(x))) for condition in self._conditions]
        x, miss = fit(constraints, x)
        if miss > 1e-6:
            return False
        x, miss = fit(errors, x)
        return miss < 10 * TOLERANCE and self._is_regular({**named(x), **wave.points[0]})

    def _is_regular(self, values: Numbers) -> bool:
        """False where a denominator is all but zero: the fit has then found a limit of the family, not a member."""
        evaluate = Evaluation({name: acb(value) + acb(arb(0, 1e-8), arb(0, 1e-8)) for name, value in values.items()})
        try:
            for formula in self._claim.functions.values():
                evaluate(formula)
        except Undefined:
            return False
        return True


def waves_of(system: System, block: SolutionBlock) -> list[Waves]:
    """Return the waves of each sign of a block."""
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

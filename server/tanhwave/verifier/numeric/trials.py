"""The numeric test: the residuals at points that are certain to meet the conditions and the assumptions.

One such point shows that the claim is not empty. A residual whose ball excludes zero there refutes it.
"""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from random import Random

from flint import acb, arb

from tanhwave.budget import Budget
from tanhwave.verifier.claim import Claim
from tanhwave.verifier.numeric.balls import Evaluation, Residuals, Undefined, precision
from tanhwave.verifier.numeric.points import Draw, bits_for, point


@dataclass(frozen=True, slots=True)
class Trial:
    values: Mapping[str, acb]
    functions: Mapping[str, acb]
    residuals: tuple[acb, ...]

    @property
    def failure(self) -> int | None:
        """The index of an equation that is certain to fail."""
        return next((index for index, value in enumerate(self.residuals) if not value.contains(0)), None)

    @property
    def passes(self) -> bool:
        return all(value.contains(0) and value.abs_upper() < 1e-20 for value in self.residuals)


def trials(claim: Claim, draws: Iterable[Draw], budget: Budget) -> Iterator[Trial]:
    """A trial for each draw that leads to a point where the claim applies. The same claim gets the same points."""
    random = Random(1)
    for draw in draws:
        trial = None
        with precision(bits_for(claim, draw)), suppress(Undefined):
            if evaluate := point(claim, draw, random, budget):
                values = {**evaluate.values, **{name: evaluate(value) for name, value in claim.solved.items()}}
                functions = {name: evaluate(formula) for name, formula in claim.functions.items()}
                trial = Trial(values, functions, tuple(Residuals(claim, evaluate).values()))
        if trial:
            yield trial


def breaks_inequality(claim: Claim) -> bool:
    """Whether an inequality is certain to be false, now that the conditions have fixed its names."""
    with precision(192), suppress(Undefined):
        values = (Evaluation({})(side) for side, _ in claim.inequalities if not side.names)
        return any(value.real < 0 or not value.imag.contains(0) for value in values)
    return False


def written(values: Mapping[str, acb], variables: Sequence[str]) -> str:
    """A point as a reader would check it: the constants, and then the variables."""
    names = [*sorted(values.keys() - set(variables)), *variables]
    return ", ".join(f"{name} = {decimal(values[name], _digits(values[name]))}" for name in names)


def _digits(value: acb) -> int:
    """Eight, or all those of a longer decimal that was chosen between close bounds."""
    size = abs(complex(value))
    return next((count for count in range(8, 15) if abs(float(f"{size:.{count}g}") - size) <= 4e-16 * size), 8)


def decimal(value: acb, digits: int) -> str:
    def part(ball: arb) -> str:
        size = float(ball)
        return f"{size:.{digits}g}" if 1e-300 < abs(size) < 1e300 else ball.mid().str(digits, radius=False)

    real, imaginary = ("" if ball.contains(0) else part(ball) for ball in (value.real, value.imag))
    if real and imaginary:
        return f"{real} + {imaginary}*I".replace("+ -", "- ")
    return f"{imaginary}*I" if imaginary else real or "0"

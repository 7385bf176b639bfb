"""The numeric test: the residuals at points that are certain to meet the conditions and the assumptions.

One such point shows that the claim is not empty. A residual whose ball excludes zero there refutes it.
"""

from collections.abc import Iterable, Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass
from random import Random

from flint import acb

from tanhwave.budget import Budget
from tanhwave.verifier.claim import Claim
from tanhwave.verifier.numeric.balls import Evaluation, Residuals, Undefined, precision
from tanhwave.verifier.numeric.points import Draw, all_values, bits_for, point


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
                values = all_values(claim, evaluate)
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

"""The numeric test: the residuals at points that are certain to meet the conditions and the assumptions.

One such point shows that the claim is not empty. A residual whose ball excludes zero there refutes it.
Constants are short decimals, so that a reader can check a counterexample.
"""

from collections.abc import Iterable, Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass
from enum import Enum
from random import Random

from flint import acb, arb, fmpq

from tanhwave.method.proof.balls import Evaluation, Residuals, Undefined, precision
from tanhwave.method.proof.claim import Claim
from tanhwave.method.proof.formula import Formula, linear
from tanhwave.method.proof.limits import Budget
from tanhwave.method.proof.roots import Equations, matching


class Draw(Enum):
    """How the constants are chosen."""

    QUICK = 0  # positive; the unknowns of the conditions start from complex values, where Newton's method rarely fails
    POSITIVE = 1
    REAL = 2
    COMPLEX = 3
    TILTED = 4  # a little off the positive axis, and so off the branch cuts
    FINE = 5  # near the origin and in high precision, for steep waves and tiny errors
    POLAR = 6  # the unknowns start beside a pole of their tanh, from where Newton's method reaches its large values


@dataclass(frozen=True, slots=True)
class Trial:
    draw: Draw
    values: Mapping[str, acb]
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
        with precision(4096 if draw is Draw.FINE else 192), suppress(Undefined):
            trial = _trial(claim, draw, random, budget)
        if trial:
            yield trial


def breaks_inequality(claim: Claim) -> bool:
    """Whether an inequality is certain to be false, now that the conditions have fixed its names."""
    with precision(192), suppress(Undefined):
        values = (Evaluation({})(side) for side, _ in claim.inequalities if not side.names)
        return any(value.real < 0 or not value.imag.contains(0) for value in values)
    return False


def _trial(claim: Claim, draw: Draw, random: Random, budget: Budget) -> Trial | None:
    budget.spend(100)
    values: dict[str, acb] = {}
    constants, real = claim.constants, claim.real
    for name in constants:
        values[name] = _admissible(claim, name, values, draw, random) if name in real else _constant(draw, random)
    if claim.conditions:
        random.shuffle(constants)
        if draw is Draw.QUICK:
            constants.sort(key=lambda name: not any(linear(condition, name) for condition in claim.conditions))
        unknowns = matching(claim.conditions, sorted(constants, key=real.__contains__))
        if len(unknowns) < len(set(claim.conditions)):
            return None
        if draw in (Draw.QUICK, Draw.FINE):
            values |= {name: values[name] + acb(0, random.uniform(0.2, 0.9)) for name in unknowns.values()}
        if draw is Draw.TILTED:
            values |= {name: values[name] * acb(random.uniform(-1, 1)).exp_pi_i() for name in unknowns.values()}
        if draw is Draw.POLAR:
            poles = {name: _beside_pole(condition, name, random) for condition, name in unknowns.items()}
            values |= {name: pole for name, pole in poles.items() if pole is not None}
        root = Equations(unknowns, values, budget).certified_root()
        if root is None:
            return None
        values |= root
    reach = 0 if draw is Draw.FINE else 1
    values |= {n: acb(random.randint(-reach, reach)) for n in claim.lattice}
    values |= {x: acb(fmpq(random.randint(1, 9), 10 if reach else 10**5)) for x in claim.continuous}
    if draw in (Draw.REAL, Draw.COMPLEX):
        values |= {x: values[x] * random.choice((1, -1, 5, -5)) for x in claim.continuous}
        values |= {n: values[n] * random.randint(1, 9) for n in claim.lattice}

    evaluate = Evaluation(values, budget)
    for formula in (*claim.defined, *claim.functions.values()):
        evaluate(formula)
    sides = (evaluate(side) for side, _ in claim.inequalities)
    if not all(side.imag.is_zero() and side.real >= 0 for side in sides):
        return None
    found = tuple(Residuals(claim, evaluate).values())
    return Trial(draw, values | {name: evaluate(value) for name, value in claim.solved.items()}, found)


def _beside_pole(formula: Formula, name: str, random: Random) -> acb | None:
    if formula.operation == "tanh" and (parts := linear(formula.arguments[0], name)) and not parts[0].names:
        offset = acb(random.uniform(-1, 1)).exp_pi_i() * 10 ** random.uniform(-3, -0.5)
        return acb((acb(0, arb.pi() / 2) + offset) / Evaluation({})(parts[0]))
    poles = (_beside_pole(argument, name, random) for argument in formula.arguments if name in argument.names)
    return next((pole for pole in poles if pole is not None), None)


def _constant(draw: Draw, random: Random, is_real: bool = False) -> acb:
    value = acb(fmpq(random.randint(21, 95), 100))
    if draw in (Draw.REAL, Draw.COMPLEX):
        value *= random.choice((1, -1, 4, -4))
    if draw is Draw.COMPLEX and not is_real:
        value += acb(0, fmpq(random.randint(-25, 25), 10))
    if draw is Draw.TILTED and not is_real:
        value += acb(0, fmpq(random.randint(5, 25), 100))
    return value


def _admissible(claim: Claim, name: str, values: Mapping[str, acb], draw: Draw, random: Random) -> acb:
    """A real value within the bounds that inequalities linear in the name set, given the values so far."""
    evaluate, value = Evaluation(values), _constant(draw, random, is_real=True)
    lower: list[arb] = []
    upper: list[arb] = []
    for side, _ in claim.inequalities:
        if side.names <= {name, *values} and (parts := linear(side, name)):
            slope, rest = (evaluate(part).real for part in parts)
            (lower if slope > 0 else upper).append(-rest / slope)
    if all(bound < value.real for bound in lower) and all(bound > value.real for bound in upper):
        return value
    if lower and upper:
        return max(lower) + (min(upper) - max(lower)) * _constant(Draw.POSITIVE, random)
    return acb(max(lower) + abs(value) if lower else min(upper) - abs(value))

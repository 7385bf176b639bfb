"""Points that are certain to meet the conditions and the inequalities of a claim.

Constants are short decimals where they can be, so that a reader can check a counterexample. Real ones are moved inside
their bounds by `relaxation`, and `roots` then certifies those that the conditions determine.
"""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from enum import Enum
from math import floor
from random import Random

from flint import acb, arb, fmpq

from tanhwave.budget import Budget
from tanhwave.verifier import formula as f
from tanhwave.verifier.claim import Claim
from tanhwave.verifier.formula import Formula, linear
from tanhwave.verifier.numeric.balls import Evaluation, Undefined
from tanhwave.verifier.numeric.deflation import deflated
from tanhwave.verifier.numeric.relaxation import Relaxation
from tanhwave.verifier.numeric.roots import Equations, polynomial_roots, unknowns_for

Point = dict[str, acb]

_DIGITS = (2, 4, 8, 16, 48)
"""The roundings that are tried on values that were moved, until one stays within the bounds."""
_ORDINARY_BITS, _MOST_BITS = 192, 4096


class Draw(Enum):
    """How the constants are chosen."""

    QUICK = 0  # positive; the unknowns of the conditions start from complex values, where Newton's method rarely fails
    POSITIVE = 1
    REAL = 2
    COMPLEX = 3
    TILTED = 4  # a little off the positive axis, and so off the branch cuts
    FINE = 5  # near the origin and in high precision, for steep waves and tiny errors
    POLAR = 6  # the unknowns start beside a pole of their tanh, from where Newton's method reaches its large values
    WIDE = 7  # real, and of very different sizes
    SIGNED = 8  # real, of either sign, and below 1 in size


def bits_for(claim: Claim, draw: Draw) -> int:
    """A large or a tiny bound makes terms of very different sizes, which cancel only in a higher precision."""
    if draw is Draw.FINE:
        return _MOST_BITS
    constraints = (*(side for side, _ in claim.inequalities), *_real_conditions(claim))
    size: int = max((part.data.height_bits() for part in f.find(constraints, {"number"})), default=0)
    return min(_MOST_BITS, max(_ORDINARY_BITS, 128 + 16 * size))


def point(claim: Claim, draw: Draw, random: Random, budget: Budget) -> Evaluation | None:
    """The values of formulas at a point where the claim applies, if this draw leads to one."""
    budget.spend(100)
    if claim.conditions and len(unknowns_for(claim.conditions, claim.constants)) < len(set(claim.conditions)):
        return None  # Newton's method needs an unknown for each
    if claim.conditions:
        claim = replace(claim, conditions=tuple(map(deflated, claim.conditions)))
    values = {name: _constant(draw, random, name in claim.real) for name in claim.constants}
    values |= _variables(claim, draw, random)
    for start in _starts(claim, values, random, budget):
        found = _on_conditions(claim, start, draw, random, budget) if claim.conditions else start
        if found is None:
            return None
        if draw is Draw.FINE:
            found |= _nearer_the_origin(claim, found)
        with suppress(Undefined):
            if _applies(claim, evaluate := Evaluation(found, budget)):
                return evaluate
    return None


def all_values(claim: Claim, evaluate: Evaluation) -> Point:
    """Return the values at a point, with those of the names that the conditions have determined."""
    return {**evaluate.values, **{name: evaluate(value) for name, value in claim.solved.items()}}


def _applies(claim: Claim, evaluate: Evaluation) -> bool:
    """Say whether a point that meets the conditions is certain to be in the domain. Raise `Undefined` at a pole."""
    for formula in (*claim.defined, *claim.functions.values()):
        evaluate(formula)
    real = [evaluate.values[name] for name in claim.real if name in evaluate.values]
    real += [evaluate(value) for name, value in claim.solved.items() if name in claim.real]
    sides = [(evaluate(side), strict) for side, strict in claim.inequalities]
    is_real = all(value.imag.is_zero() for value in (*real, *(side for side, _ in sides)))
    return is_real and all(side.real > 0 if strict else side.real >= 0 for side, strict in sides)


def _constant(draw: Draw, random: Random, is_real: bool) -> acb:
    value = acb(fmpq(random.randint(21, 95), 100))
    if draw in (Draw.REAL, Draw.COMPLEX):
        value *= random.choice((1, -1, 4, -4))
    if draw is Draw.SIGNED:
        value *= random.choice((1, -1))
    if draw is Draw.WIDE:
        value *= random.choice((1, -1)) * fmpq(10) ** random.randint(-2, 3)
    if draw is Draw.COMPLEX and not is_real:
        value += acb(0, fmpq(random.randint(-25, 25), 10))
    if draw is Draw.TILTED and not is_real:
        value += acb(0, fmpq(random.randint(5, 25), 100))
    return value


def _variables(claim: Claim, draw: Draw, random: Random) -> Point:
    reach = 0 if draw is Draw.FINE else 1
    values = {n: acb(random.randint(-reach, reach)) for n in claim.lattice}
    values |= {x: acb(fmpq(random.randint(1, 9), 10 if reach else 10**5)) for x in claim.continuous}
    if draw in (Draw.REAL, Draw.COMPLEX, Draw.WIDE):
        values |= {x: values[x] * random.choice((1, -1, 5, -5)) for x in claim.continuous}
        values |= {n: values[n] * random.randint(1, 9) for n in claim.lattice}
    return values


def _nearer_the_origin(claim: Claim, values: Point) -> Point:
    """Large constants make a steep wave. Its speed is a power of them, which is seldom above the fifth."""
    largest = max((abs(values[name]).mid() for name in claim.constants), default=arb(1))
    bounded = {name for side, _ in claim.inequalities for name in side.names}
    scale = fmpq(10) ** (5 * max(0, _decade(largest)))
    return {x: values[x] / scale for x in claim.continuous if x not in bounded}


def _real_conditions(claim: Claim) -> list[Formula]:
    return [condition for condition in claim.conditions if condition.names <= claim.real]


def _starts(claim: Claim, values: Point, random: Random, budget: Budget) -> Iterator[Point]:
    """The values as they are, or else moved into the bounds and near the real conditions, in ever more digits."""
    zero, positive = _real_conditions(claim), [side for side, _ in claim.inequalities if side.names]
    movable = sorted({name for formula in (*zero, *positive) for name in formula.names})
    moved = _within(positive, movable, values, random, budget)
    if zero and moved:
        moved = Relaxation(zero, positive, movable, moved, budget).settled(random)
    if moved is values:
        yield values
    elif moved:
        for digits in _DIGITS:
            yield values | {name: _rounded(moved[name], digits, name in claim.lattice) for name in movable}


def _within(
    positive: Sequence[Formula], movable: Sequence[str], start: Point, random: Random, budget: Budget
) -> Point | None:
    """The start itself, or values near the bounds that it breaks. They are met one by one, as their scales differ."""
    values, met = start, []
    for side in positive:
        for bound in (*_radicands(side), side):
            try:
                evaluate = Evaluation(values, budget)
                is_needed, is_met = bound is side or not evaluate(side).imag.is_zero(), evaluate(bound).real > 0
            except Undefined:
                return None
            met += [bound] * is_needed
            if is_needed and not is_met:
                if (inside := Relaxation((), met, movable, values, budget).settled(random)) is None:
                    return None
                values = values | inside
    return start if values is start else values | Relaxation((), met, movable, values, budget).scattered(random)


def _radicands(formula: Formula) -> list[Formula]:
    """Return what may have to be positive for the formula to be real, from the inside out."""
    found = (part.arguments[0] for part in f.find([formula], f.WITH_CUTS))
    return sorted((part for part in found if part.names), key=lambda part: len([*f.parts([part])]))


def _decade(size: arb) -> int:
    return floor(float(size.log() / arb(10).log())) if size > 0 else 0


def _rounded(value: acb, digits: int, is_whole: bool) -> acb:
    unit = fmpq(1) if is_whole else fmpq(10) ** (_decade(abs(value.real)) + 1 - digits)
    count = (value.real / unit + 0.5).mid().floor().unique_fmpz()
    return value if count is None else acb(count * unit, value.imag)


def _on_conditions(claim: Claim, start: Mapping[str, acb], draw: Draw, random: Random, budget: Budget) -> Point | None:
    """The values with as many constants as there are conditions moved onto those. Complex ones are moved first."""
    constants = claim.constants
    random.shuffle(constants)
    if draw is Draw.QUICK:
        constants.sort(key=lambda name: not any(linear(condition, name) for condition in claim.conditions))
    unknowns = unknowns_for(claim.conditions, sorted(constants, key=claim.real.__contains__))
    values, free = dict(start), {condition: name for condition, name in unknowns.items() if name not in claim.real}
    if draw in (Draw.QUICK, Draw.FINE):
        values |= {name: values[name] + acb(0, random.uniform(0.2, 0.9)) for name in free.values()}
    if draw is Draw.TILTED:
        values |= {name: values[name] * acb(random.uniform(-1, 1)).exp_pi_i() for name in free.values()}
    if draw is Draw.POLAR:
        poles = {name: _beside_pole(condition, name, random) for condition, name in free.items()}
        values |= {name: pole for name, pole in poles.items() if pole is not None}
    for condition, name in unknowns.items():
        if roots := polynomial_roots(condition, name, name in claim.real, budget):
            values[name] = random.choice(roots)
    root = Equations(unknowns, values, budget).certified_root()
    return None if root is None else values | root


def _beside_pole(formula: Formula, name: str, random: Random) -> acb | None:
    """Return a value near a pole of a tanh, or near 2*pi*I under an exp, where exp(x) = 1 has a root."""
    turns = {"tanh": fmpq(1, 2), "exp": fmpq(2)}.get(formula.operation)
    if turns and (parts := linear(formula.arguments[0], name)) and not parts[0].names:
        offset = acb(random.uniform(-1, 1)).exp_pi_i() * 10 ** random.uniform(-3, -0.5)
        return acb((acb(0, arb.pi() * turns) + offset) / Evaluation({})(parts[0]))
    poles = (_beside_pole(argument, name, random) for argument in formula.arguments if name in argument.names)
    return next((pole for pole in poles if pole is not None), None)

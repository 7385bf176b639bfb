"""Along a line through a point: where a formula changes sign, and whether another is smooth there.

This is numerical evidence, and all that it can do to a verdict is to withhold "proved".
"""

from collections.abc import Callable, Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass
from functools import partial
from itertools import pairwise
from typing import NamedTuple

from flint import acb, acb_series, arb

from tanhwave.budget import Budget
from tanhwave.verifier.formula import Formula
from tanhwave.verifier.numeric.balls import Ball, Evaluation, Undefined, precision

BITS = 384

_RUNGS = [0.37 * 10 ** (power / 3) for power in range(-9, 37)]
"""The distances from a point at which signs are compared: three in each decade, and none of them round."""
_CROSSINGS = 3
"""How many changes of sign are taken on a line. A periodic formula has no more kinds of them in practice."""
_CLOSE = 2.0**-120
_OFFSETS = (2.0**-30, 2.0**-55, 2.0**-80)
"""Three distances in equal ratios. A logarithm grows by equal amounts over them, and what converges by smaller ones."""
_SHRINKING = 0.99
_BISECTIONS, _SECANTS = 12, 10


class Break(NamedTuple):
    """The lowest derivative that is not continuous, with the function itself as that of order 0."""

    order: int
    is_infinite: bool


@dataclass(frozen=True, slots=True)
class Transect:
    """The line through a point along one continuous variable."""

    values: Mapping[str, acb]
    variable: str
    budget: Budget

    def at(self, place: Ball) -> Evaluation:
        return Evaluation({**self.values, self.variable: place}, self.budget)

    def crossings(self, formula: Formula) -> Iterator[acb]:
        """The places nearest the point where the real part changes sign, and those where the imaginary part does."""
        centre = float(self.values[self.variable].real)
        places = sorted({centre + side * rung for rung in _RUNGS for side in (1, -1)})
        values = [self._parts(formula, arb(place)) for place in places]
        for part in (0, 1):
            known = [(place, value[part] > 0) for place, value in zip(places, values, strict=True) if value[part] != 0]
            brackets = [(low, high) for (low, sign), (high, other) in pairwise(known) if sign != other]
            for low, high in sorted(brackets, key=lambda bracket: abs(sum(bracket) - 2 * centre))[:_CROSSINGS]:
                place = _change_of_sign(partial(self._part, formula, part), arb(low), arb(high))
                yield acb(0 if abs(place) < _CLOSE else place)

    def _part(self, formula: Formula, part: int, place: arb) -> arb:
        return self._parts(formula, place)[part]

    def _parts(self, formula: Formula, place: arb) -> tuple[arb, ...]:
        """The real and the imaginary part, each as zero unless its sign is certain."""
        with suppress(Undefined):
            value = self.at(acb(place))(formula)
            return tuple(arb(0) if part.contains(0) else part.mid() for part in (value.real, value.imag))
        return arb(0), arb(0)

    def break_at(self, formula: Formula, place: acb, order: int, may_jump: bool = False) -> Break | None:
        """How the formula or a derivative up to this order fails to be continuous, unless that is at a singularity.

        Those are the poles, and the branch points such as that of sqrt(x), whose two sides are one function. With
        `may_jump`, only the derivatives count.
        """
        try:
            sides = self._approaches(formula, place, 0)
        except Undefined:
            return None
        if not all(_converges(side[0]) for side in sides):
            return None
        try:
            sides = self._approaches(formula, place, order)
        except Undefined:
            return Break(1, is_infinite=True)
        for rank, (left, right) in enumerate(zip(*sides, strict=True)):
            if not (_converges(left) and _converges(right)):
                ratio = left[-1] / right[-1]
                is_branch_point = not (_converges(left) or _converges(right)) and abs(ratio.imag) > 1e-6 * abs(ratio)
                return None if is_branch_point else Break(rank, is_infinite=True)
            error = (abs(left[-1] - left[-2]) + abs(right[-1] - right[-2])) / (1 - _SHRINKING)
            if abs(left[-1] - right[-1]) > error and (rank or not may_jump):
                return Break(rank, is_infinite=False)
        return None

    def _approaches(self, formula: Formula, place: acb, order: int) -> list[list[list[acb]]]:
        """For each side and each Taylor coefficient, its values ever closer to the place."""
        with precision(BITS + 100 * order, order + 1):
            places = [[place + side * offset for offset in _OFFSETS] for side in (-1, 1)]
            sides = [[self.at(acb_series([x, 1]) if order else x)(formula) for x in side] for side in places]
            return [[[_term(value, rank) for value in side] for rank in range(order + 1)] for side in sides]


def _change_of_sign(function: Callable[[arb], arb], low: arb, high: arb) -> arb:
    """Bisection always finds it, and the secant method finds a simple zero sooner."""
    is_rising = function(low) < 0
    while high - low > _CLOSE:
        for _ in range(_BISECTIONS):
            middle = ((low + high) / 2).mid()
            if (value := function(middle)) == 0:
                return middle
            low, high = (middle, high) if (value < 0) == is_rising else (low, middle)
        (before, old), (place, new) = (low, function(low)), (high, function(high))
        for _ in range(_SECANTS):
            before, old, place = place, new, (place - new * (place - before) / (new - old)).mid()
            if not low <= place <= high:
                break
            if abs(place - before) < _CLOSE or (new := function(place)) == 0:
                return place
    return low


def _term(value: Ball, rank: int) -> acb:
    term: acb = value[rank] if isinstance(value, acb_series) else value * (rank == 0)
    return term


def _converges(values: list[acb]) -> bool:
    first, second, third = values
    return not abs(third - second) > _SHRINKING * abs(second - first)

"""Real values that meet inequalities and come close to meeting equations. Nothing here is certified.

Each step is the shortest one that meets, to first order, the equations and the inequalities that it would otherwise
break. It aims a little past each bound, as the relaxation method of Agmon and Motzkin does, and so ends inside.
"""

from collections.abc import Callable, Mapping, Sequence
from functools import partial
from random import Random

from flint import acb, arb, arb_mat, ctx

from tanhwave.budget import Budget
from tanhwave.verifier.formula import Formula
from tanhwave.verifier.numeric.balls import Evaluation, Undefined

Coordinates = list[arb]

_STEPS = 30
_HALVINGS = 150
"""Newton's step for exp(a) > 10^40 is 10^40 times too long."""
_DOUBLINGS = 12
_PROGRESS = 0.99
"""A step must leave no more than this share of the misfit. Those that gain less lead to a minimum that is not zero."""


class Relaxation:
    """Moves the real parts of some names, while the others keep their values."""

    def __init__(
        self,
        zero: Sequence[Formula],
        positive: Sequence[Formula],
        movable: Sequence[str],
        values: Mapping[str, acb],
        budget: Budget,
    ) -> None:
        self._zero, self._positive, self._names, self._values, self._budget = zero, positive, movable, values, budget
        self._equations = 2 * len(zero)
        """The first so many rows are the real and imaginary parts of the equations, and the inequalities follow."""
        self._tiny = arb(2) ** -(ctx.prec // 2)

    def settled(self, random: Random) -> dict[str, acb] | None:
        """The last values that were reached, or None if the search is stuck. They may lie on a bound."""
        x = [self._values[name].real.mid() for name in self._names]
        rows = self._rows(x)
        for count in range(_STEPS):
            if rows is None:
                return None
            if all(abs(row) < self._tiny for row in rows[: self._equations]) and self._is_inside(rows):
                break
            # The margins shrink ever faster, until they fit between the closest bounds.
            moved = self._stepped(x, rows, random.uniform(0.05, 0.9) / 4**count)
            if moved is None:
                return None
            x, rows = moved, self._rows(moved)
        return self._named(x)

    def scattered(self, random: Random) -> dict[str, acb]:
        """The values after a random move of each that keeps the inequalities. Relaxation ends close to a bound."""
        x = [self._values[name].real.mid() for name in self._names]
        for place in random.sample(range(len(x)), len(x)):
            change = x[place] * random.uniform(-1, 1)
            for _ in range(_DOUBLINGS):
                moved = [*x[:place], (x[place] + change).mid(), *x[place + 1 :]]
                if (rows := self._rows(moved)) is not None and self._is_inside(rows):
                    x = moved
                    break
                change /= 4
        return self._named(x)

    def _is_inside(self, rows: Sequence[arb]) -> bool:
        return all(row > 0 for row in rows[self._equations :])

    def _named(self, x: Coordinates) -> dict[str, acb]:
        return {name: acb(value, self._values[name].imag) for name, value in zip(self._names, x, strict=True)}

    def _rows(self, x: Coordinates) -> list[arb] | None:
        """None where a formula is undefined, an inequality is not real, or a value is out of all proportion."""
        if not all(value.is_zero() or self._tiny**2 < abs(value) < 1 / self._tiny**2 for value in x):
            return None
        evaluate = Evaluation({**self._values, **self._named(x)}, self._budget)
        try:
            zero, positive = ([evaluate(formula) for formula in formulas] for formulas in (self._zero, self._positive))
        except Undefined:
            return None
        if not all(value.imag.contains(0) for value in positive):
            return None
        return [part.mid() for part in (*(p for z in zero for p in (z.real, z.imag)), *(z.real for z in positive))]

    def _stepped(self, x: Coordinates, rows: list[arb], margin: float) -> Coordinates | None:
        gradients = self._gradients(x, rows)
        if gradients is None:
            return None
        lengths = [sum((entry * entry for entry in gradient), arb(0)).sqrt().mid() for gradient in gradients]
        usable = [at for at, length in enumerate(lengths) if length > 0]
        wanted = {at: -rows[at] for at in usable if at < self._equations}
        margins = {at: margin * (abs(rows[at]) or lengths[at]) - rows[at] for at in usable if at >= self._equations}
        unmet = [*wanted, *(at for at in margins if rows[at] <= 0)]
        more, step = unmet, None
        while more:
            wanted |= {at: margins[at] for at in more if at in margins}
            step = _shortest([[entry / lengths[at] for entry in (*gradients[at], wanted[at])] for at in wanted])
            after = {at: sum((g * dx for g, dx in zip(gradients[at], step, strict=True)), rows[at]) for at in margins}
            more = [at for at, value in after.items() if at not in wanted and value <= 0]
        if not step:
            return None
        before, active = self._misfit(rows, lengths, unmet), {at: lengths[at] for at in wanted}
        for path in (_straight, _geometric):
            misfit, moved = self._along(partial(path, x, step), active, before)
            if misfit <= before * _PROGRESS:
                return moved
        return None

    def _gradients(self, x: Coordinates, rows: list[arb]) -> list[list[arb]] | None:
        columns = []
        for place, value in enumerate(x):
            change = (abs(value) or arb(1)) * self._tiny
            moved = self._rows([*x[:place], value + change, *x[place + 1 :]])
            if moved is None:
                return None
            columns.append([((after - before) / change).mid() for after, before in zip(moved, rows, strict=True)])
        return [list(gradient) for gradient in zip(*columns, strict=True)]

    def _misfit(self, rows: Sequence[arb], lengths: Sequence[arb] | Mapping[int, arb], which: Sequence[int]) -> arb:
        """The sum of the squared distances from these constraints, to first order."""
        unmet = (rows[at] / lengths[at] for at in which if at < self._equations or rows[at] < 0)
        return sum((distance * distance for distance in unmet), arb(0)).mid()

    def _along(
        self, path: Callable[[arb], Coordinates], lengths: Mapping[int, arb], before: arb
    ) -> tuple[arb, Coordinates]:
        """The best point of a path at a power of two, and its misfit. Of equally good points it is the nearest."""

        def misfit(power: int) -> arb:
            rows = self._rows(path(arb(2) ** power))
            return arb("inf") if rows is None else self._misfit(rows, lengths, list(lengths))

        power, best = 0, misfit(0)
        while power > -_HALVINGS and ((shorter := misfit(power - 1)) <= best or (before > 0 and best >= before)):
            power, best = power - 1, shorter
        while 0 <= power < _DOUBLINGS and best > 0 and (longer := misfit(power + 1)) < best:
            power, best = power + 1, longer
        return best, path(arb(2) ** power)


def _straight(x: Coordinates, step: Coordinates, share: arb) -> Coordinates:
    return [(value + change * share).mid() for value, change in zip(x, step, strict=True)]


def _geometric(x: Coordinates, step: Coordinates, share: arb) -> Coordinates:
    """A path in the same direction on which a value that shrinks never reaches zero, as 1/a > 10^9 needs."""
    pairs = zip(x, step, strict=True)
    return [(value * (dx * share / value).exp() if dx * value < 0 else value + dx * share).mid() for value, dx in pairs]


def _shortest(equations: Sequence[Sequence[arb]]) -> Coordinates:
    """The shortest solution of linear equations whose last column is their right side, or the best compromise."""
    left, right = arb_mat([row[:-1] for row in equations]), arb_mat([row[-1:] for row in equations])
    gram = left * left.transpose()
    damped = gram + gram**0 * arb(2) ** -(ctx.prec // 3)
    return [entry.mid() for entry in (left.transpose() * damped.solve(right, algorithm="approx")).entries()]

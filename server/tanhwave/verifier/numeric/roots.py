"""Points that meet a block's conditions: found by Newton's method, and certified by Brouwer's fixed point theorem.

Let F be analytic and at most M in size within R of x, and let J be its Jacobian at x. By Cauchy's estimate
F(x + z) = F(x) + J z + e with |e| <= 2 M (|z|/R)^2 for |z| <= R/2. That bounds the error of a difference quotient for J
as well, so no formula for a derivative is needed. If z - C F(x + z) maps a small box into its interior, for some
matrix C, then F has a root in the box.
"""

from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from functools import reduce
from operator import add, mul
from typing import cast

from flint import acb, acb_mat, arb, ctx, fmpq_poly

from tanhwave.budget import Budget
from tanhwave.matching import matching
from tanhwave.verifier.formula import Formula
from tanhwave.verifier.numeric.balls import Evaluation, Undefined

Values = Mapping[str, acb]

_STEPS = 40
_DEGREES = range(5, 1001)
_ORDINARY = (1e-3, 1e3)


def unknowns_for(conditions: Sequence[Formula], names: Iterable[str]) -> dict[Formula, str]:
    """A different unknown for as many conditions as can have one, from the earliest names that will do."""
    return matching(names, lambda name, _: (condition for condition in conditions if name in condition.names))


def polynomial_roots(condition: Formula, name: str, is_real: bool, budget: Budget) -> list[acb]:
    """Return the roots if it is a polynomial in the name alone, of a degree at which Newton's method creeps."""
    known: dict[Formula, fmpq_poly] = {}

    def dense(formula: Formula) -> fmpq_poly:
        if formula not in known:
            parts = [*map(dense, formula.arguments)]
            if formula.operation in ("name", "number"):
                known[formula] = fmpq_poly([0, 1] if formula.names else [formula.data])
            elif formula.operation in ("add", "multiply"):
                known[formula] = reduce(add if formula.operation == "add" else mul, parts)
            elif formula.operation == "power" and 0 <= formula.data * max(1, parts[0].degree()) <= _DEGREES[-1]:
                known[formula] = parts[0] ** formula.data
            if formula not in known or known[formula].degree() > _DEGREES[-1]:
                raise Undefined
        return known[formula]

    with suppress(Undefined):
        if condition.names == {name} and (poly := dense(condition).numer()).degree() in _DEGREES:
            budget.spend(poly.deflation()[0].degree() ** 2 * (1 + poly.height_bits() // 1000))
            roots = cast("list[tuple[acb, int]]", poly.complex_roots())
            return [acb(root.mid()) for root, _ in roots if root.imag.is_zero() or not is_real]
    return []


class Equations:
    """As many conditions as unknowns. The other names keep their values."""

    def __init__(self, unknowns: Mapping[Formula, str], values: Values, budget: Budget) -> None:
        self._conditions, self._unknowns, self._values = list(unknowns), list(unknowns.values()), values
        self._size, self._budget = len(unknowns), budget
        self._step = arb(2) ** -(ctx.prec // 2)
        self._units = [_unit(values[name]) for name in self._unknowns]
        """The unknowns are counted in these, so that a large or a tiny root is found as an ordinary one is."""

    def approximate_root(self) -> dict[str, acb] | None:
        x = self._converged()
        return None if x is None else self._named(x)

    def _converged(self) -> list[acb] | None:
        x = [(self._values[name] / unit).mid() for name, unit in zip(self._unknowns, self._units, strict=True)]
        try:
            for _ in range(_STEPS):
                value = self._at(x)
                change = self._jacobian(x, value).solve(self._column(value), algorithm="approx").entries()
                length = max(abs(complex(dx)) / (0.5 + abs(complex(xi))) for xi, dx in zip(x, change, strict=True))
                if not length < 1e12:
                    return None
                x = [(xi - dx / max(1.0, length)).mid() for xi, dx in zip(x, change, strict=True)]
                if all(abs(dx) < self._step for dx in change):
                    return [acb(*(part if abs(part) > self._step else 0 for part in (xi.real, xi.imag))) for xi in x]
        except (Undefined, ZeroDivisionError, OverflowError):
            pass
        return None

    def certified_root(self) -> dict[str, acb] | None:
        """Balls that hold a root. Those of a root that is shown to be real have no imaginary part."""
        x, radius, reach = self._converged(), self._step / 2**16, arb(2) ** -20
        if x is None:
            return None
        try:
            bound = max(value.abs_upper() for value in self._at([xi + _box(reach) for xi in x]))
            value = self._at(x)
            jacobian = self._jacobian(x, value)
            inverse = jacobian.mid().inv().mid()
            jacobian += acb_mat([[_box(2 * bound * self._step / reach**2)] * self._size] * self._size)
            remainder = self._column([part + _box(4 * bound * (radius / reach) ** 2) for part in value])
            contraction = inverse * jacobian - inverse**0
            image = inverse * remainder + contraction * self._column([_box(radius)] * self._size)
            if not all(abs(entry) < radius for entry in image.entries()):
                return None
            # If everything is real on the real part of the box, the map sends that part into itself too.
            line = [xi + arb(0, radius) for xi in x]
            is_real = all(part.imag.is_zero() for part in (*x, *inverse.entries(), *self._at(line)))
        except (Undefined, ZeroDivisionError):
            return None
        return self._named(line if is_real else [xi + _box(radius) for xi in x])

    def _named(self, x: Sequence[acb]) -> dict[str, acb]:
        return {name: xi * unit for name, xi, unit in zip(self._unknowns, x, self._units, strict=True)}

    def _at(self, x: Sequence[acb]) -> list[acb]:
        self._budget.spend(10 + 2 * self._size)
        evaluate = Evaluation({**self._values, **self._named(x)}, self._budget, analytic=self._unknowns)
        return [evaluate(condition) for condition in self._conditions]

    def _jacobian(self, x: Sequence[acb], value: Sequence[acb]) -> acb_mat:
        moved = [self._at([*x[:k], x[k] + self._step, *x[k + 1 :]]) for k in range(self._size)]
        return acb_mat([[(column[row] - value[row]) / self._step for column in moved] for row in range(self._size)])

    def _column(self, entries: Sequence[acb]) -> acb_mat:
        return acb_mat([[entry] for entry in entries])


def _unit(start: acb) -> arb:
    """1 for a start of ordinary size, and else a power of two near it."""
    size = abs(start).mid()
    if size.is_zero() or _ORDINARY[0] < size < _ORDINARY[1]:
        return arb(1)
    return arb(2) ** int(float(size.log() / arb(2).log()))


def _box(radius: arb) -> acb:
    return acb(arb(0, radius), arb(0, radius))

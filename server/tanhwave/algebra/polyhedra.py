"""Sets of degree vectors cut out by linear equations and inequalities, decided exactly.

Equations are solved by Gaussian elimination and inequalities by that of Fourier and Motzkin, in integers and on sparse
rows, so that a long chain of components costs little more than its length.
"""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from math import gcd, prod
from typing import NamedTuple

from tanhwave.budget import Budget

Row = dict[int, int]
"""A linear form: the coefficient of each M_i by its index, and the constant at `ONE`. Zeros are left out."""

ONE = -1
_BEYOND = 10**12
"""No bounded cell of a system within the limits has a use for degrees as high as this."""
_HIGHEST_START = 64


def value(row: Row, point: Sequence[int | Fraction]) -> int | Fraction:
    total: int | Fraction = 0
    for index, weight in row.items():
        total += weight if index == ONE else weight * point[index]
    return total


class Constraints(NamedTuple):
    """One way to meet a condition: these forms are zero, and those are not negative."""

    zero: Sequence[Row]
    nonnegative: Sequence[Row]

    def holds(self, point: Sequence[int | Fraction]) -> bool:
        return not any(value(row, point) for row in self.zero) and all(
            value(row, point) >= 0 for row in self.nonnegative
        )


def _without(index: int, row: Row, pivot: Row) -> Row:
    """Return the combination that is free of M_index, with a positive weight on `row`."""
    scale, factor = abs(pivot[index]), -row[index] if pivot[index] > 0 else row[index]
    result = row.copy() if scale == 1 else {key: scale * weight for key, weight in row.items()}
    for key, weight in pivot.items():
        if total := result.pop(key, 0) + factor * weight:
            result[key] = total
    divisor = gcd(*result.values())
    return result if divisor == 1 else {key: weight // divisor for key, weight in result.items()}


def _is_constant(row: Row) -> bool:
    return len(row) == (ONE in row)


def _holds_at(solved: dict[int, Row], rows: Sequence[Row]) -> bool:
    """Return whether no row is negative at the one point that these equations leave."""
    scale = prod([abs(row[index]) for index, row in solved.items()])
    point = {index: -row.get(ONE, 0) * scale // row[index] for index, row in solved.items()}
    point[ONE] = scale
    for row in rows:
        total = 0
        for index, weight in row.items():
            total += weight * point[index]
        if total < 0:
            return False
    return True


@dataclass(frozen=True, slots=True)
class Polyhedron:
    """A convex set of real vectors. `solved` gives some coordinates in terms of the rest, which `bounds` restrict."""

    size: int
    solved: dict[int, Row]
    bounds: list[Row]
    budget: Budget

    @classmethod
    def everything(cls, size: int, budget: Budget) -> "Polyhedron":
        return cls(size, {}, [], budget)

    @classmethod
    def positive(cls, size: int, budget: Budget) -> "Polyhedron":
        """Return the set in which every M_i is at least 1."""
        return cls(size, {}, [{index: 1, ONE: -1} for index in range(size)], budget)

    def meet(self, case: Constraints) -> "Polyhedron | None":
        """Return the part where a case holds, or None if that is plainly empty. `is_empty` decides the rest."""
        self.budget.spend(1 + len(case.nonnegative) + (len(self.solved) + len(self.bounds)) // 4)
        solved, bounds = self.solved, self.bounds
        for given in case.zero:
            pivot = self._reduced(given, solved)
            if _is_constant(pivot):
                if pivot:
                    return None
                continue
            index = max(pivot)
            solved = {key: _without(index, row, pivot) if index in row else row for key, row in solved.items()}
            solved[index] = pivot
            if len(solved) < self.size:
                bounds = [_without(index, row, pivot) if index in row else row for row in bounds]
        if len(solved) == self.size:
            is_met = _holds_at(solved, [*bounds, *case.nonnegative])
            return Polyhedron(self.size, solved, [], self.budget) if is_met else None
        kept = []
        for row in bounds:
            if not _is_constant(row):
                kept.append(row)
            elif row.get(ONE, 0) < 0:
                return None
        for given in case.nonnegative:
            row = self._reduced(given, solved)
            if _is_constant(row):
                if row.get(ONE, 0) < 0:
                    return None
            elif row not in bounds:
                kept.append(row)
        return Polyhedron(self.size, solved, kept, self.budget)

    def is_empty(self) -> bool:
        return bool(self.bounds) and self._projections() is None

    def is_nonempty_with(self, case: Constraints) -> bool:
        part = self.meet(case)
        return part is not None and not part.is_empty()

    def may_hold_integers(self) -> bool:
        """Return False only if it holds no vector of integers. The cell must be positive."""
        if self._lacks_divisibility() or self.is_empty():
            return False
        return bool(self._unbounded()) or any(self._points())

    def integer_points(self, highest: int) -> Iterator[tuple[int, ...]]:
        """Yield the points of a positive cell, with unbounded coordinates up to `highest`, or else the lowest."""
        if self._lacks_divisibility() or self.is_empty():
            return
        unbounded = self._unbounded()
        for cap in range(highest, max(highest, _HIGHEST_START if unbounded else 0) + 1):
            capped = self.meet(Constraints((), [{index: -1, ONE: cap} for index in unbounded]))
            found = False
            for point in capped._points() if capped else ():
                found = True
                yield point
            if found:
                return

    def simple_point(self) -> tuple[Fraction, ...] | None:
        """Return a rational vector of the cell, with small whole numbers for the coordinates that are free."""
        cell = self
        for index in range(self.size):
            if index not in cell.solved:
                parts = (cell.meet(Constraints([{index: 1, ONE: -number}], ())) for number in (1, 2, 3, -1, -2))
                if (part := next((each for each in parts if each and not each.is_empty()), None)) is None:
                    return None
                cell = part
        return tuple(Fraction(-row.get(ONE, 0), row[index]) for index, row in sorted(cell.solved.items()))

    @staticmethod
    def _reduced(row: Row, solved: dict[int, Row]) -> Row:
        for index in row.keys() & solved.keys():
            row = _without(index, row, solved[index])
        return row

    def _lacks_divisibility(self) -> bool:
        return any(
            row.get(ONE, 0) % gcd(*[weight for index, weight in row.items() if index != ONE])
            for row in self.solved.values()
        )

    def _unbounded(self) -> list[int]:
        if len(self.solved) == self.size:
            return []
        return [
            index for index in range(self.size) if self.is_nonempty_with(Constraints((), [{index: 1, ONE: -_BEYOND}]))
        ]

    def _projections(self) -> list[tuple[int, list[Row]]] | None:
        """Return each free coordinate, with its bounds in terms of those before it. None if the cell is empty."""
        self.budget.spend(len(self.bounds))
        by_last: dict[int, dict[frozenset[tuple[int, int]], Row]] = {}
        tower = []

        def file(rows: Iterable[Row]) -> bool:
            for row in rows:
                if not _is_constant(row):
                    by_last.setdefault(max(row), {})[frozenset(row.items())] = row
                elif row.get(ONE, 0) < 0:
                    return False
            return True

        file(self.bounds)
        while by_last:
            index = max(by_last)
            rows = list(by_last.pop(index).values())
            lower, upper = [row for row in rows if row[index] > 0], [row for row in rows if row[index] < 0]
            self.budget.spend(len(lower) * len(upper))
            if not file(_without(index, low, high) for low in lower for high in upper):
                return None
            tower.append((index, rows))
        return tower[::-1]

    def _points(self) -> Iterator[tuple[int, ...]]:
        """Yield the integer vectors of a bounded cell."""
        tower = self._projections()
        if tower is None:
            return
        pending = [(0, [0] * self.size)]
        while pending:
            depth, point = pending.pop()
            self.budget.spend(1 + (len(tower[depth][1]) if depth < len(tower) else len(self.solved)))
            if depth == len(tower):
                quotients = {index: divmod(-int(value(row, point)), row[index]) for index, row in self.solved.items()}
                if not any(remainder for _, remainder in quotients.values()):
                    yield tuple(quotients[index][0] if index in quotients else each for index, each in enumerate(point))
                continue
            index, rows = tower[depth]
            low = max(-(value(row, point) // row[index]) for row in rows if row[index] > 0)
            high = min(value(row, point) // -row[index] for row in rows if row[index] < 0)
            self.budget.spend(max(0, high - low))
            pending += [(depth + 1, [*point[:index], each, *point[index + 1 :]]) for each in range(high, low - 1, -1)]


def cells(start: Polyhedron, conditions: Sequence[Sequence[Constraints]]) -> Iterator[Polyhedron]:
    """Yield the parts of a cell where one case of each condition holds. Some may be empty, and they may overlap."""
    ordered = sorted(conditions, key=len)
    pending = [(0, start)]
    while pending:
        depth, cell = pending.pop()
        if depth == len(ordered):
            yield cell
            continue
        parts = [part for case in ordered[depth] if (part := cell.meet(case))]
        # A case that the cell already meets holds all the other parts, so there is nothing to branch on.
        whole = (len(part.solved) == len(cell.solved) and len(part.bounds) == len(cell.bounds) for part in parts)
        if len(parts) > 1:
            parts = [cell] if any(whole) else [part for part in parts if not part.is_empty()]
        pending += [(depth + 1, part) for part in reversed(parts)]

"""Levenberg and Marquardt's method for a few complex unknowns, where the errors are analytic in them."""

from collections.abc import Callable, Sequence
from math import hypot, inf, isfinite

Errors = Callable[[Sequence[complex]], list[complex]]

TOLERANCE = 1e-10


def fit(errors: Errors, start: Sequence[complex]) -> tuple[list[complex], float]:
    """The best unknowns that were reached, and the size of their errors. It gives up soon once progress is slow."""
    x, current = list(start), errors(start)
    sizes, damping = [_size(current)], 1e-3
    while x and TOLERANCE < sizes[-1] < inf and len(sizes) < 60 and (len(sizes) < 5 or sizes[-1] < 0.8 * sizes[-5]):
        columns = [_slope(errors, x, index, current) for index in range(len(x))]
        normal = [[_inner(left, right) for right in (*columns, current)] for left in columns]
        for _ in range(6):
            trial = [value - step for value, step in zip(x, _solve(normal, damping), strict=True)]
            found = errors(trial)
            if _size(found) < sizes[-1]:
                x, current, damping = trial, found, max(damping / 10, 1e-14)
                sizes.append(_size(found))
                break
            damping = max(10 * damping, 1e-5)
        else:
            break
    return x, sizes[-1]


def _size(errors: Sequence[complex]) -> float:
    size = hypot(*(part for error in errors for part in (error.real, error.imag)))
    return size if isfinite(size) else inf


def _slope(errors: Errors, x: list[complex], index: int, current: Sequence[complex]) -> list[complex]:
    step = 1e-7 * (0.01 + _size([x[index]]))
    moved = errors([*x[:index], x[index] + step, *x[index + 1 :]])
    return [(after - before) / step for after, before in zip(moved, current, strict=True)]


def _inner(left: Sequence[complex], right: Sequence[complex]) -> complex:
    return sum([a.conjugate() * b for a, b in zip(left, right, strict=True)])


def _solve(normal: Sequence[Sequence[complex]], damping: float) -> list[complex]:
    """The damped normal equations, whose last column is their right side. They are positive definite: no pivoting."""
    rows = [list(row) for row in normal]
    for index, row in enumerate(rows):
        row[index] += damping * (row[index] + 1e-3)
    for index in range(len(rows)):
        pivot = rows[index][index] or 1
        unit = [entry / pivot for entry in rows[index]]
        rows = [[entry - row[index] * part for entry, part in zip(row, unit, strict=True)] for row in rows]
        rows[index] = unit
    return [row[-1] for row in rows]

"""Whether the `assume` lines contradict each other.

Each monomial is taken for a real unknown of its own, and these are eliminated as Fourier and Motzkin do. Squares, and
products of two assumptions, are added where they bring in no new monomial. The names in an inequality count as real.
That may miss a contradiction, and never invents one.
"""

from collections import Counter
from collections.abc import Hashable, Iterator, Sequence
from itertools import combinations_with_replacement, product
from math import gcd
from typing import NamedTuple

from tanhwave.language.expressions import Symbol
from tanhwave.method.step1_transform.clearing import Coefficient

_MOST_ROWS = 200
_MOST_FACTORS = 12
_MOST_CLAIMS = 32

_Monomial = frozenset[tuple[Hashable, int]]
_Row = dict[_Monomial, int]


class _Bound(NamedTuple):
    """A row that is positive, or else not negative."""

    row: _Row
    is_strict: bool


class Assumptions:
    def __init__(self) -> None:
        self._bounds: list[_Bound] = []
        self._nonzero: list[_Row] = []
        self._real: set[Hashable] = set()

    def add(self, difference: Coefficient, relation: str) -> None:
        """That the difference stands in this relation to zero."""
        row = {frozenset(powers): number for powers, number in difference.items()}
        if relation == "!=":
            self._nonzero.append(row)
            return
        if "<" not in relation:
            self._bounds.append(_Bound(row, "=" not in relation))
        if ">" not in relation:
            self._bounds.append(_Bound(_negated(row), "=" not in relation))
        if relation != "=":
            self._real.update(key for powers in difference for key, _ in powers if isinstance(key, Symbol))

    def are_contradictory(self) -> bool:
        if len(self._bounds) + len(self._nonzero) > _MOST_CLAIMS:
            return False
        bounds = [*self._bounds, *self._consequences()]
        sides = ([_Bound(row, True), _Bound(_negated(row), True)] for row in self._nonzero)
        return _is_empty(bounds) or any(all(_is_empty([*bounds, side]) for side in both) for both in sides)

    def _consequences(self) -> Iterator[_Bound]:
        known = {monomial for row in (*(bound.row for bound in self._bounds), *self._nonzero) for monomial in row}
        for monomial in known:
            if all(key in self._real and power % 2 == 0 for key, power in monomial):
                yield _Bound({monomial: 1}, False)
        for first, second in combinations_with_replacement(self._bounds[:_MOST_FACTORS], 2):
            if (
                len(first.row) * len(second.row) < _MOST_ROWS
                and known | {frozenset()} >= (row := _times(first.row, second.row)).keys()
            ):
                yield _Bound(row, first.is_strict and second.is_strict)


def _negated(row: _Row) -> _Row:
    return {monomial: -number for monomial, number in row.items()}


def _times(left: _Row, right: _Row) -> _Row:
    found = Counter[_Monomial]()
    for (first, a), (second, b) in product(left.items(), right.items()):
        found[frozenset((Counter(dict(first)) + Counter(dict(second))).items())] += a * b
    return {monomial: number for monomial, number in found.items() if number}


def _is_empty(bounds: Sequence[_Bound]) -> bool:
    """False also if deciding would take too many rows."""
    while unknown := next((monomial for row, _ in bounds for monomial in row if monomial), None):
        lower, upper = ([bound for bound in bounds if bound.row.get(unknown, 0) * sign > 0] for sign in (1, -1))
        if len(bounds) + len(lower) * len(upper) > _MOST_ROWS:
            return False
        rest = [bound for bound in bounds if unknown not in bound.row]
        bounds = [*rest, *(_without(unknown, low, high) for low in lower for high in upper)]
    return any(row.get(frozenset(), 0) < is_strict for row, is_strict in bounds)


def _without(unknown: _Monomial, low: _Bound, high: _Bound) -> _Bound:
    a, b = -high.row[unknown], low.row[unknown]
    row = {monomial: a * low.row.get(monomial, 0) + b * high.row.get(monomial, 0) for monomial in low.row | high.row}
    common = gcd(*row.values())
    return _Bound(
        {monomial: number // common for monomial, number in row.items() if number}, low.is_strict or high.is_strict
    )

"""Whether the `assume` lines contradict each other.

Each monomial is taken for a real unknown of its own, and these are eliminated as Fourier and Motzkin do. Squares, and
products of two assumptions, are added where they bring in no new monomial. The names in an inequality count as real.
That may miss a contradiction, and never invents one.
"""

from collections import Counter
from collections.abc import Hashable, Iterator, Sequence
from contextlib import suppress
from itertools import combinations_with_replacement, product
from typing import NamedTuple

from tanhwave.algebra.polyhedra import ONE, Constraints, Polyhedron
from tanhwave.budget import Budget, Exhausted
from tanhwave.language.expressions import Symbol
from tanhwave.method.step1_transform.clearing import Coefficient

_EFFORT, _LONGEST_PRODUCT, _MOST_FACTORS, _MOST_CLAIMS = 800, 200, 12, 32
"""The check runs on each keystroke, so it stops at these numbers of rows, terms, multiplied bounds and lines."""

_Monomial = frozenset[tuple[Hashable, int]]
_Row = dict[_Monomial, int]


class _Inequality(NamedTuple):
    """A row that is positive, or else not negative."""

    row: _Row
    is_strict: bool


class Assumptions:
    def __init__(self) -> None:
        self._bounds: list[_Inequality] = []
        self._nonzero: list[_Row] = []
        self._real: set[Hashable] = set()

    def add(self, difference: Coefficient, relation: str) -> None:
        """Assume that the difference stands in this relation to zero."""
        row = {frozenset(powers): number for powers, number in difference.items()}
        if relation == "!=":
            self._nonzero.append(row)
            return
        if "<" not in relation:
            self._bounds.append(_Inequality(row, "=" not in relation))
        if ">" not in relation:
            self._bounds.append(_Inequality(_negated(row), "=" not in relation))
        if relation != "=":
            self._real.update(key for powers in difference for key, _ in powers if isinstance(key, Symbol))

    def are_contradictory(self) -> bool:
        if len(self._bounds) + len(self._nonzero) > _MOST_CLAIMS:
            return False
        bounds = [*self._bounds, *self._consequences()]
        sides = ([_Inequality(row, True), _Inequality(_negated(row), True)] for row in self._nonzero)
        return _is_empty(bounds) or any(all(_is_empty([*bounds, side]) for side in both) for both in sides)

    def _consequences(self) -> Iterator[_Inequality]:
        known = {monomial for row in (*(bound.row for bound in self._bounds), *self._nonzero) for monomial in row}
        for monomial in known:
            if all(key in self._real and power % 2 == 0 for key, power in monomial):
                yield _Inequality({monomial: 1}, False)
        for first, second in combinations_with_replacement(self._bounds[:_MOST_FACTORS], 2):
            if (
                len(first.row) * len(second.row) < _LONGEST_PRODUCT
                and known | {frozenset()} >= (row := _times(first.row, second.row)).keys()
            ):
                yield _Inequality(row, first.is_strict and second.is_strict)


def _negated(row: _Row) -> _Row:
    return {monomial: -number for monomial, number in row.items()}


def _times(left: _Row, right: _Row) -> _Row:
    found = Counter[_Monomial]()
    for (first, a), (second, b) in product(left.items(), right.items()):
        found[frozenset((Counter(dict(first)) + Counter(dict(second))).items())] += a * b
    return {monomial: number for monomial, number in found.items() if number}


def _is_empty(bounds: Sequence[_Inequality]) -> bool:
    """Return True if no values meet the bounds, and False also if deciding would take too long.

    With the constant term as one more positive unknown, a solution can be scaled. So what is positive is at least 1.
    """
    bounds = [_Inequality({frozenset(): 1}, True), *bounds]
    places = {monomial: index for index, monomial in enumerate({each: None for row, _ in bounds for each in row})}
    rows = [{places[m]: k for m, k in row.items()} | ({ONE: -1} if is_strict else {}) for row, is_strict in bounds]
    with suppress(Exhausted):
        return not Polyhedron.everything(len(places), Budget(_EFFORT)).is_nonempty_with(Constraints((), rows))
    return False

"""Faugère's algorithm F4 for the graded reverse lexicographic order, modulo several primes at once."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence

import numpy as np

from tanhwave.algebra.effort import charge
from tanhwave.algebra.groebner.matrices import (
    ExponentRows,
    Integers,
    ShiftedRows,
    Sparse,
    Store,
    Unlucky,
    descending,
    echelon,
    monic,
    remainders,
)
from tanhwave.algebra.groebner.pairs import Pairs

IntegerTerms = Mapping[tuple[int, ...], int]
MOST_PAIRS = 100
"""So many pairs go into one matrix. More would mostly reduce to zero."""


class GroebnerBasis:
    """The basis of an ideal, or of a larger one with the same zeros at which the `units` do not vanish."""

    def __init__(self, units: Sequence[bool], primes: Sequence[int], model: GroebnerBasis | None = None) -> None:
        """`units` has an entry for each variable. A `model` modulo another prime tells which rows reduce to zero."""
        self.primes: Integers = np.array(primes)
        self.is_unit = False
        """Whether it holds 1, so that the ideal has no zeros."""
        self._units = np.array(units)
        self._store = Store(len(units))
        self._pairs = Pairs(self._store)
        self._waiting: list[int] = []
        self._useful: list[list[int]] = []
        self._model = model

    @property
    def leads(self) -> ExponentRows:
        return self._store.leads[self._pairs.basis]

    def extend(self, polys: Sequence[IntegerTerms]) -> Iterator[None]:
        """Add polynomials to the ideal, and complete the basis. It pauses after each matrix."""
        self._waiting += self._store.add([self._image(each) for each in polys])
        while not self.is_unit and (rows := self._next_rows()) is not None:
            if self._model:
                if len(self._useful) == len(self._model._useful):
                    raise Unlucky
                useful = self._model._useful[len(self._useful)]
                if max(useful, default=-1) >= len(rows.numbers):
                    raise Unlucky
                rows = ShiftedRows(rows.numbers[useful], rows.monomials[useful])
            found = echelon(*self._remainders(rows), self.primes) if len(rows.numbers) else {}
            self._useful.append([*found])
            self._take([*found.values()])
            yield

    def normal_forms(self, monomials: ExponentRows) -> tuple[ExponentRows, Integers]:
        """Return the monomials that are left of these on division by the basis, and their coefficients in each."""
        (one,) = self._store.add([Sparse(0 * monomials[:1], np.ones((1, len(self.primes)), np.int64))])
        return self._remainders(ShiftedRows(np.full(len(monomials), one), monomials))

    def _remainders(self, rows: ShiftedRows) -> tuple[ExponentRows, Integers]:
        return remainders(self._store, rows, self._pairs.basis, self.primes)

    def _image(self, terms: IntegerTerms) -> Sparse:
        charge(2000 + 100 * len(terms))
        exponents = np.array([*terms], np.int16)
        order = descending(exponents)
        values = np.array([*terms.values()], object)[order, None] % self.primes.astype(object)
        return Sparse(exponents[order], monic(values.astype(np.int64), self.primes))

    def _next_rows(self) -> ShiftedRows | None:
        """Return the S-polynomials and the waiting polynomials of the lowest degree, if any are left."""
        degrees = self._store.leads[self._waiting].sum(axis=1).tolist()
        if (degree := min([self._pairs.degree, *degrees])) == np.inf:
            return None
        due = [number for number, own in zip(self._waiting, degrees, strict=True) if own == degree]
        self._waiting = [number for number in self._waiting if number not in due]
        numbers, monomials = self._pairs.take(degree, MOST_PAIRS)
        return ShiftedRows(np.array([*numbers, *due]), np.concatenate([monomials, 0 * self._store.leads[due]]))

    def _take(self, polys: Sequence[Sparse]) -> None:
        """Put new polynomials into the basis. One that a unit divides is divided, and must be reduced again."""
        contents = [each.exponents.min(axis=0) * self._units for each in polys]
        divided = [Sparse(each.exponents - by, each.coefficients) for each, by in zip(polys, contents, strict=True)]
        self.is_unit = any(not each.exponents.any() for each in divided)
        if divided and not self.is_unit:
            numbers = self._store.add(divided)
            for index in descending(self._store.leads[numbers]):
                if contents[index].any():
                    self._waiting.append(numbers[index])
                else:
                    self._pairs.add(numbers[index])

"""Many polynomials are reduced by a basis at once, as the rows of one matrix modulo a prime."""

from collections.abc import Sequence
from functools import cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from tanhwave.algebra.effort import TooLong, charge

Integers = NDArray[np.int64]
ExponentRows = NDArray[np.int16]
"""A monomial in each row."""

BITS = 28
"""The size of the primes. A machine word has room for the sum of `_SUMS` products of two residues."""
_SUMS = 2 ** (63 - 2 * BITS) - 1
_LARGEST = 12 * 10**6
"""A matrix may have so many entries, which is 100 MB."""


class Unlucky(TooLong):
    """One of the primes divides a number that the others do not. The case is then left to an elimination."""


class Sparse(NamedTuple):
    """A monic polynomial modulo several primes, with its terms in graded reverse lexicographic order."""

    exponents: ExponentRows
    coefficients: Integers
    """They have a row for each term, and a column for each prime."""


class ShiftedRows(NamedTuple):
    """Polynomials of a `Store`, by their numbers, each times a monomial."""

    numbers: Integers
    monomials: ExponentRows


class Store:
    """Polynomials laid end to end, so that the terms of many are fetched in one step."""

    def __init__(self, width: int) -> None:
        self.polys: list[Sparse] = []
        self.exponents: ExponentRows = np.zeros((0, width), np.int16)
        self._hashes = self._starts = self.lengths = np.zeros(0, np.int64)
        self.leads = self.exponents

    def add(self, polys: Sequence[Sparse]) -> range:
        """Return the numbers that the polynomials get."""
        self.polys += polys
        fresh = np.concatenate([each.exponents for each in polys])
        self.exponents = np.concatenate([self.exponents, fresh])
        self._hashes = np.concatenate([self._hashes, hashed(fresh)])
        self.lengths = np.append(self.lengths, [len(each.coefficients) for each in polys])
        self._starts = np.cumsum(self.lengths) - self.lengths
        self.leads = self.exponents[self._starts]
        return range(len(self.polys) - len(polys), len(self.polys))

    def terms(self, rows: ShiftedRows) -> tuple[Integers, Integers, Integers]:
        """Return for each term of the rows its hash, its row, and where its own polynomial keeps it."""
        lengths = self.lengths[rows.numbers]
        owners = np.repeat(np.arange(len(lengths)), lengths)
        places = np.arange(len(owners)) + (self._starts[rows.numbers] - np.cumsum(lengths) + lengths)[owners]
        return self._hashes[places] + hashed(rows.monomials)[owners], owners, places


def hashed(exponents: ExponentRows) -> Integers:
    """Return a word for each monomial, such that the word of a product is the sum of those of its factors."""
    return exponents.astype(np.int64) @ _weights(exponents.shape[1])


@cache
def _weights(width: int) -> Integers:
    return np.array([pow(3, 1000 * index + 999, 2**63 - 25) for index in range(width)])


def descending(exponents: ExponentRows) -> Integers:
    """Return the permutation that sorts monomials, from the greatest down."""
    return np.lexsort((*exponents.T, -exponents.sum(axis=1)))


def divisible(monomials: ExponentRows, divisors: ExponentRows) -> NDArray[np.bool_]:
    """Return the table of which monomial, in the rows, is a multiple of which divisor."""
    table = np.ones((len(monomials), len(divisors)), bool)
    for own, theirs in zip(monomials.T, np.ascontiguousarray(divisors.T), strict=True):
        table &= own[:, None] >= theirs
    return table


def remainders(store: Store, rows: ShiftedRows, basis: Integers, primes: Integers) -> tuple[ExponentRows, Integers]:
    """Return the monomials that the basis cannot reduce, and their coefficients in each row's remainder."""
    monomials, placed = _with_reducers(store, rows, basis, len(primes))
    count = len(rows.numbers)
    dense = np.zeros((len(monomials), count, len(primes)), np.int64)
    for index, (columns, values) in enumerate(placed[:count]):
        dense[columns, index] = values
    reducers = sorted(placed[count:], key=lambda row: int(row[0][0]))
    for start in range(0, len(reducers), _SUMS):
        batch = reducers[start : start + _SUMS]
        charge(sum(500 + len(columns) * (2 + dense[0].size) // 6 for columns, _ in batch) + dense.size // 10)
        for columns, values in batch:
            dense[columns] -= values[:, None] * (dense[columns[0]] % primes)
        dense[batch[-1][0][0] :] %= primes
    free = np.delete(np.arange(len(monomials)), [columns[0] for columns, _ in reducers])
    return monomials[free], np.ascontiguousarray(dense[free].swapaxes(0, 1))


def _with_reducers(
    store: Store, rows: ShiftedRows, basis: Integers, depth: int
) -> tuple[ExponentRows, list[tuple[Integers, Integers]]]:
    """Add a multiple of a basis polynomial for each monomial that one divides, which is the symbolic preprocessing.

    Return all monomials from the greatest down, and for each row its columns and its coefficients.
    """
    basis = basis[np.argsort(store.lengths[basis], kind="stable")]
    seen = np.zeros(0, np.int64)
    numbers, hashes, monomials, batch = [], [], [], rows
    while len(batch.numbers):
        terms, owners, places = store.terms(batch)
        numbers.append(batch.numbers)
        hashes.append(terms)
        distinct, first = np.unique(terms, return_index=True)
        first = first[~np.isin(distinct, seen, assume_unique=True)]
        seen = np.concatenate([seen, terms[first]])
        monomials.append(fresh := store.exponents[places[first]] + batch.monomials[owners[first]])
        charge(15_000 + 8 * len(terms) + 3 * len(seen) + len(fresh) * len(basis) // 4)
        if max(len(seen) * len(rows.numbers) * depth, 3 * sum(map(len, hashes))) > _LARGEST:
            raise TooLong
        table = divisible(fresh, store.leads[basis])
        reducible = table.any(axis=1)
        chosen = basis[table[reducible].argmax(axis=1)] if reducible.any() else basis[:0]
        batch = ShiftedRows(chosen, fresh[reducible] - store.leads[chosen])
    everything, by_hash = np.concatenate(monomials), np.argsort(seen)
    order = descending(everything)
    columns = np.argsort(order)[by_hash][np.searchsorted(seen[by_hash], np.concatenate(hashes))]
    owners = np.concatenate(numbers)
    ends = np.cumsum(store.lengths[owners]).tolist()
    spans = zip(owners.tolist(), [0, *ends], ends, strict=False)
    return everything[order], [(columns[start:end], store.polys[number].coefficients) for number, start, end in spans]


def echelon(monomials: ExponentRows, rows: Integers, primes: Integers) -> dict[int, Sparse]:
    """Return the reduced echelon form, with each polynomial under the row that it came from."""
    useful: list[int] = []
    for index in np.flatnonzero(rows.any(axis=(1, 2))).tolist():
        row = rows[index] % primes
        if len(support := np.flatnonzero(row.any(axis=1))):
            charge(2000 + rows.size // 10)
            lead = support[0]
            row = monic(row[lead:], primes)
            rows[:, lead:] -= (rows[:, lead, None] % primes) * row
            rows[index, lead:] = row
            useful.append(index)
            if len(useful) % _SUMS == 0:
                rows %= primes
    reduced = rows[useful] % primes
    supports = np.asarray(reduced.any(axis=2))
    return {
        index: Sparse(monomials[support], row[support])
        for index, row, support in zip(useful, reduced, supports, strict=True)
    }


def monic(coefficients: Integers, primes: Integers) -> Integers:
    if not coefficients[0].all():
        raise Unlucky
    inverses = [pow(value, -1, prime) for value, prime in zip(coefficients[0].tolist(), primes.tolist(), strict=True)]
    return coefficients * np.array(inverses, np.int64) % primes

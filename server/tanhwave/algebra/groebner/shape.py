"""The roots of an ideal that has finitely many, in terms of one of its variables.

The variable x is a root of a polynomial m without repeated roots, and each other variable that x determines is a
polynomial in x over m'(x). With that denominator the coefficients are hardly longer than those of m (Rouillier, 1999).
"""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np
from flint import nmod_mat, nmod_poly

from tanhwave.algebra.effort import TooLong, charge
from tanhwave.algebra.groebner.basis import GroebnerBasis
from tanhwave.algebra.groebner.matrices import ExponentRows, divisible, hashed

MOST_ROOTS = 400


class ShapeForm(NamedTuple):
    variable: int
    minimal: nmod_poly
    numerators: dict[int, nmod_poly]


def is_finite(basis: GroebnerBasis) -> bool:
    """Return whether the ideal has finitely many zeros: a power of each variable leads a polynomial."""
    used = basis.leads > 0
    return bool(used[used.sum(axis=1) == 1].any(axis=0).all())


def shapes(basis: GroebnerBasis, variables: Sequence[int], main: int | None) -> Iterator[ShapeForm]:
    """Yield the shape modulo each prime. Unless `main` is given, it is the last variable with the most values."""
    staircase = _staircase(basis.leads)
    size, steps = len(staircase), np.eye(staircase.shape[1], dtype=np.int16)
    tables = {}
    for variable in variables:
        monomials, rows = basis.normal_forms(staircase + steps[variable])
        tables[variable] = np.zeros((size, size, len(basis.primes)), np.int64)
        tables[variable][:, (hashed(monomials)[:, None] == hashed(staircase)).argmax(axis=1)] = rows
    for index, prime in enumerate(basis.primes.tolist()):
        charge(len(tables) * (5000 + 10 * size**2 + size**3 // 10))
        yield _shape({each: nmod_mat(table[..., index].tolist(), prime) for each, table in tables.items()}, main)


def _staircase(leads: ExponentRows) -> ExponentRows:
    """Return the monomials that no leading one divides, from 1 up."""
    steps = np.eye(leads.shape[1], dtype=np.int16)
    levels = [0 * steps[:1]]
    while len(levels[-1]):
        above = np.unique((levels[-1][:, None] + steps).reshape(-1, len(steps)), axis=0)
        levels.append(above[~divisible(above, leads).any(axis=1)])
        if sum(map(len, levels)) > MOST_ROOTS:
            raise TooLong
    return np.concatenate(levels)


def _shape(products: dict[int, nmod_mat], main: int | None) -> ShapeForm:
    """Each matrix multiplies a row of coefficients of the staircase by its variable."""
    if main is None:
        main = max(products, key=lambda variable: (_radical(products[variable].minpoly()).degree(), variable))
    matrix = products[main]
    minimal, size, prime = _radical(matrix.minpoly()), matrix.nrows(), matrix.modulus()
    powers = [nmod_mat(1, size, [1] + [0] * (size - 1), prime)]
    while len(powers) < minimal.degree():
        powers.append(powers[-1] * matrix)
    nilpotent = [row for each in products.values() for row in _nilpotent(each)] if minimal.degree() < size else []
    others = [variable for variable in products if variable != main]
    wanted = [(powers[0] * products[variable]).entries() for variable in others]
    columns = nmod_mat([*(row.entries() for row in powers), *nilpotent, *wanted], prime).transpose()
    solved, first = columns.rref()[0].transpose().tolist(), len(powers) + len(nilpotent)
    spanned = max(index for column in solved[:first] for index, entry in enumerate(column) if entry) + 1
    numerators = {
        variable: nmod_poly([*map(int, column[: len(powers)])], prime) * minimal.derivative() % minimal
        for variable, column in zip(others, solved[first:], strict=True)
        if not any(column[spanned:])
    }
    return ShapeForm(main, minimal, numerators)


def _radical(poly: nmod_poly) -> nmod_poly:
    return poly // poly.gcd(poly.derivative())


def _nilpotent(matrix: nmod_mat) -> list[list[int]]:
    """Return rows that span the multiples of a variable's polynomial without repeated roots.

    Those of all variables span what is zero at every root, by Seidenberg's lemma.
    """
    minimal = matrix.minpoly()
    if (radical := _radical(minimal)) == minimal:
        return []
    size = matrix.nrows()
    charge(radical.degree() * size**3 // 20)
    value, one = matrix * 0, matrix**0
    for coefficient in reversed(radical.coeffs()):
        value = value * matrix + one * coefficient
    reduced, rank = value.rref()
    return [[*map(int, row)] for row in reduced.tolist()[:rank]]

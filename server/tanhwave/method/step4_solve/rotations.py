"""The rotations of a vector system's components are taken out before its real waves are sought.

The coefficients of one power of tanh make up a vector, which is real or imaginary for a real wave. A rotation turns
that of the highest power on to the first axis, the next into the plane of the first two, and so on. So each component
may be taken of a lower degree than the one before it.
"""

from collections.abc import Sequence
from functools import partial
from itertools import combinations

from flint import fmpz_mat

from tanhwave.algebra import Component, Poly, variables
from tanhwave.algebra.sections import OrbitSection
from tanhwave.method.step1_transform.frame import Frame, Monomial, WaveEquation
from tanhwave.method.step3_equations import AlgebraicSystem

_Terms = dict[tuple[Monomial, tuple[int, ...]], int]


def section(system: AlgebraicSystem) -> OrbitSection | None:
    """Return where each orbit of real waves has a member, if they have one pole and some functions can be rotated."""
    wave, pattern = system.wave, system.pattern
    if len(pattern.poles) > 1 or pattern.frame.ends or not (vector := _vector(pattern.frame)):
        return None
    rows = [[wave.constants[f], *(wave.parts[f][key] for key in sorted(wave.parts[f]))] for f in vector]
    rows.sort(key=len, reverse=True)
    zero, length = list[Poly](), len(rows[0])
    for row in rows[1:]:
        length = max(min(length - 1, len(row)), 0)
        zero += row[length:]
    if not zero or len(rows[0]) == 1:
        return None
    moved = {variable for row in rows for poly in row for variable in variables(poly)}
    nonzero = [rows[0][-1], *(poly for poly in system.nonzero if moved.isdisjoint(variables(poly)))]
    return OrbitSection(zero, nonzero, partial(_invariants, rows, moved))


def _invariants(rows: Sequence[Sequence[Poly]], moved: set[int], component: Component) -> list[Poly]:
    """Return the equations of a component that no rotation changes, and the vectors that are zero on it."""
    found = [link.poly for link in component.chain if moved.isdisjoint(variables(link.poly))]
    for power in range(len(rows[0])):
        column = [row[power] for row in rows if power < len(row)]
        found += column if all(map(component.vanishes, column)) else []
    return found


def _vector(frame: Frame) -> list[int]:
    """Return the most functions of which any two can be rotated into each other."""
    count = len(frame.form.system.functions)
    pairs = [pair for pair in combinations(range(count), 2) if _is_symmetry(frame.equations, *pair)]
    return max((sorted({f for pair in pairs if first in pair for f in pair}) for first in range(count)), key=len)


def _is_symmetry(equations: Sequence[WaveEquation], first: int, second: int) -> bool:
    """Return whether an infinitesimal rotation of two functions changes each equation by a combination of them all."""
    given = [{(m, powers): int(c) for m, poly in each.items() for powers, c in poly.terms()} for each in equations]
    rows = [*given, *(_turned(terms, first, second) for terms in given)]
    keys = [*{key for terms in rows for key in terms}]
    matrix = [[terms.get(key, 0) for key in keys] for terms in rows]
    return bool(keys) and fmpz_mat(matrix).rank() == fmpz_mat(matrix[: len(given)]).rank()


def _turned(terms: _Terms, first: int, second: int) -> _Terms:
    """Return the change of an equation as u changes by v, and v by -u."""
    images, change = {first: (second, 1), second: (first, -1)}, _Terms()
    for (monomial, powers), number in terms.items():
        for factor, power in monomial:
            if factor.function in images:
                function, sign = images[factor.function]
                image, factors = factor._replace(function=function), dict(monomial) | {factor: power - 1}
                factors[image] = factors.get(image, 0) + 1
                key = tuple(sorted(each for each in factors.items() if each[1])), powers
                change[key] = change.get(key, 0) + sign * power * number
    return change

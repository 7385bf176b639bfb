"""Resultants as extra equations, for cases with more equations than unknowns.

Such a case is usually empty, or has a few special points. Euclid's algorithm finds that out slowly: it opens a case for
each leading coefficient, and meets the points where that and its tail vanish again as false roots of all remainders.
Resultants of different pairs have different false roots, so their common factors lead straight to the true ones.
"""

from itertools import combinations

from tanhwave.algebra.costs import elimination_cost, resultant_cost, stride
from tanhwave.algebra.polynomials import Poly, initial
from tanhwave.algebra.resultants import resultant
from tanhwave.algebra.state import Factor, State, ZeroProduct

SMALL_DEGREE = 4
"""Candidate roots up to this degree are cheaper to try than to confirm by another resultant."""

SMALL_INITIAL = 6


def project_plane(state: State) -> bool:
    """Add an equation in one variable if several hold the same two, and return whether that was done."""
    planes: dict[tuple[int, ...], list[Factor]] = {}
    for factor in state.single:
        if len(factor.degrees) == 2 and not factor.degrees.keys() & state.roots.keys():
            planes.setdefault(tuple(factor.degrees), []).append(factor)
    for plane, curves in planes.items():
        if len(curves) > 1 and not any(_is_finite(equation, plane) for equation in state.equations):
            first, *others = sorted(curves, key=lambda curve: curve.size)
            variable = min(plane, key=lambda index: first.degrees[index] + others[0].degrees[index])
            state.require([_common(state, first, others, variable)])
            return True
    return False


def project_line(state: State) -> bool:
    """If equations hold one variable and an algebraic number, add one without the number, and say so."""
    for root in state.roots.values():
        lines: dict[int, list[Factor]] = {}
        for factor in sorted(state.single, key=lambda factor: factor.size):
            if len(factor.degrees) == 2 and root.variable in factor.degrees:
                lines.setdefault(min(factor.degrees.keys() - {root.variable}), []).append(factor)
        for variable, line in lines.items():
            holders = sum(variable in factor.degrees for factor in state.single)
            is_open = variable not in state.roots and not any(_is_finite(e, (variable,)) for e in state.equations)
            if is_open and holders > 1 and min(factor.degrees[variable] for factor in line) > 1:
                state.require([_common(state, Factor(root.poly), line, root.variable)])
                return True
    return False


def _common(state: State, first: Factor, others: list[Factor], variable: int) -> Poly:
    common = first.poly * 0
    for other in others:
        common = common.gcd(_resultant(first, other, variable))
        if all(sum(factor.degrees.values()) <= SMALL_DEGREE for factor in state.doubtful(common)):
            break
    return common


def project(state: State) -> bool:
    """Add equations that lack one more variable if the case is overdetermined, and return whether it is."""
    low = [factor for factor in state.single if not factor.degrees.keys() & state.projected]
    unknowns = {variable for factor in low for variable in factor.degrees} - state.roots.keys()
    if state.focus in unknowns or not 2 < len(unknowns) < len(low):
        return False
    holders = {variable: [factor for factor in low if variable in factor.degrees] for variable in unknowns}
    variable = min(unknowns, key=lambda index: (elimination_cost(holders[index], index), index))
    pivot = min(holders[variable], key=lambda factor: (factor.degrees[variable], factor.size))
    is_plain = len(holders[variable]) == 1 or (
        pivot.degrees[variable] <= 2 * stride(holders[variable], variable)
        and sum(factor.size for factor in state.doubtful(initial(pivot.poly, variable))) <= SMALL_INITIAL
    )
    if is_plain and not state.projected:
        return False
    pairs = sorted(combinations(holders[variable], 2), key=lambda pair: resultant_cost(pair[0], pair[1], variable))
    apart = [pair for pair in pairs[len(unknowns) :] if pivot not in pair][:1]
    state.projected |= {variable}
    for first, second in (*pairs[: len(unknowns)], *apart):
        state.require([_resultant(first, second, variable)])
    return True


def _is_finite(equation: ZeroProduct, plane: tuple[int, ...]) -> bool:
    return all(len(factor.degrees) == 1 and factor.degrees.keys() <= {*plane} for factor in equation)


def _resultant(first: Factor, second: Factor, variable: int) -> Poly:
    steps = [1] * first.poly.context().nvars()
    steps[variable] = stride([first, second], variable)
    return resultant(first.poly.deflate(steps), second.poly.deflate(steps), variable)

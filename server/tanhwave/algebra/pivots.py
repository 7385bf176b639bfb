"""Which move an elimination makes next. Any choice is correct; a good one keeps the polynomials small."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from math import log
from typing import Literal

from tanhwave.algebra.costs import elimination_cost, growth
from tanhwave.algebra.polynomials import initial
from tanhwave.algebra.state import Factor, State

SHORTLIST = 8
"""A substitution is looked for in so many of the shortest equations, and judged by what it does to them."""


@dataclass(frozen=True, slots=True)
class Strategy:
    """Habits in the choice of moves. They have no bearing on the result, and a great one on the time."""

    head_start: int = 0
    """So many layers are reduced by one another before the first move."""
    substitution: Literal["shortest", "leanest", "boldest"] = "shortest"
    """From the shortest equation; that by which the others grow least; the same, even if it opens a second case."""
    small: int = 16
    """Moves on polynomials of up to so many terms are made without looking for better ones."""


@dataclass(frozen=True, slots=True)
class Split:
    alternatives: list[Factor]
    size: int


@dataclass(frozen=True, slots=True)
class Pivot:
    """Divide the other equations by this one, as polynomials in the variable."""

    factor: Factor
    variable: int
    doubtful: list[Factor]
    """The factors of its initial that may vanish."""
    size: int = 0
    """The number of its terms; 0 for an equation among numbers, to which no other move is ever preferred."""


def cheap_move(state: State, strategy: Strategy) -> Split | Pivot | None:
    """Return a step towards one algebraic number, a split, or a substitution."""
    single = sorted(state.single, key=lambda f: f.size)
    if numbers := [f for f in single if len(f.degrees) == 1 or f.degrees.keys() <= state.roots.keys()]:
        factor = min(numbers, key=lambda f: (len(f.degrees), min(f.degrees.values()) * (len(f.degrees) - 1)))
        variable = min(factor.degrees, key=factor.degrees.__getitem__)
        return Pivot(factor, variable, state.doubtful(initial(factor.poly, variable)))
    products = [equation for equation in state.equations if len(equation) > 1]
    product = sorted(min(products, key=lambda each: sum(f.size for f in each), default=[]), key=lambda f: f.size)
    substitutions = _substitutions(state, [f for f in single if not product or f.size <= product[-1].size + 1])
    safe = next((pivot for pivot in substitutions if not pivot.doubtful), None)
    if safe is None and (product or strategy.substitution != "boldest"):
        return Split(product, product[-1].size) if product else None
    if strategy.substitution == "shortest" or (safe and safe.size <= 4):
        return safe
    shortlist = single[:SHORTLIST]
    options = (
        each for each in _substitutions(state, shortlist) if strategy.substitution == "boldest" or not each.doubtful
    )
    return min(
        options,
        key=lambda p: growth(p.factor, p.variable, shortlist) + 2 * log(1 + sum(f.size for f in p.doubtful)),
        default=safe,
    )


def _substitutions(state: State, equations: Sequence[Factor]) -> Iterator[Pivot]:
    for factor in equations:
        for variable, power in factor.degrees.items():
            if power == 1 and variable not in state.roots:
                yield Pivot(factor, variable, state.doubtful(factor.poly.derivative(variable)), factor.size)


def forced_move(state: State) -> Pivot | None:
    """Return the least costly step of Euclid's algorithm when no equation is a product, or None if none is left."""
    single = state.single
    present = {variable for factor in single for variable in factor.degrees}
    if not present:
        return None
    candidates = present - state.roots.keys() or present
    options = []
    for variable in candidates & {state.focus} or candidates:
        holding = [factor for factor in single if variable in factor.degrees]
        pivot = min(holding, key=lambda factor: (factor.degrees[variable], factor.size))
        options.append((elimination_cost(holding, variable), pivot.degrees[variable], variable, pivot))
    _, _, variable, pivot = min(options, key=lambda option: option[:3])
    return Pivot(pivot, variable, state.doubtful(initial(pivot.poly, variable)), pivot.size)

"""Which move an elimination makes next. Any choice is correct; a good one keeps the polynomials small."""

from __future__ import annotations

from dataclasses import dataclass

from tanhwave.algebra.costs import elimination_cost
from tanhwave.algebra.polynomials import initial
from tanhwave.algebra.state import Factor, State


@dataclass(frozen=True, slots=True)
class Split:
    alternatives: list[Factor]

    @property
    def size(self) -> int:
        return self.alternatives[-1].size


@dataclass(frozen=True, slots=True)
class Pivot:
    """Divide the other equations by this one, as polynomials in the variable."""

    factor: Factor
    variable: int
    doubtful: list[Factor]
    """The factors of its initial that may vanish."""

    @property
    def size(self) -> int:
        return self.factor.size if len(self.factor.degrees) > 1 else 0


def cheap_move(state: State) -> Split | Pivot | None:
    """A split, or a substitution that divides by nothing doubtful."""
    single = sorted(state.single, key=lambda f: f.size)
    for factor in single:
        if len(factor.degrees) == 1:
            return Pivot(factor, next(iter(factor.degrees)), [])
    products = [equation for equation in state.equations if len(equation) > 1]
    product = min(products, key=lambda equation: sum(factor.size for factor in equation), default=None)
    bound = max(factor.size for factor in product) if product else None
    for factor in single:
        if bound is not None and factor.size > bound + 1:
            break
        for variable, power in factor.degrees.items():
            if power == 1 and variable not in state.roots and not state.doubtful(factor.poly.derivative(variable)):
                return Pivot(factor, variable, [])
    return Split(sorted(product, key=lambda factor: factor.size)) if product else None


def forced_move(state: State) -> Pivot | None:
    """The least costly step of Euclid's algorithm, when no equation is a product; None if no equation is left."""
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
    return Pivot(pivot, variable, state.doubtful(initial(pivot.poly, variable)))

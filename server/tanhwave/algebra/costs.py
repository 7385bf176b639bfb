"""Estimates of how large the polynomials of an elimination will become."""

from collections.abc import Sequence
from math import comb, gcd, log, prod

from tanhwave.algebra.state import Factor


def stride(factors: Sequence[Factor], variable: int) -> int:
    """Return the greatest k such that the factors are polynomials in the variable's k-th power."""
    return gcd(*(factor.strides[variable] for factor in factors))


def resultant_cost(first: Factor, second: Factor, variable: int) -> float:
    """Return a bound on the number of terms of the resultant: by its degrees, or by its form as a determinant."""
    step = stride([first, second], variable)
    m, n = first.degrees[variable] // step, second.degrees[variable] // step
    others = (first.degrees.keys() | second.degrees.keys()) - {variable}
    box = prod(
        (n * first.degrees.get(index, 0) + m * second.degrees.get(index, 0)) // stride([first, second], index) + 1
        for index in others
    )
    return min(box, first.size**n * second.size**m)


def growth(factor: Factor, variable: int, others: Sequence[Factor]) -> float:
    """Return the logarithm of the factor by which other equations grow if this one is solved for the variable."""
    lead = len(factor.poly.derivative(variable))
    size, total = max(lead, factor.size - lead), 0.0
    for other in others:
        if other is not factor and (power := other.degrees.get(variable)):
            rest = (other.degrees.keys() | factor.degrees.keys()) - {variable}
            box = prod(other.degrees.get(index, 0) + power * factor.degrees.get(index, 0) + 1 for index in rest)
            total += log(min(box, other.size * comb(size + power - 1, power))) - log(other.size)
    return total


def elimination_cost(holders: Sequence[Factor], variable: int) -> float:
    """Return the cost of eliminating a variable from the equations that hold it."""
    pivot, *others = sorted(holders, key=lambda factor: (factor.degrees[variable], factor.size))
    costs = sorted(resultant_cost(pivot, other, variable) for other in others)[:4]
    return sum(costs) / max(len(costs), 1) * (pivot.degrees[variable] // stride(holders, variable))

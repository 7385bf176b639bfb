"""The balance rule at the poles that only the wider classes of waves have.

Where the paper's rule gives nothing, degrees may still balance at a pole that all sites share, as in the scalar
Volterra lattice, or at poles of one function at a time, as in the self-dual network.
"""

from collections.abc import Iterator
from enum import Enum
from itertools import combinations, product

from tanhwave.algebra.polyhedra import ONE, Constraints, Polyhedron, cells
from tanhwave.budget import Budget
from tanhwave.method.family import Degrees
from tanhwave.method.step1_transform import Polynomial, PolynomialSystem, Term
from tanhwave.method.step2_degrees.orders import Order, Shift, highest, order_of


class PoleKind(Enum):
    """Which factors are singular at a pole, in words for the reader."""

    PLAIN = ""
    SHARED = "at a pole that the sites share"
    ALONE = "at a pole where the other functions are regular"

    def groups(self, equation: Polynomial, function: int) -> Iterator[tuple[Shift | None, dict[Order, list[Term]]]]:
        """Yield the terms by their order at each pole, with its site unless that is shared."""
        by_shift: dict[Shift, list[Term]] = {}
        for term in equation:
            for shift in {jet.shift for jet, _ in term.factors}:
                by_shift.setdefault(shift, []).append(term)
        for site in [None] if self is PoleKind.SHARED else sorted(by_shift):
            sites, terms = (by_shift.keys(), equation) if site is None else ({site}, tuple(by_shift[site]))
            found: dict[Order, list[Term]] = {}
            for term in terms:
                found.setdefault(order_of(term, sites, function if self is PoleKind.ALONE else None), []).append(term)
            yield site, found


def wider_rule(form: PolynomialSystem, kind: PoleKind, max_degree: int, budget: Budget) -> Iterator[Degrees]:
    size = len(form.system.functions)
    if kind is PoleKind.SHARED:
        yield from _tied(form, kind, 0, Polyhedron.positive(size, budget), max_degree)
        return
    columns = []
    for function in range(size):
        others = Constraints([{other: 1, ONE: -1} for other in range(size) if other != function], ())
        line = Polyhedron.positive(size, budget).meet(others)
        assert line is not None
        columns.append({point[function] for point in _tied(form, kind, function, line, max_degree)})
    for vector in product(*columns):
        budget.spend(size)
        yield vector


def _tied(
    form: PolynomialSystem, kind: PoleKind, function: int, start: Polyhedron, max_degree: int
) -> Iterator[Degrees]:
    """Yield the degrees at which two orders are highest together, in each equation that has two that can be."""
    conditions = []
    for equation in form.equations:
        cases = []
        for _, group in kind.groups(equation, function):
            start.budget.spend(len(equation) + len(group) ** 2 // 4)
            orders = highest(group)
            start.budget.spend(len(orders) ** 3)
            pairs = combinations(orders, 2)
            cases += [Constraints([one.minus(two)], [one.minus(each) for each in orders]) for one, two in pairs]
        conditions += [cases] if cases else []
    for cell in cells(start, conditions) if conditions else ():
        yield from cell.integer_points(max_degree)

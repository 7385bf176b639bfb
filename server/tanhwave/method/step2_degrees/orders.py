"""The order of a term's pole at a site, as a linear form in the degrees M_i.

At the pole of a site, a factor at that site has the order M_i plus its number of derivatives. A factor at another
site is regular.
"""

from collections.abc import Container, Iterable, Sequence
from fractions import Fraction
from typing import NamedTuple

from tanhwave.algebra.polyhedra import ONE, Row
from tanhwave.method.step1_transform import Term

Shift = tuple[int, ...]
RationalDegrees = Sequence[int | Fraction]
"""A value for each M_i."""


class Order(NamedTuple):
    weights: tuple[tuple[int, int], ...]
    """The index of each function that is singular, with the number of its factors."""
    derivatives: int

    def at(self, point: RationalDegrees) -> int | Fraction:
        return self.derivatives + sum([weight * point[function] for function, weight in self.weights])

    def minus(self, other: "Order") -> Row:
        row = dict(self.weights)
        for index, weight in (*other.weights, (ONE, other.derivatives - self.derivatives)):
            if rest := row.pop(index, 0) - weight:
                row[index] = rest
        return row

    def exceeds(self, other: "Order") -> bool:
        """Return whether it is the higher for all positive real degrees."""
        if self.derivatives < other.derivatives or self == other:
            return False
        weights = dict(self.weights)
        return all(weights.get(function, 0) >= weight for function, weight in other.weights)

    def size(self) -> tuple[int, int]:
        """Return a key that sorts an order after each one that it exceeds."""
        return sum([weight for _, weight in self.weights]), self.derivatives


REGULAR = Order((), 0)


def order_of(term: Term, sites: Container[Shift], function: int | None = None) -> Order:
    """Return a term's order at a pole that these sites share: a pole of every function, or of this one alone."""
    weights: dict[int, int] = {}
    derivatives = 0
    for jet, power in term.factors:
        if jet.shift in sites and function in (None, jet.function):
            weights[jet.function] = weights.get(jet.function, 0) + power
            derivatives += power * sum(jet.orders)
    return Order(tuple(weights.items()), derivatives)


def highest(orders: Iterable[Order]) -> list[Order]:
    """Return the orders that no other exceeds."""
    found: list[Order] = []
    for order in sorted(dict.fromkeys(orders), key=Order.size, reverse=True):
        if not any(other.exceeds(order) for other in found):
            found.append(order)
    return found

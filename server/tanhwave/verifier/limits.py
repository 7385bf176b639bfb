"""Bounds on the verifier's work. They count operations and not seconds, so that a verdict is the same everywhere."""

from typing import NamedTuple

from tanhwave.budget import Budget


class Limit(NamedTuple):
    what: str
    value: int

    def budget(self) -> Budget:
        """Return a budget of this size, which raises `TooLarge` once it is spent."""
        return Budget(self.value, lambda: TooLarge(self))


BITS = Limit("the bits of a number in a proof", 100_000)
DEGREE = Limit("the degree of a polynomial in a proof", 5_000)
ROOT = Limit("the order of a root in a proof", 200)
GENERATORS = Limit("the names, roots and exponentials in a proof", 512)
PRODUCTS = Limit("the products of terms in a proof", 20_000_000)
EVALUATIONS = Limit("the operations of a numeric test", 400_000)
DERIVED = Limit("the parts of the derivatives in a block", 50_000)
CASES = Limit("the cases of signs in a proof", 64)
CONDITIONS = Limit("the conditions of a block", 40)


class TooLarge(Exception):
    def __init__(self, limit: Limit) -> None:
        super().__init__(f"The limit on {limit.what} is {limit.value:,}.")


def require(amount: int, limit: Limit) -> None:
    if amount > limit.value:
        raise TooLarge(limit)

"""The reduction u = w^(1/q) for a polynomial system whose balance gives a fractional or negative degree."""

from collections.abc import Iterator

from tanhwave.method.reductions.masks import Masked
from tanhwave.method.reductions.power import Raising, wanted_indices
from tanhwave.method.substitution import ReducedSystem


def reduce(given: ReducedSystem) -> Iterator[ReducedSystem]:
    """Yield the systems for each branch of the balance that asks for a power, unless one has been taken already."""
    if not given.substitution.is_for_real_constants:
        for indices in wanted_indices(given):
            yield from Raising(given, Masked(given, {}, {})).systems(indices, requested="power")

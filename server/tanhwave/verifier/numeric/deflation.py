"""Transcendental conditions, such as c = 2*tanh(c*tau) between a speed and a delay, without their trivial root.

The root c = 0 leaves no wave, and Newton's method is drawn to it. Dividing by c removes it and keeps all the others.
"""

from collections.abc import Iterable
from contextlib import suppress
from functools import lru_cache

from flint import acb

from tanhwave.verifier import formula as f
from tanhwave.verifier.formula import Formula
from tanhwave.verifier.numeric.balls import Evaluation, Undefined, precision

_TRANSCENDENTAL = ("exp", "log", *f.HYPERBOLIC, *f.JACOBI)


def transcendental_names(conditions: Iterable[Formula]) -> frozenset[str]:
    """Return the names that a condition holds both inside a transcendental function and outside all such.

    >>> from tanhwave.language import read_expression
    >>> transcendental_names([f.formula_of(read_expression("c - 2*a*tanh(c*tau)"))])
    frozenset({'c'})
    """
    return frozenset().union(*map(_transcendental_names, conditions))


@lru_cache(maxsize=1 << 8)
def _transcendental_names(condition: Formula) -> frozenset[str]:
    inside: set[str] = set()
    outside: set[str] = set()
    pending, seen = [condition], {condition}
    while pending:
        part = pending.pop()
        if part.operation in _TRANSCENDENTAL:
            inside |= part.names
        elif part.operation == "name":
            outside |= part.names
        else:
            pending += {*part.arguments} - seen
            seen.update(part.arguments)
    return frozenset(inside & outside)


@lru_cache(maxsize=1 << 8)
def deflated(condition: Formula) -> Formula:
    """Return the condition divided by each name in which it is transcendental and has the root zero."""
    trivial = [name for name in sorted(_transcendental_names(condition)) if _has_root_zero(condition, name)]
    return f.multiply(condition, *(f.invert(f.name(name)) for name in trivial)) if trivial else condition


def _has_root_zero(condition: Formula, name: str) -> bool:
    """Return whether zero is a root for some irregular values of the other names, and so presumably for all."""
    values = {other: acb(1 - 2 / (place + 4.7)) for place, other in enumerate(sorted(condition.names))}
    with precision(192), suppress(Undefined):
        return bool(Evaluation(values | {name: acb(0)})(condition).contains(0))
    return False

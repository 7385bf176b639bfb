"""Which names are real: those on a `real` line, and those that an inequality compares."""

from collections.abc import Iterable, Iterator

from tanhwave.language.expressions import Call, Expr, Symbol
from tanhwave.language.model import Assumption
from tanhwave.language.trees import children
from tanhwave.language.vocabulary import ABS


def compared(assumptions: Iterable[Assumption]) -> list[Symbol]:
    """The symbols that these lines make real. In `abs(A) < 1` only the absolute value is compared, and A is not.

    >>> from tanhwave.language import read_section
    >>> system = read_section("assume abs(A) < b, c != 0 \\n u_t = A*b*c*u").system
    >>> [symbol.name for symbol in compared(system.assumptions)]
    ['b']
    """
    inequalities = (line for line in assumptions if line.relation not in ("=", "!="))
    return [symbol for line in inequalities for side in line.sides for symbol in _outside_abs(side)]


def _outside_abs(expr: Expr) -> Iterator[Symbol]:
    if isinstance(expr, Symbol):
        yield expr
    elif not (isinstance(expr, Call) and expr.function == ABS):
        for child in children(expr):
            yield from _outside_abs(child)

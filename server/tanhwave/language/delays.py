"""The delays and advances of a system, which a walk of its trees does not enter."""

from collections.abc import Iterator
from fractions import Fraction

from tanhwave.language import normal
from tanhwave.language.expressions import Expr, Field, Number, Symbol
from tanhwave.language.model import System
from tanhwave.language.trees import walk

NO_ADVANCE = Number(Fraction(0))
"""The entry of `Field.advance` for a variable to which nothing is added."""


def delayed_fields(system: System) -> Iterator[Field]:
    """Yield each function of the equations that stands at a delayed or advanced argument, in the order of the text."""
    sides = (side for equation in system.equations for side in (equation.left, equation.right))
    return (node for side in sides for node in walk(side) if type(node) is Field and node.advance)


def arguments(field: Field, continuous: tuple[str, ...]) -> tuple[Expr, ...]:
    """Return each continuous variable with what the field adds to it.

    >>> from tanhwave.language import read_section, write
    >>> system = read_section("u_t = u_xx + u(x, t - tau)").system
    >>> [write(argument) for argument in arguments(next(delayed_fields(system)), system.continuous)]
    ['x', 't - tau']
    """
    advance = field.advance or (NO_ADVANCE,) * len(continuous)
    return tuple(
        Symbol(name) if added == NO_ADVANCE else normal.total([Symbol(name), normal.normal(added)])
        for name, added in zip(continuous, advance, strict=True)
    )

"""Constant expressions as balls, so that no decision about a number rests on rounding."""

from flint import acb

from tanhwave.language.expressions import Expr
from tanhwave.verifier.formula import formula_of
from tanhwave.verifier.limits import TooLarge
from tanhwave.verifier.numeric.balls import Evaluation, Undefined, precision


def enclosure(expr: Expr) -> acb | None:
    """Return a ball that holds the value of an expression, or None if it has a name, has no value or is too large.

    >>> from tanhwave.language import read_expression
    >>> enclosure(read_expression("pi - 3")).real > 0
    True
    >>> enclosure(read_expression("1/sin(pi)")) is None
    True
    """
    try:
        formula = formula_of(expr)
        with precision(192):
            return None if formula.names else acb(Evaluation({})(formula))
    except (Undefined, TooLarge):
        return None

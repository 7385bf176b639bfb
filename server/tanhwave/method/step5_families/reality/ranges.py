"""What is known of real atoms before any condition: their ranges, and the `assume` lines."""

from fractions import Fraction
from math import isfinite

from tanhwave.language import symbols
from tanhwave.language.expressions import Call, Expr, Power, difference
from tanhwave.language.model import System
from tanhwave.method.step5_families.reality.positivity import Range
from tanhwave.numerics.constants import enclosure

_ZERO, _ONE = Fraction(0), Fraction(1)
_RANGES = {
    **dict.fromkeys(("tanh", "sin", "cos"), Range(-_ONE, _ONE)),
    **dict.fromkeys(("exp", "sqrt", "abs"), Range(_ZERO)),
    "cosh": Range(_ONE),
    "sech": Range(_ZERO, _ONE),
    **dict.fromkeys(("sn", "cn"), Range(-_ONE, _ONE)),
}


def range_of(atom: Expr) -> Range:
    """Return where the atom is if it is real and so are its arguments, its ends aside."""
    ball = None if symbols(atom) else enclosure(atom)
    if ball is not None and ball.imag.is_zero():
        value = float(ball.real)
        if isfinite(value) and ball.real.rad() < 1e-12 * (1 + abs(value)):  # well within the margin of the range
            return Range.around(Fraction(value))
    if isinstance(atom, Call):
        return _RANGES.get(atom.function, Range())
    return Range(_ZERO) if isinstance(atom, Power) else Range()


def assumed_positive(system: System) -> list[tuple[Expr, bool]]:
    """Return what each inequality says is positive, and whether it may also be zero."""
    found: list[tuple[Expr, bool]] = []
    for each in system.assumptions:
        if each.relation not in ("=", "!="):
            larger, smaller = (each.left, each.right) if ">" in each.relation else (each.right, each.left)
            found.append((difference(larger, smaller), "=" in each.relation))
    return found

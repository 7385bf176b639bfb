"""What is known of real atoms before any condition: their ranges, and the `assume` lines."""

from collections.abc import Container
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


def range_of(atom: Expr, moduli: Container[Expr] = ()) -> Range:
    """Return where the atom is if it is real and so are its arguments, its ends aside. The moduli are from 0 to 1."""
    if atom in moduli or (isinstance(atom, Call) and atom.function in ("dn", "sqrt") and atom.arguments[-1] in moduli):
        return Range(_ZERO, _ONE)
    ball = None if symbols(atom) else enclosure(atom)
    if ball is not None and ball.imag.is_zero():
        value = float(ball.real)
        if isfinite(value) and ball.real.rad() < 1e-12 * (1 + abs(value)):  # well within the margin of the range
            return Range.around(Fraction(value))
    if isinstance(atom, Call):
        return _RANGES.get(atom.function, Range())
    return Range(_ZERO) if isinstance(atom, Power) else Range()


def reaches(atom: Expr, value: Fraction) -> bool:
    """Return whether a function takes this value, at an end of its range, for a real argument that is not zero."""
    ends = {"sin": (-1, 1), "cos": (-1, 1), "sn": (-1, 1), "cn": (-1, 1), "dn": (1,)}
    return isinstance(atom, Call) and value in ends.get(atom.function, ())


def takes_only_at_zero(atom: Expr, value: Fraction) -> bool:
    """Return whether zero is the only real argument at which a function takes this value."""
    at_zero = {"exp": 1, "cosh": 1, "sech": 1} | dict.fromkeys(("sinh", "tanh", "asinh", "atanh", "asin", "atan"), 0)
    return isinstance(atom, Call) and value == at_zero.get(atom.function)


def assumed_positive(system: System) -> list[tuple[Expr, bool]]:
    """Return what each inequality says is positive, and whether it may also be zero."""
    found: list[tuple[Expr, bool]] = []
    for each in system.assumptions:
        if each.relation not in ("=", "!="):
            larger, smaller = (each.left, each.right) if ">" in each.relation else (each.right, each.left)
            found.append((difference(larger, smaller), "=" in each.relation))
    return found

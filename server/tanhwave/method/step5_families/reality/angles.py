"""Hyperbolic functions of the multiples of one angle x, in terms of tanh(x) and sech(x) alone."""

from collections.abc import Collection, Iterable
from fractions import Fraction
from math import gcd, lcm

from tanhwave.language.expressions import (
    Call,
    Expr,
    Negation,
    Number,
    Power,
    Product,
    Quotient,
    Sum,
    Symbol,
    difference,
)

HYPERBOLIC = ("sinh", "cosh", "tanh", "csch", "sech", "coth")

_ONE, _TWO = Number(Fraction(1)), Number(Fraction(2))
_MOST_TURNS = 12  # A multiple of an angle becomes a polynomial of that degree.


def in_one_angle(atoms: Iterable[Expr], names: Collection[str]) -> dict[Expr, Expr]:
    """Return what each coth comes to, and each function of a named angle that has several."""
    found: dict[Expr, Expr] = {}
    groups: dict[str, dict[Call, Fraction]] = {}
    for atom in atoms:
        if isinstance(atom, Call) and atom.function in HYPERBOLIC:
            if atom.function == "coth":
                found[atom] = Quotient(_ONE, Call("tanh", atom.arguments))
            if (multiple := _multiple(atom.arguments[0])) and multiple[1] in names:
                groups.setdefault(multiple[1], {})[atom] = multiple[0]
    for name, group in groups.items():
        times = group.values()
        unit = Fraction(gcd(*(each.numerator for each in times)), lcm(*(each.denominator for each in times)))
        if len(group) > 1 and max(times) <= _MOST_TURNS * unit:
            angle = Symbol(name) if unit.numerator == 1 else Product((Number(Fraction(unit.numerator)), Symbol(name)))
            whole = angle if unit.denominator == 1 else Quotient(angle, Number(Fraction(unit.denominator)))
            found |= {atom: _rewritten(atom.function, each / unit, whole) for atom, each in group.items()}
    return found


def _multiple(argument: Expr) -> tuple[Fraction, str] | None:
    match argument:
        case Symbol(name):
            return Fraction(1), name
        case Product((Number(times), Symbol(name))) if times > 0:
            return times, name
        case Quotient(Symbol(name), Number(parts)) if parts > 0:
            return 1 / parts, name
    return None


def _rewritten(function: str, times: Fraction, angle: Expr) -> Expr:
    """Return the function of a multiple of the angle, by exp(±x) = (1 ± tanh(x))/sech(x)."""
    tanh = Call("tanh", (angle,))
    up, down = (Power(Sum((_ONE, each)), Number(times)) for each in (tanh, Negation(tanh)))
    one = Product((_TWO, Power(Call("sech", (angle,)), Number(times))))
    sinh, cosh = difference(up, down), Sum((up, down))
    ratios: list[tuple[Expr, Expr]] = [(sinh, one), (cosh, one), (sinh, cosh), (one, sinh), (one, cosh), (cosh, sinh)]
    return Quotient(*ratios[HYPERBOLIC.index(function)])

"""A block after an imaginary shift of its constants, such as that of delta by I*pi/2, which turns tanh into coth."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from fractions import Fraction

from tanhwave.language import map_children, symbols
from tanhwave.language.expressions import Call, Expr, Negation, Number, Product, Quotient, Sum, Symbol
from tanhwave.language.model import SolutionBlock
from tanhwave.method.step5_families.reality.angles import HYPERBOLIC

JACOBI = ("sn", "cn", "dn")

_ONE = Number(Fraction(1))
_QUARTER = {
    "sinh": ("cosh", 1), "cosh": ("sinh", 1), "tanh": ("coth", 0),
    "csch": ("sech", 3), "sech": ("csch", 3), "coth": ("tanh", 0),
}  # fmt: skip
"""f(x + I*pi/2) is I^k*g(x), for the g and k that are listed under f."""


class NoSuchShift(Exception):
    """The shift takes an argument by something other than a multiple of I*pi/2."""


def changed(block: SolutionBlock, change: Callable[[Expr], Expr]) -> SolutionBlock:
    """Return the block with the change made to every node of its formulas, from the leaves up."""

    def whole(expr: Expr) -> Expr:
        return change(map_children(expr, whole))

    return replace(
        block,
        abbreviations=tuple(replace(each, value=whole(each.value)) for each in block.abbreviations),
        functions=tuple(replace(each, value=whole(each.value)) for each in block.functions),
        conditions=tuple(replace(each, left=whole(each.left), right=whole(each.right)) for each in block.conditions),
    )


def shifted(block: SolutionBlock, steps: Mapping[str, Fraction], unit: Expr) -> SolutionBlock:
    """Return the block with each name moved by its number of steps. `unit` is I, or -I for the opposite way.

    A step is I*pi/2 under a hyperbolic function, and the quarter period I*K' under a Jacobi function.
    """
    steps = dict(steps)
    for each in block.abbreviations:
        if isinstance(each.value, Sum) and (own := _steps_of(each.value, steps)):
            steps[each.name] = own

    def moved(expr: Expr) -> Expr:
        if not isinstance(expr, Call) or steps.keys().isdisjoint(symbols(expr)):
            return expr
        if expr.function not in (*HYPERBOLIC, *JACOBI, "exp"):
            return expr
        count = _steps_of(expr.arguments[0], steps)
        if count.denominator != 1 or expr.function == "exp":
            raise NoSuchShift
        return _jacobi(expr, unit) if expr.function in JACOBI else _hyperbolic(expr, int(count), unit)

    return changed(block, moved)


def _steps_of(angle: Expr, steps: Mapping[str, Fraction]) -> Fraction:
    """Return by how many steps an angle moves that is linear in the names."""
    if steps.keys().isdisjoint(symbols(angle)):
        return Fraction(0)
    match angle:
        case Symbol(name):
            return steps[name]
        case Negation(operand):
            return -_steps_of(operand, steps)
        case Sum(terms):
            return sum((_steps_of(term, steps) for term in terms), Fraction(0))
        case Product((Number(times), operand)):
            return times * _steps_of(operand, steps)
        case Quotient(operand, Number(parts)):
            return _steps_of(operand, steps) / parts
    raise NoSuchShift


def _hyperbolic(call: Call, count: int, unit: Expr) -> Expr:
    function, quarters = call.function, 0
    for _ in range(count % 4):
        function, more = _QUARTER[function]
        quarters += more
    return Product((*[unit] * (quarters % 4), Call(function, call.arguments)))


def _jacobi(call: Call, unit: Expr) -> Expr:
    """Return 1/(k*sn), -I*dn/(k*sn) and -I*cn/sn for sn, cn and dn, with k = sqrt(m)."""
    sn, cn, dn = (Call(function, call.arguments) for function in JACOBI)
    below = Product((Call("sqrt", call.arguments[1:]), sn))
    if call == sn:
        return Quotient(_ONE, below)
    return Product((Negation(unit), Quotient(dn, below) if call == cn else Quotient(cn, sn)))

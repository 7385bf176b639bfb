"""The phases of a wave's formulas: the parts that give its place, its scale and its speed.

A phase is the innermost argument of a function that holds a variable. A rational wave has none, and the bases of its
powers stand in for them. The carrier of a complex field, a factor exp(I*...), does not show in the modulus, so it is
kept apart. A real exponential factor beside another phase tilts the wave, but gives neither its place nor its speed.
"""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from tanhwave.language import children, symbols
from tanhwave.language.expressions import Call, Expr, Negation, Power, Product, Quotient
from tanhwave.language.model import System
from tanhwave.language.trees import is_carrier

POWER = "^"


class Phase(NamedTuple):
    function: str
    """The function whose argument it is, or `POWER`."""
    arguments: tuple[Expr, ...]
    """The phase itself, and then the parameter m of an elliptic function."""


def phases_of(formulas: Iterable[Expr], system: System) -> tuple[list[Phase], list[Phase]]:
    """Return the phases that frame a wave, and those of its carriers. A plane wave is framed by its carrier.

    >>> from tanhwave.language import read_expression, read_section
    >>> system = read_section("I*q_t + q_xx + abs(q)^2*q = 0").system
    >>> for formula in ("exp(I*x)*sech(x - t)", "exp(I*t)/(1 + x^2)", "exp(I*x)"):
    ...     print([[each.function for each in found] for found in phases_of([read_expression(formula)], system)])
    [['sech'], ['exp']]
    [['^'], ['exp']]
    [['exp'], ['exp']]
    """
    formulas, variables = list(formulas), {*system.lattice, *system.continuous}
    factors = [factor for formula in formulas for factor in _factors(formula)] if system.complex_fields else []
    carriers = _distinct(factor for factor in factors if is_carrier(factor) and variables.intersection(symbols(factor)))
    calls = [node for formula in formulas for node in _innermost(formula, Call, variables)]
    if system.complex_fields:
        # The first phase gives the speed, and an exponential inside a sum may still be a carrier.
        calls.sort(key=is_carrier)
    powers = [node for formula in formulas for node in _innermost(formula, Power, variables)]
    framing = [phase for phase in _distinct(calls) if phase not in carriers]
    tilts = tilts_of(formulas, system)
    return [phase for phase in framing if phase not in tilts] or _distinct(powers) or carriers, carriers


def tilts_of(formulas: Iterable[Expr], system: System) -> list[Phase]:
    """Return the real exponential factors with a linear exponent, whose variables all stand in their functions' phases.

    >>> from tanhwave.language import read_expression, read_section
    >>> system = read_section("u_t = u_xx").system
    >>> [len(tilts_of([read_expression(f"exp({z})*sech(x)")], system)) for z in ("k*x", "t", "-x^2")]
    [1, 0, 0]
    """
    variables, found = {*system.lattice, *system.continuous}, []
    for formula in formulas:
        calls = _distinct(_innermost(formula, Call, variables))
        framed = {name for call in calls if call.function != "exp" for name in symbols(call.arguments[0])}
        for factor in _factors(formula):
            if isinstance(factor, Call) and factor.function == "exp" and not is_carrier(factor):
                own = variables.intersection(symbols(factor))
                is_curved = any(any(_innermost(factor.arguments[0], kind, variables)) for kind in (Call, Power))
                found += [factor] if own and own <= framed and not is_curved else []
    return _distinct(found)


def _distinct(nodes: Iterable[Expr]) -> list[Phase]:
    phases = (Phase(n.function, n.arguments) if isinstance(n, Call) else Phase(POWER, children(n)[:1]) for n in nodes)
    return list(dict.fromkeys(phases))


def _factors(formula: Expr) -> list[Expr]:
    if isinstance(formula, Product | Quotient | Negation):
        return [factor for child in children(formula) for factor in _factors(child)]
    return [formula]


def _innermost(formula: Expr, kind: type[Call | Power], variables: set[str]) -> Iterator[Expr]:
    inner = [node for child in children(formula) for node in _innermost(child, kind, variables)]
    yield from inner
    if not inner and isinstance(formula, kind) and variables.intersection(symbols(children(formula)[0])):
        yield formula

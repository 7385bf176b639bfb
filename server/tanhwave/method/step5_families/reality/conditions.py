"""When a solution is real, given that its parameters, free constants and variables are.

Each root and logarithm demands that its argument be positive, and each `where` line that the constant which it fixes
can be real. The demands are then freed of all factors whose sign the others, or the `assume` lines, decide.
A free parameter m of a Jacobi function is taken between 0 and 1.
"""

from collections.abc import Container, Sequence
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction
from functools import cache, partial

from tanhwave.language import Member, children, members, symbols, walk
from tanhwave.language.expressions import (
    Call,
    Constant,
    Derivative,
    Expr,
    Negation,
    Number,
    Power,
    Product,
    Quotient,
    Sum,
    Symbol,
    difference,
    integer,
)
from tanhwave.language.model import Assumption, SolutionBlock, System
from tanhwave.language.normal import normal
from tanhwave.language.vocabulary import ABS
from tanhwave.matching import matching
from tanhwave.method.family import IsReal, Reality
from tanhwave.method.step5_families.bounds import READABLE, TooLong, within
from tanhwave.method.step5_families.reality.atoms import atoms_of
from tanhwave.method.step5_families.reality.feasibility import is_undefined_where_real
from tanhwave.method.step5_families.reality.inequalities import Impossible, Inequalities
from tanhwave.method.step5_families.reality.ranges import assumed_positive
from tanhwave.method.step5_families.reality.real_roots import real_roots

_LONG = 120
"""Characters past which the demands are left as they stand, if that is shorter."""
_ZERO, _ONE, _TWO = (Number(Fraction(value)) for value in range(3))
_ODD = ("sinh", "tanh", "coth", "csch", "sin", "tan", "cot", "csc", "sn")
_EVEN = ("cosh", "sech", "cos", "sec", "cn", "dn")


def block_reality(system: System, block: SolutionBlock) -> Reality:
    """Return what makes the block real for each of its signs."""
    signs = members(block)
    found = realities_of(system, signs, [fixed_constants(system, member) for member in signs])
    if any(each.never for each in found):
        return Reality(never=True)
    return Reality(tuple(dict.fromkeys(demand for each in found for demand in each.demands)))


def realities_of(
    system: System, signs: Sequence[Member], fixed: Sequence[Sequence[str | None]], special: bool = False
) -> list[Reality]:
    """Return when each sign is real. Two that have the same roots and conditions are worked out once.

    With `special`, a parameter may be zero.
    """
    worked_out = cache(partial(_worked_out, system, special))
    found = []
    for member, names in zip(signs, fixed, strict=True):
        assumed = tuple(line for line in member.assumptions if not _has_variables(line, system))
        demands: list[Expr] = []
        try:
            if any(_is_imaginary(expr, demands) for expr in member.functions.values()):
                raise Impossible
            for condition in member.conditions:
                _is_imaginary(condition, demands)
                if is_undefined_where_real(condition, member.functions.values()):
                    raise Impossible
            moduli = _free_moduli(system, member, names) if demands or member.conditions else ()
            found.append(worked_out(assumed, tuple(dict.fromkeys(demands)), member.conditions, tuple(names), moduli))
        except Impossible:
            found.append(Reality(never=True))
    return found


def _worked_out(
    system: System,
    special: bool,
    assumed: Sequence[Assumption],
    demands: Sequence[Expr],
    conditions: Sequence[Expr],
    fixed: Sequence[str | None],
    moduli: Sequence[Expr],
) -> Reality:
    if not demands and not conditions:
        return Reality()
    system, options = replace(system, assumptions=(*system.assumptions, *assumed)), []
    with suppress(TooLong), within(READABLE):
        found = Inequalities(system, demands, conditions, fixed, moduli, special)
        options.append(Reality((*found.simplest(), *map(IsReal, found.undecided))))
    if not options or _length(options[0], system) > _LONG:
        apart = (each for demand in demands for each in _alone(system, demand, moduli).demands)
        options.append(Reality((*dict.fromkeys(apart), *map(IsReal, filter(None, fixed)))))
    best = min(options, key=partial(_length, system=system))
    is_open = any(isinstance(each, IsReal) for each in best.demands)
    if is_open and real_roots(conditions, [*demands, *(expr for expr, _ in assumed_positive(system))]) == []:
        raise Impossible
    return best


def _alone(system: System, demand: Expr, moduli: Sequence[Expr]) -> Reality:
    """Return one demand, simplified without the help of the others unless it is shorter as it stands."""
    options = [Reality((Assumption(normal(demand), ">", _ZERO),))]
    with suppress(TooLong), within(READABLE):
        options.insert(0, Reality(tuple(Inequalities(system, [demand], (), (), moduli).simplest())))
    return min(options, key=partial(_length, system=system))


def _length(reality: Reality, system: System) -> int:
    return sum(map(len, reality.texts(system)))


def _free_moduli(system: System, member: Member, fixed: Container[str | None]) -> tuple[Expr, ...]:
    """Return the free constants that are the parameter m of a Jacobi function. These are taken between 0 and 1."""
    calls = (node for value in member.functions.values() for node in walk(value) if isinstance(node, Call))
    names = (each for call in calls for each in call.arguments[1:] if isinstance(each, Symbol))
    return tuple(dict.fromkeys(each for each in names if each.name not in fixed and each.name not in system.names))


def _has_variables(line: Assumption, system: System) -> bool:
    return not {*system.lattice, *system.continuous}.isdisjoint((*symbols(line.left), *symbols(line.right)))


def _is_imaginary(expr: Expr, demands: list[Expr]) -> bool:
    """Return whether it is imaginary rather than real once the demands, to which it adds its own, are positive."""
    if type(expr) is Symbol or type(expr) is Number:
        return False
    if isinstance(expr, Constant):
        return expr.name == "I"
    if isinstance(expr, Call) and expr.function == ABS:
        return False
    parts = [_is_imaginary(child, demands) for child in children(expr)]
    match expr:
        case Product() | Quotient() | Negation() | Derivative():
            return sum(parts) % 2 == 1
        case Power(_, exponent) if (power := integer(exponent)) is not None:
            return parts[0] and power % 2 == 1
        case Sum() if all(parts):
            return True
        case Call("sqrt", (Negation(Number()),)):
            return True
        case Call(function) if function in (*_ODD, *_EVEN) and not any(parts[1:]):
            return parts[0] and function in _ODD
        case Power(base):
            demands.append(base)
        case Call(function, (argument, *_)):
            demands += _domain(function, argument)
    if any(parts):
        raise Impossible
    return False


def _domain(function: str, x: Expr) -> list[Expr]:
    """Return what is positive where the function is real."""
    if function in ("sqrt", "log"):
        return [x]
    if function in ("acosh", "asech"):
        return [difference(x if function == "acosh" else Quotient(_ONE, x), _ONE)]
    inside = difference(_ONE, Power(x, _TWO))
    if function in ("asin", "acos", "atanh"):
        return [inside]
    return [Negation(inside)] if function in ("acoth", "asec", "acsc") else []


def fixed_constants(system: System, member: Member) -> list[str | None]:
    """Return the constant that each condition is taken to fix: the plainest that no earlier one does.

    If they are all taken, an earlier condition gives its own up for another: the matching is a largest one.
    """
    if not (conditions := member.conditions):
        return []

    def candidates(place: int, taken: Container[str]) -> list[str]:
        names = [name for name in symbols(conditions[place]) if name not in system.parameters]
        return sorted(names, key=lambda name: (name not in taken, _plainness(conditions[place], name)), reverse=True)

    fixed = {place: name for name, place in matching(range(len(conditions)), candidates).items()}
    return [fixed.get(place) for place in range(len(conditions))]


def _plainness(condition: Expr, name: str) -> tuple[bool, int, bool, str]:
    """Rank a constant: a modulus is kept free, and then come a rare one, an angle, and the last by name."""
    calls = [atom for atom in atoms_of(condition) if isinstance(atom, Call)]
    is_modulus = any(Symbol(name) in call.arguments[1:] for call in calls) or name.rstrip("0") == "m"
    uses = sum(node == Symbol(name) for node in walk(condition))
    return not is_modulus, -uses, any(name in symbols(call) for call in calls), name

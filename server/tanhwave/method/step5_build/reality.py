"""When a solution is real, given that its parameters, free constants and variables are.

Each root and logarithm demands that its argument be positive, and each `where` line that the constant which it fixes
can be real. The demands are then freed of all factors whose sign the others, or the `assume` lines, decide.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction

from tanhwave.algebra import Component, Link, Poly, coefficients, factors, variables
from tanhwave.language import Member, children, members, symbols, write
from tanhwave.language.expressions import Call, Constant, Expr, Negation, Number, Power, Product, Quotient, Sum, Symbol
from tanhwave.language.model import SolutionBlock, System
from tanhwave.method.step5_build.atoms import Atoms, TooLong, integer
from tanhwave.method.step5_build.factoring import with_content
from tanhwave.method.step5_build.positivity import Region
from tanhwave.method.step5_build.ranges import assumed_positive, range_of
from tanhwave.method.step5_build.text import polynomial_expression

NEVER = ("false",)

_ONE, _TWO = Number(Fraction(1)), Number(Fraction(2))
_ODD = ("sinh", "tanh", "coth", "csch", "sin", "tan", "cot", "csc", "sn")
_EVEN = ("cosh", "sech", "cos", "sec", "cn", "dn")


class _Complex(Exception):
    pass


@dataclass(frozen=True, slots=True)
class Reality:
    real_if: tuple[str, ...]
    fixed: tuple[str, ...] = ()
    """The constants that the conditions fix, one for each."""


def reality(system: System, block: SolutionBlock) -> tuple[str, ...]:
    """Inequalities that make the block real for each of its signs: none if it always is, `false` if it is complex."""
    found = dict.fromkeys(text for member in members(block) for text in reality_of(system, member).real_if)
    return NEVER if NEVER[0] in found else tuple(found)


def reality_of(system: System, member: Member) -> Reality:
    fixed = _fixed_constants(system, member.conditions)
    names = tuple(name for name in fixed if name)
    demands: list[Expr] = []
    try:
        if any([_is_imaginary(expr, demands) for expr in member.functions.values()]):
            raise _Complex
        for condition in member.conditions:
            _is_imaginary(condition, demands)
        demands = list(dict.fromkeys(demands))
        if not demands and not member.conditions:
            return Reality(())
        return Reality(_Inequalities(system, demands, member.conditions, fixed).simplified(), names)
    except _Complex:
        return Reality(NEVER, names)
    except (TooLong, ZeroDivisionError):
        return Reality((*(f"{write(demand, system)} > 0" for demand in demands), *map(is_real, names)), names)


def is_real(name: str) -> str:
    """The inequality that says no more than that a constant is real."""
    return f"{name}^2 > 0"


def _is_imaginary(expr: Expr, demands: list[Expr]) -> bool:
    """Whether it is imaginary rather than real once the demands, to which it adds its own, are positive."""
    if isinstance(expr, Constant):
        return expr.name == "I"
    parts = [_is_imaginary(child, demands) for child in children(expr)]
    match expr:
        case Product() | Quotient() | Negation():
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
        raise _Complex
    return False


def _domain(function: str, x: Expr) -> list[Expr]:
    """What is positive where the function is real."""
    if function in ("sqrt", "log"):
        return [x]
    if function in ("acosh", "asech"):
        return [Sum((x if function == "acosh" else Quotient(_ONE, x), Negation(_ONE)))]
    inside = Sum((_ONE, Negation(Power(x, _TWO))))
    if function in ("asin", "acos", "atanh"):
        return [inside]
    return [Negation(inside)] if function in ("acoth", "asec", "acsc") else []


def _fixed_constants(system: System, conditions: Sequence[Expr]) -> list[str | None]:
    """For each condition, the constant that it is taken to fix: the last that no earlier one does, a modulus least."""
    fixed: list[str | None] = []
    for condition in conditions:
        calls = [atom for atom in Atoms([condition]).labels if isinstance(atom, Call)]
        angles = {name for call in calls for name in symbols(call.arguments[0])}
        names = [name for name in symbols(condition) if name not in system.parameters and name not in fixed]
        fixed.append(max(names, key=lambda name: (name in angles, name[0] != "m", name), default=None))
    return fixed


class _Inequalities:
    def __init__(
        self, system: System, demands: list[Expr], conditions: Sequence[Expr], fixed: Sequence[str | None]
    ) -> None:
        assumed = [expr for expr, _ in assumed_positive(system)]
        self._system, self._atoms = system, Atoms([*demands, *conditions, *assumed])
        self._ranges = [range_of(label) for label in self._atoms.labels]
        self._links: list[Link] = []
        self._undecided: list[str] = []
        self._demands = [self._signed(expr) for expr in demands]
        self._region = Region(self._ranges)
        for condition, name in zip(conditions, fixed, strict=True):
            self._meet(self._atoms.ratio(condition)[0], name)
        for poly in (self._reduced(self._signed(expr)) for expr in assumed):
            self._region = self._region.restricted([self._region.essential(poly)] if poly else [])

    def simplified(self) -> tuple[str, ...]:
        demands = [each for poly in map(self._reduced, self._demands) if poly for each in self._everywhere(poly)]
        is_settled = False
        while not is_settled:
            before, demands = demands, sorted(demands, key=lambda poly: (len(poly), poly.total_degree()))
            for place in reversed(range(len(demands))):
                others = self._region.restricted([*demands[:place], *demands[place + 1 :]])
                rest = others.essential(demands[place])
                if others.is_empty or rest == -1:
                    raise _Complex
                demands[place : place + 1] = [] if rest == 1 else [rest]
            is_settled = len(demands) == len(before) and all(poly in before for poly in demands)
        return (*map(self._text, demands), *map(is_real, self._undecided))

    def _signed(self, expr: Expr) -> Poly:
        above, below = self._atoms.ratio(expr)
        return above * below

    def _reduced(self, poly: Poly) -> Poly:
        above, below = Component(self._atoms.ring, tuple(self._links[::-1]), ()).reduce(poly, self._atoms.one)
        return above * below

    def _meet(self, condition: Poly, name: str | None) -> None:
        """Demand what makes a real solution of the condition possible, and use it to simplify."""
        labels = self._atoms.labels
        if condition.is_constant():
            return
        if all(self._region.sign(part) for part in factors(condition) if len(part) > 1) and not any(
            len(part) == 1 for part in factors(condition)
        ):
            raise _Complex
        holding = [index for index in variables(condition) if name is None or name in symbols(labels[index])]
        if name is None:
            linear = [i for i in holding if condition.degrees()[i] == 1 and condition.derivative(i).is_constant()]
            self._links += [Link(index, condition) for index in linear[-1:]]
            return
        parts = coefficients(condition, holding[0])
        atom = labels[holding[0]]
        is_plain = isinstance(atom, Symbol) or (isinstance(atom, Call) and atom.function in _BOUNDS)
        if len(holding) > 1 or not is_plain or len(parts) > 3 or (len(parts) == 3 and parts[1]):
            self._undecided.append(name)
            return
        above, below, is_square = -parts[0], parts[-1], len(parts) == 3
        self._demands += [above * below] * is_square
        self._demands += _in_range(getattr(atom, "function", ""), above, below, is_square)
        self._links.append(Link(holding[0], condition))

    def _everywhere(self, demand: Poly) -> Iterator[Poly]:
        """What makes a demand hold for all values of the variables: if it is monotonic in a wave, that it does at the ends."""
        demand, names = self._region.essential(demand), {*self._system.lattice, *self._system.continuous}
        waves = [index for index in variables(demand) if names.intersection(symbols(self._atoms.labels[index]))]
        if len(waves) == 1:
            parts, (low, high) = coefficients(demand, waves[0]), self._ranges[waves[0]]
            if high == 1 and low is not None and (len(parts) == 2 or (len(parts) == 3 and not parts[1])):
                ends = (int(low) if len(parts) == 2 else 0, 1)
                yield from filter(None, (demand.subs({waves[0]: end}) for end in ends))
                return
        yield demand

    def _text(self, demand: Poly) -> str:
        number, parts = with_content(demand)
        if len(demand) <= 2 and len(parts) > 1 and all(len(part) > 1 for part, _ in parts):
            parts = [(demand * number, 1)]
        shown = sorted((part for part, _ in parts), key=len)
        product = Product(tuple(polynomial_expression(part, self._atoms.labels) for part in shown))
        return f"{write(product, self._system)} {'>' if number > 0 else '<'} 0"


_BOUNDS = ("tanh", "coth", "sinh", "csch", "cosh", "sech")


def _in_range(function: str, above: Poly, below: Poly, is_square: bool) -> list[Poly]:
    """What is positive if the function, or its square, takes the value above/below at a real argument."""
    if function in ("tanh", "coth") and not is_square:
        above, below = above**2, below**2
    if function in ("tanh", "sech"):
        return [(below - above) * below, *([above * below] if function == "sech" else [])]
    return [(above - below) * below] if function in ("coth", "cosh") else []

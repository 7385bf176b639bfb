"""What a solution block stands for: a formula for each function and each sign, with its constants."""

from collections.abc import Iterable
from dataclasses import dataclass, field, replace

from tanhwave.language.expressions import Expr, Negation, Number, PlusMinus, Sum, Symbol
from tanhwave.language.model import Assumption, Domains, Equation, SolutionBlock, System
from tanhwave.language.normal import negation
from tanhwave.language.trees import map_children, symbols, walk


@dataclass(frozen=True, slots=True)
class Member:
    """A block with one sign chosen and its abbreviations expanded."""

    sign: str
    """`+` for the upper signs, `-` for the lower ones, and empty where the block has no `±`."""
    functions: dict[str, Expr]
    conditions: tuple[Expr, ...]
    """Each equals zero."""
    assumptions: tuple[Assumption, ...] = ()
    domains: Domains = field(default_factory=Domains)


def members(block: SolutionBlock) -> tuple[Member, ...]:
    """One member, or two for a block with `±`."""
    formulas = [definition.value for definition in (*block.abbreviations, *block.functions)]
    formulas += _constraints(block)
    signed = PlusMinus in map(type, walk(Sum(tuple(formulas))))
    return tuple(_member(block, sign) for sign in (("+", "-") if signed else ("",)))


def free_constants(block: SolutionBlock, system: System) -> tuple[str, ...]:
    """The names that the block depends on and that the system does not have, sorted."""
    names = names_behind(block, [*(function.value for function in block.functions), *_constraints(block)])
    return tuple(sorted(names.difference(system.lattice, system.continuous, system.parameters)))


def names_behind(block: SolutionBlock, formulas: Iterable[Expr]) -> set[str]:
    """Return the names that some formulas of a block hold once its abbreviations are expanded."""
    names = {*symbols(Sum(tuple(formulas)))}
    for abbreviation in reversed(block.abbreviations):
        if abbreviation.name in names:
            names.remove(abbreviation.name)
            names.update(symbols(abbreviation.value))
    return names


def _member(block: SolutionBlock, sign: str) -> Member:
    values: dict[str, Expr] = {}

    def expanded(expr: Expr) -> Expr:
        if type(expr) is Symbol:
            return values.get(expr.name, expr)
        if type(expr) is PlusMinus and sign == "+":
            return expanded(expr.operand)
        if type(expr) is PlusMinus or type(expr) is Negation:
            return negation(expanded(expr.operand), expr.span)
        return map_children(expr, expanded)

    for abbreviation in block.abbreviations:
        values[abbreviation.name] = expanded(abbreviation.value)
    functions = {function.name: expanded(function.value) for function in block.functions}
    conditions = tuple(expanded(_difference(condition)) for condition in block.conditions)
    assumptions = tuple(
        replace(line, left=expanded(line.left), right=expanded(line.right)) for line in block.assumptions
    )
    return Member(sign, functions, conditions, assumptions, block.domains)


def _constraints(block: SolutionBlock) -> list[Expr]:
    sides = (side for line in block.assumptions for side in line.sides)
    return [*map(_difference, block.conditions), *sides]


def _difference(equation: Equation) -> Expr:
    left, right = equation.left, equation.right
    if isinstance(right, Number) and right.value == 0:
        return left
    terms = right.terms if isinstance(right, Sum) else (right,)
    return Sum((left, *(negation(term, term.span) for term in terms)), span=equation.span)

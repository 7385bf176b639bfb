"""The ways to write a complex family so that real constants may make it real.

A real wave is its own complex conjugate, so conjugation takes its poles onto each other. For a hyperbolic wave that
leaves few cases. The phase xi is imaginary, and the wave is circular; or xi is real, up to a shift of delta that puts a
pole on the real line. Each other constant is then real or imaginary, as `parities` works out.

An elliptic wave needs only the shift by I*K'. An imaginary xi, or an m outside 0 to 1, gives the waves of another
family of the same search.
"""

from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction
from itertools import islice
from typing import NamedTuple

from tanhwave.language import free_constants, members, symbols, walk
from tanhwave.language.expressions import Call, Constant, Expr, Negation, PlusMinus, Product, Sum, Symbol, integer
from tanhwave.language.model import Definition, SolutionBlock, System
from tanhwave.method.ansatz.template import Role, Template
from tanhwave.method.step5_families.reality.parities import SIGN, Parities
from tanhwave.method.step5_families.reality.rotation import UNITS, Rotation
from tanhwave.method.step5_families.reality.shifts import JACOBI, NoSuchShift, changed, shifted

_MOST_CHOICES = 16  # Each costs a reading, and the working out of its conditions.
_I = Constant("I")
_HYPERBOLIC_IS_ODD = {"sinh": True, "cosh": False, "tanh": True, "csch": True, "sech": False, "coth": True}
_IS_ODD = _HYPERBOLIC_IS_ODD | {"sn": True, "cn": False, "dn": False}
_FLIP, _HALF_PERIOD = Symbol("flip'"), Symbol("half period'")


class Form(NamedTuple):
    """The lines of a block that is the same complex family, under other constants."""

    blocks: list[list[str]]
    """There is a second for the opposite shift, if that has other real members and no ± is left to say so."""
    is_shifted: bool = False


def forms(system: System, block: SolutionBlock, template: Template, circular: bool, shifts: bool) -> Iterator[Form]:
    """Yield the forms without I that differ from the block: first the hyperbolic ones, and of those the unshifted."""
    delta = Symbol(template.delta)
    plain = [choice for choice in _choices(system, block) if choice or _holds(block, UNITS)]
    for choice in plain:
        if delta not in choice:
            yield Form([Rotation(system, choice).lines(block)])
    for steps in _shifts(block, template) if shifts else ():
        with suppress(NoSuchShift):
            yield from _shifted_forms(system, block, template, steps)
    for choice in plain if circular else ():
        if delta in choice:
            yield Form([_circular(system, block, template, choice)])


def _circular(system: System, block: SolutionBlock, template: Template, choice: list[Expr]) -> list[str]:
    """Return the lines with the fewest minus signs. I*tanh(I*x) is -tan(x), and either I can as well be -I."""
    names = [each for each in choice if isinstance(each, Symbol)]
    amplitudes = [template.quantities[index].value for index in template.of_role(Role.COEFFICIENT)]
    ways = (), [each for each in names if each in amplitudes], names
    written = (Rotation(system, choice, backwards=way).lines(block) for way in ways)
    return min(written, key=lambda lines: "".join(lines).count("-"))


def signs_apart(system: System, block: SolutionBlock) -> list[list[str]]:
    """Return the lines of a block for its upper signs, and for its lower ones."""

    def upper(expr: Expr) -> Expr:
        return expr.operand if isinstance(expr, PlusMinus) else expr

    def lower(expr: Expr) -> Expr:
        return Negation(expr.operand) if isinstance(expr, PlusMinus) else expr

    return [Rotation(system, ()).lines(changed(block, sign)) for sign in (upper, lower)]


def _nodes(block: SolutionBlock) -> list[Expr]:
    sides = [side for line in block.conditions for side in (line.left, line.right)]
    formulas = [*(each.value for each in (*block.abbreviations, *block.functions)), *sides]
    return [node for formula in formulas for node in walk(formula)]


def _holds(block: SolutionBlock, wanted: tuple[Expr, ...]) -> bool:
    return any(node in wanted for node in _nodes(block))


def _modulus(block: SolutionBlock) -> Expr | None:
    return next(
        (node.arguments[1] for node in _nodes(block) if isinstance(node, Call) and node.function in JACOBI), None
    )


def _choices(system: System, block: SolutionBlock, real_root: Expr | None = None) -> list[list[Expr]]:
    """Return the ways to take constants and roots imaginary. The root of a number, and the system's own, stay real."""
    own = {node for equation in system.equations for side in (equation.left, equation.right) for node in walk(side)}
    roots = [
        node
        for node in dict.fromkeys(_nodes(block))
        if isinstance(node, Call) and node.function == "sqrt" and node not in own
        if integer(node.arguments[0]) is None and node.arguments[0] != real_root
    ]
    unknowns: list[Expr] = [*map(Symbol, free_constants(block, system)), *roots]
    return [*islice(Parities(block, unknowns, UNITS, _HYPERBOLIC_IS_ODD).choices(), _MOST_CHOICES)]


def _shifts(block: SolutionBlock, template: Template) -> Iterator[dict[str, Fraction]]:
    """Yield the shifts that put a pole on the real line: a lone one, all of them, or one of two that are rho apart."""
    delta, half = template.delta, Fraction(1, 2)
    match [template.quantities[index].value for index in template.of_role(Role.SHAPE)]:
        case []:
            yield {delta: Fraction(1)}
        case [Symbol()]:  # b + cosh(2*xi)
            yield {delta: half}
        case [shape]:
            (rho,) = symbols(shape)
            yield from ({delta: Fraction(1)}, {delta: half, rho: half}, {delta: half, rho: -half})


def _shifted_forms(
    system: System, block: SolutionBlock, template: Template, steps: Mapping[str, Fraction]
) -> Iterator[Form]:
    moved, modulus = shifted(block, steps, _I), _modulus(block)
    choices = [choice for choice in _choices(system, moved, modulus) if Symbol(template.delta) not in choice]
    ways = [moved]
    if choices and _needs_both_ways(system, block, steps):
        is_signed = len(members(block)) > 1
        ways = [moved, shifted(block, steps, Negation(_I))] if is_signed else [shifted(block, steps, PlusMinus(_I))]
    ways = [_with_named_phase(each, template) for each in ways]
    for choice in choices:
        yield Form([Rotation(system, choice, modulus).lines(each) for each in ways], is_shifted=True)


def _with_named_phase(block: SolutionBlock, template: Template) -> SolutionBlock:
    """Return the block with a line for xi, if that is written out more than once."""
    phases = [node for node in _nodes(block) if isinstance(node, Sum) and Symbol(template.delta) in node.terms]
    if len(phases) < 2:
        return block
    named = changed(block, lambda expr: Symbol(template.xi) if expr == phases[0] else expr)
    return replace(named, abbreviations=(*named.abbreviations, Definition(template.xi, phases[0])))


def _needs_both_ways(system: System, block: SolutionBlock, steps: Mapping[str, Fraction]) -> bool:
    """Return whether the opposite shift gives real members that neither this shift nor another block does.

    The two differ by a shift that negates sech. In c*sech(c*x) the sign of c stands for that, so no other block has the
    negative. But c*csch(c*x) is even in c, and needs a ± of its own.
    """
    marked = shifted(block, steps, Product((_FLIP, _I)))
    return _absorbs(system, shifted(marked, steps, _I)) and not _absorbs(system, marked)


def _absorbs(system: System, block: SolutionBlock) -> bool:
    """Return whether other signs of the constants, or a real half period, make up for negating the marked factors."""
    constants = [each for each in map(Symbol, free_constants(block, system)) if each != _FLIP]
    phases = {*system.lattice, *system.continuous, *(each.name for each in block.abbreviations)}

    def marked(expr: Expr) -> Expr:
        is_negated = isinstance(expr, Call) and expr.function in ("sn", "cn") and phases.intersection(symbols(expr))
        return Product((_HALF_PERIOD, expr)) if is_negated else expr

    return Parities(changed(block, marked), [*constants, SIGN, _HALF_PERIOD], [_FLIP], _IS_ODD).is_solvable

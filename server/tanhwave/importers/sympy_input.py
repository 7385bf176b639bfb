"""SymPy equations and formulas as `.dde` text. Their trees are walked: nothing is printed and parsed again."""

from collections.abc import Iterable, Mapping

import sympy
from sympy.core.function import AppliedUndef

from tanhwave.importers.arguments import Arguments
from tanhwave.importers.assembly import Model, expression, spelled, system_of
from tanhwave.importers.tree import NOWHERE, Tree, check_size, complex_part, joined, repeated
from tanhwave.language import BUILTINS, limits, write, write_system
from tanhwave.language.model import Domains
from tanhwave.language.vocabulary import ABS, CONJ, NO_FRACTIONAL, NO_INTEGRAL, NO_SUM

_CONSTANTS = {sympy.pi: "pi", sympy.I: "I", sympy.E: "E"}
_OUT_OF_REACH = {sympy.Integral: NO_INTEGRAL, sympy.Sum: NO_SUM}


def from_sympy(equations: sympy.Basic | Iterable[sympy.Basic]) -> str:
    """Return a system, from equations or from expressions that equal zero, or raise `ValueError`.

    A variable that is shifted by whole numbers, and is not differentiated by, counts sites. Any other is continuous.
    """
    listed = list(equations) if isinstance(equations, Iterable) else [equations]
    if not listed or not all(isinstance(each, sympy.Eq | sympy.Expr) for each in listed):
        raise ValueError("Expected SymPy equations, or expressions that equal zero.")
    sides = [each.args if isinstance(each, sympy.Eq) else (each, sympy.S.Zero) for each in listed]
    nodes = tuple(joined("relation", *map(_node, pair), text="==") for pair in sides)
    for node in nodes:
        check_size(node)  # each `re`, `im` or `sign` has doubled its argument
    # The variables keep the order in which the user wrote them.
    variables = Arguments(nodes).variables
    return write_system(system_of(Model(nodes, variables=variables, domains=_domains(listed))))


def _domains(equations: Iterable[sympy.Basic]) -> Domains:
    """Return the symbols and functions that SymPy knows to be real, and the others that it was told are complex."""
    atoms = [atom for equation in equations for atom in equation.atoms(sympy.Symbol, AppliedUndef)]
    real = tuple(atom.name for atom in atoms if atom.is_real)
    return Domains(real, tuple(atom.name for atom in atoms if atom.is_complex and not atom.is_real))


def formula_from_sympy(formula: sympy.Basic) -> str:
    """Return a formula without unknown functions in the plain spelling, or raise `ValueError`."""
    node = _node(formula)
    check_size(node)
    return write(expression(node))


def _node(expr: sympy.Basic, depth: int = 0) -> Tree:
    if depth > limits.DEPTH:
        raise limits.past_limit(NOWHERE, "the depth of a formula", limits.DEPTH)

    def inner(part: sympy.Basic) -> Tree:
        return _node(part, depth + 1)

    if isinstance(expr, sympy.Float):
        # As in the language, 0.1 is one tenth.
        return inner(sympy.Rational(str(expr)))
    if isinstance(expr, sympy.Symbol):
        return Tree("name", _name(expr.name))
    if expr.is_Atom and expr in _CONSTANTS:
        return Tree("constant", _CONSTANTS[expr])
    if isinstance(expr, sympy.Add):
        return joined("sum", *map(inner, expr.args))
    if isinstance(expr, sympy.Rational | sympy.Mul | sympy.Pow):
        return _product(expr, depth + 1)
    if isinstance(expr, sympy.Subs):
        return _at_point(expr, {}, depth + 1)
    if isinstance(expr, sympy.Derivative):
        if any(not order.is_Integer for _, order in expr.variable_count):
            raise ValueError(f"Expected a whole order in {expr}. {NO_FRACTIONAL}")
        by = [each for x, order in expr.variable_count for each in repeated(inner(x), inner(order))]
        if all(x.kind == "name" for x in by):
            return joined("derivative", inner(expr.expr), *by)
    if isinstance(expr, AppliedUndef):
        return Tree("function", parts=tuple(map(inner, expr.args)), text=_name(expr.name))
    if isinstance(expr, sympy.Indexed):
        return joined("function", *map(inner, expr.indices), text=_name(expr.base.name))
    if isinstance(expr, sympy.Abs | sympy.conjugate):
        return joined("builtin", inner(expr.args[0]), text=ABS if isinstance(expr, sympy.Abs) else CONJ)
    if isinstance(expr, sympy.sign):  # SymPy brings it in by itself, in the derivative of a modulus
        return joined("quotient", operand := inner(expr.args[0]), joined("builtin", operand, text=ABS))
    if isinstance(expr, sympy.re | sympy.im):
        return complex_part(inner(expr.args[0]), imaginary=isinstance(expr, sympy.im))
    if isinstance(expr, sympy.Function) and type(expr).__name__ in BUILTINS:
        return joined("builtin", *map(inner, expr.args), text=type(expr).__name__)
    reason = _OUT_OF_REACH.get(type(expr), "")
    raise ValueError(f"SymPy's {type(expr).__name__} has no counterpart in a model. {reason}".rstrip())


def _at_point(expr: sympy.Basic, points: Mapping[sympy.Basic, sympy.Basic], depth: int) -> Tree:
    """Return a derivative at a delayed argument, which SymPy writes as `Subs(Derivative(u(s), s), s, t - tau)`."""
    if depth > limits.DEPTH:
        raise limits.past_limit(NOWHERE, "the depth of a formula", limits.DEPTH)
    if isinstance(expr, sympy.Subs):
        own = {x: point.xreplace(points) for x, point in zip(expr.variables, expr.point, strict=True)}
        return _at_point(expr.expr, {**points, **own}, depth + 1)
    if isinstance(expr, sympy.Derivative):
        counts = [(_node(x.xreplace(points), depth), _node(order, depth)) for x, order in expr.variable_count]
        by = [each for x, order in counts for each in repeated(x, order)]
        return joined("derivative", _at_point(expr.expr, points, depth + 1), *by)
    if isinstance(expr, AppliedUndef):
        return _node(expr.xreplace(points), depth)
    raise ValueError("SymPy's Subs is read only around a derivative of an unknown function: call doit() first.")


def _product(expr: sympy.Expr, depth: int) -> Tree:
    coefficient, factors = expr.as_coeff_mul()
    above = [_number(abs(coefficient.p))] if abs(coefficient.p) != 1 else []
    below = [_number(coefficient.q)] if coefficient.q != 1 else []
    for factor in factors:
        base, exponent = factor.args if factor.is_Pow else (factor, sympy.S.One)
        side, exponent = (below, -exponent) if exponent.is_Number and exponent < 0 else (above, exponent)
        if exponent == sympy.S.Half:
            side.append(joined("builtin", _node(base, depth), text="sqrt"))
        elif exponent == 1:
            side.append(_node(base, depth))
        else:
            side.append(joined("power", _node(base, depth), _node(exponent, depth)))
    size = joined("product", *(above or [_number(1)]))
    size = joined("quotient", size, joined("product", *below)) if below else size
    return joined("negation", size) if coefficient < 0 else size


def _number(size: int) -> Tree:
    if size >= 10**limits.DIGITS:
        raise limits.past_limit(NOWHERE, "the digits of a number", limits.DIGITS)
    return Tree("number", str(size))


def _name(name: str) -> str:
    """Results come back in the same symbols, so a name is never changed."""
    if spelled(name) != name:
        raise ValueError(f"The name {name!r} cannot be used in a model: call it {spelled(name)!r}, for instance.")
    return name

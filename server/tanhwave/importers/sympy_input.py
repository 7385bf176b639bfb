"""SymPy equations and formulas as `.dde` text. Their trees are walked: nothing is printed and parsed again."""

from collections.abc import Iterable

import sympy
from sympy.core.function import AppliedUndef

from tanhwave.importers.assembly import Model, expression, spelled, system_of
from tanhwave.importers.tree import NOWHERE, NodeKind, Tree, check_size, repeated
from tanhwave.language import BUILTINS, limits, write, write_system
from tanhwave.language.vocabulary import ABS

_CONSTANTS = {sympy.pi: "pi", sympy.I: "I", sympy.E: "E"}


def system_text(equations: sympy.Basic | Iterable[sympy.Basic]) -> str:
    listed = list(equations) if isinstance(equations, Iterable) else [equations]
    if not listed or not all(isinstance(each, sympy.Eq | sympy.Expr) for each in listed):
        raise ValueError("Expected SymPy equations, or expressions that equal zero.")
    if any(each.has(sympy.Abs) for each in listed):
        raise ValueError("SymPy's Abs may stand in a solution, but not in the equations of a model.")
    sides = [each.args if isinstance(each, sympy.Eq) else (each, sympy.S.Zero) for each in listed]
    nodes = tuple(_of("relation", *map(_node, pair), text="==") for pair in sides)
    # Every argument of a function is a variable, in the order in which the user wrote them.
    uses = (node for equation in nodes for node in equation.walk() if node.kind == "function")
    variables = tuple(dict.fromkeys(x.text for use in uses for x in use.walk() if x.kind == "name"))
    return write_system(system_of(Model(nodes, variables=variables)))


def formula_text(formula: sympy.Basic) -> str:
    node = _node(formula)
    check_size(node)
    return write(expression(node))


def _of(kind: NodeKind, *parts: Tree, text: str = "") -> Tree:
    return parts[0] if len(parts) == 1 and kind == "product" else Tree(kind, text, parts)


def _node(expr: sympy.Basic, depth: int = 0) -> Tree:
    if depth > limits.DEPTH:
        raise limits.past_limit(NOWHERE, "the depth of a formula", limits.DEPTH)

    def inner(part: sympy.Basic) -> Tree:
        return _node(part, depth + 1)

    if isinstance(expr, sympy.Float):
        # As in the language, 0.1 is one tenth.
        return inner(sympy.Rational(str(expr)))
    if isinstance(expr, sympy.Rational):
        if max(abs(expr.p), expr.q) >= 10**limits.DIGITS:
            raise limits.past_limit(NOWHERE, "the digits of a number", limits.DIGITS)
        size = _of("number", text=str(abs(expr.p)))
        size = size if expr.q == 1 else _of("quotient", size, _of("number", text=str(expr.q)))
        return _of("negation", size) if expr.p < 0 else size
    if isinstance(expr, sympy.Symbol):
        return _of("name", text=_name(expr.name))
    if expr.is_Atom and expr in _CONSTANTS:
        return _of("constant", text=_CONSTANTS[expr])
    if isinstance(expr, sympy.Add):
        return _of("sum", *map(inner, expr.args))
    if isinstance(expr, sympy.Mul | sympy.Pow):
        return _product(expr, depth + 1)
    if isinstance(expr, sympy.Derivative):
        by = [each for x, order in expr.variable_count for each in repeated(inner(x), inner(order))]
        if all(x.kind == "name" for x in by):
            return _of("derivative", inner(expr.expr), *by)
    if isinstance(expr, AppliedUndef):
        return _of("function", *map(inner, expr.args), text=_name(expr.name))
    if isinstance(expr, sympy.Indexed):
        return _of("function", *map(inner, expr.indices), text=_name(expr.base.name))
    if isinstance(expr, sympy.Abs):
        return _of("builtin", inner(expr.args[0]), text=ABS)
    if isinstance(expr, sympy.Function) and type(expr).__name__ in BUILTINS:
        return _of("builtin", *map(inner, expr.args), text=type(expr).__name__)
    raise ValueError(f"SymPy's {type(expr).__name__} has no counterpart in a model.")


def _product(expr: sympy.Expr, depth: int) -> Tree:
    coefficient, factors = expr.as_coeff_mul()
    above = [_node(sympy.Integer(abs(coefficient.p)))] if abs(coefficient.p) != 1 else []
    below = [_node(sympy.Integer(coefficient.q))] if coefficient.q != 1 else []
    for factor in factors:
        base, exponent = factor.args if factor.is_Pow else (factor, sympy.S.One)
        side, exponent = (below, -exponent) if exponent.is_Number and exponent < 0 else (above, exponent)
        if exponent == sympy.S.Half:
            side.append(_of("builtin", _node(base, depth), text="sqrt"))
        else:
            side.append(
                _node(base, depth) if exponent == 1 else _of("power", _node(base, depth), _node(exponent, depth))
            )
    size = _of("product", *(above or [_node(sympy.S.One)]))
    size = _of("quotient", size, _of("product", *below)) if below else size
    return _of("negation", size) if coefficient < 0 else size


def _name(name: str) -> str:
    """Results come back in the same symbols, so a name is never changed."""
    if spelled(name) != name:
        raise ValueError(f"The name {name!r} cannot be used in a model: call it {spelled(name)!r}, for instance.")
    return name

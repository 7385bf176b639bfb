"""What a Mathematica expression means: its calls become built-in functions, derivatives and unknown functions."""

import re
from collections.abc import Collection

from tanhwave.importers.tree import NodeKind, Tree, complex_part, joined, nodes_of, repeated
from tanhwave.language import BUILTINS, limits
from tanhwave.language.diagnostics import syntax_error
from tanhwave.language.vocabulary import ABS, CALLABLE, CONJ, NO_FRACTIONAL, NO_INTEGRAL, NO_SUM

_BUILTINS = {name.replace("arc", "arc ").title().replace(" ", ""): plain for name, plain in CALLABLE.items()}
_BUILTINS |= {f"Jacobi{name.upper()}": name for name, arguments in BUILTINS.items() if arguments == 2}
_BUILTINS = {name: plain for name, plain in _BUILTINS.items() if plain in BUILTINS}
_CONJUGATES = ("Conjugate", "SuperStar")
_BUILTINS |= {"Abs": ABS, **dict.fromkeys(_CONJUGATES, CONJ)}
_CONSTANTS = {"Pi": "pi", "I": "I", "E": "E"}
_OUT_OF_REACH = {
    **dict.fromkeys(("Integrate", "NIntegrate", "Convolve"), NO_INTEGRAL),
    **dict.fromkeys(("Sum", "NSum"), NO_SUM),
    **dict.fromkeys(("FractionalD", "CaputoD"), NO_FRACTIONAL),
}
_OPERATIONS: dict[str, tuple[NodeKind, int | None]] = {
    "Plus": ("sum", None),
    "Times": ("product", None),
    "Minus": ("negation", 1),
    "Power": ("power", 2),
    "Divide": ("quotient", 2),
    "Rational": ("quotient", 2),
    "Equal": ("relation", 2),
    "List": ("list", None),
}


def meaning(node: Tree, functions: Collection[str] | None = None) -> Tree:
    """`functions` are the unknowns, where the source lists them."""
    if node.kind == "name" and node.text in _CONSTANTS:
        return Tree("constant", _CONSTANTS[node.text], (), node.span)
    if node.kind != "call":
        return node.with_parts(tuple(meaning(part, functions) for part in node.parts))
    head, *written = node.parts
    if head.kind == "call" and head.parts[0].text in _CONJUGATES and len(head.parts) == 2:
        # A typeset star stands on the name, before its arguments.
        return Tree("builtin", CONJ, (meaning(node.with_parts((head.parts[1], *written)), functions),), node.span)
    arguments = tuple(meaning(argument, functions) for argument in written)
    if head.kind == "call" and head.parts[0].kind == "call" and head.parts[0].parts[0].text == "Derivative":
        return _by_orders(node, arguments, functions)
    name = name_of(head)
    if name in _BUILTINS:
        return Tree("builtin", _BUILTINS[name], arguments, node.span)
    if name in _OPERATIONS and arguments and _OPERATIONS[name][1] in (None, len(arguments)):
        return Tree(_OPERATIONS[name][0], "==" if name == "Equal" else "", arguments, node.span)
    if name in ("Re", "Im") and len(arguments) == 1:
        return complex_part(arguments[0], imaginary=name == "Im")
    if name == "Complex" and len(arguments) == 2:
        imaginary = joined("product", arguments[1], Tree("constant", "I", (), node.span))
        return imaginary if arguments[0].text == "0" else joined("sum", arguments[0], imaginary)
    if name == "D" and len(arguments) > 1:
        by = [variable for argument in arguments[1:] for variable in _variables(argument)]
        return Tree("derivative", "", (arguments[0], *by), node.span)
    if name not in (functions or ()):
        if name in _OUT_OF_REACH:
            raise syntax_error(head.span, f"`{name}` cannot be read. {_OUT_OF_REACH[name]}")
        if name == "Subscript" or (arguments and all(argument.kind == "number" for argument in arguments)):
            return _indexed(node, arguments, functions)
        if functions is not None or re.match("[A-Z][a-z]", name):
            message = f"`{name}` is neither an unknown of the system nor a function that tanhwave knows."
            raise syntax_error(head.span, message)
    # In `u[n + 1][t]` and `Subscript[u, n + 1][t]` the site is part of the head.
    site = tuple(index for index in _stem_and_indices(head)[1:] if index.kind != "number")
    return Tree("function", name, site + arguments, node.span)


def name_of(node: Tree) -> str:
    """The name that `u`, `u[1]` or `Subscript[u, 1]` is given."""
    stem, *indices = _stem_and_indices(node)
    if stem.kind != "name":
        raise syntax_error(node.span, "Expected a name.")
    return stem.text + "_".join(index.text for index in indices if index.kind == "number")


def _stem_and_indices(node: Tree) -> tuple[Tree, ...]:
    return node.parts[_is_subscript(node) :] if node.kind == "call" else (node,)


def _is_subscript(node: Tree) -> bool:
    return node.kind == "call" and node.parts[0].text == "Subscript" and len(node.parts) > 2


def _indexed(node: Tree, arguments: tuple[Tree, ...], functions: Collection[str] | None) -> Tree:
    """`c[1]` and `Subscript[c, s]` are names, and `Subscript[u, n + 1]` is a site."""
    name = name_of(node)
    indices = tuple(index for index in arguments[1:] if index.kind != "number") if _is_subscript(node) else ()
    if all(index.kind == "name" for index in indices) and functions is not None and name not in functions:
        return Tree("name", "_".join([name, *(index.text for index in indices)]), (), node.span)
    return Tree("function" if indices else "name", name, indices, node.span)


def _variables(argument: Tree) -> tuple[Tree, ...]:
    """What `x` or `{x, 2}` asks of `D`."""
    if argument.kind == "name":
        return (argument,)
    if argument.kind == "list" and len(argument.parts) == 2 and argument.parts[0].kind == "name":
        return repeated(*argument.parts)
    raise syntax_error(argument.span, "Expected a variable, or a variable and an order as in `{t, 2}`.")


def _by_orders(node: Tree, arguments: tuple[Tree, ...], functions: Collection[str] | None) -> Tree:
    """`Derivative[0, 1][u][n, t]`, and `u'[t]`."""
    operator, *operands = node.parts[0].parts
    orders = operator.parts[1:]
    if len(operands) != 1 or len(orders) != len(arguments):
        raise syntax_error(node.span, "Expected one function, and as many orders as it has arguments.")
    by = [variable for pair in zip(arguments, orders, strict=True) for variable in repeated(*pair)]
    if stray := [variable for variable in by if not nodes_of("name", [variable])]:
        raise syntax_error(
            stray[0].span, "Expected a continuous variable here, as the function is differentiated by it."
        )
    if len(by) > limits.DERIVATIVE_ORDER:
        raise limits.past_limit(node.span, "the order of a derivative", limits.DERIVATIVE_ORDER)
    value = meaning(joined("call", operands[0], *node.parts[1:]), functions)
    return Tree("derivative", "", (value, *by), node.span)

"""Calls of `DDESpecialSolutions` and `PDESpecialSolutions` as systems, or else the equations that stand alone.

Nothing is evaluated. Plain assignments are followed, so that a call may name equations given earlier.
"""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import pairwise

from tanhwave.importers.assembly import Model, checked_text, system_of
from tanhwave.importers.output import Output
from tanhwave.importers.tokens import Token
from tanhwave.importers.tree import Node, Refusal, check_size, refusal, whole_number
from tanhwave.importers.wolfram_meaning import meaning, name_of
from tanhwave.importers.wolfram_syntax import Parser, statements
from tanhwave.language import limits

PACKAGES = ("DDESpecialSolutions", "PDESpecialSolutions")

_FORMS = {"Tanh": "tanh", "Sech": "sech", "SechTanh": "sech", "TanhSech": "sech"}
_FORMS |= dict.fromkeys(("JacobiCN", "JacobiSN", "JacobiDN", "Cn", "Sn", "CN", "SN"), "elliptic")
_WHEN_TRUE = {
    "Verbose": "solve with --steps to see the derivation",
    "InputForm": "solve with --format mathematica for input form",
    "NumericTest": "every solution is tested numerically",
    "SymbolicTest": "every solution is proved exactly",
}


def read(tokens: Iterable[Token], output: Output) -> None:
    found = list(statements(tokens))
    if not any(_calls(statement) for statement in found):
        _read_equations(found, output)
        return
    values: dict[str, Node | Refusal] = {}
    for statement in found:
        parser = Parser(statement)
        for start in _calls(statement):
            if start < parser.index:
                continue
            with output.attempt():
                parser.index = start
                _write_call(_expanded(parser.application(), values), output)
        if not _calls(statement):
            _assign(statement, values)


def _calls(statement: Sequence[Token]) -> list[int]:
    pairs = enumerate(pairwise(statement))
    return [index for index, (name, bracket) in pairs if name.text in PACKAGES and bracket.is_mark("[")]


def _assign(statement: Sequence[Token], values: dict[str, Node | Refusal]) -> None:
    """A value that cannot be read is an error only for a call that uses it."""
    if statement[0].text in ("Clear", "ClearAll", "Remove"):
        named = {token.text for token in statement[1:] if token.kind == "name"}
        for name in named or list(values):
            values.pop(name, None)
    elif len(statement) > 2 and statement[0].kind == "name" and statement[1].is_mark("="):
        try:
            if statement[2].is_mark("."):
                values.pop(statement[0].text, None)
            else:
                values[statement[0].text] = _expanded(Parser(statement[2:]).whole(), values)
        except Refusal as error:
            values[statement[0].text] = error


def _expanded(node: Node, values: dict[str, Node | Refusal]) -> Node:
    def expand(node: Node) -> Node:
        if node.kind != "name":
            return node.with_parts(tuple(map(expand, node.parts)))
        value = values.get(node.text, node)
        if isinstance(value, Refusal):
            raise Refusal(value.diagnostic)
        return value

    check_size(node)
    # Values are shared and not copied, so a few assignments can stand for an enormous tree.
    node = expand(node)
    check_size(node)
    return node


def _read_equations(found: Sequence[Sequence[Token]], output: Output) -> None:
    """A list of equations is a system, and so is a run of single ones."""
    run: list[Node] = []
    systems = [run]
    errors = output.errors
    for statement in found:
        if not any(token.is_mark("==") for token in statement):
            continue
        with output.attempt():
            node = Parser(statement).whole()
            check_size(node)
            node = meaning(node.parts[1] if node.text == "=" else node)
            if node.kind == "list":
                systems += [list(_equations(node)), run := []]
            else:
                run += _equations(node)
    for equations in systems if output.errors == errors else ():
        if equations:
            with output.attempt():
                model = Model(tuple(equations))
                output.add(checked_text(system_of(model), model.span))


def _equations(node: Node) -> Iterator[Node]:
    if node.kind == "list":
        for part in node.parts:
            yield from _equations(part)
    elif (node.kind, node.text) == ("relation", "=="):
        yield node
    else:
        raise refusal(node.span, "Expected an equation, written with `==`.")


def _write_call(call: Node, output: Output) -> None:
    package, *arguments = call.parts
    flat = [item for argument in arguments for item in (argument.parts if _are_rules(argument) else (argument,))]
    options = [item for item in flat if item.text == "->"]
    given = [item for item in flat if item.text != "->"]
    on_lattice = package.text == PACKAGES[0]
    if len(given) not in ((4, 5) if on_lattice else (3, 4)):
        variables = "lattice variables, continuous variables" if on_lattice else "variables"
        raise refusal(call.span, f"Expected {package.text}[equations, functions, {variables}, parameters, options].")
    functions = tuple(map(_function_name, _items(given[1])))
    lists = [tuple(name_of(item) for item in _items(argument)) for argument in given[2:]]
    if len(lists) == 3:
        lattice, variables, parameters = lists
    else:
        # With one list for all variables, the lattice variable is the first.
        split = int(on_lattice)
        lattice, variables, parameters = lists[0][:split], lists[0][split:], (*lists, ())[1]
    equations = tuple(_equations(meaning(given[0], functions)))
    if not equations:
        raise refusal(given[0].span, "Expected at least one equation.")
    model = Model(equations, lattice, variables, functions, parameters)
    comments = []
    for option in options:
        model, remark = _with_option(model, *option.parts)
        if remark:
            comments.append(f"# {remark}\n")
            output.note(option.span, remark)
    output.add("".join(comments) + checked_text(system_of(model), call.span))


def _are_rules(node: Node) -> bool:
    return node.kind == "list" and bool(node.parts) and all(part.text == "->" for part in node.parts)


def _items(node: Node) -> tuple[Node, ...]:
    return node.parts if node.kind == "list" else (node,)


def _function_name(node: Node) -> str:
    """Functions are listed with or without their arguments."""
    applied = node.kind == "call" and node.parts[0].text != "Subscript" and node.parts[-1].kind != "number"
    return name_of(node.parts[0] if applied else node)


def _with_option(model: Model, key: Node, value: Node) -> tuple[Model, str]:
    """The model with the option mapped, or else a remark that it is ignored."""
    option = name_of(key) if key.kind != "string" else " ".join(key.text.split())
    if option == "DegreeOfThePolynomial" and value.kind != "name":
        return replace(model, degrees=dict(_degree(rule, model) for rule in _items(value))), ""
    if option == "Form" and all(form.text in _FORMS for form in _items(value)):
        return replace(model, ansatz=tuple(dict.fromkeys(_FORMS[form.text] for form in _items(value)))), ""
    advice = _WHEN_TRUE.get(option) if value.text == "True" else None
    if (option, value.text) == ("SolveAlgebraicSystem", "False"):
        advice = "solve with --steps to see the algebraic system"
    return model, f"The option {option} is ignored" + (f": {advice}." if advice else ".")


def _degree(rule: Node, model: Model) -> tuple[int, int]:
    if rule.kind == "relation" and rule.parts[0].kind == "call":
        which = rule.parts[0].parts[-1]
        if which.text in [str(number + 1) for number in range(len(model.functions))]:
            return int(which.text) - 1, whole_number(rule.parts[1], "a degree", limits.EXPONENT)
    raise refusal(rule.span, "Expected a rule such as `m[1] -> 2`, with the number of one of the functions.")

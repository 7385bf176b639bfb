"""The little of Mathematica's evaluation that models are put together with.

That is assignments, definitions such as `f[x_] := 1 + x^2`, rules for names after `/.`, and `Sum`, `Product` and
`Table` over whole numbers. Trees are only rewritten: nothing is computed or run.
"""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass

from tanhwave.importers.tree import NodeKind, Tree, check_size, linear
from tanhwave.language import limits
from tanhwave.language.diagnostics import Unreadable, syntax_error
from tanhwave.language.vocabulary import NO_SUM

_REARRANGEMENTS = {"Collect", "Evaluate", "Expand", "ExpandAll", "Factor", "Simplify", "Thread", "Together"}
_ITERATORS: dict[str, NodeKind] = {"Sum": "sum", "Product": "product", "Table": "list"}
_STEPS_FOR_A_TOKEN = 4
_DEFINITIONS = 1_000

Bound = Mapping[str, Tree]


@dataclass(frozen=True, slots=True)
class _Definition:
    patterns: tuple[str, ...]
    body: Tree | Unreadable
    """A body that cannot be read is an error only where it is used."""


class Definitions:
    """What the statements so far have defined."""

    def __init__(self) -> None:
        self.definitions: dict[str, _Definition] = {}
        self._steps = limits.FORMULA_SIZE

    def allow(self, tokens: int) -> None:
        """A few assignments can stand for an enormous tree, so the work is held in line with the text that was read."""
        self._steps += _STEPS_FOR_A_TOKEN * tokens

    def define(self, target: Tree, body: Tree | Unreadable) -> None:
        if len(self.definitions) > _DEFINITIONS:
            raise limits.past_limit(target.span, "definitions", _DEFINITIONS)
        arguments = target.parts[1:] if target.kind == "call" else ()
        if arguments and all(argument.kind == "pattern" for argument in arguments):
            self.definitions[f"{target.parts[0].text}[]"] = _Definition(tuple(x.text for x in arguments), body)
        elif key := _key(target):
            try:
                body = self.evaluated(body) if isinstance(body, Tree) else body
            except Unreadable as error:
                body = error
            self.definitions[key] = _Definition((), body)

    def clear(self, names: Iterable[str]) -> None:
        """Without names, everything."""
        stems = set(names)
        kept = self.definitions.items() if stems else ()
        self.definitions = {key: each for key, each in kept if key.partition("[")[0] not in stems}

    def evaluated(self, node: Tree) -> Tree:
        check_size(node)
        node = self._value(node, {}, 0)
        check_size(node)
        return node

    def _value(self, node: Tree, bound: Bound, depth: int) -> Tree:
        self._steps -= 1
        if self._steps < 0:
            self._steps = 0
            raise limits.past_limit(node.span, "what definitions expand to", limits.FORMULA_SIZE)
        if depth > limits.DEPTH:
            raise limits.past_limit(node.span, "the depth of a formula", limits.DEPTH)
        if node.kind == "name" and node.text in bound:
            self._steps -= sum(1 for _ in bound[node.text].walk())
            return bound[node.text]
        head = node.parts[0].text if node.kind == "call" else ""
        if head in _ITERATORS and len(node.parts) == 3:
            return self._iterated(node, bound, depth + 1)
        node = node.with_parts(tuple([self._value(part, bound, depth + 1) for part in node.parts]))
        if head in _REARRANGEMENTS and len(node.parts) > 1:
            return node.parts[1]
        if (node.kind, node.text) == ("relation", "/."):
            return self._value(node.parts[0], _rules(node.parts[1]), depth + 1)
        definition = self.definitions.get(_key(node)) or self.definitions.get(f"{head}[]")
        if not definition or len(definition.patterns) not in (0, len(node.parts) - 1):
            return node
        if isinstance(definition.body, Unreadable):
            raise Unreadable(definition.body.diagnostic)
        return self._value(definition.body, dict(zip(definition.patterns, node.parts[1:], strict=False)), depth + 1)

    def _iterated(self, call: Tree, bound: Bound, depth: int) -> Tree:
        head, body, iterator = call.parts
        if iterator.kind != "list" or len(iterator.parts) not in (2, 3) or iterator.parts[0].kind != "name":
            raise syntax_error(iterator.span, "Expected an index and its range, as in `{k, 1, 3}`.")
        index, *ends = iterator.parts
        *_, first, last = 1, *(_whole(self._value(end, bound, depth)) for end in ends)
        if first > last:
            raise syntax_error(iterator.span, "This range is empty.")
        items = [self._value(body, {**bound, index.text: _number(k, index)}, depth) for k in range(first, last + 1)]
        return Tree(_ITERATORS[head.text], "", tuple(items), call.span)


def _key(node: Tree) -> str:
    """What can be assigned to: `a`, `eq[1]` or `Subscript[c, s]`. Empty for all else."""
    if node.kind == "call" and len(node.parts) > 1 and all(part.kind in ("name", "number") for part in node.parts):
        return "[".join(part.text for part in node.parts)
    return node.text if node.kind == "name" else ""


def _rules(node: Tree) -> Bound:
    rules = node.parts if node.kind == "list" else (node,)
    if odd := [rule for rule in rules if (rule.kind, rule.text) != ("relation", "->") or rule.parts[0].kind != "name"]:
        raise syntax_error(odd[0].span, "Expected a rule for a name, such as `a -> 1`.")
    return {rule.parts[0].text: rule.parts[1] for rule in reversed(rules)}


def _whole(node: Tree) -> int:
    check_size(node)
    match linear(node, "an index", limits.SHIFT):
        case ([], value):
            return value
    is_infinite = any(each.text == "Infinity" for each in node.walk())
    raise syntax_error(node.span, "Expected a whole number here." + f" {NO_SUM}" * is_infinite)


def _number(value: int, place: Tree) -> Tree:
    size = Tree("number", str(abs(value)), (), place.span)
    return Tree("negation", "", (size,), place.span) if value < 0 else size

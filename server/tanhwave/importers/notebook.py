r"""The input cells of a Mathematica notebook, as the tokens of their input form.

A cell holds plain text, or boxes such as `FractionBox["1", RowBox[{"a", "+", "b"}]]`, or, up to version 5, the linear
form of boxes: `\(1\/\(a + b\)\)`. Every token keeps its place in the notebook's file.
"""

import re
from collections.abc import Iterator, Sequence

from tanhwave.importers.output import Output
from tanhwave.importers.tokens import Token
from tanhwave.importers.tree import Node, check_size, past_limit
from tanhwave.importers.wolfram_tokens import NAME, tokens_of
from tanhwave.language import limits
from tanhwave.language.diagnostics import Span

_STRING = r'"(?:[^"\\]|\\.)*+"?'
_CELL_EDGE = re.compile(rf"{_STRING}|\bCell\[|[\[\]]", re.DOTALL)
_INPUT_STYLE = re.compile(r'"(?:Input|Code)"')
_BOX_TOKEN = re.compile(rf"{_STRING}|[A-Za-z]+\[|\\\[\w+\]|\\[()]|[\[\]{{}},]", re.DOTALL)
_LINEAR = {"/": "FractionBox", "^": "SuperscriptBox", "_": "SubscriptBox"}
_LINEAR_TOKEN = re.compile(rf"(?P<skip>\\[ \n!]|\s+)|{NAME}|[0-9.]+|\\\[\w+\]|\\.|\(\*|\*\)|==|->|:=|&&|.")
_UNESCAPED = {"n": " \n", "<": "  ", ">": "  ", '"': ' "', "\\": "\\\\"}
_PARTIAL = r"\[PartialD]"


def input_tokens(text: str, output: Output) -> Iterator[Token]:
    for content in _input_cells(text):
        with output.attempt():
            box = _parse(text, content)
            check_size(box)
            yield from _without_comments(list(_tokens(box)))
        yield Token("end", "", Span(content.end, content.end))


def _input_cells(text: str) -> Iterator[Span]:
    """The first argument of each `Cell[…, "Input", …]`. Outputs and graphics, however large, are only skipped."""
    opened: list[int | None] = []
    for edge in _CELL_EDGE.finditer(text):
        if edge[0] in ("Cell[", "["):
            opened.append(edge.end() if edge[0] == "Cell[" else None)
        elif edge[0] == "]":
            del opened[-1:]
        elif opened and opened[-1] not in (None, edge.start()) and _INPUT_STYLE.fullmatch(edge[0]):
            yield Span(opened[-1] or 0, edge.start())
            opened[-1] = None


def _parse(text: str, content: Span) -> Node:
    """Boxes as calls named in their text, with the pieces of source as strings."""
    if content.end - content.start > limits.FILE_SIZE:
        raise past_limit(Span(content.start, content.start + 1), "the characters in a cell", limits.FILE_SIZE)
    stack: list[tuple[str, list[Node]]] = [("RowBox", [])]
    position = content.start
    while found := _BOX_TOKEN.search(text, position, content.end):
        written, position = found[0], found.end()
        if written.startswith('"'):
            stack[-1][1].append(Node("string", written[1:-1], (), Span(found.start() + 1, position - 1)))
        elif written == r"\(":
            box, position = _linear(text, position, content.end, 0)
            stack[-1][1].append(box)
        elif written.endswith(("[", "{")):
            stack.append((written[:-1] or "List", []))
        elif written in ("]", "}") and len(stack) > 1:
            head, parts = stack.pop()
            stack[-1][1].append(Node("call", head, tuple(parts), Span(*found.span())))
    return Node("call", "RowBox", tuple(stack[0][1][:1]), content)


def _linear(text: str, position: int, end: int, depth: int, closing: str = r"\)") -> tuple[Node, int]:
    r"""The boxes from just after a `\(` or a `[` to its partner, and where they end."""
    if depth > limits.DEPTH:
        raise past_limit(Span(position - 1, position), "the depth of a formula", limits.DEPTH)
    items: list[Node] = []
    while (found := _LINEAR_TOKEN.match(text, position, end)) and found[0] != closing:
        piece, position = Node("string", found[0], (), Span(*found.span())), found.end()
        if found[0] == r"\(":
            inner, position = _linear(text, position, end, depth + 1)
            items.append(inner)
        elif found[0] == "[" and items:
            inner, position = _linear(text, position, end, depth + 1, "]")
            bracket = Node("string", "]", (), Span(position - 1, position))
            items[-1] = Node("call", "RowBox", (items[-1], piece, inner, bracket), piece.span)
        elif not found["skip"]:
            items.append(piece)
    for operators in ("@", "^_", "/"):
        items = _gathered(items, operators)
    return Node("call", "RowBox", tuple(items), Span(position, position)), found.end() if found else end


def _gathered(items: Sequence[Node], operators: str) -> list[Node]:
    boxes: list[Node] = []
    for item in items:
        operator = boxes[-1].text if boxes and boxes[-1].kind == "string" else ""
        if operator not in [f"\\{each}" for each in operators]:
            boxes.append(item)
        elif operator == r"\@":
            boxes[-1] = Node("call", "SqrtBox", (item,), item.span)
        elif len(boxes) > 1:
            boxes[-2:] = [Node("call", _LINEAR[operator[1]], (boxes[-2], item), item.span)]
    return boxes


def _tokens(box: Node) -> Iterator[Token]:
    parts = box.parts
    match box.text, len(parts):
        case _ if box.kind == "string":
            yield from _source(box)
        case "BoxData", 1 if parts[0].text == "List":
            for line in parts[0].parts:
                yield from _filled("#\n", line, line)
        case "RowBox" | "BoxData" | "TextData" | "List", _:
            yield from _row(parts)
        case "FractionBox", 2:
            yield from _filled("((#)/(#))", box, *parts)
        case "SqrtBox", 1:
            yield from _filled("Sqrt[#]", box, *parts)
        case "RadicalBox", 2:
            yield from _filled("((#)^(1/(#)))", box, *parts)
        case "SubscriptBox", 2:
            yield from _filled("Subscript[#, #]", box, *parts)
        case "SuperscriptBox", 2:
            yield from _raised(box, *parts)
        case "SubsuperscriptBox", 3:
            yield from _raised(box, Node("call", "SubscriptBox", parts[:2], box.span), parts[2])
        case "StyleBox" | "TagBox" | "FormBox" | "InterpretationBox" | "AdjustmentBox" | "ErrorBox", count if count:
            yield from _tokens(parts[0])
        case _:
            yield Token("mark", box.text, box.span)


def _row(parts: Sequence[Node]) -> Iterator[Token]:
    items = iter(parts)
    for item in items:
        if item.text == "SubscriptBox" and len(item.parts) == 2 and item.parts[0].text == _PARTIAL:
            operand = next((each for each in items if each.text.strip()), item.parts[1])
            yield from _filled("D[#, #]", item, operand, item.parts[1])
        else:
            yield from _tokens(item)


def _raised(box: Node, base: Node, script: Node) -> Iterator[Token]:
    written = [node.text for node in script.walk() if node.kind == "string"]
    if written and not "".join(written).replace(r"\[Prime]", ""):
        return _filled("##", box, base, script)
    # The orders of a derivative look like an exponent in brackets, and carry a tag.
    if script.text == "TagBox" and written[:1] == ["("] and written[-1] == ")":
        orders = (node for node in script.walk() if node.kind == "string" and node.text not in "()")
        return _filled("Derivative[#][#]", box, Node("call", "RowBox", tuple(orders)), base)
    return _filled("((#)^(#))", box, base, script)


def _filled(template: str, box: Node, *parts: Node) -> Iterator[Token]:
    slots = iter(parts)
    for token in tokens_of(template):
        yield from _tokens(next(slots)) if token.text == "#" else [token._replace(span=box.span)]


def _source(piece: Node) -> Iterator[Token]:
    if piece.text in ("(*", "*)"):
        yield Token("mark", piece.text, piece.span)
        return
    # Escapes are replaced by as many characters, so that places are kept.
    source = re.sub(r'\\[n<>"\\]', lambda escape: _UNESCAPED[escape[0][1]], piece.text)
    for token in tokens_of(source):
        yield token._replace(span=Span(*(piece.span.start + offset for offset in token.span)))


def _without_comments(tokens: Sequence[Token]) -> Iterator[Token]:
    depth = 0
    for token in tokens:
        depth += token.is_mark("(*")
        if not depth:
            yield token
        depth -= bool(depth and token.is_mark("*)"))

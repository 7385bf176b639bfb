"""The formulas of a LaTeX text: comments dropped, the author's macros expanded, and prose passed over."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import islice, takewhile

from tanhwave.importers.tokens import LONGEST, Lexeme, check_length
from tanhwave.language import limits
from tanhwave.language.diagnostics import Span

_DISPLAYS = "equation|align|alignat|flalign|gather|multline|eqnarray|displaymath|math|IEEEeqnarray|dmath"
_TOKEN = re.compile(
    r"(?P<skip>%[^\r\n]*|[^\S\r\n]+|\\begin\{verbatim\}.*?(?:\\end\{verbatim\}|\Z))"
    r"|\\(?:begin|end)\s*\{[A-Za-z*]+\}|\\[A-Za-z]+|\\.|\$\$|#[0-9]|\.[0-9]|.",
    re.DOTALL,
)
_OPENS = re.compile(rf"\\begin\s*\{{(?:{_DISPLAYS})\*?\}}|\$\$?|\\[(\[]")
_DEFINERS = (r"\newcommand", r"\renewcommand", r"\providecommand", r"\def", r"\DeclareMathOperator")
_DERIVATIVES = {r"\dv": "d", r"\odv": "d", r"\pdv": "∂"}


@dataclass(frozen=True, slots=True)
class _Macro:
    arguments: int
    default: Sequence[Lexeme] | None
    """Of the first argument, if that is optional."""
    body: Sequence[Lexeme]


def formulas(text: str) -> Iterator[list[Lexeme]]:
    """The raw tokens of each formula. A text that never enters math mode is one formula."""
    matches = (match for match in _TOKEN.finditer(text) if not match["skip"])
    raw = (Lexeme("mark", "".join(m[0].split()) or m[0], Span(*m.span())) for m in matches)
    tokens = _expanded(raw, limits.FORMULA_SIZE + len(text) // 4)
    prose: list[Lexeme] | None = []
    for token in tokens if _OPENS.search(text) else islice(tokens, LONGEST + 1):
        if _OPENS.fullmatch(token.text):
            prose = None
            yield from _until(token.text.replace("begin", "end").replace("(", ")").replace("[", "]"), tokens)
        elif prose is not None and len(prose) <= LONGEST:
            prose.append(token)
    if prose:
        check_length(prose)
        yield prose


def _until(closing: str, tokens: Iterator[Lexeme]) -> Iterator[list[Lexeme]]:
    """One formula, or several if they touch, as in `$a$$b$`."""
    formula: list[Lexeme] = []
    for token in takewhile(lambda token: token.text != closing, tokens):
        if (closing, token.text) == ("$", "$$"):
            yield formula
            formula = []
        elif token.text not in "\r\n":
            formula.append(token)
            check_length(formula)
    yield formula


def take_argument(pending: list[Lexeme], brackets: str = "{}") -> list[Lexeme]:
    """Take a group, or else one token, from tokens that are stacked in reverse."""
    if not pending or pending[-1].text != brackets[0]:
        return [pending.pop()] if pending else []
    pending.pop()
    taken: list[Lexeme] = []
    depth = 1
    while pending:
        token = pending.pop()
        depth += (token.text == brackets[0]) - (token.text == brackets[1])
        if not depth:
            break
        taken.append(token)
    return taken


def take_option(pending: list[Lexeme]) -> list[Lexeme]:
    """Take the star and the `[…]` that may follow a command, and give what is in the brackets."""
    if pending and pending[-1].text == "*":
        pending.pop()
    return take_argument(pending, "[]") if pending and pending[-1].text == "[" else []


def _expanded(source: Iterator[Lexeme], room: int) -> Iterator[Lexeme]:
    pending: list[Lexeme] = []
    macros: dict[str, _Macro] = {}
    while True:
        # The source is read just far enough ahead for any argument to be whole.
        if len(pending) < LONGEST and (ahead := list(islice(source, LONGEST))):
            pending[:0] = reversed(ahead)
        if not pending:
            return
        token = pending.pop()
        if token.text in _DEFINERS:
            macros.update(_definition(token, pending))
        elif token.text in macros or token.text in _DERIVATIVES:
            macro = macros.get(token.text)
            for value in reversed(_applied(macro, token, pending) if macro else _derivative(token, pending)):
                room -= 1 + len(value)
                if room < 0:
                    raise limits.past_limit(token.span, "what macros expand to", limits.FORMULA_SIZE)
                pending += reversed(value)
        else:
            yield token


def _applied(macro: _Macro, use: Lexeme, pending: list[Lexeme]) -> list[Sequence[Lexeme]]:
    values = [] if macro.default is None else [take_option(pending) or macro.default]
    values += [take_argument(pending) for _ in range(macro.arguments - len(values))]
    arguments = {f"#{number}": value for number, value in enumerate(values, 1)}
    return [arguments.get(part.text, [part._replace(span=use.span)]) for part in macro.body]


def _derivative(use: Lexeme, pending: list[Lexeme]) -> list[Sequence[Lexeme]]:
    r"""`\pdv[2]{u}{x}`, `\pdv{u}{x}{t}` and `\pdv{x}` of the `physics` package, as fractions."""

    def marks(*texts: str) -> list[Lexeme]:
        return [use._replace(text=text) for text in texts]

    order = take_option(pending)
    groups = [take_argument(pending) for _ in range(2 + (use.text == r"\pdv")) if pending and pending[-1].text == "{"]
    operand, variables = (groups[0], groups[1:]) if len(groups) > 1 else ([], groups)
    above = [*marks("^", "{"), *(order or marks(str(len(variables)))), *marks("}")]
    d = marks(_DERIVATIVES[use.text])
    below = [token for x in variables for token in (*d, *x, *(above if order else ()))]
    return [marks(r"\frac", "{"), d, above, operand, marks("}", "{"), below, marks("}")]


def _definition(definer: Lexeme, pending: list[Lexeme]) -> Iterator[tuple[str, _Macro]]:
    take_option(pending)
    name = "".join(token.text for token in take_argument(pending))
    count = "".join(token.text for token in take_option(pending))
    while pending and pending[-1].text.startswith("#"):
        count = pending.pop().text[1:]
    default = take_option(pending) if pending and pending[-1].text == "[" else None
    body = take_argument(pending)
    if definer.text == r"\DeclareMathOperator":
        opening, closing = definer._replace(text="{"), definer._replace(text="}")
        body = [definer._replace(text=r"\operatorname"), opening, *body, closing]
    if name.startswith("\\"):
        yield name, _Macro(int(count) if re.fullmatch("[0-9]", count) else 0, default, body)

"""Fractional derivatives, which would otherwise pass for powers of a name: `D_t^g u`, `d^a u/dt^a`, `D^a u`."""

import re
from collections.abc import Iterator
from itertools import islice, pairwise

from tanhwave.language.diagnostics import Diagnostic, Span, rewrite, syntax_error
from tanhwave.language.names.scope import Scope
from tanhwave.language.names.typos import MOST_DOUBTS
from tanhwave.language.syntax.mentions import Mentions
from tanhwave.language.syntax.statements import Statement
from tanhwave.language.vocabulary import CUSTOMARY_CONTINUOUS, GREEK, LIKELY_VARIABLES, NO_FRACTIONAL, stem

_NAME = r"[^\W\d_]+[0-9]*"
_ORDER = rf"\^[ ]?(?P<order>{_NAME}|[0-9]*\.[0-9]+|[({{](?![0-9]+[)}}])[^(){{}}]{{1,40}}[)}}])"
_BY = rf"_\{{?(?P<variable>{_NAME})\}}?"
_OPERAND = r"(?=[ ]*(?:[^\W\d_]|[(\[]))"
_OPERATORS = (
    re.compile(rf"[D∂]{_BY}{_ORDER}(?!\w){_OPERAND}"),
    re.compile(rf"[D∂]{_ORDER}{_BY}(?!\w){_OPERAND}"),
    re.compile(rf"[d∂]{_ORDER}[^/=]{{0,40}}/[ ]?[d∂][ ]?(?P<variable>{_NAME})\^[ ]?(?P=order)"),
)
_WITHOUT_VARIABLE = re.compile(rf"D{_ORDER}[ ]+")


def refuse_fractional(text: str, statement: Statement, scope: Scope) -> None:
    """Raises `Unreadable` at the first fractional derivative that names its variable."""
    for token in statement.tokens:
        if token.text in ("D", "d", "∂") and token.text not in scope.declared:
            for found in filter(None, (pattern.match(text, token.start) for pattern in _OPERATORS)):
                variable = GREEK.get(found["variable"], found["variable"])
                if variable in CUSTOMARY_CONTINUOUS and not _is_coefficient(f"{token.text}_{variable}", scope):
                    message = f"`{found[0]}` is a derivative of order {found['order'].strip('(){}')}. {NO_FRACTIONAL}"
                    raise syntax_error(Span(*found.span()), message)


def _is_coefficient(name: str, scope: Scope) -> bool:
    return scope.kinds.get(name) == "parameter" or f"d{name[2:]}" in scope.declared


def ambiguities_of_orders(text: str, found: Mentions, scope: Scope) -> list[Diagnostic]:
    """The warnings where a fractional derivative is only the likelier of two readings."""
    return list(islice((*_powers_of_d(text, found, scope), *_orders_of_diff(text, found, scope)), MOST_DOUBTS))


def _powers_of_d(text: str, found: Mentions, scope: Scope) -> Iterator[Diagnostic]:
    """`D^a u` may be a power of a diffusion constant, though that would rather stand before `u_xx`."""
    if "D" in scope.kinds or "D^" not in text:
        return
    plain = {m.base.start for m in found.mentions if scope.kinds.get(m.spelling) == "function" and not m.primes}
    for mention in found.mentions:
        power = _WITHOUT_VARIABLE.match(text, mention.base.start)
        if power and power.end() in plain:
            span, written = Span(*power.span()), power[0].rstrip()
            message = f"`{written}` is read as a power of a parameter, not as a derivative. {NO_FRACTIONAL}"
            yield Diagnostic(span, "warning", "syntax", message, (rewrite(span, f"{written}*"),))


def _orders_of_diff(text: str, found: Mentions, scope: Scope) -> Iterator[Diagnostic]:
    """In `diff(u, t, alpha)` the last name is taken for a second variable."""
    for before, token in pairwise(found.variables):
        is_next = text[before.end : token.start].strip() == ","
        if is_next and before.text in LIKELY_VARIABLES and stem(token.text) not in {*LIKELY_VARIABLES, *scope.declared}:
            message = f"`{token.text}` is read as a second variable, not as an order. {NO_FRACTIONAL}"
            yield Diagnostic(token.span, "warning", "syntax", message)

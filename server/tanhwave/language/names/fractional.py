"""Fractional derivatives, which would otherwise pass for powers of a name: `D_t^g u`, `d^a u/dt^a`, `D^a u`.

A negative whole order, as in `D_x^(-1) u`, is an integral.
"""

import re
from collections.abc import Iterator
from itertools import islice, pairwise

from tanhwave.language.diagnostics import Diagnostic, Span, rewrite, syntax_error
from tanhwave.language.names.scope import Scope
from tanhwave.language.names.typos import MOST_DOUBTS
from tanhwave.language.syntax.mentions import Mentions
from tanhwave.language.syntax.statements import Statement
from tanhwave.language.vocabulary import CUSTOMARY_CONTINUOUS, GREEK, LIKELY_VARIABLES, NO_FRACTIONAL, NO_INTEGRAL, stem

_NAME = r"[^\W\d_]+[0-9]*"
_ORDER = (
    rf"(?:\^[ ]?|(?=⁻))(?P<order>{_NAME}|⁻[¹²³]|[-−][0-9]+|[0-9]*\.[0-9]+|[({{](?![0-9]+[)}}])[^(){{}}]{{1,40}}[)}}])"
)
_BY = rf"_\{{?(?P<variable>{_NAME})\}}?"
_OPERAND = r"(?=[ ]*(?:[^\W\d_]|[(\[|]))"
_NEGATIVE = re.compile(r"[({]?[ ]?(?:[-−][ ]?[0-9]+|⁻.)[ ]?[)}]?")
_OPERATORS = (
    re.compile(rf"[D∂]{_BY}{_ORDER}(?!\w){_OPERAND}"),
    re.compile(rf"[D∂]{_ORDER}{_BY}(?!\w){_OPERAND}"),
    re.compile(rf"[d∂]{_ORDER}[^/=]{{0,40}}/[ ]?[d∂][ ]?(?P<variable>{_NAME})\^[ ]?(?P=order)"),
)
_LAPLACIAN = re.compile(rf"\([-−](?:[Δ∆]|Delta)\){_ORDER}")
_WITHOUT_VARIABLE = re.compile(rf"D{_ORDER}[ ]+")


def refuse_fractional(text: str, statement: Statement, scope: Scope) -> None:
    """Raises `Unreadable` at the first fractional derivative that names its variable."""
    for token in statement.tokens:
        if token.text in ("D", "d", "∂") and token.text not in scope.declared:
            for found in filter(None, (pattern.match(text, token.start) for pattern in _OPERATORS)):
                variable = GREEK.get(found["variable"], found["variable"])
                if variable in CUSTOMARY_CONTINUOUS and not _is_coefficient(f"{token.text}_{variable}", scope):
                    order = found["order"]
                    kind = (
                        "an integral" if _NEGATIVE.fullmatch(order) else f"a derivative of order {order.strip('(){}')}"
                    )
                    raise syntax_error(Span(*found.span()), f"`{found[0]}` is {kind}. {_reason(order)}")


def _reason(order: str) -> str:
    return NO_INTEGRAL if _NEGATIVE.fullmatch(order) else NO_FRACTIONAL


def _is_coefficient(name: str, scope: Scope) -> bool:
    return scope.kinds.get(name) == "parameter" or f"d{name[2:]}" in scope.declared


def ambiguities_of_orders(text: str, found: Mentions, scope: Scope) -> list[Diagnostic]:
    """The warnings where a fractional derivative is only the likelier of two readings."""
    sources = (_powers_of_d, _powers_of_the_laplacian, _orders_of_diff)
    return list(islice((doubt for source in sources for doubt in source(text, found, scope)), MOST_DOUBTS))


def _powers_of_d(text: str, found: Mentions, scope: Scope) -> Iterator[Diagnostic]:
    """`D^a u` may be a power of a diffusion constant, though that would rather stand before `u_xx`."""
    if "D" in scope.kinds or "D^" not in text:
        return
    plain = {m.base.start for m in found.mentions if scope.kinds.get(m.spelling) == "function" and not m.primes}
    for mention in found.mentions:
        power = _WITHOUT_VARIABLE.match(text, mention.base.start)
        if power and power.end() in plain:
            span, written = Span(*power.span()), power[0].rstrip()
            message = f"`{written}` is read as a power of a parameter, not as a derivative. {_reason(power['order'])}"
            yield Diagnostic(span, "warning", "syntax", message, (rewrite(span, f"{written}*"),))


def _powers_of_the_laplacian(text: str, found: Mentions, scope: Scope) -> Iterator[Diagnostic]:
    """`(-Δ)^s u` is the fractional Laplacian of articles."""
    for mention in found.mentions if "Delta" not in scope.declared else ():
        power = mention.spelling == "Delta" and _LAPLACIAN.match(text, max(0, mention.base.start - len("(-")))
        if power:
            message = f"`{power[0]}` is read as a power of a parameter, not as a Laplacian. {_reason(power['order'])}"
            yield Diagnostic(Span(*power.span()), "warning", "syntax", message)


def _orders_of_diff(text: str, found: Mentions, scope: Scope) -> Iterator[Diagnostic]:
    """In `diff(u, t, alpha)` the last name is taken for a second variable."""
    for before, token in pairwise(found.variables):
        is_next = text[before.end : token.start].strip() == ","
        if is_next and before.text in LIKELY_VARIABLES and stem(token.text) not in {*LIKELY_VARIABLES, *scope.declared}:
            message = f"`{token.text}` is read as a second variable, not as an order. {NO_FRACTIONAL}"
            yield Diagnostic(token.span, "warning", "syntax", message)

"""Integrals and sums, which the language lacks.

Their words are also plain names, so a line is searched for them only to explain its error, or for a warning.
"""

import re
from collections.abc import Iterator
from itertools import islice

from tanhwave.language.diagnostics import Diagnostic, Span
from tanhwave.language.names.scope import Scope
from tanhwave.language.names.typos import MOST_DOUBTS
from tanhwave.language.syntax.statements import Statement
from tanhwave.language.vocabulary import CUSTOMARY_CONTINUOUS, NO_INTEGRAL, NO_SUM

_INTEGRAL_WORD = r"(?i:int|integral|n?integrate)"
_SUM_WORD = r"(?i:sum|summation)"
_SPELLINGS = {
    NO_INTEGRAL: re.compile(
        r"∂ₓ?(?:⁻|\^[({]?[-−])[0-9¹²³]|"
        rf"[∫∬∭∮]|\\(?:i*|o)int(?![A-Za-z])|{_INTEGRAL_WORD}(?=[ ]?[(\[]|_[{{(0-9-])"
    ),
    NO_SUM: re.compile(rf"∑|\\sum(?![A-Za-z])|{_SUM_WORD}(?=[ ]?[(\[]|_)|Σ(?=[_(\[]|[ ]\w+\[)"),
}
_BEFORE_AN_OPERAND = {
    NO_INTEGRAL: re.compile(rf"{_INTEGRAL_WORD}(?=[_ (])"),
    NO_SUM: re.compile(rf"{_SUM_WORD}(?=[_ (])|Σ(?=_[^\W\d]\s)"),
}


def integral_or_sum(text: str, statement: Statement, scope: Scope) -> Diagnostic | None:
    """Return the error for the first integral or sum of an equation that cannot be read."""
    for token in statement.tokens:
        if token.text not in scope.declared:
            for reason, pattern in _SPELLINGS.items():
                if found := pattern.match(text, token.start):
                    return Diagnostic(Span(*found.span()), "error", "syntax", reason)
    return None


def ambiguities_of_integrals(text: str, statement: Statement, scope: Scope) -> list[Diagnostic]:
    """Return the warnings on an equation in which `int u dx` or `sum(u + v)` has been read as a product."""
    return list(islice(_read_as_names(text, statement, scope), MOST_DOUBTS))


def _read_as_names(text: str, statement: Statement, scope: Scope) -> Iterator[Diagnostic]:
    tokens = statement.tokens
    for index, token in enumerate(tokens):
        if len(token.text) < 3 or token.kind != "name" or token.text in scope.declared:
            continue
        for reason, pattern in _BEFORE_AN_OPERAND.items():
            if not pattern.match(text, token.start):
                continue
            following = tokens[index + 1]
            has_differential = any(each.text[:1] == "d" and each.text[1:] in CUSTOMARY_CONTINUOUS for each in tokens)
            is_index = following.kind in ("subscript", "_{") and reason == NO_SUM
            if following.kind == "(" or is_index or (has_differential and reason == NO_INTEGRAL):
                message = f"`{text[token.start : token.end]}` is read as a name. {reason}"
                yield Diagnostic(token.span, "warning", "syntax", message)

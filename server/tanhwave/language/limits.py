"""The limits on input, all well above real use. Past one of them comes a `limit` diagnostic instead of a long wait."""

from tanhwave.language.diagnostics import Diagnostic, Span, Unreadable

FILE_SIZE = 1_000_000
"""Characters in a file."""

TOKENS = 100_000
"""Names, numbers, operators and lines in a system with its solution blocks."""

NESTING = 50
"""Brackets and exponents inside one another."""

DEPTH = 120
"""Levels of an expression's tree, with abbreviations expanded: a recursive function can walk any tree that is read."""

EXPONENT = 200
"""The numerator and the denominator of an exponent. Powers of powers multiply."""

DIGITS = 1_000
"""Digits of a number, written out in full."""

SHIFT = 100
"""Sites between `u[n]` and `u[n+k]`."""

DERIVATIVE_ORDER = 40
"""Derivatives of one function, in all variables together."""

NAMES = 500
"""Different names in a system."""

FORMULA_SIZE = 100_000
"""Numbers, names and operations in a solution block, with abbreviations expanded."""

EXPANDED_TERMS = 20_000
"""Terms of an equation, multiplied out."""

EXPANSION_WORK = 2_000_000
"""Operations on terms that multiplying out a system may take."""


def exceeded(span: Span, what: str, limit: int) -> Diagnostic:
    """The diagnostic for a limit.

    >>> exceeded(Span(0, 9), "a shift", SHIFT).message
    'The limit on a shift is 100.'
    """
    return Diagnostic(span, "error", "limit", f"The limit on {what} is {limit:,}.")


def past_limit(span: Span, what: str, limit: int) -> Unreadable:
    return Unreadable(exceeded(span, what, limit))

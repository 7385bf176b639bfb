"""The lines of a system that are lists of names: declarations, `degrees` and `ansatz`."""

from collections.abc import Iterator

from tanhwave.language import limits
from tanhwave.language.diagnostics import Span, rewrite, syntax_error
from tanhwave.language.syntax.cursor import Cursor
from tanhwave.language.syntax.mentions import mention_at
from tanhwave.language.syntax.statements import Statement
from tanhwave.language.vocabulary import is_reserved

TITLE_ADVICE = "A title or a remark starts with `#`."


def declared_names(text: str, statement: Statement) -> Iterator[tuple[str, Span]]:
    """The names of a declaration line, up to its first error. The list may be empty."""
    cursor = Cursor(text, statement.tokens)
    while cursor.token.kind != "end":
        name, span = bare_name(cursor)
        if is_reserved(name):
            raise syntax_error(span, f"Expected a name of your own: `{name}` belongs to the language.")
        yield name, span
        _comma(cursor)


def degree_entries(text: str, statement: Statement) -> Iterator[tuple[str, Span, int, Span]]:
    """For each `u = 1`: the name and its place, the degree, and the place of the whole."""
    cursor = Cursor(text, statement.tokens)
    while True:
        name, span = bare_name(cursor, "a function and its degree (as in u = 1)")
        cursor.take("=", "`=` and a degree")
        if not cursor.token.text.isdigit() or cursor.token.kind != "number":
            raise cursor.expected("a degree (a whole number, not negative)")
        degree = cursor.advance()
        if len(degree.text) > limits.DIGITS or int(degree.text) > limits.EXPONENT:
            raise limits.past_limit(degree.span, "a degree", limits.EXPONENT)
        yield name, span, int(degree.text), Span(span.start, degree.end)
        if not _comma(cursor):
            return


def ansatz_names(text: str, statement: Statement) -> Iterator[tuple[str, Span]]:
    cursor = Cursor(text, statement.tokens)
    while True:
        name, span = bare_name(cursor, "the name of an ansatz")
        yield name.lower(), span
        if not _comma(cursor):
            return


def bare_name(cursor: Cursor, what: str = "a name") -> tuple[str, Span]:
    if cursor.token.kind != "name":
        raise cursor.expected(what)
    mention = mention_at(cursor.tokens, cursor.index)
    if mention.slots or mention.primes:
        raise syntax_error(mention.span, "Expected the name alone.", rewrite(mention.span, mention.spelling))
    cursor.move_to(mention.after)
    return mention.spelling, mention.span


def _comma(cursor: Cursor) -> bool:
    if cursor.token.kind == "name":
        gap = Span(cursor.previous.end, cursor.token.start)
        message = f"Expected `,` before {cursor.quoted(cursor.token.span)}. {TITLE_ADVICE}"
        raise syntax_error(cursor.token.span, message, rewrite(gap, ", ", "Insert a comma"))
    if cursor.token.kind != "end" and not cursor.accept(",", ";"):
        raise cursor.expected("`,` or the end of the line")
    return cursor.token.kind != "end"

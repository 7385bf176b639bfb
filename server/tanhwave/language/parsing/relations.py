"""The lines that hold formulas: equations, assumptions, and the lines of a solution block."""

from collections.abc import Iterator
from typing import Literal, cast

from tanhwave.language.diagnostics import Diagnostic, Edit, Fix, Span, Unreadable, rewrite, syntax_error
from tanhwave.language.model import Assumption, Equation
from tanhwave.language.names.resolver import Resolver
from tanhwave.language.parsing.parser import Parser
from tanhwave.language.parsing.settings import TITLE_ADVICE
from tanhwave.language.syntax.ends import has_number_after_to
from tanhwave.language.syntax.statements import Statement
from tanhwave.language.syntax.tokens import OPERATORS, RELATIONS
from tanhwave.language.vocabulary import DOMAINS, ENDS, KEYWORDS, is_symbolic, is_word, nearest


def equations(statement: Statement, resolver: Resolver) -> Iterator[Equation]:
    """The equations of a line: one, or several with commas or semicolons between them."""
    if not statement.keyword:
        _refuse_words(statement)
    parser = Parser(statement.tokens, resolver)
    while True:
        start = parser.token.start
        left = parser.formula()
        if parser.token.kind == "end":
            end = Span(parser.token.end, parser.token.end)
            message = f"Expected an equation, with `=`. To go on, end the line with an operator. {TITLE_ADVICE}"
            fixes = Fix("Add = 0", (Edit(end, " = 0"),)), _comment_out(statement)
            raise syntax_error(Span(start, parser.token.end), message, *fixes)
        if statement.keyword and parser.token.kind in RELATIONS - {"="}:
            message = "Expected `=`. An inequality goes on an `assume` line, as in `assume c > 0`."
            keyword = Span(statement.span.start, statement.span.start + len(statement.keyword))
            raise syntax_error(parser.token.span, message, rewrite(keyword, "assume"))
        parser.take("=", "an operator or `=`")
        right = parser.formula()
        if parser.token.kind == "=":
            raise syntax_error(parser.token.span, "Expected the end of the line: an equation has one `=`.")
        span = Span(start, parser.previous.end)
        more = parser.next_item()
        yield Equation(left, right, span)
        if not more:
            return


def assumptions(statement: Statement, resolver: Resolver) -> Iterator[Assumption]:
    """The relations of an `assume` line. A chain such as `0 < a < 1` is two of them."""
    _refuse_conjunctions(statement, resolver)
    parser = Parser(statement.tokens, resolver)
    while True:
        left = parser.formula()
        if parser.token.kind not in RELATIONS:
            raise parser.expected("one of `>`, `<`, `>=`, `<=`, `!=` and `=`")
        while parser.token.kind in RELATIONS:
            relation = cast(Literal["<", "<=", ">", ">=", "!=", "="], parser.advance().kind)
            right = parser.formula()
            yield Assumption(left, relation, right, Span(left.span.start, parser.previous.end))
            left = right
        if not parser.next_item():
            return


def _refuse_conjunctions(statement: Statement, resolver: Resolver) -> None:
    """The `and` or `or` between two relations would pass for a factor in a chain of them."""
    tokens = statement.tokens
    places = [index for index, token in enumerate(tokens) if token.kind in RELATIONS] or [0]
    for index in range(places[0] + 2, places[-1] - 1):
        before, word, after = tokens[index - 1 : index + 2]
        is_apart = before.kind not in OPERATORS and before.end < word.start and word.end < after.start
        if is_apart and word.text.lower() in ("and", "or") and word.text not in resolver.scope.declared:
            if word.text.lower() == "or":
                message = "Assumptions all hold at once. For `or`, write one inequality such as k^2 > 1, or two blocks."
                raise syntax_error(word.span, message)
            comma = rewrite(Span(before.end, word.end), ",", "Write a comma")
            raise syntax_error(word.span, "Expected `,` between assumptions.", comma)


def _refuse_words(statement: Statement) -> None:
    """Name the cause where a line is a mistyped keyword or a title, and no formula at all."""
    first, second = statement.tokens[:2]
    if first.kind == "name" and second.kind in ("name", "end") and not is_symbolic(first.text):
        keywords = [*KEYWORDS, *DOMAINS] if is_prose(statement) else [*KEYWORDS]
        if is_prose(statement) or has_number_after_to(statement.tokens):
            keywords.append(ENDS)
        if keyword := nearest(first.text, keywords, 0.8):
            message = f"`{first.text}` is not a keyword. Did you mean `{keyword}`?"
            fix = rewrite(first.span, keyword)
            raise Unreadable(Diagnostic(first.span, "error", "unknown-name", message, (fix,)))
    if is_prose(statement):
        raise syntax_error(statement.span, f"Expected an equation, with `=`. {TITLE_ADVICE}", _comment_out(statement))


def is_prose(statement: Statement) -> bool:
    """Whether a line has no `=`, and a word that no formula would have."""
    if "=" in [token.kind for token in statement.tokens]:
        return False
    words = (token.text for token in statement.tokens if token.kind == "name")
    return any(len(word) > 3 and is_word(word) for word in words)


def _comment_out(statement: Statement) -> Fix:
    start = statement.span.start
    return Fix("Make it a comment", (Edit(Span(start, start), "# "),))

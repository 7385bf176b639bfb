"""Which lines are `ends` lines. Both `ends` and `to` may also be names, and a product needs no `*`."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from tanhwave.language.syntax.tokens import CLOSER, CLOSERS, OPERATORS, Token
from tanhwave.language.vocabulary import ENDS, TO

_BEFORE_AN_OPERAND = OPERATORS | {",", ";", ":", "√"}


def opens_ends(tokens: Sequence[Token]) -> bool:
    """Whether the tokens start as an `ends` line does."""
    return tokens[0].text.lower() == ENDS and (len(tokens) == 1 or tokens[1].kind in ("name", ":"))


def separators(tokens: Sequence[Token]) -> Iterator[int]:
    """Yield the index of the `to` between the two states of each entry: the first one that follows an operand."""
    depth, is_awaited = 0, False
    for index, token in enumerate(tokens):
        depth += (token.kind in CLOSER) - (token.kind in CLOSERS)
        if token.kind == "=":
            is_awaited = True
        elif is_awaited and not depth and token.kind == "name" and token.text.lower() == TO:
            is_awaited = tokens[index - 1].kind in _BEFORE_AN_OPERAND
            if not is_awaited:
                yield index


def is_ends_line(tokens: Sequence[Token], is_name: bool) -> bool:
    """Whether a statement is an `ends` line. `is_name` says that other lines have `ends` as a name.

    What can be no equation is one. So is a line with `to` between two operands, unless `ends` is a name.
    """
    if not opens_ends(tokens):
        return False
    kinds = [token.kind for token in tokens]
    if "=" not in kinds or kinds[1] == ":" or has_number_after_to(tokens):
        return True
    return any(separators(tokens)) and not is_name


def has_number_after_to(tokens: Sequence[Token]) -> bool:
    """Whether the tokens hold something like `to 0`, which no product does."""
    return any(token.kind == "number" for index in separators(tokens) for token in tokens[index + 1 : index + 2])


def with_separators(tokens: Sequence[Token]) -> list[Token]:
    """Return the tokens of an `ends` line, with each `to` between two states as a token of its own kind."""
    places = {*separators(tokens)}
    return [replace(token, kind=TO) if index in places else token for index, token in enumerate(tokens)]

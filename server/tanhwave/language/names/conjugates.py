"""Where `abs(…)` and `conj(…)` are the modulus and the conjugate. Both words may also be names of the user's.

A word is a name if it is declared, or stands anywhere without its bracket. Otherwise its tokens get the kind `call`.
"""

from collections.abc import Iterable, Iterator

from tanhwave.language.names.delays import mark_argument
from tanhwave.language.names.scope import Scope
from tanhwave.language.syntax.mentions import Mention, Mentions, end_of_bracket, holds_a_sum, mention_at
from tanhwave.language.syntax.tokens import BAR, OPENING_BAR, Token
from tanhwave.language.vocabulary import COMPLEX_CALLS, CONJ

WordAt = tuple[list[Token], int]
"""A line, and an index into it."""


def mark_calls(lines: list[list[Token]], names: Iterable[str]) -> None:
    """Mark the calls in the lines of a solution block, in place. The names are those of its system."""
    _mark(_calls(lines, names))


def mark_calls_of_system(
    equations: list[list[Token]], others: list[list[Token]], found: Mentions, scope: Scope
) -> bool:
    """Mark the calls in a system, in place, and return whether its equations have changed.

    `found` and `scope` are those of the equations as they stand. An undeclared `abs(a + b)` is a product like
    `eps(a + b)`, unless something in the equations shows that the modulus is meant.
    """
    calls = _calls([*equations, *others], (m.base.text for m in found.mentions if _is_a_function(m, scope)))
    own = {id(tokens) for tokens in equations}
    in_equations = [place for place in calls if id(place[0]) in own]
    is_meant = found.has_conjugates or "parameter" in scope.closed
    if not is_meant and all(_could_be_a_factor(place, scope) for place in in_equations):
        factors = {_word(place) for place in in_equations}
        _mark([place for place in calls if _word(place) not in factors])
        return False
    _mark(calls)
    moved = [_move_sites_inside(tokens, scope) for tokens in equations]
    return bool(in_equations) or any(moved)


def _is_a_function(mention: Mention, scope: Scope) -> bool:
    """Whether a name has a site or a derivative. The brackets of Mathematica's `Abs[u]` are no site."""
    if scope.kinds.get(mention.base.text) != "function":
        return False
    has_site = any(scope.kinds.get(slot.tokens[0].text) != "function" for slot in mention.slots)
    return bool(has_site or mention.primes or mention.subscripts or scope.has_round_site(mention))


def _word(place: WordAt) -> str:
    tokens, index = place
    return tokens[index].text.lower()


def _calls(lines: list[list[Token]], names: Iterable[str]) -> list[WordAt]:
    calls: list[WordAt] = []
    taken: set[str] = set()
    for tokens, index in _words(lines):
        word, following = tokens[index : index + 2]
        if following.kind in ("(", "[") and following.start == word.end:
            calls.append((tokens, index))
        elif following.kind not in ("subscript", "_{"):
            taken.add(word.text.lower())
    if calls:
        taken.update(map(str.lower, names))
    return [place for place in calls if _word(place) not in taken]


def _words(lines: list[list[Token]]) -> Iterator[WordAt]:
    for tokens in lines:
        for index, token in enumerate(tokens):
            if token.kind == "name" and token.text.lower() in COMPLEX_CALLS:
                yield tokens, index


def _mark(calls: list[WordAt]) -> None:
    for tokens, index in calls:
        tokens[index].kind, tokens[index].text = "call", COMPLEX_CALLS[tokens[index].text.lower()]


def _could_be_a_factor(place: WordAt, scope: Scope) -> bool:
    tokens, index = place
    if tokens[index + 1].kind == "(" and not holds_a_sum(tokens, index + 1):
        return False
    inside = (at for at in range(index + 2, end_of_bracket(tokens, index + 1)) if tokens[at].kind == "name")
    return all(scope.kinds.get(scope.head(mention_at(tokens, at))[0]) != "function" for at in inside)


def _move_sites_inside(tokens: list[Token], scope: Scope) -> bool:
    """Make `conj(u[n+1])` of `conj(u)[n+1]`, and `|u[n]|` of `|u|[n]`, in place. Return whether there was any.

    A conjugate takes in the derivatives too, since a subscript such as that of `conj(u)_n` may be either.
    """
    has_moved = False
    for index, token in enumerate(tokens):
        called = tokens[index - 1].text if token.kind == "(" and tokens[index - 1].kind == "call" else None
        if not (called or token.kind == OPENING_BAR) or tokens[index + 1].kind != "name":
            continue
        inside = mention_at(tokens, index + 1)
        last = inside.after
        if tokens[last].kind not in (")", BAR):
            continue
        outside = mention_at(tokens, last, takes_a_site=not inside.slots)
        is_function = scope.kinds.get(scope.head(inside)[0]) == "function"
        if called == CONJ and mark_argument(outside, is_function, scope):
            outside = mention_at(tokens, last, takes_a_site=not inside.slots)
        if called == CONJ and not any(subscript.text[0].isdigit() for subscript in outside.subscripts):
            after = end_of_bracket(tokens, outside.after) + 1 if scope.has_round_site(outside) else outside.after
        elif outside.slots and tokens[last + 1].kind == "[":
            after = end_of_bracket(tokens, last + 1) + 1
        else:
            continue
        closer, end = tokens[last], tokens[after - 1].end
        if after > last + 1:
            tokens[last:after] = [*tokens[last + 1 : after], Token(closer.kind, closer.text, end, end)]
            has_moved = True
    return has_moved

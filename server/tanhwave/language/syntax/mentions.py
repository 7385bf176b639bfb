"""A name with all that is attached to it: subscripts, a site, primes and stars, before anyone knows what they mean.

`u_xx`, `c_1` and `u_n` have one shape and three meanings, and `u(n+1)` parses unlike `u(v-1)`. So inference looks at
these shapes first, also in lines that are half typed, and the parser runs when every name has its kind.
"""

import re
from dataclasses import dataclass, field

from tanhwave.language import limits
from tanhwave.language.diagnostics import Span, syntax_error
from tanhwave.language.syntax.tokens import BAR, CLOSER, CLOSERS, SIGNS, Token
from tanhwave.language.vocabulary import CALLABLE

_IN_A_SITE = frozenset(("name", "number", ",", "+", "-", "*", "/", "^", "superscript"))
MARKS = frozenset(("subscript", "prime", "_{", "star"))
"""The tokens that differentiate or conjugate what stands before them."""
_STEP = re.compile(r"@ ([-+]) ([0-9]+)(?: \^ ([0-9]+))?")
_LONGEST_STEP = len(str(limits.SHIFT))


@dataclass(slots=True)
class Slot:
    """One entry of a site, such as `n+1`."""

    tokens: list[Token]
    variable: Token | None
    """Its first name."""
    end_of_bracket: int = 0
    """For the last entry of a site, where the closing bracket ends."""
    braced: bool = False

    @property
    def shifted(self) -> bool:
        return self.variable is not None and len(self.tokens) > 1

    @property
    def span(self) -> Span:
        return Span(self.tokens[0].start, self.tokens[-1].end)

    @property
    def starts_shifted(self) -> bool:
        """Whether it is a name, a sign, and then anything."""
        return len(self.tokens) > 2 and self.tokens[0].kind == "name" and self.tokens[1].kind in ("+", "-")

    @property
    def looks_shifted(self) -> bool:
        """Whether it is a name, a sign, and then numbers alone."""
        return self.starts_shifted and all(token.kind != "name" for token in self.tokens[2:])

    @property
    def is_step(self) -> bool:
        """Whether it is a name plus or minus a whole number."""
        return self._step() is not None

    @property
    def line(self) -> list[Token]:
        """Its tokens as a line of their own, to be read as a formula."""
        return [*self.tokens, Token("end", "", *self.tokens[-1].span)]

    def _step(self) -> re.Match[str] | None:
        words = ["@" if token is self.variable else token.text for token in self.tokens]
        if words[-2:] == ["+", "@"]:
            words = ["@", "+", *words[:-2]]
        return _STEP.fullmatch(" ".join(words))

    def step(self) -> int:
        """The k of `n + k` or `k + n`. Raises `Unreadable` for anything else."""
        if len(self.tokens) == 1:
            return 0
        match = self._step()
        if not match:
            message = (
                "Expected a lattice variable plus or minus a whole number, such as n+1. "
                "Other shifts need a variable that is declared `continuous`."
            )
            raise syntax_error(self.span, message)
        sign, base, exponent = match.groups("1")
        if max(len(base), len(exponent)) > _LONGEST_STEP or int(base) ** int(exponent) > limits.SHIFT:
            raise limits.past_limit(self.span, "a shift", limits.SHIFT)
        return int(sign + str(int(base) ** int(exponent)))


@dataclass(slots=True)
class Mention:
    base: Token
    end: int
    """Where it ends in the text."""
    after: int
    """The index of the next token."""
    line: list[Token] = field(repr=False)
    subscripts: list[Token] = field(default_factory=list)
    """Also the entries of braces that are not shifted."""
    slots: list[Slot] = field(default_factory=list)
    """The entries of square brackets, and the shifted ones of braces."""
    primes: list[Token] = field(default_factory=list)
    stars: int = 0
    """How often it is conjugated. A star may stand anywhere among the rest, as in `u^*_x` and `u_x^*`."""
    round_slots: list[Slot] = field(default_factory=list)
    """The entries of round brackets that come next, if they look like a site. They are not counted in `after`."""

    @property
    def span(self) -> Span:
        return Span(self.base.start, self.end)

    @property
    def has_marked_site(self) -> bool:
        """Whether the round brackets that come next have turned out to hold arguments."""
        return bool(self.round_slots) and self.line[self.after].opens_site

    @property
    def spelling(self) -> str:
        """The name that it is if no subscript is a site or a derivative."""
        spelling = self.base.text
        for token in self.subscripts:
            spelling += "_" + token.text
        return spelling


def mention_at(tokens: list[Token], index: int, takes_a_site: bool = False) -> Mention:
    """The token at the index, a name or a closing bracket, with what is attached to it.

    Square and round brackets are a site only after a name, unless `takes_a_site` is given.
    """
    mention = Mention(tokens[index], tokens[index].end, index + 1, tokens)
    named = takes_a_site or mention.base.kind == "name"
    while True:
        token, last = tokens[mention.after], mention.after
        if token.kind == "subscript":
            mention.subscripts.append(token)
        elif token.kind == "prime":
            mention.primes.append(token)
        elif token.kind == "star":
            mention.stars += 1
        elif token.kind == "[" and named and not mention.slots and (site := site_at(tokens, last)):
            mention.slots, last = site
        elif token.kind == "_{" and (site := site_at(tokens, last)):
            slots, last = site
            for slot in slots:
                if all(entry.kind == "name" or entry.text.isdigit() for entry in slot.tokens):
                    mention.subscripts += slot.tokens
                else:
                    slot.braced = True
                    mention.slots.append(slot)
        else:
            break
        mention.end, mention.after = tokens[last].end, last + 1
    if token.kind == "(" and named and (site := site_at(tokens, last)):
        mention.round_slots = site[0]
    return mention


def mentions_in(tokens: list[Token]) -> list[Mention]:
    """Return the mention at each name of a line."""
    return [mention_at(tokens, index) for index, token in enumerate(tokens) if token.kind == "name"]


def site_at(tokens: list[Token], index: int) -> tuple[list[Slot], int] | None:
    """The entries of the bracket that opens at the index, and the index of its end; None if it cannot be a site."""
    return entries_at(tokens, index, plain=not tokens[index].opens_site)


def entries_at(tokens: list[Token], index: int, plain: bool = False) -> tuple[list[Slot], int] | None:
    """Return the entries of a bracket and the index of its end. Plain entries have no bracket or subscript."""
    slots = [Slot([], None)]
    closer, depth = CLOSER[tokens[index].kind], 0
    while True:
        index += 1
        token, slot = tokens[index], slots[-1]
        if token.kind not in _IN_A_SITE:
            depth += (token.kind in CLOSER) - (token.kind in CLOSERS)
            if plain or token.kind in ("end", "=") or not 0 <= depth <= limits.NESTING:
                slot.end_of_bracket = token.end
                return (slots, index) if token.kind == closer and slot.tokens else None
        if token.kind != "," or depth:
            slot.tokens.append(token)
            if token.kind == "name" and slot.variable is None:
                slot.variable = token
        elif slot.tokens:
            slots.append(Slot([], None))
        else:
            return None


def called_at(tokens: list[Token], index: int) -> str | None:
    """The built-in function that the name at the index spells. With a capital, as `Tanh`, it needs its bracket."""
    text, following = tokens[index].text, tokens[index + 1].kind
    if text in CALLABLE:
        return None if following in ("subscript", "_{") else CALLABLE[text]
    if len(text) > 1 and text.lower() in CALLABLE:
        skipped = {"superscript": 1, "^": 2}.get(following, 0)
        if tokens[min(index + 1 + skipped, len(tokens) - 1)].kind in ("(", "["):
            return CALLABLE[text.lower()]
    return None


def end_of_bracket(tokens: list[Token], index: int) -> int:
    """Return the index of the closer of the bracket at the index, or else that of the last one looked at."""
    depth = 0
    for position in range(index, len(tokens)):
        depth += (tokens[position].kind in CLOSER) - (tokens[position].kind in CLOSERS)
        if depth == 0 or depth > limits.NESTING:  # the parser will refuse what is deeper
            break
    return position


def holds_a_sum(tokens: list[Token], index: int) -> bool:
    """Whether the bracket at the index would be needed around a factor, as in `eps(u + 1)` and unlike `eps(u)`."""
    depth = 0
    for position in range(index, len(tokens)):
        kind = tokens[position].kind
        depth += (kind in CLOSER) - (kind in CLOSERS)
        if depth == 0 or (depth == 1 and kind in SIGNS):
            break
    return depth > 0


@dataclass(slots=True)
class Mentions:
    """What the equations of a system mention."""

    mentions: list[Mention] = field(default_factory=list)
    marks: list[Mention] = field(default_factory=list)
    """Closing brackets that are differentiated, as in `(u^2)_xx`."""
    variables: list[Token] = field(default_factory=list)
    """The variables of `diff`."""
    differentiated: list[range] = field(default_factory=list)
    """For each differentiated bracket, the indices of the mentions inside it."""
    left: list[Mention] = field(default_factory=list)
    """The mentions on left sides."""
    definitions: list[list[Mention]] = field(default_factory=list)
    """The mentions of each equation whose left side is one of them alone."""
    equations: int = 0
    has_conjugates: bool = False
    """Whether there is a conjugate or a modulus, even one that is half typed."""


def survey(equations: list[list[Token]]) -> Mentions:
    found = Mentions()
    for tokens in equations:
        kinds = [token.kind for token in tokens]
        found.equations += max(1, kinds.count("="))
        found.has_conjugates |= "star" in kinds or "call" in kinds or BAR in [token.text for token in tokens]
        first = len(found.mentions)
        _scan(tokens, found)
        if (mentions := found.mentions[first:]) and mentions[0].base is tokens[0] and tokens[1].kind == "=":
            found.definitions.append(mentions)
    return found


def _scan(tokens: list[Token], found: Mentions) -> None:
    brackets: list[tuple[str, int]] = []  # the part that each open bracket plays, and the mentions before it
    index, role, on_the_left = 0, "group", True
    while (token := tokens[index]).kind != "end":
        after = index + 1
        if token.kind == "name" and (called := called_at(tokens, index)):
            role = "operand" if called == "diff" else "group"
        elif token.kind == "name" and brackets and brackets[-1][0] == "variables":
            found.variables.append(token)
        elif token.kind == "name":
            mention = mention_at(tokens, index)
            after = mention.after
            found.mentions.append(mention)
            if on_the_left:
                found.left.append(mention)
        elif token.kind in CLOSER:
            if len(brackets) > limits.NESTING:  # the parser will refuse it
                return
            brackets.append((role, len(found.mentions)))
            role = "group"
        elif token.kind == "," and brackets and brackets[-1][0] == "operand":
            found.differentiated.append(range(brackets[-1][1], len(found.mentions)))
            brackets[-1] = ("variables", brackets[-1][1])
        elif token.kind in CLOSERS and brackets:
            _, first = brackets.pop()
            if tokens[after].kind in MARKS:
                marks = mention_at(tokens, index)
                after = marks.after
                if marks.subscripts or marks.primes:
                    found.marks.append(marks)
                    found.differentiated.append(range(first, len(found.mentions)))
        elif token.kind in ("=", ",", ";") and not brackets:
            on_the_left = token.kind != "="
        index = after

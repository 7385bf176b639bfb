"""What each name of a system is, and what follows for the subscripts and brackets attached to it."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, field

from tanhwave.language.model import Kind
from tanhwave.language.syntax.mentions import Mention
from tanhwave.language.syntax.tokens import Token
from tanhwave.language.vocabulary import GREEK_NAMES

VARIABLES = ("lattice", "continuous")

_GREEK_RUN = re.compile(f"({'|'.join(sorted(GREEK_NAMES))})\\1*")
_LETTER = re.compile(r".[0-9]*")
_MOST_INDICES = 8


@dataclass(slots=True)
class Scope:
    kinds: dict[str, Kind] = field(default_factory=dict)
    """Any other name is a parameter, or in a solution block a free constant."""
    declared: frozenset[str] = frozenset()
    """The names on declaration lines."""
    closed: frozenset[Kind] = frozenset()
    """The kinds that have a declaration line, and so take no further name."""
    lattice: tuple[str, ...] = ()
    continuous: tuple[str, ...] = ()
    prime: str | None = None
    """The variable that a prime differentiates by."""
    of_blocks: str | None = None
    """The variable of the primes, where the system itself names none: that of the solution blocks, or else t."""
    arguments: frozenset[str] = frozenset()
    """The continuous variables that in braces are no derivative, as the `t` of `u_{n+1,t}` may be."""
    explicit: frozenset[str] = frozenset()
    """The x or t that is a variable only because it is written on its own."""
    site_order: tuple[str, ...] = ()
    """The variables of the first of the longest sites in brackets, which the others have to follow."""
    complex_fields: bool = False
    """Whether the equations have a conjugate or a modulus."""
    has_delays: bool = False
    """Whether the equations have a delay or an advance. It is known once they are read."""

    def is_imaginary_unit(self, name: str) -> bool:
        """Whether a name is `I`, or `i` among complex fields, and has no other meaning."""
        return (name == "I" or (name == "i" and self.complex_fields)) and name not in self.kinds

    def names(self, *kinds: str) -> list[str]:
        return [name for name, kind in self.kinds.items() if kind in kinds]

    def head(self, mention: Mention) -> tuple[str, list[Token]]:
        """The longest start of a mention that is a name, and the subscripts left over. An index is part of a name."""
        name, subscripts = mention.base.text, mention.subscripts
        if not subscripts:
            return name, []
        head, used = name, 0
        for count, subscript in enumerate(subscripts[:_MOST_INDICES], 1):
            name += "_" + subscript.text
            if name in self.kinds or (used == count - 1 and subscript.text.isdigit()):
                head, used = name, count
        return head, subscripts[used:]

    def has_round_site(self, mention: Mention) -> bool:
        """Whether the round brackets after a function are its site, and no factor."""
        slots = mention.round_slots
        if len(slots) != 1 or mention.has_marked_site:
            return bool(slots)
        if mention.slots or not slots[0].variable:
            return False
        kind = self.kinds.get(slots[0].variable.text)
        return kind == "lattice" or (kind == "continuous" and not slots[0].shifted)

    def sole_argument(self, mention: Mention) -> str | None:
        """The variable that stands alone in round brackets directly after the name, as the t of `a(t)` does."""
        is_sole = len(mention.round_slots) == 1 and self.lists_variables(mention)
        return mention.round_slots[0].tokens[0].text if is_sole else None

    def lists_variables(self, mention: Mention) -> bool:
        """Whether round brackets follow the name that hold variables and nothing else, as in `f(x, t)`."""
        slots = mention.round_slots
        return bool(slots) and all(len(s.tokens) == 1 and self.kinds.get(s.tokens[0].text) in VARIABLES for s in slots)

    def letters(self, subscripts: Iterable[Token]) -> list[Token]:
        """Subscripts cut into names: known ones where they fit, or else Greek or single letters.

        >>> [token.text for token in Scope().letters([Token("subscript", "xxt", 0, 3), Token("name", "xixi", 4, 8)])]
        ['x', 'x', 't', 'xi', 'xi']
        """
        letters: list[Token] = []
        for subscript in subscripts:
            if len(subscript.text) == 1:
                letters.append(Token("name", subscript.text, subscript.start, subscript.start + 1))
                continue
            start = subscript.start
            for name in self.cut(subscript.text):
                # A Greek letter is shorter than its name.
                letters.append(Token("name", name, min(start, subscript.end), min(start + len(name), subscript.end)))
                start += len(name)
        return letters

    def cut(self, run: str) -> list[str]:
        """Return the names in the text of one subscript."""
        if len(run) == 1 or self.kinds.get(run) in VARIABLES:
            return [run]
        words = [name for name, kind in self.kinds.items() if len(name) > 1 and kind != "parameter" and name in run]
        if words:
            return re.findall("|".join([*sorted(words, key=len, reverse=True), _LETTER.pattern]), run)
        letters = _LETTER.findall(run)
        if (greek := _GREEK_RUN.fullmatch(run)) and any(self.kinds.get(letter) not in VARIABLES for letter in letters):
            return [greek[1]] * (len(run) // len(greek[1]))
        return letters

"""A letter with all that LaTeX hangs on it: subscripts, component labels, primes, stars and arguments."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field

from tanhwave.importers.latex.complex_marks import STAR
from tanhwave.importers.latex.delays import Letters
from tanhwave.importers.latex.roles import ARGUMENTS, LETTER, SLOT, Roles, skeleton
from tanhwave.importers.tokens import Lexeme, TokenStream
from tanhwave.importers.tree import Tree, joined, repeated
from tanhwave.language.diagnostics import Span, syntax_error

_SCRIPT = re.compile(r"_(?:\{([^{}]*)\}|([^{}]))")
_PRIMES = re.compile(r"'|\^'|\^\{('+)\}")
_RAISED = re.compile(rf"\^(?:\{{({SLOT})\}}|({LETTER}))")
_LABEL = re.compile(r"\^\{\(([0-9]+)\)\}")


@dataclass(slots=True)
class Decorations:
    index: str = ""
    sites: list[Tree] = field(default_factory=list)
    raised: list[Tree] = field(default_factory=list)
    """Sites in the superscript, which come after those in the subscript."""
    by: list[Tree] = field(default_factory=list)
    """The variables that it is differentiated by."""
    stars: int = 0


class SymbolReader(TokenStream):
    def __init__(self, tokens: Sequence[Lexeme], roles: Roles, letters: Letters) -> None:
        super().__init__(tokens)
        self.roles = roles
        self.letters = letters
        self.skeleton = skeleton(tokens)

    def ahead(self, pattern: re.Pattern[str]) -> re.Match[str] | None:
        return pattern.match(self.skeleton, self.index)

    def decorate(self, letter: str, found: Decorations) -> bool:
        """Read one subscript, prime, star or label, if one comes next."""
        start = self.peek()
        if self.accept(STAR):
            found.stars += 1
            return True
        if match := self.ahead(_SCRIPT):
            inside = [self.take() for _ in match[0]][1:]
            script = "".join(token.text for token in inside if not token.is_mark("{", "}"))
            for item in script.removeprefix(",").split(","):
                self._subscript(letter, item, found, self.since(start))
        elif match := self.ahead(_PRIMES):
            self.index = match.end()
            found.by += [time(start.span)] * match[0].count("'")
        elif letter and (match := self.ahead(_LABEL)):
            self.index = match.end()
            if self.roles.lattice:
                found.index += match[1]
            else:
                found.by += repeated(time(start.span), Tree("number", match[1], (), self.since(start)))
        elif letter and (raised := self.ahead(_RAISED)) and (raised[1] or raised[2])[0] in self.roles.raised:
            self.index = raised.end()
            found.raised.append(_slot(raised[1] or raised[2], self.since(start)))
            return True
        return bool(match)

    def arguments(self, letter: str) -> list[Tree]:
        """Read `(x, t)` or `(n+1)`, if that is what comes next and not a factor."""
        match = self.ahead(ARGUMENTS)
        if not match:
            return []
        if not ("," in match[1] or match[1] in self.roles.continuous or (letter, match[1][0]) in self.roles.applied):
            return []
        start, self.index = self.peek(), match.end()
        return [_slot(slot, self.since(start)) for slot in match[1].split(",")]

    def _subscript(self, letter: str, item: str, found: Decorations, span: Span) -> None:
        lattice, continuous = self.roles.lattice, self.roles.continuous
        if backwards := re.fullmatch(rf"(-?)([0-9]+)\+({LETTER})", item):
            item = f"{backwards[3]}{backwards[1] or '+'}{backwards[2]}"
        if re.fullmatch(SLOT, item) and item[0] in lattice:
            found.sites.append(_slot(item, span))
        elif not re.fullmatch(r"[^\W_]+", item):
            message = "Expected a site shifted by a whole number, variables or an index in this subscript."
            if item[:1] in continuous or item[:1] == "t":
                message += r" A delay goes in round brackets, as in `u_n(t - \tau)`."
            elif any(f"-{n}" in item for n in lattice):
                message += " A reflected site makes the equation nonlocal, which is beyond the method."
            raise syntax_error(span, message)
        elif item[-1].isalpha() and all(x in lattice | continuous for x in item if x.isalpha()):
            for position, (digits, x) in enumerate(re.findall(rf"(\d*)({LETTER})", item)):
                if not position and (x in lattice or letter in self.roles.numbered):
                    found.index, digits = found.index + digits, ""
                if x in lattice:
                    found.sites.append(_slot(x, span))
                else:
                    found.by += repeated(Tree("name", x, (), span), Tree("number", digits or "1", (), span))
        else:
            found.index += item if item.isdigit() and not found.index else f"_{item}"


def time(span: Span) -> Tree:
    """The nameless variable of a dot or a prime."""
    return Tree("name", "", (), span)


def differentiated(operand: Tree, by: Sequence[Tree], span: Span) -> Tree:
    """A lone name that is differentiated is an unknown function."""
    if not by:
        return operand
    if operand.kind == "name":
        operand = Tree("function", operand.text, (), operand.span)
    return Tree("derivative", "", (operand, *by), span)


def _slot(text: str, span: Span) -> Tree:
    variable, size = Tree("name", text[0], (), span), Tree("number", text[2:], (), span)
    if len(text) == 1:
        return variable
    return joined("sum", variable, size if text[1] == "+" else joined("negation", size))

"""The grammar of a formula as articles write it. Letters side by side are a product."""

import re

from tanhwave.importers.latex.complex_marks import CC, LEFT_BAR, RIGHT_BAR, STAR
from tanhwave.importers.latex.conjugates import OVERBAR, unmarked
from tanhwave.importers.latex.delays import holds_arguments
from tanhwave.importers.latex.roles import ANY_SUBSCRIPT, DIFFERENTIAL, LETTER
from tanhwave.importers.latex.symbols import Decorations, SymbolReader, differentiated, time
from tanhwave.importers.tokens import CLOSING, Lexeme
from tanhwave.importers.tree import Tree, joined, nodes_of, repeated
from tanhwave.language import BUILTINS
from tanhwave.language.diagnostics import Unreadable, syntax_error
from tanhwave.language.vocabulary import ABS, CONJ, NO_FRACTIONAL, NO_INTEGRAL, NO_SUM

_SIGNS = ("+", "-", "±", "∓")
_DOTS = {r"\dot": 1, r"\ddot": 2, r"\dddot": 3, r"\ddddot": 4}
_ACCENTS = {f"\\{wide}{name}": name for name in ("hat", "tilde") for wide in ("", "wide")}
_ACCENTS |= dict.fromkeys((r"\bar", r"\widebar", r"\overline"), OVERBAR)
_ADVICE = {
    "|": "This bar has no partner. A modulus has one on each side.",
    r"\dagger": "Only scalar fields are read. Write a complex conjugate with a star, as in `q^*`.",
    CC: r"Write out the terms that `c.c.` stands for, as in `q^2 + (q^2)^*`.",
    **dict.fromkeys((r"\int", r"\iint", r"\oint", "∫"), NO_INTEGRAL),
    **dict.fromkeys((r"\sum", "∑"), NO_SUM),
}
_STARTERS = (*CLOSING, *_DOTS, *_ACCENTS, r"\frac", r"\sqrt", "∂", LEFT_BAR)
_ORDER = r"[∂d](?:\^([0-9])|\^\{([0-9]+)\})?"
_OPERAND = r"(?:[^{}]|\{(?:[^{}]|\{[^{}]*+\})*+\})*+"
_LEIBNIZ = re.compile(rf"\{{(?P<top>{_ORDER}){_OPERAND}\}}\{{(?P<by>(?:{DIFFERENTIAL})+)\}}")
_LEIBNIZ_BARE = re.compile(rf"(?P<top>[∂d])()()\{{(?P<by>(?:{DIFFERENTIAL})+)\}}")
_FIELD = rf"{LETTER}{STAR}?{ANY_SUBSCRIPT}?{STAR}?"
_SLASHED = re.compile(rf"(?P<top>{_ORDER}){_FIELD}(?:\(t\))?/(?P<by>(?:{DIFFERENTIAL})+)")


class LatexParser(SymbolReader):
    def equation(self) -> Tree:
        """Of a chain `a = b = c`, the first and the last."""
        sides = [self._sum()]
        while self.accept("="):
            sides.append(self._sum())
        self.finish()
        if len(sides) == 1:
            raise self.expected("`=`")
        return joined("relation", sides[0], sides[-1], text="==")

    def expected(self, what: str) -> Unreadable:
        token = self.peek()
        if token.is_mark(*_ADVICE):
            return syntax_error(token.span, _ADVICE[token.text])
        if token.kind == "mark" and token.text[1:].isalpha() and token.text not in (*_STARTERS, RIGHT_BAR):
            return syntax_error(token.span, f"`{token.text}` has no counterpart in a model: write it out.")
        return super().expected(what)

    def _sum(self) -> Tree:
        with self.nested():
            terms = [self._term()]
            while self.peek().is_mark(*_SIGNS):
                terms.append(self._term())
            return joined("sum", *terms)

    def _term(self) -> Tree:
        sign = self.accept(*_SIGNS)
        term = self._product()
        if sign and sign.text in "±∓":
            term = Tree("plusminus", "", (term,), self.since(sign))
        return Tree("negation", "", (term,), self.since(sign)) if sign and sign.text in "-∓" else term

    def _product(self) -> Tree:
        factors = [self._factor()]
        while True:
            if slash := self.accept("/"):
                factors = [joined("quotient", joined("product", *factors), self._factor())]
                if self._at_factor():
                    raise syntax_error(slash.span, r"It is unclear where this denominator ends: use \frac or brackets.")
            elif self.accept("*") or self._at_factor():
                factors.append(self._factor())
            else:
                return joined("product", *factors)

    def _at_factor(self) -> bool:
        return self.peek().kind in ("number", "name", "builtin") or self.peek().is_mark(*_STARTERS)

    def _factor(self) -> Tree:
        start = self.peek()
        if (match := self.ahead(_SLASHED)) and (start.text == "∂" or match["by"][1] in self.roles.continuous):
            return self._leibniz(match, start)
        if start.kind == "builtin":
            return self._builtin()
        if self.accept("∂"):
            return self._partial(start)
        return self._scripted(self._atom(), start)

    def _scripted(self, base: Tree, start: Lexeme) -> Tree:
        """Whatever their order, subscripts bind before the exponent: `u^2_x` is the square of `u_x`.

        A modulus is the exception, since `|u|^2_x` stands for the derivative of `|u|^2`.
        """
        by: list[Tree] = []
        if base.kind == "derivative" and base.parts[0].kind == "function":
            base, *by = base.parts
        letter = base.text if base.kind in ("name", "function") else ""
        found = Decorations(by=by, sites=list(base.parts) if letter else [])
        exponent = self._scripts(unmarked(letter), found, None)
        if letter:
            found.sites += found.raised
            named = {site.parts[0].text if site.parts else site.text for site in found.sites}
            if arguments := self.arguments(unmarked(letter)) or self._delayed_arguments(unmarked(letter)):
                found.sites += [slot for slot in arguments if slot.text not in named]
                exponent = self._scripts("", found, exponent)
                self._name_time(found, arguments)
            kind = "function" if found.sites else base.kind
            base = Tree(kind, letter + found.index + STAR * found.stars, tuple(found.sites), self.since(start))
        elif found.index or found.sites:
            raise syntax_error(self.since(start), "Only the variables of a derivative can be a subscript of a bracket.")
        elif found.stars % 2:
            base = Tree("builtin", CONJ, (base,), self.since(start))
        elif exponent and (base.kind, base.text) == ("builtin", ABS):
            base, exponent = Tree("power", "", (base, exponent), self.since(start)), None
        base = differentiated(base, found.by, self.since(start))
        if exponent is None:
            return base
        if (base.kind, base.text) == ("name", "e") and exponent.kind != "number":
            return Tree("builtin", "exp", (exponent,), self.since(start))
        return Tree("power", "", (base, exponent), self.since(start))

    def _name_time(self, found: Decorations, arguments: list[Tree]) -> None:
        """The prime of `u'(z)` differentiates by z, even if z is shifted elsewhere."""
        names = nodes_of("name", arguments)
        if len(arguments) == 1 and names and names[0].text in self.roles.continuous & self.letters.variables:
            found.by = [x if x.text else names[0] for x in found.by]

    def _delayed_arguments(self, letter: str) -> list[Tree]:
        r"""Read `(t - \tau)` or `(n + 1, t - 2\tau)`, if that is what comes next and not a factor."""
        if not holds_arguments(self.skeleton, self.index, letter, self.letters, self.roles):
            return []
        opening = self.take()
        arguments = [self._sum()]
        while self.accept(","):
            arguments.append(self._sum())
        self.close(opening)
        return arguments

    def _scripts(self, letter: str, found: Decorations, exponent: Tree | None) -> Tree | None:
        """Read what is raised and lowered, and return the one exponent, which may have been read before."""
        while True:
            if self.decorate(letter, found):
                continue
            if exponent or not self.accept("^"):
                return exponent
            exponent = self._argument()

    def _atom(self) -> Tree:
        token = self.peek()
        if token.kind == "number":
            digits = "".join(self.take().text for _ in iter(lambda: self.peek().kind == "number", False))
            if digits.count(".") > 1:
                raise syntax_error(self.since(token), "Expected a number with one decimal point at most.")
            return Tree("number", digits, (), self.since(token))
        if token.kind == "name":
            letter = self.take().text
            return Tree("constant", "pi", (), token.span) if letter == "π" else Tree("name", letter, (), token.span)
        if self.accept(*CLOSING):
            inner = self._sum()
            self.close(token)
            # Round brackets end a symbol, so that `(u_x)(t)` is a product. Braces are invisible.
            return inner if token.text == "{" or inner.kind == "name" else Tree("sum", "", (inner,), self.since(token))
        if self.accept(r"\frac"):
            if match := self.ahead(_LEIBNIZ) or self.ahead(_LEIBNIZ_BARE):
                return self._leibniz(match, token)
            return Tree("quotient", "", (self._argument(), self._argument()), self.since(token))
        if self.accept(r"\sqrt"):
            return self._root(token)
        if self.accept(*_DOTS):
            return differentiated(self._argument(), [time(token.span)] * _DOTS[token.text], self.since(token))
        if self.accept(LEFT_BAR):
            inner = self._sum()
            if not self.accept(RIGHT_BAR):
                raise self.expected("the closing bar")
            return Tree("builtin", ABS, (inner,), self.since(token))
        if self.accept(*_ACCENTS):
            return self._accented(self._argument(), token)
        raise self.expected("a letter, a number or a bracket")

    def _accented(self, inner: Tree, accent: Lexeme) -> Tree:
        """An accent on a letter goes into its name. An overbar on any other formula is its conjugate."""
        if inner.kind in ("name", "function"):
            return Tree(inner.kind, inner.text + _ACCENTS[accent.text], inner.parts, self.since(accent))
        if inner.kind == "derivative" and inner.parts[0].kind == "function":
            return inner.with_parts((self._accented(inner.parts[0], accent), *inner.parts[1:]))
        if _ACCENTS[accent.text] != OVERBAR:
            raise syntax_error(self.since(accent), "Expected one letter under this accent.")
        return Tree("builtin", CONJ, (inner,), self.since(accent))

    def _argument(self) -> Tree:
        """A group, or a single token as in `\\frac12`."""
        if self.peek().kind == "number":
            digit = self.take()
            return Tree("number", digit.text, (), digit.span)
        with self.nested():
            return self._atom()

    def _root(self, start: Lexeme) -> Tree:
        if not self.peek().is_mark("["):
            return Tree("builtin", "sqrt", (self._argument(),), self.since(start))
        exponent = joined("quotient", Tree("number", "1", (), start.span), self._argument())
        return Tree("power", "", (self._argument(), exponent), self.since(start))

    def _leibniz(self, match: re.Match[str], start: Lexeme) -> Tree:
        self.index = match.end("top")
        operand = self._sum() if match.re is _LEIBNIZ and not self.peek().is_mark("}") else None
        if match.re is _SLASHED:
            operand = self._scripted(self._atom(), start)
        elif operand and self.index != match.start("by") - 2:
            raise self.expected("`}`")
        self.index = match.end()
        span = self.since(start)
        by: list[Tree] = []
        for x, *order in re.findall(DIFFERENTIAL, match["by"]):
            by += repeated(Tree("name", x, (), span), Tree("number", "".join(order) or "1", (), span))
        if (match[2] or match[3] or "1") != str(len(by)):
            raise syntax_error(span, "The orders above and below this derivative's bar differ.")
        with self.nested():
            return differentiated(operand or self._factor(), by, span)

    def _partial(self, start: Lexeme) -> Tree:
        r"""`\partial_x^3 u`, which acts on the next factor."""
        found, order = Decorations(), Tree("number", "1", (), start.span)
        self.decorate("", found)
        if self.accept("^"):
            order = self._argument()
        self.decorate("", found)
        if not found.by or found.stars or found.index or found.sites or (len(found.by) > 1 and order.text != "1"):
            raise syntax_error(self.since(start), r"Expected the variable as a subscript, as in `\partial_x^2 u`.")
        if order.kind != "number" or not order.text.isdigit():
            is_integral = order.kind == "negation" and order.parts[0].text.isdigit()
            reason = NO_INTEGRAL if is_integral else NO_FRACTIONAL
            raise syntax_error(self.since(start), f"Expected a whole number for the order of a derivative. {reason}")
        by = [each for x in found.by for each in repeated(x, order)]
        with self.nested():
            return differentiated(self._factor(), by, self.since(start))

    def _builtin(self) -> Tree:
        start = self.take()
        name, exponent = start.text, self._argument() if self.accept("^") else None
        if exponent and exponent.kind == "negation" and exponent.parts[0].text == "1" and f"a{name}" in BUILTINS:
            name, exponent = f"a{name}", None
        with self.nested():
            bracketed = self.peek().is_mark(*CLOSING)
            arguments = self._bracketed_arguments() if bracketed else (self._bare_argument(),)
        call = Tree("builtin", name, arguments, self.since(start))
        return self._scripted(joined("power", call, exponent) if exponent else call, start)

    def _bracketed_arguments(self) -> tuple[Tree, ...]:
        opening = self.take()
        arguments = [self._sum()]
        if separator := self.accept(",", ";", "|"):
            second = self._sum()
            # By convention sn(z, k) has the modulus, and sn(z | m) or sn(z, m) its square.
            modulus = separator.text != "|" and second.text in ("k", "κ")
            arguments.append(joined("power", second, Tree("number", "2", (), second.span)) if modulus else second)
        self.close(opening)
        return tuple(arguments)

    def _bare_argument(self) -> Tree:
        r"""In `\sin 2u \cos u` the argument runs to the next function or bracket."""
        factors = [self._factor()]
        while self.peek().kind in ("number", "name"):
            factors.append(self._factor())
        return joined("product", *factors)

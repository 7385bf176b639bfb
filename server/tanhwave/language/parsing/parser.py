"""Tokens to expressions, by recursive descent.

    sum     = signed { sign signed }
    signed  = [ sign ] term
    term    = power { ( "*" | "/" ) operand | power }
    operand = [ sign ] power
    power   = primary [ "^" operand | superscript ]
    primary = number | mention | "√" primary | ( call | "(" sum ")" | "|" sum "|" ) { subscript | prime | star }

What a name means is left to a `Resolver`.
"""

import re
from dataclasses import replace
from fractions import Fraction

from tanhwave.language import limits, normal
from tanhwave.language.diagnostics import Diagnostic, Span, Unreadable, rewrite, syntax_error
from tanhwave.language.expressions import Call, Derivative, Expr, Field, Number, PlusMinus, Power, Symbol
from tanhwave.language.names.exponentials import power_of_e
from tanhwave.language.names.resolver import Resolver
from tanhwave.language.parsing.arguments import advance_of, doubtful_factor, fault_of
from tanhwave.language.parsing.extent import too_deep
from tanhwave.language.syntax.cursor import Cursor
from tanhwave.language.syntax.mentions import MARKS, Slot, called_at, mention_at, site_at
from tanhwave.language.syntax.tokens import CLOSERS, OPENING_BAR, SIGNS, Token
from tanhwave.language.vocabulary import ABS, BUILTINS, NO_FRACTIONAL, NO_INTEGRAL

_OPENERS = ("(", "[", "{")
_STARTS_FACTOR = frozenset(("name", "call", "√", OPENING_BAR, *_OPENERS))
_AFTER_A_CONJUGATE = frozenset(("=", "end", "subscript", "superscript", "prime", "_{", "^", "/", *CLOSERS))
_CC = re.compile(r"c\. ?c\b\.?")
_DIGITS = {str(digit): Fraction(digit) for digit in range(10)}


class Parser(Cursor):
    def __init__(self, tokens: list[Token], resolver: Resolver) -> None:
        super().__init__(resolver.text, tokens)
        self.resolver = resolver
        self.nesting = 0

    def formula(self) -> Expr:
        start = self.token.start
        try:
            return self._sum()
        except RecursionError:  # thousands of divisions in a row nest without any bracket
            raise too_deep(Span(start, self.token.end)) from None

    def _sum(self) -> Expr:
        terms = [self._signed() if self.token.kind in SIGNS else self._term()]
        while self.token.kind in SIGNS:
            self._refuse_cc(terms[0].span.start)
            terms.append(self._signed())
        return normal.total(terms)

    def _refuse_cc(self, start: int) -> None:
        """The `c.c.` after a sign stands for the conjugate of some terms before it, and does not say of which."""
        if found := _CC.match(self.text, self.tokens[self.index + 1].start):
            span, terms = Span(*found.span()), self.written(Span(start, self.previous.end))
            fix = rewrite(span, f"conj({terms})")
            raise syntax_error(span, "Expected conj(…) around the terms that `c.c.` stands for.", fix)

    def _signed(self) -> Expr:
        sign = self.advance()
        if self.token.kind in SIGNS:
            return self._with_sign(sign, self._with_sign(self.advance(), self._term()))
        return self._with_sign(sign, self._term())

    def _with_sign(self, sign: Token, operand: Expr) -> Expr:
        if sign.kind == "+":
            return operand
        span = Span(sign.start, self.previous.end)
        if sign.kind != "-":
            if self.resolver.place != "solution":
                message = f"Expected `+` or `-`: `{sign.kind}` belongs in a solution. A parameter can stand for a sign."
                raise syntax_error(sign.span, message)
            operand = PlusMinus(operand, span=span)
        return operand if sign.kind == "±" else normal.negation(operand, span)

    def _term(self) -> Expr:
        factors = [self._power()]
        while True:
            kind = self.token.kind
            if kind == "*":
                self._refuse_last_star(factors[-1])
                self.advance()
                factors.append(self._operand())
            elif kind == "/":
                self.advance()
                denominator = self._operand()
                beside = self._beside_denominator(factors[-1].span.start, denominator.span)
                factors = [normal.quotient(normal.product(factors), denominator), *beside]
            elif kind in _STARTS_FACTOR:
                factors.append(self._juxtaposed())
            else:
                return factors[0] if len(factors) == 1 else normal.product(factors)

    def _juxtaposed(self) -> Expr:
        if self.token.kind == "[" and (span := self._stray_site(self.index)):
            raise syntax_error(span, "Expected a site directly after the name of its function, as in u[n+1]^2.")
        return self._power()

    def _refuse_last_star(self, factor: Expr) -> None:
        """In `u^2 u* = 0` no factor is missing."""
        if not isinstance(factor, Field) or self.token.start > self.previous.end:
            return
        following = self.index + 1
        is_site = self.tokens[following].kind == "[" and self._stray_site(following)
        if is_site or self.tokens[following].kind in _AFTER_A_CONJUGATE:
            message = "Expected a factor after `*`. The star of a complex conjugate is raised, as in u^*."
            raise syntax_error(self.token.span, message, rewrite(self.token.span, "^*", "Write ^*, the conjugate"))

    def _beside_denominator(self, start: int, denominator: Span) -> list[Expr]:
        """The factors that follow a denominator with no operator. After a space they stand above the line."""
        following, is_spaced = self.token.start, self.token.start > self.previous.end
        factors = []
        while self.token.kind in _STARTS_FACTOR:
            factors.append(self._juxtaposed())
        if not factors:
            return []
        span = Span(start, self.previous.end)
        above = self.written(Span(start, denominator.start))
        below, rest = self.written(denominator), self.written(Span(following, span.end))
        readings = (f"{above}{below}*{rest}", f"{above}({below}*{rest})")
        fixes = tuple(rewrite(span, reading) for reading in readings)
        if not is_spaced:
            message = f"{self.quoted(span)} is ambiguous. Expected `*` or brackets, to show what the denominator is."
            raise syntax_error(span, message, *fixes)
        message = f"{self.quoted(span)} is read from left to right: only {self.quoted(denominator)} is below the line."
        self.resolver.warnings.append(Diagnostic(span, "info", "syntax", message, fixes))
        return factors

    def _stray_site(self, index: int) -> Span | None:
        """Return the place of the square brackets at the index if they are a site, as those of `u^2[n+1]` are."""
        slots, _ = site_at(self.tokens, index) or ([], 0)
        if not slots or not slots[0].variable or (slots[0].shifted and not slots[0].looks_shifted):
            return None
        if self.resolver.scope.kinds.get(slots[0].variable.text) in ("function", "parameter"):
            return None
        return Span(self.tokens[index].start, slots[-1].end_of_bracket)

    def _operand(self) -> Expr:
        if self.token.kind in SIGNS:
            return self._with_sign(self.advance(), self._power())
        return self._power()

    def _power(self) -> Expr:
        base = self._primary()
        if self.token.kind not in ("^", "superscript"):
            return base
        is_bracketed = self.previous.kind == ")"
        power = Power(base, self._exponent(), span=Span(base.span.start, self.previous.end))
        if isinstance(base, Symbol) and base.name[-1] in "eE" and not is_bracketed:
            self.resolver.doubtful_bases += power_of_e(self.text, self.resolver.scope, power, self.token)
        return power

    def _exponent(self) -> Expr:
        token = self.advance()
        if token.kind == "superscript":
            return normal.number(self._value(token), token.span)
        self._enter(token)
        exponent = self._operand()
        self.nesting -= 1
        return exponent

    def _primary(self) -> Expr:
        token = self.token
        if token.kind == "name":
            called = called_at(self.tokens, self.index)
            if called and (token.text == called or token.text not in self.resolver.scope.declared):
                return self._call(called)
            expr, after = self.resolver.mention(self.tokens, self.index, self._advance)
            self.move_to(after)
        elif token.kind == "number":
            return normal.number(self._value(self.advance()), token.span)
        elif token.kind in _OPENERS:
            self._enter(self.advance())
            expr = replace(self._sum(), span=Span(token.start, self.close(token).end))
            self.nesting -= 1
            if token.may_change:
                self.resolver.warnings.append(doubtful_factor(self.resolver.text, expr, token, self.resolver.scope))
        elif token.kind == "call":
            return self._call(token.text)
        elif token.kind == OPENING_BAR:
            return self._modulus()
        elif token.kind == "√":
            self._enter(self.advance())
            expr = Call("sqrt", (self._primary(),), span=Span(token.start, self.previous.end))
            self.nesting -= 1
        else:
            raise self.expected("a number, a name or `(`")
        return self._marked(expr) if self.token.kind in MARKS else expr

    def _advance(self, slot: Slot, variable: str) -> Expr:
        """Read an entry of the site that comes next, and return what it adds to its variable."""
        inner, scope = Parser(slot.line, self.resolver), self.resolver.scope
        inner.nesting = self.nesting
        inner._enter(inner.token)
        argument = inner._sum()
        if inner.token.kind != "end":
            raise inner.expected("an operator")
        if fault := fault_of(argument, variable, scope.lattice, scope.continuous):
            mention = mention_at(self.tokens, self.index)
            product = rewrite(Span(mention.end, mention.end), "*", "Write *, to make it a factor")
            fixes = [product] if mention.round_slots == [slot] else []
            raise syntax_error(slot.span, f"{self.quoted(slot.span)} {fault}", *fixes)
        return advance_of(argument, variable)

    def _modulus(self) -> Expr:
        opener = self.advance()
        self._enter(opener)
        modulus = Call(ABS, (self._sum(),), span=Span(opener.start, self.close(opener).end))
        self.nesting -= 1
        if self.token.kind not in MARKS:
            return modulus
        marked = self._marked(modulus)
        if isinstance(marked, Derivative) and self.token.kind in ("^", "superscript"):
            # In print `|u|_x^2` looks just like `|u|^2_x`.
            self._exponent()
            span = Span(opener.start, self.previous.end)
            marks, power = Span(modulus.span.end, marked.span.end), Span(marked.span.end, span.end)
            bars, by, raised = map(self.written, (modulus.span, marks, power))
            fixes = rewrite(span, f"({bars}{raised}){by}"), rewrite(span, f"({bars}{by}){raised}")
            message = f"{self.quoted(span)} is ambiguous. Expected brackets, to show what is differentiated."
            raise syntax_error(span, message, *fixes)
        return marked

    def _marked(self, expr: Expr) -> Expr:
        """Apply the subscripts, primes and stars that come next."""
        marks = mention_at(self.tokens, self.index - 1)
        if marks.slots or marks.after == self.index:
            raise self.expected("an operator")
        self.move_to(marks.after)
        span = Span(expr.span.start, marks.end)
        if marks.subscripts or marks.primes:
            expr = normal.derivative(expr, self.resolver.orders_of_marks(marks, span), span)
        return normal.conjugate(expr, span, marks.stars)

    def _value(self, token: Token) -> Fraction:
        if token.text in _DIGITS:
            return _DIGITS[token.text]
        mantissa, _, exponent = token.text.lower().partition("e")
        if len(exponent) > limits.DIGITS or len(mantissa) + abs(int(exponent or 0)) > limits.DIGITS:
            raise limits.past_limit(token.span, "the digits of a number", limits.DIGITS)
        return Fraction(token.text)

    def _call(self, function: str) -> Expr:
        name = self.advance()
        self.resolver.note(function, "builtin", name.span)
        exponent = self._exponent_of_call() if function != "diff" else None
        if self.token.kind not in _OPENERS:
            raise self._missing_arguments(name)
        opener = self.advance()
        self._enter(opener)
        expr = self._diff(name, opener) if function == "diff" else self._builtin(function, name, opener)
        self.nesting -= 1
        if exponent is not None:
            return Power(expr, exponent, span=expr.span)
        return self._marked(expr) if self.token.kind in MARKS else expr

    def _exponent_of_call(self) -> Expr | None:
        """The 2 of `sech^2(x)`. A negative one could mean the inverse function."""
        if not self.accept("^") and self.token.kind != "superscript":
            return None
        opener = self.accept("{")
        if not self.token.text.isdigit():
            raise self.expected("a positive whole power, as in sech^2(x) (an inverse is written as in atanh(x))")
        token = self.advance()
        if opener:
            self.close(opener)
        return Number(self._value(token), span=token.span)

    def _missing_arguments(self, name: Token) -> Unreadable:
        written = self.written(name.span)
        product = [rewrite(name.span, "*".join(written))] if written in ("sn", "cn", "dn") else []
        return syntax_error(name.span, f"Expected `(` after the built-in function `{written}`.", *product)

    def _builtin(self, function: str, name: Token, opener: Token) -> Expr:
        arguments = [self._sum()]
        while len(arguments) < BUILTINS.get(function, 1):
            self.take(",", f"`,` and the parameter m = k² of {function}(z, m)")
            arguments.append(self._sum())
        return Call(function, tuple(arguments), span=Span(name.start, self.close(opener).end))

    def _diff(self, name: Token, opener: Token) -> Expr:
        operand = self._sum()
        variables: list[tuple[Token, int]] = []
        self.take(",", "`,` and a variable, as in diff(u, x, 2)")
        while True:
            if variables and self.token.kind == "number" and self._is_fraction():
                raise syntax_error(Span(name.start, self.token.end), f"Expected a whole order. {NO_FRACTIONAL}")
            if variables and self.token.kind == "-" and self.tokens[self.index + 1].text.isdigit():
                span = Span(name.start, self.tokens[self.index + 1].end)
                raise syntax_error(span, f"Expected a positive order. {NO_INTEGRAL}")
            if self.token.text.isdigit() and variables and self.tokens[self.index - 2].kind != "number":
                variables[-1] = (variables[-1][0], int(self._value(self.advance())))
            else:
                variables.append((self.take("name", "a variable"), 1))
            if not self.accept(","):
                break
        span = Span(name.start, self.close(opener).end)
        return replace(normal.derivative(operand, self.resolver.orders(variables, span), span), span=span)

    def _is_fraction(self) -> bool:
        return "." in self.token.text or self.tokens[self.index + 1].kind == "/"

    def _enter(self, token: Token) -> None:
        self.nesting += 1
        if self.nesting > limits.NESTING:
            raise limits.past_limit(token.span, "nested brackets and exponents", limits.NESTING)

"""Mentions to expressions: a symbol, or a function at its site with its derivatives. Notes where each name stands."""

from collections.abc import Callable
from typing import Literal

from tanhwave.language import normal
from tanhwave.language.delays import NO_ADVANCE
from tanhwave.language.diagnostics import Diagnostic, Fix, Span, Unreadable, rewrite, syntax_error
from tanhwave.language.expressions import Constant, Derivative, Expr, Field, Symbol
from tanhwave.language.model import Kind, Occurrence
from tanhwave.language.names.complex_advice import advice_on_call, spaced_call
from tanhwave.language.names.delays import variable_of
from tanhwave.language.names.scope import VARIABLES, Scope
from tanhwave.language.syntax.mentions import MARKS, Mention, Slot, holds_a_sum, mention_at
from tanhwave.language.syntax.tokens import Token
from tanhwave.language.vocabulary import (
    BUILTINS,
    COMPLEX_CALLS,
    DESCRIPTIONS,
    KEYWORDS,
    NOT_AT_A_POINT,
    is_symbolic,
    nearest,
)
from tanhwave.language.wording import listed

Place = Literal["equation", "assumption", "solution"]
AdvanceReader = Callable[[Slot, str], Expr]
"""Reads an entry of a site as a formula, and returns what it adds to the given variable."""

NEW_SYSTEM_ADVICE = "Equations go above the first solution, or below a new `system` line."

_ATTACHED = MARKS | {"[", "("}


class Resolver:
    def __init__(self, text: str, scope: Scope, place: Place, block: int | None = None) -> None:
        self.text = text
        self.scope = scope
        self.place = place
        self.block = block
        self.with_arguments: set[str] = set()
        """The abbreviations that a block defines with their variables, as in `f(x, t) = …`."""
        self.occurrences: list[Occurrence] = []
        self.warnings: list[Diagnostic] = []
        self.doubtful_bases: list[tuple[str, Diagnostic]] = []
        """Warnings on powers such as `e^x`, by their base. They lapse if a solution block defines that name."""
        self._plain_kind: Kind = "constant" if place == "solution" else "parameter"

    def note(self, name: str, kind: Kind, span: Span) -> None:
        block = self.block if kind in ("abbreviation", "constant") else None
        self.occurrences.append(Occurrence(name, kind, span, False, block))

    def mention(self, tokens: list[Token], index: int, read_advance: AdvanceReader) -> tuple[Expr, int]:
        """The meaning of the mention at the index, and the index of the token after it."""
        token, following = tokens[index], tokens[index + 1].kind
        kind = self.scope.kinds.get(token.text)
        if kind != "function" and following not in _ATTACHED:
            return self._symbol(token.text, Span(token.start, token.end)), index + 1
        mention = mention_at(tokens, index)
        expr, after = self._without_stars(mention, index, read_advance)
        return normal.conjugate(expr, expr.span, mention.stars), after

    def _without_stars(self, mention: Mention, index: int, read_advance: AdvanceReader) -> tuple[Expr, int]:
        name, subscripts = self.scope.head(mention)
        if self.scope.kinds.get(name) == "function" and not (subscripts and self._is_constant(subscripts)):
            return self._function(mention, name, subscripts, read_advance, starts_line=index == 0)
        if mention.spelling in self.with_arguments and self.scope.lists_variables(mention) and not mention.primes:
            symbol = self._symbol(mention.spelling, mention.span)
            for slot in mention.round_slots:
                self._symbol(slot.tokens[0].text, slot.span)
            return symbol, mention.after + 2 * len(mention.round_slots) + 1
        self._refuse_as_function(mention, name, mention.line)
        return self._symbol(mention.spelling, mention.span), mention.after

    def _is_constant(self, subscripts: list[Token]) -> bool:
        """In a solution `u_max` is a constant of its own."""
        if self.place != "solution":
            return False
        return any(self.scope.kinds.get(letter.text) not in VARIABLES for letter in self.scope.letters(subscripts))

    def _symbol(self, name: str, span: Span) -> Expr:
        kind = self.scope.kinds.get(name)
        if kind is None and (name == "pi" or self.scope.is_imaginary_unit(name)):
            self.note(name, "builtin", span)
            return Constant("pi" if name == "pi" else "I", span=span)
        if kind is None and name.lower() in KEYWORDS:
            raise syntax_error(span, f"Expected `{name}` at the start of a line: it is a keyword.")
        if self.place == "assumption" and kind not in (None, "parameter"):
            raise syntax_error(span, f"Expected a parameter or a number: `{name}` is {DESCRIPTIONS[kind]}.")
        self.note(name, kind or self._plain_kind, span)
        return Symbol(name, span=span)

    def _refuse_as_function(self, mention: Mention, name: str, tokens: list[Token]) -> None:
        """Only a function has a site, a prime or arguments."""
        kind, span, following = self.scope.kinds.get(name), mention.base.span, tokens[mention.after]
        if len(mention.slots) == 1 and (index := mention.slots[0].tokens[0].text).isdigit() and not mention.primes:
            message = "Expected a site such as [n+1]. A name with an index is written with `_`."
            raise syntax_error(mention.span, message, rewrite(mention.span, f"{name}_{index}"))
        if mention.slots or mention.primes or len(mention.round_slots) > 1:
            if kind:
                raise syntax_error(mention.span, f"Expected a function: `{name}` is {DESCRIPTIONS[kind]}.")
            raise unknown_name(name, span, self.scope, "function")
        if following.kind == "(" and following.start > mention.end and not kind and name.lower() in COMPLEX_CALLS:
            self.warnings.append(spaced_call(name, span, following))
        is_called = following.kind == "(" and following.start == mention.end and not mention.stars
        if is_called and not kind and not is_symbolic(name):
            product = rewrite(mention.span, self.text[span.start : mention.end] + "*", f"Multiply by {name}")
            is_factor = not nearest(name, BUILTINS, 0.75) and holds_a_sum(tokens, mention.after)
            cause, fixes = advice_on_call(self.text, tokens, mention, self.scope) or (self._varying(name, mention), ())
            if cause and (not is_factor or (fixes and self.scope.complex_fields)):
                raise Unreadable(Diagnostic(span, "error", "unknown-name", cause, (*fixes, product) if fixes else ()))
            if not is_factor:
                raise unknown_name(name, span, self.scope, "builtin", product)
            message = f"`{name}` is not a built-in function, and is read as a factor."
            message = f"`{name}` is read as a factor. {cause}" if cause else message
            self.warnings.append(Diagnostic(span, "warning", "unknown-name", message, (*fixes, product)))

    def _varying(self, name: str, mention: Mention) -> str:
        """Return the sentence for a coefficient such as `eps(t)` in an equation, where that is no slip of the pen."""
        variable = self.scope.sole_argument(mention) if self.place == "equation" else None
        return varying_coefficient(name, [variable]) if variable and not nearest(name, BUILTINS, 0.75) else ""

    def _function(
        self, mention: Mention, name: str, subscripts: list[Token], read_advance: AdvanceReader, starts_line: bool
    ) -> tuple[Expr, int]:
        indices = mention.subscripts[: len(mention.subscripts) - len(subscripts)]
        self.note(name, "function", Span(mention.base.start, self._end_of_name(mention, indices, subscripts)))
        slots, after, span = list(mention.slots), mention.after, mention.span
        if mention.round_slots and self.scope.has_round_site(mention):
            slots += mention.round_slots
            after += sum(len(slot.tokens) + 1 for slot in mention.round_slots) + 1
            span = Span(span.start, slots[-1].end_of_bracket)
        variables = self._primes(mention.primes)
        for subscript in subscripts:
            if subscript.text[0].isdigit():
                self._refuse_leading_number(mention, subscript)
            is_argument = subscript.kind == "name" and subscript.text in self.scope.arguments
            for letter in self.scope.letters([subscript]):
                if is_argument or self.scope.kinds.get(letter.text) == "lattice":
                    slots.append(Slot([letter], letter))
                else:
                    variables.append((letter, 1))
        shift, advance = self._site(slots, span, read_advance) if slots else ((0,) * len(self.scope.lattice), ())
        if self.place == "equation":
            return Field(name, shift, self.orders(variables, span), advance, span=span), after
        if self.place == "assumption":
            raise syntax_error(span, f"Expected a parameter or a number: `{name}` is a function.")
        if any(shift) or advance or (variables and starts_line):
            raise syntax_error(span, f"Expected a function without shifts and derivatives. {NEW_SYSTEM_ADVICE}")
        symbol = Symbol(name, span=span)
        return Derivative(symbol, self.orders(variables, span), span=span) if variables else symbol, after

    def _end_of_name(self, mention: Mention, indices: list[Token], subscripts: list[Token]) -> int:
        if not indices:
            return mention.base.end
        closed = not subscripts and indices[-1].kind != "subscript" and self.text.startswith("}", indices[-1].end)
        return indices[-1].end + closed

    def _refuse_leading_number(self, mention: Mention, subscript: Token) -> None:
        letters = subscript.text.lstrip("0123456789")
        digits = subscript.text.removesuffix(letters) if letters else subscript.text
        if not digits:
            return
        span = Span(mention.base.start, subscript.end)
        base = mention.base.text + "^*" * self.text.count("*", *span)
        readings = [f"{base}_{letters[:1] * int(digits)}{letters[1:]}"] if letters and len(digits) < 3 else []
        readings += [f"{base}_{digits}_{letters}"] if letters else []
        message = "Expected letters alone in the subscript of a derivative, as in u_xx, or u_2_x for a function u_2."
        if self.scope.kinds.get(letters) == "lattice":
            message += " A scaled site makes the equation nonlocal, which is beyond the method."
        raise syntax_error(span, message, *(rewrite(span, reading) for reading in readings))

    def _site(
        self, slots: list[Slot], span: Span, read_advance: AdvanceReader
    ) -> tuple[tuple[int, ...], tuple[Expr, ...]]:
        """Return the shift and the advance of a function with these entries."""
        scope = self.scope
        written: list[str] = []
        steps: list[int] = []
        added: dict[str, Expr] = {}
        if len(slots) > 1:
            slots = sorted(slots, key=lambda slot: slot.tokens[0].start)
        for slot in slots:
            variable = variable_of(slot, scope.kinds) if slot.shifted else slot.variable
            if variable is None:
                raise syntax_error(slot.span, f"Expected a variable, perhaps shifted, such as n+1. {NOT_AT_A_POINT}")
            name, kind = variable.text, scope.kinds.get(variable.text)
            if kind is None or kind not in VARIABLES:
                wanted: Kind = "continuous" if scope.continuous and not scope.lattice else "lattice"
                raise unknown_name(name, variable.span, scope, wanted)
            if name in added or (name in written and kind == "continuous" and slot.shifted):
                raise syntax_error(slot.span, f"Expected `{name}` once in a site.")
            written.append(name)
            if slot.shifted and (kind == "continuous" or not slot.is_step):
                # On a lattice the step is refused below, unless this names a more telling fault.
                added[name] = read_advance(slot, name)
            else:
                self.note(name, kind, variable.span)
            if kind == "lattice":
                steps.append(slot.step())
        if len(written) > 1 and sorted(written) == sorted(scope.site_order):
            _expect_site(written, scope.site_order, span)
        if steps:
            _expect_site([name for name in written if name in scope.lattice], scope.lattice, span)
        is_advanced = any(amount != NO_ADVANCE for amount in added.values())
        advance = tuple(added.get(name, NO_ADVANCE) for name in scope.continuous) if is_advanced else ()
        return tuple(steps) or (0,) * len(scope.lattice), advance

    def _primes(self, primes: list[Token]) -> list[tuple[Token, int]]:
        if not primes:
            return []
        if self.scope.prime is None:
            span = Span(primes[0].start, primes[-1].end)
            among = f"one of {', '.join(self.scope.continuous)}" if self.scope.continuous else "a continuous variable"
            raise syntax_error(span, f"A prime does not say which variable is meant. Expected a subscript: {among}.")
        return [(Token("prime", self.scope.prime, prime.start, prime.end), len(prime.text)) for prime in primes]

    def orders_of_marks(self, marks: Mention, span: Span) -> tuple[int, ...]:
        letters = [(letter, 1) for letter in self.scope.letters(marks.subscripts)]
        return self.orders([*letters, *self._primes(marks.primes)], span)

    def orders(self, variables: list[tuple[Token, int]], span: Span) -> tuple[int, ...]:
        """The order of a derivative in each continuous variable."""
        if self.place == "assumption":
            raise syntax_error(span, "Expected a formula without derivatives: this line is about parameters.")
        continuous = self.scope.continuous
        orders = [0] * len(continuous)
        for token, order in variables:
            if token.text not in continuous:
                raise unknown_name(token.text, token.span, self.scope, "continuous")
            if token.kind != "prime":
                self.note(token.text, "continuous", token.span)
            orders[continuous.index(token.text)] += order
        return tuple(orders)


def _expect_site(written: list[str], expected: tuple[str, ...], span: Span) -> None:
    if tuple(written) != expected:
        raise syntax_error(span, f"Expected a site with each variable in its place: [{', '.join(expected)}].")


def varying_coefficient(name: str, variables: list[str]) -> str:
    """The sentence for a coefficient such as a(t)."""
    return (
        f"`{name}({', '.join(variables)})` is a coefficient that varies with {listed(variables)}, "
        "and the method needs constant coefficients."
    )


def unknown_name(name: str, span: Span, scope: Scope, wanted: Kind, *other_fixes: Fix) -> Unreadable:
    """The error for a name that is not of the kind that its place wants, with the nearest one that is."""
    known = list(BUILTINS) if wanted == "builtin" else scope.names(wanted)
    meant = nearest(name, known) or (known[0] if len(known) == 1 else None)
    kind = scope.kinds.get(name)
    message = f"`{name}` is {f'{DESCRIPTIONS[kind]}, ' if kind else ''}not {DESCRIPTIONS[wanted]}."
    if meant:
        message += f" Did you mean `{meant}`?"
    elif known and wanted != "builtin":
        message += f" Expected one of {', '.join(known)}."
    fixes = (rewrite(span, meant), *other_fixes) if meant else other_fixes
    return Unreadable(Diagnostic(span, "error", "unknown-name", message, fixes))

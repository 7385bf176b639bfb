"""Where a name could be of another kind, a warning says which reading was taken and offers each as a fix."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import islice

from tanhwave.language.diagnostics import Diagnostic, Fix, Severity, Span, rewrite
from tanhwave.language.edits import declaring
from tanhwave.language.model import Kind, Occurrence
from tanhwave.language.names.implicit_products import Glued
from tanhwave.language.names.scope import VARIABLES, Scope
from tanhwave.language.names.typos import MOST_DOUBTS, derivatives_meant_for, meant_for, times_unit
from tanhwave.language.syntax.mentions import Mention, Mentions, mentions_in
from tanhwave.language.syntax.statements import Statement
from tanhwave.language.vocabulary import (
    CUSTOMARY_CONTINUOUS,
    CUSTOMARY_FUNCTIONS,
    DESCRIPTIONS,
    LIKELY_VARIABLES,
    nearest,
    stem,
)


@dataclass(frozen=True)
class Ambiguities:
    text: str
    statements: list[Statement]
    below: list[Statement]
    """The lines of the solution blocks."""
    broken: list[Statement]
    found: Mentions
    scope: Scope
    occurrences: list[Occurrence]
    products: list[Glued]

    def diagnostics(self) -> list[Diagnostic]:
        """Also the errors for undeclared parameters, which have the same readings to offer."""
        sources = [self._products(), self._parameters()]
        if not self.broken:
            sources += [self._functions(), self._variables(), self._steps()]
        return [diagnostic for source in sources for diagnostic in islice(source, MOST_DOUBTS)]

    @cached_property
    def _plain(self) -> list[str]:
        return sorted({occurrence.name for occurrence in self.occurrences if occurrence.kind == "parameter"})

    @cached_property
    def _spellings(self) -> Counter[str]:
        return Counter(mention.spelling for mention in self.found.mentions)

    @cached_property
    def _in_delays(self) -> set[str]:
        slots = (slot for mention in self.found.mentions for slot in mention.slots if slot.shifted)
        return {mention.spelling for slot in slots for mention in mentions_in(slot.line)}

    @cached_property
    def _unsure(self) -> set[str]:
        """The names in broken lines, which might have said more about them."""
        return {token.text for statement in self.broken for token in statement.tokens}

    @cached_property
    def _in_solutions(self) -> set[str]:
        """`assume c > 0` may be about a constant of a solution."""
        return {token.text for statement in self.below for token in statement.tokens}

    def _declare(self, name: str, kind: Kind, instead_of: str = "") -> Fix:
        """A new declaration line is the whole list of its kind, so it names the inferred ones too."""
        inferred: dict[Kind, Sequence[str]] = {"parameter": self._plain, "continuous": self.scope.continuous}
        others = () if kind in self.scope.closed else inferred.get(kind, self.scope.names(kind))
        names = list(dict.fromkeys([*(other for other in others if other != instead_of), name]))
        edits = declaring(self.text, self.statements, self.occurrences, {kind: names})
        return Fix(f"Declare {name} as {DESCRIPTIONS[kind]}", edits)

    def _products(self) -> Iterator[Diagnostic]:
        for glued in self.products:
            whole, span = glued.whole, glued.span
            if whole.base.text in self._unsure or not self._unsure.isdisjoint(glued.product.split("*")):
                continue
            is_bare = whole.span == whole.base.span
            fixes = [rewrite(span, glued.product)]
            if span == whole.base.span:
                fixes.append(self._declare(whole.base.text, "parameter" if is_bare else "function"))
            message = f"`{self.text[span.start : span.end]}` is read as the product {glued.product}."
            yield _doubt(span, message, fixes, "error" if is_bare and "parameter" in self.scope.closed else "warning")

    def _parameters(self) -> Iterator[Diagnostic]:
        """The names that are parameters because they are nothing else."""
        scope, strict = self.scope, "parameter" in self.scope.closed
        places: dict[str, list[Span]] = {}
        for occurrence in self.occurrences:
            if occurrence.kind == "parameter" and occurrence.name not in scope.declared:
                places.setdefault(occurrence.name, []).append(occurrence.span)
        for name, spans in places.items():
            if name.partition("_")[0] in self._unsure:
                continue
            unused = name not in self._spellings and name.partition("_")[0] not in self._in_solutions
            unused = unused and name not in self._in_delays
            spellings, kinds = self._other_spellings(name, must_be_known=strict or unused), self._other_kinds(name)
            if not (strict or unused or spellings or kinds):
                continue
            taken = "is not declared" if strict else "is in no equation" if unused else "is read as a parameter"
            advice = f"Did you mean `{spellings[0]}`?" if spellings else "Declare it, to say what it is."
            declarations = [*kinds, self._declare(name, "parameter")]
            for span in spans:
                fixes = [*(rewrite(span, spelling) for spelling in spellings), *declarations]
                yield _doubt(span, f"`{name}` {taken}. {advice}", fixes, "error" if strict else "warning")

    def _other_spellings(self, name: str, must_be_known: bool) -> list[str]:
        scope = self.scope
        functions = scope.names("function")
        known = scope.names("parameter") if "parameter" in scope.closed else self._plain
        spellings = [
            *derivatives_meant_for(name, scope),
            times_unit(name, known, scope),
            meant_for(name, [*known, *scope.names(*VARIABLES)], functions),
            nearest(name, [*known, *functions]) if must_be_known else None,
        ]
        return list(dict.fromkeys(filter(None, spellings)))

    def _other_kinds(self, name: str) -> list[Fix]:
        """`c_s` may be the derivative of a function c, and an x or a t a variable that its line lacks."""
        kinds = self.scope.kinds
        if name in ("x", "t"):
            return [self._declare(name, "continuous")]
        base, _, subscript = name.partition("_")
        if not subscript[:1].isalpha() or base in kinds or kinds.get(subscript) == "function":
            return []
        of_variables = all(kinds.get(letter) in VARIABLES for letter in subscript)
        could_be = not {"function", "continuous"} & self.scope.closed and len(set(subscript)) == 1
        return [self._declare(base, "function")] if of_variables or could_be else []

    def _functions(self) -> Iterator[Diagnostic]:
        """A function with no site or derivative of its own, and one too many whose only evidence is doubtful."""
        if "function" in self.scope.closed:
            return
        by_function: dict[str, list[Mention]] = {name: [] for name in self.scope.names("function")}
        for mention in self.found.mentions:
            by_function.get(self.scope.head(mention)[0], []).append(mention)
        spare = len(by_function) - self.found.equations
        for name, mentions in reversed(by_function.items()):
            if any(m.slots or m.primes or self.scope.has_round_site(m) for m in mentions):
                continue
            subscripted = next((mention for mention in mentions if mention.spelling != name), None)
            if subscripted is None and (rivals := self._rivals(name)):
                message = f"`{name}` is read as a function, although it has no site or derivative of its own."
                yield _doubt(mentions[0].span, message, [self._declare(rival, "function", name) for rival in rivals])
            elif subscripted and spare > 0 and name not in CUSTOMARY_FUNCTIONS:
                spare -= 1
                spelling = subscripted.spelling
                message = f"`{spelling}` makes `{name}` a function, and there are more functions than equations."
                fixes = [self._declare(spelling, "parameter"), self._declare(name, "function")]
                yield _doubt(subscripted.span, message, fixes)

    def _rivals(self, name: str) -> list[str]:
        """The names that could be the function in its place, itself first; none if a derivative holds it alone."""
        rivals = [name]
        for indices in self.found.differentiated:
            inside = {self.found.mentions[index].spelling for index in indices}
            if name in inside:
                others = sorted(inside.intersection(self._plain) - self.scope.declared)
                if not others:
                    return []
                rivals += others
        return list(dict.fromkeys(rivals))

    def _variables(self) -> Iterator[Diagnostic]:
        """An unusual letter that is a variable by one subscript alone, as the v of `u_xv`, or that also stands bare."""
        scope = self.scope
        unusual = {name for name in scope.continuous if stem(name) not in LIKELY_VARIABLES}
        if not unusual or "continuous" in scope.closed or len(unusual) == len(scope.continuous):
            return
        places = Counter(occurrence.name for occurrence in self.occurrences if occurrence.kind == "continuous")
        for mention in self.found.mentions:
            name, subscripts = scope.head(mention)
            letters = scope.letters(subscripts) if scope.kinds.get(name) == "function" else []
            for letter in (letter for letter in letters if letter.text in unusual):
                if places[letter.text] <= self._spellings[mention.spelling] or letter.text in self._spellings:
                    span = Span(mention.base.start, subscripts[-1].end)
                    product = f"{self.text[span.start : letter.start]}*{self.text[letter.start : span.end]}"
                    fixes = [rewrite(span, product)] if letter is not letters[0] and "{" not in product else []
                    fixes += self._declare(letter.text, "continuous"), self._declare(mention.spelling, "parameter")
                    message = f"`{mention.spelling}` is read as a derivative, which makes `{letter.text}` a variable."
                    yield _doubt(span, message, fixes)
                    break

    def _steps(self) -> Iterator[Diagnostic]:
        """In `u_t = u(t - 1)` and `u'(x) = u(x - 1)` the step makes a lattice, though a delay may be meant."""
        scope = self.scope
        doubtful = CUSTOMARY_CONTINUOUS.intersection(scope.lattice) - scope.declared
        if not doubtful:
            return
        doubtful -= {slot.tokens[0].text for m in self.found.mentions for slot in m.slots if slot.braced}
        for mention in self.found.mentions:
            name, subscripts = scope.head(mention)
            if scope.kinds.get(name) != "function":
                continue
            letters = [letter.text for letter in scope.letters(each for each in subscripts if each.kind == "subscript")]
            if mention.primes and len(mention.round_slots) == 1 and scope.of_blocks not in self._in_solutions:
                letters.append(mention.round_slots[0].tokens[0].text)
            for letter in sorted(doubtful.intersection(letters)):
                doubtful -= {letter}
                message = (
                    f"`{letter}` is read as a lattice variable, so `{self.text[slice(*mention.span)]}` is no "
                    f"derivative by {letter}. If the steps in {letter} are delays, declare it continuous."
                )
                fixes = [self._declare(letter, "continuous", scope.of_blocks or ""), self._declare(letter, "lattice")]
                yield _doubt(mention.span, message, fixes)


def _doubt(span: Span, message: str, fixes: list[Fix], severity: Severity = "warning") -> Diagnostic:
    return Diagnostic(span, severity, "unknown-name", message, tuple(fixes))

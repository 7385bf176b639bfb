"""Where a name has a second reading, a warning says which one was taken and offers each as a fix."""

from collections import Counter
from collections.abc import Iterator, Sequence

from tanhwave.language.diagnostics import Diagnostic, Fix, Severity, Span, rewrite
from tanhwave.language.edits import declaring
from tanhwave.language.glued import Glued, factors
from tanhwave.language.mentions import Mention, Survey
from tanhwave.language.model import Kind, Occurrence
from tanhwave.language.scope import VARIABLES, Scope
from tanhwave.language.statements import Statement
from tanhwave.language.vocabulary import (
    CUSTOMARY_CONTINUOUS,
    CUSTOMARY_LATTICE,
    DESCRIPTIONS,
    GREEK_NAMES,
    is_symbolic,
    nearest,
    stem,
)

_MOST_DOUBTS = 100
_PLAIN_VARIABLES = CUSTOMARY_CONTINUOUS | {"r", "s", "theta", "phi"}

Reading = tuple[str, Fix]
"""What a name may have been meant for, in words and as a fix."""


def doubts_about_system(
    text: str,
    statements: list[Statement],
    found: Survey,
    scope: Scope,
    occurrences: list[Occurrence],
    products: list[Glued],
    broken: list[Span],
) -> list[Diagnostic]:
    """Also the errors for undeclared parameters, which get the same readings. A broken line gets no more than its error."""
    doubts = _Doubts(text, statements, found, scope, occurrences, broken)
    diagnostics: list[Diagnostic] = []
    sources = [doubts.products(products), doubts.parameters()]
    if not broken:
        sources += [doubts.functions(), doubts.variables(), doubts.brackets(), doubts.notation()]
    for source in sources:
        for count, diagnostic in enumerate(source):
            if count == _MOST_DOUBTS:
                break
            diagnostics.append(diagnostic)
    return diagnostics


def doubts_about_block(scope: Scope, occurrences: list[Occurrence]) -> list[Diagnostic]:
    """A mistyped parameter, or a constant glued to a variable, would pass for a free constant."""
    diagnostics: list[Diagnostic] = []
    suspects = [o for o in occurrences if o.kind == "constant" and (o.name == "i" or not is_symbolic(o.name))]
    for occurrence in suspects[:_MOST_DOUBTS]:
        name, span = occurrence.name, occurrence.span
        local = {other.name for other in occurrences if other.block is not None}
        spellings = _other_spellings(name, [*scope.names("parameter"), *local], scope.names(*VARIABLES))
        if spellings:
            message = f"`{name}` is read as a free constant. Did you mean `{spellings[0]}`?"
            fixes = tuple(rewrite(span, spelling) for spelling in spellings)
            diagnostics.append(Diagnostic(span, "warning", "unknown-name", message, fixes))
    return diagnostics


def _other_spellings(name: str, constants: list[str], needed: list[str]) -> list[str]:
    """What a plain name may be a slip for: the imaginary unit, a product with a `needed` name, or a name like it."""
    if name in ("i", "Pi"):
        return ["I" if name == "i" else "pi"]
    if pieces := factors(name, constants, needed):
        return ["*".join(pieces)]
    if is_symbolic(name) or len(stem(name)) < 4:
        return []
    others = [other for other in constants if stem(other) != stem(name)]
    meant = nearest(name, [*sorted(GREEK_NAMES), *others], 0.8)
    return [meant] if meant and abs(len(meant) - len(name)) < 2 and meant != stem(name) else []


class _Doubts:
    def __init__(
        self,
        text: str,
        statements: list[Statement],
        found: Survey,
        scope: Scope,
        occurrences: list[Occurrence],
        broken: list[Span],
    ) -> None:
        self.text = text
        self.statements = statements
        self.found = found
        self.scope = scope
        self.occurrences = occurrences
        self.broken = broken
        self.plain = sorted({occurrence.name for occurrence in occurrences if occurrence.kind == "parameter"})
        self.strict = "parameter" in scope.closed

    def _declare(self, name: str, kind: Kind, instead_of: Sequence[str] = ()) -> Fix:
        """A new declaration line is the whole list of its kind, so it names the inferred ones too."""
        others = self.plain if kind == "parameter" else self.scope.names(kind)
        if kind == "continuous":
            others = list(self.scope.continuous)
        names = [] if kind in self.scope.closed else [other for other in others if other not in instead_of]
        edits = declaring(self.text, self.statements, self.occurrences, {kind: list(dict.fromkeys([*names, name]))})
        return Fix(f"Declare {name} as {DESCRIPTIONS[kind]}", edits)

    def _is_broken(self, span: Span) -> bool:
        return any(line.start <= span.start < line.end for line in self.broken)

    def products(self, products: list[Glued]) -> Iterator[Diagnostic]:
        for glued in products:
            whole, written = glued.whole, self.text[glued.span.start : glued.span.end]
            fixes = [rewrite(glued.span, glued.product)]
            is_bare = whole.span == whole.base.span
            if glued.span == whole.base.span:
                fixes.append(self._declare(whole.base.text, "parameter" if is_bare else "function"))
            severity: Severity = "error" if self.strict and is_bare else "warning"
            message = f"`{written}` is read as the product {glued.product}."
            if not self._is_broken(glued.span):
                yield Diagnostic(glued.span, severity, "unknown-name", message, tuple(fixes))

    def parameters(self) -> Iterator[Diagnostic]:
        """The names that are parameters because they are nothing else."""
        undeclared = [o for o in self.occurrences if o.kind == "parameter" and o.name not in self.scope.declared]
        if not undeclared:
            return
        # What a broken line would have said about a name is unknown.
        unsure = {t.text for s in self.statements if s.span in self.broken for t in s.tokens}
        in_equations = {mention.spelling for mention in self.found.mentions}
        readings: dict[str, list[str]] = {}
        for occurrence in undeclared:
            name, span = occurrence.name, occurrence.span
            if name.partition("_")[0] in unsure:
                continue
            if name not in readings:
                readings[name] = self._spellings(name, unused=name not in in_equations)
            others = [rewrite(span, spelling) for spelling in readings[name]] + self._other_kinds(name)
            guess = f" Did you mean `{readings[name][0]}`?" if readings[name] else ""
            if self.strict:
                message = f"`{name}` is not declared.{guess}"
                yield Diagnostic(span, "error", "unknown-name", message, (*others, self._declare(name, "parameter")))
            elif others or name not in in_equations:
                taken = "is read as a parameter" if name in in_equations else "is in no equation"
                message = f"`{name}` {taken}.{guess or ' Declare it, to say what it is.'}"
                yield Diagnostic(span, "warning", "unknown-name", message, (*others, self._declare(name, "parameter")))

    def _spellings(self, name: str, unused: bool) -> list[str]:
        scope = self.scope
        functions, variables = scope.names("function"), scope.names(*VARIABLES)
        known = scope.names("parameter") if self.strict else self.plain
        spellings = [
            f"{function}_{name[len(function) :]}"
            for function in functions
            if name.startswith(function) and not is_symbolic(name) and set(name[len(function) :]) <= set(variables)
        ]
        spellings += _other_spellings(name, [*known, *variables], functions)
        if self.strict or unused:
            spellings += filter(None, [nearest(name, [*known, *functions])])
        return list(dict.fromkeys(spellings))

    def _other_kinds(self, name: str) -> list[Fix]:
        """`c_s` may be the derivative of a function c, and an x or t a variable that its line lacks."""
        if name in ("x", "t"):
            return [self._declare(name, "continuous")]
        base, _, subscript = name.partition("_")
        if not subscript[:1].isalpha() or base in self.scope.kinds or self.scope.kinds.get(subscript) == "function":
            return []
        is_variable = all(self.scope.kinds.get(letter) in VARIABLES for letter in subscript)
        is_open = not {"function", "continuous"} & self.scope.closed and len(set(subscript)) == 1
        return [self._declare(base, "function")] if is_variable or is_open else []

    def _mentions_by_function(self) -> dict[str, list[Mention]]:
        mentions: dict[str, list[Mention]] = {name: [] for name in self.scope.names("function")}
        for mention in self.found.mentions:
            mentions.get(self.scope.head(mention)[0], []).append(mention)
        return mentions

    def functions(self) -> Iterator[Diagnostic]:
        """A function with no site or derivative of its own, and one too many that has one spelling only."""
        if "function" in self.scope.closed:
            return
        by_function = self._mentions_by_function()
        spare = len(by_function) - self.found.equations
        for name, mentions in reversed(by_function.items()):
            first = mentions[0]
            if any(m.slots or m.primes or self.scope.has_round_site(m) for m in mentions):
                continue
            if all(mention.spelling == name for mention in mentions):
                if rivals := self._rivals(name):
                    message = f"`{name}` is read as a function, although it has no site or derivative of its own."
                    fixes = [self._declare(other, "function", instead_of=[name]) for other in rivals]
                    yield Diagnostic(first.span, "warning", "unknown-name", message, tuple(fixes))
            elif spare > 0 and len({mention.spelling for mention in mentions if mention.subscripts}) <= self._few(name):
                spare -= 1
                message = f"`{first.spelling}` makes `{name}` a function, and there are more functions than equations."
                subscripted = next(mention for mention in mentions if mention.subscripts)
                fixes = [self._declare(subscripted.spelling, "parameter"), self._declare(name, "function")]
                message = message.replace(first.spelling, subscripted.spelling, 1)
                yield Diagnostic(subscripted.span, "warning", "unknown-name", message, tuple(fixes))

    def _few(self, name: str) -> int:
        return 0 if name in ("u", "v", "w") else len(self.scope.continuous) + len(self.scope.lattice)

    def _rivals(self, name: str) -> list[str]:
        """The names that could be the function in its place, itself first; none if a derivative holds it alone."""
        rivals = [name]
        for indices in self.found.differentiated:
            inside = {self.found.mentions[index].spelling for index in indices}
            if name in inside:
                others = [other for other in self.plain if other in inside and other not in self.scope.declared]
                if not others:
                    return []
                rivals += others
        return list(dict.fromkeys(rivals))

    def variables(self) -> Iterator[Diagnostic]:
        """A letter that is a variable by one subscript alone, as the v of `u_xv`."""
        scope = self.scope
        unusual = [name for name in scope.continuous if stem(name) not in _PLAIN_VARIABLES]
        if not unusual or "continuous" in scope.closed or len(unusual) == len(scope.continuous):
            return
        places = Counter(occurrence.name for occurrence in self.occurrences if occurrence.kind == "continuous")
        for mention in self.found.mentions:
            name, subscripts = scope.head(mention)
            letters = scope.letters(subscripts) if scope.kinds.get(name) == "function" else []
            same = sum(other.spelling == mention.spelling for other in self.found.mentions)
            bare = {other.spelling for other in self.found.mentions}
            doubtful = [t for t in letters if t.text in unusual and (places[t.text] <= same or t.text in bare)]
            if not doubtful:
                continue
            letter, span = doubtful[0], Span(mention.base.start, subscripts[-1].end)
            fixes = [self._declare(letter.text, "continuous"), self._declare(mention.spelling, "parameter")]
            if letter is not letters[0]:
                product = f"{self.text[span.start : letter.start]}*{self.text[letter.start : span.end]}"
                fixes[:0] = [] if "{" in product else [rewrite(span, product)]
            message = f"`{mention.spelling}` is read as a derivative, which makes `{letter.text}` a variable."
            yield Diagnostic(span, "warning", "unknown-name", message, tuple(fixes))

    def brackets(self) -> Iterator[Diagnostic]:
        """Round brackets that are read as a factor, and look like a site or an argument."""
        scope = self.scope
        for mention in self.found.mentions:
            if len(mention.round_slots) != 1 or mention.slots or not (slot := mention.round_slots[0]).variable:
                continue
            name, inner = mention.spelling, slot.variable.text
            is_function = scope.kinds.get(scope.head(mention)[0]) == "function"
            if (is_function and scope.has_round_site(mention)) or self.text[mention.end] != "(":
                continue
            span = Span(mention.base.start, self.text.index(")", slot.span.end) + 1)
            written, inside = self.text[span.start : mention.end], self.text[slot.span.start : slot.span.end]
            fixes = [rewrite(span, f"{written}*({inside})")]
            may_be_site = inner not in scope.kinds and "lattice" not in scope.closed and name not in scope.declared
            if slot.looks_shifted and may_be_site and (not scope.lattice or inner in CUSTOMARY_LATTICE):
                fixes.append(rewrite(span, f"{written}[{inside}]"))
            elif slot.shifted or name in scope.declared:
                continue
            message = f"`{written}({inside})` is read as a product, not as a function at a site or of an argument."
            yield Diagnostic(span, "warning", "syntax", message, tuple(fixes))

    def notation(self) -> Iterator[Diagnostic]:
        """A prime among other derivatives, and a continuous variable beside a site in braces."""
        scope = self.scope
        primes = [prime for mention in (*self.found.mentions, *self.found.marks) for prime in mention.primes]
        if primes and scope.prime and (len(scope.continuous) > 1 or self._prime_is_in_doubt()):
            fixes = [
                Fix(
                    f"Write each prime as _{name}",
                    tuple(rewrite(prime.span, "_" + name * len(prime.text)).edits[0] for prime in primes),
                )
                for name in dict.fromkeys([scope.prime, *scope.continuous, "t"])
                if name in scope.continuous or "continuous" not in scope.closed
            ]
            if not self._explicit_only():
                message = f"A prime is read as a derivative by {scope.prime}."
                yield Diagnostic(primes[0].span, "warning", "syntax", message, tuple(fixes))

    def _prime_is_in_doubt(self) -> bool:
        prime = self.scope.prime
        if prime == "t" or prime in self.scope.declared:
            return False
        slots = (slot for mention in self.found.mentions for slot in (*mention.slots, *mention.round_slots))
        return prime not in CUSTOMARY_CONTINUOUS or all(slot.tokens[0].text != prime for slot in slots)

    def _explicit_only(self) -> bool:
        """Whether x is a variable only for being written bare, which has a diagnostic of its own."""
        bare = sum(mention.spelling == "x" for mention in self.found.mentions)
        return self.scope.continuous == ("x", "t") and bare == sum(o.name == "x" for o in self.occurrences)

"""The statements above the first solution block, read as a system."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

from tanhwave.language import limits
from tanhwave.language.delays import delayed_fields
from tanhwave.language.diagnostics import Diagnostic, Edit, Span, Unreadable, syntax_error
from tanhwave.language.domains import compared
from tanhwave.language.expressions import Field
from tanhwave.language.lines import newline_of
from tanhwave.language.model import Assumption, Domains, End, Equation, Kind, Occurrence, System
from tanhwave.language.names.ambiguities import Ambiguities
from tanhwave.language.names.complex_advice import idle_conjugates
from tanhwave.language.names.conjugates import mark_calls_of_system
from tanhwave.language.names.delays import mark_arguments
from tanhwave.language.names.fractional import ambiguities_of_orders, refuse_fractional
from tanhwave.language.names.implicit_products import Glued, pull_apart, pull_off_units
from tanhwave.language.names.inference import infer
from tanhwave.language.names.integrals import ambiguities_of_integrals, integral_or_sum
from tanhwave.language.names.leibniz import refuse_leibniz
from tanhwave.language.names.notation import ambiguities_of_notation
from tanhwave.language.names.resolver import Resolver, unknown_name
from tanhwave.language.names.scope import Scope
from tanhwave.language.names.typos import unused_name
from tanhwave.language.parsing import domains, ends, relations, settings
from tanhwave.language.parsing.extent import measure
from tanhwave.language.syntax.mentions import Mentions, survey
from tanhwave.language.syntax.statements import Statement, names_ends
from tanhwave.language.trees import symbols, walk
from tanhwave.language.vocabulary import DECLARATIONS, DESCRIPTIONS


@dataclass(frozen=True, slots=True)
class ReadSystem:
    system: System
    scope: Scope
    """With the parameters too."""
    diagnostics: list[Diagnostic]
    occurrences: list[Occurrence]
    constants: list[domains.Entry]
    """The names on its `real` and `complex` lines that are not its own, and so belong to solution blocks."""


def read_system(text: str, statements: list[Statement], below: list[Statement]) -> ReadSystem:
    """`below` are the lines of its solution blocks. Raises `Unreadable` only for a limit that the whole passes."""
    return _SystemReader(text, statements).read(below)


class _SystemReader:
    def __init__(self, text: str, statements: list[Statement]) -> None:
        self.text = text
        self.statements = statements
        self.diagnostics: list[Diagnostic] = []
        self.occurrences: list[Occurrence] = []
        self.declarations: dict[Kind, list[str]] = {}
        self.name: str | None = None
        self.equations: list[Equation] = []
        self.assumptions: list[Assumption] = []
        self.domains: list[domains.Entry] = []
        self.ends: dict[str, End] = {}
        self.degrees: dict[str, int] = {}
        self.ansatz: dict[str, Span] = {}
        self.broken: list[Statement] = []
        self.unfinished: set[Kind] = set()
        """The kinds whose declaration line is broken: the names that it lacks are inferred, and not refused."""

    def read(self, below: list[Statement]) -> ReadSystem:
        self._count_names()
        for statement in self.statements:
            if statement.keyword in DECLARATIONS:
                self._declare(statement)
        found, scope, products = self._infer(below)
        for statement in self.statements:
            meant = ends.mistaken_for_equation(statement, scope)
            self._read(meant if meant and not names_ends(self.statements) else statement, scope)
        self.occurrences.sort(key=lambda occurrence: occurrence.span)
        doubts = Ambiguities(self.text, self.statements, below, self.broken, found, scope, self.occurrences, products)
        self.diagnostics += doubts.diagnostics()
        if not self.broken:
            self.diagnostics += ambiguities_of_notation(self.text, found, scope)
            self.diagnostics += ambiguities_of_orders(self.text, found, scope)
        self._check_whole(scope)
        self.diagnostics += domains.conflicts(self.domains, self.assumptions, Domains())
        system = self._system(scope)
        scope.has_delays = any(delayed_fields(system))
        if system.complex_fields and system.readable:
            self.diagnostics += self._idle_conjugates(system)
        constants = self._place_domains(scope, below) if self.domains else []
        return ReadSystem(system, scope, self.diagnostics, self.occurrences, constants)

    def _infer(self, below: list[Statement]) -> tuple[Mentions, Scope, list[Glued]]:
        """Find the kinds of the names. They show how some tokens are meant, and that in turn may change the kinds."""
        formulas = [s.tokens for s in self.statements if not s.keyword and not relations.is_prose(s)]
        others = [s.tokens for s in self.statements if s.keyword not in ("", "system")]

        def inferred() -> tuple[Mentions, Scope]:
            found = survey(formulas)
            return found, infer(found, self.declarations, self.unfinished, [*self.statements, *below])

        found, scope = inferred()
        if mark_calls_of_system(formulas, others, found, scope):
            found, scope = inferred()
        if pull_off_units(formulas, found, scope):
            found, scope = inferred()
        if products := pull_apart(formulas, found, scope):
            found, scope = inferred()
        # One marked site can show the function or the variable that tells another, but a third round finds no more.
        for _ in range(2):
            if not mark_arguments(found.mentions, scope):
                break
            found, scope = inferred()
        return found, scope, products

    def _idle_conjugates(self, system: System) -> Iterator[Diagnostic]:
        real = {*system.parameters} - {entry.name for entry in self.domains}
        real -= {symbol.name for symbol in compared(system.assumptions)}
        start = next(statement for statement in self.statements if not statement.keyword).span.start
        indent = self.text[len(self.text[:start].rstrip(" \t")) : start]
        sides = (side for equation in system.equations for side in (equation.left, equation.right))
        line_end = newline_of(self.text) + indent
        return idle_conjugates(sides, real, lambda name: Edit(Span(start, start), f"complex {name}{line_end}"))

    def _place_domains(self, scope: Scope, below: list[Statement]) -> list[domains.Entry]:
        """Note where the system's own names stand on `real` and `complex` lines, and return the other entries."""
        constants = [entry for entry in self.domains if entry.name not in scope.kinds]
        in_blocks = {token.text for statement in below for token in statement.tokens} if constants else set()
        for name, _, span in self.domains:
            if name in scope.kinds:
                self.occurrences.append(Occurrence(name, scope.kinds[name], span))
            elif name.partition("_")[0] not in in_blocks and not self.broken:
                self.diagnostics.append(unused_name(name, span, "no equation and no solution", scope.kinds))
        self.occurrences.sort(key=lambda occurrence: occurrence.span)
        return constants

    def _count_names(self) -> None:
        names: set[str] = set()
        for statement in self.statements:
            for index, token in enumerate(statement.tokens):
                if token.kind == "name":
                    names.add(token.text)
                elif token.kind == "subscript":
                    names.add(f"{statement.tokens[index - 1].text}_{token.text}")
            if len(names) > limits.NAMES:
                raise limits.past_limit(statement.span, "different names in a system", limits.NAMES)

    def _declare(self, statement: Statement) -> None:
        kind = DECLARATIONS[statement.keyword]
        names = self.declarations.setdefault(kind, [])
        try:
            for name, span in settings.declared_names(self.text, statement):
                for other, taken in self.declarations.items():
                    if name in taken:
                        raise syntax_error(span, f"Expected a new name: `{name}` is already {DESCRIPTIONS[other]}.")
                names.append(name)
                self.occurrences.append(Occurrence(name, kind, span, defines=True))
        except Unreadable as error:
            self.diagnostics.append(error.diagnostic)
            self.broken.append(statement)
            self.unfinished.add(kind)

    def _read(self, statement: Statement, scope: Scope) -> None:
        resolver = Resolver(self.text, scope, "assumption" if statement.keyword else "equation")
        try:
            match statement.keyword:
                case "":
                    self._equations(statement, resolver)
                case "assume":
                    self._assumptions(statement, resolver)
                case "ends":
                    self._ends(statement, resolver)
                case "real" | "complex":
                    self.domains += domains.entries(self.text, statement, scope)
                case "degrees":
                    self._degrees(statement, resolver)
                case "ansatz":
                    self.ansatz.update(settings.ansatz_names(self.text, statement))
                case "system" if statement is self.statements[0]:
                    self.name = statement.label(self.text) or None
                case "system":
                    raise syntax_error(statement.span, "Expected one system here, and this line starts another.")
                case "where":
                    message = "Expected `assume`, or a `solution` line above: `where` belongs in a solution block."
                    raise syntax_error(statement.span, message)
        except Unreadable as error:
            self.diagnostics.append(error.diagnostic)
            self.broken.append(statement)
        self.diagnostics += [*resolver.warnings, *(doubt for _, doubt in resolver.doubtful_bases)]
        self.occurrences += resolver.occurrences

    def _equations(self, statement: Statement, resolver: Resolver) -> None:
        refuse_fractional(self.text, statement, resolver.scope)
        refuse_leibniz(self.text, statement, resolver.scope)
        try:
            for equation in relations.equations(statement, resolver):
                measure(equation.left, {})
                measure(equation.right, {})
                self.equations.append(equation)
        except Unreadable as error:
            cause = integral_or_sum(self.text, statement, resolver.scope)
            if cause is None or error.diagnostic.code == "limit":
                raise
            resolver.warnings.clear()
            raise Unreadable(cause) from None
        for doubt in ambiguities_of_integrals(self.text, statement, resolver.scope):
            fixes = tuple(fix for each in resolver.warnings if each.span == doubt.span for fix in each.fixes)
            others = [each for each in resolver.warnings if each.span != doubt.span]
            resolver.warnings[:] = [*others, replace(doubt, fixes=fixes)]

    def _assumptions(self, statement: Statement, resolver: Resolver) -> None:
        for assumption in relations.assumptions(statement, resolver):
            measure(assumption.left, {})
            measure(assumption.right, {})
            self.assumptions.append(assumption)

    def _ends(self, statement: Statement, resolver: Resolver) -> None:
        for end in ends.entries(statement, resolver):
            if end.function in self.ends:
                raise syntax_error(end.span, f"Expected one pair of states for `{end.function}`, and this is a second.")
            self.ends[end.function] = end

    def _degrees(self, statement: Statement, resolver: Resolver) -> None:
        for name, name_span, degree, span in settings.degree_entries(self.text, statement):
            if resolver.scope.kinds.get(name) != "function":
                raise unknown_name(name, name_span, resolver.scope, "function")
            if name in self.degrees:
                raise syntax_error(span, f"Expected one degree for `{name}`, and this is a second.")
            resolver.note(name, "function", name_span)
            self.degrees[name] = degree

    def _check_whole(self, scope: Scope) -> None:
        """What no single line shows. A broken line would explain any of it."""
        if self.broken or not self.statements:
            return
        faults: list[tuple[Span, str]] = []
        if not self.equations:
            faults.append((self.statements[0].span, f"Expected an equation below this line. {settings.TITLE_ADVICE}"))
        for equation in self.equations:
            if not any(isinstance(node, Field) for side in (equation.left, equation.right) for node in walk(side)):
                message = (
                    "Expected an unknown function, with a site or a derivative such as u[n+1], u' or u_x. "
                    "A condition on parameters starts with `assume`."
                )
                faults.append((equation.span, message))
        if len(self.equations) > len(scope.names("function")):
            self.diagnostics += filter(None, (self._doubt_about_formula(equation) for equation in self.equations))
        if not faults and not scope.lattice and not scope.continuous:
            faults.append((self.equations[0].span, "Expected a site or a derivative: the system has no variable."))
        self.diagnostics += [Diagnostic(span, "error", "syntax", message) for span, message in faults]

    def _doubt_about_formula(self, equation: Equation) -> Diagnostic | None:
        """A spare equation such as `u = w^2` or `u = tanh(x)` was hardly meant as one of the system."""
        left, right = equation.left, equation.right
        if not isinstance(left, Field) or any((*left.shift, *left.orders)) or not symbols(right):
            return None
        if any(isinstance(node, Field) for node in walk(right)):
            return None
        message = (
            f"This is read as one more equation, with no unknown function on its right. To substitute for "
            f"{left.function}, write the equations in the new function. A solution goes below a `solution` line."
        )
        return Diagnostic(equation.span, "warning", "syntax", message)

    def _system(self, scope: Scope) -> System:
        if "parameter" not in scope.closed:
            inferred = {occurrence.name for occurrence in self.occurrences if occurrence.kind == "parameter"}
            scope.kinds.update(dict.fromkeys(sorted(inferred), "parameter"))
        statements = self.statements
        return System(
            name=self.name,
            lattice=scope.lattice,
            continuous=scope.continuous,
            functions=tuple(scope.names("function")),
            parameters=tuple(scope.names("parameter")),
            equations=tuple(self.equations),
            assumptions=tuple(self.assumptions),
            degrees=tuple(self.degrees.items()),
            ansatz=tuple(self.ansatz),
            domains=domains.domains_of(self.domains),
            ends=tuple(self.ends.values()),
            complex_fields=scope.complex_fields,
            readable=bool(self.equations) and all(diagnostic.severity != "error" for diagnostic in self.diagnostics),
            span=Span(statements[0].span.start, statements[-1].span.end) if statements else Span(0, 0),
            ansatz_spans=tuple(self.ansatz.values()),
        )

"""The statements of one solution block, read against the system above it."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import islice, pairwise

from tanhwave.language import limits
from tanhwave.language.diagnostics import Diagnostic, Edit, Fix, Span, Unreadable, syntax_error
from tanhwave.language.domains import compared
from tanhwave.language.edits import appended_line
from tanhwave.language.expressions import Constant, Expr, Sum, Symbol
from tanhwave.language.model import Assumption, Definition, Equation, Occurrence, SolutionBlock, System
from tanhwave.language.names import false_variables
from tanhwave.language.names.complex_advice import idle_conjugates
from tanhwave.language.names.conjugates import mark_calls
from tanhwave.language.names.delays import mark_arguments
from tanhwave.language.names.resolver import NEW_SYSTEM_ADVICE, Resolver
from tanhwave.language.names.scope import VARIABLES, Scope
from tanhwave.language.names.typos import MOST_DOUBTS, typos_in_block, unused_name
from tanhwave.language.parsing import domains, relations
from tanhwave.language.parsing.extent import Extent, measure
from tanhwave.language.syntax.mentions import mention_at, mentions_in
from tanhwave.language.syntax.statements import Statement
from tanhwave.language.trees import substitute, symbols
from tanhwave.language.vocabulary import DESCRIPTIONS, DOMAINS


@dataclass(frozen=True, slots=True)
class ReadBlock:
    block: SolutionBlock
    diagnostics: list[Diagnostic]
    occurrences: list[Occurrence]


def read_block(text: str, statements: list[Statement], system: System, scope: Scope, index: int) -> ReadBlock:
    """The first statement is the `solution` line."""
    mark_calls([line.tokens for line in statements[1:]], scope.kinds)
    if scope.has_delays:  # elsewhere the `u(t - 1)` of a block is a product
        mark_arguments([mention for line in statements[1:] for mention in mentions_in(line.tokens)], scope)
    resolver = Resolver(text, scope, "solution", index)
    heads = (mention_at(line.tokens, 0) for line in statements[1:] if line.tokens[0].kind == "name")
    ends = {token.start for line in statements[1:] for token, after in pairwise(line.tokens) if after.kind == "="}
    resolver.with_arguments = {
        head.spelling
        for head in heads
        if head.spelling not in scope.kinds
        and scope.lists_variables(head)
        and head.round_slots[-1].end_of_bracket - 1 in ends
    }
    return _BlockReader(system, resolver).read(statements)


class _BlockReader:
    def __init__(self, system: System, resolver: Resolver) -> None:
        self.text = resolver.text
        self.system = system
        self.kinds = resolver.scope.kinds
        self.resolver = resolver
        self.errors: list[Diagnostic] = []
        self.definitions: dict[str, Definition] = {}
        self.conditions: list[Equation] = []
        self.assumptions: list[Assumption] = []
        self.domains: list[domains.Entry] = []
        self.defining: set[Span] = set()
        self.derivatives: list[Symbol] = []
        """The abbreviations that are spelled like derivatives, as `c_t` is."""

    def read(self, statements: list[Statement]) -> ReadBlock:
        header = statements[0]
        for statement in statements[1:]:
            try:
                self._read(statement)
            except Unreadable as error:
                self.errors.append(error.diagnostic)
        abbreviations: dict[str, Definition] = {}
        functions: dict[str, Definition] = {}
        conditions: list[Equation] = []
        try:
            abbreviations, functions, conditions = self._settle()
        except Unreadable as error:
            self.errors.append(error.diagnostic)
        self.errors += self._faults_of_domains()
        missing = [name for name in self.system.functions if name not in functions]
        if missing and self.system.readable and not self.errors:
            message = f"A solution gives every function, and this one lacks {', '.join(missing)}."
            self.errors.append(Diagnostic(header.span, "error", "wrong-solution", message))
        block = SolutionBlock(
            label=header.label(self.text),
            abbreviations=tuple(abbreviations.values()),
            functions=tuple(functions[name] for name in self.system.functions if name in functions),
            conditions=tuple(conditions),
            assumptions=tuple(self.assumptions),
            domains=domains.domains_of(self.domains),
            readable=not self.errors and not missing,
            span=Span(header.span.start, statements[-1].span.end),
        )
        occurrences = sorted(map(self._classified, self.resolver.occurrences), key=lambda occurrence: occurrence.span)
        powers = {name for name, _ in self.resolver.doubtful_bases if name not in self.definitions}
        doubts = [*self.resolver.warnings, *(doubt for name, doubt in self.resolver.doubtful_bases if name in powers)]
        doubts += typos_in_block(self.resolver.scope, [each for each in occurrences if each.name not in powers])
        doubted = {doubt.span for doubt in doubts}
        if block.readable:
            doubts += [each for each in self._unused_constraints(occurrences) if each.span not in doubted]
        if block.readable and self.system.complex_fields:
            doubts += self._idle_conjugates(block, occurrences)
        if block.readable and self.system.readable and (names := false_variables.false_variables(block, self.system)):
            block = replace(block, false_variables=names)
            doubts.append(false_variables.warning(self.text, block, self.system, occurrences))
        elif block.readable:
            doubts += false_variables.remarks(block, self.system, self.resolver.scope, occurrences)
        return ReadBlock(block, [*self.errors, *doubts], occurrences)

    def _read(self, statement: Statement) -> None:
        if statement.keyword in ("", "where"):
            self._equations(statement)
        elif statement.keyword == "assume":
            for line in relations.assumptions(statement, self.resolver):
                if line.relation == "=":
                    self.conditions.append(Equation(line.left, line.right, line.span))
                else:
                    self.assumptions.append(line)
        elif statement.keyword in DOMAINS:
            for entry in domains.entries(self.text, statement, self.resolver.scope):
                self.domains.append(entry)
                self.resolver.note(entry.name, self.kinds.get(entry.name, "constant"), entry.span)
        else:
            message = f"Expected `{statement.keyword}` above the first solution, among the lines of the system."
            raise syntax_error(statement.span, message)

    def _faults_of_domains(self) -> Iterator[Diagnostic]:
        yield from domains.conflicts(self.domains, self.assumptions, self.system.domains, self.system.assumptions)
        for name, _, span in self.domains:
            if name in self.definitions and name not in self.kinds:
                message = f"Expected a function, a parameter or a constant: `{name}` is an abbreviation."
                yield Diagnostic(span, "error", "syntax", message)

    def _unused_constraints(self, occurrences: list[Occurrence]) -> Iterator[Diagnostic]:
        """A mistyped name on an `assume` or a `real` line would leave the right one without its constraint."""
        if not (self.assumptions or self.domains):
            return
        formulas = [line.value for line in self.definitions.values()]
        formulas += [Sum((line.left, line.right)) for line in self.conditions]
        # A bound on a variable uses its constants, such as the L of 0 < x < L.
        formulas += filter(self._varies, (Sum(line.sides) for line in self.assumptions))
        used = {name for formula in formulas for name in symbols(formula)}
        unused = (each for each in occurrences if each.kind == "constant" and each.name not in used)
        for each in islice(unused, MOST_DOUBTS):
            known = [*sorted(used), *self.system.parameters]
            yield unused_name(each.name, each.span, "no formula of this solution", known)

    def _idle_conjugates(self, block: SolutionBlock, occurrences: list[Occurrence]) -> Iterator[Diagnostic]:
        declared = self.system.domains | block.domains
        real = {each.name for each in occurrences if each.kind == "constant"} - {*declared.real, *declared.complex}
        real -= {symbol.name for symbol in compared((*self.system.assumptions, *block.assumptions))}
        formulas = [line.value for line in self.definitions.values()]
        formulas += [side for line in self.conditions for side in (line.left, line.right)]
        return idle_conjugates(formulas, real, lambda name: appended_line(self.text, block, f"complex {name}"))

    def _equations(self, statement: Statement) -> None:
        for equation in relations.equations(statement, self.resolver):
            left = equation.left
            if isinstance(left, Constant) and left.name == "I" and not statement.keyword:
                message = f"Expected a function or a new name: `{self.text[slice(*left.span)]}` is the imaginary unit."
                raise syntax_error(left.span, message)
            if not isinstance(left, Symbol):
                if not statement.keyword:
                    message = f"Expected a name before `=`. A condition starts with `where`. {NEW_SYSTEM_ADVICE}"
                    start = Span(statement.span.start, statement.span.start)
                    raise syntax_error(left.span, message, Fix("Make it a condition", (Edit(start, "where "),)))
                self.conditions.append(equation)
            elif self.kinds.get(left.name) == "parameter" or (statement.keyword and not self._varies(equation.right)):
                self.conditions.append(equation)
            else:
                self._define(left, equation)

    def _varies(self, expr: Expr) -> bool:
        """`where xi = d*n + c*t` is how an article names an abbreviation."""
        return any(self.kinds.get(name) in VARIABLES for name in symbols(expr))

    def _define(self, symbol: Symbol, equation: Equation) -> None:
        name = symbol.name
        if (kind := self.kinds.get(name)) and kind != "function":
            raise syntax_error(symbol.span, f"Expected a function or a new name: `{name}` is {DESCRIPTIONS[kind]}.")
        if (subscript := name.partition("_")[2]) and set(subscript) <= set(self.system.continuous):
            self.derivatives.append(symbol)
        if name in self.definitions:
            message = f"Expected one formula for `{name}`. Another solution starts with a `solution` line."
            raise syntax_error(symbol.span, message)
        self.definitions[name] = Definition(name, equation.right, equation.span)
        self.defining.add(symbol.span)

    def _settle(self) -> tuple[dict[str, Definition], dict[str, Definition], list[Equation]]:
        """Order the definitions, hold them to the limits, and put in the formula of a function where it is named."""
        uses = {name: symbols(definition.value) for name, definition in self.definitions.items()}
        used = {name for names in uses.values() for name in names}
        for symbol in self.derivatives:
            if symbol.name not in used:
                raise syntax_error(symbol.span, f"Expected a function or an abbreviation. {NEW_SYSTEM_ADVICE}")
        extents: dict[str, Extent] = {}
        varying = {*self.system.lattice, *self.system.continuous}
        abbreviations: dict[str, Definition] = {}
        functions: dict[str, Definition] = {}
        values: dict[str, Expr] = {}
        size = 0
        for name in self._in_order(uses):
            definition = self.definitions[name]
            extents[name] = measure(definition.value, extents)
            if not varying.isdisjoint(uses[name]):
                varying.add(name)
            names_a_function = not values.keys().isdisjoint(uses[name])
            if names_a_function or name in self.kinds:
                size = _grown(size, extents[name].size, definition.span)
            if names_a_function:
                definition = replace(definition, value=substitute(definition.value, values))
            if name in self.kinds:
                functions[name], values[name] = definition, definition.value
            else:
                abbreviations[name] = definition
        for condition in self.conditions:
            for side in (condition.left, condition.right):
                size = _grown(size, measure(side, extents).size, condition.span)
                for name in symbols(side):
                    if name in varying or self.kinds.get(name) == "function":
                        raise syntax_error(side.span, f"Expected a condition on constants: `{name}` is not constant.")
        for line in self.assumptions:
            for side in line.sides:
                size = _grown(size, measure(side, extents).size, line.span)
                if named := [name for name in symbols(side) if self.kinds.get(name) == "function"]:
                    raise syntax_error(side.span, f"Expected constants and variables: `{named[0]}` is a function.")
        return abbreviations, functions, self.conditions

    def _in_order(self, uses: dict[str, tuple[str, ...]]) -> list[str]:
        """Each name after those that it uses, and otherwise as written."""
        done: dict[str, bool] = {}  # False while a name waits for those that it uses
        ordered: list[str] = []
        for root in uses:
            pending = [root]
            while pending:
                name = pending[-1]
                if name in done:
                    if not done[pending.pop()]:
                        done[name] = True
                        ordered.append(name)
                    continue
                done[name] = False
                for used in uses[name]:
                    if done.get(used) is False:
                        message = f"Expected a formula: `{name}` depends on itself. A condition starts with `where`."
                        raise syntax_error(self.definitions[name].span, message)
                pending += [used for used in uses[name] if used in uses and used not in done]
        return ordered

    def _classified(self, occurrence: Occurrence) -> Occurrence:
        """Only now is it known which of the block's own names are given a value."""
        if occurrence.kind != "constant" or occurrence.name not in self.definitions:
            return occurrence
        span = occurrence.span
        return Occurrence(occurrence.name, "abbreviation", span, span in self.defining, occurrence.block)


def _grown(size: int, more: int, span: Span) -> int:
    if size + more > limits.FORMULA_SIZE:
        what = "the size of a solution, with abbreviations expanded,"
        raise limits.past_limit(span, what, limits.FORMULA_SIZE)
    return size + more

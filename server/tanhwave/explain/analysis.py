"""Step 2 as the editor needs it, on every keystroke."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from fractions import Fraction

from tanhwave.explain.equilibria import unreachable_ends
from tanhwave.explain.hover import FunctionDegree, TermDegree, function_degree, term_degree
from tanhwave.explain.outcome import FormAnalysis, outcome
from tanhwave.language import newline_of, write, write_system
from tanhwave.language.diagnostics import Diagnostic, Edit, Fix, Span
from tanhwave.language.expressions import Number
from tanhwave.language.model import Domains, End, Equation, Section, System
from tanhwave.language.vocabulary import nearest
from tanhwave.language.wording import listed
from tanhwave.method.ansatz import ANSATZ_WORDS, Ansatz, chosen
from tanhwave.method.family import Degrees
from tanhwave.method.reductions import reduced
from tanhwave.method.step1_transform import (
    PolynomialSystem,
    Unsupported,
    simplified,
    terms_expression,
    transform,
    written_terms,
)
from tanhwave.method.step2_degrees.balance import lowest_first
from tanhwave.method.step2_degrees.orders import RationalDegrees


@dataclass(frozen=True, slots=True)
class Analysis:
    """The balance of one system. It keeps no polynomials, so that many can be cached: its methods expand again."""

    system: System
    classes: tuple[Ansatz, ...]
    max_degree: int
    """Up to which a search tries every degree, whatever the rule gives."""
    ansatz: tuple[str, ...]
    """The words that chose those classes, and perhaps reductions."""
    errors: tuple[Diagnostic, ...]
    outcomes: tuple[FormAnalysis, ...] = ()
    """One for each polynomial form; none if the method does not apply."""
    of_ends: tuple[Diagnostic, ...] = ()

    @property
    def diagnostics(self) -> tuple[Diagnostic, ...]:
        return self.errors + self._outcome.diagnostics + self.of_ends if self.outcomes else self.errors

    @property
    def degrees(self) -> tuple[Degrees, ...]:
        """Return what the balance rule gives, from the lowest."""
        plain = [each for each in self.outcomes if not each.is_optional] or self.outcomes
        return lowest_first(degrees for each in plain for degrees in each.degrees)

    @property
    def exhaustive(self) -> bool:
        """Return False if the system is so large that `degrees` may lack some."""
        return all(each.exhaustive for each in self.outcomes)

    @property
    def impossible(self) -> bool:
        """Return whether it is proved that the classes hold no solution, of any degree."""
        return bool(self.outcomes) and self._outcome.impossible

    def inferred_domains(self) -> Domains:
        """Return which of the undeclared functions of complex fields are real, and which complex."""
        system = self.system
        if not (system.complex_fields and self.outcomes):
            return Domains()
        undeclared = [name for name in system.functions if name not in (*system.domains.real, *system.domains.complex)]
        found = {system.functions[index] for index in self._form().complex_functions}
        return Domains(*(tuple(name for name in undeclared if (name in found) == each) for each in (False, True)))

    def function(self, name: str) -> FunctionDegree | None:
        """Return the degree of a function, or None if the system has no polynomial form."""
        if not self.outcomes or name not in self.system.functions:
            return None
        index = self.system.functions.index(name)
        return function_degree(self._form(), index, self._shown(), self.classes, self._outcome.pole_kind)

    def term_at(self, offset: int) -> TermDegree | None:
        """Return the degree of the summand of an equation that is written at this place of the section."""
        spans = (term.span for equation in self.system.equations for _, term in written_terms(equation))
        span = next((span for span in spans if span.start <= offset <= span.end), None)
        if not self.outcomes or span is None:
            return None
        return term_degree(self._form(), span, next(iter(self._shown()), None), self._outcome.pole_kind)

    @property
    def is_of_power(self) -> bool:
        """Return whether the degrees are those of a power of the user's functions."""
        return bool(self.outcomes) and self._outcome.is_of_power

    @property
    def power(self) -> str:
        """Return the substitution that a fractional or negative degree asks for, if there is one."""
        return self._outcome.change if self.outcomes else ""

    def substitution(self, section: Section) -> Fix | None:
        """Return the fix for a fractional or negative degree, which adds the substituted system below this one."""
        if not (change := self.power) or not (system := _substituted(self.system)):
            return None
        header, body = write_system(system).split("\n", 1)
        text = f"\n\n{header}\n  # The system above, with {change}.\n{body.rstrip()}"
        end = len(section.text.rstrip("\r\n"))
        edit = Edit(Span(end, end), text.replace("\n", newline_of(section.text)))
        return Fix(f"Substitute {change}, as a new system", (edit,))

    @property
    def _outcome(self) -> FormAnalysis:
        """Return the outcome of the most promising form, since a warning must hold for every form."""
        return min(self.outcomes, key=lambda each: (each.impossible, not each.degrees))

    def _form(self) -> PolynomialSystem:
        return transform(reduced(self.system, self.ansatz))[self.outcomes.index(self._outcome)]

    def _shown(self) -> list[RationalDegrees]:
        """Return the degrees of the rule, with those that the user fixed in their places."""
        given, names = dict(self.system.degrees), self.system.functions
        if given.keys() >= set(names):
            return [tuple(given[name] for name in names)]
        fractions = self._outcome.fractions
        points: tuple[RationalDegrees, ...] = (fractions,) if fractions else self._outcome.degrees
        shown: list[RationalDegrees] = [tuple(map(given.get, names, point)) for point in points]
        return [point for point in shown if point in points] or shown


def analyse(system: System, ansatz: tuple[str, ...] = (), max_degree: int | None = None) -> Analysis:
    """Return the balance for the classes named in `ansatz`, or else in the system itself. It never raises."""
    classes = chosen(system, ansatz)
    highest = max_degree or min(each.degrees_for(system)[0] for each in classes)
    errors = tuple(_unknown_classes(system))
    if not system.readable:  # the reader has said why
        return Analysis(system, classes, highest, ansatz, errors)
    try:
        forms = transform(reduced(system, ansatz))
    except Unsupported as unsupported:
        return Analysis(system, classes, highest, ansatz, errors + unsupported.diagnostics)
    outcomes = tuple(outcome(form, classes, highest, len(forms)) for form in forms)
    of_ends = tuple(unreachable_ends(forms[0], system))
    return Analysis(system, classes, highest, ansatz, errors, outcomes, of_ends)


def _substituted(system: System) -> System | None:
    """Return the system for the simplest power, if that is the only change and its ends can be carried over."""
    try:
        form = transform(reduced(system, ["power"])[:1])[0]
    except Unsupported:
        return None
    change = form.substitution
    if len(change.history) != 1 or not change.is_optional:
        return None
    ends = []
    for end in system.ends:
        (function, first), (_, second) = (change.settling(end.function, state) for state in end.states)
        ends.append(End(write(function), (simplified(first), simplified(second))))
    equations = tuple(Equation(terms_expression(each, form), Number(Fraction(0))) for each in form.equations)
    name = "_".join([system.name or "substituted", *(each.new for each in change.replacements)])
    return replace(form.system, name=name, equations=equations, ends=tuple(ends), degrees=())


def _unknown_classes(system: System) -> Iterator[Diagnostic]:
    known = ANSATZ_WORDS
    for name, span in zip(system.ansatz, system.ansatz_spans, strict=False):
        if name.lower() not in known:
            guess = nearest(name, known)
            hint = f"Did you mean {guess}?" if guess else f"Choose from {listed(known)}."
            fixes = (Fix(f"Change to {guess}", (Edit(span, guess),)),) if guess else ()
            yield Diagnostic(span, "error", "unknown-name", f"There is no ansatz called {name}. {hint}", fixes)

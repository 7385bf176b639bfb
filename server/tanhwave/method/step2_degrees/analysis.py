"""Step 2 as the editor needs it, on every keystroke: bounded in work, and following the chosen classes of waves."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace

from tanhwave.language import newline_of, write_system
from tanhwave.language.diagnostics import Diagnostic, Edit, Fix, Span
from tanhwave.language.model import Section, System
from tanhwave.language.vocabulary import nearest
from tanhwave.method.ansatz import ANSATZE, Ansatz, chosen
from tanhwave.method.results import Degrees
from tanhwave.method.step2_degrees.balance import Balance, Poles, lowest_first
from tanhwave.method.step2_degrees.cells import Effort, Exhausted
from tanhwave.method.step2_degrees.findings import Findings
from tanhwave.method.step2_degrees.hover import FunctionDegree, TermDegree, function_degree, term_degree
from tanhwave.method.step2_degrees.mending import Mend, find_mend
from tanhwave.method.step2_degrees.orders import Point
from tanhwave.method.step2_degrees.wording import listed
from tanhwave.method.terms import PolynomialSystem, Unsupported, polynomial_forms, with_roots, written_terms

_EFFORT = 10_000
_EFFORT_PER_TERM = 20


@dataclass(frozen=True, slots=True)
class Analysis:
    """The balance of one system. It keeps no polynomials, so that many can be cached: the methods expand again."""

    system: System
    classes: tuple[Ansatz, ...]
    max_degree: int
    """Up to which a search tries every degree, whatever the rule gives."""
    diagnostics: tuple[Diagnostic, ...]
    degrees: tuple[Degrees, ...] = ()
    """What the balance rule gives, from the lowest."""
    exhaustive: bool = True
    """False if the system is so large that `degrees` may lack some."""
    impossible: bool = False
    """Whether it is proved that the classes hold no solution, of any degree."""
    _form: int | None = None
    """The index of the polynomial form that is reported on; None if there is none."""
    _points: tuple[Point, ...] = ()
    """That form's degrees, which may be fractions."""

    def function(self, name: str) -> FunctionDegree | None:
        """None if the system has no polynomial form."""
        if self._form is None or name not in self.system.functions:
            return None
        form = polynomial_forms(self.system)[self._form]
        index, is_given = self.system.functions.index(name), name in dict(self.system.degrees)
        with suppress(Exhausted):
            return function_degree(_balance(form), index, self._shown(), self.classes, is_given)
        return None

    def term_at(self, offset: int) -> TermDegree | None:
        """The degree of the summand of an equation that is written at this place of the section."""
        spans = (term.span for equation in self.system.equations for _, term in written_terms(equation))
        span = next((span for span in spans if span.start <= offset <= span.end), None)
        if self._form is None or span is None:
            return None
        return term_degree(polynomial_forms(self.system)[self._form], span, next(iter(self._shown()), None))

    def substitution(self, section: Section) -> Fix | None:
        """The fix for `fractional-degree` and `negative-degree`: the substituted system, added below this section."""
        if self._form is None or self.degrees:
            return None
        form = polynomial_forms(self.system)[self._form]
        try:
            mend = find_mend(_balance(form))
            if mend is None or not mend.roots:
                return None
            system = with_roots(form, mend.roots)
        except (Exhausted, Unsupported):
            return None
        name = "_".join([system.name or "substituted", *(root.name for root in mend.roots)])
        header, body = write_system(replace(system, name=name)).split("\n", 1)
        end = len(section.text.rstrip("\r\n"))
        text = f"\n\n{header}\n  # The system above, with {mend.substitution}.\n{body.rstrip()}"
        edit = Edit(Span(end, end), text.replace("\n", newline_of(section.text)))
        return Fix(f"Substitute {mend.substitution}, as a new system", (edit,))

    def _shown(self) -> list[Point]:
        """The degrees to show: those of the rule, with the ones that the user fixed in their places."""
        given, names = dict(self.system.degrees), self.system.functions
        points = self._points or ([(0,) * len(names)] if given.keys() >= set(names) else [])
        shown = [tuple(given.get(name, each) for name, each in zip(names, point, strict=True)) for point in points]
        return [*([point for point in shown if point in self._points] or shown)]


def analyse(system: System, ansatz: tuple[str, ...] = (), max_degree: int | None = None) -> Analysis:
    """The balance of a system, for the classes named in `ansatz` or else in the system itself. Never raises."""
    classes = chosen(system, ansatz)
    highest = max_degree or min(each.default_degree for each in classes)
    errors = tuple(_unknown_classes(system))
    if not system.readable:  # the reader has said why
        return Analysis(system, classes, highest, errors)
    try:
        forms = polynomial_forms(system)
    except Unsupported as unsupported:
        return Analysis(system, classes, highest, errors + unsupported.diagnostics)
    poles = _poles(classes, forms[0])
    outcomes = [_outcome(form, poles, highest, classes, len(forms)) for form in forms]
    index = min(range(len(forms)), key=lambda each: (outcomes[each].is_impossible, not outcomes[each].degrees))
    return Analysis(
        system,
        classes,
        highest,
        errors + outcomes[index].diagnostics,
        lowest_first({degrees for outcome in outcomes for degrees in outcome.degrees}),
        all(outcome.exhaustive for outcome in outcomes),
        outcomes[index].is_impossible,
        index,
        outcomes[index].degrees or outcomes[index].fractions,
    )


@dataclass(frozen=True, slots=True)
class _Outcome:
    """The balance of one form."""

    degrees: tuple[Degrees, ...]
    exhaustive: bool
    fractions: tuple[Point, ...]
    is_impossible: bool
    diagnostics: tuple[Diagnostic, ...]


def _outcome(form: PolynomialSystem, poles: Poles, highest: int, classes: Sequence[Ansatz], forms: int) -> _Outcome:
    effort = _effort(form, forms)
    degrees: set[Degrees] = set()
    mend: Mend | None = None
    is_impossible = exhaustive = False
    found: list[Diagnostic] = []
    with suppress(Exhausted):
        balance = Balance(form, effort)
        with effort.part():
            degrees.update(balance.rule(highest))
            exhaustive = True
        with effort.part():
            is_impossible = not degrees and balance.is_impossible(poles)
        with effort.part():
            if poles == Poles.SHARED and not is_impossible:
                degrees.update(() if degrees else balance.moving.shared_rule(highest))
            elif exhaustive and not degrees:
                mend = find_mend(balance)
        findings = Findings(balance, poles, listed([each.name for each in classes], "or"))
        found = findings.warnings(mend) if is_impossible else findings.remarks(mend)
    first = {(each.span, each.code): each for each in reversed(found)}
    diagnostics = tuple(sorted(first.values(), key=lambda each: (each.span, each.code)))
    return _Outcome(lowest_first(degrees), exhaustive, (mend.degrees,) if mend else (), is_impossible, diagnostics)


def _effort(form: PolynomialSystem, shares: int = 1) -> Effort:
    return Effort(_EFFORT // shares + _EFFORT_PER_TERM * sum(map(len, form.equations)))


def _balance(form: PolynomialSystem) -> Balance:
    return Balance(form, _effort(form))


def _poles(classes: Sequence[Ansatz], form: PolynomialSystem) -> Poles:
    if form.system.lattice and any(each.shares_poles for each in classes):
        return Poles.SHARED
    is_one = all(len(poles) == 1 for each in classes for poles in each.arrangements(form))
    return Poles.ONE if is_one else Poles.SEVERAL


def _unknown_classes(system: System) -> Iterator[Diagnostic]:
    known = [*ANSATZE, "all"]
    for name, span in zip(system.ansatz, system.ansatz_spans, strict=False):
        if name.lower() not in known:
            guess = nearest(name, known)
            hint = f"Did you mean {guess}?" if guess else f"Choose from {listed(known)}."
            fixes = (Fix(f"Change to {guess}", (Edit(span, guess),)),) if guess else ()
            yield Diagnostic(span, "error", "unknown-name", f"There is no ansatz called {name}. {hint}", fixes)

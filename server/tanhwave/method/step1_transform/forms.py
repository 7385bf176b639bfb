"""From a system as it is written to its polynomial form.

Each written term is expanded into a rational function of atoms, jets and exponentials. Each equation is then multiplied
by its least common denominator, and its terms are collected.
"""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import replace
from itertools import filterfalse
from typing import cast

from tanhwave.budget import Budget
from tanhwave.language import substitute, write
from tanhwave.language.diagnostics import Diagnostic, Span
from tanhwave.language.expressions import Expr, Field, Symbol, difference
from tanhwave.language.model import Assumption, End, Equation, System
from tanhwave.method.printing import sum_expression
from tanhwave.method.step1_transform.assembly import FormDraft, assemble
from tanhwave.method.step1_transform.assumptions import Assumptions
from tanhwave.method.step1_transform.clearing import Coefficient, Collected, ExpandedTerm, cleared, collected, varies
from tanhwave.method.step1_transform.constants import AtomTable, Regrouped, turn
from tanhwave.method.step1_transform.expansion import Expansion, Exponential, LogarithmOf, written_terms
from tanhwave.method.step1_transform.model import Jet, PolynomialSystem
from tanhwave.method.step1_transform.obstacles import Obstacle, Unsupported
from tanhwave.method.step1_transform.ratios import FunctionField, RationalFunction, expansion_budget
from tanhwave.method.step1_transform.text import ratio_expression
from tanhwave.method.substitution import ReducedSystem

_WITHOUT_NAMES = ReducedSystem(System(None, (), (), (), (), ()))


def transform(systems: Iterable[ReducedSystem]) -> tuple[PolynomialSystem, ...]:
    """Return each system as polynomials, or raise `Unsupported`. They share one bound on the work."""
    budget = expansion_budget()
    return tuple(expanded(each, budget).form() for each in systems)


def require_equations(system: System) -> None:
    """Raise `Unsupported` unless the system has equations, functions and variables."""
    if not system.readable:
        reason = "has a line that cannot be read, or no equation."
    elif not system.equations:
        reason = "has no equation."
    elif not system.functions:
        reason = "has no unknown function. Give one a site or a derivative, as in u[n] or u_x."
    elif not system.lattice and not system.continuous:
        reason = "has no independent variable. Give a function a site or a derivative, as in u[n] or u_x."
    else:
        return
    raise Unsupported([Diagnostic(system.span, "error", "syntax", f"This system {reason}")])


def expanded(given: ReducedSystem, budget: Budget | None = None) -> "ExpandedSystem":
    """Return the system expanded and collected. It starts afresh whenever an atom turns out to have finer parts."""
    table, budget = _atom_table(given), budget or expansion_budget()
    while True:
        with suppress(Regrouped):
            return ExpandedSystem(given, table, budget)


def value_of(formula: Expr, given: ReducedSystem = _WITHOUT_NAMES) -> RationalFunction:
    """Return a formula in the names of a system as a rational function of its atoms and jets, or raise `Obstacle`."""
    table, budget = _atom_table(given), expansion_budget()
    while True:
        with suppress(Regrouped):
            return Expansion(given.system, table, budget).term(formula)


def simplified(constant: Expr) -> Expr:
    """Return a formula in names and numbers as a quotient of polynomials in its atoms, or else as it is."""
    with suppress(Obstacle):
        return ratio_expression(value_of(constant))
    return constant


def _atom_table(given: ReducedSystem) -> AtomTable:
    table, substitution = AtomTable(), given.substitution
    table.nonzero.update(map(Symbol, {*given.system.parameters} - substitution.may_vanish))
    table.nonzero.update(each.value for each in substitution.all_unknowns if not isinstance(each.value, Symbol))
    for carrier in substitution.all_carriers:
        table.carried |= dict.fromkeys((*carrier.lattice, *carrier.continuous), carrier.order)
        table.nonzero.update(map(turn, carrier.lattice))
    return table


class ExpandedSystem:
    """A system whose terms are collected, and may still hold exponentials of the functions."""

    def __init__(self, given: ReducedSystem, table: AtomTable, budget: Budget) -> None:
        self.system, self._substitution = given.system, given.substitution
        self._table, self._budget = table, budget
        self._draft, self._assumptions = FormDraft(), Assumptions()
        self.equations, self.denominators = self._draft.equations, self._draft.denominators
        self.errors: list[Diagnostic] = []
        self.exponential_terms: dict[Span, list[int]] = {}
        """The written terms with exponentials, and the functions in those."""
        self.complex_equations: list[list[Collected]] = []
        """For complex fields, the equations that differ from their conjugates."""
        for equation in self.system.equations:
            self._add_equation(equation)
        for assumption in self.system.assumptions:
            with self._at(assumption.span):
                self._add_assumption(assumption)
        for end in self.system.ends:
            with self._at(end.span):
                self._draft.ends.append((self._at_end(end, end.states[0]), self._at_end(end, end.states[1])))
        for condition in given.nonzero:
            with self._at(self.system.span):
                expansion = self._expansion()
                expansion.ratios.divisors.append(expansion.value(condition).numerator)
                self._add_conditions(expansion)

    def form(self) -> PolynomialSystem:
        """Return the polynomial form. A denominator with an exponential that has cancelled demands nothing of it."""
        if not self.errors and any(map(_has_exponential, self.equations)):
            spans = (span for span, functions in self.exponential_terms.items() if functions)
            message = "This term is not polynomial in the functions."
            self.errors += [Diagnostic(span, "error", "not-polynomial", message) for span in spans]
        if self.errors:
            raise Unsupported(self.errors)
        draft = replace(self._draft, denominators=[*filterfalse(_has_exponential, self.denominators)])
        return assemble(self.system, draft, self._table.nonzero, self._substitution)

    def rate(self, function: int, power: int) -> Expr:
        """Return the k for which a power of a function's `Exponential` is exp(k*y)."""
        expansion = self._expansion()
        return ratio_expression(expansion.value(self._table.rates[function]) * expansion.ratios.number(power))

    def nonzero_constants(self) -> list[Expr]:
        """Return the constants that were divided by, or that an assumption keeps from zero."""
        return [*map(self.constant, self._draft.nonzero)]

    @staticmethod
    def constant(coefficient: Coefficient) -> Expr:
        return sum_expression((n, cast("Sequence[tuple[Expr, int]]", atoms)) for atoms, n in coefficient.items())

    def _expansion(self) -> Expansion:
        return Expansion(self.system, self._table, self._budget)

    @contextmanager
    def _at(self, span: Span) -> Iterator[None]:
        try:
            yield
        except Obstacle as obstacle:
            self.errors.append(obstacle.at(span))
            if obstacle.code == "limit":
                raise Unsupported(self.errors) from None

    def _add_equation(self, equation: Equation) -> None:
        expansion = self._expansion()
        parts = []
        for sign, expr in written_terms(equation):
            with self._at(expr.span):
                value = expansion.term(expr)
                parts.append(ExpandedTerm(value if sign > 0 else -value, (expr.span,)))
                if self._table.rates:
                    functions = [key.function for key in value.keys if isinstance(key, Exponential)]
                    self.exponential_terms[expr.span] = functions
        if not self.errors:
            with self._at(equation.span):
                self._draft.equations.append(cleared(expansion.ratios, parts, expansion.units()))
                self._add_conditions(expansion)
                if self.system.complex_fields:
                    self._add_conjugate(equation, expansion)

    def _add_conjugate(self, equation: Equation, expansion: Expansion) -> None:
        value = expansion.conjugate(difference(equation.left, equation.right))
        terms = cleared(expansion.ratios, [ExpandedTerm(value, ())], expansion.units())
        if not _are_proportional(self.equations[-1], terms, expansion.ratios):
            self.complex_equations.append(self.equations[-1])
            self._draft.conjugates.append(terms)
            self._add_conditions(expansion)

    def _add_assumption(self, assumption: Assumption) -> None:
        expansion = self._expansion()
        gap = expansion.value(assumption.left) - expansion.value(assumption.right)
        if any(map(varies, gap.keys)):
            raise Obstacle("syntax", "An assumption is about parameters: it cannot hold a function.")
        terms = collected(expansion.ratios, [(gap.numerator, ())])
        if assumption.relation == "=":
            self._draft.assumed += [term.coefficient for term in terms]
        elif assumption.relation in ("<", ">", "!="):
            if not terms:
                raise Obstacle("syntax", "This assumption is never true: its two sides are equal.")
            expansion.ratios.divisors.append(gap.numerator)
        self._add_conditions(expansion)
        if not self.errors:
            self._check_assumption(assumption, gap)

    def _check_assumption(self, assumption: Assumption, gap: RationalFunction) -> None:
        """An inequality with names below the line is left out: their sign is not known."""
        if gap.denominator.is_constant() or assumption.relation in ("=", "!="):
            sign = 1 if gap.denominator.leading_coefficient() > 0 else -1
            self._assumptions.add(dict(gap.field.terms(gap.numerator * sign)), assumption.relation)
            if self._assumptions.are_contradictory():
                others = "" if assumption is self.system.assumptions[0] else ", given those before it"
                raise Obstacle("syntax", f"This assumption is never true{others}.")

    def _at_end(self, end: End, state: Expr) -> list[Collected]:
        """Return what vanishes where a function of the user's has settled at a state."""
        system, expansion = self.system, self._expansion()
        formula, state = self._substitution.settling(end.function, state)
        origin = (0,) * len(system.lattice), (0,) * len(system.continuous)
        target = expansion.value(state)
        self._add_conditions(expansion)
        with suppress(Obstacle):
            value = expansion.term(substitute(formula, {name: Field(name, *origin) for name in system.functions}))
            if _has_limit(value):
                return collected(expansion.ratios, [((value - target).numerator, (end.span,))])
        raise Obstacle(
            "not-polynomial",
            f"The search runs on new functions, with {end.function} = {write(formula, system)}, and cannot tell the "
            f"ends of {end.function} from theirs. Leave {end.function} out of this line.",
        )

    def _add_conditions(self, expansion: Expansion) -> None:
        """Note what was divided by, and the relations of the atoms that were met."""
        ratios = expansion.ratios
        for factor in ratios.divisor_factors():
            keys = ratios.keys(factor)
            is_unit = len(factor) == 1 and expansion.units().issuperset(keys)
            terms = [] if is_unit else collected(ratios, [(factor, ())])
            if any(map(varies, keys)):
                if terms and not any(isinstance(key, LogarithmOf) for key in keys):
                    self.denominators.append(terms)
            else:
                self._draft.nonzero += [term.coefficient for term in terms]
        for key, relation in ratios.relations.items():
            self._draft.definitions[key] = dict(ratios.terms(relation))


def _are_proportional(first: Sequence[Collected], second: Sequence[Collected], ratios: FunctionField) -> bool:
    """Return whether one equation is a constant multiple of the other."""

    def value(coefficient: Coefficient) -> RationalFunction:
        return ratios.total(ratios.number(n) * ratios.monomial(powers) for powers, n in coefficient.items())

    others = {term.factors: term.coefficient for term in second}
    if others.keys() != {term.factors for term in first}:
        return False
    pairs = [(value(term.coefficient), value(others[term.factors])) for term in first]
    return all((a * pairs[0][1] - b * pairs[0][0]).numerator.is_zero() for a, b in pairs[1:])


def _has_limit(value: RationalFunction) -> bool:
    """Return whether the limits of the functions decide that of a formula. In w/v both might tend to 0."""
    varying = [*filter(varies, value.keys)]
    is_polynomial = not any(map(varies, value.field.keys(value.denominator)))
    return all(isinstance(key, Jet) for key in varying) and (is_polynomial or len(varying) == 1)


def _has_exponential(terms: Iterable[Collected]) -> bool:
    return any(isinstance(key, Exponential) for term in terms for key, _ in term.factors)

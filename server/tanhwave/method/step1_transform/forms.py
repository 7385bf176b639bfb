"""From a system as it is written to its polynomial forms.

1. Expand each written term into a rational function of atoms, jets and exponentials.
2. Multiply each equation by its least common denominator, and collect its terms.
3. If exponentials are left, substitute y = log(w)/k and clear again, once for each sign of each k.
"""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager, suppress
from dataclasses import replace

from tanhwave.budget import Budget
from tanhwave.language import symbols
from tanhwave.language.diagnostics import Diagnostic, Span
from tanhwave.language.expressions import Expr, Symbol
from tanhwave.language.model import Assumption, Equation, System
from tanhwave.method.step1_transform import logarithms
from tanhwave.method.step1_transform.assembly import Draft, assemble
from tanhwave.method.step1_transform.assumptions import Assumptions
from tanhwave.method.step1_transform.clearing import Collected, ExpandedTerm, cleared, collected, varies
from tanhwave.method.step1_transform.constants import AtomTable, Regrouped
from tanhwave.method.step1_transform.expansion import Expansion, Exponential, Logarithm, written_terms
from tanhwave.method.step1_transform.model import PolynomialSystem
from tanhwave.method.step1_transform.obstacles import Obstacle, Unsupported, past_limit
from tanhwave.method.step1_transform.ratios import RationalFunction, expansion_budget
from tanhwave.method.step1_transform.text import ratio_expression

EXPONENTIAL_FUNCTIONS = 6
"""Each function in an exponential doubles the number of forms."""


def polynomial_forms(system: System) -> tuple[PolynomialSystem, ...]:
    """The system as polynomials: one form, or with exponentials of the unknowns one for each choice of signs.

    Raises `Unsupported` if the method does not apply.
    """
    if reason := _not_a_system(system):
        raise Unsupported([Diagnostic(system.span, "error", "syntax", reason)])
    table, budget = AtomTable(), expansion_budget()
    table.nonzero.update(map(Symbol, system.parameters))
    while True:
        with suppress(Regrouped):
            return _Attempt(system, table, budget).forms()


def _not_a_system(system: System) -> str | None:
    if not system.readable:
        return "This system has a line that cannot be read, or no equation."
    if not system.equations:
        return "This system has no equation."
    if not system.functions:
        return "This system has no unknown function. Give one a site or a derivative, as in u[n] or u_x."
    if not system.lattice and not system.continuous:
        return "This system has no independent variable. Give a function a site or a derivative, as in u[n] or u_x."
    return None


class _Attempt:
    """One pass over a system, with the atoms as they are known so far."""

    def __init__(self, system: System, table: AtomTable, budget: Budget) -> None:
        self._system = system
        self._table = table
        self._budget = budget
        self._errors: list[Diagnostic] = []
        self._draft = Draft()
        self._assumptions = Assumptions()
        self._expansions: list[Expansion] = []
        """For each equation of the draft."""
        self._denominators: list[tuple[Expansion, list[Collected]]] = []
        self._exponential_terms: dict[Span, list[int]] = {}
        """The written terms with exponentials, and the functions in those."""

    def forms(self) -> tuple[PolynomialSystem, ...]:
        for equation in self._system.equations:
            self._add_equation(equation)
        for assumption in self._system.assumptions:
            with self._at(assumption.span):
                self._add_assumption(assumption)
        self._settle_denominators()
        powers = logarithms.common_powers([*self._draft.equations, *self._draft.denominators])
        self._check_logarithms(powers)
        forms = []
        if not self._errors:
            with self._at(self._system.span):
                forms = [self._form(choice) for choice in logarithms.signed(powers)]
        if self._errors:
            raise Unsupported(self._errors)
        return tuple(forms)

    @contextmanager
    def _at(self, span: Span) -> Iterator[None]:
        try:
            yield
        except Obstacle as obstacle:
            self._errors.append(obstacle.at(span))
            if obstacle.code == "limit":
                raise Unsupported(self._errors) from None

    def _add_equation(self, equation: Equation) -> None:
        expansion = Expansion(self._system, self._table, self._budget)
        parts = []
        for sign, expr in written_terms(equation):
            with self._at(expr.span):
                value = expansion.term(expr)
                parts.append(ExpandedTerm(value if sign > 0 else -value, (expr.span,)))
                if self._table.rates:
                    functions = [key.function for key in value.keys if isinstance(key, Exponential)]
                    self._exponential_terms[expr.span] = functions
        if not self._errors:
            with self._at(equation.span):
                self._draft.equations.append(cleared(expansion.ratios, parts, expansion.units()))
                self._expansions.append(expansion)
                self._add_conditions(expansion)

    def _add_assumption(self, assumption: Assumption) -> None:
        expansion = Expansion(self._system, self._table, self._budget)
        difference = expansion.value(assumption.left) - expansion.value(assumption.right)
        if any(map(varies, difference.keys)):
            raise Obstacle("syntax", "An assumption is about parameters: it cannot hold a function.")
        terms = collected(expansion.ratios, [(difference.numerator, ())])
        if assumption.relation == "=":
            self._draft.assumed += [term.coefficient for term in terms]
        elif assumption.relation in ("<", ">", "!="):
            if not terms:
                raise Obstacle("syntax", "This assumption is never true: its two sides are equal.")
            expansion.ratios.divisors.append(difference.numerator)
        self._add_conditions(expansion)
        if not self._errors:
            self._check_assumption(assumption, difference)

    def _check_assumption(self, assumption: Assumption, difference: RationalFunction) -> None:
        """An inequality with names below the line is left out: their sign is not known."""
        if difference.denominator.is_constant() or assumption.relation in ("=", "!="):
            sign = 1 if difference.denominator.leading_coefficient() > 0 else -1
            self._assumptions.add(dict(difference.field.terms(difference.numerator * sign)), assumption.relation)
            if self._assumptions.are_contradictory():
                others = "" if assumption is self._system.assumptions[0] else ", given those before it"
                raise Obstacle("syntax", f"This assumption is never true{others}.")

    def _add_conditions(self, expansion: Expansion) -> None:
        """Notes what was divided by, and the relations of the atoms that were met."""
        ratios = expansion.ratios
        units = expansion.units()
        for factor in ratios.divisor_factors():
            keys = ratios.keys(factor)
            is_unit = len(factor) == 1 and units.issuperset(keys)
            terms = [] if is_unit else collected(ratios, [(factor, ())])
            if any(map(varies, keys)):
                if terms and not any(isinstance(key, Logarithm) for key in keys):
                    self._denominators.append((expansion, terms))
            else:
                self._draft.nonzero += [term.coefficient for term in terms]
        for key, relation in ratios.relations.items():
            self._draft.definitions[key] = dict(ratios.terms(relation))

    def _settle_denominators(self) -> None:
        """An exponential that has cancelled from the equations calls for no logarithm, and its denominators go too."""
        left = logarithms.common_powers(self._draft.equations).keys() if self._denominators else set()
        self._denominators = [pair for pair in self._denominators if logarithms.common_powers([pair[1]]).keys() <= left]
        self._draft.denominators = [terms for _, terms in self._denominators]

    def _check_logarithms(self, powers: Mapping[int, int]) -> None:
        if len(powers) > EXPONENTIAL_FUNCTIONS:
            self._errors.append(past_limit("functions in exponentials", EXPONENTIAL_FUNCTIONS).at(self._system.span))
        terms = (term for equation in self._draft.equations for term in equation) if powers else ()
        bare = {function for term in terms for function in logarithms.bare_functions(term, powers)}
        for span, functions in self._exponential_terms.items():
            if mixed := sorted(bare.intersection(functions)):
                name = self._system.functions[mixed[0]]
                message = (
                    f"This term is not polynomial in {name}, and a logarithm does not help, since {name} also stands "
                    f"outside of exp, sin and their like. Differentiate the equation until {name} is left only inside "
                    "them and in derivatives, or take the first terms of the series."
                )
                self._errors.append(Diagnostic(span, "error", "not-polynomial", message))

    def _form(self, powers: Mapping[int, int]) -> PolynomialSystem:
        if not powers:
            return assemble(self._system, self._draft, self._table.nonzero, {})
        rates = self._table.rates
        equations = [
            logarithms.Substitution(expansion, rates, powers).apply(equation)
            for expansion, equation in zip(self._expansions, self._draft.equations, strict=True)
        ]
        denominators = [
            logarithms.Substitution(expansion, rates, powers).apply(terms)
            for expansion, terms in self._denominators
            if not any(logarithms.bare_functions(term, powers) for term in terms)
        ]
        expansion = Expansion(self._system, self._table, self._budget)
        factors: dict[int, Expr] = {}
        nonzero = list(self._draft.nonzero)
        for function, power in powers.items():
            rate = expansion.value(rates[function]) * expansion.ratios.number(power)
            factors[function] = ratio_expression(rate)
            if symbols(factors[function]):
                nonzero.append(dict(expansion.ratios.terms(rate.numerator)))
            profile = Exponential(function, (0,) * len(self._system.lattice)).profile(self._system)
            denominators.append([Collected(((profile, 1),), {(): 1}, ())])
        draft = replace(self._draft, equations=equations, denominators=denominators, nonzero=nonzero)
        return assemble(self._system, draft, self._table.nonzero, factors)

"""The system that u = w^(1/q) turns a polynomial form into."""

from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction
from typing import NamedTuple

from tanhwave.budget import Budget
from tanhwave.language.expressions import Number, Power
from tanhwave.language.model import End, Equation, System
from tanhwave.method.step1_transform.assembly import FormDraft, assemble
from tanhwave.method.step1_transform.clearing import Collected, ExpandedTerm, cleared
from tanhwave.method.step1_transform.constants import AtomTable
from tanhwave.method.step1_transform.expansion import Expansion
from tanhwave.method.step1_transform.model import Jet, Polynomial, PolynomialSystem, Term
from tanhwave.method.step1_transform.obstacles import Obstacle, Unsupported
from tanhwave.method.step1_transform.ratios import RationalFunction, expansion_budget
from tanhwave.method.step1_transform.text import ratio_expression, terms_expression
from tanhwave.method.substitution import Substitution


class Root(NamedTuple):
    """A function, by its index, as the root of a new one. A negative `power` makes it the reciprocal of that."""

    function: int
    name: str
    power: int

    @property
    def written(self) -> str:
        return f"1/{self.name}" if self.power == -1 else f"{self.name}^({Fraction(1, self.power)})"


def with_roots(form: PolynomialSystem, roots: Sequence[Root]) -> System:
    """Return the system in the new functions. At a site, old powers must differ by multiples of `power`."""
    names = {root.function: root.name for root in roots}
    functions = tuple(names.get(function, name) for function, name in enumerate(form.system.functions))
    system = replace(form.system, functions=functions, degrees=())
    indices, budget = {root.function: root.power for root in roots}, expansion_budget()
    try:
        equations = [_substituted(equation, form, indices, budget) for equation in form.equations]
        ends = tuple(_raised(end, form.system, roots, budget) for end in system.ends)
    except Obstacle as obstacle:
        raise Unsupported([obstacle.at(system.span)]) from None
    new = assemble(system, FormDraft(equations), (), Substitution())
    zero = Number(Fraction(0))
    written = tuple(Equation(terms_expression(each, new), zero) for each in new.equations)
    return replace(system, equations=written, ends=ends)


def _raised(end: End, system: System, roots: Sequence[Root], budget: Budget) -> End:
    """Return the ends of the new function. A state 0 has no reciprocal, and raises `Obstacle`."""
    root = next((root for root in roots if system.functions[root.function] == end.function), None)
    if root is None:
        return end
    expansion, power = Expansion(system, AtomTable(), budget), Number(Fraction(root.power))
    first, second = (ratio_expression(expansion.value(Power(state, power))) for state in end.states)
    return End(root.name, (first, second))


def _substituted(
    equation: Polynomial, form: PolynomialSystem, indices: dict[int, int], budget: Budget
) -> list[Collected]:
    expansion = Expansion(form.system, AtomTable(), budget)
    ratios = expansion.ratios
    profiles = {_profile(jet) for term in equation for jet, _ in term.factors if jet.function in indices}
    relative = {profile: ratios.number(1) for profile in profiles}

    def over_function(jet: Jet) -> RationalFunction:
        """Return a derivative of u divided by u, in terms of w: (u*R)' = u*(R' + R*w'/(q*w))."""
        if jet not in relative:
            variable = next(index for index, order in enumerate(jet.orders) if order)
            step = tuple(int(index == variable) for index in range(len(jet.orders)))
            lower = over_function(jet._replace(orders=tuple(map(int.__sub__, jet.orders, step))))
            slope = ratios.generator(jet._replace(orders=step)) / ratios.generator(_profile(jet))
            relative[jet] = expansion.derivative(lower, step) + lower * slope / ratios.number(indices[jet.function])
        return relative[jet]

    parts = []
    for term in equation:
        value = ratios.total(
            ratios.number(int(number))
            * ratios.monomial(tuple((atom.value, int(k)) for atom, k in zip(form.atoms, exponents, strict=True) if k))
            for exponents, number in zip(term.coefficient.monoms(), term.coefficient.coeffs(), strict=True)
        )
        for jet, power in term.factors:
            value *= (over_function(jet) if jet.function in indices else ratios.generator(jet)) ** power
        for profile in sorted(profiles):
            excess = _power(term, profile) - _power(equation[0], profile)
            value *= ratios.generator(profile) ** (excess // indices[profile.function])
        parts.append(ExpandedTerm(value, term.spans))
    return cleared(ratios, parts, profiles)


def _profile(jet: Jet) -> Jet:
    return jet._replace(orders=(0,) * len(jet.orders))


def _power(term: Term, profile: Jet) -> int:
    return sum(power for jet, power in term.factors if _profile(jet) == profile)

"""The degrees of functions and of written terms, as plain data for an editor."""

from collections.abc import Sequence
from dataclasses import dataclass

from tanhwave.language import write
from tanhwave.language.diagnostics import Span
from tanhwave.method.ansatz import Ansatz
from tanhwave.method.results import Degrees
from tanhwave.method.step2_degrees.balance import Balance
from tanhwave.method.step2_degrees.orders import Point, highest, order_of
from tanhwave.method.step2_degrees.wording import assignment, degree_names, formula, maximum, monomials, site_name
from tanhwave.method.terms import PolynomialSystem, function_names, logarithm_expression


@dataclass(frozen=True, slots=True)
class Tie:
    """Terms that share the highest degree at a site."""

    equation: int
    """Counted from 1."""
    site: str
    """`n+1`, or empty without a lattice."""
    terms: tuple[tuple[str, str], ...]
    """Each expanded term, with its degree as a formula."""
    degree: str


@dataclass(frozen=True, slots=True)
class FunctionDegree:
    symbol: str
    """`M`, or `M_u` in a system."""
    values: tuple[str, ...]
    """What the rule gives, from the lowest; a fraction or a negative number if no natural one balances; or nothing."""
    given: bool
    """Whether the user fixed the degree."""
    polynomials: tuple[tuple[str, str], ...]
    """Each chosen ansatz, with its general member of the first degree."""
    substitution: str
    """`y = log(w)` if the degree is that of w, and otherwise empty."""
    ties: tuple[Tie, ...]
    """At the first degrees."""


@dataclass(frozen=True, slots=True)
class SiteDegree:
    site: str
    formula: str
    value: str
    """Empty if no degrees balance."""


@dataclass(frozen=True, slots=True)
class TermDegree:
    span: Span
    sites: tuple[SiteDegree, ...]
    degrees: str
    """The degrees at which the values are taken, as in `M_u = 1, M_v = 2`; empty if none balance."""
    cleared: bool
    """Whether the term is counted as it stands after denominators and exponentials are removed."""


def function_degree(
    balance: Balance, function: int, points: Sequence[Point], classes: Sequence[Ansatz], given: bool
) -> FunctionDegree:
    form = balance.form
    name, rate = function_names(form)[function], form.logarithms[function]
    first = points[0][function] if points else 0
    is_natural = first > 0 and first.denominator == 1
    original = form.system.functions[function]
    return FunctionDegree(
        degree_names(form)[function],
        tuple(map(str, sorted({point[function] for point in points}))),
        given,
        tuple((each.name, each.describe(name, int(first))) for each in classes if is_natural),
        "" if rate is None else f"{original} = {write(logarithm_expression(name, rate), form.system)}",
        ties(balance, points[0], function) if points else (),
    )


def ties(balance: Balance, point: Point | Degrees, function: int | None = None) -> tuple[Tie, ...]:
    """Where terms share the highest degree; ties between different formulas, which fix degrees, come first."""
    form = balance.form
    found = []
    for site in sorted(balance.moving.sites, key=lambda site: len(site.top(point)) == 1):
        top = site.top(point)
        groups = [(order, [term for summand in site.by_order[order] for term in summand.terms]) for order in top]
        is_involved = function is None or any(function in dict(order.weights) for order in top)
        if is_involved and sum(len(terms) for _, terms in groups) > 1:
            texts = tuple((text, formula(order, form)) for order, terms in groups for text in monomials(terms, form))
            found.append(Tie(site.equation + 1, site_name(site.shift, form.system), texts, str(top[0].at(point))))
    return tuple(found)


def term_degree(form: PolynomialSystem, span: Span, point: Point | None) -> TermDegree | None:
    """None for a term of which nothing is left in the expanded equation."""
    terms = [term for equation in form.equations for term in equation if span in term.spans]
    if not terms:
        return None
    sites = []
    for shift in sorted({jet.shift for term in terms for jet, _ in term.factors}) or [(0,) * len(form.system.lattice)]:
        orders = highest(order_of(term, (shift,)) for term in terms)
        value = str(max(order_of(term, (shift,)).at(point) for term in terms)) if point else ""
        sites.append(SiteDegree(site_name(shift, form.system), maximum(orders, form), value))
    return TermDegree(span, tuple(sites), assignment(point, form) if point else "", bool(form.denominators))

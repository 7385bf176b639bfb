"""The degrees of functions and of written terms, as plain data for an editor."""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction

from tanhwave.explain.wording import assignment, degree_names_in, formula, maximum, monomials, new_functions, site_name
from tanhwave.language import write
from tanhwave.language.diagnostics import Span
from tanhwave.language.expressions import Expr, Number
from tanhwave.language.wording import Prose
from tanhwave.method.ansatz import Ansatz
from tanhwave.method.family import Degrees, Family
from tanhwave.method.step1_transform import PolynomialSystem
from tanhwave.method.step2_degrees.balance import lowest_first
from tanhwave.method.step2_degrees.orders import RationalDegrees, highest, order_of
from tanhwave.method.step2_degrees.wider_poles import PoleKind


@dataclass(frozen=True, slots=True)
class Tie:
    """Terms that share the highest degree at a site."""

    equation: int
    """Counted from 1."""
    site: Prose
    """`n+1`; empty without a lattice, or if the sites share the pole."""
    terms: tuple[tuple[str, str], ...]
    """Each expanded term, with its degree as a formula."""
    degree: str


@dataclass(frozen=True, slots=True)
class FunctionDegree:
    function: str
    """The user's, or the one that a reduction has put in its place."""
    symbol: str
    """`M`, or `M_u` in a system."""
    values: tuple[str, ...]
    """What the rule gives, from the lowest; a fraction or a negative number if no natural one balances; or nothing."""
    given: bool
    """Whether the user fixed the degree."""
    polynomials: tuple[tuple[str, str], ...]
    """Each chosen ansatz, with its general member of the first degree."""
    substitution: str
    """`y = log(w)` if the degrees and the terms are those of a system in w, and otherwise empty."""
    ties: tuple[Tie, ...]
    """At the first degrees."""
    own_values: tuple[str, ...]
    """If a power is taken, these are the degrees of the user's function, such as 2/p."""
    pole: str
    """For the wider classes, where those terms balance if not at an ordinary pole: `at a pole that the sites share`."""


@dataclass(frozen=True, slots=True)
class SiteDegree:
    site: str
    """As in a `Tie`."""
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
    substitution: str
    """As in a `FunctionDegree`."""


@dataclass(frozen=True, slots=True)
class FoundDegrees:
    """The degrees at which a search has found waves, although the balance rule does not give them."""

    vectors: tuple[Degrees, ...]
    also: bool
    """Whether it has found waves of the rule's degrees as well."""


def found_degrees(rule: Sequence[Degrees], families: Sequence[Family]) -> FoundDegrees | None:
    """Return None if the rule gives the degrees of every family."""
    found = {family.degrees for family in families}
    others = lowest_first(found - set(rule))
    return FoundDegrees(others, len(others) < len(found)) if others else None


def function_degree(
    form: PolynomialSystem,
    function: int,
    points: Sequence[RationalDegrees],
    classes: Sequence[Ansatz],
    pole_kind: PoleKind,
) -> FunctionDegree:
    name = form.system.functions[function]
    first = points[0][function] if points else 0
    is_natural = first > 0 and first.denominator == 1
    degrees = sorted({point[function] for point in points})
    values, own = tuple(map(str, degrees)), tuple(_users_degree(form, function, each) for each in degrees)
    return FunctionDegree(
        name,
        degree_names_in(form)[function],
        values,
        name in dict(form.system.degrees),
        tuple((each.name, each.describe(name, int(first))) for each in classes if is_natural),
        new_functions(form),
        ties(form, points[0], function, pole_kind) if points else (),
        own if own != values else (),
        pole_kind.value,
    )


def _users_degree(form: PolynomialSystem, function: int, degree: int | Fraction) -> str:
    value: Expr = Number(Fraction(degree))
    for change in reversed(form.substitution.history):
        value = change.user_degree(function, value)
    return write(value)


def ties(
    form: PolynomialSystem, point: RationalDegrees, function: int | None = None, pole_kind: PoleKind = PoleKind.PLAIN
) -> tuple[Tie, ...]:
    """Return where terms share the highest degree. Ties of different formulas fix degrees, and come first."""
    found = []
    for index, equation in enumerate(form.equations):
        for shift, groups in pole_kind.groups(equation, function or 0):
            most = max((order.at(point) for order in groups), default=0)
            top = [order for order in groups if order.at(point) == most]
            is_involved = function is None or any(function in dict(order.weights) for order in top)
            if is_involved and sum(len(groups[order]) for order in top) > 1:
                texts = tuple((text, formula(order, form)) for order in top for text in monomials(groups[order], form))
                site = Prose("") if shift is None else site_name(shift, form.system)
                found.append((len(top) == 1, Tie(index + 1, site, texts, str(most))))
    return tuple(tie for _, tie in sorted(found, key=lambda pair: pair[0]))


def has_unlike_tie(form: PolynomialSystem, point: RationalDegrees) -> bool:
    """Return whether terms whose degrees are different formulas share the highest one."""
    return any(len({formula for _, formula in tie.terms}) > 1 for tie in ties(form, point))


def term_degree(
    form: PolynomialSystem, span: Span, point: RationalDegrees | None, pole_kind: PoleKind
) -> TermDegree | None:
    """Return the degree of a written term, or None if nothing is left of it in the expanded equation."""
    terms = [term for equation in form.equations for term in equation if span in term.spans]
    if not terms:
        return None
    sites = []
    shifts = sorted({jet.shift for term in terms for jet, _ in term.factors}) or [(0,) * len(form.system.lattice)]
    for singular in [shifts] if pole_kind is PoleKind.SHARED else [[shift] for shift in shifts]:
        orders = [order_of(term, singular) for term in terms]
        value = str(max(order.at(point) for order in orders)) if point else ""
        site = "" if pole_kind is PoleKind.SHARED else site_name(singular[0], form.system)
        sites.append(SiteDegree(site, maximum(highest(orders), form), value))
    return TermDegree(
        span, tuple(sites), assignment(point, form) if point else "", bool(form.denominators), new_functions(form)
    )

"""Degrees, orders and sites in words and formulas."""

from collections.abc import Sequence

from tanhwave.language import write
from tanhwave.language.model import System
from tanhwave.language.wording import Prose
from tanhwave.method.family import Degrees
from tanhwave.method.printing import sum_expression
from tanhwave.method.step1_transform import PolynomialSystem, Term
from tanhwave.method.step1_transform.text import factors_of
from tanhwave.method.step2_degrees.orders import Order, RationalDegrees, Shift

_MOST_LISTED = 4


def degree_names(system: System) -> tuple[str, ...]:
    names = system.functions
    return ("M",) if len(names) == 1 else tuple(f"M_{name}" for name in names)


def degree_names_in(form: PolynomialSystem) -> tuple[str, ...]:
    """Return the names of a form's degrees. That of w in u = w^(1/q) is never a plain M, which is the degree of u."""
    is_power = form.substitution.is_for_real_constants
    return tuple(f"M_{name}" for name in form.system.functions) if is_power else degree_names(form.system)


def degree_vectors(vectors: Sequence[Degrees], system: System) -> str:
    """Return `M = 2, 3` for one function, and `(M_u, M_v) = (1, 2), (2, 1)` for several."""

    def vector(entries: Sequence[object]) -> str:
        return f"({', '.join(map(str, entries))})" if len(entries) > 1 else str(entries[0])

    return f"{vector(degree_names(system))} = {', '.join(map(vector, vectors))}"


def formula(order: Order, form: PolynomialSystem) -> str:
    names = degree_names_in(form)
    parts = [names[function] if weight == 1 else f"{weight}*{names[function]}" for function, weight in order.weights]
    return " + ".join([*parts, str(order.derivatives)] if order.derivatives or not parts else parts)


def maximum(orders: Sequence[Order], form: PolynomialSystem) -> str:
    formulas = [formula(order, form) for order in orders[: 2 * _MOST_LISTED]]
    more = ", ..." if len(orders) > len(formulas) else ""
    return f"max({', '.join(formulas)}{more})" if len(orders) > 1 else formulas[0]


def assignment(point: RationalDegrees, form: PolynomialSystem) -> Prose:
    return Prose(", ".join(f"${name} = {m}$" for name, m in zip(degree_names_in(form), point, strict=True)))


def site_name(shift: Shift, system: System) -> Prose:
    """Return `n+1` or `(n, m-1)`, or nothing if there is no lattice."""
    names = [f"${name}{step:+}$" if step else f"${name}$" for name, step in zip(system.lattice, shift, strict=True)]
    return Prose(f"({', '.join(names)})" if len(names) > 1 else "".join(names))


def at_site(shift: Shift, system: System) -> Prose:
    return Prose(f" at site {site_name(shift, system).marked}" if shift else "")


def monomials(terms: Sequence[Term], form: PolynomialSystem) -> list[Prose]:
    """Return the first few terms, without their coefficients."""
    products = [sum_expression([(1, factors_of(term, form))]) for term in terms[:_MOST_LISTED]]
    texts = [Prose(f"${write(product, form.system)}$") for product in products]
    return [*texts, Prose(f"{len(terms) - len(texts)} more")] if len(terms) > len(texts) else texts


def new_functions(form: PolynomialSystem) -> str:
    """Return what ties the functions of a form to the user's. It is empty if no reduction was made."""
    return ", ".join(text for change in form.substitution.history for text in change.formulas(form.system))

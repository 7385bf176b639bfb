"""Step 2 written out for a reader: the exponents by site, what the rule gives, and which degrees are rejected."""

from collections.abc import Iterator
from itertools import islice, product

from tanhwave.budget import Budget
from tanhwave.explain.hover import ties
from tanhwave.explain.power_substitution import find_power_substitution
from tanhwave.explain.result import Line
from tanhwave.explain.wording import assignment, at_site, formula, monomials
from tanhwave.language.wording import listed
from tanhwave.method.family import Degrees
from tanhwave.method.step1_transform import PolynomialSystem, write_terms
from tanhwave.method.step2_degrees.balance import Balance, rule_degrees
from tanhwave.method.step2_degrees.orders import Order
from tanhwave.method.step2_degrees.sites import Site

_MOST_VECTORS = 81


def explain(form: PolynomialSystem, max_degree: int) -> tuple[Line, ...]:
    """Return the lines of step 2 for polynomials in tanh."""
    balance = Balance(form, Budget())
    rule = rule_degrees(form, max_degree)
    lines = [line for site in balance.moving.sites for line in _exponents(site, form)]
    for degrees in rule[:_MOST_VECTORS]:
        reasons = [
            f"${' = '.join(formulas)}$" + (f" at site {tie.site.marked}" if tie.site else "")
            for tie in ties(form, degrees)
            if len(formulas := dict.fromkeys(text for _, text in tie.terms)) > 1
        ]
        reason = f"from {listed(reasons)}" if reasons else "where the highest terms may cancel"
        lines.append(Line(f"The balance rule gives {assignment(degrees, form).marked}, {reason}."))
    if not rule:
        power = find_power_substitution(balance)
        ending = f", but {assignment(power.degrees, form).marked}. {power.advice.marked}" if power else "."
        lines.append(Line(f"The balance rule gives no positive whole degrees{ending}"))
    size = len(form.system.functions)
    others = (vector for vector in product(range(1, max_degree + 1), repeat=size) if vector not in rule)
    lines += [_verdict(balance, vector) for vector in islice(others, _MOST_VECTORS)]
    if len(rule) > _MOST_VECTORS or any(others):
        lines.append(Line("The other degree vectors are not listed."))
    return tuple(lines)


def _place(site: Site, form: PolynomialSystem) -> str:
    equation = f" in equation {site.equation + 1}" if len(form.equations) > 1 else ""
    return equation + at_site(site.shift, form.system).marked


def _exponents(site: Site, form: PolynomialSystem) -> Iterator[Line]:
    yield Line(f"The highest exponents of $T${_place(site, form)}:")
    for order in sorted(site.by_order, key=Order.size, reverse=True):
        terms = tuple(term for summand in site.by_order[order] for term in summand.terms)
        yield Line(f"${formula(order, form)}$ in", write_terms(terms, form))


def _verdict(balance: Balance, degrees: Degrees) -> Line:
    form = balance.form
    name = assignment(degrees, form).marked
    site = balance.moving.objection(degrees)
    if site is None:
        return Line(f"{name} is not rejected, as the coefficient of the highest terms may vanish.")
    order = site.top(degrees)[0]
    terms = site.level(order).terms
    verb = "is alone" if len(terms) == 1 else "do not cancel"
    subject = listed(each.marked for each in monomials(terms, form))
    reason = f"{subject} {verb} at the exponent {order.at(degrees)}{_place(site, form)}"
    scope = "" if balance.standing.objection(degrees) else " but for standing waves"
    return Line(f"{name} is rejected{scope}: {reason}.")

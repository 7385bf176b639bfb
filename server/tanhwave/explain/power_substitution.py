"""What there is to say of the substitution u = w^(1/q), where a degree is fractional or negative."""

from collections.abc import Container, Sequence
from dataclasses import dataclass
from fractions import Fraction

from tanhwave.language.wording import Prose, listed
from tanhwave.method.step2_degrees.balance import Balance
from tanhwave.method.step2_degrees.fractions import balancing_powers
from tanhwave.method.step2_degrees.sites import Site


@dataclass(frozen=True, slots=True)
class PowerSubstitution:
    degrees: tuple[Fraction, ...]
    sites: Sequence[Site]
    """Where terms compete for a degree that is not a positive whole number."""
    change: Prose
    """Its formulas. They are empty if no power of the functions keeps the system polynomial."""
    advice: Prose


def find_power_substitution(balance: Balance) -> PowerSubstitution | None:
    """Return the simplest degrees that balance, for a form in which no positive whole ones do."""
    if not (found := balancing_powers(balance)):
        return None
    (degrees, indices, is_polynomial), form = found[0], balance.form
    sites = [site for site in balance.moving.sites if _competes(site, degrees, indices)]
    if advice := form.substitution.advice_on_powers:
        return PowerSubstitution(degrees, sites, Prose(""), Prose(advice))
    names = dict(zip(indices, form.system.new_names(), strict=False))
    roots = {f: f"1/{w}" if indices[f] == -1 else f"{w}^({Fraction(1, indices[f])})" for f, w in names.items()}
    change = listed(f"${form.system.functions[function]} = {root}$" for function, root in roots.items())
    result = listed(f"${name}$ has degree {degrees[function] * indices[function]}" for function, name in names.items())
    if is_polynomial:
        advice = f"Substitute {change}: then {result}. `ansatz power` solves through it."
        return PowerSubstitution(degrees, sites, Prose(change), Prose(advice))
    advice = f"If you substitute {change} then {result}, but roots remain, so the system must change too."
    return PowerSubstitution(degrees, sites, Prose(""), Prose(advice))


def _competes(site: Site, degrees: tuple[Fraction, ...], changed: Container[int]) -> bool:
    top = site.top(degrees)
    is_tie = len(top) > 1 or (len(site.by_order[top[0]]) > 1 and bool(site.level(top[0]).leading.roots))
    return is_tie and any(function in changed for order in top for function, _ in order.weights)

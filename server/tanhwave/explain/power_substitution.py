"""The substitution u = w^r that turns a fractional or negative degree M of u into the whole degree M/r of w.

The system stays polynomial if the powers of u at each site differ, from term to term, by multiples of 1/r. For a
fraction the largest such 1/r is taken, since its waves include those of every smaller one.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import islice
from math import gcd

from tanhwave.explain.wording import substitution
from tanhwave.language.wording import Prose, listed
from tanhwave.method.step1_transform import Root
from tanhwave.method.step2_degrees.balance import Balance
from tanhwave.method.step2_degrees.sites import Site

_CANDIDATES = 20  # The simplest degrees come early, and this runs on a keystroke.


@dataclass(frozen=True, slots=True)
class PowerSubstitution:
    degrees: tuple[Fraction, ...]
    sites: Sequence[Site]
    """Where terms compete for a degree that is not a positive whole number."""
    roots: tuple[Root, ...]
    """Empty if no power of the functions keeps the system polynomial."""
    advice: Prose


def find_power_substitution(balance: Balance) -> PowerSubstitution | None:
    """Return the simplest degrees that balance, for a form in which no positive whole ones do."""
    functions, searched = balance.form.system.functions, balance.form.substitution.reciprocals_searched
    candidates = [
        degrees
        for degrees in islice(balance.moving.rational_degrees(), _CANDIDATES)
        if not all(map(_is_natural, degrees))
        and not any(name in searched and degree < 0 for name, degree in zip(functions, degrees, strict=True))
    ]
    fewest = min(map(_negatives, candidates), default=0)
    simplest = (_substitution_for(balance, degrees) for degrees in candidates if _negatives(degrees) == fewest)
    return min(simplest, key=_complexity, default=None)


def _is_natural(degree: Fraction) -> bool:
    return degree.denominator == 1 and degree.numerator > 0


def _negatives(degrees: Sequence[Fraction]) -> int:
    return sum([degree.numerator < 0 for degree in degrees])


def _complexity(power: PowerSubstitution) -> tuple[bool, int]:
    return not power.roots, sum(each.denominator for each in power.degrees)


def _substitution_for(balance: Balance, degrees: tuple[Fraction, ...]) -> PowerSubstitution:
    form = balance.form
    changed = [function for function, degree in enumerate(degrees) if not _is_natural(degree)]
    sites = [site for site in balance.moving.sites if _competes(site, degrees, changed)]
    if form.substitution.history:
        return PowerSubstitution(degrees, sites, (), Prose(form.substitution.advice_on_powers))
    roots = []
    is_polynomial = True
    for function, name in zip(changed, form.system.new_names(), strict=False):
        degree, spacing = degrees[function], _spacing(balance, function)
        is_polynomial &= spacing % degree.denominator == 0
        index = spacing if spacing and degree.denominator > 1 and is_polynomial else degree.denominator
        roots.append(Root(function, name, index if degree > 0 else -index))
    change = substitution(roots, form.system).marked
    result = listed(f"${root.name}$ has degree {degrees[root.function] * root.power}" for root in roots)
    if is_polynomial:
        return PowerSubstitution(degrees, sites, tuple(roots), Prose(f"Substitute {change}: then {result}."))
    advice = f"If you substitute {change} then {result}, but roots remain, so the system must change too."
    return PowerSubstitution(degrees, sites, (), Prose(advice))


def _competes(site: Site, degrees: tuple[Fraction, ...], changed: Sequence[int]) -> bool:
    top = site.top(degrees)
    is_tie = len(top) > 1 or (len(site.by_order[top[0]]) > 1 and bool(site.level(top[0]).leading.roots))
    return is_tie and any(function in changed for order in top for function, _ in order.weights)


def _spacing(balance: Balance, function: int) -> int:
    """Return the greatest common divisor of the differences between the powers of a function at a site."""
    spacing = 0
    for site in balance.moving.sites:
        powers = [dict(order.weights).get(function, 0) for order in site.by_order] + [0] * site.has_regular_terms
        spacing = gcd(spacing, *(power - powers[0] for power in powers))
    return spacing

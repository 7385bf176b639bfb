"""Short forms of a quotient over algebraic quantities, where there is more than one reduced form."""

from collections.abc import Sequence
from contextlib import suppress

from flint import fmpq_poly

from tanhwave.algebra import Component, Link, Poly, coefficients, degree, lowest_terms, pseudo_remainder, variables
from tanhwave.algebra.polynomials import primitive_part
from tanhwave.method.ansatz.template import Ratio
from tanhwave.method.step5_families.bounds import BEARABLE, READABLE, TooLong, checked, remainder, within

_ROOT_BELOW = 1.5
"""Authors clear a denominator of roots, unless that makes the formula this many times as long."""


def simplified(numerator: Poly, denominator: Poly, chain: Sequence[Link]) -> Ratio:
    """Return the quotient with a rational denominator, unless it is far shorter as it is or upside down."""
    roots = _roots(chain, numerator, denominator)
    if not roots:
        return lowest_terms(numerator, denominator)
    with within(READABLE):
        ratio = _reduced(numerator, denominator, roots)
    options = [(ratio, _ROOT_BELOW)]
    with suppress(TooLong), within(READABLE // 3):
        options.insert(0, (_rationalised(*ratio, roots, READABLE), 1.0))
        if ratio[0]:
            options.append((lowest_terms(*_rationalised(ratio[1], ratio[0], roots, READABLE)[::-1]), _ROOT_BELOW))
    return min(options, key=lambda option: option[1] * sum(len(str(poly)) for poly in option[0]))[0]


def normalised(link: Link, chain: Sequence[Link]) -> Link:
    """Return the link with a rational initial, unless that is longer. Elimination leaves an algebraic one."""
    if roots := _roots(chain, link.initial):
        if variables(roots[-1].poly) == variables(link.initial) == [roots[-1].variable]:
            link = min(link, _over_numbers(link, roots[-1]), key=lambda each: len(str(each.poly)))
        with suppress(TooLong), within(READABLE):
            poly = primitive_part(_rationalised(link.poly, link.initial, roots, BEARABLE)[0], link.variable)
            if len(str(poly)) < len(str(link.poly)):
                return Link(link.variable, poly)
    return link


def _over_numbers(link: Link, root: Link) -> Link:
    """Return the link times the inverse of its initial in the number field of the root. That is quick at any length."""
    initial, modulus = (
        fmpq_poly([part.leading_coefficient() for part in coefficients(poly, root.variable)])
        for poly in (link.initial, root.poly)
    )
    generator = link.poly.context().gen(root.variable)
    inverse = sum(number * generator**k for k, number in enumerate(initial.xgcd(modulus)[1].numer().coeffs()))
    return Link(link.variable, pseudo_remainder(link.poly * inverse, root.poly, root.variable)[0].primitive()[1])


def _roots(chain: Sequence[Link], *polys: Poly) -> list[Link]:
    """Return the links that are not linear, up to the last whose variable occurs in the polynomials."""
    roots = [link for link in chain if link.degree > 1]
    while roots and not any(degree(poly, roots[-1].variable) > 0 for poly in polys):
        roots.pop()
    return roots


def _reduced(numerator: Poly, denominator: Poly, roots: Sequence[Link]) -> Ratio:
    return Component(numerator.context(), tuple(roots), ()).reduce(numerator, denominator)


def _rationalised(numerator: Poly, denominator: Poly, roots: Sequence[Link], limit: int) -> Ratio:
    """Clear the denominator of roots by Euclid's algorithm. Each pair (t, r) has t = quotient*r on the field."""
    for place, (variable, poly) in reversed(list(enumerate(roots))):
        former = poly * 0, poly
        while degree(denominator, variable) > 0:
            rest, multiplier = pseudo_remainder(former[1], checked(denominator, limit // 3), variable)
            times = (multiplier * former[1] - rest) / denominator
            if remainder(checked(rest, limit), roots[:place], limit).is_zero():
                break
            following = checked(multiplier * former[0] - times * numerator, 3 * limit), rest
            former, (numerator, denominator) = (numerator, denominator), _reduced(*following, roots[:place])
    return _reduced(checked(numerator, 3 * limit), denominator, roots)

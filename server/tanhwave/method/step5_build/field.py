"""Short forms of a quotient over algebraic quantities, where there is more than one reduced form."""

from tanhwave.algebra import Component, Poly, degree, lowest_terms, pseudo_remainder
from tanhwave.method.template import Ratio


def simplified(numerator: Poly, denominator: Poly, field: Component) -> Ratio:
    """The quotient with a rational denominator, unless it is far shorter as it is, or with a rational numerator."""
    ratio = field.reduce(numerator, denominator)
    if not any(degree(poly, link.variable) > 0 for poly in ratio for link in field.chain):
        return ratio
    below, above = _rationalised(ratio[1], ratio[0], field)
    options = [(_rationalised(*ratio, field), 1.0), (ratio, 1.5), (lowest_terms(above, below), 1.5)]
    return min(options, key=lambda option: option[1] * sum(len(str(poly)) for poly in option[0]))[0]


def _rationalised(numerator: Poly, denominator: Poly, field: Component) -> Ratio:
    """By Euclid's algorithm on each link and the denominator. Each pair (t, r) has t = quotient*r on the field."""
    for place, (variable, poly) in reversed(list(enumerate(field.chain))):
        lower = Component(field.ring, field.chain[:place], ())
        former = poly * 0, poly
        while degree(denominator, variable) > 0:
            rest, multiplier = pseudo_remainder(former[1], denominator, variable)
            times = (multiplier * former[1] - rest) / denominator
            if lower.vanishes(rest):
                break
            following = multiplier * former[0] - times * numerator, rest
            former, (numerator, denominator) = (numerator, denominator), lower.reduce(*following)
    return field.reduce(numerator, denominator)

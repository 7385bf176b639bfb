"""Short forms of a quotient over algebraic quantities, where there is more than one reduced form.

Elimination leaves a constant as a quotient of two polynomials in the roots below it. Those may have thousands of terms
and a common factor that no gcd shows, since it is common only over the roots. Clearing the denominator of roots cancels
it, and often leaves ten terms.
"""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from contextlib import suppress
from math import factorial
from random import Random

from flint import fmpq_mat, fmpq_poly, fmpz

from tanhwave.algebra import Component, Link, Poly, degree, lowest_terms, pseudo_remainder, variables
from tanhwave.algebra.effort import weight
from tanhwave.algebra.polynomials import initial, primitive_part, to_dense
from tanhwave.method.ansatz.template import Ratio
from tanhwave.method.step5_families.bounds import BEARABLE, READABLE, TooLong, checked, remainder, within

_ROOT_BELOW = 1.5
"""Authors clear a denominator of roots, unless that makes the formula this many times as long."""
_SWOLLEN = 100
"""Past this weight, a link is cleared of roots faster at one large point than by Euclid's algorithm."""
_GUESSES = ((128, 12), (128, 16), (256, 24))
"""The bits of a coefficient, and the degree in each free variable, that the cleared link is taken to stay below."""
_MOST_WORK = 4_000_000
"""The bits of a number that is put in for a free variable, times the fourth power of the root's degree, stay below."""
_CHANCE_FACTORS = factorial(19)
"""The values of coprime polynomials at one point may have a common factor, which seldom fails to divide this."""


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
        with suppress(TooLong), within(BEARABLE):
            return min(link, _cleared(link, roots), key=lambda each: len(str(each.poly)))
    return link


def _cleared(link: Link, roots: Sequence[Link]) -> Link:
    root = roots[-1]
    used = {*variables(link.initial), *variables(root.poly)}
    if used == {root.variable}:
        return Link(link.variable, _over_numbers(link, root))
    if weight(link.poly) > _SWOLLEN and not any(degree(link.poly, v) or v in used for v, _ in roots[:-1]):
        return _from_one_point(link, root)
    poly = remainder(link.poly, roots, BEARABLE)
    poly = _rationalised(poly, initial(poly, link.variable), roots, BEARABLE)[0]
    return Link(link.variable, primitive_part(poly, link.variable))


def _over_numbers(link: Link, root: Link) -> Poly:
    """Return the link divided by its initial in the number field of the root, by linear algebra."""
    ring, size, index = link.poly.context(), root.degree, root.variable
    modulus, lead = (fmpq_poly(to_dense(poly, index)) for poly in (root.poly, link.initial))
    parts: defaultdict[tuple[int, ...], fmpq_poly] = defaultdict(fmpq_poly)
    for powers, number in link.poly.terms():
        parts[*powers[:index], 0, *powers[index + 1 :]][int(powers[index])] = number

    def columns(polys: Iterable[fmpq_poly]) -> fmpq_mat:
        reduced = [poly % modulus for poly in polys]
        return fmpq_mat([[poly[row] for poly in reduced] for row in range(size)])

    quotients = columns(map(lead.left_shift, range(size))).solve(columns(parts.values())).numer_denom()[0]
    places = ((row, column, powers) for row in range(size) for column, powers in enumerate(parts))
    return ring.from_dict({(*key[:index], k, *key[index + 1 :]): quotients[k, column] for k, column, key in places})


def _from_one_point(link: Link, root: Link) -> Link:
    """Clear the initial of a root with huge numbers for the free variables, and read polynomials off the digits.

    This is the idea of the heuristic gcd. The work depends on the size of the result, which is checked exactly.
    """
    free = sorted({*variables(link.poly), *variables(root.poly)} - {link.variable, root.variable})
    chance = Random(0)
    for bits, top in _GUESSES:
        sizes = {index: bits * top**place for place, index in enumerate(free)}
        if sizes[free[-1]] * root.degree**4 > _MOST_WORK:
            break
        point = {index: fmpz(2**size + chance.getrandbits(size)) for index, size in sizes.items()}
        numbers: dict[str | int, int | fmpz] = dict(point.items())
        value = _over_numbers(*(Link(variable, poly.subs(numbers)) for variable, poly in (link, root)))
        value *= _CHANCE_FACTORS
        for index in reversed(free):
            value = _from_digits(value, index, point[index])
        guess = Link(link.variable, value.primitive()[1])
        if weight(guess.poly) < weight(link.poly):
            difference = guess.poly * link.initial - link.poly * guess.initial
            if pseudo_remainder(difference, root.poly, root.variable)[0].is_zero():
                return guess
    raise TooLong


def _from_digits(value: Poly, variable: int, base: fmpz) -> Poly:
    """Return the polynomial with the smallest coefficients that has this value where the variable equals the base."""
    terms = {}
    for powers, number in value.terms():
        power = 0
        while number:
            number, digit = divmod(number + base // 2, base)
            terms[*powers[:variable], power, *powers[variable + 1 :]] = digit - base // 2
            power += 1
    return value.context().from_dict(terms)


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

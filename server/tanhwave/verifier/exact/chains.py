"""Whether a polynomial vanishes on every component of a set of equations, by Wu's method with Wang's elimination.

The zeros of the equations are split into chains: each polynomial of a chain determines one generator from the later
ones, and its initial (its leading coefficient in that generator) is not zero. A polynomial whose pseudo-remainder by a
chain is zero vanishes on that part. Every split is followed both ways, so no zero is lost.

By Krull's theorem each component of k equations has codimension at most k. A chain of more than k polynomials thus lies
in the closure of the shorter ones, where a polynomial vanishes by continuity, and is not followed.
"""

from collections.abc import Container, Iterable, Iterator, Sequence
from typing import NamedTuple

from tanhwave.verifier.exact.radicals import is_zero
from tanhwave.verifier.exact.ring import ExactRing, Generator, QPoly, is_small


class ChainLink(NamedTuple):
    """The polynomial initial*x^degree + tail, where x is the generator with this index."""

    generator: int
    degree: int
    initial: QPoly
    tail: QPoly


class RegularChain(NamedTuple):
    links: tuple[ChainLink, ...]
    nonzero: frozenset[int]
    """Factors of the ring that do not vanish on this part."""


def vanish(ring: ExactRing, polys: Sequence[QPoly], conditions: Sequence[QPoly]) -> bool:
    """Whether the polynomials are zero wherever the conditions are zero and no denominator is."""
    polys = [poly for poly in polys if poly]
    if not polys or not conditions:
        return all(is_zero(ring, poly) for poly in polys)
    equations = _with_relations(ring, conditions)
    chains = _chains(ring, equations, RegularChain((), frozenset(ring.nonzero)), len(equations))
    return all(_vanishes(ring, poly, chain) for chain in chains for poly in polys)


def is_thin(ring: ExactRing, poly: QPoly, conditions: Sequence[QPoly], nonzero: frozenset[int]) -> bool:
    """Whether the polynomial vanishes throughout no component of the conditions."""
    bound = ring.support([*conditions, *(g.poly for g in ring.within(poly) if g.order)])
    slice_ = poly.subs({generator.index: 0 for generator in ring.within(poly) if generator.index not in bound})
    equations = _with_relations(ring, [slice_ or poly, *conditions])
    chains = _chains(ring, equations, RegularChain((), nonzero), len(equations) - 1)
    return all(_vanishes(ring, ring.one.top, chain) for chain in chains)


def reduced_by_quotients(
    ring: ExactRing, polys: Sequence[QPoly], conditions: Sequence[QPoly], kept: Container[Generator]
) -> list[QPoly]:
    """Reduce by each condition that gives a power of a generator other than the kept ones, over what is not zero."""
    for condition in reversed(conditions):
        degrees = condition.degrees()
        others = (each.index for each in ring.within(condition) if each not in kept)
        links = (_link(ring, condition, index, int(degrees[index])) for index in others)
        if link := next((each for each in links if ring.nonzero >= ring.factor(each.initial)[1].keys()), None):
            polys = [_remainder(ring, poly, link) for poly in polys]
    return [*polys]


def _with_relations(ring: ExactRing, polys: Sequence[QPoly]) -> list[QPoly]:
    support = ring.support(polys)
    return [*polys, *(relation for generator, relation in ring.relations if generator.index in support)]


def _chains(ring: ExactRing, equations: Iterable[QPoly], chain: RegularChain, longest: int) -> Iterator[RegularChain]:
    factored = [ring.factor(poly)[1].keys() - chain.nonzero for poly in equations if poly]
    yield from _split(ring, sorted(factored, key=len), chain, longest)


def _split(ring: ExactRing, products: list[set[int]], chain: RegularChain, longest: int) -> Iterator[RegularChain]:
    """The chains of equations that are each given as the factors that may vanish."""
    ring.spend(2000)
    if not all(products):
        return
    if several := next((product for product in products if len(product) > 1), None):
        first = min(several)
        yield from _split(ring, [{first}, *(other for other in products if first not in other)], chain, longest)
        rest = [other - {first} for other in products]
        yield from _split(ring, rest, RegularChain(chain.links, chain.nonzero | {first}), longest)
        return
    polys = [ring.factors[index] for index in sorted(set().union(*products))]
    # Two different irreducible polynomials cut the dimension by two.
    if len(chain.links) + min(len(polys), 2 if all(map(is_small, polys)) else 1) > longest:
        return
    if not polys:
        yield chain
        return
    pivot, link = _pivot(ring, polys)
    others = [poly for poly in polys if poly is not pivot]
    initials = ring.factor(link.initial)[1].keys()
    remainders = [_remainder(ring, poly, link) for poly in others]
    if any(poly.degrees()[link.generator] > 0 for poly in remainders):
        yield from _chains(
            ring, [pivot, *remainders], RegularChain(chain.links, chain.nonzero.union(initials)), longest
        )
    else:
        yield from _chains(ring, remainders, RegularChain((*chain.links, link), chain.nonzero.union(initials)), longest)
    if not initials <= chain.nonzero:
        yield from _chains(ring, [link.initial, link.tail, *others], chain, longest)


def _pivot(ring: ExactRing, polys: Sequence[QPoly]) -> tuple[QPoly, ChainLink]:
    """A generator that few polynomials hold, with the polynomial of least degree in it.

    Each round of Euclid's algorithm lowers the least degree, which makes that generator a better choice still.
    """
    degrees = [poly.degrees() for poly in polys]
    options = []
    for generator in ring.generators:
        index = generator.index
        holders = [(int(row[index]), len(polys[at]), at) for at, row in enumerate(degrees) if row[index] > 0]
        if holders:
            degree, _, at = min(holders)
            options.append(((len(holders) > 1, generator.is_number, degree, len(holders)), at, index, degree))
    best = min(options)[0]
    links = [(polys[at], _link(ring, polys[at], index, degree)) for cost, at, index, degree in options if cost == best]
    return min(links, key=lambda pair: (len(pair[1].initial), pair[1].initial.total_degree()))


def _link(ring: ExactRing, poly: QPoly, index: int, degree: int) -> ChainLink:
    return ChainLink(index, degree, *divmod(poly, ring.context.gen(index) ** degree))


def _remainder(ring: ExactRing, poly: QPoly, link: ChainLink) -> QPoly:
    """The pseudo-remainder, by Horner's rule: each step then works on a few powers, and not on the whole polynomial."""
    x, degree = ring.context.gen(link.generator), int(poly.degrees()[link.generator])
    if degree < link.degree:
        return poly
    rest, scale = 0 * x, ring.one.top
    for coefficient in _from_the_top(poly, x, degree + 1):
        leading, rest = divmod(rest * x + ring.times(coefficient, scale), x**link.degree)
        if leading:
            rest = ring.times(rest, link.initial) - ring.times(leading, link.tail)
            scale = ring.times(scale, link.initial)
    return rest


def _from_the_top(poly: QPoly, x: QPoly, count: int) -> list[QPoly]:
    """The coefficients of so many powers of a generator, from the highest down."""
    if count == 1:
        return [poly]
    high, low = divmod(poly, x ** (count // 2))
    return [*_from_the_top(high, x, count - count // 2), *_from_the_top(low, x, count // 2)]


def _vanishes(ring: ExactRing, poly: QPoly, chain: RegularChain) -> bool:
    def reduced(poly: QPoly) -> QPoly:
        for link in chain.links:
            poly = _remainder(ring, poly, link)
        return poly

    poly = reduced(poly)
    if is_zero(ring, poly):
        return True
    # The chain may have zeros on which a denominator vanishes, and it may have multiple zeros.
    for index in sorted(chain.nonzero):
        factor = ring.factors[index]
        if not any(generator.varies for generator in ring.within(factor)):
            poly = reduced(ring.times(poly, factor))
    return not poly or (len(poly) < 200 and not reduced(ring.times(poly, poly)))

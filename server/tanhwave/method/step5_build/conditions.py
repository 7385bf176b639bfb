"""The `where` lines of a chart: as few as describe its branch, and no other.

The links of a chain also vanish together on stray components, where an initial does. And some say only what is true
anyway, such as I^2 = -1 or cn^2 + sn^2 = 1.
"""

from collections.abc import Sequence

from tanhwave.algebra import Component, Link, Poly, decompose, factors, pseudo_remainder, variables
from tanhwave.algebra.polynomials import distinct, initial
from tanhwave.language.expressions import Call, Symbol
from tanhwave.method.template import Quantity, Role, Template


def where_lines(
    template: Template,
    shown: Component,
    links: Sequence[Link],
    preferred: Sequence[Poly],
    solved: Sequence[Poly],
    denominators: Sequence[Poly],
) -> tuple[Poly, ...]:
    """Lines that say what the links do, given the equations of the solved constants. Those preferred come first."""
    roles = [quantity.role for quantity in template.quantities]
    lines = [
        poly
        for poly in distinct(map(_positive, [*preferred, *(link.poly for link in links)]))
        if not is_identity(poly, template)
        if any(roles[index] != Role.NUMBER for index in variables(poly))
    ]
    if not lines:
        return ()
    generators = zip(shown.ring.gens(), template.quantities, strict=True)
    nonzero = [*denominators, *(poly for each in generators for poly in _never_zero(*each) if not shown.vanishes(poly))]
    is_tame = len(lines) == 1 or all(factor in nonzero for link in links for factor in factors(link.initial))
    if is_tame and not template.relations and len(lines) <= len(links):
        return tuple(lines)
    given = [*template.relations, *(link.poly for link in links if roles[link.variable] == Role.NUMBER), *solved]
    dimension = shown.ring.nvars() - len(links) - len(solved)

    def strays(polys: Sequence[Poly]) -> list[Component]:
        parts = [part for part in decompose([*given, *polys], nonzero) if part.dimension >= dimension]
        return [
            part
            for part in parts
            if not all(shown.vanishes(link.poly) for link in part.chain) or part.dimension > dimension
        ]

    for stray in strays(lines):
        if all(map(stray.vanishes, lines)):
            lines += _separating(shown, [*(link.poly for link in links), *solved], stray)
    for line in sorted(lines, key=lambda poly: (poly not in preferred, len(poly), poly.total_degree()), reverse=True):
        rest = [poly for poly in lines if poly is not line]
        if (rest or given) and not strays(rest):
            lines = rest
    return tuple(lines)


def is_identity(poly: Poly, template: Template) -> bool:
    """Whether the polynomial vanishes by the template's relations alone."""
    for relation in template.relations[::-1]:
        monic = [index for index in variables(relation) if initial(relation, index).is_constant()]
        poly = pseudo_remainder(poly, relation, (monic or variables(relation))[-1])[0]
    return poly.is_zero()


def _never_zero(generator: Poly, quantity: Quantity) -> list[Poly]:
    """What a block takes for granted: a free constant may be zero, but a parameter is not, nor is a tanh ±1."""
    match quantity.value:
        case Symbol() if quantity.role == Role.PARAMETER:
            return [generator]
        case Call("tanh"):
            return [generator - 1, generator + 1]
    return []


def _separating(shown: Component, polys: Sequence[Poly], stray: Component) -> list[Poly]:
    """A short polynomial that vanishes on the branch and not on the stray component, if another order gives one."""
    used = sorted({index for poly in polys for index in variables(poly)})
    part = Component(shown.ring, tuple(link for link in shown.chain if link.variable in used), ())
    orders = [[*(other for other in used if other != index), index] for index in used]
    chains = (part.reordered(each).chain for order in orders for each in (order, order[::-1]))
    found = [link.poly for chain in chains for link in chain if not stray.vanishes(link.poly)]
    return sorted(found, key=len)[:1]


def _positive(poly: Poly) -> Poly:
    return -poly if poly.leading_coefficient() < 0 else poly

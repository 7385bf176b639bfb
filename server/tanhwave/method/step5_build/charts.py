"""Which constants of a branch stay free, and what the others are in terms of them.

The plain choice solves for coefficients first, then speeds, wave numbers and parameters. A solved constant then
changes places with a free one for as long as that saves a radical, a doubtful denominator or much length.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from tanhwave.algebra import Component, Link, Poly, coefficients, degree, factors, variables
from tanhwave.algebra.factoring import factorisation
from tanhwave.algebra.polynomials import distinct
from tanhwave.method.step5_build.alphabet import MOST_RADICALS
from tanhwave.method.step5_build.conditions import where_lines
from tanhwave.method.step5_build.field import simplified
from tanhwave.method.template import Branch, Ratio, Role, Template

_EXPLICIT = (Role.SPEED, Role.COEFFICIENT)
_LONGEST_RADICAND = 24
_SHORT = 6
"""A link with no more terms than this is not worth shortening."""


@dataclass(frozen=True, slots=True)
class Solved:
    """A constant x with x^step = centre ± sqrt(spread), where the step is 1 or 2."""

    variable: int
    centre: Ratio
    spread: Ratio | None = None
    step: int = 1

    @property
    def radicals(self) -> int:
        return 0 if self.spread is None else self.step

    @property
    def ratios(self) -> list[Ratio]:
        return [self.centre] if self.spread is None else [self.centre, self.spread]

    @property
    def equation(self) -> Poly:
        above, below = self.centre
        offset = below * above.context().gen(self.variable) ** self.step - above
        return offset if self.spread is None else self.spread[1] * offset**2 - self.spread[0] * below**2


@dataclass(frozen=True, eq=False)
class Chart:
    """Formulas for a branch. They give each point at which `equations` vanish and no denominator does."""

    template: Template
    solved: tuple[Solved, ...]
    conditions: tuple[Poly, ...]
    """The `where` lines."""
    denominators: tuple[Poly, ...]

    @property
    def equations(self) -> list[Poly]:
        return [*self.conditions, *(each.equation for each in self.solved)]


@dataclass(frozen=True, slots=True)
class _Choice:
    order: list[int]
    shown: Component
    solved: tuple[Solved, ...]
    implicit: tuple[Link, ...]
    cost: float


def chart(branch: Branch, radicals: int = MOST_RADICALS) -> Chart:
    template = branch.template
    order = plain_order(template)
    best = plain = _choice(template, projected(branch, order), order, radicals)
    while True:
        choices = (_choice(template, best.shown.reordered(each), each, radicals) for each in _swaps(template, best))
        rival = min(choices, key=lambda choice: choice.cost, default=best)
        if rival.cost > best.cost - max(1, best.cost / 10):
            break
        best = rival
    on_parameters = [link.poly for link in plain.implicit if template.quantities[link.variable].role <= Role.PARAMETER]
    roots = [each.equation for each in best.solved if each.radicals]
    below = distinct(below for each in best.solved for _, below in each.ratios)
    denominators = tuple(distinct(factor for poly in below for factor in factors(poly)))
    conditions = where_lines(template, best.shown, best.implicit, on_parameters, roots, denominators)
    return Chart(template, best.solved, conditions, denominators)


def plain_order(template: Template) -> list[int]:
    """From the lowest up. The last speed is highest, and of the coefficients those that can vanish."""
    leading = {variables(poly)[0] for poly in template.nonzero if len(poly) == 1 and not poly.is_constant()}

    def place(index: int) -> tuple[Role, bool, int]:
        role = template.quantities[index].role
        return role, role >= Role.SPEED and index not in leading, -index if role == Role.COEFFICIENT else index

    return sorted(range(len(template.quantities)), key=place)


def projected(branch: Branch, order: Sequence[int]) -> Component:
    """The generic point of the branch without its hidden generators, which the order must have highest."""
    quantities, whole = branch.template.quantities, branch.component.reordered(order)
    return Component(
        whole.ring, tuple(link for link in whole.chain if quantities[link.variable].role < Role.HIDDEN), ()
    )


def _swaps(template: Template, choice: _Choice) -> Iterator[list[int]]:
    """Orders in which a free constant comes just above an awkward link that holds it, and so is solved for."""
    taken = {link.variable for link in choice.shown.chain}
    for link in choice.shown.chain:
        role = template.quantities[link.variable].role
        if role in _EXPLICIT:
            is_awkward = link.degree > 1 or len(link.poly) > _SHORT or _risk(template, link.initial) > 0
            rivals, place = _EXPLICIT if is_awkward else (), link.variable
        else:
            rivals = (Role.PARAMETER,) if role == Role.PARAMETER else (Role.PARAMETER, Role.WAVE_NUMBER)
            place = [index for index in choice.order if template.quantities[index].role == role][-1]
        for index in variables(link.poly):
            if index not in taken and template.quantities[index].role in rivals:
                power = degree(link.poly, index)
                if (power == 1 or power < link.degree) and link.poly not in template.relations and index != place:
                    order = [each for each in choice.order if each != index]
                    order.insert(order.index(place) + 1, index)
                    yield order


def _choice(template: Template, shown: Component, order: list[int], radicals: int) -> _Choice:
    solved, implicit, cost = [], [], 0.0
    for place, link in enumerate(shown.chain):
        role, roots = template.quantities[link.variable].role, [each for each in shown.chain[:place] if each.degree > 1]
        found = _solved(link, Component(shown.ring, tuple(roots), ())) if role in _EXPLICIT else None
        if found and found.radicals <= radicals:
            solved.append(found)
            radicals -= found.radicals
            cost += 8 * found.radicals + sum(_length(above) + _length(below) for above, below in found.ratios)
            cost += sum(_risk(template, below) for _, below in found.ratios)
        else:
            implicit.append(link)
            if link.poly not in template.relations:
                cost += _length(link.poly) + link.degree + (25 if role in _EXPLICIT else 0)
    return _Choice(order, shown, tuple(solved), tuple(implicit), cost)


def _solved(link: Link, field: Component) -> Solved | None:
    """None unless the link is linear, or a short quadratic in its variable or in the square of that."""
    parts = coefficients(link.poly, link.variable)
    if link.degree == 1:
        return Solved(link.variable, simplified(-parts[0], parts[1], field))
    if link.degree != 2 and (link.degree != 4 or parts[1] or parts[3]):
        return None
    step = link.degree // 2
    c, b, a = parts[::step]
    spread = simplified(b**2 - 4 * a * c, 4 * a**2, field)
    if max(map(len, factors(spread[0])), default=0) > _LONGEST_RADICAND:
        return None
    return Solved(link.variable, simplified(-b, 2 * a, field), spread, step)


def _length(poly: Poly) -> float:
    return sum(1 + sum(map(bool, monomial)) / 2 for monomial in poly.monoms())


def _risk(template: Template, denominator: Poly) -> float:
    """The price of dividing by a polynomial: high if it may vanish, and low if it merely holds a free constant."""
    risk = 0.0
    for factor, exponent in factorisation(denominator):
        roles = {template.quantities[index].role for index in variables(factor)}
        if roles.intersection(_EXPLICIT):
            risk += 2 + exponent if factor in template.nonzero or roles == {Role.SPEED} and len(factor) == 1 else 12
        elif Role.PARAMETER in roles and len(factor) > 1 and factor not in template.nonzero:
            risk += 8
    return risk

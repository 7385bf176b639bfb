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
from tanhwave.method.step5_build.conditions import is_identity, where_lines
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
    """With no more than that many square roots; a constant that needs more stays in a `where` line."""
    template = branch.template
    roles, order = [quantity.role for quantity in template.quantities], plain_order(template)
    best = _choice(template, projected(branch, order), order, radicals)
    on_parameters: list[Poly] = []
    for moves in (_parameter_moves, _exchanges):
        while True:
            rivals = (_choice(template, best.shown.reordered(o), o, radicals) for o in moves(template, best))
            rival = min(rivals, key=lambda choice: choice.cost, default=best)
            if rival.cost > best.cost - max(1, best.cost / 20):
                break
            best = rival
        on_parameters = on_parameters or [
            poly for _, poly in best.implicit if all(roles[index] <= Role.PARAMETER for index in variables(poly))
        ]
    roots = [each.equation for each in best.solved if each.radicals]
    below = distinct(below for each in best.solved for _, below in each.ratios if not below.is_constant())
    denominators = tuple(distinct(factor for poly in below for factor in factors(poly)))
    conditions = where_lines(template, best.shown, best.implicit, on_parameters, roots, denominators)
    return Chart(template, best.solved, conditions, denominators)


def plain_order(template: Template) -> list[int]:
    """From the lowest up. The last speed is highest, and of the coefficients those that can vanish.

    cn(d) and dn(d) are independent, and all but rational coordinates; so sn(d) and the modulus come above them.
    """
    leading = {variables(poly)[0] for poly in template.nonzero if len(poly) == 1 and not poly.is_constant()}

    def place(index: int) -> tuple[Role, int, int]:
        role, value = template.quantities[index].role, template.quantities[index].value
        if role in (Role.MODULUS, Role.WAVE_NUMBER):
            return Role.WAVE_NUMBER, 2 if role == Role.MODULUS else getattr(value, "function", "") == "sn", index
        return role, role == Role.COEFFICIENT and index not in leading, -index if role == Role.COEFFICIENT else index

    return sorted(range(len(template.quantities)), key=place)


def projected(branch: Branch, order: Sequence[int]) -> Component:
    """The generic point of the branch without its hidden generators, which the order must have highest."""
    quantities, whole = branch.template.quantities, branch.component.reordered(order)
    return Component(
        whole.ring, tuple(link for link in whole.chain if quantities[link.variable].role < Role.HIDDEN), ()
    )


def _parameter_moves(template: Template, choice: _Choice) -> Iterator[list[int]]:
    """Orders in which another parameter of a condition is the highest, or the lowest."""
    parameters = [index for index in choice.order if template.quantities[index].role == Role.PARAMETER]
    links = [link for link in choice.implicit if link.variable in parameters]
    tied = [index for index in parameters if any(degree(link.poly, index) for link in links)]
    if len(links) == 1:
        tied = [index for index in tied if degree(links[0].poly, index) <= links[0].degree]
    yield from (_moved(choice.order, [index], parameters[-1]) for index in tied if index != links[-1].variable)
    if len(links) > 1:
        yield _moved(choice.order, parameters[::-1], parameters[-1])


def _exchanges(template: Template, choice: _Choice) -> Iterator[list[int]]:
    """Orders in which a free constant is solved for, from an awkward link that holds it, in place of another."""
    roles = [quantity.role for quantity in template.quantities]
    taken = [link.variable for link in choice.shown.chain]
    last_angle = [index for index in choice.order if roles[index] <= Role.SHAPE][-1:]
    for link in choice.shown.chain:
        free = [index for index in variables(link.poly) if index not in taken]
        if roles[link.variable] in _EXPLICIT:
            if link.degree > 1 or len(link.poly) > _SHORT or _risk(template, link.initial):
                stay = [i for i in choice.order if roles[i] in _EXPLICIT and (i not in taken or i == link.variable)]
                rest = [i for i in choice.order if roles[i] in _EXPLICIT and i not in stay]
                for index in free:
                    if roles[index] in _EXPLICIT and degree(link.poly, index) <= min(link.degree, 2):
                        moved = [*(each for each in stay if each != index), index, *rest]
                        yield _moved(choice.order, moved, [i for i in choice.order if roles[i] in _EXPLICIT][-1])
        elif roles[link.variable] > Role.PARAMETER and link in choice.implicit:
            for index in free:
                if roles[index] == Role.PARAMETER and degree(link.poly, index) <= min(link.degree, 2):
                    tied = [v for v, poly in choice.implicit if roles[v] == Role.PARAMETER and degree(poly, index)]
                    yield _moved(choice.order, [index, *tied], last_angle[0])


def _moved(order: list[int], moved: list[int], place: int) -> list[int]:
    """The order with some variables put directly above the place of another."""
    end = order.index(place) + 1
    return [*(i for i in order[:end] if i not in moved), *moved, *(i for i in order[end:] if i not in moved)]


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
            if not is_identity(link.poly, template):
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

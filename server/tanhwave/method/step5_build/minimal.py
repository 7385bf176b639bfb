"""The fewest charts that give every point of some branches.

Branches are taken from the largest down. One is left out if the formulas of an earlier chart give its generic point.
Either way, its part on which a denominator of those formulas vanishes is a smaller branch, which waits its turn.
"""

from collections.abc import Callable, Iterator, Sequence

from tanhwave.algebra import Component, Link, Poly
from tanhwave.algebra.chains import remainder
from tanhwave.method.step5_build.charts import Chart, chart
from tanhwave.method.template import Branch, Role, Template


class Cover:
    """Remembers what it has worked out about each branch, so that a growing list costs only what is new."""

    def __init__(self, is_admissible: Callable[[Branch], bool]) -> None:
        self._is_admissible = is_admissible
        self._admitted: dict[Component, bool] = {}
        self._charts: dict[Component, Chart] = {}
        self._missed: dict[tuple[Chart, Component], list[Branch] | None] = {}

    def charts(self, branches: Sequence[Branch]) -> list[tuple[Branch, Chart]]:
        kept: list[tuple[Branch, Chart]] = []
        waiting = sorted(branches, key=_rank)
        while waiting:
            branch = waiting.pop(0)
            if branch.component not in self._admitted:
                self._admitted[branch.component] = self._is_admissible(branch)
            if not self._admitted[branch.component]:
                continue
            parts = next((found for _, each in kept if (found := self._left_over(each, branch)) is not None), None)
            if parts is None:
                self._charts[branch.component] = self._charts.get(branch.component) or chart(branch)
                kept.append((branch, self._charts[branch.component]))
                parts = self._left_over(kept[-1][1], branch)
            if parts:
                waiting = sorted([*waiting, *parts], key=_rank)
        return kept

    def _left_over(self, formulas: Chart, branch: Branch) -> list[Branch] | None:
        if (formulas, branch.component) not in self._missed:
            self._missed[formulas, branch.component] = _left_over(formulas, branch)
        return self._missed[formulas, branch.component]


def _rank(branch: Branch) -> tuple[int, int]:
    template = branch.template
    waves = sum(quantity.role == Role.WAVE for quantity in template.quantities)
    return waves - branch.component.dimension, sum(template.degrees)


def _left_over(formulas: Chart, branch: Branch) -> list[Branch] | None:
    """The parts of the branch that the chart misses, or None if it misses the generic point."""
    carry, component = _embedding(formulas.template, branch), branch.component
    if carry is None:
        return None
    equations = formulas.equations
    for mirror in _mirrors(formulas.template):
        if all(component.vanishes(carry(mirror(poly))) for poly in equations):
            denominators = [carry(mirror(poly)) for poly in formulas.denominators]
            if not any(map(component.vanishes, denominators)):
                return [Branch(branch.template, part) for poly in denominators for part in component.cut(poly)]
    return None


def _mirrors(template: Template) -> Iterator[Callable[[Poly], Poly]]:
    yield lambda poly: poly
    for symmetry in template.symmetries:
        images = [
            symmetry.get(name, each) for name, each in zip(template.ring.names(), template.ring.gens(), strict=True)
        ]
        yield lambda poly, images=images: poly.compose(*images)


def _embedding(wide: Template, branch: Branch) -> Callable[[Poly], Poly] | None:
    """What a polynomial in the constants of a template comes to on a branch whose waves have that template's shape."""
    narrow = branch.template
    if wide is narrow:
        return lambda poly: poly
    if (wide.ansatz, wide.logarithms) != (narrow.ansatz, narrow.logarithms):
        return None
    theirs, ours = ({q.name: q.role for q in each.quantities if q.role < Role.HIDDEN} for each in (wide, narrow))
    aliased = [name for name in theirs if name not in ours and name in narrow.aliases]
    if any(role != Role.COEFFICIENT for name, role in theirs.items() if name not in ours and name not in aliased):
        return None
    for name, generator in zip(narrow.ring.names(), narrow.ring.gens(), strict=True):
        if ours.get(name) == Role.COEFFICIENT and name not in theirs and not branch.component.vanishes(generator):
            return None
    if not aliased and wide.lattice_phase != narrow.lattice_phase:
        return None
    ring = narrow.ring.append_gens(*aliased)
    known = dict(zip(ring.names(), ring.gens(), strict=True))
    images = [known[name] if name in ours or name in aliased else ring.constant(0) for name in wide.ring.names()]
    links = []
    for name in aliased:
        above, below = (poly.project_to_context(ring) for poly in narrow.aliases[name])
        links.append(Link(ring.variable_to_index(name), below * known[name] - above))
    return lambda poly: remainder(poly.compose(*images, ctx=ring), links).project_to_context(narrow.ring)

"""The fewest parametrisations that give every point of some branches.

Branches are taken from the largest down. One is left out if earlier formulas give its generic point.
Either way, its part on which a denominator of those formulas vanishes is a smaller branch, which waits its turn.
"""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import takewhile
from operator import methodcaller

from tanhwave.algebra import Component, Link, Poly, factors, generators, in_ring
from tanhwave.algebra.chains import remainder
from tanhwave.algebra.points import GenericPoint
from tanhwave.language.model import System
from tanhwave.method.ansatz.template import Branch, Role, Template
from tanhwave.method.step5_families import bounds
from tanhwave.method.step5_families.parametrise.admissible import is_admissible
from tanhwave.method.step5_families.parametrise.parametrisations import Parametrisation, parametrisation


@dataclass(eq=False)
class _Entry:
    """What has been worked out about a branch."""

    branch: Branch
    point: GenericPoint
    is_admissible: bool
    formulas: Parametrisation | None = None
    is_lost: bool = False
    """Whether some of its points were too hard to write down."""
    left_over: dict[Parametrisation | None, list[Branch] | None] = field(default_factory=dict)
    """The parts that each parametrisation misses. Under None are those that another substitution does."""


class IrredundantDecomposition:
    """Remembers what it has worked out about each branch, so that a growing list costs only what is new."""

    def __init__(self, system: System) -> None:
        self._system = system
        self._entries: dict[Component, _Entry] = {}

    def parametrisations(self, branches: Sequence[Branch]) -> tuple[list[tuple[Branch, Parametrisation]], list[Branch]]:
        """Return the branches that are kept, with their formulas, and those with points that no formulas give."""
        kept: list[tuple[Branch, Parametrisation]] = []
        lost = []
        waiting = sorted(branches, key=_rank)
        while waiting:
            entry = self._entry(waiting.pop(0))
            if not entry.is_admissible:
                continue
            parts = next((found for _, each in kept if (found := _left_over(each, entry)) is not None), None)
            if parts is None and (missed := _missed_elsewhere(entry, branches)) is not None:
                if None not in entry.left_over:
                    entry.left_over[None] = _parts(entry, missed)
                parts = entry.left_over[None]
            if parts is None and (own := _own_formulas(entry)):
                kept.append((entry.branch, own))
                parts = _left_over(own, entry)
            if parts:
                waiting = sorted([*waiting, *parts], key=_rank)
            lost += [entry.branch] * entry.is_lost
        return kept, lost

    def may_hold(self, formulas: Parametrisation, branch: Branch) -> bool:
        """Return whether the branch meets the equations of formulas with roots, which may cancel their denominators."""
        if not any(each.radicals for each in formulas.solved):
            return False
        return any(True for _ in _placings(formulas, self._entry(branch)))

    def _entry(self, branch: Branch) -> _Entry:
        if branch.component not in self._entries:
            point = GenericPoint(branch.component)
            self._entries[branch.component] = _Entry(branch, point, is_admissible(self._system, branch, point))
        return self._entries[branch.component]


def _own_formulas(entry: _Entry) -> Parametrisation | None:
    if entry.formulas is None and not entry.is_lost:
        try:
            entry.formulas = parametrisation(entry.branch, entry.point)
        except bounds.TooLong:
            entry.is_lost = True
    return entry.formulas


def _rank(branch: Branch) -> tuple[int, int]:
    return -branch.dimension, sum(branch.template.degrees)


def _missed_elsewhere(entry: _Entry, branches: Sequence[Branch]) -> list[Poly] | None:
    """Return where the search under an earlier substitution misses these waves, or None unless it has them too."""
    template, dimension = entry.branch.template, entry.branch.component.dimension
    earlier = takewhile(lambda each: each.template.substitution != template.substitution, branches)
    substitutions = {each.template.substitution for each in earlier}
    wide = (each.template for each in branches if each.component.dimension >= dimension)
    profiles = [profile for profile, _ in template.profiles]
    for rival in wide if len(waves := template.of_role(Role.WAVE)) == 1 else ():
        if rival.substitution in substitutions and (rival.ansatz, rival.degrees) == (template.ansatz, template.degrees):
            missed = template.substitution.missed_by(rival.substitution, profiles, waves[0], entry.point.vanishes)
            if missed is not None:
                return missed
    return None


def _left_over(formulas: Parametrisation, entry: _Entry) -> list[Branch] | None:
    """Return the parts of the branch that the formulas miss, or None if they miss its generic point."""
    if formulas not in entry.left_over:
        denominators = _denominators_on(formulas, entry)
        entry.left_over[formulas] = None if denominators is None else _parts(entry, denominators)
    return entry.left_over[formulas]


def _parts(entry: _Entry, polys: Sequence[Poly]) -> list[Branch]:
    """Return the parts of the branch on which one of the polynomials vanishes."""
    parts: list[Branch] = []
    try:
        for poly in polys:
            parts += [Branch(entry.branch.template, part) for part in _cut(entry.branch.component, poly)]
    except bounds.TooLong:
        entry.is_lost = True
    return parts


def _denominators_on(formulas: Parametrisation, entry: _Entry) -> Sequence[Poly] | None:
    """Return the denominators in the branch's ring, if the formulas or their mirror image give its point."""
    if formulas is entry.formulas:
        return formulas.denominators
    return next((each for each in _placings(formulas, entry) if not any(map(entry.point.vanishes, each))), None)


def _placings(formulas: Parametrisation, entry: _Entry) -> Iterator[list[Poly]]:
    """Yield the denominators of each mirror image of the formulas whose equations hold on the branch."""
    template = entry.branch.template
    if formulas.template.substitution == template.substitution and (
        carry := _embedding(formulas.template, template, entry.point)
    ):
        for mirror in _mirrors(formulas.template):
            if all(entry.point.vanishes(carry(mirror(poly))) for poly in formulas.equations):
                yield [carry(mirror(poly)) for poly in formulas.denominators]


def _cut(component: Component, poly: Poly) -> list[Component]:
    """Return the part of the component on which the polynomial vanishes."""
    if poly in component.nonzero:
        return []
    with bounds.within(bounds.BEARABLE):
        rest = bounds.remainder(poly, component.chain, bounds.BEARABLE)
    if all(factor in component.nonzero for factor in factors(rest)):
        return []
    equations = [*(link.poly for link in component.chain), min(poly, rest, key=len)]
    return bounds.decompose(equations, component.nonzero, bounds.BEARABLE // 2)


def _mirrors(template: Template) -> Iterator[Callable[[Poly], Poly]]:
    yield lambda poly: poly
    for symmetry in template.symmetries:
        pairs = zip(template.ring.names(), template.ring.gens(), strict=True)
        yield methodcaller("compose", *(symmetry.get(name, each) for name, each in pairs))


def _embedding(wide: Template, narrow: Template, point: GenericPoint) -> Callable[[Poly], Poly] | None:
    """Return the map from the polynomials of a template to a branch whose waves have that template's shape."""
    if wide is narrow:
        return lambda poly: poly
    if wide.ansatz != narrow.ansatz:
        return None
    theirs, ours = ({q.name: q.role for q in each.quantities if q.role < Role.HIDDEN} for each in (wide, narrow))
    aliased = [name for name in theirs if name not in ours and name in narrow.aliases]
    if any(role != Role.COEFFICIENT for name, role in theirs.items() if name not in ours and name not in aliased):
        return None
    for name, generator in zip(narrow.ring.names(), narrow.ring.gens(), strict=True):
        if ours.get(name) == Role.COEFFICIENT and name not in theirs and not point.vanishes(generator):
            return None
    if not aliased and wide.lattice_phase != narrow.lattice_phase:
        return None
    ring = narrow.ring.append_gens(*aliased)
    known = generators(ring)
    images = [known[name] if name in ours or name in aliased else ring.constant(0) for name in wide.ring.names()]
    links = []
    for name in aliased:
        above, below = (in_ring(poly, ring) for poly in narrow.aliases[name])
        links.append(Link(ring.variable_to_index(name), below * known[name] - above))
    return lambda poly: remainder(poly.compose(*images, ctx=ring), links).project_to_context(narrow.ring)

"""Whether the formulas of one branch give the generic point of another, where the constants of the two correspond."""

from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from tanhwave.algebra import Link, Poly, generators, in_ring, names_of, variables
from tanhwave.algebra.chains import remainder
from tanhwave.algebra.points import GenericPoint
from tanhwave.method.ansatz.template import Role, Template
from tanhwave.method.step5_families.parametrise.parametrisations import Parametrisation


class _Placing(NamedTuple):
    """A mirror image of a wide template, and the values of its generators at the point."""

    symmetry: Mapping[str, Poly]
    values: list[int]


class Placer:
    """Tries formulas on the generic point of one branch. That costs an evaluation or two, modulo the point's prime."""

    def __init__(self, template: Template, point: GenericPoint) -> None:
        self._template, self._point = template, point
        self._placings: dict[tuple[object, ...], list[_Placing]] = {}

    def meets(self, formulas: Parametrisation, nonzero: Sequence[Poly]) -> bool:
        """Return whether the point meets the equations of the formulas or a mirror image, and these are not zero."""
        return any(True for _ in self._met(formulas, nonzero))

    def denominators(self, formulas: Parametrisation) -> list[Poly] | None:
        """Return the denominators in the branch's ring, if the formulas or a mirror image give its point."""
        for symmetry, _ in self._met(formulas, formulas.denominators):
            return [self._carried(poly, formulas.template, symmetry) for poly in formulas.denominators]
        return None

    def _met(self, formulas: Parametrisation, nonzero: Sequence[Poly]) -> Iterator[_Placing]:
        wide = formulas.template
        if (wide.ansatz, wide.substitution) != (self._template.ansatz, self._template.substitution):
            return
        key = wide.ring, wide.lattice_phase, len(wide.symmetries)
        if key not in self._placings:
            self._placings[key] = [*self._placed(wide)]
        prime = self._point.prime
        for placing in self._placings[key]:
            is_met = not any(poly(*placing.values) % prime for poly in formulas.equations)
            if is_met and all(poly(*placing.values) % prime for poly in nonzero):
                yield placing

    def _placed(self, wide: Template) -> Iterator[_Placing]:
        """Yield the point in each mirror image of a template, if the waves of the branch have that template's shape."""
        narrow, point = self._template, self._point
        theirs, ours = ({q.name: q.role for q in each.quantities if q.role < Role.HIDDEN} for each in (wide, narrow))
        aliased = {name: narrow.aliases[name] for name in theirs if name not in ours and name in narrow.aliases}
        known = {name: point.value(generator) for name, generator in generators(narrow.ring).items()}
        if any(role != Role.COEFFICIENT for name, role in theirs.items() if name not in ours and name not in aliased):
            return
        if any(known[name] for name, role in ours.items() if role == Role.COEFFICIENT and name not in theirs):
            return
        if any(point.vanishes(below) for _, below in aliased.values()):
            return
        if not aliased and wide.lattice_phase != narrow.lattice_phase:
            return
        known |= {name: point.value(a) * pow(point.value(b), -1, point.prime) for name, (a, b) in aliased.items()}
        values = [known.get(name, 0) for name in names_of(wide.ring)]
        for symmetry in ({}, *wide.symmetries):
            images = {name: int(image(*values)) for name, image in symmetry.items()}
            yield _Placing(symmetry, [images.get(*each) for each in zip(names_of(wide.ring), values, strict=True)])

    def _carried(self, poly: Poly, wide: Template, symmetry: Mapping[str, Poly]) -> Poly:
        """Return a polynomial of a mirror image of the wide template in the branch's ring, up to a denominator."""
        narrow = self._template
        poly = poly.compose(*(symmetry.get(name, each) for name, each in generators(wide.ring).items()))
        used = (names_of(wide.ring)[index] for index in variables(poly))
        aliased = [name for name in used if name in narrow.aliases and name not in generators(narrow.ring)]
        ring, links = narrow.ring.append_gens(*aliased), []
        for name in aliased:
            above, below = (in_ring(each, ring) for each in narrow.aliases[name])
            links.append(Link(ring.variable_to_index(name), below * generators(ring)[name] - above))
        return in_ring(remainder(in_ring(poly, ring), links), narrow.ring)

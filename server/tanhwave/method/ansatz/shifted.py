"""Polynomials in tanh(xi + k*d) at two or three sites, such as the soliton of the scalar Volterra lattice.

A product of two such tanh is a sum of them, so a sum of one polynomial for each site is the general case.
"""

from itertools import combinations

from tanhwave.language.expressions import Expr
from tanhwave.language.wording import Prose
from tanhwave.method.ansatz.base import Wave, origin, powers, sum_in_words
from tanhwave.method.ansatz.hyperbolic import HyperbolicAnsatz, HyperbolicWave
from tanhwave.method.ansatz.output_basis import Names, shifted_phase
from tanhwave.method.ansatz.poles import Pattern, Pole
from tanhwave.method.step1_transform.frame import Vector, separations, subtract
from tanhwave.method.step1_transform.model import PolynomialSystem


def reach(form: PolynomialSystem) -> set[Vector]:
    """Return how far apart two poles may be: as far as two sites of an equation, or up to two steps along an axis."""
    size = len(form.system.lattice)
    steps = {tuple(step * (axis == each) for each in range(size)) for axis in range(size) for step in (1, 2)}
    return steps | separations(form, [origin(form)])


class Shifted(HyperbolicAnsatz):
    name = "shifted"
    shares_poles = True

    def describe(self, function: str, degree: int) -> Prose:
        sites = zip("abf", ("xi - d", "xi", "xi + d"), strict=True)
        terms = [term for letter, phase in sites for term in powers(degree, f"tanh({phase})", letter, start=1)]
        return sum_in_words(function, ["a0", *terms])

    def arrangements(self, form: PolynomialSystem) -> list[tuple[Pole, ...]]:
        steps = sorted(reach(form))
        pairs = [(origin(form), step) for step in steps]
        triples = [
            (subtract(origin(form), near), origin(form), subtract(far, near)) for near, far in combinations(steps, 2)
        ]
        return [tuple(map(Pole, offsets)) for offsets in (*pairs, *triples) if offsets[-1] in steps]

    def wave(self, pattern: Pattern) -> Wave:
        return ShiftedWave(pattern)


class ShiftedWave(HyperbolicWave):
    def coefficient_name(self, function: int, index: int, power: int) -> str:
        offset = "_".join(map(str, self.pattern.poles[index].offset)).replace("-", "m")
        return f"a{function}_{offset}_{power}"

    def phases(self, names: Names) -> list[Expr]:
        angles = names.numbered("d", self.pattern.frame.rank)
        return [shifted_phase(names("xi"), pole.offset, angles) for pole in self.pattern.poles]

"""A system with exponentials is searched both in w = exp(k*y) and in 1/w, so some families are found twice.

If w is a power of a + b*tanh(xi), then 1/w is one too, at a shifted xi. For the wider classes there is no such short
rule, and the waves themselves are compared.
"""

from collections.abc import Sequence
from itertools import combinations

from tanhwave.algebra import Poly, coefficients
from tanhwave.algebra.points import Point
from tanhwave.language import members
from tanhwave.language.model import System
from tanhwave.method.proof.claim import claim_of
from tanhwave.method.proof.limits import TooLarge
from tanhwave.method.proof.membership import Waves
from tanhwave.method.step5_build.blocks import Block
from tanhwave.method.template import Role, Template


def is_reciprocal(template: Template, point: Point, other: Template) -> bool:
    """Whether the wave at the point is also one with the other template's substitution and degrees."""
    waves = _waves(template)
    if (template.ansatz, template.degrees) != (other.ansatz, other.degrees) or len(waves) != 1:
        return False
    roots = []
    for (profile, _), own, theirs in zip(template.profiles, template.logarithms, other.logarithms, strict=True):
        if (order := len(parts := coefficients(profile, waves[0])) - 1) > 0:
            slope, offset = order * parts[-1], parts[-2]
            power = (slope * template.ring.gen(waves[0]) + offset) ** order
            if own == theirs or not point.vanishes(profile * slope**order - parts[-1] * power):
                return False
            roots.append((offset, slope))
    is_shared = all(point.vanishes(a * d - b * c) for (a, b), (c, d) in combinations(roots, 2))
    return is_shared and not any(map(point.vanishes, end_values(template)))


def end_values(template: Template) -> list[Poly]:
    """The profiles at tanh(xi) = ±1. Where one of them is zero, its reciprocal is unbounded."""
    (wave,) = _waves(template)
    return [profile.subs({wave: end}) for profile, _ in template.profiles for end in (1, -1)]


def _waves(template: Template) -> list[int]:
    return [index for index, quantity in enumerate(template.quantities) if quantity.role == Role.WAVE]


def _are_unrelated(template: Template, other: Template) -> bool:
    """Whether they may share waves although no map is known between their constants.

    Where sites merge, the poles of a shifted wave are at other multiples of the wave numbers.
    """
    if template.ansatz == other.ansatz and template.lattice_phase != other.lattice_phase:
        return True
    shapes = [[each.name for each in one.quantities if each.role == Role.SHAPE] for one in (template, other)]
    return template.logarithms != other.logarithms or (all(shapes) and shapes[0] != shapes[1])


class Repeats:
    def __init__(self, system: System) -> None:
        self._system = system
        self._inside: dict[tuple[Block, Block], bool] = {}

    def dropped_from(self, blocks: Sequence[Block]) -> list[Block]:
        """Without the blocks of a wider class that an earlier one holds under other constants."""
        kept: list[Block] = []
        for block in blocks:
            template = block.wave.template
            others = (other for other in kept if _are_unrelated(template, other.wave.template))
            if len(_waves(template)) == 1 or not any(self._lies_in(block, other) for other in others):
                kept.append(block)
        return kept

    def _lies_in(self, block: Block, other: Block) -> bool:
        if (block, other) not in self._inside:
            try:
                holders = self._members(other)
                self._inside[block, other] = all(waves.lie_in(holders) for waves in self._members(block))
            except TooLarge:
                self._inside[block, other] = False
        return self._inside[block, other]

    def _members(self, block: Block) -> list[Waves]:
        return [Waves(claim_of(self._system, member), self._system.parameters) for member in members(block.parsed)]

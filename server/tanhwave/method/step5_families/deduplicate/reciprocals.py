"""A system with exponentials is searched both in w = exp(k*y) and in 1/w, so some families are found twice.

If w is a power of a + b*tanh(xi), then 1/w is one too, at a shifted xi. For the wider classes there is no such short
rule, and the waves themselves are compared. So are those of other families that the algebra cannot tell apart.
"""

from collections.abc import Callable, Mapping, Sequence
from itertools import combinations

from tanhwave.language import symbols
from tanhwave.language.expressions import Call
from tanhwave.language.model import System
from tanhwave.method.ansatz.template import Role, Template
from tanhwave.method.step5_families.blocks import Block
from tanhwave.numerics.evaluation import evaluator
from tanhwave.numerics.membership import Waves
from tanhwave.verifier.claim import claim_of
from tanhwave.verifier.limits import TooLarge


def _waves(template: Template) -> list[int]:
    return [index for index, quantity in enumerate(template.quantities) if quantity.role == Role.WAVE]


def _are_unrelated(template: Template, other: Template) -> bool:
    """Whether they may share waves although no map is known between their constants."""
    shapes = [[each.name for each in one.quantities if each.role == Role.SHAPE] for one in (template, other)]
    return template.substitution != other.substitution or (all(shapes) and shapes[0] != shapes[1])


def _is_merged(template: Template, general: Template) -> bool:
    """Whether its poles are those of a template with a wave number for each axis, once sites merge as they do here."""
    names = [name for summands in general.lattice_phase for _, name in summands]
    if template.lattice_phase == general.lattice_phase or not len({*names}) == len(names) == len(general.lattice_phase):
        return False
    own = sorted({name for summands in template.lattice_phase for _, name in summands})
    steps = {name: 1000**place for place, name in enumerate(own)}
    theirs = [sum(multiple * steps[name] for multiple, name in summands) for summands in template.lattice_phase]
    gaps = _gaps(template, steps)
    is_alike = template.degrees == general.degrees and any(gaps)
    return is_alike and gaps == _gaps(general, dict(zip(names, theirs, strict=True)))


def _gaps(template: Template, steps: Mapping[str, int]) -> list[float]:
    """The distances between the poles, if these wave numbers decide them."""
    values = {**steps, template.xi: 0}
    waves = [template.quantities[index].value for index in _waves(template)]
    phases = [wave.arguments[0] for wave in waves if isinstance(wave, Call) and values.keys() >= {*symbols(wave)}]
    return sorted(abs(a - b) for a, b in combinations([evaluator(phase)(values) for phase in phases], 2))


class Repeats:
    def __init__(self, system: System) -> None:
        self._system = system
        self._inside: dict[tuple[Block, int, Block, bool], bool] = {}

    def dropped_from(self, blocks: Sequence[Block], may_hold: Callable[[Block, Block], bool]) -> list[Block]:
        """Without the blocks that earlier ones hold. `may_hold` names more pairs to compare, with the same phase."""
        kept: list[Block] = []
        for block in blocks:
            template = block.wave.template
            wide = kept if len(_waves(template)) > 1 else []
            others = [(other, False) for other in wide if _are_unrelated(template, other.wave.template)]
            others += [(other, True) for other in wide if _is_merged(template, other.wave.template)]
            others += [(other, True) for other in kept if may_hold(other, block)]
            signs = range(len(block.members))
            if not all(any(self._lies_in(block, sign, *other) for other in others) for sign in signs):
                kept.append(block)
        return kept

    def _lies_in(self, block: Block, sign: int, other: Block, same_phase: bool) -> bool:
        key = block, sign, other, same_phase
        if key not in self._inside:
            try:
                self._inside[key] = self._members(block)[sign].lie_in(self._members(other), same_phase)
            except TooLarge:
                self._inside[key] = False
        return self._inside[key]

    def _members(self, block: Block) -> list[Waves]:
        return [Waves(claim_of(self._system, member), self._system.parameters) for member in block.members]

"""From the branches of a search to its list of families."""

from collections import defaultdict
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import partial

from tanhwave.language.model import System
from tanhwave.method.ansatz.template import Branch
from tanhwave.method.family import Family
from tanhwave.method.step5_families.blocks import Block, Refusal, proved, proved_real
from tanhwave.method.step5_families.bounds import BEARABLE, TooLong, within
from tanhwave.method.step5_families.deduplicate.irredundant import IrredundantDecomposition
from tanhwave.method.step5_families.deduplicate.reciprocals import Repeats
from tanhwave.method.step5_families.deduplicate.signs import MirrorImages, distinct_families, paired, with_plus_minus
from tanhwave.method.step5_families.output_ring import OutputRing
from tanhwave.method.step5_families.parametrise.parametrisations import Parametrisation
from tanhwave.method.step5_families.parametrise.radicals import variants
from tanhwave.verifier import Test


@dataclass(frozen=True, slots=True)
class Built:
    families: tuple[Family, ...]
    failed: tuple[Branch, ...]
    """The branches with points that no block gives: too hard to write, or not passed by the verifier."""
    unmet: tuple[Branch, ...] = ()
    """Those for which no values were found within the assumptions, without a proof that there are none."""
    not_real: int = 0
    """How many families are left out because a function is declared real."""


class Builder:
    """Builds the list for one system again and again as a search goes on, and works only on what is new."""

    def __init__(self, system: System, test: Test = "exact") -> None:
        self._system, self._test = system, test
        self._cover = IrredundantDecomposition(system)
        self._repeats = Repeats(system)
        self._spellings: dict[Parametrisation, list[MirrorImages]] = {}
        self._real: dict[MirrorImages, list[Block]] = {}
        self._blocks: dict[tuple[MirrorImages, MirrorImages | None], Block | Refusal] = {}

    def build(self, branches: Sequence[Branch]) -> Built:
        charts, failed = self._cover.charts(branches)
        sources = {each: (branch, found) for branch, found in charts for each in self._spelled(found)}
        failed += [branch for branch, found in charts if not self._spelled(found)]
        self._real |= {each: proved_real(self._system, each[0], self._test) for each in sources.keys() - self._real}
        real = {block.family: (block, sources[each]) for each in sources for block in self._real[each]}
        blocks = dict(real.values())
        refused: defaultdict[Refusal, list[Branch]] = defaultdict(list, {"failed": failed})
        for first, second in paired([each for each in sources if not self._real[each]]):
            if second and isinstance(both := self._block(first, second), Block):
                blocks[both] = sources[first]
                continue
            for each in filter(None, (first, second)):
                if isinstance(alone := self._block(each, None), Block):
                    blocks[alone] = sources[each]
                else:
                    refused[alone].append(sources[each][0])

        def may_hold(wide: Block, narrow: Block) -> bool:
            (_, formulas), (branch, own) = blocks[wide], blocks[narrow]
            return formulas is not own and self._cover.may_hold(formulas, branch)

        classes = list(dict.fromkeys(branch.template.ansatz for branch in branches))
        kept = self._repeats.dropped_from(sorted(blocks, key=partial(_place, classes)), may_hold)
        families = sorted((block.family for block in kept), key=lambda family: family.reality.never)
        return Built(tuple(families), tuple(refused["failed"]), tuple(refused["no-point"]), len(refused["not-real"]))

    def _spelled(self, formulas: Parametrisation) -> list[MirrorImages]:
        if formulas not in self._spellings:
            self._spellings[formulas] = []
            with suppress(TooLong), within(BEARABLE):
                output = OutputRing(formulas.template.quantities)
                self._spellings[formulas] = distinct_families(variants(formulas, output))
        return self._spellings[formulas]

    def _block(self, first: MirrorImages, second: MirrorImages | None) -> Block | Refusal:
        if (first, second) not in self._blocks:
            wave = with_plus_minus(first, second) if second else first[0]
            self._blocks[first, second] = proved(self._system, wave, self._test)
        return self._blocks[first, second]


def _place(classes: list[str], block: Block) -> tuple[int, ...]:
    """By class; then real before complex, general before special, moving before standing, and low degrees first."""
    family, standing = block.family, sum(speed.is_zero() for speed, _ in block.wave.speeds)
    generality = len(family.block.conditions), -len(family.free), standing, sum(family.degrees)
    return classes.index(family.ansatz), family.reality.never, *generality

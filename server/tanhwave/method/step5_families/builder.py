"""From the branches of a search to its list of families."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import cache, partial
from typing import NamedTuple

from tanhwave.language.model import System
from tanhwave.method.ansatz.template import Branch
from tanhwave.method.family import Family
from tanhwave.method.options import Options
from tanhwave.method.step5_families.blocks import Block, Refusal, proved, proved_real, shown
from tanhwave.method.step5_families.bounds import BEARABLE, TooLong, within
from tanhwave.method.step5_families.deduplicate.inclusion import are_unrelated, lies_in
from tanhwave.method.step5_families.deduplicate.irredundant import IrredundantDecomposition
from tanhwave.method.step5_families.deduplicate.signs import MirrorImages, distinct_families, paired, with_plus_minus
from tanhwave.method.step5_families.envelopes import proved_envelope
from tanhwave.method.step5_families.format.numbers import with_numbers
from tanhwave.method.step5_families.format.text import LONGEST_NUMBER
from tanhwave.method.step5_families.output_ring import OutputRing
from tanhwave.method.step5_families.parametrise.parametrisations import Parametrisation
from tanhwave.method.step5_families.parametrise.radicals import variants
from tanhwave.method.step5_families.shape.analysis import described

_PLAIN = Options()
_SHORT_BLOCK = 300
"""Blocks with fewer characters in their formulas are read at a glance, and the most general of them come first."""
_LONGEST_IN_A_CHAIN = 12_000
"""A chain may have numbers of this many bits, which are written in parts. Python prints none much longer."""


@dataclass(frozen=True, slots=True)
class Built:
    families: tuple[Family, ...]
    refused: Mapping[Refusal, Sequence[Branch]]
    """The branches that have no block, by the reason. One that has `failed` has failed even as its own chain."""
    not_real: int = 0
    """How many families are left out because a function is declared real."""
    sources: tuple[Branch, ...] = ()
    """The branches of the families, without those that are special cases of others."""

    @property
    def failed(self) -> tuple[Branch, ...]:
        return tuple(self.refused["failed"])


class _Source(NamedTuple):
    branch: Branch
    formulas: Parametrisation


class Builder:
    """Builds the list for one system again and again as a search goes on, and works only on what is new."""

    def __init__(self, system: System, options: Options = _PLAIN) -> None:
        self._system, self._options = system, options
        self._shown = cache(partial(shown, system, options=options))
        self._described = cache(lambda family, complex_: described(system, with_numbers(system, family), complex_))
        self._prepared = cache(lambda images: tuple(each.template.substitution.prepared(each) for each in images))
        self._decomposition = IrredundantDecomposition(system, options.real)
        self._held: dict[tuple[_Source, _Source], bool] = {}
        self._explicit_waves: dict[Parametrisation, list[MirrorImages]] = {}
        self._real: dict[MirrorImages, list[Block] | None] = {}
        self._blocks: dict[tuple[MirrorImages, MirrorImages | None], Block | Refusal] = {}
        self._unreal: list[Branch] = []

    def build(self, branches: Sequence[Branch]) -> Built:
        built = self._built(branches)
        while self._pass_over_complex() or [each for each in built.failed if self._decomposition.fall_back(each)]:
            built = self._built(branches)
        return built

    def _pass_over_complex(self) -> bool:
        """Set aside the branches of complex fields that no real constants meet, and return whether any is new."""
        return bool([branch for branch in self._unreal if self._decomposition.pass_over(branch)])

    def _built(self, branches: Sequence[Branch]) -> Built:
        parametrised = self._decomposition.parametrisations(branches)
        sources = {
            self._prepared(each): _Source(branch, found)
            for branch, found in parametrised
            for each in self._explicit(found)
        }
        failed = [branch for branch, found in parametrised if not self._explicit(found)]
        self._real |= {each: proved_real(self._system, each[0], self._options) for each in sources.keys() - self._real}
        real = {block.family: (block, [sources[each]]) for each in sources for block in self._real[each] or ()}
        blocks = dict(real.values())
        refused: defaultdict[Refusal, list[Branch]] = defaultdict(list, {"failed": failed})
        pairs = [*paired([each for each in sources if self._real[each] is None])]
        for first, second in pairs:
            if second and isinstance(both := self._block(first, second), Block):
                blocks[both] = [sources[first], sources[second]]
                continue
            for each in filter(None, (first, second)):
                if isinstance(alone := self._block(each, None), Block):
                    blocks[alone] = [sources[each]]
                else:
                    refused[alone].append(sources[each].branch)
        if self._system.complex_fields:
            listed = [source.branch for each in blocks.values() for source in each]
            self._unreal = [branch for branch in refused.pop("complex", []) if branch not in listed]
        classes = list(dict.fromkeys(branch.template.ansatz for branch in branches))
        ordered = {block: blocks[block] for block in sorted(blocks, key=partial(_place, classes))}
        unwanted = [sources[each] for each in sources if self._real[each] == []]
        kept = [*self._without_repeats(ordered, [branch for each in refused.values() for branch in each], unwanted)]
        families = [
            self._described(each, block.wave.template.complex_functions)
            for block in kept
            for each in self._shown(block)
        ]
        families.sort(key=_simplest_first)
        not_real = sum(any(self._blocks.get((each, None)) == "not-real" for each in pair if each) for pair in pairs)
        refused["complex"] += () if self._system.complex_fields else self._decomposition.never_real
        return Built(
            tuple(families), refused, not_real, tuple(source.branch for block in kept for source in blocks[block])
        )

    def _without_repeats(
        self, blocks: Mapping[Block, Sequence[_Source]], refused: Sequence[Branch], unwanted: Sequence[_Source]
    ) -> Iterator[Block]:
        """Yield the blocks that no earlier ones hold, and no `unwanted` source, whose waves have other ends.

        The algebra cannot tell the signs of a root apart. So a source holds others only if it has a block for every
        sign, and all of those are kept.
        """
        kept = dict.fromkeys(unwanted)
        for block, sources in blocks.items():
            whole = [each for each in kept if each.branch not in refused]
            if not all(each not in kept and any(self._holds(wide, each) for wide in whole) for each in sources):
                kept |= dict.fromkeys(sources)
                yield block

    def _holds(self, wide: _Source, narrow: _Source) -> bool:
        if self._system.complex_fields:  # the test allows a complex shift of the phase
            return False
        if (wide, narrow) not in self._held:
            is_open = are_unrelated(narrow.branch.template, wide.branch.template)
            wave = self._explicit(wide.formulas)[0][0]
            self._held[wide, narrow] = (
                wide.branch.dimension >= narrow.branch.dimension
                and (is_open or self._decomposition.may_hold(wide.formulas, wave, narrow.branch))
                and lies_in(narrow.branch, wave)
            )
        return self._held[wide, narrow]

    def _explicit(self, formulas: Parametrisation) -> list[MirrorImages]:
        if formulas not in self._explicit_waves:
            self._explicit_waves[formulas] = []
            with suppress(TooLong), within(BEARABLE):
                found = distinct_families(variants(formulas, OutputRing(formulas.quantities)))
                numbers = (number for wave, *_ in found for poly in wave.polys for number in poly.coeffs())
                longest = _LONGEST_IN_A_CHAIN if formulas.is_chain else LONGEST_NUMBER
                if all(number.bit_length() <= longest for number in numbers):
                    self._explicit_waves[formulas] = found
        return self._explicit_waves[formulas]

    def _block(self, first: MirrorImages, second: MirrorImages | None) -> Block | Refusal:
        if (first, second) not in self._blocks:
            wave = with_plus_minus(first, second) if second else first[0]
            prove = proved_envelope if self._system.complex_fields else proved
            self._blocks[first, second] = prove(self._system, wave, self._options)
        return self._blocks[first, second]


def _place(classes: list[str], block: Block) -> tuple[int, ...]:
    """Order by class, then real before complex, general before special, moving before standing, and by degree.

    Those that a plain search goes without come last.
    """
    family, standing = block.family, sum(speed.is_zero() for speed, _ in block.wave.speeds)
    generality = len(family.block.conditions), -len(family.free), standing, sum(family.degrees)
    # The parameters of complex fields are often given by the wave, so more `where` lines need not be more special.
    freedom = (len(family.free) - len(family.block.conditions)) * block.wave.template.is_complex
    return (
        block.wave.template.substitution.is_optional,
        classes.index(family.ansatz),
        family.reality.never,
        -freedom,
        *generality,
    )


def _simplest_first(family: Family) -> tuple[bool, bool, int]:
    """Put complex families last, before them the singular and the flat, and then the long, by doublings of length."""
    length = len(family.text.partition("#")[0]) // _SHORT_BLOCK
    return family.reality.never, family.is_singular or family.is_flat, length.bit_length()

"""A wave as a solution block, read back and proved: the verifier sees the very text that the user will."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

from tanhwave import verifier
from tanhwave.language import map_children, members, read_solution, write_relation
from tanhwave.language.expressions import Call, Expr, Symbol
from tanhwave.language.model import Assumption, SolutionBlock, System
from tanhwave.method.ansatz.template import Template
from tanhwave.method.family import Family, IsReal, Reality
from tanhwave.method.options import Options
from tanhwave.method.step5_families.deduplicate.signs import ExplicitWave
from tanhwave.method.step5_families.format.text import block_lines
from tanhwave.method.step5_families.passed import Refusal as Refusal
from tanhwave.method.step5_families.passed import block_text, family_of, remarks
from tanhwave.method.step5_families.real_constants import for_real_constants, with_other_signs
from tanhwave.method.step5_families.reality.conditions import fixed_constants, realities_of
from tanhwave.method.step5_families.reality.forms import forms, signs_apart
from tanhwave.method.substitution import Functions


@dataclass(frozen=True, eq=False)
class Block:
    wave: ExplicitWave
    family: Family
    source: _Draft | None = None
    """The wave as it was first written, from which its real forms are made. Complex fields have no other forms."""


def shown(system: System, block: Block, options: Options) -> list[Family]:
    """Return the families that are listed for a block: one, which is real if it can be, or else all its real forms."""
    families = [block.family]
    if block.source:
        found = _real_families(block.source, block.family, splits=options.real)
        real = (each for each in found if isinstance(each, Family))
        families = [*real] if options.real else [next(real, block.family)]
    return [each for family in families for each in with_other_signs(system, block.wave.template, family, options)]


def proved_real(system: System, wave: ExplicitWave, options: Options) -> list[Block] | None:
    """Return the wave in the first of its substitution's other forms that is real, if there is one.

    Such a form may have a block for each of two arcs of a circle. A circular wave runs round both, so it is given once.
    """
    if system.complex_fields:
        return None
    substitution, real = wave.template.substitution, replace(options, real=True)
    for way in substitution.real_forms(wave, options.real):
        restored = map(substitution.earlier.restore, way) if substitution.earlier else way
        found = [proved(system, wave, real, each, circular=not place) for place, each in enumerate(restored)]
        blocks = [each for each in found if isinstance(each, Block) and each.family.verified == options.test]
        if len(blocks) + found[1:].count("complex") == len(found):
            return blocks
    return None


def proved(
    system: System, wave: ExplicitWave, options: Options, functions: Functions = (), circular: bool = True
) -> Block | Refusal:
    """Return the block of a wave. If it has to be real and is not, that is the first of its real forms."""
    # A circular wave is periodic, and joins no two states. A shift moves the ends of a function such as an arctangent.
    is_free = not system.ends
    setting = _Setting(system, wave.template, options, circular and is_free, shifted=is_free or not functions)
    draft = _Draft(setting, block_lines(system, wave, functions))
    substitution = wave.template.substitution
    only_real = options.real or substitution.is_for_real_waves
    family = "complex" if only_real and all(each.never for each in draft.realities) else draft.proved()
    if family in ("complex", "not-real"):
        for family in _real_families(draft):
            if isinstance(family, Family):
                break
    elif family == "failed" and not draft.is_real:  # A complex logarithm may jump where a real one does not.
        family = next((each for each in _real_families(draft) if isinstance(each, Family)), family)
    if family == "complex" and substitution.hides_real_waves(wave):
        return "no-form"
    if family == "complex" and (substitution.is_for_real_constants or substitution.is_for_real_waves):
        return "not-positive" if substitution.is_for_real_constants else "empty"
    return Block(wave, family, draft) if isinstance(family, Family) else family


def _real_families(source: _Draft, known: Family | None = None, splits: bool = False) -> Iterator[Family | Refusal]:
    """Yield the known family if it is real, and then the other real forms of its source.

    A shifted form is a copy of a listed one with its poles moved, and is given only if it is real for other constants.
    With `splits`, a form whose two signs are real under different conditions gives a block for each.
    """
    setting = source.setting
    listed: list[Family] = []
    if known and not known.reality.never:
        listed.append(known)
        yield known
    for form in forms(setting.system, source.block, setting.template, setting.circular, setting.shifted):
        covered = [{*each.reality.demands} for each in listed if form.is_shifted]
        drafts = [_Draft(setting, lines) for lines in form.blocks]
        if splits:
            drafts = [sign for draft in drafts for sign in draft.alike_parts()]
        for draft in drafts:
            is_copy = any(demands <= {*draft.realities[0].demands} for demands in covered)
            if draft.is_real and not is_copy and all(draft.block != each.block for each in listed):
                yield (family := draft.proved())
                listed += [family] if isinstance(family, Family) else []


class _Setting(NamedTuple):
    """What all the forms of one wave have in common."""

    system: System
    template: Template
    options: Options
    circular: bool
    """Whether its circular forms are wanted."""
    shifted: bool
    """Whether those with a complex shift of the phase are."""


class _Draft:
    """The lines of a block as they are read back, with what makes each of its signs real."""

    def __init__(self, setting: _Setting, lines: Sequence[str]) -> None:
        self.setting = setting
        system, template, options, *_ = setting
        self._text = block_text(template, lines)
        self.block = read_solution(self._text, system)
        signs = members(self.block)
        self._fixed = [fixed_constants(system, member) for member in signs]
        self.realities = realities_of(system, signs, self._fixed, options.special)

    @property
    def is_real(self) -> bool:
        """Return whether some constants make it real everywhere, and not on a part of the line alone."""
        is_everywhere = all(each.is_everywhere(self.setting.system) for each in self.realities)
        return is_everywhere and not all(each.never for each in self.realities)

    def alike_parts(self) -> list[_Draft]:
        """Return the draft itself if its signs are real under the same conditions, and else one for each sign."""
        if self.realities[0] == self.realities[-1]:
            return [self]
        return [_Draft(self.setting, lines) for lines in signs_apart(self.setting.system, self.block)]

    def proved(self) -> Family | Refusal:
        system, block, fixed, reality = self.setting.system, self.block, self._fixed[0], self.realities[0]
        if reality != self.realities[-1] or fixed != self._fixed[-1]:
            return "unlike"
        if self.setting.template.substitution.is_for_real_constants:
            if not self.is_real:
                return "complex" if reality.never else "no-sign"
            demands = [each for each in reality.demands if isinstance(each, Assumption)]
            return for_real_constants(system, self.setting.template, block, demands, self.setting.options)
        # The search is complete over the complex numbers, so a block that holds only for real constants loses members.
        if not (verdict := verifier.verify(system, block, self.setting.options.test, tries_real=False)).passed:
            is_assumed = verdict.cause == "no-point" and bool(system.assumptions or system.domains.real)
            return verdict.cause if verdict.cause in ("empty", "not-real") else "no-point" if is_assumed else "failed"
        text = self._text + remarks(verdict, fixed, _in_words(reality, block, system))
        return family_of(text, block, self.setting.template, verdict, reality)


def _in_words(reality: Reality, block: SolutionBlock, system: System) -> str:
    """Return what the comment of a block says of its reality. It calls a root by the name that the block gives it."""
    if not reality.demands:
        return "complex" if reality.never else "real"
    names: dict[Expr, Expr] = {
        each.value: Symbol(each.name) for each in block.abbreviations if isinstance(each.value, Call)
    }

    def named(expr: Expr) -> Expr:
        expr = map_children(expr, named)
        return names.get(expr, expr)

    demands = [
        write_relation(Assumption(named(each.left), each.relation, named(each.right)), system)
        for each in reality.demands
        if isinstance(each, Assumption)
    ]
    if constants := [each.name for each in reality.demands if isinstance(each, IsReal)]:
        demands.append(f"{', '.join(constants)} {'are' if len(constants) > 1 else 'is'} real")
    return f"real if {' and '.join(demands)}"

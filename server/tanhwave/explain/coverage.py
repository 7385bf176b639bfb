"""Which families a file still lacks, so that solving it twice changes nothing."""

from collections.abc import Sequence
from dataclasses import replace

from tanhwave.language import members, symbols
from tanhwave.language.model import Section, SolutionBlock, System
from tanhwave.method.family import Family
from tanhwave.numerics.membership import is_among, waves_of
from tanhwave.verifier import verify


def missing(section: Section, families: Sequence[Family]) -> tuple[Family, ...]:
    """Return the families with a member that no valid block of the section holds, under whatever names."""
    if not section.blocks or not families:
        return tuple(families)
    system = section.system
    wanted = [_unlabelled(family.block) for family in families]
    written = [_unlabelled(block) for block in section.blocks]
    absent = [(family, block) for family, block in zip(families, wanted, strict=True) if block not in written]
    if not absent:
        return ()
    # No family of a search lies in another, so a block that is one of them word for word holds none of the rest.
    others = (block for block in written if block not in wanted)
    any_real = any(family.domain == "real" for family, _ in absent)
    valid = [block for block in others if (any_real or not _narrows(system, block)) and verify(system, block).passed]
    # A family for real constants has `assume` lines of its own, so a block with such lines may hold it.
    held = [(waves, _narrows(system, block)) for block in valid for waves in waves_of(system, block)]
    return tuple(
        family
        for family, block in absent
        if not is_among(system, block, [waves for waves, narrows in held if family.domain == "real" or not narrows])
    )


def _narrows(system: System, block: SolutionBlock) -> bool:
    """Return whether its own `assume` lines leave out values of the parameters or the variables."""
    sides = (side for member in members(block) for line in member.assumptions for side in line.sides)
    return any(name in system.names for side in sides for name in symbols(side))


def _unlabelled(block: SolutionBlock) -> SolutionBlock:
    return replace(block, label="")

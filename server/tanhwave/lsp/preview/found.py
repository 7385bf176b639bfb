"""The families of a system's last search, as the panel lists them below the solutions that the file has."""

import asyncio
from dataclasses import replace
from functools import lru_cache

from tanhwave.explain.result import SearchResult
from tanhwave.explain.screenful import simplest_first
from tanhwave.explain.summary import summary
from tanhwave.export.json_output import Json
from tanhwave.language.model import SolutionBlock, System
from tanhwave.lsp.document import Part
from tanhwave.lsp.preview import formulas
from tanhwave.lsp.searches import Searches
from tanhwave.method.family import Family
from tanhwave.method.options import ON_REQUEST
from tanhwave.method.shape import WaveKind

KINDS: tuple[WaveKind, ...] = ("unbounded", "front", "pulse", "periodic")
"""A family is of the first kind that one of its functions has: a front that carries a pulse joins two states."""


def last_search(searches: Searches, part: Part) -> SearchResult | None:
    """The search that the user last asked for, or else the live one."""
    if asked := searches.last_asked(part.document.uri, part.section):
        return asked[1]
    return searches.found(part.section, part.cached.options)


async def listing(part: Part, result: SearchResult) -> Json:
    """Every family but those that have a card already, since a typeset block of the file says the same."""
    written = {_unlabelled(block): block for block in reversed(part.section.blocks)}
    held = _held(part, result)
    families = []
    for family in simplest_first(result.families):
        block = written.get(_unlabelled(family.block))
        if block is None or not formulas.is_typeset(block):
            line = part.position(block.span.start).line if block else None
            families.append(_family(family, result.system) | {"line": line, "held": family.text in held})
            await asyncio.sleep(0)  # typesetting a hundred families must not hold up a keystroke
    classes = tuple(each for each in result.wider if each[0] not in ON_REQUEST)  # The lens offers the reductions.
    return {"summary": summary(replace(result, wider=classes)), "total": len(result.families), "families": families}


def _held(part: Part, result: SearchResult) -> set[str]:
    """The texts of the families that the section is known to hold, perhaps in other words."""
    for search in (part.cached.solved, part.cached.forecast):
        if search and search.result is result:
            lacking = search.lacking.chosen + search.lacking.rest
            return {family.text for family in result.families} - {family.text for family in lacking}
    return set()


@lru_cache(maxsize=512)
def _family(family: Family, system: System) -> Json:
    return formulas.solution(family.block, system) | {
        "text": family.text,
        "kind": _kind(family, system),
        "shape": formulas.sentence(family.description, system),
        "status": "proved" if family.verified == "exact" else "unproved",
        "domain": family.domain,
        "reality": formulas.reality(family.reality, system),
    }


def _kind(family: Family, system: System) -> str:
    """One word for all its functions and signs."""
    shapes = [shape for signs in family.shapes for shape in signs]
    if family.reality.never:
        return "complex"
    if any(shape.is_singular for shape in shapes):
        return "singular"
    unknown = "envelope" if system.complex_fields else "real"
    return next((kind for kind in KINDS if any(shape.kind == kind for shape in shapes)), unknown)


def _unlabelled(block: SolutionBlock) -> SolutionBlock:
    return replace(block, label="")

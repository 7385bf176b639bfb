"""A wave as a solution block, read back and proved: the verifier sees the very text that the user will."""

from dataclasses import dataclass
from typing import Literal

from tanhwave import verifier
from tanhwave.language import map_children, members, read_solution, write_relation
from tanhwave.language.expressions import Call, Expr, Symbol
from tanhwave.language.model import Assumption, SolutionBlock, System
from tanhwave.method.family import Family, IsReal, Reality
from tanhwave.method.step5_families.deduplicate.signs import ExplicitWave
from tanhwave.method.step5_families.format.text import block_lines
from tanhwave.method.step5_families.reality.conditions import fixed_constants, realities_of
from tanhwave.method.substitution import Functions
from tanhwave.verifier import Test


@dataclass(frozen=True, eq=False)
class Block:
    wave: ExplicitWave
    family: Family


Refusal = Literal["empty", "unlike", "not-real", "no-point", "failed"]
"""Why there is no block: it is defined nowhere; its two signs are real under different conditions; it is complex where
a function is declared real; no values were found that meet the assumptions; or it does not pass for another reason."""


def shown(system: System, block: Block, test: Test, only_real: bool) -> list[Family]:
    """Return the families that are listed for a block."""
    return [] if only_real and block.family.reality.never else [block.family]


def proved_real(system: System, wave: ExplicitWave, test: Test) -> list[Block] | None:
    """Return the wave in the first of its substitution's other forms that is real, if there is one."""
    substitution = wave.template.substitution
    for way in substitution.real_forms(wave):
        restored = map(substitution.earlier.restore, way) if substitution.earlier else way
        blocks = [block for each in restored if isinstance(block := proved(system, wave, test, each), Block)]
        families = [block.family for block in blocks]
        if len(blocks) == len(way) and all(not each.reality.never and each.verified == test for each in families):
            return blocks
    return None


def proved(system: System, wave: ExplicitWave, test: Test, functions: Functions = ()) -> Block | Refusal:
    template = wave.template
    lines = block_lines(system, wave, functions)
    text = "\n  ".join([f"solution {template.ansatz}", *lines]) + "\n"
    block = read_solution(text, system)
    signs = members(block)
    fixed = [fixed_constants(system, member) for member in signs]
    realities = realities_of(system, signs, fixed)
    if realities[0] != realities[-1] or fixed[0] != fixed[-1]:
        return "unlike"
    # The search is complete over the complex numbers, so a block that holds only for real constants would lose members.
    if not (verdict := verifier.verify(system, block, test, tries_real=False)).passed:
        is_assumed = verdict.cause == "no-point" and bool(system.assumptions or system.domains.real)
        return verdict.cause if verdict.cause in ("empty", "not-real") else "no-point" if is_assumed else "failed"
    is_proved, reality = verdict.status == "proved", realities[0]
    remarks = [f"free: {', '.join(name for name in verdict.free if name not in fixed[0])}"]
    if any(fixed[0]):
        remarks.append(f"fixed by `where`: {', '.join(filter(None, fixed[0]))}")
    remarks.append(_in_words(reality, block, system))
    if not is_proved:
        remarks.append("unproved: it has passed the numeric test only")
    family = Family(
        text=f"{text}  # {'; '.join(remarks)}\n",
        block=block,
        degrees=template.degrees,
        free=verdict.free,
        reality=reality,
        verified="exact" if is_proved else "numeric",
        domain=verdict.domain or "complex",
    )
    return Block(wave, family)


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

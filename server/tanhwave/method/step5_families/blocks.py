"""A wave as a solution block, read back and proved: the verifier sees the very text that the user will."""

from dataclasses import dataclass
from typing import Literal

from tanhwave import verifier
from tanhwave.language import members, read_solution, write
from tanhwave.language.model import SolutionBlock, System
from tanhwave.method.results import Family, Solution
from tanhwave.method.step5_families.deduplicate.signs import ExplicitWave
from tanhwave.method.step5_families.format.text import block_lines
from tanhwave.method.step5_families.reality.arctangents import Functions, real_forms
from tanhwave.method.step5_families.reality.conditions import NEVER, Reality, is_real, reality_of
from tanhwave.verifier import Test


@dataclass(frozen=True, eq=False)
class Block:
    wave: ExplicitWave
    parsed: SolutionBlock
    family: Family


Refusal = Literal["empty", "unlike", "not-real", "no-point", "failed"]
"""Why there is no block: it is defined nowhere; its two signs are real under different conditions; it is complex where
a function is declared real; no values were found that meet the assumptions; or it does not pass for another reason."""


def proved_real(system: System, wave: ExplicitWave, test: Test) -> list[Block]:
    """The wave with arctangents in place of an imaginary logarithm; none unless that makes it real."""
    for way in real_forms(wave):
        blocks = [block for functions in way if isinstance(block := proved(system, wave, test, functions), Block)]
        solutions = [solution for block in blocks for solution in block.family.solutions]
        if len(blocks) == len(way) and all(each.real_if != NEVER and each.verified == test for each in solutions):
            return blocks
    return []


def proved(system: System, wave: ExplicitWave, test: Test, functions: Functions = ()) -> Block | Refusal:
    template = wave.template
    lines = block_lines(system, wave, functions)
    text = "\n  ".join([f"solution {template.ansatz}", *lines]) + "\n"
    block = read_solution(text, system)
    signs = members(block)
    realities = {reality_of(system, member) for member in signs}
    if len(realities) > 1:
        return "unlike"
    # The search is complete over the complex numbers, so a block that holds only for real constants would lose members.
    if not (verdict := verifier.verify(system, block, test, tries_real=False)).passed:
        is_assumed = verdict.cause == "no-point" and bool(system.assumptions or system.domains.real)
        return verdict.cause if verdict.cause in ("empty", "not-real") else "no-point" if is_assumed else "failed"
    found, is_proved = realities.pop(), verdict.status == "proved"
    solutions = (
        Solution(
            ansatz=template.ansatz,
            degrees=template.degrees,
            functions=tuple(write(member.functions[name], system) for name in system.functions),
            free=verdict.free,
            conditions=tuple(write(condition, system) for condition in member.conditions),
            real_if=found.real_if,
            verified="exact" if is_proved else "numeric",
            domain=verdict.domain or "complex",
            assumptions=verdict.assumptions,
        )
        for member in signs
    )
    comment = _with_named_roots(_comment(verdict.free, found, is_proved), lines, system)
    return Block(wave, block, Family(f"{text}  # {comment}\n", tuple(solutions)))


def _with_named_roots(comment: str, lines: list[str], system: System) -> str:
    """The comment calls a root by the name that the block gives it."""
    for name, value in (line.split(" = ") for line in lines):
        if value.startswith("sqrt(") and name.isidentifier() and name not in system.functions:
            comment = comment.replace(value, name)
    return comment


def _comment(constants: tuple[str, ...], found: Reality, is_proved: bool) -> str:
    remarks = [f"free: {', '.join(name for name in constants if name not in found.fixed)}"]
    if found.fixed:
        remarks.append(f"fixed by `where`: {', '.join(found.fixed)}")
    if found.real_if == NEVER:
        remarks.append("complex")
    else:
        unsure = [name for name in found.fixed if is_real(name) in found.real_if]
        in_words = [f"{', '.join(unsure)} {'are' if len(unsure) > 1 else 'is'} real"] if unsure else []
        demands = " and ".join([*(text for text in found.real_if if text not in map(is_real, unsure)), *in_words])
        remarks.append(f"real if {demands}" if demands else "real")
    if not is_proved:
        remarks.append("unproved: it has passed the numeric test only")
    return "; ".join(remarks)

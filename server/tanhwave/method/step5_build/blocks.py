"""A wave as a solution block, read back and proved: the verifier sees the very text that the user will."""

from dataclasses import dataclass
from typing import Literal

from tanhwave.language import members, read_section, write, write_system
from tanhwave.language.model import SolutionBlock, System
from tanhwave.method import proof
from tanhwave.method.results import Family, Solution
from tanhwave.method.step5_build.reality import NEVER, Reality, is_real, reality_of
from tanhwave.method.step5_build.signs import Wave
from tanhwave.method.step5_build.text import block_lines

Test = Literal["exact", "numeric"]


@dataclass(frozen=True, eq=False)
class Block:
    wave: Wave
    parsed: SolutionBlock
    family: Family


Refusal = Literal["empty", "unlike", "failed"]
"""A block is defined nowhere; or its two signs are real under different conditions; or it does not pass."""


def proved(system: System, wave: Wave, test: Test) -> Block | Refusal:
    template = wave.template
    text = "\n  ".join([f"solution {template.ansatz}", *block_lines(system, wave)]) + "\n"
    (block,) = read_section(write_system(system) + text).blocks
    signs = members(block)
    realities = {reality_of(system, member) for member in signs}
    if len(realities) > 1:
        return "unlike"
    if not (verdict := proof.verify(system, block, test)).passed:
        return "empty" if verdict.cause == "empty" else "failed"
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
        )
        for member in signs
    )
    return Block(wave, block, Family(f"{text}  # {_comment(verdict.free, found, is_proved)}\n", tuple(solutions)))


def _comment(constants: tuple[str, ...], found: Reality, is_proved: bool) -> str:
    remarks = [f"free: {', '.join(name for name in constants if name not in found.fixed)}"]
    if found.fixed:
        remarks.append(f"fixed by `where`: {', '.join(found.fixed)}")
    in_words = {is_real(name): f"{name} is real" for name in found.fixed}
    if found.real_if == NEVER:
        remarks.append("complex")
    else:
        demands = " and ".join(in_words.get(text, text) for text in found.real_if)
        remarks.append(f"real if {demands}" if demands else "real")
    if not is_proved:
        remarks.append("unproved: it has passed the numeric test only")
    return "; ".join(remarks)

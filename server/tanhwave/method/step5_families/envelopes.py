"""A wave of complex fields as a solution block. Its constants are real, and `assume` lines keep its roots so."""

from dataclasses import replace

from tanhwave.language import members, read_solution, write
from tanhwave.language.expressions import Symbol
from tanhwave.language.model import Equation, System
from tanhwave.method.ansatz.template import Role
from tanhwave.method.family import Family
from tanhwave.method.options import Options
from tanhwave.method.step5_families.blocks import Block
from tanhwave.method.step5_families.deduplicate.signs import ExplicitWave
from tanhwave.method.step5_families.format.text import block_lines
from tanhwave.method.step5_families.passed import Refusal, block_text
from tanhwave.method.step5_families.real_constants import for_real_constants
from tanhwave.method.step5_families.reality.conditions import fixed_constants
from tanhwave.method.step5_families.reality.envelopes import demands


def proved_envelope(system: System, wave: ExplicitWave, options: Options) -> Block | Refusal:
    """Return the block of a wave, or `complex` if no real constants give it."""
    template = wave.template
    if any(
        above.is_constant() and below.is_one() and above.leading_coefficient() < 0 for above, below in wave.radicands
    ):
        return "complex"
    lines = block_lines(system, wave)
    lines += [f"assume 0 < {write(template.quantities[index].value)} < 1" for index in template.of_role(Role.MODULUS)]
    block = read_solution(block_text(template, lines), system)
    realities = demands(system, block, options.special)
    fixed = [fixed_constants(system, member) for member in members(block)]
    if realities[0] != realities[-1] or fixed[0] != fixed[-1]:
        return "unlike"
    if realities[0].never:
        return "complex"
    if not realities[0].is_everywhere(system):
        return "no-sign"
    parts = (Equation(Symbol(name), value) for each in template.substitution.history for name, value in each.parameters)
    block = replace(block, conditions=(*block.conditions, *parts))
    family = for_real_constants(system, template, block, realities[0].inequalities, options)
    return Block(wave, family) if isinstance(family, Family) else family

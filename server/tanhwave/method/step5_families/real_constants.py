"""Blocks that hold for real constants alone, with `assume` lines that keep their roots real."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import combinations

from tanhwave import verifier
from tanhwave.language import members, read_solution, write, write_relation
from tanhwave.language.expressions import Expr, Negation, PlusMinus, Product, Sum, Symbol
from tanhwave.language.model import Assumption, SolutionBlock, System
from tanhwave.method.ansatz.template import Template
from tanhwave.method.family import Family, Reality
from tanhwave.method.options import Options
from tanhwave.method.step5_families.format.text import with_plus_first
from tanhwave.method.step5_families.passed import Refusal, block_text, family_of, remarks
from tanhwave.method.step5_families.reality.conditions import fixed_constants


def for_real_constants(
    system: System, template: Template, block: SolutionBlock, demands: Sequence[Assumption], options: Options
) -> Family | Refusal:
    """Return the family of a block under these further inequalities."""
    block = replace(block, assumptions=(*block.assumptions, *demands))
    for change in reversed(template.substitution.history):
        if (polished := change.polished(block)) is None:
            return "empty"
        block = polished
    return _proved(system, template, block, options)


def with_other_signs(system: System, template: Template, family: Family, options: Options) -> list[Family]:
    """Return the family, and those with some functions negated that are proved too. A ± joins them if it can."""
    block, functions = family.block, [each for change in template.substitution.history for each in change.either_sign]
    choices = (chosen for size in range(1, len(functions) + 1) for chosen in combinations(functions, size))
    found = {chosen: _proved(system, template, _signed(block, chosen, Negation), options) for chosen in choices}
    others = {key: each for key, each in found.items() if isinstance(each, Family) and each.verified == family.verified}
    if not others or len(members(block)) > 1:
        return [family, *others.values()]
    # Every other choice is one of the pair, or of a pair that differs from it in the remaining functions.
    first = next(iter(others))
    bases = [block, *(each.block for chosen, each in others.items() if first[0] not in chosen)]
    pairs = [_proved(system, template, _signed(each, first, PlusMinus), options) for each in bases]
    joined = [each for each in pairs if isinstance(each, Family)]
    return joined if len(joined) == len(pairs) else [family, *others.values()]


def _signed(block: SolutionBlock, chosen: Sequence[int], sign: type[Negation | PlusMinus]) -> SolutionBlock:
    def signed(value: Expr) -> Expr:
        return sign(Product((value,)) if isinstance(value, Sum) else value)

    functions = (replace(f, value=signed(f.value)) if i in chosen else f for i, f in enumerate(block.functions))
    return replace(block, functions=tuple(functions))


def _proved(system: System, template: Template, block: SolutionBlock, options: Options) -> Family | Refusal:
    text = block_text(template, with_plus_first([*_lines(system, block)]))
    block = read_solution(text, system)
    verdict = verifier.verify(system, block, options.test)
    # A root of a wave that touches zero, as a compacton does, solves the equations everywhere else.
    # Under a ±, that may be true of one sign alone.
    is_compact = verdict.cause == "corner" and template.substitution.is_for_real_constants and len(members(block)) == 1
    if not (verdict.passed or is_compact):
        return "complex" if verdict.cause == "empty" else "no-point" if verdict.cause == "no-point" else "failed"
    parts = {Symbol(name) for change in template.substitution.history for name, _ in change.parameters}
    own = replace(block, conditions=tuple(line for line in block.conditions if line.left not in parts))
    text += remarks(verdict, fixed_constants(system, members(own)[0]), "all constants real")
    return family_of(text, block, template, replace(verdict, domain="real"), Reality())


def _lines(system: System, block: SolutionBlock) -> Iterator[str]:
    yield from (f"{each.name} = {write(each.value, system)}" for each in (*block.abbreviations, *block.functions))
    yield from (f"where {write(each.left, system)} = {write(each.right, system)}" for each in block.conditions)
    chains: list[str] = []
    for before, line in zip((None, *block.assumptions), block.assumptions, strict=False):
        if before and before.right == line.left and before.relation == line.relation == "<":
            chains[-1] += f" < {write(line.right, system)}"
        else:
            chains.append(write_relation(line, system))
    yield from (f"assume {each}" for each in chains)

"""The comment that gives the isolated real roots of a block's `where` lines as numbers."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

from flint import arb

from tanhwave.language import Member, members, symbols, write
from tanhwave.language.expressions import Expr, Symbol
from tanhwave.language.model import System
from tanhwave.method.family import Family
from tanhwave.method.step5_families.reality.atoms import atoms_of
from tanhwave.method.step5_families.reality.crossings import REACH, nearest_root
from tanhwave.method.step5_families.reality.ranges import assumed_positive
from tanhwave.method.step5_families.reality.real_roots import real_roots

_DIGITS = 10


def with_numbers(system: System, family: Family) -> Family:
    """Return the family with a comment on the real roots of its `where` lines, if those are isolated and irrational."""
    if family.reality.never or not family.block.conditions:
        return family
    signs = members(family.block)
    if signs[0].conditions == signs[-1].conditions:
        lines = [*_lines(system, family, signs[0])]
    else:
        named = zip(("upper", "lower"), signs, strict=True)
        lines = [f"{name} sign: {line}" for name, member in named for line in _lines(system, family, member)]
    formulas, free, rest = family.text.rpartition("  # free:")
    return replace(family, text=formulas + "".join(f"  # {line}\n" for line in lines) + free + rest)


def _lines(system: System, family: Family, member: Member) -> Iterator[str]:
    if len(member.conditions) == 1 and (name := _transcendental(member.conditions[0])):
        found = nearest_root(member.conditions[0], name)
        yield (
            f"no real root was found up to {REACH}"
            if found is None
            else f"a real root, rounded: {name} = {_rounded(found)}"
        )
        return
    known = replace(system, assumptions=(*system.assumptions, *member.assumptions, *family.reality.inequalities))
    roots = real_roots(member.conditions, [expr for expr, _ in assumed_positive(known)]) or []
    roots.sort(key=lambda root: [*map(float, root.values())])
    if len(roots) > 1 and len(roots[0]) > 1:
        for place, root in enumerate(roots, 1):
            yield f"real root {place} of {len(roots)}, rounded: {_values([root], system)}"
    elif roots:
        yield f"real root{'s' * (len(roots) > 1)}, rounded: {_values(roots, system)}"


def _transcendental(condition: Expr) -> str:
    """Return the only name in a condition, if it stands both on its own and in a function."""
    atoms = {atom for atom in atoms_of(condition) if symbols(atom)}
    name, *others = symbols(condition) or ("",)
    return name if not others and Symbol(name) in atoms and len(atoms) > 1 else ""


def _values(roots: Sequence[Mapping[Expr, arb]], system: System) -> str:
    return ", ".join(
        f"{write(name, system)} = {' or '.join(_rounded(each[name]) for each in roots)}" for name in roots[0]
    )


def _rounded(value: arb) -> str:
    digits, mark, exponent = value.str(_DIGITS, radius=False).partition("e")
    return (digits.rstrip("0").rstrip(".") if "." in digits else digits) + mark + exponent.lstrip("+")

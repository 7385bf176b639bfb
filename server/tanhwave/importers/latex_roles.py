"""What the subscripts of a LaTeX formula mean: `u_n` is a site, `u_x` a derivative and `c_s` a name.

The patterns work on a skeleton of the formula, which has one character for each token.
"""

import re
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass

from tanhwave.importers.tokens import Token

LETTER = r"[^\W\d_]"
SLOT = rf"{LETTER}(?:[+-][0-9]+)?"
ARGUMENTS = re.compile(rf"[(\[]({SLOT}(?:,{SLOT})*)[)\]]")
DIFFERENTIAL = rf"[∂d]({LETTER})(?:\^([0-9])|\^\{{([0-9]+)\}})?"

_USUAL_SITES = "nmjkli"
_USUAL_VARIABLES = "xyztτξ"
_SUBSCRIPT = re.compile(rf"(\.?)(.)'*_(?:\{{([^{{}}]*)\}}|(.))(\([{_USUAL_VARIABLES}][,)])?")
_STAND_INS = {r"\dot": ".", r"\ddot": ".", r"\dddot": "."}


@dataclass(frozen=True, slots=True)
class Roles:
    lattice: frozenset[str]
    continuous: frozenset[str]
    numbered: frozenset[str]
    """Letters that have components, so that their `u_{2x}` is not the second derivative."""
    applied: frozenset[tuple[str, str]]
    """A letter and a variable, where `u(n+1)` is a site and not a product."""


def skeleton(tokens: Sequence[Token]) -> str:
    return "".join(token.text if len(token.text) == 1 else _STAND_INS.get(token.text, "?") for token in tokens)


def roles_of(equations: Sequence[Sequence[Token]]) -> Roles:
    text = " ".join(map(skeleton, equations))
    scripts = [(m[2], m[3] or m[4] or "", bool(m[1] or m[5])) for m in _SUBSCRIPT.finditer(text)]
    lattice = {n for _, script, _ in scripts for n in re.findall(rf"({LETTER})[+-]", script)}
    lattice |= {n for _, script, moves in scripts if moves for n in script.split(",") if n and n in _USUAL_SITES}

    continuous = set(_USUAL_VARIABLES) | set(re.findall(rf"\}}\{{[∂d]({LETTER})", text) if "∂" in text else ())
    continuous |= {x for head, script, _ in scripts if head in "∂)" for x in script if x.isalpha()}
    continuous |= {script[0] for _, script, _ in scripts if re.fullmatch(rf"({LETTER})\1+", script)}
    # Beside a site or a derivative, an unexplained letter is one more of the kind.
    for _, script, _ in scripts:
        if "," in script and lattice & set(script):
            lattice |= {slot for slot in script.split(",") if len(slot) == 1 and slot in _USUAL_SITES}
    moving = {head for head, script, _ in scripts if script and set(script) <= continuous - lattice}
    continuous |= {x for head, script, _ in scripts if head in moving and script.isalpha() for x in script}

    sites = defaultdict(set)
    for match in ARGUMENTS.finditer(text):
        if match[1][0] in _USUAL_SITES:
            sites[text[match.start() - 1], match[1][0]].add(match[1])
    numbered = {head for head, script, _ in scripts if re.match(r"1(?![0-9])|[0-9]+(,|$)", script)}
    applied = {pair for pair, slots in sites.items() if len(slots) > 1}
    return Roles(frozenset(lattice), frozenset(continuous - lattice), frozenset(numbered), frozenset(applied))

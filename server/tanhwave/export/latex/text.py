"""Words, and formulas in the plain spelling, as running LaTeX text."""

import re
from dataclasses import replace
from itertools import groupby

from tanhwave.export.latex.formulas import Typesetter, name
from tanhwave.export.latex.layout import sealed
from tanhwave.export.names import in_ascii
from tanhwave.language import BUILTINS, Unreadable, read_expression, read_section
from tanhwave.language.vocabulary import GREEK, GREEK_NAMES, RELATION

_WORD = re.compile(r"(?:\[[^\]]*\]|(?<=\w)\([^()]*\)|[^\s,.:;]|(?<=\d)[.,](?=\d))+|[,.:;]\s*|\s+")
_OPERATOR = re.compile(r"[-+*/^=<>]")
_IN_TEXT = {character: "\\" + character for character in "#$%&_{}"} | {
    "\\": r"\textbackslash{}",
    "^": r"\^{}",
    "~": r"\~{}",
    "<": "$<$",
    ">": "$>$",
    "|": "$|$",
    "*": "$*$",
    "±": r"$\pm$",
    "∓": r"$\mp$",
    "−": "$-$",
    "·": r"$\cdot$",
    "×": r"$\times$",
    "≠": r"$\ne$",
    "≤": r"$\le$",
    "≥": r"$\ge$",
    "→": r"$\to$",
    "∞": r"$\infty$",
    "∂": r"$\partial$",
    "²": "$^2$",
    "³": "$^3$",
    "′": "$'$",
    "…": r"\dots{}",
}
_IN_TEXT |= {letter: f"${name(spelled)}$" for letter, spelled in GREEK.items()}


def text(words: str) -> str:
    r"""Any words as LaTeX text.

    >>> print(text("100% of ξ_1"))
    100\% of $\xi$\_1
    """
    return "".join(_IN_TEXT.get(letter) or (in_ascii(letter) if letter.isprintable() else " ") for letter in words)


def prose(words: str, typesetter: Typesetter) -> str:
    r"""A sentence, with the formulas in it typeset.

    >>> print(prose("So a non-zero 2*M_u + 1 is 3, if a = u[n]^2.", Typesetter(read_section("u_t = u").system)))
    So a non-zero $2 M_{u} + 1$ is 3, if $a = u_{n}^{2}$.
    """
    system = typesetter.system
    known = {*BUILTINS, *GREEK_NAMES, *system.functions, *system.parameters}
    pieces = _WORD.findall(words)

    def is_formula(index: int) -> bool:
        piece = pieces[index]
        if piece.isspace():
            return 0 < index < len(pieces) - 1 and is_formula(index - 1) and is_formula(index + 1)
        if piece in ("a", "A"):
            return any(_OPERATOR.fullmatch(other) for other in pieces[max(0, index - 2) : index + 3])
        stems = re.findall(r"(?<![\w])[^\W\d_]+", piece)
        return piece[0] not in ",.:;" and all(len(stem) == 1 or stem in known for stem in stems)

    written = []
    for formula, run in groupby(range(len(pieces)), is_formula):
        passage = "".join(pieces[index] for index in run)
        is_word = passage in BUILTINS or not re.search(r"[^\W\d]", passage)
        written.append(_passage(passage, typesetter) if formula and not is_word else text(passage))
    return "".join(written)


def _passage(formula: str, typesetter: Typesetter) -> str:
    """The sentence may have put brackets around it, or go on where it ends, as in `a + terms in b`."""
    core = formula.rstrip(" +")
    surplus = core.count("(") - core.count(")")
    wrapped = not surplus and re.fullmatch(r"\(.*=.*\)", core)
    before, after = "(" * bool(wrapped or surplus > 0), ")" * bool(wrapped or surplus < 0)
    inside = core.removeprefix(before).removesuffix(after)
    start, _, end = formula.partition(inside)
    return text(start) + inline(inside, typesetter) + text(end)


def inline(formula: str, typesetter: Typesetter) -> str:
    relation = read_relation(formula, typesetter)
    return f"${sealed(' '.join(relation)).strip()}$" if relation else text(formula)


def read_relation(formula: str, typesetter: Typesetter) -> tuple[str, str] | None:
    """A formula or a relation in the plain spelling, typeset. None if it is neither."""
    if not formula:
        return None
    own = typesetter.system
    try:
        match RELATION.split(formula):
            case [alone]:
                return "", typesetter.formula(read_expression(alone, own))
            case [left, relation, right]:
                return typesetter.relation(read_expression(left, own), relation, read_expression(right, own))
    except Unreadable:
        # Sites and derivatives are read only as part of a system.
        system = read_section(formula if "=" in formula else f"{formula} = 0").system
        if system.readable and len(system.equations) == 1:
            left, rest = Typesetter(replace(system, parameters=own.names)).equation(system.equations[0])
            return (left, rest) if "=" in formula else ("", left)
    return None

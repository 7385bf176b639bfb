"""Words, and formulas in the plain spelling, as running LaTeX text."""

from dataclasses import replace

from tanhwave.export.latex.formulas import Typesetter, name
from tanhwave.export.latex.layout import sealed
from tanhwave.export.names import in_ascii
from tanhwave.language import Unreadable, read_expression, read_section
from tanhwave.language.vocabulary import GREEK, RELATION
from tanhwave.language.wording import Prose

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
    r"""Return a sentence, with the formulas typeset that it marks.

    >>> print(prose(Prose("So $2*M_u + 1$ is 3, if $a = u[n]^2$."), Typesetter(read_section("u_t = u").system)))
    So $2 M_{u} + 1$ is 3, if $a = u_{n}^{2}$.
    """
    parts = words.marked.split("$") if isinstance(words, Prose) else [words]
    return "".join(inline(part, typesetter) if place % 2 else text(part) for place, part in enumerate(parts))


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

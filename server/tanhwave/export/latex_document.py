"""A sheet as a piece of a LaTeX manuscript: the system, its families, and the derivation as an appendix."""

import re
from collections.abc import Iterator, Sequence

from tanhwave.export.latex import Typesetter, name
from tanhwave.export.latex_layout import fits, rows, sealed
from tanhwave.export.names import in_ascii
from tanhwave.export.sheet import Entry, Sheet
from tanhwave.language import Unreadable, read_expression, read_section
from tanhwave.language.vocabulary import GREEK
from tanhwave.method.results import Step

_RELATION = re.compile(r"(<=|>=|!=|=|<|>)")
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


def document(sheet: Sheet) -> str:
    typesetter = Typesetter(sheet.system)
    called = f" {text(sheet.system.name)}" if sheet.system.name else ""
    system = [typesetter.equation(equation) for equation in sheet.system.equations]
    system += [typesetter.relation(each.left, each.relation, each.right) for each in sheet.system.assumptions]
    remarks = " ".join(text(remark[:1].upper() + remark[1:].rstrip(".")) + "." for remark in sheet.remarks)
    parts = [f"% Needs \\usepackage{{amsmath}}.\nThe system{called} is\n{_display(system)}\n{remarks}".rstrip()]
    parts += [_family(number, entry, typesetter) for number, entry in enumerate(sheet.entries, 1)]
    if sheet.steps:
        parts.append(f"\\section*{{Appendix: derivation{' for' + called if called else ''}}}")
        parts.append("\\begingroup\\allowdisplaybreaks\\raggedright")
        parts += ["\n".join(_step(step, typesetter)) for step in sheet.steps]
        parts.append("\\par\\endgroup")
    return "\n\n".join(parts) + "\n"


def text(words: str) -> str:
    r"""Any words as LaTeX text.

    >>> print(text("100% of ξ_1"))
    100\% of $\xi$\_1
    """
    return "".join(_IN_TEXT.get(letter) or (in_ascii(letter) if letter.isprintable() else " ") for letter in words)


def _display(relations: Sequence[tuple[str, str]]) -> str:
    return f"\\begin{{align*}}\n{rows(relations)}\n\\end{{align*}}"


def _family(number: int, entry: Entry, typesetter: Typesetter) -> str:
    label = f"{text(entry.block.label)}, " if entry.block.label else ""
    lines = [f"\\paragraph{{Family {number} ({label}{entry.verdict}).}}"]
    if entry.free:
        free = ", ".join(f"${typesetter.name(constant)}$" for constant in entry.free)
        lines.append(f"With the constant{'s' * (len(entry.free) > 1)} {free},")
    lines.append(_display(typesetter.definitions(entry.block)))
    if entry.block.conditions:
        lines += ["provided that", _display([typesetter.equation(each) for each in entry.block.conditions])]
    if entry.real_if == ("false",):
        lines.append("It is complex.")
    elif entry.real_if:
        lines.append(f"It is real if {' and '.join(_inline(each, typesetter) for each in entry.real_if)}.")
    return "\n".join(lines)


def _step(step: Step, typesetter: Typesetter) -> Iterator[str]:
    """Words with a short formula are a line of text. Formulas that follow each other share one display."""
    yield f"\\subsection*{{{text(step.title)}}}"
    displayed: list[tuple[str, str]] = []
    for line in step.lines:
        relation = _relation(line.formula, typesetter)
        if displayed and (line.words or not relation):
            yield _display(displayed)
            displayed = []
        words = rf"\par {text(line.words)} " if line.words else ""
        if relation and not (words and fits(" ".join(relation))):
            displayed.append(relation)
        elif line.formula:
            words = (words or r"\par ") + _inline(line.formula, typesetter)
        if words:
            yield words.rstrip()
    if displayed:
        yield _display(displayed)


def _inline(formula: str, typesetter: Typesetter) -> str:
    relation = _relation(formula, typesetter)
    return f"${sealed(' '.join(relation)).strip()}$" if relation else rf"\texttt{{{text(formula)}}}"


def _relation(formula: str, typesetter: Typesetter) -> tuple[str, str] | None:
    """A formula or a relation in the plain spelling, typeset. None if it is neither."""
    if not formula:
        return None
    try:
        match _RELATION.split(formula):
            case [alone]:
                return "", typesetter.formula(read_expression(alone))
            case [left, relation, right]:
                return typesetter.relation(read_expression(left), relation, read_expression(right))
    except Unreadable:
        # Sites and derivatives are read only as part of a system.
        system = read_section(formula if "=" in formula else f"{formula} = 0").system
        if system.readable and len(system.equations) == 1:
            left, rest = Typesetter(system).equation(system.equations[0])
            return (left, rest) if "=" in formula else ("", left)
    return None

"""Where a formula was read as a product, and its author may have meant something else."""

import re
from collections.abc import Collection, Iterator, Sequence

from tanhwave.importers.latex.roles import LETTER, skeleton
from tanhwave.importers.tokens import Lexeme
from tanhwave.language.diagnostics import Span

_OPERATOR = re.compile(rf"Δ(?:_.|\^.)*+({LETTER})")
_APPLICATION = re.compile(rf"(?<![_^])({LETTER})\((?=({LETTER})(?:_[^{{]|_\{{[^{{}}]*\}})?(\))?)")
_USUAL_FUNCTIONS = "fFVW"


def doubts(tokens: Sequence[Lexeme], functions: Collection[str]) -> Iterator[tuple[Span, str]]:
    text = skeleton(tokens)
    for match in _OPERATOR.finditer(text):
        if match[1] in functions:
            advice = "If it is a Laplacian or a difference, write it out."
            yield tokens[match.start()].span, f"This is read as a parameter. {advice}"
    for match in _APPLICATION.finditer(text):
        letter, argument, alone = match.groups()
        if letter not in functions and argument in functions and (alone or letter in _USUAL_FUNCTIONS):
            advice = "If it is a function, write it out."
            yield tokens[match.start()].span, f"This is read as a parameter that multiplies the bracket. {advice}"

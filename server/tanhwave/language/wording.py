"""Counts, lists and formulas in the sentences of messages."""

from collections.abc import Iterable


def counted(count: int, singular: str, plural: str = "") -> str:
    """
    >>> counted(1, "system"), counted(1200, "family", "families")
    ('1 system', '1,200 families')
    """
    return f"{count:,} {singular if count == 1 else plural or singular + 's'}"


def listed(items: Iterable[str], word: str = "and") -> str:
    """
    >>> listed(["a"]), listed(["a", "b", "c"], "or")
    ('a', 'a, b or c')
    """
    *others, last = items
    return f"{', '.join(others)} {word} {last}" if others else last


class Prose(str):
    """A sentence as plain text, which also knows the formulas in it. They are written between dollar signs.

    >>> sentence = Prose("So $M = 2$ is rejected.")
    >>> print(sentence, sentence.marked)
    So M = 2 is rejected. So $M = 2$ is rejected.
    """

    marked: str

    def __new__(cls, marked: str) -> "Prose":
        prose = super().__new__(cls, marked.replace("$", ""))
        prose.marked = marked
        return prose


def marked(formulas: Iterable[str]) -> list[str]:
    return [f"${formula}$" for formula in formulas]

"""Counts and lists in the sentences of messages."""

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

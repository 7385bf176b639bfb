"""Names that are legal in a target language, mean nothing to it, and stay apart from each other."""

import re
import unicodedata
from collections.abc import Callable, Collection, Iterable

from tanhwave.language.vocabulary import ABS, GREEK


def in_ascii(name: str) -> str:
    """A name with its Greek letters spelled out and its accents dropped.

    >>> in_ascii("ω_0"), in_ascii("𝛼"), in_ascii("é")
    ('omega_0', 'alpha', 'e')
    """
    letters = (letter for letter in unicodedata.normalize("NFKD", name) if not unicodedata.combining(letter))
    return "".join(letter if letter.isascii() else GREEK.get(letter, f"u{ord(letter):x}") for letter in letters)


def stem_and_index(name: str) -> tuple[str, str]:
    """
    >>> stem_and_index("a10"), stem_and_index("c_s"), stem_and_index("beta")
    (('a', '10'), ('c', 's'), ('beta', ''))
    """
    match = re.fullmatch(r"([^_]+)_(.+)|(\D+)(\d+)", name)
    return (match[1] or match[3], match[2] or match[4]) if match else (name, "")


def arc_spelling(function: str) -> str:
    """A built-in function's name as everything but Python has it: `arctanh` for `atanh`."""
    return f"arc{function[1:]}" if function.startswith("a") and function != ABS else function


def respell(names: Iterable[str], legal: Callable[[str], str], taken: Collection[str] = ()) -> dict[str, str]:
    """A different legal name for each name, none of them taken. A name that is legal already has the first claim."""
    spelled: dict[str, str] = {}
    used = set(taken)
    for name in sorted(dict.fromkeys(names), key=lambda name: legal(name) != name):
        candidate, copies = legal(name), 1
        while candidate in used:
            copies += 1
            candidate = legal(f"{name}v{copies}")
        spelled[name] = candidate
        used.add(candidate)
    return spelled

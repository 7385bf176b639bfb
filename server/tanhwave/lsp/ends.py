"""Completion on an `ends` line: the equilibria of the system, alone and in pairs."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import combinations, permutations
from typing import TypeVar

from tanhwave.explain.equilibria import equilibria
from tanhwave.language import read_section
from tanhwave.language.model import System
from tanhwave.language.vocabulary import ENDS

T = TypeVar("T")

_TYPED = re.compile(r"(?<![^\r\n])[ \t]*+(?P<line>ends[ \t:]++(?P<entries>(?:,\s*+|[^#\r\n])*+))\Z", re.I)
"""An `ends` line up to the cursor. It goes on after a comma."""
_REST_OF_LINE = re.compile(r"[^\r\n]*")
_STATES = re.compile(r"(?P<function>[^=]*)=(?P<first>.*\S\s+to\s)?.*", re.I)


def suggestions(text: str, offset: int) -> Iterator[tuple[str, str]]:
    """Yield each text that fits at an offset of a section, with what it is."""
    if not (typed := _TYPED.search(text, 0, offset)):
        return
    # The line is half typed, so the system is read without it.
    system = read_section(text[: typed.start("line")] + _REST_OF_LINE.sub("", text[offset:], count=1)).system
    if not system.readable or ENDS in system.names:
        return
    *earlier, entry = (each.strip(" \t\r\n") + " " for each in typed["entries"].split(","))
    named = {*(each.partition("=")[0].strip() for each in earlier), *(end.function for end in system.ends)}
    system = replace(system, ends=())
    if states := _STATES.fullmatch(entry):
        values = _values(system, states["function"].strip())
        if not states["first"]:
            yield from ((f"{first} to {second}", kind) for first, second, kind in _pairs(values, bool(named)))
        yield from ((value, "equilibrium") for value in values)
    elif named:
        for function in (name for name in system.functions if name not in named):
            pairs = _pairs(_values(system, function), is_directed=True)
            yield from ((f"{function} = {first} to {second}", kind) for first, second, kind in pairs)
    else:
        for start, finish, kind in _pairs(equilibria(system), is_directed=False):
            triples = zip(system.functions, start, finish, strict=True)
            if entries := [f"{name} = {first} to {second}" for name, first, second in triples if first and second]:
                yield ", ".join(entries), kind


def _values(system: System, function: str) -> list[str]:
    if function not in system.functions:
        return []
    return [*dict.fromkeys(filter(None, (state[system.functions.index(function)] for state in equilibria(system))))]


def _pairs(states: Sequence[T], is_directed: bool) -> Iterator[tuple[T, T, str]]:
    """Yield the fronts, and then the pulses. The direction matters only once another function has been given one."""
    fronts = permutations(states, 2) if is_directed else combinations(states, 2)
    yield from ((second, first, "front") for first, second in fronts)
    yield from ((state, state, "pulse") for state in states)

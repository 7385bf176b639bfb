"""A brief try of what a search has left out shows where to look next: the reductions, and perhaps the other classes.

The try can only find waves. Where it finds none, nothing follows, and nothing is said.
"""

import time
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace

from tanhwave.language.model import System
from tanhwave.method.ansatz import ANSATZE, chosen
from tanhwave.method.family import Family
from tanhwave.method.options import ON_REQUEST, Options
from tanhwave.method.reductions import reduced
from tanhwave.method.step1_transform import Unsupported

Tried = dict[str, tuple[Family, ...]]
"""The proved families of each way that has given any, by its word."""


def unused_reductions(system: System, options: Options) -> tuple[str, ...]:
    """Return the words for the reductions that apply to a system, and that a search with these options goes without."""
    used = {word.lower() for word in options.ansatz or system.ansatz}
    unused = [] if "all" in used else [word for word in ON_REQUEST if word not in used]
    offered: set[str] = set()
    with suppress(Unsupported):
        offered = {each.substitution.requested for each in reduced(system, unused)} if unused else set()
    return tuple(word for word in unused if word in offered)


def unused_classes(system: System, options: Options) -> tuple[str, ...]:
    """Return the names of the classes that a search with these options leaves out."""
    searched = chosen(system, options.ansatz)
    return tuple(name for name, ansatz in ANSATZE.items() if ansatz not in searched)


def brief_tries(system: System, options: Options, ways: Sequence[str]) -> Iterator[Tried]:
    """Yield what these reductions and classes have given, whenever that may have changed.

    The ways share the time limit. Each is searched at degree 1 and at the degrees of the balance rule, and a reduction
    only until it has given a real wave.

    >>> from tanhwave.language import read_section
    >>> volterra = read_section("u'[n] = u[n]*(u[n+1] - u[n-1])").system
    >>> *_, tried = brief_tries(volterra, Options(), ["sech", "shifted"])
    >>> {name: len(families) for name, families in tried.items()}
    {'shifted': 1}
    """
    from tanhwave.method.solve import solve  # The editor asks which reductions apply, and starts without step 5.

    deadline = time.monotonic() + options.timeout
    tried: Tried = {}
    for done, name in enumerate(ways):
        seconds = (deadline - time.monotonic()) / (len(ways) - done)
        if seconds <= 0:
            return
        brief = replace(options, ansatz=(name,), max_degree=1, timeout=seconds, steps=False, test="exact")
        for findings in solve(system, brief, interim=True):
            tried[name] = tuple(family for family in findings.families if family.verified == "exact")
            yield {each: families for each, families in tried.items() if families}
            if name in ON_REQUEST and not all(family.reality.never for family in tried[name]):
                break

"""A brief try of what a search has left out shows where to look next: the reductions, and perhaps the other classes.

The try can only find waves. Where it finds none, nothing follows, and nothing is said.
"""

import time
from collections.abc import Iterator
from dataclasses import replace

from tanhwave.language.model import System
from tanhwave.method.ansatz import ANSATZE, chosen
from tanhwave.method.options import ON_REQUEST, Options
from tanhwave.method.reductions import reduced
from tanhwave.method.solve import solve


def unused_reductions(system: System, options: Options) -> tuple[str, ...]:
    """Return the words for the reductions that apply to a system, and that a search with these options goes without."""
    used = {word.lower() for word in options.ansatz or system.ansatz}
    unused = [] if "all" in used else [word for word in ON_REQUEST if word not in used]
    offered = {each.substitution.requested for each in reduced(system, unused)} if unused else set()
    return tuple(word for word in unused if word in offered)


def wider_families(system: System, options: Options, classes: bool = True) -> Iterator[tuple[tuple[str, int], ...]]:
    """Yield the other ways that give proved families, with the number of those, whenever that may have changed.

    The ways share the time limit. Each is searched at degree 1 and at the degrees of the balance rule, and a reduction
    only until it has given a real wave.

    >>> from tanhwave.language import read_section
    >>> volterra = read_section("u'[n] = u[n]*(u[n+1] - u[n-1])").system
    >>> [*wider_families(volterra, Options(ansatz=("tanh", "rational", "elliptic")))][-1]
    (('shifted', 1),)
    """
    deadline = time.monotonic() + options.timeout
    searched = chosen(system, options.ansatz)
    others = [*unused_reductions(system, options)]
    others += [name for name, ansatz in ANSATZE.items() if classes and ansatz not in searched]
    counts: dict[str, int] = {}
    for done, name in enumerate(others):
        seconds = (deadline - time.monotonic()) / (len(others) - done)
        if seconds <= 0:
            return
        brief = replace(options, ansatz=(name,), max_degree=1, timeout=seconds, steps=False, test="exact")
        for findings in solve(system, brief, interim=True):
            proved = [family for family in findings.families if family.verified == "exact"]
            counts[name] = len(proved)
            yield tuple((each, count) for each, count in counts.items() if count)
            if name in ON_REQUEST and not all(family.reality.never for family in proved):
                break

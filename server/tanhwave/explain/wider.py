"""When the chosen classes hold no wave, a brief try of the others shows where to look next.

The try can only find waves. Where it finds none, nothing follows, and nothing is said.
"""

import time
from collections.abc import Iterator
from dataclasses import replace

from tanhwave.language.model import System
from tanhwave.method.ansatz import ANSATZE, chosen
from tanhwave.method.options import Options
from tanhwave.method.solve import solve


def wider_families(system: System, options: Options) -> Iterator[tuple[tuple[str, int], ...]]:
    """Yield the other classes that have proved families, with the number of those, whenever that may have changed.

    The classes share the time limit. Each is searched at degree 1 and at the degrees of the balance rule.

    >>> from tanhwave.language import read_section
    >>> volterra = read_section("u'[n] = u[n]*(u[n+1] - u[n-1])").system
    >>> [*wider_families(volterra, Options(ansatz=("tanh", "rational", "elliptic")))][-1]
    (('shifted', 1),)
    """
    deadline = time.monotonic() + options.timeout
    searched = chosen(system, options.ansatz)
    others = [name for name, ansatz in ANSATZE.items() if ansatz not in searched]
    counts: dict[str, int] = {}
    for done, name in enumerate(others):
        seconds = (deadline - time.monotonic()) / (len(others) - done)
        if seconds <= 0:
            return
        brief = replace(options, ansatz=(name,), max_degree=1, timeout=seconds, steps=False, test="exact")
        for findings in solve(system, brief, interim=True):
            counts[name] = sum(family.verified == "exact" for family in findings.families)
            yield tuple((each, count) for each, count in counts.items() if count)

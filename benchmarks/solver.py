"""The solver against `sympy.solve` and Singular, on the same algebraic systems.

python -m benchmarks.solver
"""

import gc
import sys
from collections.abc import Callable
from functools import partial
from itertools import count
from statistics import geometric_mean, median
from time import perf_counter

from benchmarks.collection import PAPER, SYSTEMS
from benchmarks.peers import cases, problem, singular_seconds, sympy_seconds
from tanhwave.explain.answer import answer
from tanhwave.language import read_section
from tanhwave.method.options import Options
from tanhwave.method.step4_solve.cases import Case

ROUNDS = 7
LIMIT = 10
"""Seconds that Singular gets for a system. A time-out counts as this much."""

_fresh = count()


def seconds(work: Callable[[], object]) -> float:
    gc.collect()
    start = perf_counter()
    work()
    return perf_counter() - start


def whole_solve(text: str, options: Options) -> None:
    """The reader remembers texts, so each run names the system anew."""
    result = answer(read_section(text.replace("system ", f"system run{next(_fresh)}_", 1)), options)
    assert result.complete
    assert all(family.verified == "exact" for family in result.families)


def against_sympy() -> float:
    """SymPy solves for the coefficients and speeds alone, and so never looks at special parameters."""
    options, ratios = Options(max_degree=1), []
    print(f"{'degree 1':24}{'whole solve':>14}{'sympy.solve':>14}{'ratio':>8}")
    for name, text in PAPER.items():
        if read_section(text).system.lattice:
            (case,) = cases(text, options)
            task, unknowns = problem(case), [each for each in case.wave.unknowns if each[0] in "ac"]
            rounds = [
                (seconds(partial(whole_solve, text, options)), sympy_seconds(task, unknowns)) for _ in range(ROUNDS)
            ]
            ours, peer = map(median, zip(*rounds[1:], strict=True))
            ratios.append(peer / ours)
            print(f"{name:24}{1000 * ours:11.1f} ms{1000 * peer:11.1f} ms{peer / ours:8.1f}")
    return geometric_mean(ratios)


def against_singular() -> float:
    """Our time includes step 3, which is interleaved with step 4; Singular is handed the finished equations."""
    ratios, late, slower = [], [], []
    for name, text in SYSTEMS.items():
        if tasks := [problem(case) for case in cases(text, Options())]:
            waiting = [*map(Case, cases(text, Options()))]
            ours = seconds(lambda waiting=waiting: [case.solver.run() for case in waiting])
            peer = singular_seconds(tasks, LIMIT)
            late += [name] * (peer is None)
            ratios.append((peer or LIMIT) / ours)
            slower += [f"{name} ({ratios[-1]:.1f})"] * (ratios[-1] < 1)
    print(
        f"{len(ratios)} systems leave an algebraic system; the ratios run from {min(ratios):.1f} to {max(ratios):.0f}."
    )
    print(f"Singular passed {LIMIT} s on {len(late)}: {', '.join(late)}.")
    print(f"Singular was faster on: {', '.join(slower) or 'none'}.")
    return geometric_mean(ratios)


def main() -> int:
    met = True
    for peer, measure, target in ("sympy.solve", against_sympy, 15), ("Singular", against_singular, 5):
        ratio = measure()
        print(f"{ratio:.1f} times as fast as {peer}, as a geometric mean (at least {target})\n", flush=True)
        met &= ratio >= target
    return int(not met)


if __name__ == "__main__":
    sys.exit(main())

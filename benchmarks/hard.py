"""The hard systems, as `solve --real` runs them, against Singular's best route for each of their algebraic systems.

python -m benchmarks.hard [NAME...]
"""

import sys

from benchmarks.classes import MEGABYTES, run
from benchmarks.collection import HARD, PAPER
from benchmarks.peers import ROUTES, cases, problem, singular_seconds
from tanhwave.jobs import Pool
from tanhwave.method.options import Options

LIMIT = 2
"""Singular gets so many times our time. It runs on one core, and we on two."""


def best_routes(text: str, limit: float) -> float | None:
    """Return the sum of Singular's best times, or None if that passes the limit."""
    total = 0.0
    for task in map(problem, cases(text, Options())):
        best = None
        for route in ROUTES:
            times = singular_seconds([task], limit - total if best is None else best, route), best
            best = min((each for each in times if each is not None), default=None)
        if best is None or (total := total + best) > limit:
            return None
    return total


def main() -> int:
    met = True
    print(f"{'':26}{'whole solve':>12}{'memory':>10}{'families':>10}{'Singular':>12}")
    for name in sys.argv[1:] or HARD:
        with Pool(1) as pool:
            run(pool, PAPER["hybrid"], "tanh")
            ours = run(pool, HARD[name], "tanh")
        peer = best_routes(HARD[name], LIMIT * ours.seconds) if ours.complete else None
        verdict = f"{peer:.1f} s" if peer else f"> {LIMIT * ours.seconds:.1f} s" if ours.complete else "cut short"
        print(f"{name:26}{ours.seconds:10.1f} s{ours.megabytes:7.0f} MB{ours.families:10}{verdict:>12}", flush=True)
        met &= ours.complete and ours.megabytes <= MEGABYTES and (peer is None or peer > ours.seconds)
    return int(not met)


if __name__ == "__main__":
    sys.exit(main())

"""Every system in every class, as `solve --real` runs it: time against the tanh search, memory, and what is cut short.

python -m benchmarks.classes [ANSATZ...]
"""

import sys
from concurrent.futures import wait
from statistics import median
from time import perf_counter
from typing import NamedTuple

from benchmarks.collection import PAPER, SYSTEMS
from benchmarks.survey import megabytes_of_descendants
from tanhwave.jobs import Pool, tasks
from tanhwave.method.ansatz import ANSATZE
from tanhwave.method.options import Options

RATIO, TANH_MEGABYTES, MEGABYTES = 20, 500, 1000
_SAMPLING = 0.25


class Run(NamedTuple):
    seconds: float
    megabytes: float
    complete: bool
    degree: int
    families: int


def run(pool: Pool, text: str, ansatz: str) -> Run:
    start = perf_counter()
    future, peak = pool.submit(tasks.solve(text, Options(ansatz=(ansatz,), real=True))), 0.0
    while not wait([future], _SAMPLING).done:
        peak = max(peak, megabytes_of_descendants())
    seconds, result = perf_counter() - start, future.result()
    return Run(seconds, max(peak, megabytes_of_descendants()), result.complete, result.max_degree, len(result.families))


def main() -> int:
    met, tanh = True, {}
    for ansatz in dict.fromkeys(["tanh", *(sys.argv[1:] or ANSATZE)]):
        with Pool(1) as pool:
            run(pool, PAPER["hybrid"], ansatz)
            runs = {name: run(pool, text, ansatz) for name, text in SYSTEMS.items()}
        tanh = tanh or runs
        ratio = median(runs[name].seconds / tanh[name].seconds for name in runs)
        slowest, peak = max(runs, key=lambda name: runs[name].seconds), max(each.megabytes for each in runs.values())
        short = [f"{name} ({each.seconds:.0f} s)" for name, each in runs.items() if not each.complete]
        print(
            f"{ansatz}: median {1000 * median(each.seconds for each in runs.values()):.0f} ms, {ratio:.1f} times tanh; "
            f"slowest {slowest}, {runs[slowest].seconds:.1f} s; peak {peak:.0f} MB; "
            f"complete to degree 2 or more on {sum(each.complete and each.degree > 1 for each in runs.values())} of "
            f"{len(runs)}; cut short: {', '.join(short) or 'none'}",
            flush=True,
        )
        met &= not short and ratio <= RATIO and peak <= (TANH_MEGABYTES if ansatz == "tanh" else MEGABYTES)
    return int(not met)


if __name__ == "__main__":
    sys.exit(main())

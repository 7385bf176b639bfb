"""A survey of generated lattices on one and on two workers, local and Dask's: the speed-up, and memory over the run.

    python -m benchmarks.survey [COUNT]

The time is that of the whole command. Memory is the resident size of the command, its workers and the cluster together,
as the median over the second quarter of the run and over the last.
"""

import json
import random
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from statistics import median

import psutil

from benchmarks.cluster import cluster

COUNT = 1000
TARGET_SPEED_UP = 1.6
TARGET_GROWTH = 1.15
SAMPLE_INTERVAL = 0.5


def lattices(count: int) -> Iterator[str]:
    """Lattices of the hybrid, Toda, Nagumo, Volterra and Ablowitz-Ladik kinds, all different, and the same each time.

    Each has a parameter, and the survey's question is for which of its values there are waves.
    """
    chance = random.Random(1)
    seen: set[str] = set()
    while len(seen) < count:
        a, b, c, d = (chance.choice([*range(-9, 0), *range(1, 10)]) for _ in range(4))
        p = chance.choice([1, 1, 2])
        u_sum, v_sum = f"(u[n-{p}] + u[n+{p}])", f"(v[n-{p}] + v[n+{p}])"
        text = chance.choice(
            [
                f"u'[n] = ({a} + ({b})*u[n] + ({c})*alpha*u[n]^2)*(u[n-{p}] - u[n+{p}])",
                f"u''[n] = ({a} + ({b})*u'[n])*({u_sum} - 2*u[n]) + (alpha + ({c}))*u'[n]",
                f"u'[n] = ({a} + ({b})*u[n]^2)*({u_sum} - 2*u[n]) + ({c})*u[n]*(1 - u[n])*(u[n] + ({d})*alpha)",
                f"u'[n] = ({a})*u[n]*(v[n] - v[n-{p}])\nv'[n] = ({b})*(v[n] + ({c})*alpha)*(u[n+{p}] - u[n])",
                f"u'[n] = (alpha + ({a})*u[n]*v[n])*{u_sum} + ({b})*u[n]\n"
                f"v'[n] = -(alpha + ({a})*u[n]*v[n])*{v_sum} - ({b})*v[n]",
            ]
        )
        if text not in seen:
            seen.add(text)
            yield text + "\n"


def write_lattices(folder: Path, count: int) -> None:
    for number, text in enumerate(lattices(count)):
        (folder / f"lattice_{number:04}.dde").write_text(text)


@dataclass(frozen=True)
class Run:
    seconds: float
    early_megabytes: float
    late_megabytes: float
    solutions: dict[str, object]


def run(folder: Path, flags: Sequence[str]) -> Run:
    journal = folder / "results.jsonl"
    journal.unlink(missing_ok=True)
    command = [sys.executable, "-m", "tanhwave", "solve", folder, "--jsonl", journal, *flags]
    samples = []
    start = time.monotonic()
    with subprocess.Popen(command) as process:
        while process.poll() is None:
            samples.append(megabytes_of_descendants())
            with suppress(subprocess.TimeoutExpired):
                process.wait(SAMPLE_INTERVAL)
    seconds = time.monotonic() - start
    if process.returncode:
        sys.exit(f"the survey ended with status {process.returncode}")
    entries = map(json.loads, journal.read_text().splitlines())
    quarter = max(1, len(samples) // 4)
    early, late = median(samples[: 2 * quarter][-quarter:]), median(samples[-quarter:])
    return Run(seconds, early, late, {entry["file"]: entry["solutions"] for entry in entries})


def megabytes_of_descendants() -> float:
    total = 0
    for process in psutil.Process().children(recursive=True):
        with suppress(psutil.Error):
            total += process.memory_info().rss
    return total / 2**20


def run_on_dask(folder: Path, workers: int) -> Run:
    with cluster(workers) as dask:
        return run(folder, ["--scheduler", dask.address])


def main(count: int) -> int:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        write_lattices(folder, count)
        pairs = {
            "--jobs": [run(folder, ["--jobs", str(workers)]) for workers in (1, 2)],
            "--scheduler": [run_on_dask(folder, workers) for workers in (1, 2)],
        }
    expected = pairs["--jobs"][0].solutions
    met = len(expected) == count
    print(f"{count} lattices\n{'':12}{'workers':>8}{'seconds':>9}{'speed-up':>10}{'MB early':>10}{'MB late':>9}")
    for flag, (one, two) in pairs.items():
        for workers, each in enumerate((one, two), 1):
            timing = f"{each.seconds:9.1f}{one.seconds / each.seconds:10.2f}"
            print(f"{flag:12}{workers:8}{timing}{each.early_megabytes:10.0f}{each.late_megabytes:9.0f}")
            met &= each.solutions == expected and each.late_megabytes <= TARGET_GROWTH * each.early_megabytes
        met &= one.seconds / two.seconds >= TARGET_SPEED_UP
    targets = f"the same answers, a speed-up of {TARGET_SPEED_UP}, memory within {TARGET_GROWTH} times"
    print(f"{'met' if met else 'MISSED'}: {targets}")
    return int(not met)


if __name__ == "__main__":
    sys.exit(main(int(sys.argv[1]) if len(sys.argv) > 1 else COUNT))

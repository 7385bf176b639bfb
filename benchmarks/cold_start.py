"""A cold `solve` of the Toda lattice and `check` of a three-soliton, as ratios to `python -c "import sympy"`.

    python -m benchmarks.cold_start

They take turns, after a first round that leaves each with its byte code compiled, as an installation does.
"""

import os
import subprocess
import sys
import time
from pathlib import Path
from statistics import median

ROUNDS = 15
TARGET = 2
FILES = {
    "solve": Path(__file__).parent.parent / "examples" / "toda.dde",
    "check": Path(__file__).with_name("three_solitons.dde"),
}


def seconds(*arguments: object) -> float:
    environment = {name: value for name, value in os.environ.items() if name != "PYTHONDONTWRITEBYTECODE"}
    start = time.perf_counter()
    subprocess.run([sys.executable, *map(str, arguments)], check=True, capture_output=True, env=environment)
    return time.perf_counter() - start


def main() -> int:
    calls = [("-c", "import sympy"), *(("-m", "tanhwave", command, file) for command, file in FILES.items())]
    rounds = [[seconds(*call) for call in calls] for _ in range(ROUNDS + 1)]
    peer, *times = map(median, zip(*rounds[1:], strict=True))
    for command, ours in zip(FILES, times, strict=True):
        print(
            f"tanhwave {command}: {ours:.3f} s, import sympy: {peer:.3f} s, ratio {ours / peer:.2f} (at most {TARGET})"
        )
    return int(max(times) / peer > TARGET)


if __name__ == "__main__":
    sys.exit(main())

"""A cold `tanhwave solve` of the Toda lattice, as a ratio to `python -c "import sympy"`.

    python -m benchmarks.cold_start

The two take turns, after a first round that leaves both with their byte code compiled, as an installation does.
"""

import os
import subprocess
import sys
import time
from pathlib import Path
from statistics import median

ROUNDS = 15
TARGET = 2
TODA = Path(__file__).parent.parent / "examples" / "toda.dde"


def seconds(*arguments: object) -> float:
    environment = {name: value for name, value in os.environ.items() if name != "PYTHONDONTWRITEBYTECODE"}
    start = time.perf_counter()
    subprocess.run([sys.executable, *map(str, arguments)], check=True, capture_output=True, env=environment)
    return time.perf_counter() - start


def main() -> int:
    rounds = [(seconds("-m", "tanhwave", "solve", TODA), seconds("-c", "import sympy")) for _ in range(ROUNDS + 1)]
    ours, peer = map(median, zip(*rounds[1:], strict=True))
    print(f"tanhwave solve: {ours:.3f} s, import sympy: {peer:.3f} s, ratio {ours / peer:.2f} (at most {TARGET})")
    return int(ours / peer > TARGET)


if __name__ == "__main__":
    sys.exit(main())

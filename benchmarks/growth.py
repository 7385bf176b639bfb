"""How the time of a whole tanh search grows with the degree, the number of components and the range of the shifts.

python -m benchmarks.growth
"""

from collections.abc import Iterable
from functools import partial

from benchmarks.collection import PAPER
from benchmarks.solver import seconds, whole_solve
from tanhwave.method.options import Options


def coupled(size: int) -> str:
    """The modified Volterra lattice for `size` functions that share one nonlinearity."""
    names = "uvwq"[:size]
    total = " + ".join(f"{name}[n]" for name in names)
    return "system coupled\n" + "".join(f"{x}_t[n] = (1 - ({total})^2)*({x}[n+1] - {x}[n-1])\n" for x in names)


def bogoyavlensky(reach: int) -> str:
    ahead, behind = ("*".join(f"u[n{sign}{step}]" for step in range(1, reach + 1)) for sign in "+-")
    return f"system bogoyavlensky\nu_t[n] = u[n]*(u[n] + alpha)*({ahead} - {behind})\n"


def row(title: str, runs: Iterable[tuple[int, str, Options]]) -> None:
    times = {size: min(seconds(partial(whole_solve, *run)) for _ in range(3)) for size, *run in runs}
    first = next(iter(times.values()))
    print(
        f"{title} (first: {1000 * first:.0f} ms):",
        ", ".join(f"{k}: {t / first:.1f}" for k, t in times.items()),
        flush=True,
    )


def main() -> None:
    row("maximum degree, hybrid lattice", ((k, PAPER["hybrid"], Options(max_degree=k)) for k in (1, 2, 3, 4, 6, 8)))
    row("components, up to degree 3", ((k, coupled(k), Options()) for k in (1, 2, 3, 4)))
    row("shift range, up to degree 3", ((k, bogoyavlensky(k), Options()) for k in (1, 2, 3, 4)))


if __name__ == "__main__":
    main()

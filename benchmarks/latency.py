"""From an edit to its degree diagnostics, as a ratio to the round trip of an empty pygls handler.

    python -m benchmarks.latency

Every edit gives its system a term with a coefficient that the server has never seen, so no cache can answer, and the
term cannot be balanced, so the answer must hold a degree diagnostic. Rounds of edits to the system alone, of edits to
it in a large file, and of the empty handler take turns, so that all meet the same load and all run warm.
"""

import re
import sys
import time
from collections.abc import Generator
from itertools import count, cycle, islice
from pathlib import Path
from statistics import median

from benchmarks.wire import Wire
from tanhwave.language import read_section

ROUNDS = 10
IN_A_ROUND = 20
SYSTEMS_IN_A_LARGE_FILE = 200
TARGET = 10
TARGET_FOR_A_LARGE_FILE = 3

EXAMPLES = Path(__file__).parent.parent / "examples"
PAPER = (
    "ablowitz_ladik",
    "dispersive_long_wave",
    "hybrid",
    "mkdv_lattice",
    "relativistic_toda",
    "relativistic_toda_2",
    "toda",
    "toda_2d",
    "volterra",
)

PUBLISH = "textDocument/publishDiagnostics"
EMPTY_SERVER = """
from pygls.lsp.server import LanguageServer
server = LanguageServer("empty", "0")
server.feature("textDocument/hover")(lambda params: None)
server.start_io()
"""

_fresh = count(2)


def edited(text: str) -> str:
    """The system with a new term in its last equation: a square at a far site, or in a PDE a high power of all."""
    system = read_section(text).system
    if system.lattice:
        term = f"{system.functions[0]}[{system.lattice[0]}+2]^2"
    else:
        term = "*".join(f"{function}_{system.continuous[0]}^3" for function in system.functions)
    end = system.equations[-1].span.end
    return f"{text[:end]} + {next(_fresh)}*{term}{text[end:]}"


def edits(server: Wire, before: str, system: str, after: str) -> Generator[float, None, None]:
    """The seconds that each of a row of edits takes, to a system between two texts."""
    uri = f"file:///{next(_fresh)}.dde"
    server.open(uri, before + system + after)
    server.wait_for(method=PUBLISH)
    try:
        for version in count(1):
            text = before + edited(system) + after
            started = time.perf_counter()
            server.change(uri, version, text)
            published = server.wait_for(method=PUBLISH)["params"]
            seconds = time.perf_counter() - started
            lines = range(before.count("\n"), (before + system).count("\n"))
            codes = {each["code"] for each in published["diagnostics"] if each["range"]["start"]["line"] in lines}
            if published["version"] != version or "unbalanced-term" not in codes:
                raise AssertionError(f"No degree diagnostic for\n{text}")
            yield seconds
    finally:
        server.send(method="textDocument/didClose", params={"textDocument": {"uri": uri}})
        server.wait_for(method=PUBLISH)


def round_trips(empty: Wire) -> Generator[float, None, None]:
    hover = {"textDocument": {"uri": "file:///none"}, "position": {"line": 0, "character": 0}}
    while True:
        started = time.perf_counter()
        empty.request("textDocument/hover", hover)
        yield time.perf_counter() - started


def medians(*sources: Generator[float, None, None]) -> list[float]:
    samples: list[list[float]] = [[] for _ in sources]
    for _ in range(ROUNDS):
        for source, taken in zip(sources, samples, strict=True):
            taken += islice(source, IN_A_ROUND)
    for source in sources:
        source.close()
    return [median(taken) for taken in samples]


def main() -> int:
    server, empty = Wire(), Wire([sys.executable, "-c", EMPTY_SERVER])
    server.initialize()
    empty.initialize()
    systems = {name: (EXAMPLES / f"{name}.dde").read_text(encoding="utf-8") for name in PAPER}
    copies = enumerate(islice(cycle(systems.values()), SYSTEMS_IN_A_LARGE_FILE - 1))
    others = [re.sub(r"(?m)^system .*", f"system copy{number}", text) + "\n" for number, text in copies]
    before, after = "".join(others[: len(others) // 2]), "".join(others[len(others) // 2 :])

    print(f"| system | edit, ms | empty handler, ms | ratio | among {SYSTEMS_IN_A_LARGE_FILE} systems, times that |")
    print("|---|--:|--:|--:|--:|")
    on_target = True
    for name, text in systems.items():
        alone, among_many = edits(server, "", text, ""), edits(server, before, text, after)
        edit, large_edit, trip = medians(alone, among_many, round_trips(empty))
        ratio, growth = edit / trip, large_edit / edit
        print(f"| {name} | {edit * 1000:.2f} | {trip * 1000:.2f} | {ratio:.1f} | {growth:.1f} |", flush=True)
        on_target &= ratio <= TARGET and growth <= TARGET_FOR_A_LARGE_FILE
    server.close()
    empty.close()
    print(f"\nTargets of {TARGET} and {TARGET_FOR_A_LARGE_FILE}: {'met' if on_target else 'MISSED'}")
    return 0 if on_target else 1


if __name__ == "__main__":
    sys.exit(main())

"""From an edit to its degree diagnostics, as a ratio to the round trip of an empty pygls handler.

    python -m benchmarks.latency

Every edit gives its system a term with a coefficient that the server has never seen, so no cache can answer, and the
term cannot be balanced, so the answer must hold a degree diagnostic. Rounds of edits alternate with
rounds of the empty handler, so that both meet the same load and both run warm.
"""

import re
import sys
import time
from itertools import count, cycle, islice
from pathlib import Path
from statistics import median

from benchmarks.wire import Wire
from tanhwave.language import read_section

ROUNDS = 5
IN_A_ROUND = 40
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


def measure(server: Wire, empty: Wire, before: str, system: str, after: str) -> tuple[float, float]:
    """The median seconds of an edit to the system between two texts, and of the empty handler."""
    uri = f"file:///{next(_fresh)}.dde"
    hover = {"textDocument": {"uri": uri}, "position": {"line": 0, "character": 0}}
    server.open(uri, before + system + after)
    server.wait_for(method="textDocument/publishDiagnostics")
    edits, trips = [], []
    versions = count(1)
    for _ in range(ROUNDS):
        for version, text in [(next(versions), before + edited(system) + after) for _ in range(IN_A_ROUND)]:
            started = time.perf_counter()
            server.change(uri, version, text)
            published = server.wait_for(method="textDocument/publishDiagnostics")["params"]
            edits.append(time.perf_counter() - started)
            if published["version"] != version or "unbalanced-term" not in str(published["diagnostics"]):
                raise AssertionError(f"No degree diagnostic for\n{text}")
        for _ in range(IN_A_ROUND):
            started = time.perf_counter()
            empty.request("textDocument/hover", hover)
            trips.append(time.perf_counter() - started)
    server.send(method="textDocument/didClose", params={"textDocument": {"uri": uri}})
    server.wait_for(method="textDocument/publishDiagnostics")
    return median(edits), median(trips)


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
        edit, trip = measure(server, empty, "", text, "")
        large_edit, large_trip = measure(server, empty, before, text, after)
        ratio = edit / trip
        growth = large_edit / large_trip / ratio
        print(f"| {name} | {edit * 1000:.2f} | {trip * 1000:.2f} | {ratio:.1f} | {growth:.1f} |", flush=True)
        on_target &= ratio <= TARGET and growth <= TARGET_FOR_A_LARGE_FILE
    server.close()
    empty.close()
    print(f"\nTargets of {TARGET} and {TARGET_FOR_A_LARGE_FILE}: {'met' if on_target else 'MISSED'}")
    return 0 if on_target else 1


if __name__ == "__main__":
    sys.exit(main())

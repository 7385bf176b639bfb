"""Drives the real server through random edits, hovers, solves and cancellations.

    python -m benchmarks.soak [OPERATIONS] [SEED]

It holds the server to three things: every request is answered once, and never with an internal error; the server's
edits only add solution blocks; and its memory, with that of its workers, stays flat.
"""

import random
import re
import sys
import threading
import time
from collections import Counter
from dataclasses import dataclass
from pathlib import Path
from queue import Empty, SimpleQueue
from statistics import median

import psutil

from benchmarks.wire import Message, Wire

EXAMPLES = [path.read_text(encoding="utf-8") for path in sorted(Path(__file__).parent.parent.glob("examples/*.dde"))]
SCRAPS = ("+", "-", "*", "^2", "(", ")", "[", "=", " ", "\n", "#", "u", "2", "alpha", " + u[n+1]^2", "𝛼", "\f", "'")
AT_A_POSITION = ("hover", "hover", "hover", "completion", "definition", "documentHighlight", "prepareRename")
OF_A_FILE = ("codeLens", "documentSymbol", "foldingRange", "semanticTokens/full")
CAPABILITIES = {
    "general": {"positionEncodings": ["utf-32"]},
    "window": {"workDoneProgress": True},
    "workspace": {"applyEdit": True, "workspaceEdit": {"documentChanges": True}, "codeLens": {"refreshSupport": True}},
}
CANCELLED = -32800
SOLVES_AT_ONCE = 4
PATIENCE = 180
GROWTH_ALLOWED = 1.15
"""From the second quarter of the run to the last."""


@dataclass
class File:
    uri: str
    text: str
    version: int = 0

    def position(self, offset: int) -> Message:
        return {"line": self.text.count("\n", 0, offset), "character": offset - self.text.rfind("\n", 0, offset) - 1}

    def offset(self, position: Message) -> int:
        return sum(len(line) + 1 for line in self.text.split("\n")[: position["line"]]) + int(position["character"])


class Soak:
    def __init__(self, seed: int) -> None:
        self.random = random.Random(seed)
        self.wire = Wire()
        self.wire.initialize(CAPABILITIES, timeout=5)
        self.inbox: SimpleQueue[Message | None] = SimpleQueue()
        threading.Thread(target=self._listen, daemon=True).start()
        self.waiting: dict[int, str] = {}
        self.bars: set[str] = set()
        self.samples: list[tuple[int, int]] = []
        self.faults: list[str] = []
        self.counts: Counter[str] = Counter()
        self.files = {uri: File(uri, self._fresh_text()) for uri in ("file:///a.dde", "file:///b.dde", "untitled:c")}
        for file in self.files.values():
            self.wire.open(file.uri, file.text)

    def step(self) -> None:
        operations = {self.edit: 40, self.rewrite: 8, self.look: 40, self.solve: 7, self.cancel: 3, self.reopen: 1}
        (operation,) = self.random.choices(list(operations), list(operations.values()))
        operation(self.random.choice(list(self.files.values())))
        self.counts[operation.__name__] += 1
        # An editor does not run far ahead of its server.
        while len(self.waiting) > SOLVES_AT_ONCE + 2:
            self.handle(PATIENCE)
        while self.handle(0):
            pass

    def edit(self, file: File) -> None:
        start = self.random.randint(0, len(file.text))
        end = start + self.random.choice((0, 0, 1, 3))
        self._change(file, file.text[:start] + self.random.choice((*SCRAPS, "")) + file.text[end:])

    def rewrite(self, file: File) -> None:
        self._change(file, self._fresh_text())

    def look(self, file: File) -> None:
        method = self.random.choice((*AT_A_POSITION, *OF_A_FILE, "codeAction", "inlayHint"))
        position = self._somewhere(file)
        place = {"start": position, "end": position}
        params = {"textDocument": {"uri": file.uri}, "position": position, "range": place}
        self.ask(f"textDocument/{method}", params | {"context": {"diagnostics": [], "triggerKind": 1}})

    def solve(self, file: File) -> None:
        while len(self._solves()) >= SOLVES_AT_ONCE:
            self.handle(PATIENCE)
        argument = {"uri": file.uri, "position": self._somewhere(file), "special": self.random.random() < 0.2}
        command = self.random.choice(("tanhwave.solveAt", "tanhwave.solveAt", "tanhwave.solveAll"))
        self.ask("workspace/executeCommand", {"command": command, "arguments": [argument]})
        # Mostly the user waits for the answer.
        if self.random.random() < 0.3:
            while self._solves():
                self.handle(PATIENCE)

    def cancel(self, file: File) -> None:
        if self.bars and self.random.random() < 0.5:
            self.wire.send(method="window/workDoneProgress/cancel", params={"token": min(self.bars)})
        elif self.waiting:
            self.wire.send(method="$/cancelRequest", params={"id": self.random.choice(list(self.waiting))})

    def reopen(self, file: File) -> None:
        self.wire.send(method="textDocument/didClose", params={"textDocument": {"uri": file.uri}})
        self.wire.open(file.uri, file.text)
        # Versions go on, so that an edit for the closed file cannot pass for one of the reopened.
        self._change(file, file.text)

    def handle(self, patience: float) -> bool:
        try:
            message = self.inbox.get(timeout=patience)
        except Empty:
            if patience:
                raise TimeoutError(f"No answer to {self.waiting}.") from None
            return False
        if message is None:
            raise EOFError("The server has ended.")
        if "method" in message:
            self._serve(message)
        elif (method := self.waiting.pop(message["id"], None)) is None:
            self.faults.append(f"a second answer: {message}")
        elif "error" in message:
            self.counts["cancelled requests"] += 1
            if message["error"]["code"] != CANCELLED:
                self.faults.append(f"{method}: {message['error']}")
        return True

    def memory(self) -> tuple[int, int]:
        """The resident bytes of the server, and of its largest worker."""
        server, workers = psutil.Process(self.wire.process.pid), [0]
        for child in server.children():
            try:
                workers.append(child.memory_info().rss)
            except psutil.NoSuchProcess:
                continue
        return server.memory_info().rss, max(workers)

    def _serve(self, message: Message) -> None:
        params, result = message.get("params"), None
        match message["method"]:
            case "workspace/applyEdit":
                result = {"applied": self._apply(params["edit"]["documentChanges"][0])}
            case "$/progress":
                (self.bars.discard if params["value"]["kind"] == "end" else self.bars.add)(params["token"])
            case "window/showMessage" if params["type"] == 1:
                self.faults.append(params["message"])
        if "id" in message:
            self.wire.send(id=message["id"], result=result)

    def _apply(self, change: Message) -> bool:
        file = self.files[change["textDocument"]["uri"]]
        if change["textDocument"]["version"] != file.version:
            self.counts["late edits refused"] += 1
            return False
        text = file.text
        for edit in reversed(change["edits"]):
            start, end = file.offset(edit["range"]["start"]), file.offset(edit["range"]["end"])
            splits_a_line = text[start - 1 : start] != "\n" and text[start : start + 1] not in "\n"
            if start != end or splits_a_line or not edit["newText"].lstrip().startswith("solution"):
                self.faults.append(f"the user's text was changed by {edit}")
            text = text[:start] + edit["newText"] + text[end:]
        self.counts["insertions"] += 1
        self._change(file, text)
        return True

    def _fresh_text(self) -> str:
        """A few examples, each with a factor that makes it new to the server."""
        chosen = self.random.sample(EXAMPLES, self.random.randint(1, 3))
        return "\n".join(re.sub(r"(?m)^([^#\n]*)= ", rf"\1= {self.random.randint(1, 99)}*", text) for text in chosen)

    def _somewhere(self, file: File) -> Message:
        return file.position(self.random.randint(0, len(file.text)))

    def _change(self, file: File, text: str) -> None:
        file.text, file.version = text, file.version + 1
        self.wire.change(file.uri, file.version, text)

    def ask(self, method: str, params: Message | None) -> None:
        self.waiting[self.wire.ask(method, params)] = method
        self.counts["requests"] += 1

    def _solves(self) -> list[int]:
        return [number for number, method in self.waiting.items() if method == "workspace/executeCommand"]

    def _listen(self) -> None:
        try:
            while message := self.wire.receive():
                self.inbox.put(message)
        finally:
            self.inbox.put(None)


def run(operations: int, seed: int) -> Soak:
    soak = Soak(seed)
    try:
        for number in range(operations):
            soak.step()
            if number % max(operations // 100, 1) == 0:
                soak.samples.append(soak.memory())
        while soak.waiting:
            soak.handle(PATIENCE)
        # Whatever comes before this last answer is checked too.
        soak.ask("shutdown", None)
        while soak.waiting:
            soak.handle(PATIENCE)
    finally:
        soak.wire.process.kill()
        soak.wire.process.wait()
    if soak.bars:
        soak.faults.append(f"{len(soak.bars)} progress bars never ended")
    return soak


def main(operations: int = 10_000, seed: int = 1) -> int:
    started = time.monotonic()
    soak = run(operations, seed)
    print(f"{operations} operations in {time.monotonic() - started:.0f} s, seed {seed}")
    print(", ".join(f"{name} {number}" for name, number in sorted(soak.counts.items())))
    size = len(soak.samples) // 4
    for name, column in zip(("server", "largest worker"), zip(*soak.samples, strict=True), strict=True):
        quarters = [median(column[k * size : (k + 1) * size]) / 2**20 for k in range(4)]
        print(f"{name}, MB in each quarter: {', '.join(f'{each:.0f}' for each in quarters)}")
        if quarters[3] > GROWTH_ALLOWED * quarters[1]:
            soak.faults.append(f"the memory of the {name} grows")
    print("\n".join(f"FAULT: {fault}" for fault in soak.faults) or "No faults.")
    return 1 if soak.faults else 0


if __name__ == "__main__":
    sys.exit(main(*map(int, sys.argv[1:])))

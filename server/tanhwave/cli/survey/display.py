"""The progress bar and the closing table, on standard error."""

import sys
import time
from collections import Counter
from collections.abc import Sequence
from typing import TYPE_CHECKING

from tanhwave.cli.survey.answer import TableRow
from tanhwave.cli.terminal import say
from tanhwave.language.wording import counted

if TYPE_CHECKING:
    from rich.progress import Progress

_QUIET = 0.5
"""Seconds before the bar appears, so that a short run neither flickers nor waits for rich to load."""

_LISTED = 40
"""With more systems than this, the table lists only those that need attention."""


class Bar:
    """Drawn only on a terminal, and only when asked, so that it never lands in the middle of other output."""

    def __init__(self) -> None:
        self._start = time.monotonic()
        self._progress: Progress | None = None

    def draw(self, done: int, total: int) -> None:
        if time.monotonic() - self._start < _QUIET or not (sys.stderr and sys.stderr.isatty()):
            return
        progress = self._progress = self._progress or _new_progress()
        progress.update(progress.task_ids[0], completed=done, total=total)
        progress.start()
        progress.refresh()

    def erase(self) -> None:
        if self._progress and self._progress.live.is_started:
            self._progress.stop()


def _new_progress() -> "Progress":
    from rich import progress
    from rich.console import Console

    bar = progress.Progress(
        "Solving",
        progress.BarColumn(),
        progress.MofNCompleteColumn(),
        progress.TimeElapsedColumn(),
        console=Console(stderr=True),
        auto_refresh=False,
        transient=True,
        redirect_stdout=False,
        redirect_stderr=False,
    )
    bar.add_task("")
    return bar


def summarise(rows: Sequence[TableRow], recalled: int) -> None:
    if listed := [row for row in rows if len(rows) <= _LISTED or row.verdict != "complete"]:
        say(_table(listed))
    kinds = Counter(_kind(row) for row in rows)
    totals = ", ".join(f"{kinds[kind]:,} {kind}" for kind in _KINDS if kinds[kind])
    say(f"{counted(len(rows), 'system')}: {totals}" + (f" ({recalled:,} from an earlier run)" if recalled else ""))


_KINDS = ("with solutions", "with none", "cut short", "with errors")


def _kind(row: TableRow) -> str:
    if row.verdict == "complete":
        return "with solutions" if row.solutions else "with none"
    return "with errors" if row.verdict == "error" else "cut short"


def _table(rows: Sequence[TableRow]) -> str:
    from rich import box
    from rich.console import Console
    from rich.table import Column, Table
    from rich.text import Text

    colours = {"complete": "", "cut short": "yellow", "error": "red"}
    numbers = [Column(header, justify="right") for header in ("solutions", "seconds")]
    table = Table(Column("system", overflow="fold"), "search", *numbers, box=box.SIMPLE_HEAD)
    for row in rows:
        table.add_row(
            Text(row.title), row.verdict, str(row.solutions), f"{row.seconds:.2f}", style=colours[row.verdict]
        )
    console = Console(stderr=True, width=None if sys.stderr and sys.stderr.isatty() else 200)
    with console.capture() as capture:
        console.print(table)
    return "\n".join(line.rstrip() for line in capture.get().splitlines()) + "\n"

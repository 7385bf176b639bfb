"""`tanhwave check`"""

import json
import traceback
from collections import Counter
from collections.abc import Iterator
from itertools import chain, zip_longest
from typing import TYPE_CHECKING

import typer

from tanhwave.cli import flags, sources
from tanhwave.cli.terminal import ExitStatus, Failure, complain, emit, say, worst
from tanhwave.export.json_output import Json, diagnostic_json, verdict_json
from tanhwave.jobs import Stopped, shared_pool, tasks
from tanhwave.jobs.tasks import FAULT, Checked
from tanhwave.language.diagnostics import Diagnostic
from tanhwave.language.model import Section
from tanhwave.language.wording import counted
from tanhwave.method.options import Options

if TYPE_CHECKING:
    from tanhwave.verifier import Verdict


def check(paths: sources.Paths, as_json: flags.AsJson = False, timeout: flags.Timeout = flags.DEFAULT_TIMEOUT) -> None:
    """Report faults, and verify the solutions in the files."""
    options = flags.checked(Options(timeout=timeout))
    statuses: set[ExitStatus] = set()
    tally: Counter[str] = Counter()
    entries: list[Json] = []
    solutions: list[Json] = []
    for path in sources.expand(paths):
        try:
            source = sources.load(path)
        except Failure as failure:
            complain(failure)
            statuses.add(ExitStatus.ERROR)
            tally.update(error=1, doubts=1)
            continue
        for part in source.parts():
            diagnostics, verdicts, status = _examine(part.section, options)
            statuses.add(status)
            tally.update(diagnostic.severity for diagnostic in diagnostics)
            tally.update(systems=bool(part.section.system.equations or diagnostics), blocks=len(part.section.blocks))
            proved = [verdict.proved_for for verdict in verdicts if verdict.proved_for]
            doubts = sum(diagnostic.severity != "info" for diagnostic in part.section.diagnostics)
            tally.update(proved=len(proved), real=proved.count("real"), doubts=doubts)
            if as_json:
                entries += [diagnostic_json(each, source.name, source.lines, part.offset) for each in diagnostics]
                for block, verdict in zip_longest(part.section.blocks, verdicts):
                    line = source.lines.position(part.offset + block.span.start)[0] + 1
                    solutions.append({"file": source.name, "line": line, **verdict_json(block, verdict)})
            else:
                source.show(diagnostics, part.offset, to=emit)
    if as_json:
        emit(json.dumps({"diagnostics": entries, "solutions": solutions}, indent=2))
    say(_summary(tally))
    raise typer.Exit(worst(statuses))


def _examine(section: Section, options: Options) -> tuple[list[Diagnostic], list["Verdict"], ExitStatus]:
    reached: list[Checked] = []
    status, why = ExitStatus.DONE, ""
    try:
        shared_pool().call(tasks.check(section.text, options), reached.append)
    except Stopped as reason:
        status, why = ExitStatus.CUT_SHORT, str(reason)
    except Exception:
        say(traceback.format_exc())
        status, why = ExitStatus.ERROR, FAULT
    diagnostics = [*chain(*(each.diagnostics for each in reached)), *_unchecked(section, len(reached), why)]
    diagnostics.sort(key=lambda each: each.span.start)
    verdicts = [each.verdict for each in reached if each.verdict]
    return diagnostics, verdicts, ExitStatus.ERROR if any(each.severity == "error" for each in diagnostics) else status


def _unchecked(section: Section, reached: int, why: str) -> Iterator[Diagnostic]:
    """Where a check broke off, after so many of its findings: one for the system, then one for each block."""
    if not reached:
        yield from section.diagnostics
        yield Diagnostic(
            section.system.span, "warning", "limit", f"This system and its solutions were not checked: {why}."
        )
    elif left := section.blocks[reached - 1 :]:
        which = f"This solution and the {len(left) - 1:,} after it were" if len(left) > 1 else "This solution was"
        yield Diagnostic(left[0].span, "warning", "limit", f"{which} not checked: {why}.")


def _summary(tally: Counter[str]) -> str:
    faults = ", ".join(counted(tally[severity], severity) for severity in ("error", "warning") if tally[severity])
    verdict = faults or "no faults"
    # A system that the method cannot solve has an error, and its solutions may be proved all the same.
    if tally["blocks"] and tally["proved"] == tally["blocks"] and not tally["doubts"]:
        verdict += "; every solution is proved"
        if real := tally["real"]:
            verdict += (" " if real == tally["blocks"] else f", {real:,} of them ") + "for real constants"
    return f"{counted(tally['systems'], 'system')}, {counted(tally['blocks'], 'solution')}: {verdict}"

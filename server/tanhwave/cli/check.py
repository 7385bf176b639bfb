"""`tanhwave check`"""

import json
import traceback
from collections import Counter

import typer

from tanhwave.cli import carets, flags, sources
from tanhwave.cli.terminal import Failure, Status, complain, counted, emit, say, worst
from tanhwave.export.json_output import Json, diagnostic_json
from tanhwave.jobs import Stopped, shared_pool, tasks
from tanhwave.jobs.outcome import FAULT
from tanhwave.language.diagnostics import Diagnostic
from tanhwave.language.model import Section
from tanhwave.method.results import Options


def check(paths: sources.Paths, as_json: flags.AsJson = False, timeout: flags.Timeout = flags.DEFAULT_TIMEOUT) -> None:
    """Report faults, and verify the solutions in the files."""
    options = flags.checked(Options(timeout=timeout))
    statuses: set[Status] = set()
    tally: Counter[str] = Counter()
    entries: list[Json] = []
    for path in sources.expand(paths):
        try:
            source = sources.load(path)
        except Failure as failure:
            complain(failure)
            statuses.add(Status.ERROR)
            tally["error"] += 1
            continue
        for part in source.parts():
            diagnostics, status = _examine(part.section, options)
            statuses.add(status)
            tally.update(diagnostic.severity for diagnostic in diagnostics)
            tally.update(systems=bool(part.section.system.equations or diagnostics), blocks=len(part.section.blocks))
            if as_json:
                entries += [diagnostic_json(each, source.name, source.lines, part.offset) for each in diagnostics]
            else:
                carets.show(source, diagnostics, part.offset, to=emit)
    if as_json:
        emit(json.dumps({"diagnostics": entries}, indent=2))
    say(_summary(tally))
    raise typer.Exit(worst(statuses))


def _examine(section: Section, options: Options) -> tuple[tuple[Diagnostic, ...], Status]:
    try:
        diagnostics, status = shared_pool().call(tasks.check(section.text, options)), Status.DONE
    except Stopped as reason:
        diagnostics, status = _unchecked(section, str(reason)), Status.CUT_SHORT
    except Exception:
        say(traceback.format_exc())
        diagnostics, status = _unchecked(section, FAULT), Status.ERROR
    return diagnostics, Status.ERROR if any(each.severity == "error" for each in diagnostics) else status


def _unchecked(section: Section, why: str) -> tuple[Diagnostic, ...]:
    message = f"This system and its solutions were not checked: {why}."
    return (*section.diagnostics, Diagnostic(section.system.span, "warning", "limit", message))


def _summary(tally: Counter[str]) -> str:
    faults = ", ".join(counted(tally[severity], severity) for severity in ("error", "warning") if tally[severity])
    verdict = faults or ("no faults; every solution is proved" if tally["blocks"] else "no faults")
    return f"{counted(tally['systems'], 'system')}, {counted(tally['blocks'], 'solution')}: {verdict}"

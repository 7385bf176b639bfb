"""What `plot` and `simulate` share: from a file and flags to one wave with numbers in it, and a file to draw in."""

from __future__ import annotations

import cmath
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING

import typer

from tanhwave.cli import flags, sources
from tanhwave.cli.terminal import ExitStatus, Failure, say
from tanhwave.jobs import Stopped, shared_pool, tasks
from tanhwave.jobs.attempt import attempt
from tanhwave.language import Unreadable, members, read_expression, symbols, write_system
from tanhwave.language.expressions import Symbol
from tanhwave.language.model import Section, System
from tanhwave.language.wording import counted
from tanhwave.method.options import Options

if TYPE_CHECKING:
    from tanhwave.numerics.sampling import SampledWave
    from tanhwave.plotting.figures import Subject


@dataclass(frozen=True, slots=True)
class Choice:
    subject: Subject
    status: ExitStatus
    """What the command ends with: a wrong solution is drawn, and is an error all the same."""


def figure_path(output: Path | None, source: str, kind: str, suffixes: Sequence[str]) -> Path:
    """Return the file to draw in. By default it is named after the model, in the current folder."""
    stem = "wave" if source == sources.STANDARD_INPUT else Path(source).stem
    path = output or Path(f"{stem}-{kind}{suffixes[0]}")
    if path.suffix.lower() not in suffixes:
        raise Failure(f"the name of this figure must end in one of {', '.join(suffixes)}", ExitStatus.USAGE)
    if not path.parent.is_dir():
        raise Failure(f"cannot write {path}: there is no folder {path.parent}")
    return path


def chosen_part(path: str, system: str | None) -> sources.FilePart:
    parts = [part for part in sources.load(path).parts() if part.section.system.equations or part.section.diagnostics]
    names = [part.section.system.name or str(number) for number, part in enumerate(parts, 1)]
    wanted = [part for k, part in enumerate(parts) if system in (None, names[k], str(k + 1))]
    if not parts:
        raise Failure(f"there is no system in {path}")
    if not wanted:
        raise Failure(f"there is no system {system} in {path}: choose from {', '.join(names)}", ExitStatus.USAGE)
    part = wanted[0]
    if errors := [each for each in part.section.diagnostics if each.severity == "error"]:
        part.source.show(errors, part.offset)
        raise typer.Exit(ExitStatus.ERROR)
    return part


def chosen_wave(
    part: sources.FilePart, number: int | None, sign: str, settings: list[str] | None, options: Options
) -> Choice:
    """Says on standard error which wave it is. The system is solved if it has no block, or for a search flag."""
    from tanhwave.plotting import figures

    given = _given(settings, part.section.system)
    is_searched = options.ansatz or options.real or not part.section.blocks
    section = _solved(part, options) if is_searched else part.section
    count = len(section.blocks)
    if number is not None and not 1 <= number <= count:
        raise Failure(f"there is no solution {number}: {part.title} has {counted(count, 'solution')}", ExitStatus.USAGE)
    index, wave = _best(section, range(count) if number is None else [number - 1], sign, given)
    try:
        verdict = shared_pool().call(tasks.verdict(section.text, index, options.timeout))
        status, label, why = verdict.status, verdict.label, verdict.message
    except Stopped as stop:
        status, label, why = "unproved", "unproved", f"It was not checked: {stop}."

    values = ", ".join(f"{name} = {figures.number(value)}" for name, value in wave.values.items())
    say(f"{part.title}: solution {index + 1} of {count}, {label}" + (f", with {values}" if values else ""))
    if status != "proved":
        say(f"warning: {why}")
    flaws = [flaw for flaw, good in (("is complex", wave.real), ("has poles", wave.regular)) if not good]
    if flaws:
        say(f"warning: this wave {' and '.join(flaws)}, and no better values were found")
    warning = {"proved": "", "unproved": "Unproved solution", "wrong": "Wrong: this is not a solution"}[status]
    return Choice(
        figures.Subject(section.system, wave, warning), ExitStatus.ERROR if status == "wrong" else ExitStatus.DONE
    )


def _given(settings: list[str] | None, system: System) -> dict[str, float]:
    from tanhwave.numerics.evaluation import evaluator

    given = {}
    for setting in flags.names(settings):
        refusal = Failure(
            f"--set takes a name and a real number, as in d=0.5 or c=1/3; not '{setting}'", ExitStatus.USAGE
        )
        try:
            name, formula = (read_expression(side, system) for side in setting.partition("=")[::2])
        except Unreadable:
            raise refusal from None
        value = cmath.nan if symbols(formula) else evaluator(formula, system.continuous)({})
        if not isinstance(name, Symbol) or not cmath.isfinite(value) or value.imag:
            raise refusal
        given[name.name] = value.real
    return given


def _solved(part: sources.FilePart, options: Options) -> Section:
    from tanhwave.explain.summary import summary

    outcome = attempt(part.section.text, options)
    part.source.show([each for each in outcome.diagnostics if each.severity != "info"], part.offset)
    if not outcome.result:
        why = outcome.stopped or outcome.fault or "the method does not apply"
        raise Failure(
            f"{part.title} was not solved: {why}", ExitStatus.CUT_SHORT if outcome.stopped else ExitStatus.ERROR
        )
    say(f"{part.title}: {summary(outcome.result)}")
    if not outcome.result.families:
        advice = "" if options.ansatz or outcome.result.wider else "; --ansatz all searches more widely"
        raise Failure(
            f"there is no wave to show{advice}", ExitStatus.ERROR if outcome.result.complete else ExitStatus.CUT_SHORT
        )
    system, families = outcome.result.system, outcome.result.families
    text = "\n".join([write_system(system), *(family.text for family in families)])
    return Section(text, system, tuple(family.block for family in families), (), ())


def _best(section: Section, indices: Sequence[int], sign: str, given: dict[str, float]) -> tuple[int, SampledWave]:
    from tanhwave.numerics.sampling import NoWave, choose

    found, refusals = [], []
    for index in indices:
        block = section.blocks[index]
        try:
            wave = choose(section.system, block, given, member=int(sign == "-" and len(members(block)) > 1))
        except NoWave as refusal:
            refusals.append(str(refusal))
            continue
        if wave.real and wave.regular and wave.usual:
            return index, wave
        found.append((index, wave))
    if not found:
        raise Failure(refusals[0])
    return max(found, key=lambda pair: (pair[1].regular, pair[1].real))

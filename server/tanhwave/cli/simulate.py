"""`tanhwave simulate`"""

from __future__ import annotations

import math
from typing import TYPE_CHECKING, Annotated

import typer

from tanhwave.cli import extras, flags, waves
from tanhwave.cli.terminal import ExitStatus, Failure, emit, worst, writing
from tanhwave.method.options import Options

if TYPE_CHECKING:
    from tanhwave.plotting.simulation import Run


def simulate(
    path: flags.File,
    perturb: Annotated[
        float, typer.Option(metavar="SIZE", help="Start with noise on the wave, as a part of its height, such as 0.01.")
    ] = 0.0,
    duration: Annotated[
        float | None, typer.Option(metavar="TIME", help="Default: until the wave has moved about twice its width.")
    ] = None,
    output: flags.OutputFlag = None,
    settings: flags.SetFlag = None,
    system: flags.SystemName = None,
    solution: flags.SolutionFlag = None,
    sign: flags.SignFlag = "+",
    ansatz: flags.AnsatzFlag = None,
    real: flags.RealFlag = False,
    timeout: flags.Timeout = flags.DEFAULT_TIMEOUT,
) -> None:
    """Integrate a lattice from a solution, and plot its distance from the exact wave."""
    options = flags.checked(Options(flags.names(ansatz), timeout=timeout, real=real))
    if not 0 <= perturb <= 1:
        raise Failure(f"--perturb must be from 0 to 1, not {perturb:g}", ExitStatus.USAGE)
    if duration is not None and not 0 < duration < math.inf:
        raise Failure(f"--duration must be a positive number, not {duration:g}", ExitStatus.USAGE)
    extras.require("simulate")
    from tanhwave.plotting import figures, simulation

    target = waves.figure_path(output, path, "simulation", figures.STILL_SUFFIXES)
    part = waves.chosen_part(path, system)
    try:
        evolution = simulation.evolution_of(part.section.system)
        choice = waves.chosen_wave(part, solution, sign, settings, options)
        wave = choice.subject.wave
        run = simulation.integrate(evolution, wave, duration or 2 * (wave.times[1] - wave.times[0]), perturb, timeout)
    except simulation.CannotSimulate as refusal:
        raise Failure(f"{part.title}: {refusal}") from None
    emit(_report(run, part.section.system.continuous[0]))
    with writing(target):
        simulation.draw_run(choice.subject, run, target)
    emit(str(target))
    raise typer.Exit(
        worst([choice.status, ExitStatus.CUT_SHORT if run.ending == simulation.OUT_OF_TIME else ExitStatus.DONE])
    )


def _report(run: Run, time: str) -> str:
    end = f"{time} = {run.times[-1]:.3g}"
    if run.departure is not None:
        verdict = f"The wave does not survive: it loses its shape at {time} = {run.departure:.3g}."
        if run.starts_true:
            verdict += "\nThe lattice follows it at first, and then rounding errors grow: it is unstable or singular."
    else:
        verdict = f"The wave survives until {end}."
    lines = [verdict, f"Greatest distance from the exact wave: {max(run.distances):.2g} of its height."]
    if run.shape_distances:
        lines.append(f"Greatest distance from its best translate: {max(run.shape_distances):.2g} of its height.")
    if run.ending:
        lines.append(f"The run stopped after {end}: {run.ending}.")
    return "\n".join(lines)

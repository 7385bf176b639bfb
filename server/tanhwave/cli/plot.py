"""`tanhwave plot`"""

from typing import Annotated, Literal

import typer

from tanhwave.cli import extras, flags, waves
from tanhwave.cli.terminal import ExitStatus, Failure, emit, writing
from tanhwave.method.options import Options


def plot(
    path: flags.File,
    kind: Annotated[
        Literal["profile", "spacetime", "animation"] | None,
        typer.Option(help="Default: an animation if the output is a .gif, or else the profile."),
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
    """Draw a solution. A system without one is solved first."""
    options = flags.checked(Options(flags.names(ansatz), timeout=timeout, real=real))
    extras.require("plot")
    from tanhwave.plotting import figures

    kind = kind or ("animation" if output and output.suffix.lower() in figures.MOVING_SUFFIXES else "profile")
    suffixes = figures.MOVING_SUFFIXES if kind == "animation" else figures.STILL_SUFFIXES
    target = waves.figure_path(output, path, kind, suffixes)
    part = waves.chosen_part(path, system)
    if kind != "profile" and len(part.section.system.lattice + part.section.system.continuous) < 2:
        raise Failure("this system has only one variable, so only its profile can be drawn", ExitStatus.USAGE)
    choice = waves.chosen_wave(part, solution, sign, settings, options)
    draw = {"profile": figures.draw_profile, "spacetime": figures.draw_spacetime, "animation": figures.draw_animation}
    with writing(target):
        draw[kind](choice.subject, target)
    emit(str(target))
    raise typer.Exit(choice.status)

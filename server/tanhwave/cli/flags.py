"""Flags that several commands have, and their values as `Options`."""

import re
from pathlib import Path
from typing import Annotated, Literal

import typer

from tanhwave.cli.terminal import ExitStatus, Failure
from tanhwave.jobs.options import validate
from tanhwave.method.options import Options

DEFAULT_TIMEOUT = Options().timeout

AsJson = Annotated[bool, typer.Option("--json", help="Print one JSON object.")]
Timeout = Annotated[float, typer.Option(metavar="SECONDS", help="The time limit for each system.")]

# Of `plot` and `simulate`:
File = Annotated[str, typer.Argument(metavar="FILE", help="A .dde file, or - for standard input.")]
OutputFlag = Annotated[
    Path | None, typer.Option("--output", "-o", metavar="FILE", help="The figure. Its suffix gives the format.")
]
SetFlag = Annotated[
    list[str] | None, typer.Option("--set", metavar="d=0.5", help="Values of constants, parameters or variables.")
]
SystemName = Annotated[
    str | None, typer.Option("--system", metavar="NAME", help="Its name or number. Default: the first.")
]
SolutionFlag = Annotated[
    int | None, typer.Option("--solution", metavar="N", help="Its number. Default: the first that is real.")
]
SignFlag = Annotated[Literal["+", "-"], typer.Option(help="The upper or the lower sign of a solution with ±.")]
AnsatzFlag = Annotated[
    list[str] | None,
    typer.Option(metavar="NAMES", help="Search these classes or reductions, and pass over the solutions in the file."),
]
RealFlag = Annotated[
    bool, typer.Option("--real", help="Search for real waves only, and pass over the solutions in the file.")
]


def checked(options: Options) -> Options:
    try:
        return validate(options)
    except ValueError as error:
        raise Failure(str(error), ExitStatus.USAGE) from None


def names(values: list[str] | None) -> tuple[str, ...]:
    """The items of a flag that takes a list, and may be repeated.

    >>> names(["tanh, sech", "elliptic"])
    ('tanh', 'sech', 'elliptic')
    """
    return tuple(item.strip() for value in values or () for item in value.split(","))


def degrees(values: list[str] | None) -> tuple[tuple[str, int], ...]:
    """
    >>> degrees(["u=1, v = 2"])
    (('u', 1), ('v', 2))
    """
    given: dict[str, int] = {}
    for item in names(values):
        if not (match := re.fullmatch(r"(\w+)\s*=\s*([0-9]{1,9})", item)) or match[1] in given:
            raise Failure(f"--degrees takes each function once, as in u=1,v=2; not '{item}'", ExitStatus.USAGE)
        given[match[1]] = int(match[2])
    return tuple(given.items())

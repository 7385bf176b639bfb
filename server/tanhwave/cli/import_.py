"""`tanhwave import`"""

from pathlib import Path
from typing import Annotated

import typer

from tanhwave.cli import carets, sources
from tanhwave.cli.terminal import ExitStatus, Failure, emit, reason, say
from tanhwave.language import files


def import_(
    path: Annotated[str, typer.Argument(metavar="FILE", help="A .m, .wl, .nb or .tex file, or - for standard input.")],
) -> None:
    """Print the models of a Mathematica or LaTeX file in the .dde language."""
    from tanhwave import importers

    source = sources.load(path) if Path(path).suffix.lower() != ".nb" else _notebook(path, importers.NOTEBOOK_SIZE)
    imported = importers.convert(source.text, Path(path).suffix)
    if imported.text:
        emit(imported.text)
    # A manuscript has many remarks. They get a line each and come first, so that the faults stand out.
    remarks = [each for each in imported.diagnostics if each.severity == "info"]
    carets.show(source, remarks, to=lambda excerpt: say(excerpt.partition("\n")[0]))
    carets.show(source, [each for each in imported.diagnostics if each.severity != "info"])
    raise typer.Exit(
        ExitStatus.ERROR if any(each.severity == "error" for each in imported.diagnostics) else ExitStatus.DONE
    )


def _notebook(path: str, limit: int) -> sources.Source:
    """A notebook is ASCII, and may be far longer than any other input."""
    try:
        with open(path, "rb") as file:
            return sources.Source(path, files.decode(file.read(limit + 1)))
    except OSError as error:
        raise Failure(f"cannot read {path}: {reason(error)}") from None

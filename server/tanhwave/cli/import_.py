"""`tanhwave import`"""

from pathlib import Path
from typing import Annotated

import typer

from tanhwave.cli import sources
from tanhwave.cli.terminal import ExitStatus, emit, say


def import_(
    path: Annotated[str, typer.Argument(metavar="FILE", help="A .m, .wl, .nb or .tex file, or - for standard input.")],
) -> None:
    """Print the models of a Mathematica or LaTeX file in the .dde language."""
    from tanhwave import importers

    # A notebook is ASCII, and may be far longer than any other input.
    is_notebook = Path(path).suffix.lower() == ".nb"
    source = sources.load(path, importers.NOTEBOOK_SIZE + 1) if is_notebook else sources.load(path)
    imported = importers.convert(source.text, Path(path).suffix)
    if imported.text:
        emit(imported.text)
    # A manuscript has many remarks. They get a line each and come first, so that the faults stand out.
    remarks = [each for each in imported.diagnostics if each.severity == "info"]
    source.show(remarks, to=lambda excerpt: say(excerpt.partition("\n")[0]))
    source.show([each for each in imported.diagnostics if each.severity != "info"])
    raise typer.Exit(
        ExitStatus.ERROR if any(each.severity == "error" for each in imported.diagnostics) else ExitStatus.DONE
    )

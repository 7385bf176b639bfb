"""The file that `plot` or `simulate` draws in."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path

from tanhwave.cli import sources
from tanhwave.cli.terminal import ExitStatus, Failure, emit, reason


def figure_path(output: Path | None, source: str, kind: str, suffixes: Sequence[str]) -> Path:
    """By default the figure is named after the model, in the current folder."""
    stem = "wave" if source == sources.STANDARD_INPUT else Path(source).stem
    path = output or Path(f"{stem}-{kind}{suffixes[0]}")
    if path.suffix.lower() not in suffixes:
        raise Failure(f"the name of this figure must end in one of {', '.join(suffixes)}", ExitStatus.USAGE)
    if not path.parent.is_dir():
        raise Failure(f"cannot write {path}: there is no folder {path.parent}")
    return path


@contextmanager
def writing(path: Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise Failure(f"cannot write {path}: {reason(error)}") from None
    emit(str(path))

"""`--write`: new solution blocks into their file, all at once or not at all."""

import os
import stat
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path

from tanhwave.cli.sources import Source
from tanhwave.cli.survey.answer import Answer
from tanhwave.cli.terminal import Failure, reason
from tanhwave.language import applied, insertion, newline_of
from tanhwave.language.diagnostics import Edit, Span


def add_solutions(source: Source, answers: Sequence[Answer]) -> int:
    """Add the families that the file lacks, and count them."""
    newline, edits = newline_of(source.text), []
    for answer in answers:
        if blocks := [family.text for family in answer.outcome.missing]:
            edit = insertion(answer.part.section, blocks, newline)
            edits.append(Edit(Span(*(answer.part.offset + place for place in edit.span)), edit.text))
    if edits:
        decoded, text = source.decoded, applied(source.text, edits)
        try:
            _replace(Path(source.name).resolve(), decoded.encode(source.text), decoded.encode(text))
        except UnicodeEncodeError:
            raise Failure(f"{source.name} is left as it is: {decoded.encoding} cannot hold the solutions") from None
        except OSError as error:
            raise Failure(f"{source.name} is left as it is: {reason(error)}") from None
    return sum(len(answer.outcome.missing) for answer in answers)


def _replace(path: Path, old: bytes, new: bytes) -> None:
    import shutil
    import tempfile

    status = path.stat()
    if not stat.S_ISREG(status.st_mode):
        raise OSError("it is not a regular file")
    if not status.st_mode & 0o222 or not os.access(path, os.W_OK):
        raise OSError("it is read-only")
    descriptor, draft = tempfile.mkstemp(prefix=".tanhwave-", dir=path.parent)
    try:
        with open(descriptor, "wb") as file:
            file.write(new)
            file.flush()
            os.fsync(descriptor)
        if hasattr(os, "chown"):
            # Anyone may hand a file to a group of theirs; only root, to another owner.
            with suppress(OSError):
                os.chown(draft, -1, status.st_gid)
                os.chown(draft, status.st_uid, -1)
        shutil.copystat(path, draft)  # the mode and, on Linux, access control lists; but also the times
        os.utime(draft)
        if path.read_bytes() != old:
            raise OSError("it changed during the search")
        os.replace(draft, path)
    finally:
        Path(draft).unlink(missing_ok=True)

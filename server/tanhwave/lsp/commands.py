"""The server's commands, with the one object that each takes."""

from dataclasses import dataclass

from lsprotocol import types

from tanhwave.lsp.document import Part

SOLVE_AT = "tanhwave.solveAt"
SOLVE_ALL = "tanhwave.solveAll"
EXPORT = "tanhwave.export"


@dataclass(frozen=True, slots=True)
class SolveAt:
    uri: str
    position: types.Position
    ansatz: tuple[str, ...] = ()
    special: bool = False
    renew: bool = False
    """Put what is found in the place of the solution block at the position."""


@dataclass(frozen=True, slots=True)
class SolveAll:
    uri: str


@dataclass(frozen=True, slots=True)
class Export:
    uri: str
    position: types.Position
    format: str


def solve_command(title: str, part: Part, offset: int | None = None, **choices: object) -> types.Command:
    """Solve the system of this part. `choices` are fields of `SolveAt`."""
    position = part.position(part.section.system.span.start if offset is None else offset)
    argument = {"uri": part.document.uri, "position": {"line": position.line, "character": position.character}}
    return types.Command(title=title, command=SOLVE_AT, arguments=[argument | choices])

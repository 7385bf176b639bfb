"""The `tanhwave` section of the editor's configuration."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

from tanhwave.language.model import System
from tanhwave.method.ansatz import ANSATZ_WORDS
from tanhwave.method.options import Options

SECTION = "tanhwave"
ANSATZ_NAMES = ANSATZ_WORDS


@dataclass(frozen=True, slots=True)
class Settings:
    ansatz: tuple[str, ...] = ()
    max_degree: int | None = None
    timeout: float = Options().timeout
    live_solve: bool = True
    real: bool = False

    def options(self, system: System) -> Options:
        """A system's own `ansatz` line wins over the setting, which is a preference for all files."""
        ansatz = () if system.ansatz else self.ansatz
        return Options(ansatz=ansatz, max_degree=self.max_degree, timeout=self.timeout, real=self.real)


class Key(NamedTuple):
    field: str
    expected: str
    accepts: Callable[[Any], bool]


KEYS = {
    "ansatz": Key(
        "ansatz",
        f"a list out of {', '.join(ANSATZ_NAMES)}",
        lambda value: isinstance(value, list) and all(name in ANSATZ_NAMES for name in value),
    ),
    "real": Key("real", "true or false", lambda value: isinstance(value, bool)),
    "maxDegree": Key("max_degree", "a whole number from 1 up", lambda value: type(value) is int and value >= 1),
    "timeout": Key("timeout", "a positive number of seconds", lambda value: type(value) in (int, float) and value > 0),
    "liveSolve": Key("live_solve", "true or false", lambda value: isinstance(value, bool)),
}


def parse(configuration: object, defaults: Settings) -> tuple[Settings, tuple[str, ...]]:
    """Settings from the section, or from an object that holds it, with a complaint about each value left unused."""
    if isinstance(configuration, Mapping):
        configuration = configuration.get(SECTION, configuration)
    if not isinstance(configuration, Mapping):
        return defaults, ()
    settings, complaints = defaults, []
    for name, key in KEYS.items():
        value: Any = configuration.get(name)
        # Lua has one type for empty lists and empty tables, so Neovim may send either.
        if value is None or value == {}:
            continue
        if key.accepts(value):
            accepted: Any = tuple(value) if isinstance(value, list) else value
            settings = replace(settings, **{key.field: accepted})
        else:
            complaints.append(f"The setting {SECTION}.{name} is ignored: it must be {key.expected}, not {value!r}.")
    return settings, tuple(complaints)

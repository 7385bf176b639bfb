"""What a search is asked for. It is plain data, safe to send between processes."""

from dataclasses import dataclass
from typing import Literal

ON_REQUEST = ("power", "ramp")
"""Among the classes, these words ask for changes of variables that a plain search goes without."""


@dataclass(frozen=True, slots=True)
class Options:
    ansatz: tuple[str, ...] = ()
    """Empty for the system's own `ansatz` line, or else tanh. `all` stands for every class and every change."""
    max_degree: int | None = None
    """None for each class's default."""
    degrees: tuple[tuple[str, int], ...] = ()
    special: bool = False
    timeout: float = 60.0
    steps: bool = False
    test: Literal["exact", "numeric"] = "exact"
    cores: int | None = None
    """How many cores a long search may use; None for all."""
    real: bool = False
    """Whether only the waves are wanted that are real for real constants."""

"""What goes into a search and what comes out: plain data, safe to send between processes."""

from dataclasses import dataclass
from typing import Literal

from tanhwave.language.model import System

Degrees = tuple[int, ...]
"""A degree for each function of the system, in order."""


@dataclass(frozen=True, slots=True)
class Options:
    ansatz: tuple[str, ...] = ()
    """Empty for the system's own `ansatz` line, or else tanh. `all` stands for every class."""
    max_degree: int | None = None
    """None for each class's default."""
    degrees: tuple[tuple[str, int], ...] = ()
    special: bool = False
    timeout: float = 60.0
    steps: bool = False
    test: Literal["exact", "numeric"] = "exact"
    cores: int | None = None
    """How many cores a long search may use; None for all."""


@dataclass(frozen=True, slots=True)
class Solution:
    """One sign of a family, in the plain spelling, with abbreviations expanded."""

    ansatz: str
    degrees: Degrees
    functions: tuple[str, ...]
    free: tuple[str, ...]
    conditions: tuple[str, ...]
    """Each equals zero."""
    real_if: tuple[str, ...]
    """Inequalities that make it real: none if it always is, and `false` if it never is."""
    verified: Literal["exact", "numeric"]
    domain: Literal["complex", "real"] = "complex"
    """For which values of its constants it is verified."""
    assumptions: tuple[str, ...] = ()
    """The inequalities that it needs in order to hold, beyond those of its system."""


@dataclass(frozen=True, slots=True)
class Family:
    block: str
    """The solution block as it is inserted, with LF line ends and a final one."""
    solutions: tuple[Solution, ...]
    """One, or two for a block with `±`."""


@dataclass(frozen=True, slots=True)
class Line:
    """A line of a derivation: words, and then perhaps a formula or an equation in the plain spelling."""

    words: str = ""
    formula: str = ""


@dataclass(frozen=True, slots=True)
class Step:
    title: str
    lines: tuple[Line, ...]


@dataclass(frozen=True, slots=True)
class Result:
    system: System
    searched: tuple[tuple[str, int], ...]
    """Each ansatz, with the degree up to which it is searched."""
    degrees: tuple[Degrees, ...]
    """What the balance rule gives."""
    families: tuple[Family, ...]
    undecided: tuple[tuple[str, Degrees], ...]
    """The ansatz and degrees of each part of the search that has not ended."""
    notes: tuple[str, ...] = ()
    """One-line remarks, such as a case in which any profile solves the system."""
    steps: tuple[Step, ...] = ()
    given: tuple[tuple[str, int], ...] = ()
    """The degrees that the user fixed: nothing else was searched for those functions."""
    any_profile: bool = False
    """Whether there are roots for which any profile at all solves the system. A note names them."""
    not_real: bool = False
    """Whether complex families are left out, because a function is declared real."""

    @property
    def complete(self) -> bool:
        return not self.undecided

    @property
    def max_degree(self) -> int:
        """The degree up to which every ansatz is searched."""
        return min(degree for _, degree in self.searched)

    @property
    def solutions(self) -> tuple[Solution, ...]:
        return tuple(solution for family in self.families for solution in family.solutions)

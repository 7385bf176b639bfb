"""What has come of one part of a search so far."""

from dataclasses import dataclass, field
from fractions import Fraction

from tanhwave.method.ansatz import Ansatz
from tanhwave.method.ansatz.template import Branch
from tanhwave.method.results import Degrees, Line
from tanhwave.method.step4_solve.search import Progress


@dataclass(eq=False)
class Entry:
    ansatz: Ansatz
    degrees: Degrees
    waves: list[Branch] = field(default_factory=list)
    any_profile: list[Branch] = field(default_factory=list)
    systems: list[tuple[Line, ...]] = field(default_factory=list)
    cases: int = 0
    lost: int = 0
    decided: Fraction = Fraction(0)

    @property
    def is_decided(self) -> bool:
        return self.decided == 1

    def add(self, progress: Progress) -> None:
        self.waves += progress.waves
        self.any_profile += progress.any_profile
        self.lost += progress.lost
        self.cases += progress.cases
        self.decided += progress.decided
        if progress.system and progress.system not in self.systems:
            self.systems.append(progress.system)

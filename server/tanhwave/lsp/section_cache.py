"""What is known about a section. It lasts as long as the section's text, so an edit costs only the system it is in."""

import asyncio
from collections.abc import Callable, Hashable
from dataclasses import dataclass
from functools import cached_property
from typing import TypeVar, cast

from tanhwave.explain import check
from tanhwave.explain.analysis import Analysis
from tanhwave.explain.hover import FoundDegrees, found_degrees
from tanhwave.explain.result import SearchResult
from tanhwave.explain.screenful import Selection
from tanhwave.explain.verdicts import diagnose
from tanhwave.explain.wider import unused_reductions
from tanhwave.language.diagnostics import Diagnostic
from tanhwave.language.lines import split_lines
from tanhwave.language.model import Section
from tanhwave.lsp.tasks import Tasks
from tanhwave.lsp.verifier import Review
from tanhwave.method.ansatz import ANSATZE
from tanhwave.method.options import Options

T = TypeVar("T")


@dataclass(frozen=True, slots=True)
class Forecast:
    """A search, compared with the solutions that a section has."""

    options: Options
    result: SearchResult
    lacking: Selection
    """The families that the section lacks: those that Solve would insert, and the rest."""
    elsewhere: tuple[tuple[str, int], ...] = ()
    """The reductions and classes of `result.wider` that have families which the section lacks, and how many."""

    @property
    def is_settled(self) -> bool:
        """Whether a longer search could add no real wave."""
        return self.result.complete or self.result.real_decided


class SectionCache:
    def __init__(self, section: Section, options: Options, born: float) -> None:
        self.section = section
        self.options = options
        self.line_ends = len(split_lines(section.text)) - 1
        self.born = born
        self.due: float | None = born
        """Since when it has waited for the live search, if it does."""
        self.reviews: tuple[Review, ...] | None = None if section.blocks else ()
        """One for each solution block, once they are in."""
        self.forecast: Forecast | None = None
        """What the live search expects of a plain solve."""
        self.solved: Forecast | None = None
        """The search that the user last asked for."""
        self.tasks = Tasks()
        """Background work, which ends when the text is gone."""
        self.reviewing: asyncio.Task[None] | None = None
        self._derived: dict[object, object] = {}

    @property
    def analysis(self) -> Analysis:
        return check.analysis(self.section, self.options)

    @cached_property
    def diagnostics(self) -> tuple[Diagnostic, ...]:
        """Those that need no worker at first, and all of them after `accept`."""
        return check.quick_diagnostics(self.section, self.options)

    @property
    def is_readable(self) -> bool:
        return self.section.system.readable

    @property
    def obstacle(self) -> str | None:
        """Why the system cannot be solved. An error in a solution block is no reason."""
        found = self.analysis.diagnostics if self.is_readable else self.section.diagnostics
        errors = (each.message for each in found if each.severity == "error")
        return next(errors, None if self.is_readable else "There is no equation here.")

    @property
    def classes(self) -> list[str]:
        """The names of the ansatz classes that a plain solve searches."""
        return [ansatz.name for ansatz in self.analysis.classes]

    @property
    def wider_classes(self) -> list[str]:
        return [name for name in ANSATZE if name not in self.classes]

    @cached_property
    def reductions(self) -> tuple[str, ...]:
        """The reductions that apply, and that a plain solve goes without. Finding them is too slow for a keystroke."""
        return () if self.obstacle else unused_reductions(self.section.system, self.options)

    @property
    def unfinished(self) -> Forecast | None:
        """A search with long or complex families that the section lacks. A live one counts once its real part ends."""
        live = self.forecast if self.forecast and self.forecast.is_settled else None
        return next((each for each in (self.solved, live) if each and each.lacking.rest), None)

    @property
    def found_degrees(self) -> FoundDegrees | None:
        """The degrees of the live search's waves that the balance rule does not give."""
        return found_degrees(self.analysis.degrees, self.forecast.result.families) if self.forecast else None

    def derived(self, function: Callable[..., T], *arguments: Hashable) -> T:
        """`function(self, *arguments)`, computed once: for what editors ask of the whole file after every edit."""
        if (key := (function, arguments)) not in self._derived:
            self._derived[key] = function(self, *arguments)
        return cast(T, self._derived[key])

    def accept(self, reviews: tuple[Review, ...]) -> bool:
        """Take in the verdicts, and tell whether they change the diagnostics."""
        self.reviews = reviews
        pairs = list(zip(self.section.blocks, reviews, strict=True))
        found = [diagnose(self.section, block, review.verdict) for block, review in pairs]
        proved = (block for block, review in pairs if review.status == "proved")
        settled = (*check.beside_proofs(self.diagnostics, self.section, proved), *filter(None, found))
        if is_changed := settled != self.diagnostics:
            self.diagnostics = settled
            self._derived.clear()
        return is_changed

"""Searches in workers, for the Solve command and for the live lens. Each can use what the other has found."""

from collections.abc import Callable
from dataclasses import replace

from tanhwave.jobs import Pool, tasks
from tanhwave.language.model import Section, System
from tanhwave.lsp.memory import Recent
from tanhwave.method.results import Family, Options, Result


class Searches:
    def __init__(self) -> None:
        self._complete: Recent[tuple[System, Options], Result] = Recent(64)

    async def result(
        self, pool: Pool, section: Section, options: Options, report: Callable[[Result], None] | None = None
    ) -> Result:
        """Raises `Unsupported` if the method does not apply, and `Stopped` if the search never began."""
        # A complete result does not depend on the time that it was allowed.
        key = section.system, replace(options, timeout=0)
        if (result := self._complete.get(key)) is None:
            result = await pool.run(tasks.solve(section.text, options), report)
            if result.complete:
                self._complete.put(key, result)
        return result

    async def missing(self, pool: Pool, section: Section, result: Result, time_limit: float) -> tuple[Family, ...]:
        """The families that the section's blocks do not hold. Raises `Stopped`."""
        if not section.blocks or not result.families:
            return result.families
        return await pool.run(tasks.missing(section.text, result.families, time_limit))

"""Searches in workers, for the Solve command and for the live lens. Each can use what the other has found."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace

from tanhwave.explain.result import SearchResult
from tanhwave.explain.screenful import screenful
from tanhwave.explain.wider import Tried
from tanhwave.jobs import Pool, Stopped, tasks
from tanhwave.language.model import Section, System
from tanhwave.lsp.memory import Recent
from tanhwave.method.ansatz import ANSATZE
from tanhwave.method.family import Family
from tanhwave.method.options import Options

BRIEF = 3.0
"""Seconds for a search that nobody has asked for."""


def brief(options: Options) -> Options:
    return replace(options, timeout=min(BRIEF, options.timeout), cores=1)


class Searches:
    def __init__(self) -> None:
        self._results: Recent[tuple[System, Options], SearchResult] = Recent(256)
        self._tried: Recent[tuple[System, Options], Tried] = Recent(256)
        self.asked: dict[str, Recent[System, Options]] = {}
        """For each file, how its systems were last solved at the user's request."""

    async def result(
        self, pool: Pool, section: Section, options: Options, report: Callable[[SearchResult], None] | None = None
    ) -> SearchResult:
        """Raises `Unsupported` if the method does not apply, and `Stopped` if the search never began."""
        known = self.last(section, options)
        result = known if known and known.complete else await pool.run(tasks.solve(section.text, options), report)
        # With nothing to insert it is worth trying again, since the live search may have had too little time.
        if result.complete and (result is not known or (result.is_empty and not result.wider)):
            with suppress(Stopped):
                tried = await pool.run(tasks.wider(section.text, options, result))
                self._tried.put((section.system, _unbounded(options)), tried)
                result = tasks.widened(result, tried)
        is_final = result.complete and not _has_trials(result, options)
        self._results.put((section.system, _unbounded(options) if is_final else options), result)
        return result

    def last(self, section: Section, options: Options) -> SearchResult | None:
        """What this search gave before, even if it was cut short."""
        return self._results.get((section.system, _unbounded(options))) or self._results.get((section.system, options))

    def found(self, section: Section, options: Options) -> SearchResult | None:
        """The same, or else what the live search gave in its place."""
        return self.last(section, options) or self.last(section, brief(options))

    def note_asked(self, uri: str, system: System, options: Options) -> None:
        self.asked.setdefault(uri, Recent(256)).put(system, options)

    def last_asked(self, uri: str, section: Section) -> tuple[Options, SearchResult] | None:
        """The search that the user last asked for, however the section's solutions have changed since."""
        options = self.asked[uri].get(section.system) if uri in self.asked else None
        result = options and self.found(section, options)
        return (options, result) if options and result else None

    async def missing(
        self, pool: Pool, section: Section, families: tuple[Family, ...], time_limit: float
    ) -> tuple[Family, ...]:
        """The families that the section's blocks do not hold. Raises `Stopped`."""
        if not section.blocks or not families:
            return families
        return await pool.run(tasks.missing(section.text, families, time_limit))

    async def lacking_elsewhere(
        self, pool: Pool, section: Section, options: Options, result: SearchResult, time_limit: float
    ) -> tuple[tuple[str, int], ...]:
        """Return the entries of `result.wider` for which Solve would insert something. Raises `Stopped`."""
        tried, lacking = self._tried.get((section.system, _unbounded(options))) or {}, []
        for word, count in result.wider:
            whole = self.last(section, replace(options, ansatz=(word,)))
            if families := (whole and whole.families) or tried.get(word):
                count = len(await self.missing(pool, section, screenful(families).chosen, time_limit))
            if count:
                lacking.append((word, count))
        return tuple(lacking)


def _has_trials(result: SearchResult, options: Options) -> bool:
    """Whether the search went on past the degrees that it promises, for a share of its time limit."""
    return options.max_degree is None and any(ANSATZE[name].trial_degree for name, _ in result.searched)


def _unbounded(options: Options) -> Options:
    """For a result that does not depend on the time and the cores that it was allowed."""
    return replace(options, timeout=0, cores=None)

"""What came of one system, and how it is told."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Literal

from tanhwave.cli.sources import FilePart
from tanhwave.cli.terminal import ExitStatus, say
from tanhwave.explain.summary import summary
from tanhwave.export.json_output import Json, diagnostic_json, system_json
from tanhwave.jobs.tasks import FAULT, Outcome
from tanhwave.language.diagnostics import Diagnostic

Ending = Literal["complete", "cut short", "error"]

STATUSES: dict[Ending, ExitStatus] = {
    "complete": ExitStatus.DONE,
    "cut short": ExitStatus.CUT_SHORT,
    "error": ExitStatus.ERROR,
}

_FOREIGN = (".m", ".wl", ".nb", ".tex")


@dataclass(frozen=True, slots=True)
class TableRow:
    """A system in the closing table."""

    title: str
    verdict: Ending
    solutions: int = 0
    seconds: float = 0.0


@dataclass(frozen=True, slots=True)
class Answer:
    part: FilePart
    outcome: Outcome
    refusal: str = ""
    """Why it was not even tried, if no diagnostic says so."""

    @property
    def diagnostics(self) -> tuple[Diagnostic, ...]:
        return tuple(dict.fromkeys((*self.part.section.diagnostics, *self.outcome.diagnostics)))

    @property
    def verdict(self) -> Ending:
        if self.refusal or self.outcome.fault or any(each.severity == "error" for each in self.diagnostics):
            return "error"
        result = self.outcome.result
        return "complete" if result and result.complete and not self.outcome.stopped else "cut short"

    @property
    def summary(self) -> str:
        outcome = self.outcome
        if outcome.fault:
            return FAULT
        if outcome.result is None:
            why = self.refusal or "see the errors"
            return f"cut short: {outcome.stopped}" if outcome.stopped else f"not solved: {why}"
        unwritten = f"; none written, as {outcome.stopped}" if outcome.stopped else ""
        return summary(outcome.result) + unwritten

    def row(self) -> TableRow:
        found = len(self.outcome.result.solutions) if self.outcome.result else 0
        return TableRow(self.part.title, self.verdict, found, self.outcome.seconds)

    def json(self) -> Json:
        source, offset = self.part.source, self.part.offset
        return {
            "file": source.name,
            "line": self.part.line,
            "status": self.verdict,
            "summary": self.summary,
            **system_json(self.part.section.system, self.outcome.result),
            "diagnostics": [diagnostic_json(each, source.name, source.lines, offset) for each in self.diagnostics],
        }

    def tell(self, briefly: bool) -> None:
        """Say what is wrong, and unless brevity is asked for, also what went well and what to try next."""
        result = self.outcome.result
        # A doubtful reading matters even among thousands of systems. What the balance says only explains a lack.
        explain = not briefly and not (result and result.families)
        read = self.part.section.diagnostics
        faults = [each for each in self.diagnostics if explain or each in read or each.severity == "error"]
        self.part.source.show(faults, self.part.offset)
        if self.outcome.fault:
            say(self.outcome.fault)
        if not briefly or self.verdict != "complete":
            say(f"{self.part.title}: {self.summary}")
            for remark in (*(result.notes if result else ()), *self._advice()):
                say(f"  {remark}")

    def _advice(self) -> Iterator[str]:
        result = self.outcome.result
        if self.verdict == "cut short" and self.outcome.overtime:
            if result and result.real_decided:
                yield "If the real waves are all you want, add --real: that search ends, and lists only those."
            elif result and not (result.real or result.system.complex_fields):
                yield "If the real waves are all you want, add --real, which is often much faster."
            yield "Allow more time with --timeout, or search less with --max-degree or --degrees."
        elif self.verdict == "error" and self.part.source.name.lower().endswith(_FOREIGN):
            yield "To convert Mathematica or LaTeX to the .dde language, use tanhwave import."
        elif result and result.is_empty:
            from tanhwave.method.ansatz import ANSATZE

            classes = [name for name in ANSATZE if name not in dict(result.searched)]
            if wider := [*classes, *self.outcome.reductions]:
                yield f"For a wider search ({', '.join(wider)}), add --ansatz all."

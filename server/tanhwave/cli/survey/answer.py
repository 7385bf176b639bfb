"""What came of one system, and how it is told."""

from dataclasses import dataclass
from typing import Literal

from tanhwave.cli import carets
from tanhwave.cli.sources import Part
from tanhwave.cli.terminal import Status, say
from tanhwave.export.json_output import Json, diagnostic_json, system_json
from tanhwave.jobs.attempt import Outcome
from tanhwave.language.diagnostics import Diagnostic
from tanhwave.method.summary import summary

Verdict = Literal["complete", "cut short", "error"]

STATUSES: dict[Verdict, Status] = {"complete": Status.DONE, "cut short": Status.CUT_SHORT, "error": Status.ERROR}


@dataclass(frozen=True, slots=True)
class Row:
    """A system in the closing table."""

    title: str
    verdict: Verdict
    solutions: int = 0
    seconds: float = 0.0


@dataclass(frozen=True, slots=True)
class Answer:
    part: Part
    outcome: Outcome
    refusal: str = ""
    """Why it was not even tried, if no diagnostic says so."""

    @property
    def diagnostics(self) -> tuple[Diagnostic, ...]:
        return tuple(dict.fromkeys((*self.part.section.diagnostics, *self.outcome.diagnostics)))

    @property
    def verdict(self) -> Verdict:
        if self.refusal or self.outcome.fault or any(each.severity == "error" for each in self.diagnostics):
            return "error"
        result = self.outcome.result
        return "complete" if result and result.complete and not self.outcome.stopped else "cut short"

    @property
    def summary(self) -> str:
        outcome = self.outcome
        if outcome.fault:
            return "a fault in tanhwave stopped the work; please report it, with the traceback"
        if outcome.result is None:
            return f"cut short: {outcome.stopped}" if outcome.stopped else f"not solved: {self.refusal or 'see the errors'}"
        unwritten = f"; none written, as {outcome.stopped}" if outcome.stopped else ""
        return summary(outcome.result) + unwritten

    def row(self) -> Row:
        found = len(self.outcome.result.solutions) if self.outcome.result else 0
        return Row(self.part.title, self.verdict, found, self.outcome.seconds)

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
        faults = [each for each in self.diagnostics if not briefly or each.severity != "info"]
        carets.show(self.part.source, faults, self.part.offset)
        if self.outcome.fault:
            say(self.outcome.fault)
        if not briefly or self.verdict != "complete":
            say(f"{self.part.title}: {self.summary}")
            for remark in self._remarks():
                say(f"  {remark}")

    def _remarks(self) -> list[str]:
        result = self.outcome.result
        if result is None:
            return []
        if not result.complete:
            return [*result.notes, "Allow more time with --timeout, or search less with --max-degree or --degrees."]
        if not result.families:
            from tanhwave.method.ansatz import ANSATZE

            if wider := [name for name in ANSATZE if name not in dict(result.searched)]:
                return [*result.notes, f"For a wider search ({', '.join(wider)}), add --ansatz all."]
        return list(result.notes)

"""What has come of a search so far, as a result."""

from collections.abc import Sequence

from tanhwave.explain.derivation import derivation
from tanhwave.explain.notes import any_profile_notes, not_real_notes, trial_notes, unmet_notes, unwritten_notes
from tanhwave.method.ansatz import Ansatz
from tanhwave.method.ansatz.template import Branch
from tanhwave.method.results import Result
from tanhwave.method.step2_degrees.plan import Plan
from tanhwave.method.step4_solve.progress import Entry
from tanhwave.method.step4_solve.search import Progress
from tanhwave.method.step5_families.builder import Builder


class Findings:
    def __init__(self, plan: Plan) -> None:
        self._plan = plan
        self._entries = [Entry(part.ansatz, part.degrees) for part in plan.parts]
        self._builder = Builder(plan.system, plan.options.test)

    def add(self, progress: Progress) -> None:
        self._entries[progress.part].add(progress)

    def result(self) -> Result:
        plan = self._plan
        entries = [entry for ansatz in plan.ranges for entry in self._entries if entry.ansatz is ansatz]
        built = self._builder.build([branch for entry in entries for branch in entry.waves])
        failed, unmet = (_holding(entries, branches) for branches in (built.failed, built.unmet))
        unwritten = [entry for entry in entries if entry.lost or entry in failed]
        undecided, given_up = (
            [entry for entry in group if not entry.is_decided or entry in unwritten or entry in unmet]
            for group in (self._entries[: len(plan.promised)], self._entries[len(plan.promised) :])
        )
        shapeless = [branch for entry in entries for branch in entry.any_profile]
        searched = {ansatz: self._reach(ansatz, given_up) for ansatz in plan.ranges}
        return Result(
            system=plan.system,
            searched=tuple((ansatz.name, highest) for ansatz, highest in searched.items()),
            degrees=plan.rule,
            families=tuple(built.families),
            undecided=tuple(dict.fromkeys((entry.ansatz.name, entry.degrees) for entry in undecided)),
            notes=(
                *any_profile_notes(plan.system, shapeless),
                *not_real_notes(plan.system, built.not_real),
                *unwritten_notes(unwritten),
                *unmet_notes(unmet),
                *trial_notes(given_up),
            ),
            steps=derivation(plan.forms, searched, entries, len(built.families), plan.options)
            if plan.options.steps
            else (),
            given=tuple(plan.given.items()),
            any_profile=bool(shapeless),
            not_real=bool(built.not_real),
        )

    def _reach(self, ansatz: Ansatz, given_up: list[Entry]) -> int:
        """The promised degree, or that of the trials if all of them up to it have ended."""
        promised = self._plan.ranges[ansatz]
        tried = self._plan.options.max_degree or ansatz.trial_degree or promised
        free = [index for index, name in enumerate(self._plan.system.functions) if name not in self._plan.given]
        open_ = (entry.degrees for entry in given_up if entry.ansatz is ansatz)
        return promised if any(all(degrees[index] <= tried for index in free) for degrees in open_) else tried


def _holding(entries: Sequence[Entry], branches: Sequence[Branch]) -> list[Entry]:
    """The entries that the branches were found in."""
    places = {(branch.template.ansatz, branch.template.degrees) for branch in branches}
    return [entry for entry in entries if (entry.ansatz.name, entry.degrees) in places]

"""One claim is decided: a numeric trial, the exact proof, its cases, and then a search for a counterexample."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from itertools import islice

from tanhwave.verifier import formula as f
from tanhwave.verifier.claim import Claim
from tanhwave.verifier.exact import questions as exact
from tanhwave.verifier.limits import CASES, EVALUATIONS, PRODUCTS, TooLarge
from tanhwave.verifier.numeric.points import Draw
from tanhwave.verifier.numeric.trials import Trial, breaks_inequality, trials
from tanhwave.verifier.verdict import Test

_FIRST = (Draw.QUICK, Draw.QUICK, Draw.POSITIVE, Draw.COMPLEX, Draw.REAL, Draw.COMPLEX)
_SEARCH = (
    *[Draw.POSITIVE] * 4,
    *[Draw.REAL] * 16,
    *[Draw.COMPLEX] * 16,
    *[Draw.POLAR] * 12,
    *[Draw.FINE] * 2,
    *[Draw.WIDE] * 10,
)
_SIGNED = (Draw.REAL,) * 8
_NUMERIC_TRIALS = 8
"""How many points the numeric test takes when no proof is asked for."""


@dataclass(frozen=True, slots=True)
class Finding:
    """What is known of a claim. It is proved if it holds and has a witness."""

    holds: bool = False
    """Whether the residuals are proved to be zero at every point that the claim has, if it has any."""
    witness: Trial | None = None
    """A point of the claim at which no equation is seen to fail."""
    counterexample: Trial | None = None
    is_empty: bool = False
    """Whether it is proved to have no point."""
    limit: str = ""
    """The sentence about a limit that the proof ran into."""

    @property
    def is_proved(self) -> bool:
        return self.holds and self.witness is not None


_EMPTY = Finding(holds=True, is_empty=True)


def _failing(found: Iterable[Trial]) -> Trial | None:
    return next((trial for trial in found if trial.failure is not None), None)


class Judge:
    """Decides a claim and its cases, which all draw on the same budgets."""

    def __init__(self, test: Test, counts: Callable[[Trial], bool] = lambda trial: True) -> None:
        """Only a trial that `counts` is taken for a witness."""
        self._test, self._counts = test, counts
        self._products, self._evaluations, self._cases = PRODUCTS.budget(), EVALUATIONS.budget(), CASES.budget()

    def decide(self, claim: Claim) -> Finding:
        if breaks_inequality(claim):
            return _EMPTY
        first = next(trials(claim, _FIRST, self._evaluations), None)
        if first and first.failure is not None:
            # Real values make a plainer counterexample than the complex root that a quick trial finds.
            others = self._trials(claim, _SEARCH[:4]) if claim.conditions else ()
            return Finding(counterexample=_failing(others) or first)
        found = Finding(witness=first if first and self._counts(first) else None)
        try:
            found = replace(found, holds=self._test == "exact" and exact.holds(claim, self._products))
            if found.is_proved:
                return found
            if not first and exact.is_empty(claim, self._products):
                return _EMPTY
            if (self._test == "exact" or not first) and (parts := exact.cases(claim, self._products)) is not None:
                return self._by_cases(found, parts, self.decide)
            if self._test == "exact" and not (found.holds and first):
                # Trials cost less than cases do, and most false claims fail at one of the first.
                if first and (failed := _failing(self._trials(claim, _SIGNED))):
                    return Finding(counterexample=failed)
                found = self._by_signs(claim, found)
        except TooLarge as limit:
            found = replace(found, limit=str(limit))
        return found if found.is_proved or found.counterexample or found.is_empty else self._searched(claim, found)

    def holds_plainly(self, claim: Claim) -> bool:
        """Return True if there is an exact proof without cases of signs. Unlike `decide`, this seeks no points."""
        with suppress(TooLarge):
            if exact.holds(claim, self._products):
                return True
            parts = exact.cases(claim, self._products)
            return parts is not None and all(map(self.holds_plainly, parts))
        return False

    def _by_cases(self, whole: Finding, parts: Sequence[Claim], decide: Callable[[Claim], Finding]) -> Finding:
        findings = []
        for part in parts:
            findings.append(found := decide(part))
            if found.counterexample:
                return found
            if whole.holds and found.witness:
                break
        return Finding(
            holds=whole.holds or all(found.holds for found in findings),
            witness=next((found.witness for found in (whole, *findings) if found.witness), None),
            is_empty=all(found.is_empty for found in findings),
            limit=next((found.limit for found in findings if found.limit), ""),
        )

    def _by_signs(self, claim: Claim, found: Finding) -> Finding:
        """Take the two signs of a real value under a root or a logarithm as cases. Both include its zeros."""
        sides = exact.undecided(claim, self._products)
        if not sides:
            return found

        def decide(case: Claim) -> Finding:
            self._cases.spend(1)
            if not found.witness:
                return self.decide(case)
            if exact.holds(case, self._products):
                return Finding(holds=True)
            # Far from the change of sign a wave may be too flat to show its error.
            side = case.inequalities[-1].value
            near = case.assuming(side, f.subtract(f.ONE, side), strict=True)
            tried = [trial for part in (near, case) for trial in islice(self._trials(part, _FIRST), 1)]
            if failed := _failing(tried):
                return Finding(counterexample=failed)
            if not tried and exact.is_empty(case, self._products):
                return _EMPTY
            return self._by_signs(case, Finding(witness=found.witness))

        return self._by_cases(found, claim.by_sign(sides[0]), decide)

    def _searched(self, claim: Claim, found: Finding) -> Finding:
        for trial in islice(self._trials(claim, _SEARCH), None if self._test == "exact" else _NUMERIC_TRIALS):
            if trial.failure is not None:
                return Finding(counterexample=trial)
            if self._counts(trial) and not (found.witness and found.witness.passes):
                found = replace(found, witness=trial)
            if found.is_proved:
                break
        return found

    def _trials(self, claim: Claim, draws: Sequence[Draw]) -> Iterator[Trial]:
        """These trials go on for as long as the budget lasts, and then end quietly."""
        with suppress(TooLarge):
            yield from trials(claim, draws, self._evaluations)

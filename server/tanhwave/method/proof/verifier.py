"""From a block to its verdict: a numeric trial, the exact proof, and if that fails a search for a counterexample."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import islice
from typing import Literal

from flint import acb, arb

from tanhwave.language import free_constants, members
from tanhwave.language.model import SolutionBlock, System
from tanhwave.method.proof import exact
from tanhwave.method.proof.claim import Claim, claim_of
from tanhwave.method.proof.limits import EVALUATIONS, PRODUCTS, Budget, TooLarge
from tanhwave.method.proof.trials import Draw, Trial, breaks_inequality, trials
from tanhwave.method.proof.verdict import Verdict

Test = Literal["exact", "numeric"]

_FIRST = (Draw.QUICK, Draw.QUICK, Draw.POSITIVE, Draw.COMPLEX, Draw.REAL, Draw.COMPLEX)
_SEARCH = (*[Draw.POSITIVE] * 4, *[Draw.REAL] * 16, *[Draw.COMPLEX] * 16, *[Draw.POLAR] * 12, Draw.FINE, Draw.FINE)
_SIGNS = {"": "", "+": " for the upper sign", "-": " for the lower sign"}

_PROVED = Verdict("proved", "Proved exactly.")
_NO_PROOF = Verdict("unproved", "It passed the numeric test, and no exact proof was reached.", cause="no-proof")
_NUMERIC = Verdict("unproved", "It passed the numeric test; no exact proof was asked for.", cause="no-proof")


def verify(system: System, block: SolutionBlock, test: Test = "exact") -> Verdict:
    """Whether the block solves the system, for each of its signs. The test `numeric` never gives `proved`.

    >>> from tanhwave.language import read_section
    >>> section = read_section("u_t = u_xx + 2*u*u_x \\n solution \\n u = k*tanh(k*x + delta)")
    >>> verdict = verify(section.system, section.blocks[0])
    >>> verdict.status, verdict.free
    ('proved', ('delta', 'k'))
    """
    return replace(_verdict(system, block, test), free=free_constants(block, system))


def _verdict(system: System, block: SolutionBlock, test: Test) -> Verdict:
    given = {function.name for function in block.functions}
    if not system.readable:
        return Verdict("unproved", "Not checked: the system has an error.", cause="unreadable")
    if lacking := [function for function in system.functions if function not in given]:
        return Verdict("unproved", f"Not checked: the block does not give {', '.join(lacking)}.", cause="unreadable")
    if not block.readable:
        return Verdict("unproved", "Not checked: the block has an error.", cause="unreadable")
    verdicts = []
    for member in members(block):
        try:
            verdicts.append(_Judge(test, _SIGNS[member.sign]).judge(claim_of(system, member)))
        except TooLarge as limit:
            verdicts.append(Verdict("unproved", f"Not checked. {limit}", cause="limit"))
        except RecursionError:
            verdicts.append(Verdict("unproved", "Not checked: the formulas are nested too deeply.", cause="limit"))
        if verdicts[-1].status == "wrong":
            break
    return _worst(verdicts)


def _worst(verdicts: Sequence[Verdict]) -> Verdict:
    return max(
        verdicts, key=lambda verdict: (verdict.status == "wrong", not verdict.passed, verdict.status != "proved")
    )


class _Judge:
    """The judging of one sign. All its cases draw on the same budgets."""

    def __init__(self, test: Test, sign: str) -> None:
        self._test, self._sign = test, sign
        self._products, self._evaluations = Budget(PRODUCTS), Budget(EVALUATIONS)

    def judge(self, claim: Claim) -> Verdict:
        if breaks_inequality(claim):
            return Verdict("wrong", f"The conditions contradict an `assume` line{self._sign}.", cause="empty")
        first = next(trials(claim, _FIRST, self._evaluations), None)
        if first and first.failure is not None:
            # Real values make a plainer counterexample than the complex root that a quick trial finds.
            others = self._search(claim, 4) if claim.conditions else ()
            return self._refuted(claim, next((trial for trial in others if trial.failure is not None), first))
        try:
            proved = self._test == "exact" and exact.holds(claim, self._products)
            if proved and first:
                return _PROVED
            if not first and exact.is_empty(claim, self._products):
                return self._empty(claim)
            parts = exact.cases(claim, self._products) if self._test == "exact" or not first else None
        except TooLarge as limit:
            verdict = self._searched(claim, first, proved=False)
            if verdict.cause == "no-point":
                raise
            return replace(verdict, message=f"{verdict.message} {limit}") if verdict.passed else verdict
        return self._searched(claim, first, proved) if parts is None else self._by_cases(claim, parts)

    def _by_cases(self, claim: Claim, parts: Sequence[Claim]) -> Verdict:
        verdicts = []
        for part in parts:
            verdicts.append(self.judge(part))
            if verdicts[-1].status == "wrong" and verdicts[-1].cause != "empty":
                return verdicts[-1]
        return _worst([verdict for verdict in verdicts if verdict.cause != "empty"] or [self._empty(claim)])

    def _search(self, claim: Claim, attempts: int | None = None) -> Iterator[Trial]:
        """More trials, for as long as the budget lasts."""
        with suppress(TooLarge):
            yield from trials(claim, _SEARCH[:attempts], self._evaluations)

    def _searched(self, claim: Claim, first: Trial | None, proved: bool) -> Verdict:
        passed = [first] if first and first.passes else []
        for trial in islice(self._search(claim), None if self._test == "exact" else 8):
            if trial.failure is not None:
                is_signed = trial.draw in (Draw.REAL, Draw.COMPLEX)
                return self._refuted(claim, trial, is_signed and any(each.draw is Draw.POSITIVE for each in passed))
            if proved:
                return _PROVED
            passed += [trial] * trial.passes
        if passed:
            return _NO_PROOF if self._test == "exact" else _NUMERIC
        message = f"Not checked{self._sign}: no values were found that meet the conditions and leave it defined."
        return Verdict("unproved", message, cause="no-point")

    def _empty(self, claim: Claim) -> Verdict:
        if claim.conditions or claim.solved:
            reason = "The conditions cannot be met, or not without a zero denominator or parameter"
        else:
            reason = "The solution makes a denominator zero, or the argument of a logarithm"
        return Verdict("wrong", f"{reason}{self._sign}.", cause="empty")

    def _refuted(self, claim: Claim, trial: Trial, holds_if_positive: bool = False) -> Verdict:
        assert trial.failure is not None
        which = f"Equation {trial.failure + 1}" if len(claim.residuals) > 1 else "The equation"
        names = [*sorted(trial.values.keys() - set(claim.variables)), *claim.variables]
        values = ", ".join(f"{name} = {_decimal(trial.values[name], 8)}" for name in names)
        message = (
            f"{which} fails{self._sign}: left minus right is {_decimal(trial.residuals[trial.failure], 4)} at {values}."
        )
        if holds_if_positive:
            message += " It passed for small positive values: if a root's sign is the cause, add an `assume` line."
        return Verdict("wrong", message)


def _decimal(value: acb, digits: int) -> str:
    def part(ball: arb) -> str:
        size = float(ball)
        return f"{size:.{digits}g}" if 1e-300 < abs(size) < 1e300 else ball.mid().str(digits, radius=False)

    real, imaginary = ("" if ball.contains(0) else part(ball) for ball in (value.real, value.imag))
    if real and imaginary:
        return f"{real} + {imaginary}*I".replace("+ -", "- ")
    return f"{imaginary}*I" if imaginary else real or "0"

"""For which constants one sign of a block is judged: for complex ones first, and failing that for real ones.

A block of complex fields is judged for real ones alone.
"""

from functools import cache, cached_property
from typing import NamedTuple

from tanhwave.language import Member
from tanhwave.language.model import System
from tanhwave.verifier import formula as f
from tanhwave.verifier.claim import Claim, claim_of
from tanhwave.verifier.exact.questions import with_real_conditions
from tanhwave.verifier.judge import Finding, Judge
from tanhwave.verifier.limits import PRODUCTS
from tanhwave.verifier.numeric.deflation import transcendental_names
from tanhwave.verifier.numeric.trials import Trial
from tanhwave.verifier.verdict import Domain, Test


class Ruling(NamedTuple):
    """The finding that decides the verdict, with its claim."""

    claim: Claim
    finding: Finding
    domain: Domain
    complex_failure: Trial | None = None
    """A counterexample that is not real. It makes a block wrong only if that has no real members."""


class Claims:
    """What one sign of a block asserts, in each domain."""

    def __init__(self, system: System, member: Member) -> None:
        self.system, self.member = system, member
        self.domains = system.domains | member.domains
        self.declared = claim_of(system, member, self.domains.real)
        """With the constants complex, unless the fields are, or a `real` line or an inequality says otherwise."""
        self._free, self._condition_count = self.declared.constants, len(self.declared.conditions)
        if system.complex_fields:
            self.declared = with_real_conditions(self.declared, PRODUCTS.budget())
        self._constants = {*self.declared.constants, *self.declared.solved}

    @cached_property
    def real(self) -> Claim:
        """With the constants real, unless a `complex` line says otherwise."""
        names = self._constants.difference(self.domains.complex)
        return self.declared if names <= self.declared.real else claim_of(self.system, self.member, names)

    def ruling(self, test: Test, tries_real: bool) -> Ruling:
        if self.system.complex_fields:
            return Ruling(self.declared, Judge(test, counts=self._is_typical).decide(self.declared), "real")
        for_real = cache(lambda: Judge(test, counts=self._has_no_new_zero).decide(self.real))
        # Such equations seldom hold for complex constants, and a real proof spares the search for a counterexample.
        is_real_first = tries_real and test == "exact" and self._takes_roots_of_functions()
        if is_real_first and for_real().is_proved and not Judge(test).holds_plainly(self.declared):
            return Ruling(self.real, for_real(), "real")
        found = Judge(test, counts=self._is_no_trivial_root).decide(self.declared)
        failure = found.counterexample
        if found.is_proved or (test == "numeric" and found.witness):
            return Ruling(self.declared, found, "real" if self._needs_real_constants(test) else "complex")
        if not tries_real or found.is_empty or (failure and self._is_real(failure)):
            return Ruling(self.declared, found, "complex")
        if self.real is self.declared:
            return Ruling(self.declared, found, "real")
        real = for_real()
        # A proof for real constants leaves open that there are real members, even if none was found.
        may_have_members = real.witness or (real.holds and not real.is_empty)
        if real.counterexample or real.is_proved or (may_have_members and not found.witness):
            return Ruling(self.real, real, "real", failure)
        return Ruling(self.declared, found, "complex", failure)

    def _takes_roots_of_functions(self) -> bool:
        """Return whether the equations take a root, a power or a logarithm of a function that has complex constants."""
        branches = f.find(self.declared.residuals, f.BRANCHING)
        return any(f.UNKNOWN in part.arguments[0].names for part in branches) and self.real is not self.declared

    def _needs_real_constants(self, test: Test) -> bool:
        """Whether a block that holds as declared is said to hold for real constants only.

        It is if the proof needs a `real` line. It also is if inequalities have made every constant real, and the block
        has some of its own or takes a root of what varies: "complex" would then be true, but would mislead.
        """
        claim = self.declared
        if self._constants and self._constants <= claim.real:
            branches = f.find((*claim.residuals, *claim.functions.values()), f.BRANCHING)
            under_roots = {name for part in branches for name in part.arguments[0].names}
            if self.member.assumptions or not under_roots.isdisjoint((f.UNKNOWN, *claim.variables)):
                return True
        if self._constants.isdisjoint(self.domains.real):
            return False
        found = Judge(test).decide(claim_of(self.system, self.member))
        return not (found.is_proved or (test == "numeric" and found.witness))

    def _is_real(self, trial: Trial) -> bool:
        return all(value.imag.is_zero() for name, value in trial.values.items() if name not in self.domains.complex)

    def _is_typical(self, trial: Trial) -> bool:
        """Return whether a point may stand for its family: those of A*B = 0 may, and that of A^2 + B^2 = 0 may not."""
        zeros = sum(trial.values[name].contains(0) for name in self._free if name in trial.values)
        is_trivial = all(value.contains(0) for value in trial.functions.values())
        return not zeros or (zeros <= self._condition_count and not is_trivial and self._is_no_trivial_root(trial))

    def _is_no_trivial_root(self, trial: Trial) -> bool:
        """Return False for the root c = 0 of a condition such as c = 2*tanh(c), which has it whatever else it has."""
        names = transcendental_names(self.declared.conditions).intersection(trial.values)
        return not names or not all(trial.values[name].contains(0) for name in names)

    def _has_no_new_zero(self, trial: Trial) -> bool:
        """A family whose only real members have a zero amplitude, say, must not be proved by those."""
        return not any(trial.values[name].contains(0) for name in self._free if name in trial.values)

"""The balance of one polynomial form for the chosen classes of waves, within a bound on the work."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, replace

from tanhwave.budget import Budget, Exhausted
from tanhwave.explain.diagnostics import TermDiagnostics
from tanhwave.explain.hover import has_unlike_tie
from tanhwave.explain.power_substitution import PowerSubstitution, find_power_substitution
from tanhwave.explain.wording import new_functions
from tanhwave.language.diagnostics import Diagnostic
from tanhwave.language.wording import listed
from tanhwave.method.ansatz import Ansatz
from tanhwave.method.family import Degrees
from tanhwave.method.step1_transform import PolynomialSystem
from tanhwave.method.step2_degrees.balance import Balance, Poles, lowest_first
from tanhwave.method.step2_degrees.orders import RationalDegrees
from tanhwave.method.step2_degrees.wider_poles import PoleKind, wider_rule

_EFFORT, _EFFORT_PER_TERM = 6_000, 10  # This much work on inequalities fits between two keystrokes.


@dataclass(frozen=True, slots=True)
class FormAnalysis:
    degrees: tuple[Degrees, ...]
    exhaustive: bool
    pole_kind: PoleKind
    """The kind of pole at which those degrees balance."""
    impossible: bool
    diagnostics: tuple[Diagnostic, ...]
    fractions: RationalDegrees | None
    """Degrees that balance although they are not positive whole numbers."""
    change: str
    """The substitution that mends them, if there is one."""
    is_optional: bool
    """Whether a plain search goes without the form."""
    is_of_power: bool


def outcome(form: PolynomialSystem, classes: Sequence[Ansatz], max_degree: int, forms: int) -> FormAnalysis:
    """Return the balance of one of so many `forms`, which share the work. What is given up is left unsaid."""
    budget = Budget(_EFFORT // forms + _EFFORT_PER_TERM * sum(map(len, form.equations)))
    poles, pole_kind = _poles(classes, form), PoleKind.PLAIN
    degrees: set[Degrees] = set()
    power: PowerSubstitution | None = None
    impossible = exhaustive = False
    found: list[Diagnostic] = []
    with suppress(Exhausted):
        balance = Balance(form, budget)
        with budget.separately():
            degrees.update(balance.rule(max_degree))
            exhaustive = True
        with budget.separately():
            impossible = not degrees and balance.is_impossible(poles)
        with budget.separately():
            if exhaustive and not (degrees or impossible) and (kinds := _wider_kinds(poles, form)):
                for wider in kinds:
                    if not degrees and (degrees := set(wider_rule(form, wider, max_degree, budget))):
                        pole_kind = wider
            elif exhaustive and not degrees and not (impossible and _has_stray_term(balance)):
                power = find_power_substitution(balance)
        findings = TermDiagnostics(balance, poles, listed([each.name for each in classes], "or"))
        found = findings.warnings(power) if impossible else findings.remarks(power)
    if is_of_power := form.substitution.is_for_real_constants:  # Like terms cancel for particular exponents alone.
        degrees = {point for point in degrees if has_unlike_tie(form, point)} or degrees
    # An equation that a reduction has added stands nowhere in the text.
    first = {(each.span, each.code): each for each in reversed(found) if each.span.end}
    preface = f"With {change}: " if first and (change := new_functions(form)) else ""
    diagnostics = tuple(replace(first[key], message=preface + first[key].message) for key in sorted(first))
    fractions, mending = (power.degrees, power.change) if power else (None, "")
    return FormAnalysis(
        lowest_first(degrees),
        exhaustive,
        pole_kind,
        impossible,
        diagnostics,
        fractions,
        mending,
        form.substitution.is_optional,
        is_of_power,
    )


def _has_stray_term(balance: Balance) -> bool:
    """Return whether a term has a site to itself and cannot vanish there, which no substitution can mend."""
    return any(len(site.terms) == 1 and not site.cancellations for site in balance.moving.sites)


def _poles(classes: Sequence[Ansatz], form: PolynomialSystem) -> Poles:
    if form.system.lattice and any(each.shares_poles for each in classes):
        return Poles.SHARED
    is_one = all(len(poles) == 1 for each in classes for poles in each.arrangements(form))
    return Poles.ONE if is_one else Poles.SEVERAL


def _wider_kinds(poles: Poles, form: PolynomialSystem) -> list[PoleKind]:
    shared = [PoleKind.SHARED] if poles == Poles.SHARED else []
    return [*shared, PoleKind.ALONE] if poles > Poles.ONE and len(form.system.functions) > 1 else shared

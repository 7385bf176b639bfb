"""The exact questions about a claim: whether it holds, whether it is empty, and which simpler cases make it up."""

from collections.abc import Sequence
from dataclasses import replace

from tanhwave.method.proof.chains import is_thin, vanish
from tanhwave.method.proof.claim import Claim, eliminated
from tanhwave.method.proof.formula import ONE, Formula
from tanhwave.method.proof.limits import Budget
from tanhwave.method.proof.ring import DividesByZero, Ratio
from tanhwave.method.proof.translation import Translation, Untranslatable, translated


def holds(claim: Claim, budget: Budget) -> bool:
    """True if the residuals are proved to be zero. False proves nothing."""
    return _are_zero(claim, claim.residuals, budget)


def is_empty(claim: Claim, budget: Budget) -> bool:
    """True if it is proved that no values meet the conditions and leave every formula defined."""
    return _are_zero(claim, (*claim.residuals, ONE), budget, if_undefined=True)


def cases(claim: Claim, budget: Budget) -> list[Claim] | None:
    """Claims with simpler conditions that together say the same, or None if there are none.

    Newton's method needs simple roots and independent conditions, and a linear factor can be solved and substituted.
    """
    bare = replace(claim, functions={}, residuals=())
    for condition in claim.conditions:
        others = tuple(other for other in claim.conditions if other is not condition)
        rest = replace(claim, conditions=others, defined=(*claim.defined, condition))
        if _are_zero(replace(rest, functions={}, residuals=()), [condition], budget):
            return [rest]
        factors = _factors(bare, condition, budget)
        if factors is not None:
            return [eliminated(replace(rest, conditions=(*others, factor))) for factor in factors]
    return None


def _factors(claim: Claim, condition: Formula, budget: Budget) -> list[Formula] | None:
    def use(translation: Translation) -> list[Formula] | None:
        ring = translation.ring
        _, powers = ring.factor(translation.value(condition).top)
        factors = {index: ring.factors[index] for index in powers if index not in ring.nonzero}
        meanings = [ring.meaning(Ratio(factor, {})) for factor in factors.values()]
        is_simple = len(factors) == 1 and powers[min(factors)] == 1 and ring.factors[min(factors)].total_degree() > 1
        if translation.additions or is_simple or meanings == [condition]:
            return None
        return meanings

    try:
        return translated(claim, budget, use)
    except (Untranslatable, DividesByZero):
        return None


def _are_zero(claim: Claim, formulas: Sequence[Formula], budget: Budget, if_undefined: bool = False) -> bool:
    def use(translation: Translation) -> bool:
        tops = [translation.value(formula).top for formula in formulas]
        return vanish(translation.ring, tops, translation.conditions) and _laws_apply(translation)

    try:
        return translated(claim, budget, use)
    except Untranslatable:
        return False
    except DividesByZero:
        return if_undefined


def _laws_apply(translation: Translation) -> bool:
    """Whether Jacobi's addition laws hold on a dense part of each component of the conditions."""
    ring, conditions, additions = translation.ring, translation.conditions, translation.additions
    if not conditions or not additions:
        return True
    if any(family.implicit & ring.support(conditions) for family in translation.moduli):
        return False
    return all(is_thin(ring, addition.denominator, conditions, additions[0].nonzero) for addition in additions)

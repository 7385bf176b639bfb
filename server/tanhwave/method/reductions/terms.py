"""An expanded system is written as expressions again, with other factors in place of its jets."""

from collections.abc import Callable, Hashable, Iterable, Sequence
from dataclasses import replace
from fractions import Fraction

from tanhwave.language.expressions import Call, Expr, Number, Product, Quotient, Sum
from tanhwave.language.model import Equation
from tanhwave.method.printing import sum_expression
from tanhwave.method.step1_transform import Collected, ExpandedSystem, Exponential, Jet, Unsupported, expanded
from tanhwave.method.substitution import ReducedSystem, Substitution

ZERO, ONE = Number(Fraction(0)), Number(Fraction(1))

Factors = Iterable[tuple[Expr, int]]
Rewriting = Callable[[Collected, Collected], Factors]
"""It is given a term and the first term of its sum, and gives the new factors of the term with their powers."""


def checked(given: ReducedSystem) -> ExpandedSystem:
    """Return the expanded system, or raise `Unsupported`."""
    whole = expanded(given)
    if whole.errors:
        raise Unsupported(whole.errors)
    return whole


def written_key(whole: ExpandedSystem, key: Hashable) -> Expr:
    """Return a jet, or the exponential of a function, as it was."""
    if isinstance(key, Exponential):
        return Call("exp", (Product((whole.rate(key.function, 1), key.profile(whole.system).written(whole.system))),))
    assert isinstance(key, Jet)
    return key.written(whole.system)


def total(terms: Sequence[Collected], rewriting: Rewriting) -> Expr:
    """Return the sum. A term that comes from several places in the text is shared out among them."""
    shares: list[Expr] = []
    for term in terms:
        value = sum_expression([(1, [(ExpandedSystem.constant(term.coefficient), 1), *rewriting(term, terms[0])])])
        shares += [Quotient(value, Number(Fraction(len(term.spans))), span=span) for span in term.spans] or [value]
    return Sum(tuple(shares))


def rewritten(
    given: ReducedSystem,
    whole: ExpandedSystem,
    change: Substitution,
    rewriting: Rewriting,
    nonzero: Iterable[Expr] | None = None,
    more: Iterable[Expr] = (),
) -> ReducedSystem:
    """Return the system that a change leaves, in which `more` is zero too.

    The denominators are rewritten like the equations, unless `nonzero` takes their place.
    """
    system = given.system
    equations = [
        Equation(total(terms, rewriting), ZERO, equation.span)
        for equation, terms in zip(system.equations, whole.equations, strict=True)
    ]
    equations += [Equation(each, ZERO, system.span) for each in more]
    if nonzero is None:
        nonzero = (total(terms, rewriting) for terms in whole.denominators)
    collected = ReducedSystem(replace(system, equations=tuple(equations)), (), given.substitution)
    return collected.substituted(change, [*nonzero, *whole.nonzero_constants()])

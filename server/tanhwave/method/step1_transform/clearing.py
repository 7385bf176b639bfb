"""Clears an equation of its denominators, and collects its terms with the places where they were written."""

from collections.abc import Container, Hashable, Sequence
from typing import NamedTuple

from flint import fmpz_mpoly

from tanhwave.language.diagnostics import Span
from tanhwave.language.expressions import Node
from tanhwave.method.step1_transform.division import common_divisor, may_blow_up
from tanhwave.method.step1_transform.ratios import FunctionField, Powers, RationalFunction

Coefficient = dict[Powers, int]
"""A polynomial in atoms that belongs to no ring yet."""


class ExpandedTerm(NamedTuple):
    """A summand of an equation."""

    value: RationalFunction
    spans: tuple[Span, ...]


class Collected(NamedTuple):
    factors: Powers
    coefficient: Coefficient
    spans: tuple[Span, ...]


def varies(key: Hashable) -> bool:
    """Return whether a generator stands for something other than an atom."""
    return not isinstance(key, Node)


def cleared(ratios: FunctionField, parts: Sequence[ExpandedTerm], units: Container[Hashable]) -> list[Collected]:
    """Return the numerator of a sum, divided by its content in `units`: generators that are never zero."""
    denominator = ratios.common_multiple(part.value.denominator for part in parts)
    numerators = [ratios.current(part.value.numerator) for part in parts]
    if not denominator.is_one():
        cofactors = (ratios.reduced(denominator / ratios.current(part.value.denominator)) for part in parts)
        numerators = list(map(ratios.times, numerators, cofactors))
    total = ratios.total(map(ratios.whole, numerators)).numerator
    if total.is_zero():
        return []
    common = common_divisor(total, denominator)
    if not (monomial := (total if common.is_one() else total / common).term_content()).is_one():
        ((powers, content),) = ratios.terms(monomial)
        common *= content * ratios.monomial(tuple(power for power in powers if power[0] in units)).numerator
    if common.is_one():
        return collected(ratios, [(each, part.spans) for each, part in zip(numerators, parts, strict=True)])
    # The summands need not be divisible one by one, but their quotients show where each term comes from.
    divisor = common.primitive()[1]
    origins: dict[Powers, set[Span]] = {}
    for numerator, part in zip(numerators, parts, strict=True):
        for term in [] if may_blow_up(numerator, divisor) else collected(ratios, [(numerator // divisor, ())]):
            origins.setdefault(term.factors, set()).update(part.spans)
    anywhere = {span for part in parts for span in part.spans}
    terms = collected(ratios, [(total / common, ())])
    return [term._replace(spans=tuple(sorted(origins.get(term.factors, anywhere)))) for term in terms]


def collected(ratios: FunctionField, summands: Sequence[tuple[fmpz_mpoly, tuple[Span, ...]]]) -> list[Collected]:
    found: dict[Powers, tuple[Coefficient, set[Span]]] = {}
    constants = {key for key in ratios if not varies(key)}
    for poly, written in summands:
        for powers, number in ratios.terms(poly):
            atoms = tuple([power for power in powers if power[0] in constants]) if constants else ()
            factors = tuple([power for power in powers if power not in atoms]) if atoms else powers
            coefficient, spans = found.setdefault(factors, ({}, set()))
            coefficient[atoms] = coefficient.get(atoms, 0) + number
            spans.update(written)
    terms = []
    for factors, (coefficient, spans) in found.items():
        if left := {atoms: number for atoms, number in coefficient.items() if number}:
            terms.append(Collected(factors, left, tuple(sorted(spans))))
    return terms

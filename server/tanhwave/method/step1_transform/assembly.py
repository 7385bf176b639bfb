"""Gathers the collected terms of all equations into one ring of coefficients."""

from collections.abc import Collection, Hashable, Iterable, Sequence
from dataclasses import dataclass, field
from typing import cast

from flint import fmpz_mpoly, fmpz_mpoly_ctx

from tanhwave.algebra.polynomials import positive
from tanhwave.language import symbols
from tanhwave.language.expressions import Expr, Symbol
from tanhwave.language.model import System
from tanhwave.method.step1_transform.clearing import Coefficient, Collected
from tanhwave.method.step1_transform.model import Atom, Jet, Polynomial, PolynomialSystem, Term
from tanhwave.method.substitution import Substitution


@dataclass
class FormDraft:
    """A polynomial form whose atoms are not yet numbered."""

    equations: list[list[Collected]] = field(default_factory=list)
    conjugates: list[list[Collected]] = field(default_factory=list)
    denominators: list[list[Collected]] = field(default_factory=list)
    ends: list[tuple[list[Collected], list[Collected]]] = field(default_factory=list)
    nonzero: list[Coefficient] = field(default_factory=list)
    assumed: list[Coefficient] = field(default_factory=list)
    """What the user says is zero."""
    definitions: dict[Hashable, Coefficient] = field(default_factory=dict)
    """The relation of each algebraic atom."""


def assemble(
    system: System, draft: FormDraft, never_zero: Collection[Hashable], substitution: Substitution
) -> PolynomialSystem:
    """Return the form, with those atoms alone that it uses."""
    sums = (*draft.equations, *draft.conjugates, *draft.denominators, *(terms for pair in draft.ends for terms in pair))
    coefficients = [term.coefficient for terms in sums for term in terms]
    declared = [*map(Symbol, system.parameters), *(each.value for each in substitution.all_unknowns)]
    keys = list(dict.fromkeys([*declared, *_atoms([*coefficients, *draft.nonzero, *draft.assumed])]))
    for key in keys:
        if key in draft.definitions:
            keys += [other for other in _atoms([draft.definitions[key]]) if other not in keys]
    ring = fmpz_mpoly_ctx.get(("p", len(keys)), "lex") if keys else fmpz_mpoly_ctx.get((), "lex")
    places = {key: index for index, key in enumerate(keys)}

    def poly(coefficient: Coefficient) -> fmpz_mpoly:
        if coefficient.keys() == {()}:
            return ring.constant(coefficient[()])
        monomials = {}
        for powers, number in coefficient.items():
            exponents = [0] * len(keys)
            for key, power in powers:
                exponents[places[key]] = power
            monomials[tuple(exponents)] = number
        return ring.from_dict(monomials)

    def polynomial(terms: Sequence[Collected]) -> Polynomial:
        found = (
            Term(poly(term.coefficient), tuple(sorted(cast("Iterable[tuple[Jet, int]]", term.factors))), term.spans)
            for term in terms
        )
        return tuple(sorted(found, key=_place))

    def distinct(polys: Iterable[Coefficient]) -> tuple[fmpz_mpoly, ...]:
        signed = (positive(poly(each)) for each in polys)
        return tuple({str(each): each for each in signed}.values())

    monomials = (relation for relation in draft.assumed if len(relation) == 1)
    set_to_zero = {name for key in _atoms(monomials) for name in symbols(cast("Expr", key))}

    def atom(value: Expr) -> Atom:
        return Atom(value, value in never_zero and not (set_to_zero and set_to_zero.intersection(symbols(value))))

    denominators = map(polynomial, draft.denominators)
    return PolynomialSystem(
        system,
        ring,
        tuple(map(atom, cast("list[Expr]", keys))),
        tuple(map(polynomial, draft.equations)),
        tuple(
            {frozenset((term.factors, str(term.coefficient)) for term in each): each for each in denominators}.values()
        ),
        distinct([*(draft.definitions[key] for key in keys if key in draft.definitions), *draft.assumed]),
        distinct(draft.nonzero),
        substitution,
        tuple((polynomial(first), polynomial(second)) for first, second in draft.ends),
        tuple(map(polynomial, draft.conjugates)),
    )


def _place(term: Term) -> tuple[object, ...]:
    """Terms keep the order in which they were written; those of one summand go from the highest power."""
    return term.spans[:1], -sum([power for _, power in term.factors]), term.factors


def _atoms(coefficients: Iterable[Coefficient]) -> list[Hashable]:
    return list(dict.fromkeys(key for coefficient in coefficients for powers in coefficient for key, _ in powers))

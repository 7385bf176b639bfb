"""Gathers the collected terms of all equations into one ring of coefficients."""

from collections.abc import Collection, Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import cast

from flint import fmpz_mpoly, fmpz_mpoly_ctx

from tanhwave.language.expressions import Expr, Symbol
from tanhwave.language.model import System
from tanhwave.method.terms.clearing import Coefficient, Collected
from tanhwave.method.terms.model import Atom, Jet, Polynomial, PolynomialSystem, Term


@dataclass
class Draft:
    """A polynomial form whose atoms are not yet numbered."""

    equations: list[list[Collected]] = field(default_factory=list)
    denominators: list[list[Collected]] = field(default_factory=list)
    nonzero: list[Coefficient] = field(default_factory=list)
    assumed: list[Coefficient] = field(default_factory=list)
    """What the user says is zero."""
    definitions: dict[Hashable, Coefficient] = field(default_factory=dict)
    """The relation of each algebraic atom."""


def assemble(
    system: System, draft: Draft, never_zero: Collection[Hashable], logarithms: Mapping[int, Expr]
) -> PolynomialSystem:
    """The form, with those atoms alone that it uses."""
    coefficients = [term.coefficient for terms in (*draft.equations, *draft.denominators) for term in terms]
    keys = list(
        dict.fromkeys([*map(Symbol, system.parameters), *_atoms([*coefficients, *draft.nonzero, *draft.assumed])])
    )
    for key in keys:
        if key in draft.definitions:
            keys += [other for other in _atoms([draft.definitions[key]]) if other not in keys]
    ring = fmpz_mpoly_ctx.get(("p", len(keys)), "lex") if keys else fmpz_mpoly_ctx.get((), "lex")
    places = {key: index for index, key in enumerate(keys)}

    def poly(coefficient: Coefficient) -> fmpz_mpoly:
        monomials = {}
        for powers, number in coefficient.items():
            exponents = [0] * len(keys)
            for key, power in powers:
                exponents[places[key]] = power
            monomials[tuple(exponents)] = number
        return ring.from_dict(monomials)

    def polynomial(terms: Sequence[Collected]) -> Polynomial:
        return tuple(
            Term(poly(term.coefficient), tuple(sorted(cast("Iterable[tuple[Jet, int]]", term.factors))), term.spans)
            for term in terms
        )

    def distinct(polys: Iterable[Coefficient]) -> tuple[fmpz_mpoly, ...]:
        return tuple({str(each): each for each in map(poly, polys)}.values())

    set_to_zero = set(_atoms(relation for relation in draft.assumed if len(relation) == 1))
    denominators = map(polynomial, draft.denominators)
    return PolynomialSystem(
        system,
        ring,
        tuple(Atom(cast("Expr", key), key in never_zero and key not in set_to_zero) for key in keys),
        tuple(map(polynomial, draft.equations)),
        tuple(
            {frozenset((term.factors, str(term.coefficient)) for term in each): each for each in denominators}.values()
        ),
        distinct([*(draft.definitions[key] for key in keys if key in draft.definitions), *draft.assumed]),
        distinct(draft.nonzero),
        tuple(map(logarithms.get, range(len(system.functions)))),
    )


def _atoms(coefficients: Iterable[Coefficient]) -> list[Hashable]:
    return list(dict.fromkeys(key for coefficient in coefficients for powers in coefficient for key, _ in powers))

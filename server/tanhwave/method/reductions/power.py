"""The reduction u = w^(1/q), for a system with roots or symbolic powers of its functions.

If the powers of u at each site differ from term to term by multiples of q, a power of u divides out and leaves a system
that is rational in w. An exponent p is then one more parameter. All this holds where w is positive. The envelope of a
complex field is taken to be real, but for a chirp mu*log(w) in its phase.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction
from functools import cache, lru_cache
from functools import reduce as fold
from itertools import product
from typing import cast

from tanhwave.budget import Budget, Exhausted
from tanhwave.language import symbols, write
from tanhwave.language.diagnostics import Diagnostic
from tanhwave.language.expressions import (
    Call,
    Derivative,
    Expr,
    Field,
    Negation,
    Number,
    Product,
    Quotient,
    Sum,
    Symbol,
    integer,
)
from tanhwave.language.model import Assumption
from tanhwave.language.normal import normal
from tanhwave.language.vocabulary import ABS
from tanhwave.language.wording import listed, marked
from tanhwave.method.reductions.masks import Base, Masked, masked
from tanhwave.method.reductions.names import FreshNames, numbers
from tanhwave.method.reductions.power_of_wave import PowerOfWave, Root, is_even, is_negative, may_hold
from tanhwave.method.reductions.terms import ONE, ZERO, Factors, checked, rewritten, written_key
from tanhwave.method.step1_transform import Collected, ExpandedSystem, Jet, Unsupported, simplified, transform, value_of
from tanhwave.method.step1_transform.constants import IMAGINARY, common_factor
from tanhwave.method.step1_transform.text import ratio_expression
from tanhwave.method.step2_degrees.balance import Balance
from tanhwave.method.step2_degrees.fractions import balancing_powers
from tanhwave.method.substitution import ReducedSystem, Replacement, Unknown

_EFFORT = 6_000  # This much work on inequalities fits between two keystrokes.

_Place = tuple[int, tuple[int, ...]]
"""A function at a site."""


def reduce(given: ReducedSystem) -> Iterator[ReducedSystem]:
    """Yield the system for the powers in which the given one is rational, and for those that its balance asks for."""
    hidden = masked(given)
    if not hidden.masks:
        return
    raising = Raising(given, hidden)
    indices = raising.common_factors()
    first = raising.systems(indices)
    yield from first
    if not first:  # The function tends to zero, and q is negative.
        yield from raising.systems({function: simplified(Negation(q)) for function, q in indices.items()})
    is_symbolic = any(map(symbols, indices.values()))  # Whole degrees may then need a particular exponent.
    for more in wanted_indices(first[0], beside_whole=is_symbolic) if first else ():
        own = {function: simplified(Product((indices.get(function, ONE), q))) for function, q in more.items()}
        yield from raising.systems(indices | own)


def wanted_indices(given: ReducedSystem, beside_whole: bool = False) -> Iterator[dict[int, Expr]]:
    """Yield each choice of a q for some functions that turns degrees which balance into positive whole ones."""
    found: list[Mapping[int, int]] = []
    with suppress(Unsupported, Exhausted):
        (form,) = transform([given])
        for powers in balancing_powers(Balance(form, Budget(_EFFORT)), beside_whole):
            if powers.is_polynomial and powers.indices not in found:
                found.append(powers.indices)
    yield from ({function: normal(Number(Fraction(q))) for function, q in each.items()} for each in found)


class Raising:
    """It writes an expanded system, whose masks stand for powers, in powers of its functions."""

    def __init__(self, given: ReducedSystem, hidden: Masked) -> None:
        self._given, self._hidden = given, hidden
        self._whole = checked(hidden.given)
        self._sums = [*self._whole.equations, *self._whole.denominators]

    def common_factors(self) -> dict[int, Expr]:
        """Return the greatest q of each function that has a mask, or raise `Unsupported` if it has none."""
        found: dict[int, Expr] = {}
        excesses = [each for terms in self._sums for term in terms for each in self._excess(term, terms[0]).items()]
        for function in sorted({mask.function for mask in self._hidden.masks.values()}):
            gaps = [*dict.fromkeys(gap for (f, _), gap in excesses if f == function and gap != ZERO)]
            first = next(iter(gaps), ONE)
            multiples = [_multiple(gap, first) for gap in gaps]
            if None in multiples or function in self._in_exponentials:
                raise Unsupported(self._objections(function, gaps))
            unit = fold(common_factor, cast("list[Fraction]", multiples), Fraction(1))
            found[function] = simplified(Product((Number(-unit if is_negative(first) else unit), first)))
        return found

    def systems(self, indices: Mapping[int, Expr], requested: str = "") -> list[ReducedSystem]:
        """Return the system for these q. An odd root of a negative number is real, so its two signs have one each."""
        given, masks = self._given, {mask.function for mask in self._hidden.masks.values()}
        chirped = [function for function in indices if self._may_chirp(function)]
        fresh = FreshNames(given)
        chirps = {
            function: fresh(f"mu{number}") for function, number in zip(chirped, numbers(len(chirped)), strict=True)
        }
        choices = []
        for (function, q), name in zip(sorted(indices.items()), given.new_names(), strict=False):
            is_reciprocal = integer(q) == -1 and function not in masks
            base = self._hidden.bases.get(function, Base())
            root = Root(function, name, q, base, not is_reciprocal, chirp=chirps.get(function, ""))
            is_signed = function not in masks and not is_reciprocal and not given.system.complex_fields
            choices.append([root._replace(is_negated=each) for each in self._signs(root, is_signed)])
        return [self._system(roots, requested) for roots in product(*choices)]

    def _signs(self, root: Root, is_signed: bool) -> list[bool]:
        """Return whether u is -w^(1/q), for each system. There is none if w would have to be infinite at an end."""
        name = self._given.system.functions[root.function]
        ends = (
            self._given.substitution.settling(end.function, s) for end in self._given.system.ends for s in end.states
        )
        states = [root.base.of(state) for value, state in ends if value == Symbol(name)]
        if ZERO in states and not may_hold(self._given.system, Assumption(root.q, ">", ZERO)):
            return []
        if is_signed and is_even(root.q):
            return [
                bool(states) and all(state == ZERO or is_negative(state) for state in states) and {*states} != {ZERO}
            ]
        return [False, True] if is_signed else [False]

    def _system(self, roots: Sequence[Root], requested: str) -> ReducedSystem:
        system = self._given.system
        replacements = tuple(Replacement(system.functions[r.function], r.name, r.with_chirp) for r in roots)
        powers = [write(root.power(self._users(root.function)), system) for root in roots]
        change = PowerOfWave(
            replacements,
            "Take a power:",
            unknowns=tuple(Unknown(Symbol(root.chirp)) for root in roots if root.chirp),
            requested=requested,
            scope=f"in {listed(marked(powers))}",
            needs_real_constants=True,
            zero_free=self._lone_at_zeros(roots[0]),
            roots=tuple(roots),
            system=system,
        )
        real = {each.old for each in replacements}
        domains = replace(system.domains, complex=tuple(name for name in system.domains.complex if name not in real))
        given = replace(self._given, system=replace(system, domains=domains))
        new = given.substituted(change)
        factors = _Factors(self._whole, self._hidden, {root.function: root for root in roots}, new)

        def rewriting(term: Collected, first: Collected) -> Factors:
            return factors.of(term, self._excess(term, first))

        return rewritten(given, self._whole, change, rewriting)

    def _lone_at_zeros(self, root: Root) -> tuple[int, ...] | None:
        """Return the orders of a derivative that nothing could cancel at a zero of w, in one equation of one function.

        At a zero of the order k, a term with D derivatives and e more factors w has the order k*(r + e) - D or more.
        A linear term has just that order if r depends on a symbolic exponent, whose particular values are left out.
        """
        system = self._given.system
        if len(system.functions) > 1 or system.lattice or system.complex_fields:
            return None
        if any(line.relation == "=" for line in system.assumptions):
            return None

        def derivatives(term: Collected) -> int:
            return sum(sum(key.orders) * power for key, power in term.factors if isinstance(key, Jet))

        def is_higher(term: Collected, top: Collected) -> bool:
            more = sum(_multiple(gap, root.q) or 0 for gap in self._excess(term, top).values())
            return more >= 0 and derivatives(term) < derivatives(top) + more

        for terms in self._whole.equations:
            for top in terms:
                match top.factors, [*top.coefficient]:
                    case ((Jet() as jet, 1),), [atoms] if all(isinstance(atom, Symbol) for atom, _ in atoms):
                        _, exponent = self._hidden.masks.get(jet.function, (0, ONE))
                        is_symbolic = symbols(simplified(Quotient(exponent, root.q)))
                        if is_symbolic and all(is_higher(term, top) for term in terms if term is not top):
                            return jet.orders
        return None

    def _users(self, function: int) -> Expr:
        """Return a function by the user's name. The power of a complex field is taken of its modulus."""
        system = self._given.system
        own = Symbol(self._given.substitution.first_name(system.functions[function]))
        return (
            Call(ABS, (own,)) if system.complex_fields and system.functions[function] in system.domains.complex else own
        )

    @property
    def _in_exponentials(self) -> set[int]:
        return {function for functions in self._whole.exponential_terms.values() for function in functions}

    def _excess(self, term: Collected, first: Collected) -> dict[_Place, Expr]:
        """Return by how much the power of each function at each site is higher in one term than in another."""
        parts: dict[_Place, list[Expr]] = {}
        for each, sign in ((term, 1), (first, -1)):
            for key, power in each.factors:
                if isinstance(key, Jet):
                    function, exponent = self._hidden.masks.get(key.function, (key.function, ONE))
                    parts.setdefault((function, key.shift), []).append(
                        Product((Number(Fraction(sign * power)), exponent))
                    )
        return {place: _simplified(Sum(tuple(summands))) for place, summands in parts.items()}

    def _may_chirp(self, function: int) -> bool:
        """Return whether a complex function of a PDE has a phase symmetry to itself."""
        system = self._given.system
        if system.lattice or not system.complex_fields or system.functions[function] not in system.domains.complex:
            return False

        def charge(term: Collected) -> int:
            jets = ((key, power) for key, power in term.factors if isinstance(key, Jet) and key.function == function)
            return sum(-power if jet.is_conjugate else power for jet, power in jets)

        return all(len({*map(charge, terms)}) <= 1 for terms in self._sums)

    def _objections(self, function: int, gaps: Sequence[Expr]) -> Iterator[Diagnostic]:
        name = self._given.substitution.first_name(self._given.system.functions[function])
        if function in self._in_exponentials:
            message = f"No power of {name} removes this one, since {name} also stands in exp, sin or their like."
        else:
            first = gaps[0]
            other = next(gap for gap in gaps if _multiple(gap, first) is None)
            sizes = [write(simplified(Negation(gap)) if is_negative(gap) else gap) for gap in (first, other)]
            exponent = symbols(Sum((first, other)))
            message = (
                f"The powers of {name} differ from term to term by {sizes[0]} and by {sizes[1]}, so no one power of "
                f"{name} makes the system polynomial. "
                + (f"Give the exponents values, as in `assume {exponent[0]} = 2`." if exponent else "")
            )
        masks = {index for index, mask in self._hidden.masks.items() if mask.function == function}
        terms = (term for terms in self._sums for term in terms)
        own = (t for t in terms if any(isinstance(key, Jet) and key.function in masks for key, _ in t.factors))
        spans = sorted({span for term in own for span in term.spans}) or [self._given.system.span]
        return (Diagnostic(span, "error", "not-polynomial", message) for span in spans)


class _Factors:
    """It writes each jet of a power w^r as w^r times a rational function of w and its derivatives."""

    def __init__(self, whole: ExpandedSystem, hidden: Masked, roots: Mapping[int, Root], new: ReducedSystem) -> None:
        self._whole, self._masks, self._roots, self._new = whole, hidden.masks, roots, new
        self._relative = cache(self._over_power)

    def of(self, term: Collected, excess: Mapping[_Place, Expr]) -> Iterator[tuple[Expr, int]]:
        for key, power in term.factors:
            jet = key if isinstance(key, Jet) else None
            function, exponent = self._masks.get(jet.function, (jet.function, ONE)) if jet else (-1, ONE)
            if not (jet and (root := self._roots.get(function))):
                yield written_key(self._whole, key), power
                continue
            rate: Expr = Quotient(exponent, root.q)
            if root.chirp and jet.function == function:
                twist = Product((IMAGINARY, Symbol(root.chirp)))
                rate = Sum((rate, Negation(twist) if jet.is_conjugate else twist))
            relative = self._relative(Field(root.name, jet.shift, jet.orders), rate)
            yield Negation(relative) if root.is_negated else relative, power
        for (function, shift), gap in excess.items():
            if root := self._roots.get(function):
                origin = (0,) * len(self._new.system.continuous)
                yield Field(root.name, shift, origin), int(cast("Fraction", _multiple(gap, root.q)))

    def _over_power(self, w: Field, rate: Expr) -> Expr:
        """Return a derivative of w^rate divided by w^rate: (R*w^r)' is (R' + r*R*w'/w)*w^r."""
        if not any(w.orders):
            return ONE
        axis = next(index for index, order in enumerate(w.orders) if order)
        step = tuple(int(index == axis) for index in range(len(w.orders)))
        lower = self._relative(replace(w, orders=tuple(map(int.__sub__, w.orders, step))), rate)
        slope = Quotient(replace(w, orders=step), replace(w, orders=(0,) * len(step)))
        value = value_of(Sum((Derivative(lower, step), Product((rate, lower, slope)))), self._new)
        return ratio_expression(value, lambda jet: cast("Jet", jet).written(self._new.system))


_simplified = lru_cache(maxsize=1024)(simplified)


def _multiple(gap: Expr, unit: Expr) -> Fraction | None:
    return value_of(Quotient(gap, unit)).rational

"""Rational functions of the constants of a block: whether they vanish, when they are positive, and how they read."""

from collections.abc import Callable, Hashable, Sequence
from dataclasses import replace
from fractions import Fraction
from typing import TypeVar, cast

from tanhwave import verifier
from tanhwave.algebra import Poly, lowest_terms
from tanhwave.language import members, walk
from tanhwave.language.expressions import Call, Expr, Field, Number, PlusMinus, Sum, Symbol
from tanhwave.language.families import names_behind
from tanhwave.language.model import Assumption, Definition, Equation, SolutionBlock, System
from tanhwave.language.normal import negation
from tanhwave.method.family import Reality
from tanhwave.method.step1_transform.ratios import FunctionField, RationalFunction, expansion_budget
from tanhwave.method.step5_families.format.factoring import binomials_joined, with_content
from tanhwave.method.step5_families.format.layout import Piece, WrittenTerm, total
from tanhwave.method.step5_families.reality.conditions import block_reality
from tanhwave.method.step5_families.reality.shifts import changed

SIGN = Symbol("±")
"""The generator that is 1 for the upper signs, and -1 for the lower ones."""

ZERO = Number(Fraction(0))

_FEW_TERMS = 6
"""A longer sum is not tried term by term."""

_Answer = TypeVar("_Answer")


class Unlike(Exception):
    """The two signs of a block must be described apart."""


def with_sign(block: SolutionBlock, sign: str) -> SolutionBlock:
    """Return the block for its upper or its lower signs. It keeps its abbreviations."""

    def signed(expr: Expr) -> Expr:
        if not isinstance(expr, PlusMinus):
            return expr
        return expr.operand if sign == "+" else negation(expr.operand, expr.span)

    return changed(block, signed)


class BlockConstants:
    """The field of a block's constants. A name, a root and a function value are each a generator of it."""

    def __init__(self, system: System, block: SolutionBlock, reality: Reality) -> None:
        self.system, self.block, self.reality = system, block, reality
        self.field = FunctionField(expansion_budget())

    def atom(self, expr: Expr, inner: Callable[[Expr], RationalFunction] | None = None) -> RationalFunction:
        """Return the value of what is no arithmetic. `inner` gives the values of such parts behind a ±."""
        if isinstance(expr, PlusMinus):
            sign = self.field.root(SIGN, 2, self.field.number(1))
            return sign * self.field.evaluate(expr.operand, inner or self.atom)
        return self.field.generator(expr)

    def vanishes(self, poly: Poly) -> bool:
        """Return whether it is zero, if only by an identity or a `where` line. The verifier has the last word."""
        if len(poly) < 2:
            return poly.is_zero()
        if self._are_independent(self.field.keys(poly)):
            return False
        name, system = self.system.functions[0], self.system
        function = Field(name, (0,) * len(system.lattice), (0,) * len(system.continuous))
        is_zero = replace(system, functions=(name,), equations=(Equation(function, ZERO),))
        claim = replace(self.block, functions=(Definition(name, self._sum(poly).expr),))
        verdicts = [verifier.verify(is_zero, each, tries_real=False) for each in _signs(claim)]
        return _shared([each.status == "proved" for each in verdicts])

    def positive_if(self, poly: Poly, uses_conditions: bool = True) -> tuple[Assumption, ...] | bool | None:
        """Return what makes it positive in a real wave: True or False if nothing matters, and None if it is unknown.

        Without the `where` lines less is decided, and none of their own demands gets into the answer.
        """
        keys = self.field.keys(poly)
        if keys and self.reality.never:
            return None
        if all(isinstance(key, Call) and key.function == "exp" for key in keys):
            signs = {number > 0 for number in poly.coeffs()}
            if len(signs) < 2:
                return True in signs
        # It is positive where its root is real. The Jacobi functions tell which constant is their parameter.
        nodes = (node for each in self.block.functions for node in walk(each.value))
        moduli = {node.arguments[1] for node in nodes if isinstance(node, Call) and len(node.arguments) > 1}
        root = Sum((Call("sqrt", (self._sum(poly).expr,)), *(Call("sn", (ZERO, m)) for m in moduli)))
        known = (*self.block.assumptions, *self.reality.inequalities)
        conditions = self.block.conditions if uses_conditions else ()
        demand = replace(self.block, functions=(Definition("", root),), conditions=conditions, assumptions=known)
        found = _shared([block_reality(self.system, each) for each in _signs(demand)])
        if found.never:
            return False
        more = [each for each in found.demands if isinstance(each, Assumption) and each not in self.reality.demands]
        if more and conditions:  # What the `where` lines demand by themselves holds in any real wave.
            given = block_reality(self.system, replace(demand, functions=())).demands
            more = [each for each in more if each not in given]
        return tuple(more) or True

    def written(self, value: RationalFunction) -> Expr:
        """Return the value as a product of its factors, or term by term if some of the denominator then cancels."""
        above, below = self.field.current(value.numerator), self.field.current(value.denominator)
        if len(below) == 1 and not below.is_one() and 1 < len(above) <= _FEW_TERMS:
            terms = [lowest_terms(above.context().from_dict({powers: each}), below) for powers, each in above.terms()]
            if any(own.is_one() or own.total_degree() < below.total_degree() for _, own in terms):
                return _summed([self._product(*each) for each in reversed(terms)]).expr
        return self.factored(value)

    def factored(self, value: RationalFunction) -> Expr:
        """Return the value as a product of its factors."""
        return self._product(self.field.current(value.numerator), self.field.current(value.denominator)).expr

    def _are_independent(self, keys: Sequence[Hashable]) -> bool:
        """Return whether no identity and no `where` line can tie these generators together."""
        taken = names_behind(self.block, (side for each in self.block.conditions for side in (each.left, each.right)))
        for key in cast("Sequence[Expr]", keys):
            names = names_behind(self.block, [key])
            if key == SIGN or not names or names & taken:
                return False
            taken |= names
        return True

    def _product(self, above: Poly, below: Poly) -> WrittenTerm:
        if above.is_zero():
            return WrittenTerm(0)
        if below.is_one():
            return self._factored(above)
        top, bottom = self._factored(above), self._factored(below)
        term = WrittenTerm(top.numerator, abs(bottom.numerator), top.plus_minus, top.above, bottom.above)
        return term.signed(bottom.numerator < 0, bottom.plus_minus)

    def _factored(self, poly: Poly) -> WrittenTerm:
        if len(poly) == 1:
            return self._sum(poly)
        monomial = poly.term_content()
        rest = poly / monomial
        number, parts = (1, [(rest, 1)]) if len(rest) == 2 else with_content(rest)
        term = WrittenTerm(number) if monomial.is_one() else self._sum(monomial * number)
        for part, exponent in binomials_joined(parts):
            terms = self._terms(part)
            if all(each.numerator < 0 or each.plus_minus for each in terms) or (
                term.numerator < 0 and exponent % 2 and any(each.numerator < 0 for each in terms)
            ):
                terms, term = [each.signed(negated=True) for each in terms], term.signed(negated=exponent % 2 == 1)
            term = term._replace(above=(*term.above, _summed(terms)._replace(exponent=exponent)))
        return term

    def _sum(self, poly: Poly) -> WrittenTerm:
        terms = self._terms(poly)
        return terms[0] if len(terms) == 1 else WrittenTerm(1, above=(_summed(terms),))

    def _terms(self, poly: Poly) -> list[WrittenTerm]:
        terms = []
        for powers, number in self.field.terms(self.field.current(poly)):
            pieces = [Piece(cast("Expr", key), 0, power) for key, power in powers if key is not SIGN]
            terms.append(WrittenTerm(number, 1, len(pieces) < len(powers), tuple(pieces)))
        return terms[::-1]


def _summed(terms: Sequence[WrittenTerm]) -> Piece:
    """Return the sum, with a term in front that needs no sign if there is one."""
    return total(sorted(terms, key=lambda term: (term.plus_minus, term.numerator < 0)))


def _signs(block: SolutionBlock) -> list[SolutionBlock]:
    return [with_sign(block, sign) for sign in "+-"] if len(members(block)) > 1 else [block]


def _shared(answers: Sequence[_Answer]) -> _Answer:
    if answers[0] != answers[-1]:
        raise Unlike
    return answers[0]

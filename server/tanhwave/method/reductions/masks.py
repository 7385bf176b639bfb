"""Roots and symbolic powers of the functions are hidden behind further functions, so that a system can be expanded.

Such a mask stands for a power of one function at one site. The function is taken to be positive, and for a complex
field its modulus is meant. So (u*v)^p is u^p*v^p, and |q|^p is the power p of q.
"""

from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass, replace
from fractions import Fraction
from itertools import count
from typing import NamedTuple

from tanhwave.language import map_children, walk
from tanhwave.language.domains import conjugated_functions
from tanhwave.language.expressions import (
    Call,
    Expr,
    Field,
    Number,
    Power,
    Product,
    Quotient,
    Sum,
    Symbol,
    difference,
    integer,
)
from tanhwave.language.model import Domains, System
from tanhwave.language.vocabulary import ABS, CONJ
from tanhwave.method.reductions.terms import ONE, ZERO
from tanhwave.method.step1_transform import Jet, Unsupported, expanded, simplified, value_of
from tanhwave.method.step1_transform.clearing import varies
from tanhwave.method.step1_transform.expansion import as_assumed
from tanhwave.method.step1_transform.obstacles import Obstacle
from tanhwave.method.step1_transform.text import ratio_expression
from tanhwave.method.substitution import ReducedSystem, Replacement, Substitution

_HALF = Number(Fraction(1, 2))


class Mask(NamedTuple):
    function: int
    exponent: Expr


class Base(NamedTuple):
    """The powers are taken of slope*u + offset, as in (u/K)^p or sqrt(1 + u)."""

    slope: Expr = ONE
    offset: Expr = ZERO

    def of(self, function: Expr) -> Expr:
        return simplified(Sum((Product((self.slope, function)), self.offset)))

    def inverse(self, value: Expr) -> Expr:
        """Return the function, given the value of the base."""
        from tanhwave.method.reductions.power_products import PowerProduct

        if self.offset != ZERO:
            value = Sum((value, simplified(difference(ZERO, self.offset))))
        return PowerProduct.of(Quotient(value, self.slope)).written(lambda _: False) if self.slope != ONE else value


@dataclass(frozen=True)
class Masked:
    given: ReducedSystem
    """Its masks follow its own functions. A function with a `Base` stands for that."""
    masks: Mapping[int, Mask]
    bases: Mapping[int, Base]


def masked(given: ReducedSystem) -> Masked:
    """Return the system with masks, or as it is if it needs none. Raise `Unsupported` if they do not help."""
    if not any(_radicals(given.system)) or not (errors := expanded(given).errors):
        return Masked(given, {}, {})
    bases = dict(_bases(given))
    names = given.system.functions
    shifts = tuple(Replacement(names[f], names[f], base.inverse(Symbol(names[f]))) for f, base in bases.items())
    shifted = replace(given.substituted(Substitution(shifts)), substitution=given.substitution)
    system, masking = shifted.system, _Masking(shifted)
    equations = tuple(replace(e, left=masking.hide(e.left), right=masking.hide(e.right)) for e in system.equations)
    conjugated = tuple(name for name in names if name in conjugated_functions(system) - {*system.domains.real})
    domains = system.domains | Domains((*masking.names.values(),), conjugated)
    system = replace(system, functions=(*names, *masking.names.values()), equations=equations, domains=domains)
    hidden = Masked(replace(shifted, system=system), dict(enumerate(masking.names, len(names))), bases)
    whole = expanded(hidden.given)
    spans = {span for span, functions in whole.exponential_terms.items() if hidden.masks.keys() & functions}
    # What is still in the way is named as the user wrote it, and never by a mask.
    if left := [each for each in errors if each.span in spans.union(error.span for error in whole.errors)]:
        raise Unsupported(left)
    return hidden


def _radicals(system: System) -> Iterator[tuple[Expr, Expr]]:
    """Yield the base and the exponent of each power of what varies that is not plainly polynomial."""
    sides = (side for each in system.equations for side in (each.left, each.right))
    nodes = [node for side in sides for node in walk(side) if type(node) in (Power, Call)]
    squared = {id(node.base) for node in nodes if _is_even_power(node) and isinstance(node, Power)}
    return filter(
        None, (_as_radical(node, system) for node in nodes if id(node) not in squared or not _is_modulus(node))
    )


def _is_modulus(node: Expr) -> bool:
    return isinstance(node, Call) and node.function == ABS


def _is_even_power(node: Expr) -> bool:
    return isinstance(node, Power) and (integer(node.exponent) or 1) % 2 == 0


def _as_radical(node: Expr, system: System) -> tuple[Expr, Expr] | None:
    match node:
        case Power(base, exponent) if integer(exponent) is None and not _varies(exponent):
            found = base, as_assumed(exponent, system)
        case Call("sqrt", (base,)):
            found = base, _HALF
        case Call("abs", (argument,)) if system.complex_fields:
            found = Product((argument, Call(CONJ, (argument,)))), _HALF
        case _:
            return None
    return found if _varies(found[0]) else None


def _varies(expr: Expr) -> bool:
    return any(isinstance(node, Field) for node in walk(expr))


def _bases(given: ReducedSystem) -> Iterator[tuple[int, Base]]:
    """Yield the real functions whose powers are taken of something linear in them, other than a positive multiple."""
    for radicand, _ in _radicals(given.system):
        with suppress(Obstacle):
            value = value_of(radicand, given)
            jets = [*filter(varies, value.keys)]
            if len(jets) == 1 and isinstance(jet := jets[0], Jet) and not any(jet.orders):
                slope = value.field.partial(value.numerator, jet) / value.field.whole(value.denominator)
                offset = value - slope * value.field.generator(jet)
                is_plain = offset.rational == 0 and (slope.rational or 0) > 0
                if not is_plain and not any(map(varies, (*slope.keys, *offset.keys))):
                    yield jet.function, Base(ratio_expression(slope), ratio_expression(offset))


class _Masking:
    def __init__(self, given: ReducedSystem) -> None:
        self._given, self._system = given, given.system
        self.names: dict[Mask, str] = {}
        self._fresh = (f"mask'{number}" for number in count())

    def hide(self, expr: Expr) -> Expr:
        """Return the formula with masks. What is no product of powers stays, for step 1 to refuse."""
        if isinstance(expr, Power) and _is_modulus(expr.base) and _is_even_power(expr):
            return expr
        if radical := _as_radical(expr, self._system):
            with suppress(Obstacle):
                exponent = value_of(radical[1]).rational
                if exponent is None or exponent.denominator > 1:
                    return Product(tuple(self._factors(*radical)), span=expr.span)
        return map_children(expr, self.hide)

    def _factors(self, base: Expr, exponent: Expr) -> Iterator[Expr]:
        if inner := _as_radical(base, self._system):
            yield from self._factors(inner[0], Product((inner[1], exponent)))
            return
        value, powers = value_of(base, self._given), dict[Jet, int]()
        for poly, sign in ((value.numerator, 1), (value.denominator, -1)):
            for key, power in next(value.field.terms(poly), ((), 0))[0]:
                if isinstance(key, Jet) and not any(key.orders):
                    powers[key] = powers.get(key, 0) + sign * power
        constant = value / value.field.monomial(tuple(powers.items()))
        if any(map(varies, constant.keys)) or any(powers.get(self._conjugate(j)) != k for j, k in powers.items()):
            raise Obstacle("not-polynomial", "This is no product of powers.")
        if constant.rational != 1:
            yield Power(ratio_expression(constant), exponent)
        for jet, power in powers.items():
            mask = Mask(jet.function, simplified(Product((Number(Fraction(power)), exponent))))
            if mask not in self.names:
                self.names[mask] = next(self._fresh)
            yield Field(self.names[mask], jet.shift, jet.orders)

    def _conjugate(self, jet: Jet) -> Jet:
        system = self._system
        is_complex = system.complex_fields and system.functions[jet.function] in system.domains.complex
        return jet._replace(is_conjugate=is_complex and not jet.is_conjugate)

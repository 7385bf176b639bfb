"""The shape of a function with roots or symbolic powers of a wave, from the shapes of their bases.

The function is read as a constant plus a constant times a product of powers. Towards an end each base is
exponential, and the rates of the powers add up. Where the block leaves the sign of their sum open, the shape is given
for the sign that keeps the wave bounded, together with the inequality.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from fractions import Fraction
from itertools import compress
from math import prod
from typing import NamedTuple

from tanhwave.language import children, walk
from tanhwave.language.expressions import (
    Call,
    Expr,
    Negation,
    Number,
    PlusMinus,
    Power,
    Product,
    Quotient,
    Sum,
    integer,
)
from tanhwave.language.model import Assumption
from tanhwave.method.shape import WaveShape
from tanhwave.method.step1_transform.ratios import RationalFunction
from tanhwave.method.step5_families.shape.backdrops import Drift
from tanhwave.method.step5_families.shape.constants import BlockConstants, Unlike
from tanhwave.method.step5_families.shape.limits import leading_term
from tanhwave.method.step5_families.shape.profile import RationalProfile, UnknownForm, profile_of
from tanhwave.method.step5_families.shape.roots import Condition, changes_sign, singularity

_ONE, _HALF = Number(Fraction(1)), Fraction(1, 2)
_LARGEST_ROOT = 100


class _Tail(NamedTuple):
    """Towards one end, a base is its size times an exponential. Its power then decays as exp(-2*rate*abs(xi))."""

    size: RationalFunction
    rate: RationalFunction


class _Factor(NamedTuple):
    """A power of a wave."""

    exponent: RationalFunction
    tails: Sequence[_Tail]
    """Those at the two ends. A periodic wave has none."""
    regular_if: Condition
    provided: tuple[Assumption, ...]
    """What gives the exponent the sign on which `regular_if` rests."""


def shape_of_powers(formula: Expr, constants: BlockConstants) -> WaveShape:
    """Return the shape of a real function that is a product of powers of waves, or raise `UnknownForm`."""
    field, moves = constants.field, Drift(constants.system, constants.block).moves
    terms = formula.terms if isinstance(formula, Sum) else (formula,)
    if len(moving := [*filter(moves, terms)]) != 1:
        raise UnknownForm
    offset = field.total(field.evaluate(term, constants.atom) for term in terms if not moves(term))
    scale, whole, powers = field.number(1), list[Expr](), list[tuple[Expr, RationalFunction]]()
    for base, exponent in _powers(moving[0], 1, constants):
        if exponent.rational is None or exponent.rational.denominator > 1:
            powers.append((base, exponent))
        elif moves(base):
            whole.append(Power(base, Number(exponent.rational)))
        else:
            scale *= field.evaluate(base, constants.atom) ** int(exponent.rational)
    powers += [(Product(tuple(whole)), field.number(1))] if whole else []
    profile_of(Product(tuple(base for base, _ in powers)), constants)  # They must all be waves of one phase.
    factors = [_factor(base, exponent, constants) for base, exponent in powers]

    faults = [each.regular_if for each in factors if each.regular_if is not True]
    shape = WaveShape("periodic")
    if faults:  # The pole of one factor may meet a zero of another.
        regular_if = None if len(factors) > 1 else () if isinstance(faults[0], bool) else faults[0]
        shape = replace(shape, singularity="pole", regular_if=regular_if)
    provisos = [each.provided for each in factors]
    if factors[0].tails:
        rates = [field.total(each.tails[side].rate for each in factors) for side in (0, 1)]
        decays = [not constants.vanishes(rate.numerator) for rate in rates]
        for rate in compress(rates, decays):
            if (lines := _positive_for(rate, constants)) is None:
                raise UnknownForm
            provisos.append(lines)
        is_pulse = _is_pulse(factors, decays, constants)
        sides = (0, 0) if is_pulse else (0, 1)
        limits = (offset if decays[side] else offset + scale * _limit(factors, side, constants) for side in sides)
        shape = replace(shape, kind="pulse" if is_pulse else "front", ends=tuple(map(constants.written, limits)))
        shape = replace(shape, kind="singular") if shape.is_singular else shape
    if provided := tuple(dict.fromkeys(line for each in provisos for line in each)):
        return WaveShape("unknown", singularity="pole", regular_if=None, wave=shape, provided=provided)
    return shape


def _powers(expr: Expr, times: int, constants: BlockConstants) -> Iterator[tuple[Expr, RationalFunction]]:
    """Yield the factors of a whole power of a formula, with their exponents. Constant ones are not taken apart."""
    field, moves = constants.field, Drift(constants.system, constants.block).moves
    match expr:
        case _ if not moves(expr):
            yield expr, field.number(times)
        case Product(factors):
            for factor in factors:
                yield from _powers(factor, times, constants)
        case Quotient(numerator, denominator):
            yield from _powers(numerator, times, constants)
            yield from _powers(denominator, -times, constants)
        case Negation(operand) | PlusMinus(operand):
            yield type(expr)(_ONE), field.number(times)
            yield from _powers(operand, times, constants)
        case Power(base, exponent) if (power := integer(exponent)) is not None:
            yield from _powers(base, times * power, constants)
        case Power(base, exponent) if not moves(exponent):
            yield base, field.evaluate(exponent, constants.atom) * field.number(times)
        case Call("sqrt"):
            yield children(expr)[0], field.number(Fraction(times, 2))
        case _:
            yield expr, field.number(times)


def _factor(base: Expr, exponent: RationalFunction, constants: BlockConstants) -> _Factor:
    if any(isinstance(node, PlusMinus) for node in walk(base)):
        raise Unlike
    field, profile = constants.field, profile_of(base, constants, whole=True)
    if profile.outer or not profile.rational.numerator or (exponent.rational != 1 and changes_sign(profile, constants)):
        raise UnknownForm
    sides = (-1, 1) if profile.functions == "hyperbolic" else ()
    leading = [leading_term(profile.rational, side, constants) for side in sides]
    # Far out, 1 - tanh(u*xi) is 2*exp(-2*u*xi).
    tails = [_Tail(value * field.number(2) ** k, exponent * field.number(k * profile.unit)) for k, value in leading]
    regular_if = {direction: _regular_if(profile, direction, constants) for direction in (1, -1)}
    if regular_if[1] is regular_if[-1] is True:
        return _Factor(exponent, tails, True, ())
    first = -1 if any(order < 0 for order, _ in leading) else 1
    for direction in (first, -first):
        if (provided := _positive_for(exponent * field.number(direction), constants)) is not None:
            return _Factor(exponent, tails, regular_if[direction], provided)
    raise UnknownForm


def _positive_for(value: RationalFunction, constants: BlockConstants) -> tuple[Assumption, ...] | None:
    """Return the inequalities that make a constant positive, or None if there are none or they are not known."""
    sign = constants.field.times(value.numerator, value.denominator)
    if isinstance(found := constants.positive_if(sign), tuple):
        found = constants.positive_if(sign, uses_conditions=False)
    return () if found is True else found or None


def _regular_if(profile: RationalProfile, direction: int, constants: BlockConstants) -> Condition:
    """Return when a power of the profile has no pole, if its exponent has this sign."""
    return singularity(replace(profile, rational=profile.rational**direction), constants)[1]


def _is_pulse(factors: Sequence[_Factor], decays: Sequence[bool], constants: BlockConstants) -> bool:
    """Return whether the two limits of the product are the same, given at which ends it decays."""
    if any(decays):
        return all(decays)
    jumps = (right.size - left.size for left, right in (each.tails for each in factors))
    changing = sum(not constants.vanishes(jump.numerator) for jump in jumps)
    if changing > 1:
        raise UnknownForm
    return not changing


def _limit(factors: Sequence[_Factor], side: int, constants: BlockConstants) -> RationalFunction:
    """Return the limit of the product at an end where its factors neither decay nor grow, taken together."""
    powers = (_raised(each.tails[side].size, each.exponent, constants) for each in factors)
    return prod(powers, start=constants.field.number(1))


def _raised(base: RationalFunction, exponent: RationalFunction, constants: BlockConstants) -> RationalFunction:
    field = constants.field
    if exponent.rational == 1 or base.rational == 1:
        return base
    if exponent.rational == -_HALF:
        return _raised(base**-1, -exponent, constants)
    if exponent.rational != _HALF:
        return field.generator(Power(constants.factored(base), constants.written(exponent)))
    content = base.content()
    outside = field.number(Fraction(_square_part(content.numerator * content.denominator), content.denominator))
    rest = base / outside**2
    return outside if rest.rational == 1 else outside * field.generator(Call("sqrt", (constants.factored(rest),)))


def _square_part(number: int) -> int:
    """Return the largest small number whose square divides this one."""
    return max(k for k in range(1, _LARGEST_ROOT) if number % (k * k) == 0)

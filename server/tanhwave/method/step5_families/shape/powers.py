"""The shape of a function with roots or symbolic powers of a wave, from the shapes of their bases.

The function is read as a constant plus a constant times a product of powers. A base that tends to zero at an end, or to
infinity, takes the product to zero there if its exponent has the right sign. Where the block leaves that sign open, the
shape is given for the one that keeps the wave bounded, together with the inequality.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from fractions import Fraction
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
from tanhwave.method.step5_families.shape.backdrops import Motion
from tanhwave.method.step5_families.shape.constants import BlockConstants, Unlike
from tanhwave.method.step5_families.shape.limits import leading_term
from tanhwave.method.step5_families.shape.profile import RationalProfile, UnknownForm, profile_of
from tanhwave.method.step5_families.shape.roots import Condition, changes_sign, singularity

_ONE = Number(Fraction(1))


class _Factor(NamedTuple):
    """A power of a wave."""

    exponent: RationalFunction
    ends: tuple[RationalFunction | None, ...]
    """The limits of the base, with None where the power tends to zero. A periodic one has none."""
    regular_if: Condition
    provided: tuple[Assumption, ...]
    """What gives the exponent the sign for which the rest is said."""


def shape_of_powers(formula: Expr, constants: BlockConstants) -> WaveShape:
    """Return the shape of a real function that is a product of powers of waves, or raise `UnknownForm`."""
    field, moves = constants.field, Motion(constants.system, constants.block).moves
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
    if factors[0].ends:
        is_pulse = _is_pulse(factors, constants)
        limits = (offset + scale * _limit(factors, side, constants) for side in (0, 0 if is_pulse else 1))
        shape = replace(shape, kind="pulse" if is_pulse else "front", ends=tuple(map(constants.written, limits)))
        shape = replace(shape, kind="singular") if shape.is_singular else shape
    if provided := tuple(dict.fromkeys(line for each in factors for line in each.provided)):
        return WaveShape("unknown", singularity="pole", regular_if=None, wave=shape, provided=provided)
    return shape


def _powers(expr: Expr, times: int, constants: BlockConstants) -> Iterator[tuple[Expr, RationalFunction]]:
    """Yield the factors of a whole power of a formula, with their exponents. Constant ones are not taken apart."""
    field, moves = constants.field, Motion(constants.system, constants.block).moves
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
    profile = profile_of(base, constants, whole=True)
    if profile.outer or not profile.rational.numerator or (exponent.rational != 1 and changes_sign(profile, constants)):
        raise UnknownForm
    sides = (-1, 1) if profile.functions == "hyperbolic" else ()
    leading = [leading_term(profile.rational, side, constants) for side in sides]
    directions = {1 if order > 0 else -1 for order, _ in leading if order}
    ends = tuple(None if order else value for order, value in leading)
    regular_if = {direction: _regular_if(profile, direction, constants) for direction in (1, -1)}
    if not directions and regular_if[1] is regular_if[-1] is True:
        return _Factor(exponent, ends, True, ())
    sign = constants.field.times(exponent.numerator, exponent.denominator)
    for direction in (1, -1):
        if directions <= {direction} and (provided := constants.positive_if(direction * sign)):
            if provided is not True:
                provided = constants.positive_if(direction * sign, uses_conditions=False) or provided
            return _Factor(exponent, ends, regular_if[direction], () if provided is True else provided)
    raise UnknownForm


def _regular_if(profile: RationalProfile, direction: int, constants: BlockConstants) -> Condition:
    """Return when a power of the profile has no pole, if its exponent has this sign."""
    return singularity(replace(profile, rational=profile.rational**direction), constants)[1]


def _is_pulse(factors: Sequence[_Factor], constants: BlockConstants) -> bool:
    """Return whether the two limits of the product are the same."""
    left, right = (any(each.ends[side] is None for each in factors) for side in (0, 1))
    if left or right:
        return left and right
    jumps = [first - last for first, last in (each.ends for each in factors) if first and last]
    changing = sum(not constants.vanishes(jump.numerator) for jump in jumps)
    if changing > 1:
        raise UnknownForm
    return not changing


def _limit(factors: Sequence[_Factor], side: int, constants: BlockConstants) -> RationalFunction:
    field = constants.field
    product = field.number(1)
    for factor in factors:
        if (base := factor.ends[side]) is None:
            return field.number(0)
        if factor.exponent.rational == 1 or base.rational == 1:
            product *= base
        elif factor.exponent.rational in (Fraction(1, 2), Fraction(-1, 2)):
            root = field.generator(Call("sqrt", (constants.factored(base),)))
            product *= root if factor.exponent.rational == Fraction(1, 2) else root**-1
        else:
            product *= field.generator(Power(constants.factored(base), constants.written(factor.exponent)))
    return product

"""The limits of a hyperbolic profile at T = -1 and T = 1, which is as xi goes to -infinity and to +infinity."""

from fractions import Fraction

from tanhwave.algebra import Poly, coefficients, degree
from tanhwave.algebra.polynomials import content
from tanhwave.language.expressions import Call, Constant
from tanhwave.language.vocabulary import ABS
from tanhwave.method.step1_transform.ratios import RationalFunction
from tanhwave.method.step5_families.shape.constants import SIGN, BlockConstants, Unlike
from tanhwave.method.step5_families.shape.profile import RationalProfile, T, UnknownForm


def limit(profile: RationalProfile, end: int, constants: BlockConstants) -> RationalFunction | None:
    """Return the limit at T = end, or None if a logarithm makes the function grow like xi there."""
    field = constants.field
    value = _rational_limit(profile.rational, end, constants)
    if not profile.outer:
        return value
    growth = field.number(0)
    for factor, function, argument in profile.outer:
        order, leading = leading_term(argument, end, constants)
        if function == "log":
            growth += factor * field.number(order)
            value += factor * _logarithm(leading, constants)
        elif order <= 0:
            value += factor * _arctangent(leading, order < 0, constants)
    return value if constants.vanishes(growth.numerator) else None


def changes_slope(profile: RationalProfile, constants: BlockConstants) -> bool:
    """Return whether its logarithms give it different slopes at the two ends."""
    field = constants.field
    logarithms = [each for each in profile.outer if each.function == "log"]
    growth = (
        each.factor * field.number(leading_term(each.argument, end, constants)[0])
        for each in logarithms
        for end in (-1, 1)
    )
    return not constants.vanishes(field.total(growth).numerator)


def _rational_limit(value: RationalFunction, end: int, constants: BlockConstants) -> RationalFunction:
    field = constants.field
    if value.denominator.is_one() or T not in field.keys(value.denominator):
        return field.lowest_terms(field.current(value.numerator).subs({field.slot(T): end}), value.denominator)
    order, leading = leading_term(value, end, constants, only_below=True)
    if order < 0:
        raise UnknownForm
    return field.number(0) if order else leading


def leading_term(
    value: RationalFunction, end: int, constants: BlockConstants, only_below: bool = False
) -> tuple[int, RationalFunction]:
    """Return k and c for which the value is c*(1 - end*T)^k near T = end.

    With `only_below`, a c that vanishes by an identity may go unnoticed if the denominator does not vanish there.
    """
    field = constants.field
    below, bottom = _first_term(field.current(value.denominator), end, constants)
    top = field.current(value.numerator)
    above, top = (0, top.subs({field.slot(T): end})) if only_below and not below else _first_term(top, end, constants)
    return above - below, field.lowest_terms(top, bottom)


def _first_term(poly: Poly, end: int, constants: BlockConstants) -> tuple[int, Poly]:
    t = constants.field.slot(T)
    if degree(poly, t) < 1:
        return 0, poly
    common = content([*filter(None, coefficients(poly, t))])
    poly, distance = poly / common, 1 - end * poly.context().gen(t)
    for order in range(degree(poly, t) + 1):
        if not constants.vanishes(value := poly.subs({t: end})):
            return order, value * common
        poly = (poly - value) / distance
    raise UnknownForm


def _logarithm(value: RationalFunction, constants: BlockConstants) -> RationalFunction:
    field = constants.field
    if value.rational == 1:
        return field.number(0)
    written = constants.written(value)
    if isinstance(written, Call) and written.function == "exp" and not constants.reality.never:
        return field.evaluate(written.arguments[0], constants.atom)
    return field.generator(Call("log", (written,)))


def _arctangent(value: RationalFunction, is_infinite: bool, constants: BlockConstants) -> RationalFunction:
    """Return the arctangent of the value, or of an infinity that has its sign."""
    field = constants.field
    if SIGN in value.keys:
        raise Unlike
    if value.numerator.leading_coefficient() < 0:
        return -_arctangent(-value, is_infinite, constants)
    if not is_infinite and value.rational != 1:
        return field.generator(Call("atan", (constants.written(value),)))
    angle = field.generator(Constant("pi")) * field.number(Fraction(1, 2 if is_infinite else 4))
    is_positive = constants.positive_if(field.times(value.numerator, value.denominator))
    if isinstance(is_positive, bool):
        return angle if is_positive else -angle
    sign = field.times(value.numerator, value.denominator).primitive()[1]
    return angle * field.whole(sign) / field.generator(Call(ABS, (constants.written(field.whole(sign)),)))

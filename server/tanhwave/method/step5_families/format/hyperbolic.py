"""The ways of writing a rational function of tanh(x) and sech(x).

A power tanh^i*sech^j is sinh^i/cosh^(i + j). So a sum of total degree k is a form in sinh and cosh over cosh^k, and
for even k a polynomial in sinh(2*x) and cosh(2*x). The powers of sinh and cosh that all sums leave over are gathered.
"""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from fractions import Fraction
from typing import NamedTuple

from tanhwave.algebra import Poly, degree, generators, pseudo_remainder
from tanhwave.language.expressions import Call, Expr, Number, Product, Quotient
from tanhwave.method.step5_families.format.factoring import LONG_SUM, Factored, SumPower
from tanhwave.method.step5_families.output_ring import HyperbolicPair

_TWO = Number(Fraction(2))


class _Rewritten(NamedTuple):
    """A sum as poly*sinh^sinh*cosh^cosh, where the generators tanh and sech stand for two other functions."""

    poly: Poly
    functions: tuple[str, str]
    sinh: int
    cosh: int
    is_doubled: bool = False
    """Then the functions are those of 2*x, and each cosh(x)^2 that is divided by comes with a factor 2."""


_Way = Callable[[Poly, HyperbolicPair], _Rewritten | None]


def rewritings(whole: Factored, angles: Sequence[HyperbolicPair]) -> Iterator[Factored]:
    """Yield the product with the angles' generators taken out, once for each way of writing its sums."""
    short = [factor.poly for factor in whole.sums if len(factor.poly) < 2 * LONG_SUM]
    in_sums = [angle for angle in angles if any(map(angle.occurs, short))] if len(short) == len(whole.sums) else []
    ways: list[_Way] = [_in_tanh, _in_coth, _in_sinh, _in_cosh, _doubled] if in_sums else [_in_tanh]
    paired = whole
    for angle in in_sums if len(whole.sums) > 1 else ():
        paired = replace(paired, sums=_paired(paired.sums, angle))
    if in_sums and all(degree(f.poly, a.tanh) + degree(f.poly, a.sech) < 2 for f in paired.sums for a in in_sums):
        del ways[3:]  # those two need a square
    for way in ways:
        result, is_new = paired, way is _in_tanh
        for angle in angles:
            if angle in in_sums or angle.tanh in whole.powers or angle.sech in whole.powers:
                result = _rewritten_by(result, angle, way)
        if is_new or result.sums != paired.sums:
            yield result


def without_poles(poly: Poly, angles: Sequence[HyperbolicPair], labels: tuple[Expr, ...]) -> SumPower:
    """Return a polynomial with the same roots, in sinh and cosh: of the double angle, where that will do."""
    shown = [*labels]
    for angle in (each for each in angles if each.occurs(poly)):
        is_even = not any(powers[angle.tanh] % 2 for powers in poly.monoms())
        doubled = _doubled(poly, angle) if is_even else None
        poly = doubled.poly if doubled else _homogeneous(poly, angle)[0]
        argument = _twice(angle.argument) if doubled else angle.argument
        shown[angle.tanh], shown[angle.sech] = Call("sinh", (argument,)), Call("cosh", (argument,))
    return SumPower(poly.primitive()[1], 1, tuple(shown))


def _rewritten_by(whole: Factored, angle: HyperbolicPair, way: _Way) -> Factored:
    result = Factored(whole.numerator, whole.denominator, {**whole.powers}, [], [*whole.calls])
    sinh = result.powers.pop(angle.tanh, 0)
    cosh, cosh_of_double = -sinh - result.powers.pop(angle.sech, 0), 0
    for factor in whole.sums:
        new = way(factor.poly, angle) if angle.occurs(factor.poly) else None
        if new is None:
            result.sums.append(factor)
            continue
        content, poly = new.poly.primitive()
        sinh, cosh = sinh + new.sinh * factor.exponent, cosh + new.cosh * factor.exponent
        result.scale(int(content), factor.exponent)
        if new.is_doubled:
            result.scale(2, new.cosh // 2 * factor.exponent)
            if poly == poly.context().gen(angle.sech):
                cosh_of_double += factor.exponent
                continue
        labels, argument = [*factor.labels], _twice(angle.argument) if new.is_doubled else angle.argument
        labels[angle.tanh], labels[angle.sech] = (Call(function, (argument,)) for function in new.functions)
        result.sums.append(SumPower(poly, factor.exponent, tuple(labels)))
    _gather(result, angle.argument, sinh, cosh, cosh_of_double)
    return result


def _gather(result: Factored, argument: Expr, sinh: int, cosh: int, cosh_of_double: int = 0) -> None:
    """Multiply by powers of sinh(x), cosh(x) and cosh(2*x), in as few functions as possible."""
    shared = min(abs(sinh), abs(cosh)) * (1 if sinh > 0 else -1)
    is_ratio = sinh * cosh < 0
    if is_ratio:
        result.calls.append((Call("tanh" if sinh > 0 else "coth", (argument,)), abs(shared)))
    sinh, cosh = sinh - shared, cosh + (shared if is_ratio else -shared)
    if sinh:
        result.calls.append((Call("sinh", (argument,)), sinh))
    if cosh:
        result.calls.append((Call("cosh" if cosh > 0 else "sech", (argument,)), abs(cosh)))
    sinh_of_double = 0 if is_ratio else shared
    if sinh_of_double or cosh_of_double:
        result.scale(2, -sinh_of_double)
        _gather(result, _twice(argument), sinh_of_double, cosh_of_double)


def _twice(argument: Expr) -> Expr:
    match argument:
        case Quotient(numerator, denominator) if denominator == _TWO:
            return numerator
        case Product((Number(value), *rest)):
            return Product((Number(2 * value), *rest))
    return Product((_TWO, argument))


def _paired(sums: list[SumPower], angle: HyperbolicPair) -> list[SumPower]:
    """Return the sums with each f(tanh)*f(-tanh) multiplied out, since only that is even."""
    paired, rest = [], [*sums]
    while rest:
        factor = rest.pop(0)
        images = [*generators(factor.poly.context()).values()]
        images[angle.tanh] *= -1
        image = factor.poly.compose(*images)
        partner = next((f for f in rest if f.poly in (image, -image) and f[1:] == factor[1:]), None)
        if partner is not None:
            rest.remove(partner)
        paired.append(factor._replace(poly=factor.poly * partner.poly) if partner else factor)
    return paired


def _homogeneous(poly: Poly, angle: HyperbolicPair) -> tuple[Poly, int]:
    """Return the sum times cosh^k with sinh for tanh and cosh for sech, and k."""
    monomials = [[*monomial] for monomial in poly.monoms()]
    order = max(monomial[angle.tanh] + monomial[angle.sech] for monomial in monomials)
    for monomial in monomials:
        monomial[angle.sech] = order - monomial[angle.tanh] - monomial[angle.sech]
    return poly.context().from_dict(dict(zip(map(tuple, monomials), poly.coeffs(), strict=True))), int(order)


def _in_tanh(poly: Poly, angle: HyperbolicPair) -> None:
    """The sum stays as it is."""


def _in_coth(poly: Poly, angle: HyperbolicPair) -> _Rewritten | None:
    if degree(poly, angle.sech):
        return None
    form, order = _homogeneous(poly, angle)
    return _Rewritten(form.subs({angle.tanh: 1}), ("tanh", "coth"), order, -order)


def _in_sinh(poly: Poly, angle: HyperbolicPair) -> _Rewritten:
    form, order = _homogeneous(poly, angle)
    return _Rewritten(pseudo_remainder(form, _hyperbola(poly, angle), angle.sech)[0], ("sinh", "cosh"), 0, -order)


def _in_cosh(poly: Poly, angle: HyperbolicPair) -> _Rewritten | None:
    form, order = _homogeneous(poly, angle)
    reduced = pseudo_remainder(form, -_hyperbola(poly, angle), angle.tanh)[0]
    return _Rewritten(reduced, ("sinh", "cosh"), 0, -order) if order > 1 else None


def _hyperbola(poly: Poly, angle: HyperbolicPair) -> Poly:
    return poly.context().gen(angle.sech) ** 2 - poly.context().gen(angle.tanh) ** 2 - 1


def _doubled(poly: Poly, angle: HyperbolicPair) -> _Rewritten | None:
    """Double the angle by 2*sinh^2 = C - 1, 2*cosh^2 = C + 1 and 2*sinh*cosh = S."""
    order, ring = degree(poly, angle.tanh), poly.context()
    if degree(poly, angle.sech) or order % 2:
        return None
    sinh, cosh, result = ring.gen(angle.tanh), ring.gen(angle.sech), ring.constant(0)
    for power in range(order + 1):
        poly, part = divmod(poly, sinh)
        result += part * sinh ** (power % 2) * (cosh - 1) ** (power // 2) * (cosh + 1) ** ((order - power) // 2)
    return _Rewritten(result, ("sinh", "cosh"), 0, -order, is_doubled=True)

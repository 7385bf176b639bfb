"""The ways of writing a rational function of tanh(x) and sech(x).

A power tanh^i*sech^j is sinh^i/cosh^(i + j). So a sum of total degree k is a form in sinh and cosh over cosh^k, and
for even k a polynomial in sinh(2*x) and cosh(2*x). The powers of sinh and cosh that all sums leave over are gathered.
"""

from collections.abc import Callable, Iterator
from fractions import Fraction
from typing import NamedTuple

from tanhwave.algebra import Poly, degree, pseudo_remainder
from tanhwave.language.expressions import Call, Expr, Number, Product, Quotient
from tanhwave.method.step5_build.factoring import Factor, Factored

_TWO = Number(Fraction(2))


class Angle(NamedTuple):
    tanh: int
    sech: int
    argument: Expr

    def occurs(self, poly: Poly) -> bool:
        degrees = poly.degrees()
        return bool(degrees[self.tanh] or degrees[self.sech])


class _Rewritten(NamedTuple):
    """A sum as scale*poly*sinh^sinh*cosh^cosh, where the generators tanh and sech stand for two other functions."""

    poly: Poly
    functions: tuple[str, str]
    sinh: int
    cosh: int
    scale: Fraction = Fraction(1)
    is_doubled: bool = False


_Way = Callable[[Poly, Angle], _Rewritten | None]


def spellings(whole: Factored, angle: Angle) -> Iterator[Factored]:
    """The product, with the angle's generators taken out of its powers; once for each way of writing its sums."""
    yield _respelled(whole, whole.sums, angle, lambda poly, angle: None)
    if any(angle.occurs(factor.poly) for factor in whole.sums):
        sums = _paired(whole.sums, angle)
        ways: list[_Way] = [_in_coth, _in_sinh, _in_cosh, _doubled]
        if len(sums) < len(whole.sums):
            ways.append(lambda poly, angle: None)
        yield from (_respelled(whole, sums, angle, way) for way in ways)


def _respelled(whole: Factored, sums: list[Factor], angle: Angle, way: _Way) -> Factored:
    result = Factored(whole.scale, [*whole.powers], [], [*whole.calls])
    sinh, cosh = whole.powers[angle.tanh], -whole.powers[angle.tanh] - whole.powers[angle.sech]
    result.powers[angle.tanh] = result.powers[angle.sech] = cosh_of_double = 0
    for factor in sums:
        new = way(factor.poly, angle) if angle.occurs(factor.poly) else None
        if new is None:
            result.sums.append(factor)
            continue
        content, poly = new.poly.primitive()
        sinh, cosh = sinh + new.sinh * factor.exponent, cosh + new.cosh * factor.exponent
        result.scale *= (new.scale * int(content)) ** factor.exponent
        if new.is_doubled and poly == poly.context().gen(angle.sech):
            cosh_of_double += factor.exponent
            continue
        labels, argument = [*factor.labels], _twice(angle.argument) if new.is_doubled else angle.argument
        labels[angle.tanh], labels[angle.sech] = (Call(function, (argument,)) for function in new.functions)
        result.sums.append(Factor(poly, factor.exponent, tuple(labels)))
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
        result.scale /= Fraction(2) ** sinh_of_double
        _gather(result, _twice(argument), sinh_of_double, cosh_of_double)


def _twice(argument: Expr) -> Expr:
    match argument:
        case Quotient(numerator, denominator) if denominator == _TWO:
            return numerator
        case Product((Number(value), *rest)):
            return Product((Number(2 * value), *rest))
    return Product((_TWO, argument))


def _paired(sums: list[Factor], angle: Angle) -> list[Factor]:
    """With f(tanh)*f(-tanh) multiplied out, since only that is even."""
    paired, rest = [], [*sums]
    while rest:
        factor = rest.pop(0)
        generators = [*factor.poly.context().gens()]
        generators[angle.tanh] *= -1
        image = factor.poly.compose(*generators)
        partner = next((f for f in rest if f.poly in (image, -image) and f[1:] == factor[1:]), None)
        if partner is not None:
            rest.remove(partner)
        paired.append(factor._replace(poly=factor.poly * partner.poly) if partner else factor)
    return paired


def _homogeneous(poly: Poly, angle: Angle) -> tuple[Poly, int]:
    """The sum times cosh^k with sinh for tanh and cosh for sech, and k."""
    monomials = [[*monomial] for monomial in poly.monoms()]
    order = max(monomial[angle.tanh] + monomial[angle.sech] for monomial in monomials)
    for monomial in monomials:
        monomial[angle.sech] = order - monomial[angle.tanh] - monomial[angle.sech]
    return poly.context().from_dict(dict(zip(map(tuple, monomials), poly.coeffs(), strict=True))), int(order)


def _in_coth(poly: Poly, angle: Angle) -> _Rewritten | None:
    if degree(poly, angle.sech):
        return None
    form, order = _homogeneous(poly, angle)
    return _Rewritten(form.subs({angle.tanh: 1}), ("tanh", "coth"), order, -order)


def _reduced_form(poly: Poly, angle: Angle, eliminated: int) -> _Rewritten:
    form, order = _homogeneous(poly, angle)
    sinh, cosh = poly.context().gen(angle.tanh), poly.context().gen(angle.sech)
    identity = (cosh**2 - sinh**2 - 1) * (1 if eliminated == angle.sech else -1)
    return _Rewritten(pseudo_remainder(form, identity, eliminated)[0], ("sinh", "cosh"), 0, -order)


def _in_sinh(poly: Poly, angle: Angle) -> _Rewritten:
    return _reduced_form(poly, angle, angle.sech)


def _in_cosh(poly: Poly, angle: Angle) -> _Rewritten:
    return _reduced_form(poly, angle, angle.tanh)


def _doubled(poly: Poly, angle: Angle) -> _Rewritten | None:
    """By 2*sinh^2 = C - 1, 2*cosh^2 = C + 1 and 2*sinh*cosh = S, where S and C are those of the double angle."""
    order, ring = degree(poly, angle.tanh), poly.context()
    if degree(poly, angle.sech) or order % 2:
        return None
    sinh, cosh, result = ring.gen(angle.tanh), ring.gen(angle.sech), ring.constant(0)
    for power in range(order + 1):
        poly, part = divmod(poly, sinh)
        result += part * sinh ** (power % 2) * (cosh - 1) ** (power // 2) * (cosh + 1) ** ((order - power) // 2)
    return _Rewritten(result, ("sinh", "cosh"), 0, -order, Fraction(1, 2 ** (order // 2)), is_doubled=True)

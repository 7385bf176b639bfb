"""A polynomial that equals zero, as an equation with two sides."""

from collections.abc import Iterator, Mapping, Sequence
from fractions import Fraction

from tanhwave.algebra import Poly, degree, lowest_terms, variables
from tanhwave.algebra.polynomials import positive
from tanhwave.language.model import Equation
from tanhwave.method.ansatz.template import Role
from tanhwave.method.step5_families.format.factoring import LONG_SUM, collected
from tanhwave.method.step5_families.format.formulas import Writer
from tanhwave.method.step5_families.format.hyperbolic import without_poles
from tanhwave.method.step5_families.format.layout import WrittenTerm, total
from tanhwave.method.step5_families.format.products import expanded
from tanhwave.method.step5_families.output_ring import OutputRing
from tanhwave.method.step5_families.reality.positivity import Range, Region


def equations(polys: Sequence[Poly], writer: Writer, quotients: Mapping[int, int] = {}) -> Iterator[Equation]:
    """Yield an equation for each polynomial. `quotients` gives, by place, those that are solved for a generator."""
    output = writer.output
    numbers = _isolated(polys, output)
    for place, poly in enumerate(polys):
        if place in quotients:
            yield _solved_for(quotients[place], poly, writer)
        elif numbers.issuperset(variables(poly)) and _needs_complex_angle(poly, output):
            yield _in_sinh_and_cosh(poly, output)
        else:
            yield _balanced(poly, writer)


def _solved_for(index: int, poly: Poly, writer: Writer) -> Equation:
    """Return the equation with the highest power of a generator alone on its left."""
    power = writer.output.ring.gen(index) ** degree(poly, index)
    factor, rest = divmod(poly, power)
    return Equation(writer.term(power, writer.output.one).expr, writer.term(*lowest_terms(-rest, factor)).expr)


def _isolated(polys: Sequence[Poly], output: OutputRing) -> set[int]:
    """Return the generators that the conditions leave only some numbers for."""
    found = {output.sign, *output.of_role(Role.NUMBER)}
    for poly in [*polys] * len(polys):
        if len(rest := set(variables(poly)) - found) == 1:
            found |= rest
    return found


def _needs_complex_angle(poly: Poly, output: OutputRing) -> bool:
    """Return False only if it has no angle, gives a parameter, or is plainly met by a real one."""
    if not any(angle.occurs(poly) for angle in output.angles):
        return False
    if any(degree(poly, i) == 1 and poly.derivative(i).is_constant() for i in output.of_role(Role.PARAMETER)):
        return False
    upper, tangents = poly.subs({output.sign: 1}), Region([Range(Fraction(-1), Fraction(1))] * output.sign)
    return len(variables(upper)) > 1 or not tangents.roots(upper)


def _in_sinh_and_cosh(poly: Poly, output: OutputRing) -> Equation:
    """Write the equation without tanh, whose flat ends mislead a root finder: cosh(2*d) = -2, not tanh(d)^2 = 3."""
    poly, _, labels = without_poles(poly, output.angles, output.labels)
    poly = positive(poly)
    left = poly.context().from_dict({powers: each for powers, each in poly.terms() if any(powers[:-1])})
    if left == poly:
        left = poly.context().from_dict(dict([next(iter(poly.terms()))]))
    first, second = (total(expanded(side, labels, output) or [WrittenTerm(0)]).expr for side in (left, left - poly))
    return Equation(first, second)


def _balanced(poly: Poly, writer: Writer) -> Equation:
    """Return the shortest equation, with whole numbers and no sign in front."""
    left, right = min(_ways(poly, writer), key=lambda sides: sides[0].size + sides[1].size)
    if left.numerator and right.numerator:
        ratio = Fraction(left.numerator * right.denominator, right.numerator * left.denominator)
        left = left._replace(numerator=ratio.numerator, denominator=1)
        right = right._replace(numerator=ratio.denominator, denominator=1)
    signs = left.numerator < 0, left.plus_minus
    right = right.signed(*signs)
    return Equation(left.signed(*signs).expr, total([right]).expr if right.plus_minus else right.expr)


def _ways(poly: Poly, writer: Writer) -> Iterator[tuple[WrittenTerm, WrittenTerm]]:
    """Yield pairs of sides. Left go the terms with a generator or its highest power, wave numbers first.

    Both sides may be multiplied by a power of cosh, which is never zero.
    """
    output = writer.output
    used = sorted((i for i in variables(poly) if i != output.sign), key=lambda index: -output.roles[index])
    if len(used) == 1 and len(poly) > 2:
        rest = poly.subs({used[0]: 0})
        yield (
            WrittenTerm(1, above=(total(expanded(poly - rest, output.labels, output)),)),
            writer.term(-rest, output.one),
        )
        return
    divisors = [output.one]
    for angle in output.angles:
        if (power := poly.degrees()[angle.tanh] // 2) and len(poly) < 2 * LONG_SUM:
            divisors += [each * (1 - output.ring.gen(angle.tanh) ** 2) ** power for each in divisors]
    sides: list[Poly] = []
    for index in used[: max(1, 2 * LONG_SUM // len(poly))]:
        parts = collected(poly, [index])
        for left in (poly - parts[0] if len(parts) > 1 else poly, parts[-1]):
            if left not in sides and poly - left not in sides:
                sides.append(left)
    for divisor in divisors:
        for left in sides:
            first, second = (lowest_terms(side, divisor) for side in (left, left - poly))
            yield writer.term(*first, depth=0), writer.term(*second, depth=0)

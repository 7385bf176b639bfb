"""A polynomial that equals zero, as an equation with two sides."""

from collections.abc import Iterator, Sequence

from tanhwave.algebra import Poly, coefficients, lowest_terms, variables
from tanhwave.language.model import Equation
from tanhwave.method.step5_build.conditions import subjects
from tanhwave.method.step5_build.factoring import LONG_SUM, collected
from tanhwave.method.step5_build.formulas import Writer
from tanhwave.method.step5_build.layout import Term, total
from tanhwave.method.step5_build.products import expanded


def equations(polys: Sequence[Poly], writer: Writer) -> Iterator[Equation]:
    quotients = subjects(polys, writer.alphabet.roles)
    for place, poly in enumerate(polys):
        if place in quotients:
            rest, factor = coefficients(poly, quotients[place])
            yield Equation(writer.alphabet.labels[quotients[place]], writer.term(*lowest_terms(-rest, factor)).expr)
        else:
            yield _balanced(poly, writer)


def _balanced(poly: Poly, writer: Writer) -> Equation:
    """The shortest way, with no sign in front."""
    left, right = min(_ways(poly, writer), key=lambda sides: sides[0].size + sides[1].size)
    signs = left.numerator < 0, left.plus_minus
    return Equation(left.signed(*signs).expr, right.signed(*signs).expr)


def _ways(poly: Poly, writer: Writer) -> Iterator[tuple[Term, Term]]:
    """The terms that hold a generator go left, or those with its highest power; wave numbers before parameters.

    Both sides may be multiplied by a power of cosh, which is never zero.
    """
    alphabet = writer.alphabet
    used = sorted((i for i in variables(poly) if i != alphabet.sign), key=lambda index: -alphabet.roles[index])
    if len(used) == 1 and len(poly) > 2:
        rest = poly.subs({used[0]: 0})
        yield (
            Term(1, above=(total(expanded(poly - rest, alphabet.labels, alphabet)),)),
            writer.term(-rest, alphabet.one),
        )
        return
    divisors = [alphabet.one]
    for angle in alphabet.angles:
        if (power := poly.degrees()[angle.tanh] // 2) and len(poly) < 2 * LONG_SUM:
            divisors += [each * (1 - alphabet.ring.gen(angle.tanh) ** 2) ** power for each in divisors]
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

"""A polynomial that equals zero, as an equation with two sides."""

from collections.abc import Iterator

from tanhwave.algebra import Poly, lowest_terms, variables
from tanhwave.language.model import Equation
from tanhwave.method.step5_build.alphabet import Alphabet
from tanhwave.method.step5_build.factoring import collected
from tanhwave.method.step5_build.formulas import Writer


def balanced(poly: Poly, alphabet: Alphabet, writer: Writer) -> Equation:
    """The shortest way, with no sign in front. Both sides may be multiplied by a power of cosh, which is never zero."""
    divisors = [alphabet.one]
    for angle in writer.angles:
        if power := poly.degrees()[angle.tanh] // 2:
            divisors += [each * (1 - alphabet.ring.gen(angle.tanh) ** 2) ** power for each in divisors]
    options = (
        [writer.term(*lowest_terms(side, divisor)) for side in (left, left - poly)]
        for divisor in divisors
        for left in _left_sides(poly, alphabet)
    )
    sides = min(options, key=lambda sides: sides[0].size + sides[1].size)
    left, right = [side.negated() for side in sides] if sides[0].scale < 0 else sides
    if left.plus_minus:
        left, right = left._replace(plus_minus=False), right._replace(plus_minus=not right.plus_minus)
    return Equation(left.expr, right.expr)


def _left_sides(poly: Poly, alphabet: Alphabet) -> Iterator[Poly]:
    """The terms that hold a generator, or its highest power; wave numbers are tried before parameters."""
    used = [index for index in variables(poly) if index != alphabet.sign]
    for index in sorted(used, key=lambda index: -alphabet.roles[index]):
        parts = collected(poly, [index])
        yield poly - parts[0] if len(parts) > 1 else poly
        if len(parts) > 2:
            yield parts[-1]

"""The argument of a wave w of modulus 1, as an arctangent.

For a real xi, |w| is never constant. But a complex delta takes tanh(xi) along an arc from -1 to 1, and a power of
a + b*tanh(xi) has a constant modulus on the two arcs around its zero. With xi counted along them,

    s*tanh(xi)^M    becomes  s*(-1)^M*exp(±2*I*M*atan(exp(2*xi))),
    a + b*tanh(xi)  becomes  s*exp(2*I*atan(h*tanh(xi))),  with s^2 = a^2 - b^2 and h = I*(s - a)/b.

In the rational class, the step from xi to xi + I*pi/4 does the same: with z = 2*xi,

    s*(b - cosh(z))/(b + cosh(z))  becomes  s*exp(±2*I*atan(sinh(z)/b)).

Only an s among 1, I, -1 and -I is treated.
"""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from typing import Literal, NamedTuple

from tanhwave.algebra import Poly, coefficients, degree
from tanhwave.language.expressions import Call, Constant, Expr, Number, Product, Quotient, Sum
from tanhwave.method.ansatz.template import Ratio, Role
from tanhwave.method.step5_families.deduplicate.signs import ExplicitWave
from tanhwave.method.step5_families.format.formulas import Writer
from tanhwave.method.step5_families.format.layout import Piece, WrittenTerm, total
from tanhwave.method.step5_families.parametrise.radicals import Variant


class Arctangent(NamedTuple):
    """quarters*pi/2 + multiple*atan(argument), perhaps with a ± for the plus."""

    quarters: int
    multiple: int
    argument: Expr
    plus_minus: bool = False
    shape: Literal["tanh", "exp", "sinh"] = "tanh"
    """The function of xi that the argument is a multiple of."""

    def negated(self) -> "Arctangent":
        """Return the argument of 1/w."""
        return self._replace(quarters=(1 - self.quarters) % 4 - 1, multiple=-self.multiple)

    def times(self, scale: WrittenTerm) -> Expr:
        """Return the angle times the size of a scale."""
        quarters, multiple = self.quarters, self.multiple

        def scaled(number: Fraction, expr: Expr) -> WrittenTerm:
            number *= Fraction(abs(scale.numerator), scale.denominator)
            return WrittenTerm(number.numerator, number.denominator, False, (*scale.above, Piece(expr)), scale.below)

        rest = scaled(Fraction(quarters, 2), Constant("pi"))
        moving = scaled(Fraction(multiple), Call("atan", (self.argument,))).signed(plus_minus=self.plus_minus)
        return total([term for term in (rest, moving) if term.numerator] or [WrittenTerm(0)]).expr


def with_signs(angles: Sequence[Arctangent], signs: Sequence[int]) -> list[Arctangent]:
    """Return each angle of a block with the sign of a number, in the same text for w and for 1/w."""
    signed = [angle.negated() if sign < 0 else angle for angle, sign in zip(angles, signs, strict=True)]
    if signed[0].plus_minus and signed[0].multiple < 0:
        return [angle._replace(multiple=-angle.multiple) for angle in signed]
    return signed


def arguments(wave: ExplicitWave) -> Iterator[list[list[Arctangent]]]:
    """Yield ways to write the argument of each profile, for one block or for two. They may be complex."""
    return _Arcs(wave).ways()


class _Arcs:
    def __init__(self, wave: ExplicitWave) -> None:
        self._wave = wave
        self._reduce = Variant(wave.template, wave.output, {}, wave.radicands, ()).reduce
        one, numbers = wave.output.one, map(wave.output.ring.gen, wave.output.of_role(Role.NUMBER))
        self._units = [each for each in numbers if self._reduce(each**2, one) == (-one, one)]
        """The generators that stand for I."""
        self._quarters = [(one, 0), (-one, 2), *((sign * unit, sign) for unit in self._units for sign in (1, -1))]

    def ways(self) -> Iterator[list[list[Arctangent]]]:
        output = self._wave.output
        used = [index for index in output.waves if any(degree(above, index) > 0 for above, _ in self._wave.profiles)]
        profiles = [(coefficients(above, used[0]), below) for above, below in self._wave.profiles]
        (first, below), *others = profiles
        is_line = len(first) == 2 and not others
        match [output.labels[index] for index in used]:
            case [Call("tanh", (xi,))] if all(powers := [self._of_power(*profile, xi) for profile in profiles]):
                yield [[*filter(None, powers)]]
            case [Call("tanh") as tanh] if is_line:
                yield from self._of_line(first[0], first[1], below, tanh)
            case [Quotient(_, Sum((b, Call("cosh", arguments))))] if is_line:
                pole, argument = output.ring.gen(output.labels.index(b)), Quotient(Call("sinh", arguments), b)
                quarters = self._quarters_of(-first[0], below)
                if quarters is not None and self._is_zero(first[1] + 2 * pole * first[0]):
                    yield [[Arctangent(quarters, 2, argument, plus_minus=True, shape="sinh")]]

    def _of_power(self, parts: Sequence[Poly], below: Poly, xi: Expr) -> Arctangent | None:
        order = len(parts) - 1
        if any(parts[:-1]) or (quarters := self._quarters_of(parts[-1] * (-1) ** order, below)) is None:
            return None
        argument = Call("exp", (Product((Number(Fraction(2)), xi)),))
        return Arctangent(quarters, 2 * order, argument, plus_minus=True, shape="exp")

    def _of_line(self, a: Poly, b: Poly, below: Poly, tanh: Expr) -> Iterator[list[list[Arctangent]]]:
        """Yield h with the roots that b has, which the speeds may share, and then as a root of its own."""
        writer = Writer(self._wave.output, self._wave.radicands)
        fitting = [(s * below, k) for s, k in self._quarters if self._is_zero(a**2 - b**2 - (s * below) ** 2)][:2]

        def angle(quarters: int, h: WrittenTerm) -> Arctangent:
            return Arctangent(quarters, -2 if h.numerator < 0 else 2, h.signed(h.numerator < 0).times(tanh).expr)

        def rooted(quarters: int, square: Ratio) -> Arctangent:
            return Arctangent(quarters, 2, Product((Call("sqrt", (writer.term(*square).expr,)), tanh)), plus_minus=True)

        if fitting:
            for unit in self._units[:1]:
                yield [[angle(k, writer.term(*self._reduce(unit * (s - a), b), depth=0))] for s, k in fitting]
            yield [[rooted(k, self._reduce(s - a, s + a))] for s, k in fitting]

    def _quarters_of(self, above: Poly, below: Poly) -> int | None:
        """Return the k for which the quotient is I^k."""
        return next((k for s, k in self._quarters if self._is_zero(above - s * below)), None)

    def _is_zero(self, poly: Poly) -> bool:
        """The formulas are reduced neither by the `where` lines, nor by the square of a root of the parameters."""
        wave, output = self._wave, self._wave.output
        rest = self._reduce(poly, output.one)[0]
        return not rest or any(
            not rest % zero for zero in (*wave.conditions, *map(output.poly, wave.template.relations))
        )

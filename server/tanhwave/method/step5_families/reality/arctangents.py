"""The argument of a wave w of modulus 1, as an arctangent.

For a real xi, |w| is never constant. But a complex delta takes tanh(xi) along an arc from -1 to 1, and a power of
a + b*tanh(xi) has a constant modulus on the two arcs around its zero. With xi counted along them,

    s*tanh(xi)^M    becomes  s*(-1)^M*exp(±2*I*M*atan(exp(2*xi))),
    a + b*tanh(xi)  becomes  s*exp(2*I*atan(h*tanh(xi))),  with s^2 = a^2 - b^2 and h = I*(s - a)/b.

With two poles, the step from xi to xi + I*pi/4 does the same: with z = 2*xi,

    s*(b - cosh(z))/(b + cosh(z))  becomes  s*exp(±2*I*atan(sinh(z)/b)),

and for an imaginary b, that wave is the pulse -s*exp(±2*I*atan(I*b*sech(z))) without any step.

The last two serve for an s among 1, I, -1 and -I. For any other a + b*tanh(xi), the tangent of half the argument is
p + q*tanh(xi) on one arc and p + q*coth(xi) on the other. A free factor of w gives a free background.
"""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from typing import Literal, NamedTuple

from tanhwave.algebra import Poly, coefficients, degree
from tanhwave.language import children, map_children
from tanhwave.language.expressions import (
    Call,
    Constant,
    Expr,
    Negation,
    Number,
    Product,
    Quotient,
    Sum,
    Symbol,
    difference,
)
from tanhwave.language.signs import split_sign
from tanhwave.method.ansatz.template import Ratio, Role
from tanhwave.method.step1_transform import simplified
from tanhwave.method.step5_families.deduplicate.signs import ExplicitWave
from tanhwave.method.step5_families.format.formulas import Writer
from tanhwave.method.step5_families.format.layout import Piece, WrittenTerm, total
from tanhwave.method.step5_families.parametrise.radicals import Variant
from tanhwave.numerics.constants import enclosure


class Arctangent(NamedTuple):
    """quarters*pi/2 + multiple*atan(argument), perhaps with a ± for the plus."""

    quarters: Fraction | int
    multiple: int
    argument: Expr
    plus_minus: bool = False
    shape: Literal["tanh", "exp", "sinh", "sech", "line"] = "tanh"
    """The function of xi that the argument is a multiple of. A line is p + q*tanh(xi), or p + q*coth(xi)."""
    background: Expr | None = None
    """What stands in place of the quarters: the name of a free constant, or else half of a fixed angle."""

    def negated(self) -> "Arctangent":
        """Return the argument of 1/w."""
        level = self.background if isinstance(self.background, Symbol | None) else Negation(self.background)
        return self._replace(quarters=(1 - self.quarters) % 4 - 1, multiple=-self.multiple, background=level)

    def as_pulse(self) -> "Arctangent":
        """Return the same wave as one in sinh, on the line along which it turns and comes back."""
        sinh, b = children(self.argument)
        pulse = Product((Constant("I"), b, Call("sech", children(sinh))))
        return self._replace(quarters=(self.quarters + 3) % 4 - 1, argument=pulse, shape="sech")

    def times(self, scale: WrittenTerm) -> Expr:
        """Return the angle times the size of a scale."""
        quarters, multiple = self.quarters, self.multiple

        def scaled(number: Fraction, expr: Expr) -> WrittenTerm:
            number *= Fraction(abs(scale.numerator), scale.denominator)
            above = (*scale.above, Piece(expr))
            return WrittenTerm(number.numerator, number.denominator, False, above, scale.below).cancelled()

        rest = scaled(Fraction(quarters, 2), Constant("pi"))
        if isinstance(self.background, Symbol):
            rest = WrittenTerm(1, above=(Piece(self.background),))
        elif self.background:
            sign, size = split_sign(self.background)
            rest = scaled(Fraction(-2 if sign == "-" else 2), size)
        moving = scaled(Fraction(multiple), Call("atan", (self.argument,))).signed(plus_minus=self.plus_minus)
        return total([term for term in (rest, moving) if term.numerator] or [WrittenTerm(0)]).expr


def with_signs(angles: Sequence[Arctangent], signs: Sequence[int]) -> list[Arctangent]:
    """Return each angle of a block with the sign of a number, in the same text for w and for 1/w."""
    signed = [angle.negated() if sign < 0 else angle for angle, sign in zip(angles, signs, strict=True)]
    if signed[0].plus_minus and signed[0].multiple < 0:
        return [angle._replace(multiple=-angle.multiple) for angle in signed]
    return signed


def arguments(wave: ExplicitWave, every_arc: bool = False) -> Iterator[list[list[Arctangent]]]:
    """Yield ways to write the argument of each profile, for one block or for two. They may be complex.

    An arc that differs from the first only by coth for tanh is given with `every_arc` alone.
    """
    return _Arcs(wave, every_arc).ways()


def is_treated(wave: ExplicitWave) -> bool:
    """Return whether `arguments` knows the kind of the wave, and so finds its members of modulus 1."""
    return len(wave.template.of_role(Role.WAVE)) == 1 or any(arguments(wave))


class _Arcs:
    def __init__(self, wave: ExplicitWave, every_arc: bool) -> None:
        self._wave, self._every_arc, self._writer = wave, every_arc, Writer(wave.output, wave.radicands)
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
            case [Call("tanh", (xi,))] if all(powers := [self._of_power(*each, xi) for each in enumerate(profiles)]):
                yield [[*filter(None, powers)]]
            case [Call("tanh") as tanh] if is_line:
                yield from self._of_line(first[0], first[1], below, tanh)
                yield from self._of_any_line(first[0], first[1], below, used[0])
            case [Quotient(_, Sum((b, Call("cosh", arguments))))] if is_line:
                pole, argument = output.ring.gen(output.labels.index(b)), Quotient(Call("sinh", arguments), b)
                quarters = self._quarters_of(-first[0], below)
                if quarters is not None and self._is_zero(first[1] + 2 * pole * first[0]):
                    yield [[Arctangent(quarters, 2, argument, plus_minus=True, shape="sinh")]]
            case [Call("tanh", (one,)), Call("tanh", (two,))] if is_line:
                yield from self._of_two_sites(used, simplified(difference(two, one)))

    def _of_two_sites(self, waves: Sequence[int], gap: Expr) -> Iterator[list[list[Arctangent]]]:
        """Yield the angle of s*(coth(g)*(tanh(xi + g) - tanh(xi)) - 1), which has b = cosh(g) and z = 2*xi + g."""
        output, ((above, below),) = self._wave.output, self._wave.profiles
        if (tangent := Call("tanh", (gap,))) not in output.labels:
            return
        first, second, step = map(output.ring.gen, (*waves, output.labels.index(tangent)))
        level = above.subs(dict.fromkeys(waves, 0))
        quarters = self._quarters_of(-level, below)
        if quarters is not None and self._is_zero(step * (above - level) - level * (first - second)):
            phase = Product((Number(Fraction(2)), Symbol(self._wave.template.xi)))
            argument = Quotient(Call("sinh", (phase,)), Call("cosh", (gap,)))
            yield [[Arctangent(quarters, 2, argument, plus_minus=True, shape="sinh")]]

    def _of_power(self, function: int, profile: tuple[Sequence[Poly], Poly], xi: Expr) -> Arctangent | None:
        parts, below = profile
        order, level = len(parts) - 1, self._free_factor(function)
        if any(parts[:-1]):
            return None
        above = parts[-1] * (-1) ** order
        quarters: Fraction | int | None = 0 if level else self._quarters_of(above, below)
        if quarters is None:
            if not self._units:
                return None
            tangent = self._writer.term(*self._over_real(self._units[0] * (below - above), below + above))
            size = Call("atan", (tangent.signed(tangent.numerator < 0).expr,))
            half = Negation(size) if tangent.numerator < 0 else size
            quarters, level = (plain, None) if (plain := _plain_quarters(half)) else (0, half)
        argument = Call("exp", (Product((Number(Fraction(2)), xi)),))
        return Arctangent(quarters, 2 * order, argument, plus_minus=True, shape="exp", background=level)

    def _of_line(self, a: Poly, b: Poly, below: Poly, tanh: Expr) -> Iterator[list[list[Arctangent]]]:
        """Yield h with the roots that b has, which the speeds may share, and then as a root of its own."""
        writer = self._writer
        fitting = [(s * below, k) for s, k in self._quarters if self._is_zero(a**2 - b**2 - (s * below) ** 2)][:2]

        def angle(quarters: int, h: WrittenTerm) -> Arctangent:
            return Arctangent(quarters, -2 if h.numerator < 0 else 2, h.signed(h.numerator < 0).times(tanh).expr)

        def factor(above: Poly) -> WrittenTerm:
            ratios = self._reduce(above, b), self._over_real(above, b)
            return min((writer.term(*ratio, depth=0) for ratio in ratios), key=lambda term: term.size)

        def rooted(quarters: int, square: Ratio) -> Arctangent:
            return Arctangent(quarters, 2, Product((Call("sqrt", (writer.term(*square).expr,)), tanh)), plus_minus=True)

        if fitting:
            for unit in self._units[:1]:
                yield [[angle(k, factor(unit * (s - a)))] for s, k in fitting]
            yield [[rooted(k, self._reduce(s - a, s + a))] for s, k in fitting]

    def _of_any_line(self, a: Poly, b: Poly, below: Poly, wave: int) -> Iterator[list[list[Arctangent]]]:
        """Yield the tangent of half the argument, I*(1 - w)/(1 + w), as the line through its values at the two ends."""
        output, free = self._wave.output, self._free_factor(0)
        if free:
            below = a - b  # The background takes up a factor, so that w starts from 1.
        tanh, denominator = output.labels[wave], (below + a) ** 2 - b**2
        if self._units and not self._is_zero(denominator):
            line = self._units[0] * (below**2 - a**2 + b**2 - 2 * b * below * output.ring.gen(wave))
            argument = self._writer.profile(self._over_real(line, denominator)).expr
            others = [_replaced(argument, tanh, Call("coth", children(tanh)))] if self._every_arc else []
            yield [[Arctangent(0, 2, each, shape="line", background=free)] for each in (argument, *others)]

    def _over_real(self, above: Poly, below: Poly) -> Ratio:
        """Return the quotient without an I or a square root below the line."""
        generators = below.context().gens()
        for root in (*self._units, *reversed(generators[: len(self._wave.radicands)])):
            if (conjugate := below.compose(*(-each if each == root else each for each in generators))) != below:
                above, below = self._reduce(above * conjugate, below * conjugate)
        return self._reduce(above, below)

    def _free_factor(self, function: int) -> Expr | None:
        """Return a coefficient that is a factor of this profile, and stands nowhere else in the wave."""
        output, (above, _) = self._wave.output, self._wave.profiles[function]
        for index in output.of_role(Role.COEFFICIENT):
            is_factor = degree(above, index) == 1 and not above % output.ring.gen(index)
            if is_factor and sum(degree(poly, index) > 0 for poly in self._wave.polys) == 1:
                return output.labels[index]
        return None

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


def _plain_quarters(half: Expr) -> Fraction | None:
    """Return twice an angle in quarter turns, if it seems a multiple of 30 or 45 degrees. The block's proof decides."""
    ball = enclosure(Quotient(half, Constant("pi")))
    plain = (Fraction(count, parts) for parts in (2, 3) for count in range(-2 * parts, 2 * parts))
    return next((k for k in plain if ball is not None and (4 * k.denominator * ball).contains(k.numerator)), None)


def _replaced(expr: Expr, old: Expr, new: Expr) -> Expr:
    return new if expr == old else map_children(expr, lambda part: _replaced(part, old, new))

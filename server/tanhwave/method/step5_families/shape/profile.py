"""A function of a block as a rational function of one variable T, plus logarithms and arctangents of such functions.

For a hyperbolic wave T = tanh(u*xi), where the unit u is as large as keeps the function rational, and T runs from -1
to 1. For a circular wave T = tan(u*xi) runs through the whole line and infinity. So it does for an elliptic wave, whose
sn and cn are the sine and cosine of the amplitude; dn, which is positive and bounded, stays as it is.

With j^2 = 1 for hyperbolic functions and j^2 = -1 for circular ones, C + j*S = (1 + j*T)^n is a multiple of the cosine
and sine of n*u*xi. It has the length (1 - j^2*T^2)^(n/2).
"""

from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction
from math import gcd, lcm
from typing import Literal, NamedTuple

from tanhwave.language import children, symbols
from tanhwave.language.expressions import Call, Derivative, Expr, Number, Power, Quotient, Symbol, integer
from tanhwave.method.step1_transform.ratios import RationalFunction
from tanhwave.method.step5_families.shape.constants import ZERO, BlockConstants

T, DN = Symbol("T'"), Symbol("dn'")
_LENGTH = Symbol("length'")

FunctionKind = Literal["hyperbolic", "circular", "elliptic"]

_RATIOS = {"sin": "SL", "cos": "CL", "tan": "SC", "cot": "CS", "sec": "LC", "csc": "LS"}
"""Each function is a quotient of two among S, C and their length L."""
_RATIOS |= {f"{name}h": ratio for name, ratio in _RATIOS.items()} | {"sn": "SL", "cn": "CL", "exp": "EL"}
_BOUNDED = ("tanh", "sech", "sin", "cos", "sn", "cn", "dn")
_OUTER = ("log", "atan")
_MOST_TURNS = 12  # A multiple of the unit becomes a polynomial of that degree.


class UnknownForm(Exception):
    """The function is of no form that is known here."""


class Outer(NamedTuple):
    """A constant times the logarithm or the arctangent of a rational function of T."""

    factor: RationalFunction
    function: str
    argument: RationalFunction


@dataclass(frozen=True)
class RationalProfile:
    functions: FunctionKind | None
    """The kind of functions that it is written in, or None for a constant."""
    rational: RationalFunction
    outer: tuple[Outer, ...] = ()
    modulus: RationalFunction | None = None
    """The parameter m of an elliptic wave."""
    dn_squared: RationalFunction | None = None
    unit: Fraction = Fraction(1)


def profile_of(formula: Expr, constants: BlockConstants, whole: bool = False) -> RationalProfile:
    """Return the profile of one function of a block, or raise `UnknownForm`.

    Most waves are polynomials in bounded functions, and so have no singularity. Only their limits are kept,
    unless the `whole` is asked for.
    """
    reader = _Reader(formula, constants)
    if reader.is_bounded and not whole:
        return reader.outline()
    for unit in (reader.unit, reader.unit / 2):
        found = reader.profile(unit)
        if not any(_LENGTH in each.keys for each in (found.rational, *(outer.argument for outer in found.outer))):
            break
    return found


class _Reader:
    def __init__(self, formula: Expr, constants: BlockConstants) -> None:
        self._formula, self._constants, self._field = formula, constants, constants.field
        system = constants.system
        self._variables = {*system.lattice, *system.continuous}
        phases = [each.name for each in constants.block.abbreviations if self._moves(each.value)]
        self._variables.update(phases)
        if len(phases) > 1:  # Another one may belong to a ramp or an exponential factor.
            phases = [name for name in phases if name in symbols(formula)]
        self.is_bounded = True
        """Whether it is a polynomial in functions that are bounded on the real line."""
        calls = [*self._waves(formula, is_plain=True)]
        arguments = {call.arguments[0] for call in calls}
        if len(phases) > 1 or (not phases and len(arguments) > 1) or len({each.arguments[1:] for each in calls}) > 1:
            raise UnknownForm
        self._phase = Symbol(phases[0]) if phases else next(iter(arguments), None)
        self._angles = {argument: self._angle(argument) for argument in arguments}
        kinds = {_functions(call.function) for call in calls}
        if len(kinds) > 1 or ("elliptic" in kinds and len(arguments) > 1):
            raise UnknownForm
        self._functions = next(iter(kinds), None)
        multiples = [multiple for multiple, _ in self._angles.values()] or [Fraction(1)]
        self.unit = Fraction(gcd(*(k.numerator for k in multiples)), lcm(*(k.denominator for k in multiples)))
        if max(map(abs, multiples)) > _MOST_TURNS * self.unit:
            raise UnknownForm
        self._modulus = self._constant(calls[0].arguments[1]) if self._functions == "elliptic" else None

    def outline(self) -> RationalProfile:
        """Return a polynomial in T that has the limits of a bounded function."""

        def value(expr: Expr) -> RationalFunction:
            if not isinstance(expr, Call) or not (angle := self._angles.get(expr.arguments[0])):
                return self._constants.atom(expr, value)
            t = self._field.generator(T)
            return self._field.number(0) if expr.function == "sech" else t if angle[0] > 0 else -t

        if self._functions in ("circular", "elliptic"):
            return RationalProfile(self._functions, self._field.number(0))
        return RationalProfile(self._functions, self._field.evaluate(self._formula, value))

    def profile(self, unit: Fraction) -> RationalProfile:
        """Return the profile in T = tanh(unit*xi). It holds the generator of the length if the unit is too large."""
        field, outer = self._field, dict[Call, RationalFunction]()

        def value(expr: Expr) -> RationalFunction:
            if isinstance(expr, Call) and expr.arguments[0] in self._angles and expr.function not in _OUTER:
                return self._wave(expr, unit)
            if isinstance(expr, Call) and expr.function in _OUTER and self._moves(expr):
                outer[expr] = field.evaluate(expr.arguments[0], value)
            return self._constants.atom(expr, value)

        rest, parts = field.evaluate(self._formula, value), []
        for call, argument in outer.items():
            factor = field.partial(rest.numerator, call) / field.whole(rest.denominator)
            rest -= factor * field.generator(call)
            parts.append(Outer(factor, call.function, argument))
            if {T, DN, _LENGTH, *outer} & {*factor.keys} or {*outer} & {*argument.keys} or call in rest.keys:
                raise UnknownForm
        if not self._modulus:
            return RationalProfile(self._functions, rest, tuple(parts), unit=unit)
        sn = self._wave(Call("sn", (*self._angles,)), unit)
        return RationalProfile(
            self._functions, rest, tuple(parts), self._modulus, field.number(1) - self._modulus * sn * sn
        )

    def _moves(self, expr: Expr) -> bool:
        return not self._variables.isdisjoint(symbols(expr))

    def _waves(self, expr: Expr, is_plain: bool) -> Iterator[Call]:
        """Yield the functions of the phase. Nothing but arithmetic, logarithms and arctangents may lie above them.

        `is_plain` says that the function is a polynomial in this part of it.
        """
        if isinstance(expr, Derivative) or (isinstance(expr, Symbol) and expr.name in self._variables):
            raise UnknownForm
        if isinstance(expr, Call) and expr.function not in _OUTER:
            if self._moves(expr.arguments[0]):
                if expr.function not in (*_RATIOS, "dn"):
                    raise UnknownForm
                self.is_bounded &= is_plain and expr.function in _BOUNDED
                yield expr
        elif isinstance(expr, Quotient):
            yield from self._waves(expr.numerator, is_plain)
            yield from self._waves(expr.denominator, is_plain=False)
        elif not isinstance(expr, Power):
            for child in children(expr):
                yield from self._waves(child, is_plain and not isinstance(expr, Call))
        elif (power := integer(expr.exponent)) is not None:
            yield from self._waves(expr.base, is_plain and power >= 0)
        elif self._moves(expr):
            raise UnknownForm

    def _constant(self, expr: Expr) -> RationalFunction:
        return self._field.evaluate(expr, self._constants.atom)

    def _angle(self, argument: Expr) -> tuple[Fraction, Expr | None]:
        """Return the argument as a multiple of the phase, and a constant offset if it has one."""
        if argument == self._phase:
            return Fraction(1), None
        field, angle = self._field, self._constant(argument)
        if self._phase not in angle.keys:
            raise UnknownForm
        multiple = field.partial(angle.numerator, self._phase) / field.whole(angle.denominator)
        offset = self._constants.written(angle - multiple * field.generator(self._phase))
        if not multiple.rational or self._moves(offset):
            raise UnknownForm
        return multiple.rational, None if offset == ZERO else offset

    def _wave(self, call: Call, unit: Fraction) -> RationalFunction:
        field, one = self._field, self._field.number(1)
        if call.function == "dn":
            return field.generator(DN)
        (multiple, offset), t = self._angles[call.arguments[0]], field.generator(T)
        turns, is_hyperbolic = int(multiple / unit), self._functions == "hyperbolic"
        step = t if turns > 0 else -t
        turned = step if is_hyperbolic else -step
        if offset is None:
            cosine, sine, length = one, step, one
        else:
            cosine, sine, length = self._point(offset)
        for _ in range(abs(turns) - (offset is None)):
            cosine, sine = cosine + sine * turned, sine + cosine * step
        above, below = tuple(_RATIOS[call.function])
        if "L" in (above, below):
            square = one - step * turned
            length *= square ** (abs(turns) // 2) * (field.root(_LENGTH, 2, square) if turns % 2 else one)
        parts = {"C": cosine, "S": sine, "L": length}
        return (cosine + sine if above == "E" else parts[above]) / parts[below]

    def _point(self, offset: Expr) -> tuple[RationalFunction, RationalFunction, RationalFunction]:
        """Return C, S and their length at a constant angle, as polynomials in its exponential or half tangent."""
        one = self._field.number(1)
        if self._functions == "hyperbolic":
            q = self._exponential(offset)
            return q * q + one, q * q - one, q + q
        q = self._field.generator(Call("tan", (Quotient(offset, Number(Fraction(2))),)))
        return one - q * q, q + q, one + q * q

    def _exponential(self, offset: Expr) -> RationalFunction:
        """Return exp(k*d) as a power of exp(d), so that the exponentials of several offsets cancel."""
        angle = self._constant(offset)
        times = angle.content() * (1 if angle.numerator.leading_coefficient() > 0 else -1)
        if times.denominator > 1 or abs(times) > _MOST_TURNS:
            return self._field.generator(Call("exp", (offset,)))
        unit = self._constants.written(angle / self._field.number(times))
        return self._field.generator(Call("exp", (unit,))) ** int(times)


def _functions(name: str) -> FunctionKind:
    if name in ("sn", "cn", "dn"):
        return "elliptic"
    return "hyperbolic" if name == "exp" or name.endswith("h") else "circular"

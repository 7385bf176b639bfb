"""The reduction v_x = w, for a potential: a function that appears only in derivatives.

Any other derivative is v_t = omega + s*w, where s is the ratio of the speeds. The integral of a polynomial in tanh is
one again, with a multiple of xi and one of log(cosh(xi)). That of sech is atan(sinh(xi)). Waves with neither of these
two functions are left to `ramp`.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import partial
from math import factorial
from typing import TYPE_CHECKING, NamedTuple

from tanhwave.algebra import GenericPoint, Poly, lowest_terms
from tanhwave.language import write
from tanhwave.language.expressions import Call, Expr, Field, Product, Sum, Symbol, difference
from tanhwave.language.model import System
from tanhwave.method.ansatz.output_basis import collected
from tanhwave.method.ansatz.template import Ratio, Role, Template
from tanhwave.method.printing import sum_expression
from tanhwave.method.reductions.backgrounds import OnBackground, may_ride, slope_terms
from tanhwave.method.reductions.names import FreshNames, numbers
from tanhwave.method.reductions.terms import ZERO, Factors, checked, rewritten, written_key
from tanhwave.method.sketch import Sketch
from tanhwave.method.step1_transform import Collected, ExpandedSystem, Jet
from tanhwave.method.substitution import ReducedSystem, Replacement, Unknown

if TYPE_CHECKING:
    from tanhwave.method.step5_families.deduplicate.signs import ExplicitWave
    from tanhwave.method.step5_families.format.formulas import Writer


class Gradient(NamedTuple):
    """A potential, by its index, with the name of its derivative and of its slope along each other variable."""

    function: int
    name: str
    slopes: tuple[tuple[str, str], ...]


def reduce(given: ReducedSystem) -> Iterator[ReducedSystem]:
    """Yield the system for the derivatives of the potentials, if there are any."""
    system = given.system
    if not system.continuous or not (free := may_ride(given)):
        return
    whole, fresh = checked(given), FreshNames(given)
    terms = (term for terms in (*whole.equations, *whole.denominators) for term in terms)
    jets = {key for term in terms for key, _ in term.factors if isinstance(key, Jet)}
    if not (potentials := [f for f in free if all(any(jet.orders) for jet in jets if jet.function == f)]):
        return
    axis = next((x for x in system.continuous if x != system.time), system.continuous[0])
    gradients = tuple(
        Gradient(function, name, tuple(fresh.slopes(system, number, leaving=[axis]).items()))
        for function, name, number in zip(potentials, given.new_names(), numbers(len(potentials)), strict=False)
    )
    across = {_first(jet, system, axis) for jet in jets if jet.function in potentials} - {axis}
    ratios = fresh.along("s", [x for x in system.continuous if x in across])
    unknowns = [Unknown(Symbol(k), x == system.time) for each in gradients for x, k in each.slopes]
    change = Potentials(
        tuple(Replacement(system.functions[each.function], each.name, Symbol(each.name)) for each in gradients),
        "Take the derivative for the unknown:",
        unknowns=(*unknowns, *(Unknown(Symbol(s), is_rate=True) for s in ratios.values())),
        has_lattice=bool(system.lattice),
        scope="with log cosh",
        axis=axis,
        gradients=gradients,
        ratios=tuple(ratios.items()),
    )
    w = partial(_derivative, system, gradients[0].name)
    travelling = (difference(w(x), Product((Symbol(s), w(axis)))) for x, s in ratios.items())
    yield rewritten(given, whole, change, partial(_factors, whole, change), more=travelling)


def _derivative(system: System, function: str, variable: str) -> Field:
    return Field(function, (0,) * len(system.lattice), tuple(int(x == variable) for x in system.continuous))


def _first(jet: Jet, system: System, axis: str) -> str:
    """Return the variable by which a potential is taken to be differentiated first: the axis, if it can be."""
    variables = [x for x, order in zip(system.continuous, jet.orders, strict=True) if order]
    return axis if axis in variables else variables[0]


def _factors(whole: ExpandedSystem, change: Potentials, term: Collected, _: Collected) -> Factors:
    system, gradients = whole.system, {each.function: each for each in change.gradients}
    for key, power in term.factors:
        if not (isinstance(key, Jet) and (gradient := gradients.get(key.function))):
            yield written_key(whole, key), power
            continue
        first = _first(key, system, change.axis)
        orders = tuple(order - (x == first) for x, order in zip(system.continuous, key.orders, strict=True))
        value: Expr = Field(gradient.name, key.shift, orders)
        if first != change.axis:
            value = Product((Symbol(dict(change.ratios)[first]), value))
            value = value if any(orders) else Sum((Symbol(dict(gradient.slopes)[first]), value))
        yield value, power


class Integral(NamedTuple):
    """The integral by xi of a polynomial in tanh and sech. Each part is to be divided by the scale."""

    scale: int
    wave: Poly
    linear: Poly
    log_cosh: Poly
    atan_sinh: Poly


def integral(poly: Poly, tanh: int, sech: int | None = None) -> Integral:
    """Return the integral of a polynomial that has sech to the first power at most.

    >>> from tanhwave.algebra import Ring
    >>> (T,) = Ring.get(("T",)).gens()
    >>> integral(T**3, 0)  # log(cosh(xi)) - T^2/2
    Integral(scale=6, wave=-3*T^2, linear=0, log_cosh=6, atan_sinh=0)
    """
    ring = poly.context()
    parts = collected(poly, [tanh] if sech is None else [tanh, sech])
    scale = factorial(max((key[0] for key in parts), default=0))
    t, wave, ends = ring.gen(tanh), poly * 0, [poly * 0] * 3
    for (power, *odd), coefficient in parts.items():
        share = Fraction(scale)
        if sech is not None and any(odd):
            for k in range(power, 0, -2):  # (S*T^(k-1))' = (k - 1)*S*T^(k-2) - k*S*T^k
                wave -= coefficient * int(share / k) * ring.gen(sech) * t ** (k - 1)
                share *= Fraction(k - 1, k)
            ends[2] += coefficient * int(share)
        else:
            for k in range(power, 1, -2):  # (T^(k-1))' = (k - 1)*(T^(k-2) - T^k)
                wave -= coefficient * int(share / (k - 1)) * t ** (k - 1)
            ends[power % 2] += coefficient * scale
    return Integral(scale, wave, *ends)


@dataclass(frozen=True)
class Potentials(OnBackground):
    axis: str = ""
    """The variable by which each new function is the derivative."""
    gradients: tuple[Gradient, ...] = ()
    ratios: tuple[tuple[str, str], ...] = ()
    """Each other variable that needs it, with the name for its speed over that of the axis."""

    def formulas(self, system: System) -> list[str]:
        found = []
        for each, gradient in zip(self.replacements, self.gradients, strict=True):
            old, slopes = partial(_derivative, system, each.old), dict(gradient.slopes)
            found.append(f"{write(old(self.axis), system)} = {each.new}")
            found += [f"{write(old(x), system)} = {slopes[x]} + {s}*{each.new}" for x, s in self.ratios]
        return found

    def admits(self, ansatz: str) -> bool:
        return ansatz in ("tanh", "sech")

    def excludes(self, template: Template, point: GenericPoint) -> bool:
        tanh, *sech = template.of_role(Role.WAVE)
        integrals = (integral(template.profiles[each.function][0], tanh, *sech) for each in self.gradients)
        is_plain = all(point.vanishes(each.log_cosh) and point.vanishes(each.atan_sinh) for each in integrals)
        return is_plain or point.vanishes(template.continuous_phase[template.continuous.index(self.axis)])

    def prepared(self, wave: ExplicitWave) -> ExplicitWave:
        """Each profile becomes the polynomial in its potential. The factors of x, log cosh and atan come last."""
        for each in self.gradients:
            wave = self._with_plain_slopes(wave, each)
        profiles, more = [*wave.profiles], list[Ratio]()
        top, bottom = dict(zip(wave.template.continuous, wave.speeds, strict=True))[self.axis]
        for each in self.gradients:
            parts, below = self._integral(wave, each)
            level = parts.wave.subs(dict.fromkeys(wave.output.waves, 0))
            polynomial, *factors = (
                wave.reduce(part * bottom, below * top) for part in (parts.wave - level, *parts[3:])
            )
            profiles[each.function] = polynomial
            more += [wave.reduce(parts.linear, below), *factors]
        return replace(wave, profiles=(*profiles, *more))

    def _with_plain_slopes(self, wave: ExplicitWave, gradient: Gradient) -> ExplicitWave:
        """Return the wave with the whole slope along each variable in one constant, which is free if it can be."""
        output = wave.output
        parts, below = self._integral(wave, gradient)
        for index in output.of_role(Role.COEFFICIENT):
            if wave.profiles[gradient.function][0].derivative(index) * parts.scale == below and wave.is_free(index):
                wave = wave.shifted(index, wave.reduce(below * output.ring.gen(index) - parts.linear, below))
                break
        for x, name in gradient.slopes:
            speeds = dict(zip(wave.template.continuous, wave.speeds, strict=True))
            if x in speeds:
                parts, below = self._integral(wave, gradient)
                rise = wave.reduce(
                    parts.linear * speeds[x][0] * speeds[self.axis][1], below * speeds[x][1] * speeds[self.axis][0]
                )
                wave = wave.raised(Symbol(name), rise)
        return wave

    def rewritten(self, sketch: Sketch, wave: ExplicitWave, writer: Writer) -> Sketch:
        functions, xi = [*sketch.functions], Symbol(wave.template.xi)
        # If xi is imaginary, cosh(xi) changes its sign, and only the logarithm of its square is real.
        power = 2 if any(above.is_constant() and above.leading_coefficient() < 0 for above, _ in wave.radicands) else 1
        cosh = sum_expression([(1, [(Call("cosh", (xi,)), power)])])
        calls = Call("log", (cosh,)), Call("atan", (Call("sinh", (xi,)),))
        for place, (each, gradient) in enumerate(zip(self.replacements, self.gradients, strict=True)):
            linear, (above, below), angle = wave.profiles[len(functions) + 3 * place :][:3]
            factors = lowest_terms(above, below * power), angle
            slopes = {self.axis: linear} | {x: wave.unknowns[Symbol(k)] for x, k in gradient.slopes}
            level = Symbol(next(sketch.new_names(f"{each.old}0")))
            terms = slope_terms({x: slopes[x] for x in wave.template.variables}, writer)
            sketch, ramp = sketch.with_phase("ramp", Sum((level, *terms)), is_named=False)
            own = [
                writer.term(*factor).times(call).expr for factor, call in zip(factors, calls, strict=True) if factor[0]
            ]
            parts = (Symbol(ramp), *own, functions[gradient.function])
            functions[gradient.function] = Sum(tuple(part for part in parts if part != ZERO))
        return replace(sketch, functions=tuple(functions))

    @staticmethod
    def _integral(wave: ExplicitWave, gradient: Gradient) -> tuple[Integral, Poly]:
        """Return the integral of a profile, with all that its parts are to be divided by."""
        above, below = wave.profiles[gradient.function]
        place, xi = wave.output.labels.index, Symbol(wave.template.xi)
        parts = integral(above, place(Call("tanh", (xi,))), place(Call("sech", (xi,))))
        return parts, below * parts.scale

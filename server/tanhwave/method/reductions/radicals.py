"""How a root of a wave is written: with its perfect powers outside, so that it stays smooth where it is zero."""

from collections import Counter
from collections.abc import Callable, Collection, Iterator, Sequence
from dataclasses import replace
from fractions import Fraction
from math import gcd
from typing import cast

from flint import fmpz

from tanhwave.algebra import Poly, coefficients, degree, lowest_terms
from tanhwave.algebra.factoring import factorisation
from tanhwave.algebra.polynomials import homogenised
from tanhwave.language import map_children, symbols
from tanhwave.language.expressions import (
    Call,
    Expr,
    Negation,
    Number,
    PlusMinus,
    Power,
    Product,
    Quotient,
    Sum,
    Symbol,
    difference,
    integer,
)
from tanhwave.language.families import names_behind
from tanhwave.language.model import SolutionBlock, System
from tanhwave.language.normal import normal
from tanhwave.method.ansatz.output_basis import shifted_phase
from tanhwave.method.reductions.angles import multiple_angle, offset_of
from tanhwave.method.reductions.power_products import PowerProduct
from tanhwave.method.reductions.terms import ONE, ZERO
from tanhwave.method.step1_transform import simplified
from tanhwave.method.step1_transform.constants import IMAGINARY
from tanhwave.method.step5_families.deduplicate.signs import ExplicitWave
from tanhwave.method.step5_families.format.formulas import Writer
from tanhwave.method.step5_families.format.layout import Piece, WrittenTerm

_TWO = Number(Fraction(2))
_HALF = Quotient(ONE, _TWO)
_FURTHEST = 6
"""The zeros of a profile are sought up to this many sites from its middle."""
_ODD = ("tanh", "coth", "sinh", "csch")


def as_product(written: Expr, function: int, wave: ExplicitWave, writer: Writer) -> Expr:
    """Return a profile as a product if it has a multiple zero or poles at several sites, and else as it is."""
    above, below = wave.profiles[function * (1 + wave.template.is_complex)]
    output, xi = wave.output, Symbol(wave.template.xi)
    used = [index for index in output.waves if degree(above, index) > 0]
    if len(used) != 1:
        return (_in_cosh(above, below, used, wave, writer) if used else None) or written
    factors = [(factor, power) for factor, power in factorisation(above) if degree(factor, used[0]) > 0]
    for factor, power in factors:
        match output.labels[used[0]], coefficients(factor, used[0]):
            case Quotient(_, Sum((b, _)) as denominator), [level, _] as parts if level:
                # With W = 1/(b + cosh(2*xi)), 1 - (b + 1)*W is 2*sinh(xi)^2*W, and 1 - (b - 1)*W is 2*cosh(xi)^2*W.
                for name, end in (("sinh", 1), ("cosh", -1)):
                    if wave.vanishes(homogenised(parts, output.one, output.ring.gen(output.labels.index(b)) + end)):
                        rest = writer.term(*lowest_terms(above / factor**power * (2 * level) ** power, below), depth=0)
                        square = Quotient(Power(Call(name, (xi,)), _TWO), denominator)
                        return Product((rest.expr, (PowerProduct.of(square) ** power).written(lambda _: True)))
    return writer.term(above, below, depth=0).expr if any(power > 1 for _, power in factors) else written


def _in_cosh(above: Poly, below: Poly, tangents: Sequence[int], wave: ExplicitWave, writer: Writer) -> Expr | None:
    """Return a profile with poles at several sites as a product of cosh(xi + k*d), if its zeros are at sites too.

    With T = tanh(xi), that factor is (1 + T*tanh(k*d))*cosh(k*d)*cosh(xi).
    """
    output, xi = wave.output, wave.template.xi
    angles = [each for each in output.angles if isinstance(each.argument, Symbol)]
    if len(angles) != 1 or not all(
        isinstance(label := output.labels[i], Call) and label.function == "tanh" for i in tangents
    ):
        return None
    d, t = cast("Symbol", angles[0].argument).name, output.ring.gen(tangents[0])
    h, sech = (output.ring.gen(index) for index in angles[0][:2])
    offsets = {index: offset_of(output.labels[index]) for index in tangents}
    if any(each.keys() - {xi, d} for each in offsets.values()):
        return None
    for index in tangents:  # The first comes first, so its generator is free to stand for T from then on.
        (even, odd), top = multiple_angle(offsets[index].get(d, 0), h), degree(above, index)
        above = homogenised(coefficients(above, index), even * t + odd, even + odd * t)
        below = below * (even + odd * t) ** top
    above, below = wave.reduce(above, below)
    powers = Counter[int]()
    for k in (k for k in range(-_FURTHEST, _FURTHEST + 1) if k):
        even, odd = multiple_angle(k, h)
        for sign in (1, -1):
            while degree(side := above if sign > 0 else below, tangents[0]) > 0 and not side % (even + odd * t):
                rest, scale = side / (even + odd * t), sech ** abs(k)
                above, below = (rest * scale, below) if sign > 0 else (above, rest * scale)
                powers.update({k: sign, 0: -sign})
    if degree(above, tangents[0]) > 0 or degree(below, tangents[0]) > 0:
        return None
    factors = PowerProduct(
        powers=tuple((Call("cosh", (shifted_phase(xi, (k,), [d]),)), n) for k, n in powers.items() if n)
    )
    return Product((writer.term(*wave.reduce(above, below)).expr, factors.written(lambda _: True)))


def chirped(mu: WrittenTerm, profile: Expr, xi: str) -> Expr:
    """Return exp(I*mu*log(profile)) up to a constant factor, which the phase of the carrier takes in."""
    waves = PowerProduct(powers=tuple(each for each in PowerProduct.of(profile).powers if xi in symbols(each[0])))
    if len(waves.powers) == 1:
        ((base, power),) = waves.powers
        if isinstance(base, Call) and base.function == "sech":
            base, power = Call("cosh", base.arguments), -power
        factor = Fraction(mu.numerator * power, mu.denominator)
        mu, waves = mu._replace(numerator=factor.numerator, denominator=factor.denominator), PowerProduct.of(base)
    phase = mu._replace(above=(Piece(IMAGINARY), *mu.above)).times(Call("log", (waves.written(lambda _: True),)))
    return Call("exp", (phase.expr,))


def tidied(block: SolutionBlock, functions: Collection[int], system: System) -> SolutionBlock:
    """Return the block with the roots in some of its functions in their plainest form."""
    variables = {*system.lattice, *system.continuous}

    def varies(expr: Expr) -> bool:
        return not variables.isdisjoint(names_behind(block, [expr]))

    def tidy(expr: Expr) -> Expr:
        match expr:
            case Power(Power(base, exponent), twice) if exponent == _HALF and (power := integer(twice)):
                return (_positive_first(base) ** (power // 2)).written(varies)
            case Power(base, Quotient(Number(above), Number(order))) if order % 2 == 0:
                return _even_root(_positive_first(base), int(above), int(order), varies)
            case Power(base, exponent) if integer(exponent) is None:
                radicand, power = _as_power(_positive_first(base))
                return Power(radicand.written(varies), simplified(Product((Number(Fraction(power)), exponent))))
        return map_children(expr, tidy)

    def whole(formula: Expr) -> Expr:
        value = normal(tidy(formula))
        return value if system.complex_fields else PowerProduct.of(value).written(varies)

    definitions = (replace(f, value=whole(f.value)) if i in functions else f for i, f in enumerate(block.functions))
    return replace(block, functions=tuple(definitions))


def _positive_first(formula: Expr) -> PowerProduct:
    """Return a product with -(1 - tanh) in place of -1 + tanh."""
    whole = PowerProduct.of(formula)
    factors = [PowerProduct(whole.number)]
    for base, power in whole.powers:
        if isinstance(base, Sum) and base.terms[0] == Negation(ONE):
            base = Negation(normal(Sum(tuple(map(Negation, base.terms)))))
        factors.append(PowerProduct.of(base) ** power)
    return PowerProduct.product(factors)


def _as_power(radicand: PowerProduct) -> tuple[PowerProduct, int]:
    """Return a product as the highest power of another, whose factors are all plainly positive."""
    power = gcd(*(k for _, k in radicand.powers))
    parts = (
        [fmpz(each).root(power) for each in radicand.number.as_integer_ratio()] if power and radicand.number > 0 else []
    )
    if not parts or not all(_is_positive(base) for base, _ in radicand.powers):
        return radicand, 1
    number = Fraction(*map(int, parts))
    lower = PowerProduct(number, tuple((base, k // power) for base, k in radicand.powers))
    return (lower, power) if number**power == radicand.number else (radicand, 1)


def _is_positive(factor: Expr) -> bool:
    match factor:
        case Sum((first, Negation(PlusMinus(wave)) | Negation(wave) | PlusMinus(wave) | wave)) if first == ONE:
            return isinstance(wave, Call) and wave.function == "tanh"
    return isinstance(factor, Call) and factor.function in ("sech", "cosh")


def _even_root(radicand: PowerProduct, power: int, order: int, varies: Callable[[Expr], bool]) -> Expr:
    """Return a power of an even root. Unless that power is 1, a factor that is taken out must be positive."""

    def whole(number: int) -> int:
        root = int(fmpz(number).root(order))
        return root if root**order == number else 1

    number = Fraction(whole(abs(radicand.number.numerator)), whole(radicand.number.denominator))
    powers = tuple((base, k // order) for base, k in radicand.powers if k % order == 0 and power == 1)
    outside = PowerProduct(number, powers)
    inside = PowerProduct.product([radicand, outside**-order])
    sign = -1 if inside.number.numerator == 1 and inside.powers and all(k < 0 for _, k in inside.powers) else 1
    factors = [outside**power]
    if inside != PowerProduct():
        rest = (inside**sign).written(varies)
        root = Call("sqrt", (rest,)) if (power, order) == (1, 2) else Power(rest, Number(Fraction(power, order)))
        factors.append(PowerProduct(powers=((root, sign),)))
    return PowerProduct.product(factors).written(varies)


def joins_its_ends(block: SolutionBlock, function: int, system: System) -> bool:
    """Return False if an even root changes its sign between two equal states, or keeps it between opposite ones."""
    definition = block.functions[function]
    is_odd = sum(_odd_powers(PowerProduct.of(definition.value), block, system)) % 2 == 1
    for end in system.ends:
        is_signed = end.function == definition.name and ZERO not in map(simplified, end.states)
        if is_signed and simplified(difference(*end.states) if is_odd else Sum(end.states)) == ZERO:
            return False
    return True


def _odd_powers(formula: PowerProduct, block: SolutionBlock, system: System) -> Iterator[int]:
    variables = {*system.lattice, *system.continuous}
    for base, power in formula.powers:
        if isinstance(base, Call) and base.function in _ODD and variables & names_behind(block, [base]):
            yield power

"""Complex fields as envelopes times carriers."""

from collections.abc import Callable, Container, Iterator, Sequence
from dataclasses import replace
from fractions import Fraction

from tanhwave.algebra import lowest_terms
from tanhwave.language import symbols
from tanhwave.language.expressions import Call, Constant, Expr, Number, Product, Sum, Symbol
from tanhwave.language.normal import normal
from tanhwave.method.ansatz.template import CarrierPhase, Ratio
from tanhwave.method.sketch import Functions, Sketch
from tanhwave.method.step5_families.deduplicate.signs import ExplicitWave
from tanhwave.method.step5_families.format.formulas import Writer
from tanhwave.method.step5_families.format.layout import Piece, WrittenTerm, total

_ZERO, _ONE = Number(Fraction(0)), Number(Fraction(1))
_I, _PI = Piece(Constant("I")), Piece(Constant("pi"))


def envelopes(wave: ExplicitWave, writer: Writer) -> Functions:
    """Return each function without its carriers."""
    return tuple(_envelope(*pair, writer) for pair in zip(wave.profiles[::2], wave.profiles[1::2], strict=True))


def carrier_phases(wave: ExplicitWave, writer: Writer) -> dict[str, Expr]:
    """Return the phase of each carrier that has one, by its name."""
    terms = {each.name: [*_phase(each, wave, writer)] for each in wave.template.carriers}
    return {name: _sum(each) for name, each in terms.items() if each}


def on_carriers(sketch: Sketch, carriers: Sequence[CarrierPhase]) -> Sketch:
    """Return the sketch with each envelope times its carriers, and without the phases that none of them needs."""
    functions = []
    for index, envelope in enumerate(sketch.functions):
        charges = [
            (each.charges[index], each.name) for each in carriers if each.name in sketch.phases and envelope != _ZERO
        ]
        phase = [WrittenTerm(charge, above=(Piece(Symbol(name)),)) for charge, name in charges if charge]
        functions.append(_modulated(envelope, _carrier(phase)) if phase else envelope)
    idle = {each.name for each in carriers}.difference(*map(symbols, functions))
    phases = {name: value for name, value in sketch.phases.items() if name not in idle}
    return replace(sketch, phases=phases, functions=tuple(functions))


def _modulated(envelope: Expr, carrier: Expr) -> Expr:
    return carrier if envelope == _ONE else normal(Product((envelope, carrier)))


def _envelope(real: Ratio, imaginary: Ratio, writer: Writer) -> Expr:
    """Return the sum of the two parts, with their common factors outside a bracket."""
    if not (real[0] and imaginary[0]):
        return (_times_unit(writer.profile(imaginary)) if imaginary[0] else writer.profile(real)).expr
    above, below = (a.gcd(b) for a, b in zip(real, imaginary, strict=True))
    first, second = (_signed((a / above, b / below), writer.profile) for a, b in (real, imaginary))
    bracket = total([first, _times_unit(second)])
    if above.is_one() and below.is_one():
        return bracket.expr
    common = writer.profile((above, below))
    return common._replace(after=(bracket, *common.after)).expr


def _times_unit(term: WrittenTerm) -> WrittenTerm:
    return term._replace(above=(_I, *term.above))


def _carrier(phase: Sequence[WrittenTerm]) -> Expr:
    term = phase[0] if len(phase) == 1 else WrittenTerm(1, above=(total(phase),))
    return Call("exp", (_times_unit(term).expr,))


def _phase(carrier: CarrierPhase, wave: ExplicitWave, writer: Writer) -> Iterator[WrittenTerm]:
    values, xi = dict(zip(wave.template.phase_generators, wave.phases, strict=True)), wave.template.xi
    names = [Symbol(k) for each in wave.template.carriers for k, _, _ in each.lattice]
    variables = iter(wave.template.variables)
    for (_, cosine, sine), variable in zip(carrier.lattice, variables, strict=False):
        if (angle := _angle(values[cosine], values[sine], names, writer)).numerator:
            yield angle.times(Symbol(variable))
    factors: list[tuple[str, Expr]] = [*zip(carrier.continuous, map(Symbol, variables), strict=False)]
    if carrier.chirp:
        factors.append((carrier.chirp, Call("log", (Call("cosh", (Symbol(xi),)),))))
    yield from (
        _signed(values[name], lambda ratio: writer.term(*ratio)).times(factor)
        for name, factor in factors
        if values[name][0]
    )
    if not carrier.order:
        yield WrittenTerm(1, above=(Piece(Symbol(carrier.offset)),))


def _signed(value: Ratio, written: Callable[[Ratio], WrittenTerm]) -> WrittenTerm:
    """Return a ratio with a minus sign in front of its bracket rather than inside."""
    term = written(value)
    is_signed = any(isinstance(piece.base, list) and piece.base[0].numerator < 0 for piece in term.above)
    return written((-value[0], value[1])).signed(negated=True) if is_signed else term


def _angle(cosine: Ratio, sine: Ratio, names: Container[Expr], writer: Writer) -> WrittenTerm:
    """Return the wave number with this cosine and sine. It is an arctangent only where nothing is plainer."""
    first, second = writer.term(*cosine), writer.term(*sine)
    if cosine[0].is_zero():
        return second._replace(denominator=2, above=(_PI,))
    if sine[0].is_zero():
        return WrittenTerm(int(first.numerator < 0), above=(_PI,))
    call = first.signed(negated=first.numerator < 0).expr
    if not (isinstance(call, Call) and call.function in ("cos", "sin") and call.arguments[0] in names):
        tangent = writer.term(*lowest_terms(sine[0] * cosine[1], sine[1] * (cosine[0] + cosine[1])))
        angle = Call("atan", (tangent._replace(numerator=abs(tangent.numerator), plus_minus=False).expr,))
        return WrittenTerm(2, above=(Piece(angle),)).signed(tangent.numerator < 0, tangent.plus_minus)
    k = second._replace(above=(Piece(call.arguments[0]),))
    if call.function == "sin":  # a quarter turn, with k taken off it or added
        quarter = second._replace(denominator=2, above=(_PI,))
        return WrittenTerm(1, above=(total([quarter, k.signed(negated=first.numerator > 0)]),))
    if first.numerator < 0:
        return WrittenTerm(1, above=(total([WrittenTerm(1, above=(_PI,)), k.signed(negated=True)]),))
    return k


def _sum(terms: Sequence[WrittenTerm]) -> Expr:
    return Sum(tuple(term.expr for term in terms)) if len(terms) > 1 else terms[0].expr

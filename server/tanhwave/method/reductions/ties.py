"""How the relation d = c*tau between a delay and a speed goes into a block.

A free constant takes it up if one can. Otherwise it is a `where` line, and the phase is written so that a delay moves
it by the very d of the formulas, which is what lets the block be proved.
"""

from collections.abc import Mapping, Set
from dataclasses import replace
from fractions import Fraction
from itertools import permutations, product

from tanhwave.algebra.polynomials import positive
from tanhwave.language import map_children, substitute, symbols, walk
from tanhwave.language.expressions import Call, Expr, Negation, Number, Product, Quotient, Sum, Symbol
from tanhwave.language.model import Equation
from tanhwave.language.normal import normal
from tanhwave.method.reductions.angles import multiple_angle
from tanhwave.method.reductions.power_products import PowerProduct
from tanhwave.method.reductions.terms import ONE, ZERO
from tanhwave.method.sketch import Sketch
from tanhwave.method.step1_transform import simplified
from tanhwave.method.step5_families.deduplicate.signs import ExplicitWave

_PARITY = dict.fromkeys(("sinh", "tanh", "coth", "csch", "sin"), -1) | dict.fromkeys(("cosh", "sech", "cos"), 1)
_MULTIPLES = (2, -2, 3, -3, 4, -4)


def with_plain_multiples(sketch: Sketch, wave: ExplicitWave) -> Sketch:
    """Return the sketch with 2*d2 in place of d1, and so on, where a line says that tanh(d1) is tanh(2*d2).

    So it is for a delay of half a step.
    """
    output, gen = wave.output, wave.output.ring.gen
    for (first, second), times in product(permutations(output.angles, 2), _MULTIPLES):
        even, odd = multiple_angle(times, gen(second.tanh))
        line = positive((gen(first.tanh) * even - odd).primitive()[1])
        if line in (lines := [*map(positive, wave.conditions)]):
            kept = tuple(each for place, each in enumerate(sketch.conditions) if place != lines.index(line))
            value = _product(Number(Fraction(times)), second.argument)
            return (
                _put_in(replace(sketch, conditions=kept), found)
                if (found := _solved(first.argument, value, sketch))
                else sketch
            )
    return sketch


def tied(sketch: Sketch, phase: str, variable: str, steps: Mapping[str, Expr], stem: str, bound: Set[str]) -> Sketch:
    """Return the sketch without a variable in one phase, whose slope along it must be what these steps add to it.

    A speed that needs a name gets one from the stem. A wave number that is `bound` by a `where` line keeps its name,
    so that it stays plain whether that line can be met.
    """
    along = _slope(sketch.phases[phase], variable)
    sketch = _with_slope(sketch, phase, variable, ZERO)
    slopes = {x: _slope(sketch.phases[phase], x) for x in steps}
    moves = {x: _product(slopes[x], step) for x, step in steps.items() if slopes[x] != ZERO}
    needed = normal(Sum(tuple(moves.values())))
    if along == needed:
        return sketch
    is_bound = not bound.isdisjoint(symbols(along))
    is_short = not any(isinstance(node, (Call, Sum)) for each in moves.values() for node in walk(each))
    is_idle = sketch.names.isdisjoint(symbols(along))
    if (not moves or is_idle or (is_short and not is_bound)) and (found := _solved(along, needed, sketch)):
        return _put_in(sketch, found)
    if not moves:
        return _with_condition(sketch, along, ZERO)
    x = [*moves][-1]
    rest = normal(Sum(tuple(each for each in (along, *(Negation(moves[y]) for y in moves if y != x)) if each != ZERO)))
    wanted = _product(rest, Quotient(ONE, steps[x]))
    if found := _solved(slopes[x], wanted, sketch):
        return _put_in(sketch, found)
    if along != ZERO and sketch.taken.issuperset(symbols(ratio := _product(needed, Quotient(ONE, along)))):
        value = simplified(ratio)
        return _with_condition(
            sketch, *((value.numerator, value.denominator) if isinstance(value, Quotient) else (value, ONE))
        )
    is_shared = any(_slope(sketch.phases[phase], each) == along for each in sketch.taken)
    if isinstance(along, Symbol) and _solved(along, ZERO, sketch) and len(moves) == 1 and not (is_bound or is_shared):
        speed = Symbol(next(sketch.new_names(stem)))
        named = _with_condition(_with_slope(sketch, phase, x, speed), speed, slopes[x])
        return _put_in(named, {along.name: _product(speed, steps[x])})
    return _with_condition(_with_slope(sketch, phase, x, wanted), along, needed)


def _solved(left: Expr, right: Expr, sketch: Sketch) -> dict[str, Expr]:
    """Return the value of a free constant that is the whole left side but for a number, and is not on the right."""
    match PowerProduct.of(left):
        case PowerProduct(number, ((Symbol(name), 1),)) if name not in (
            *sketch.taken,
            *sketch.roots,
            *sketch.names_in(right),
        ):
            return {name: _product(Number(1 / number), right)}
    return {}


def _put_in(sketch: Sketch, values: Mapping[str, Expr]) -> Sketch:
    def put_in(expr: Expr) -> Expr:
        if values.keys().isdisjoint(symbols(expr)):
            return expr
        if isinstance(expr, Sum):
            return normal(Sum(tuple(each for each in map(put_in, expr.terms) if each != ZERO)))
        if isinstance(expr, Symbol):
            return values[expr.name]
        if (
            isinstance(expr, Call)
            and isinstance(argument := put_in(expr.arguments[0]), Negation)
            and expr.function in _PARITY
        ):
            call = Call(expr.function, (argument.operand, *expr.arguments[1:]))
            return call if _PARITY[expr.function] > 0 else Negation(call)
        bases, changed = [base for base, _ in PowerProduct.of(expr).powers], map_children(expr, put_in)
        is_signed = any(isinstance(each, Call) and isinstance(put_in(each), Negation) for each in bases if each != expr)
        if not (is_signed or any(isinstance(base, Symbol) and base.name in values for base in bases)):
            return changed
        return _product(changed, last=bases[-1] if isinstance(expr, Product) else None)

    return sketch.changed(put_in)


def _with_condition(sketch: Sketch, left: Expr, right: Expr) -> Sketch:
    if isinstance(left, Negation):
        left, right = left.operand, normal(Negation(right))
    return sketch if left == right else replace(sketch, conditions=(*sketch.conditions, Equation(left, right)))


def _product(*factors: Expr, last: Expr | None = None) -> Expr:
    """Return a product with its like factors gathered, and its numbers and names first."""
    whole = PowerProduct.product(map(PowerProduct.of, factors))
    powers = sorted(whole.powers, key=lambda each: not isinstance(each[0], Symbol))
    return (
        normal(PowerProduct(whole.number, tuple(powers)).written(lambda base: base == last)) if whole.number else ZERO
    )


def _terms(phase: Expr) -> tuple[Expr, ...]:
    whole = normal(phase)
    return whole.terms if isinstance(whole, Sum) else () if whole == ZERO else (whole,)


def _is_along(term: Expr, variable: str) -> bool:
    return (Symbol(variable), 1) in PowerProduct.of(term).powers


def _slope(phase: Expr, variable: str) -> Expr:
    own = (_product(substitute(term, {variable: ONE})) for term in _terms(phase) if _is_along(term, variable))
    return normal(Sum(tuple(own)))


def _with_slope(sketch: Sketch, phase: str, variable: str, slope: Expr) -> Sketch:
    new = _product(slope, Symbol(variable), last=Symbol(variable))
    terms = (new if _is_along(term, variable) else term for term in _terms(sketch.phases[phase]))
    return replace(sketch, phases={**sketch.phases, phase: normal(Sum(tuple(each for each in terms if each != ZERO)))})

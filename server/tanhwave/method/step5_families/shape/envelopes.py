"""The shape of a complex field, which is that of its modulus, and its name among solitons."""

from collections.abc import Container
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction
from math import prod

from tanhwave.algebra import coefficients
from tanhwave.language import map_children, symbols, walk
from tanhwave.language.expressions import Call, Constant, Expr, Number, Power, Sum, Symbol, difference
from tanhwave.language.model import Definition, SolutionBlock
from tanhwave.language.trees import is_carrier
from tanhwave.method.shape import WaveShape
from tanhwave.method.step1_transform.obstacles import Obstacle
from tanhwave.method.step1_transform.ratios import RationalFunction
from tanhwave.method.step5_families.shape.constants import ZERO, BlockConstants
from tanhwave.method.step5_families.shape.profile import DN, T, UnknownForm, profile_of

_I, _ONE = Constant("I"), Number(Fraction(1))


def has_carrier(function: Definition) -> bool:
    return bool(_carriers(function.value))


def with_intensities(block: SolutionBlock, moduli: Container[int]) -> SolutionBlock:
    """Return the block with the square of the modulus in place of some functions, and without its carriers."""
    phases = {name for each in block.functions for call in _carriers(each.value) for name in symbols(call)}
    inside = {name for each in block.functions for name in symbols(_envelope(each.value, _ONE))}
    return replace(
        block,
        abbreviations=tuple(each for each in block.abbreviations if each.name in inside or not _is_phase(each, phases)),
        functions=tuple(
            replace(each, value=_intensity(each.value)) if index in moduli else each
            for index, each in enumerate(block.functions)
        ),
    )


class EnvelopeConstants(BlockConstants):
    """The constants of a block whose functions are squared, so that its roots often are too."""

    def written(self, value: RationalFunction) -> Expr:
        return super().written(self.without_squared_roots(value))

    def without_squared_roots(self, value: RationalFunction) -> RationalFunction:
        field = self.field
        named: dict[Expr, Expr] = {Symbol(each.name): each.value for each in self.block.abbreviations}

        def power(key: Expr, exponent: int) -> RationalFunction:
            root = named.get(key, key)
            if not (isinstance(root, Call) and root.function == "sqrt" and exponent > 1):
                return field.generator(key) ** exponent
            radicand = self.without_squared_roots(field.evaluate(root.arguments[0], self.atom))
            return radicand ** (exponent // 2) * field.generator(key) ** (exponent % 2)

        above, below = (
            field.total(
                prod((power(key, k) for key, k in powers if isinstance(key, Expr)), start=field.number(number))
                for powers, number in field.terms(poly)
            )
            for poly in (value.numerator, value.denominator)
        )
        return above / below


def named(shape: WaveShape, block: SolutionBlock, index: int, constants: EnvelopeConstants) -> tuple[WaveShape, str]:
    """Return the shape of a function's intensity, with a constant one told apart, and what such a wave is called."""
    value = block.functions[index].value
    phases = [*_carriers(value), *(each.value for each in block.abbreviations if each.name in symbols(value))]
    is_chirped = any(isinstance(node, Call) and node.function == "log" for each in phases for node in walk(each))
    wave = shape.innermost
    name = {"periodic": "periodic envelope", "front": "front"}.get(wave.kind, "")
    if wave.kind == "pulse":
        name = "bright soliton" if wave.ends[0] == ZERO else _on_a_background(value, constants)
    if shape.ends[:1] != (ZERO,) and _is_flat(constants.block.functions[index].value, constants):
        return replace(shape, kind="constant"), "constant modulus"
    return shape, f"chirped {name}" if name and is_chirped else name


def of_modulus(shape: WaveShape) -> WaveShape:
    """Return the shape of the modulus, given that of its square."""
    return replace(shape, ends=tuple(end if end in (None, ZERO, _ONE) else Call("sqrt", (end,)) for end in shape.ends))


def _is_flat(intensity: Expr, constants: EnvelopeConstants) -> bool:
    with suppress(UnknownForm, Obstacle):
        profile = profile_of(intensity, constants, whole=True)
        return not profile.outer and {T, DN}.isdisjoint(constants.without_squared_roots(profile.rational).keys)
    return False


def _on_a_background(value: Expr, constants: BlockConstants) -> str:
    """Name a pulse that does not decay. One that is linear in a tanh dips below its background, or down to zero."""
    field, variables = constants.field, {*constants.system.lattice, *constants.system.continuous}
    variables |= {each.name for each in constants.block.abbreviations if variables.intersection(symbols(each.value))}
    envelope = field.evaluate(_envelope(value, _ONE), constants.atom)
    waves = [key for key in envelope.keys if isinstance(key, Expr) and variables.intersection(symbols(key))]
    if len(waves) != 1 or not (isinstance(tanh := waves[0], Call) and tanh.function == "tanh"):
        return "soliton"
    parts = coefficients(field.current(envelope.numerator), field.slot(tanh))
    return "soliton" if len(parts) != 2 else "grey soliton" if parts[0] else "black soliton"


def _is_phase(abbreviation: Definition, in_carriers: set[str]) -> bool:
    return abbreviation.name in in_carriers and not isinstance(abbreviation.value, Call)


def _carriers(value: Expr) -> list[Call]:
    return [node for node in walk(value) if isinstance(node, Call) and is_carrier(node)]


def _envelope(value: Expr, unit: Expr) -> Expr:
    """Return the envelope, with something else in place of I."""
    if is_carrier(value):
        return _ONE
    return unit if value == _I else map_children(value, lambda each: _envelope(each, unit))


def _intensity(value: Expr) -> Expr:
    """Return the square of the modulus. An envelope is linear in I, as it is written."""
    real = _envelope(value, ZERO)
    if real == _envelope(value, _ONE):
        return Power(real, Number(Fraction(2)))
    return Sum(tuple(Power(part, Number(Fraction(2))) for part in (real, difference(_envelope(value, _ONE), real))))

"""The shape of each function of a family, from its limits and its singularities."""

from collections.abc import Sequence
from dataclasses import replace

from tanhwave.language.expressions import Expr
from tanhwave.language.model import SolutionBlock, System
from tanhwave.method.family import Family, Reality
from tanhwave.method.shape import Backdrop, WaveKind, WaveShape
from tanhwave.method.step1_transform.obstacles import Obstacle
from tanhwave.method.step1_transform.ratios import RationalFunction
from tanhwave.method.step5_families.shape.backdrops import Drift
from tanhwave.method.step5_families.shape.constants import SIGN, BlockConstants, Unlike, with_sign
from tanhwave.method.step5_families.shape.envelopes import (
    EnvelopeConstants,
    has_carrier,
    named,
    of_modulus,
    with_intensities,
)
from tanhwave.method.step5_families.shape.limits import changes_slope, limit
from tanhwave.method.step5_families.shape.powers import shape_of_powers
from tanhwave.method.step5_families.shape.profile import RationalProfile, UnknownForm, profile_of
from tanhwave.method.step5_families.shape.roots import singularity
from tanhwave.method.step5_families.shape.wording import description

Shapes = tuple[tuple[WaveShape, WaveShape], ...]


def described(system: System, family: Family, complex_functions: Sequence[int] = ()) -> Family:
    """Return the family with its shapes, and with a comment on them above the one that names its free constants."""
    if system.complex_fields:
        shapes, words = _of_complex_fields(system, family.block, complex_functions)
    else:
        shapes = shapes_of(system, family.block, family.reality)
        words = description(system, family.block, shapes, is_real=not family.reality.never)
    formulas, free, rest = family.text.rpartition("  # free:")
    comment = f"  # {words}\n" if words else ""
    return replace(family, text=formulas + comment + free + rest, shapes=shapes, description=words)


def _of_complex_fields(system: System, block: SolutionBlock, complex_: Sequence[int]) -> tuple[Shapes, str]:
    """Return the shapes, which for a complex function are those of its modulus, and the words for them."""
    moduli = [index for index, each in enumerate(block.functions) if index in complex_ or has_carrier(each)]
    real = with_intensities(block, moduli)
    shapes, names = [*shapes_of(system, real, Reality())], dict[int, str]()
    for index in moduli:
        upper, names[index] = named(shapes[index][0], block, index, EnvelopeConstants(system, real, Reality()))
        shapes[index] = upper, replace(shapes[index][1], kind=upper.kind)
    words = description(system, real, shapes, is_real=True, envelopes=names)
    return tuple((of_modulus(a), of_modulus(b)) if i in names else (a, b) for i, (a, b) in enumerate(shapes)), words


def shapes_of(system: System, block: SolutionBlock, reality: Reality) -> Shapes:
    """Return the shape of each function, for the upper signs and for the lower ones. Often one serves for both."""
    found, constants = [], EnvelopeConstants if system.complex_fields else BlockConstants
    for index in range(len(block.functions)):
        try:
            found.append((both := _shape(constants(system, block, reality), index), both))
        except Unlike:
            upper, lower = (_shape(constants(system, with_sign(block, sign), reality), index) for sign in "+-")
            found.append((upper, lower))
    return tuple(found)


def _shape(constants: BlockConstants, index: int) -> WaveShape:
    try:
        return _of_formula(constants.block.functions[index].value, constants)
    except (UnknownForm, Obstacle):
        return WaveShape("complex" if constants.reality.never else "unknown", singularity="pole", regular_if=None)


def _of_formula(formula: Expr, constants: BlockConstants) -> WaveShape:
    try:
        return _of_profile(profile_of(formula, constants), constants)
    except UnknownForm:
        if constants.reality.never:
            raise
    drift = Drift(constants.system, constants.block)
    if (rest := drift.without_ramp(formula)) != formula:
        wave = _of_formula(rest, constants)
        is_bent = None in wave.ends and changes_slope(profile_of(rest, constants), constants)
        return _with_backdrop(wave, "two ramps" if is_bent else "ramp", "unbounded")
    if (rest := drift.without_exponentials(formula)) != formula:
        return _with_backdrop(_of_formula(rest, constants), "exponential", "unknown")
    return shape_of_powers(formula, constants)


def _with_backdrop(wave: WaveShape, backdrop: Backdrop, kind: WaveKind) -> WaveShape:
    """Return the shape of the whole function. It has the singularities of its wave, but not the limits."""
    kind = "singular" if wave.is_singular else kind
    return WaveShape(kind, (), wave.singularity, wave.regular_if, wave, backdrop)


def _of_profile(profile: RationalProfile, constants: BlockConstants) -> WaveShape:
    if profile.functions is None:
        return WaveShape("constant", (_written(profile.rational, constants),) * 2)
    fault, regular_if = singularity(profile, constants)
    shape = WaveShape("periodic", (), fault, () if isinstance(regular_if, bool) else regular_if)
    if profile.functions != "hyperbolic":
        return shape
    if constants.reality.never and profile.outer:  # Its limits depend on the branches that it passes through.
        return replace(shape, kind="complex")
    left, right = (limit(profile, end, constants) for end in (-1, 1))
    kind: WaveKind = "unbounded" if left is None or right is None else "front"
    if left and right and (background := _common(left, right, constants)):
        kind = "pulse"
        ends: tuple[Expr | None, ...] = (_written(background, constants),) * 2
    else:
        ends = tuple(_written(end, constants) if end else None for end in (left, right))
    kind = "complex" if constants.reality.never else "singular" if shape.is_singular else kind
    return WaveShape(kind, ends, shape.singularity, shape.regular_if)


def _common(left: RationalFunction, right: RationalFunction, constants: BlockConstants) -> RationalFunction | None:
    """Return the shortest form of both ends, if they are equal. A complex wave is no front, so it needs no proof."""
    jump = (right - left).numerator
    if jump.is_zero():
        return left
    if constants.reality.never or not constants.vanishes(jump):
        return None
    shorter = min(left, right, key=lambda end: len(end.numerator))
    return constants.field.number(0) if constants.vanishes(shorter.numerator) else shorter


def _written(value: RationalFunction, constants: BlockConstants) -> Expr:
    """Return the value as a formula. One such as (1 ± 1)/2 reads better for each sign on its own."""
    for poly in (value.numerator, value.denominator) if SIGN in constants.field.relations else ():
        if len(constants.field.current(poly).subs({constants.field.slot(SIGN): 2})) < len(poly):
            raise Unlike
    return constants.written(value)

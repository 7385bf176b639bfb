"""The real forms of the logarithm that join the states of an `ends` line.

With an imaginary k, the function y is the argument of w = exp(k*y), and the search sees its states only up to whole
turns: sine-Gordon has w = 1 at both ends for `0 to 2*pi`, for `2*pi to 4*pi` and for `0 to 0`. An arctangent shows
how far y really turns. So each is moved by whole turns on to the states, or else dropped. Angles are in quarter turns.
"""

from collections.abc import Iterator, Mapping
from fractions import Fraction
from typing import NamedTuple

from tanhwave.algebra import Poly, TooLong, names_of
from tanhwave.language.expressions import Constant, Expr, Product, Quotient, Sum, difference
from tanhwave.method.ansatz.template import Ratio
from tanhwave.method.printing import polynomial_expression
from tanhwave.method.step5_families.deduplicate.signs import ExplicitWave
from tanhwave.method.step5_families.reality.arctangents import Arctangent
from tanhwave.method.step5_families.reality.atoms import Atoms
from tanhwave.numerics.constants import enclosure

_TURN = 4

Angles = list[Arctangent]
"""The arguments of all functions of one block."""


class Sweep(NamedTuple):
    """The angle from one state to the other, and that halfway between them. They are None unless they are numbers."""

    middle: Fraction | None
    change: Fraction | float | None
    """If it is irrational, it is a bound that tells whether it is less than a turn."""


def sweep(states: tuple[Expr, Expr], scale: Expr) -> Sweep:
    """Return the sweep of a function that is `scale` times an angle."""
    half_turn = Product((scale, Constant("pi")))
    middle = _number(Quotient(Sum(states), half_turn))
    change = _number(Quotient(difference(*states[::-1]), half_turn))
    return Sweep(middle if isinstance(middle, Fraction) else None, None if change is None else 2 * change)


def joining(wave: ExplicitWave, way: list[Angles], sweeps: Mapping[int, Sweep]) -> list[Angles] | None:
    """Return the blocks that join the states, given the sweeps of the named functions by their indices.

    None says that these forms do not settle it.
    """
    if way[0][0].shape == "sinh" and sweeps and sweeps[0].change == 0:
        way = [[way[0][0].as_pulse()]]
    if any(each.middle is None for each in sweeps.values()):
        return way
    if any(angle.background for angle in way[0]):
        return None
    if way[0][0].shape == "line":
        return _line_between(way[0][0], sweeps[0]) if sweeps else way
    found = []
    for angles in way:
        moved = [block for signed in _signs(angles) if (block := _moved(signed, sweeps))]
        found += moved[:1] if _is_own_mirror_image(wave) else moved
    return found


def _line_between(angle: Arctangent, states: Sweep) -> list[Angles] | None:
    """Return 2*atan(p + q*tanh(xi)) moved on to the states, if no odd multiple of pi lies between them."""
    if states.middle is None or states.change is None:
        return None
    quarters = _TURN * round(states.middle / _TURN)
    is_between = 2 * abs(states.middle - quarters) + abs(float(states.change)) < _TURN
    return [[angle._replace(quarters=quarters)]] if is_between else None


def _signs(angles: Angles) -> Iterator[Angles]:
    """Yield the block, or each of its signs if they have different ends."""
    if angles[0].shape != "exp":
        yield angles
        return
    for sign in (1, -1):
        yield [each._replace(multiple=sign * each.multiple, plus_minus=False) for each in angles]


def _moved(angles: Angles, sweeps: Mapping[int, Sweep]) -> Angles | None:
    """Return the block moved by whole turns on to the states, or None if it turns by another amount."""
    moved, directions = [*angles], {1, -1}
    for index, (middle, change) in sweeps.items():
        angle = angles[index]
        offset = (middle or 0) - (angle.multiple // 2 if angle.shape == "exp" else 0)
        if (offset - angle.quarters) % _TURN:
            return None
        moved[index] = angle._replace(quarters=offset)
        if change is None:
            continue
        if angle.shape == "exp":
            directions = {sign for sign in directions if change == sign * angle.multiple}
        elif not (change in (_TURN, -_TURN) if angle.shape == "sinh" else -_TURN < change < _TURN):
            return None
    return moved if directions else None


def _is_own_mirror_image(wave: ExplicitWave) -> bool:
    """Return whether new signs for the free constants reverse xi. A falling kink is then a member of the rising one."""
    ring, reflection = wave.output.ring, wave.template.symmetries[0]
    images = [-each if name in reflection else each for name, each in zip(names_of(ring), ring.gens(), strict=True)]

    def mirrored(poly: Poly) -> Poly:
        return poly.compose(*images)

    def has_parity(ratio: Ratio, sign: int) -> bool:
        return bool(mirrored(ratio[0]) * ratio[1] == sign * ratio[0] * mirrored(ratio[1]))

    return (
        all(has_parity(speed, -1) for speed in wave.speeds)
        and all(has_parity(each, 1) for each in (*wave.profiles, *wave.radicands))
        and all(mirrored(poly) in (poly, -poly) for poly in wave.conditions)
    )


def _number(expr: Expr) -> Fraction | float | None:
    """Return the value of a real constant, or an upper bound on its size if it is not plainly rational."""
    try:
        atoms = Atoms([expr])
        above, below = atoms.ratio(expr)
    except TooLong:
        return None
    if above.is_constant() and below.is_constant():
        return Fraction(int(above.leading_coefficient()), int(below.leading_coefficient()))
    ball = enclosure(Quotient(*(polynomial_expression(poly, atoms.labels) for poly in (above, below))))
    return float(abs(ball).upper()) if ball is not None and ball.imag.is_zero() else None

"""Corners and jumps on the real line, across which a proof on the smooth pieces says nothing.

A formula can only fail to be smooth where the argument of a root, a logarithm or an absolute value is zero, infinite or
on the cut, and where that of an exponential is infinite, as in tanh(1/x). Those places lie on the walls, which are the
factors of the argument whose sign is not known exactly. If there are none, the formula is smooth. Otherwise it is
examined where lines through sample points cross a wall.
"""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from random import Random
from typing import NamedTuple

from flint import acb

from tanhwave.budget import Budget
from tanhwave.verifier import formula as f
from tanhwave.verifier.claim import Claim
from tanhwave.verifier.differentiation import Differentiation
from tanhwave.verifier.exact import questions as exact
from tanhwave.verifier.exact.positivity import NoRealValues
from tanhwave.verifier.exact.ring import DividesByZero, Value
from tanhwave.verifier.exact.translation import Translation, Untranslatable
from tanhwave.verifier.formula import Formula
from tanhwave.verifier.limits import EVALUATIONS, PRODUCTS, TooLarge
from tanhwave.verifier.numeric.balls import Evaluation, Undefined, precision
from tanhwave.verifier.numeric.points import Draw, all_values, point
from tanhwave.verifier.numeric.relaxation import Relaxation
from tanhwave.verifier.numeric.smoothness import BITS, Break, Transect

_DRAWS = (Draw.POSITIVE, *[Draw.REAL] * 8, *[Draw.WIDE] * 3)
_SIGN_CASES = 3
_INSIDE = 2.0**-20
_EXPONENTIAL = ("exp", *f.HYPERBOLIC)
_WITH_POLES = ("tanh", "coth", "sech", "csch")


@dataclass(frozen=True, slots=True)
class Corner:
    function: str | None
    """None for a compound term that an equation differentiates."""
    kind: Break | None = None
    """None for a corner that was neither found nor ruled out."""
    values: Mapping[str, acb] | None = None
    variable: str = ""
    """The variable along which it was crossed."""


class _Subject(NamedTuple):
    """A formula that the equations differentiate up to some order."""

    function: str | None
    formula: Formula
    order: int
    branches: list[Formula]
    images: Sequence[Formula] = ()
    """For an angle, all that the equations take of it apart from its derivatives, such as its sine."""


def may_have_corners(claim: Claim) -> bool:
    return bool(_subjects(claim))


def as_written(claim: Claim) -> Claim:
    """Return the part of a claim in which its constant roots and logarithms are real, and each m is from 0 to 1."""
    sides = [part.arguments[0] for part in f.find(claim.functions.values(), f.WITH_CUTS)]
    for part in f.find(claim.functions.values(), f.JACOBI):
        _, m = part.arguments
        sides += [m, f.subtract(f.ONE, m)]
    return claim.assuming(
        *dict.fromkeys(side for side in sides if side.names and side.names <= claim.real), strict=True
    )


def find_corner(claims: Sequence[Claim]) -> Corner | None:
    """A corner of the first of these claims that has points, or else of the last."""
    with precision(BITS):
        for claim in claims:
            with suppress(TooLarge):
                if next(_points(claim, EVALUATIONS.budget()), None) is not None:
                    break
        return next(filter(None, (_corner(claim, subject) for subject in _subjects(claim))), None)


def _subjects(claim: Claim) -> list[_Subject]:
    """Return the functions, and the differentiated terms of the equations, that hold a part which may not be smooth.

    A function of which the equations take exp, sin or the like is an angle: the turns of its logarithms do not count,
    nor does a jump that the equations cannot see, as that of 2*atan(tan(x)) under a sine.
    """
    varying = {*claim.continuous, f.UNKNOWN}

    def has_pole(part: Formula) -> bool:
        is_singular = part.operation in _WITH_POLES or (part.operation == "power" and part.data < 0)
        return is_singular and not varying.isdisjoint(part.names)

    def branches(*formulas: Formula, skips_logarithms: bool = False) -> list[Formula]:
        return [
            part
            for part in f.find(formulas, (*f.BRANCHING, *_EXPONENTIAL))
            if not varying.isdisjoint(part.arguments[0].names)
            and (part.operation in f.BRANCHING or any(map(has_pole, f.parts(part.arguments))))
            and not (skips_logarithms and part.data == f.WRITTEN)
        ]

    if not branches(*claim.residuals, *claim.functions.values()):
        return []
    turned = {f.undelayed(field.data[0]) for field in f.find(f.find(claim.residuals, _EXPONENTIAL), {"field"})}
    angles = {name for name in claim.functions if f.undelayed(name) in turned}
    subjects = [
        _Subject(
            f.undelayed(name),
            formula,
            max(1, claim.order),
            branches(formula, skips_logarithms=name in angles),
            [image for residual in claim.residuals for image in _images(residual, name, formula)] * (name in angles),
        )
        for name, formula in claim.functions.items()
    ]
    explicit = Differentiation(claim.continuous, claim.lattice, claim.functions).explicit
    for term in f.find(claim.residuals, {"derivative"}):
        if own := branches(term.arguments[0], skips_logarithms=True):
            subjects.append(_Subject(None, explicit(term.arguments[0]), sum(term.data), [*map(explicit, own)]))
    return [subject for subject in subjects if subject.branches]


def _images(part: Formula, function: str, value: Formula) -> Iterator[Formula]:
    """Yield the value, or an exponential of it alone, for each use of the undifferentiated function in the part."""

    def alone(formula: Formula, field: Formula) -> Formula:
        if formula.operation == "field":
            return value if formula is field else f.ZERO
        return f.node(formula.operation, tuple(alone(each, field) for each in formula.arguments), formula.data)

    fields = [each for each in f.find([part], {"field"}) if each.data[0] == function and not each.order]
    if part.operation in ("field", *_EXPONENTIAL):
        yield from (alone(part, field) for field in fields)
    elif fields:
        yield from (image for argument in part.arguments for image in _images(argument, function, value))


def _points(claim: Claim, budget: Budget) -> Iterator[dict[str, acb]]:
    random = Random(1)
    for draw in _DRAWS:
        with suppress(Undefined):
            if evaluate := point(claim, draw, random, budget):
                yield all_values(claim, evaluate)


def _corner(claim: Claim, subject: _Subject) -> Corner | None:
    walls, budget = _walls(claim, subject.branches), EVALUATIONS.budget()
    if not walls:
        return None
    examined = set()
    with suppress(TooLarge):
        for values, wall in ((values, wall) for values in _points(claim, budget) for wall in walls):
            for line, place in _places(claim, wall, values, budget):
                if kind := _break(subject, line, place):
                    return Corner(subject.function, kind, {**line.values, line.variable: place}, line.variable)
                examined.add(wall)
    is_missed = any(is_fold and wall not in examined for wall, is_fold in walls.items())
    return Corner(subject.function) if is_missed and not _has_no_wall(claim, subject, _SIGN_CASES) else None


def _has_no_wall(claim: Claim, subject: _Subject, depth: int) -> bool:
    """Return True if every factor keeps its sign, once the signs of up to so many constants are taken as cases."""
    if not _walls(claim, subject.branches):
        return True
    with suppress(TooLarge):
        for side in exact.undecided(claim, PRODUCTS.budget()) if depth else ():
            if side.names.isdisjoint(claim.variables):
                return all(_has_no_wall(case, subject, depth - 1) for case in claim.by_sign(side))
    return False


def _break(subject: _Subject, line: Transect, place: acb) -> Break | None:
    """Return how the subject fails to be smooth at a place. An angle may jump there if none of its images does."""
    kind = line.break_at(subject.formula, place, subject.order)
    if kind and subject.images and not any(line.break_at(each, place, 0) for each in subject.images):
        return line.break_at(subject.formula, place, subject.order, may_jump=True)
    return kind


def _places(claim: Claim, wall: Formula, values: Mapping[str, acb], budget: Budget) -> Iterator[tuple[Transect, acb]]:
    """Where lines through the point cross the wall within the bounds; or else any place of the wall that is reached.

    The latter finds a wall that only touches zero, as x^2 + y^2 does, and one that no line meets within the bounds.
    """
    variables = [x for x in claim.continuous if x in wall.names]
    is_crossed = False
    for line in (Transect(values, x, budget) for x in variables):
        for place in line.crossings(wall):
            if _is_inside(claim, line, place):
                is_crossed = True
                yield line, place
    if is_crossed:
        return
    moved = Relaxation([wall], _bounds(claim), variables, values, budget).settled(Random(1))
    with suppress(Undefined):
        if moved and abs(Evaluation({**values, **moved}, budget)(wall)) < 2.0 ** -(BITS // 2):
            moved = {x: place if abs(place) > 2.0 ** -(BITS // 5) else acb(0) for x, place in moved.items()}
            line, place = Transect({**values, **moved}, variables[0], budget), moved[variables[0]]
            if _is_inside(claim, line, place):
                yield line, place


def _bounds(claim: Claim) -> list[Formula]:
    return [side for side, _ in claim.inequalities if not side.names.isdisjoint(claim.continuous)]


def _is_inside(claim: Claim, line: Transect, place: acb) -> bool:
    """Whether both sides of the place are within the bounds that the block sets on the variables."""
    with suppress(Undefined):
        return all(line.at(place + offset)(side).real > 0 for side in _bounds(claim) for offset in (_INSIDE, -_INSIDE))
    return False


def _walls(claim: Claim, branches: Sequence[Formula]) -> dict[Formula, bool]:
    """Each wall, and whether it is a fold: a value whose size is taken, as by abs(w) or sqrt(w^2)."""

    def use(translation: Translation) -> list[tuple[Formula, bool]]:
        return [wall for branch in branches for wall in _walls_of(branch, translation)]

    try:
        found = Translation.used(claim.domain_only(), PRODUCTS.budget(), use)
    except NoRealValues:
        return {}
    except (Untranslatable, DividesByZero, TooLarge):
        arguments = [(branch.arguments[0], branch.operation == "abs") for branch in branches]
        found = [*arguments, *((f.invert(argument), False) for argument, _ in arguments)]
    folds = {wall for wall, is_fold in found if is_fold}
    return {wall: wall in folds for wall, _ in found if not wall.names.isdisjoint(claim.continuous)}


def _walls_of(branch: Formula, translation: Translation) -> Iterator[tuple[Formula, bool]]:
    ring, signs = translation.ring, translation.signs
    translation.value(branch)
    value = translation.value(branch.arguments[0])
    if not value.top:
        return
    parts = ring.parts(value)
    if branch.operation in _EXPONENTIAL:
        value = Value(ring.one.top, value.bottom)
    elif not parts or parts[1].top:
        if parts and signs.of(ring.cancel(parts[0])) == (1, True):
            # In the right half-plane it meets the cut only at infinity.
            value = Value(ring.one.top, value.bottom)
        else:
            yield branch.arguments[0], False
    for index, exponent in signs.factored(value)[1].items():
        factor = Value(ring.factors[index], {})
        if not (sign := signs.of(factor)).strict:
            is_sized = branch.operation == "abs" or (branch.operation != "log" and exponent % 2 == 0)
            yield ring.meaning(factor), is_sized and exponent > 0 and not sign.direction and ring.is_real(factor)

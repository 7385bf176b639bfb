"""What is said of a wave is checked by numbers, for random real constants that make the wave real."""

import cmath
import operator
from collections import Counter
from random import Random

from tanhwave.language import members, symbols
from tanhwave.language.expressions import difference
from tanhwave.numerics.evaluation import adjust, evaluator

HOLDS = {"<": operator.lt, ">": operator.gt, "<=": operator.le, ">=": operator.ge, "!=": operator.ne}
FAR, REACH, SAMPLES = 30.0, 9.0, 240


def checked_claims(system, family, trials=12):
    """Check each claim on each sign, and count the claims by kind. The phase is varied through delta."""
    chance, counts = Random(1), Counter()
    for member in members(family.block):
        points = (_real_point(system, family, member, chance) for _ in range(trials))
        for values in [*filter(None, points)][:3]:
            for name, shape in family.shapes_of(member).items():
                wave = evaluator(member.functions[name], system.continuous)
                counts.update(_check(shape, lambda xi, f=wave, v=values: f(v | {"delta": xi}), values))
    return counts


def _number(expr, values):
    return evaluator(expr, ())(values)


def _holds(lines, values):
    return all(HOLDS[each.relation](_number(difference(*each.sides), values).real, 0) for each in lines)


def _real_point(system, family, member, chance):
    names = (*system.parameters, *family.free)
    values = {name: chance.choice((-1, 1)) * chance.uniform(0.3, 1.8) for name in names} | {
        "m": chance.uniform(0.2, 0.8)
    }
    order = [name for name in reversed(names) if any(name in symbols(each) for each in member.conditions)]
    values = adjust(member.conditions, values, order)
    if not values or any(abs(complex(value).imag) > 1e-9 or not 0.05 < abs(value) < 4 for value in values.values()):
        return None
    values = {name: complex(value).real for name, value in values.items()}
    values |= dict.fromkeys((*system.lattice, *system.continuous), 0.0)
    is_usual = "m" not in family.free or 0 < values["m"] < 1
    lines = (*system.assumptions, *member.assumptions, *family.reality.inequalities)
    return values if is_usual and _holds(lines, values) else None


def _check(shape, wave, values):
    def is_close(first, second):
        return cmath.isclose(first, second, rel_tol=1e-5, abs_tol=1e-5)

    if shape.provided:
        yield from _check(shape.wave, wave, values) if _holds(shape.provided, values) else ()
        return
    if shape.backdrop:  # It changes with the variables, which are held at zero.
        yield from _check(shape.wave, wave, values)
        yield shape.backdrop
        return
    assert shape.kind != "unknown"
    yield shape.kind
    for end, side in zip(shape.ends, (-1, 1), strict=False):
        if end:
            assert is_close(wave(side * FAR), _number(end, values)), (shape, values)
        else:  # Rounding ruins the argument of a logarithm farther out.
            first, second, third = (wave(side * xi).real for xi in (6, 7, 8))
            assert abs(third - second) > 0.01, (shape, values)
            assert cmath.isclose(third - second, second - first, rel_tol=0.05), (shape, values)
    if shape.kind in ("front", "pulse"):
        assert is_close(wave(-FAR), wave(FAR)) == (shape.kind == "pulse"), (shape, values)
    if shape.kind == "periodic":
        assert not is_close(wave(FAR), wave(FAR + 0.37)), (shape, values)
    if shape.regular_if is None:
        yield "undecided"
        return
    is_regular = not shape.is_singular and _holds(shape.regular_if, values)
    assert _is_continuous(wave, REACH if all(shape.ends) else 6) == is_regular, (shape, values)
    yield ("sometimes " if shape.regular_if else "") + ("regular" if is_regular else shape.singularity)


def _is_continuous(wave, reach):
    """Close in on the steepest step. It shrinks with the interval, unless there is a pole, a logarithm or a jump."""
    low, high, count = -reach, reach + 0.0123, SAMPLES
    steps = []
    for _ in range(7):
        places = [low + (high - low) * k / count for k in range(count + 1)]
        heights = [wave(xi) for xi in places]
        if not all(map(cmath.isfinite, heights)):
            return False
        step, k = max((abs(heights[k + 1] - heights[k]), k) for k in range(count))
        steps.append(step)
        low, high, count = places[max(k - 1, 0)], places[min(k + 2, count)], 17
    return steps[-1] <= steps[-4] / 40

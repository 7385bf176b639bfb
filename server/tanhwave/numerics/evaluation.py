"""Expressions in floating point, for plots and simulations. No verdict rests on this module."""

import cmath
from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import lru_cache
from itertools import islice
from math import prod
from random import Random

from flint import acb

from tanhwave.language.expressions import Expr
from tanhwave.verifier.differentiation import Differentiation, VaryingModulus
from tanhwave.verifier.formula import JACOBI, Formula, formula_of
from tanhwave.verifier.limits import EVALUATIONS, TooLarge
from tanhwave.verifier.numeric.balls import Evaluation, Undefined, precision
from tanhwave.verifier.numeric.deflation import deflated
from tanhwave.verifier.numeric.roots import Equations, unknowns_for

Function = Callable[[Mapping[str, complex]], complex]

_NAN = complex("nan")


def evaluator(expr: Expr, continuous: Sequence[str] = ()) -> Function:
    """The value of an expression for given values of its names: nan at a pole, or out of the range of floats.

    An expression with derivatives needs the continuous variables of its system.

    >>> from tanhwave.language import read_expression
    >>> evaluator(read_expression("sqrt(a)*sech(x)"))({"a": -4, "x": 0})
    2j
    """
    try:
        return compiled(Differentiation(continuous).explicit(formula_of(expr)))
    except (TooLarge, VaryingModulus):
        return lambda values: _NAN


def compiled(formula: Formula) -> Function:
    """A formula as a list of steps, each of which appends a value to those before it."""
    names = sorted(formula.names)
    places: dict[Formula, int] = {}
    steps: list[Callable[[list[complex]], complex]] = []

    def place(part: Formula) -> int:
        if part.operation == "name":
            return names.index(part.data)
        if part not in places:
            steps.append(_step(part, [place(argument) for argument in part.arguments]))
            places[part] = len(names) + len(steps) - 1
        return places[part]

    result = place(formula)

    def function(values: Mapping[str, complex]) -> complex:
        known = [complex(values[name]) for name in names]
        try:
            for step in steps:
                known.append(step(known))
        except (ArithmeticError, ValueError):
            return _NAN
        return known[result] if cmath.isfinite(known[result]) else _NAN

    return function


def _step(formula: Formula, places: list[int]) -> Callable[[list[complex]], complex]:
    operation, data = formula.operation, formula.data
    if not places:
        constant = complex(Evaluation({})(formula))
        return lambda known: constant
    first, last = places[0], places[-1]
    # Adding 0j turns an imaginary part of -0.0 into 0.0, which is the principal side of the cut.
    match operation:
        case "add":
            return lambda known: sum([known[index] for index in places])
        case "multiply":
            return lambda known: prod([known[index] for index in places])
        case "power":
            return lambda known: complex(known[first] ** data)
        case "root" if data == 2:
            return lambda known: cmath.sqrt(known[first] + 0j)
        case "root":
            return lambda known: complex((known[first] + 0j) ** (1 / data))
        case "raise":
            return lambda known: (known[first] + 0j) ** known[last]
        case "sn" | "cn" | "dn":
            index = JACOBI.index(operation)
            return lambda known: _jacobi(known[first], known[last])[index]
    function = _FUNCTIONS[operation]
    return lambda known: function(known[first] + 0j)


def _sech(z: complex) -> complex:
    decay = cmath.exp(-z if z.real > 0 else z)
    return 2 * decay / (1 + decay * decay)


_FUNCTIONS: dict[str, Callable[[complex], complex]] = {
    **{name: getattr(cmath, name) for name in ("exp", "log", "sinh", "cosh", "tanh")},
    "coth": lambda z: 1 / cmath.tanh(z),
    "sech": _sech,
    "real": lambda z: z,
    "abs": lambda z: complex(abs(z)),
    "norm": lambda z: complex(abs(z) ** 2),
    "conj": lambda z: z.conjugate(),
    "csch": lambda z: _sech(z) / cmath.tanh(z),
}


@lru_cache(maxsize=16)
def _jacobi(z: complex, m: complex) -> tuple[complex, complex, complex]:
    """sn, cn and dn by Gauss's transformation, which takes the modulus to zero quadratically."""
    if m == 1:
        return cmath.tanh(z), _sech(z), _sech(z)
    if abs(m) < 1e-18:
        return cmath.sin(z), cmath.cos(z), 1
    if abs(m) > 1 and m.real > 0:
        k = cmath.sqrt(m)
        sn, cn, dn = _jacobi(k * z, 1 / m)
        return sn / k, dn, cn
    k = m / (1 + cmath.sqrt(1 - m)) ** 2
    if not cmath.isfinite(k) or abs(k) == 1:
        raise OverflowError
    sn, cn, dn = _jacobi(z / (1 + k), k * k)
    below = 1 + k * sn * sn
    return (1 + k) * sn / below, cn * dn / below, (2 - below) / below


def adjust(
    conditions: Sequence[Expr], values: Mapping[str, complex], adjustable: Sequence[str]
) -> dict[str, complex] | None:
    """The values, with some of the adjustable ones moved so that every condition is zero; None if that fails.

    Earlier names are moved first. Real values are preferred, then non-zero ones, then those near the given ones. The
    trivial root of a transcendental condition is never taken.

    >>> from tanhwave.language import read_expression
    >>> adjust([read_expression("a^2 - b")], {"a": 1, "b": 9}, ["a", "b"])
    {'a': (3+0j), 'b': (9+0j)}
    >>> round(adjust([read_expression("c - 2*tanh(c)")], {"c": 0.1}, ["c"])["c"].real, 4)
    1.915
    """
    try:
        return _adjusted([deflated(formula_of(condition)) for condition in conditions], values, adjustable)
    except TooLarge:
        return None


def _adjusted(
    conditions: Sequence[Formula], values: Mapping[str, complex], adjustable: Sequence[str]
) -> dict[str, complex] | None:
    given = {name: acb(value) for name, value in values.items()}
    fallback = None
    with precision(128):
        if _are_met(conditions, given):
            return {name: complex(value) for name, value in values.items()}
        for unknowns, start, is_complex in _starts(conditions, adjustable):
            if fallback and is_complex:
                break
            root = Equations(unknowns, given | start, EVALUATIONS.budget()).approximate_root()
            if root and _are_met(conditions, given | root):
                found = {name: complex(value) for name, value in (given | root).items()}
                if is_complex or all(found[name].imag == 0 and abs(found[name]) > 1e-9 for name in root):
                    return found
                fallback = fallback or found
    return fallback


def _starts(
    conditions: Sequence[Formula], adjustable: Sequence[str]
) -> Iterator[tuple[dict[Formula, str], dict[str, acb], bool]]:
    """Unknowns and their first guesses, and whether those are complex."""
    random, names = Random(1), list(adjustable)
    orders = [names[k:] + names[:k] for k in range(len(names))] + [random.sample(names, len(names)) for _ in range(6)]
    matchings = {frozenset(found.values()): found for order in orders if (found := unknowns_for(conditions, order))}
    for is_complex in (False, True):
        for unknowns in islice(matchings.values(), 8):
            for attempt in range(4):
                moves = {
                    x: complex(random.uniform(-2, 2), is_complex * random.uniform(-1, 1)) for x in unknowns.values()
                }
                yield unknowns, {x: acb(move) for x, move in moves.items() if attempt or is_complex}, is_complex


def _are_met(conditions: Sequence[Formula], values: Mapping[str, acb]) -> bool:
    try:
        evaluate = Evaluation(values)
        return all(abs(evaluate(condition)) < 1e-12 for condition in conditions)
    except Undefined:
        return False

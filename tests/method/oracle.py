"""Whether some families hold the waves of a block, decided in NumPy with none of the product's numerics or algebra.

A member of the block is drawn, and each family's constants are fitted to its values, from many starts at once.
"""

import operator
from functools import reduce

import numpy as np

from tanhwave.language import expressions as tree
from tanhwave.language import members, read_section, read_solution, symbols

STARTS, ROUNDS, POINTS, EXACT = 96, 80, 12, 1e-9


def jacobi(z, m, depth=6):
    """sn, cn and dn by Landen's descending transformation."""
    if not depth:
        return np.sin(z), np.cos(z), 1
    k = (1 - np.sqrt(1 - m)) / (1 + np.sqrt(1 - m))
    s, c, d = jacobi(z / (1 + k), k**2, depth - 1)
    return [top / (1 + k * s**2) for top in ((1 + k) * s, c * d, 1 - k * s**2)]


FUNCTIONS = {
    "coth": lambda z: 1 / np.tanh(z),
    "sech": lambda z: 1 / np.cosh(z),
    "csch": lambda z: 1 / np.sinh(z),
    "cot": lambda z: 1 / np.tan(z),
    "sec": lambda z: 1 / np.cos(z),
    "csc": lambda z: 1 / np.sin(z),
    "atan": np.arctan,
    **{name: lambda z, m, at=at: jacobi(z, m)[at] for at, name in enumerate(["sn", "cn", "dn"])},
}


def value(expr, values):
    match expr:
        case tree.Number(number):
            return np.complex128(number)
        case tree.Symbol(name):
            return values[name]
        case tree.Constant(name):
            return np.complex128(1j if name == "I" else np.pi)
        case tree.Negation(operand):
            return 0 - value(operand, values)
        case tree.Sum(parts) | tree.Product(parts):
            combine = operator.add if isinstance(expr, tree.Sum) else operator.mul
            return reduce(combine, (value(part, values) for part in parts))
        case tree.Quotient(above, below):
            return value(above, values) / value(below, values)
        case tree.Power(base, exponent):
            return value(base, values) ** value(exponent, values)
    return (FUNCTIONS.get(expr.function) or getattr(np, expr.function))(*(value(z, values) for z in expr.arguments))


def roots(goals, unknowns, known, random):
    """Values of the unknowns at which each expression takes its goal, by Levenberg's method. Rows are the starts."""

    def errors(x):
        values = known | {name: x[..., [index]] for index, name in enumerate(unknowns)}
        rows = [np.broadcast_to(value(expr, values) - goal, (*x.shape[:-1], POINTS)) for expr, goal in goals]
        return np.nan_to_num(np.concatenate(rows, axis=-1), nan=1e9, posinf=1e9, neginf=1e9)

    size = len(unknowns)
    x = random.normal(0, 1, (STARTS, size)) + 1j * random.normal(0, 0.3, (STARTS, size))
    damping, error = np.ones((STARTS, 1, 1)), errors(x)
    for _ in range(ROUNDS):
        if (met := np.abs(error).max(axis=1) < EXACT).any():
            return dict(zip(unknowns, x[met][0], strict=True))
        slopes = (errors(x[:, None] + 1e-7 * np.eye(size)) - error[:, None]) / 1e-7
        matrix = slopes.conj() @ slopes.transpose(0, 2, 1) + damping * np.eye(size)
        trial = x - (np.linalg.pinv(np.nan_to_num(matrix)) @ slopes.conj() @ error[..., None])[..., 0]
        is_better = (np.linalg.norm(tried := errors(trial), axis=1) < np.linalg.norm(error, axis=1))[:, None]
        x, error = np.where(is_better, trial, x), np.where(is_better, tried, error)
        damping *= np.where(is_better, 0.2, 4)[..., None]
    return None


@np.errstate(all="ignore")
def holds(text, families, block):
    """Whether each sign of a block is among the families, which need not have been found for this spelling."""
    system, random = read_section(text).system, np.random.default_rng(0)
    points = {name: random.uniform(-0.7, 0.7, POINTS) + 0j for name in (*system.lattice, *system.continuous)}

    def names(member):
        formulas = (*member.functions.values(), *member.conditions)
        return sorted({name for formula in formulas for name in symbols(formula)} - {*points, *system.parameters})

    def is_held(member):
        constants = {name: random.uniform(0.3, 0.9) + 0.05j for name in (*names(member), *system.parameters)}
        if member.conditions:
            tied = sorted({name for condition in member.conditions for name in symbols(condition)})
            constants |= roots([(condition, 0) for condition in member.conditions], tied, constants, random)
        samples = {name: value(formula, constants | points) for name, formula in member.functions.items()}
        for other in (other for family in families for other in members(family.block)):
            goals = [(other.functions[name], row) for name, row in samples.items()]
            goals += [(condition, 0) for condition in other.conditions]
            if roots(goals, names(other), constants | points, random) is not None:
                return True
        return False

    return all(map(is_held, members(read_solution(block, system))))

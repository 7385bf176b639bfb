"""The degrees of a system that is solved through u = w^(1/q), as its user thinks of them: those of u, and not of w."""

import re
from dataclasses import replace

from tanhwave.explain.analysis import Analysis
from tanhwave.explain.hover import FunctionDegree
from tanhwave.language import walk
from tanhwave.language.expressions import Call, Expr, Field, Power, integer
from tanhwave.language.vocabulary import ABS
from tanhwave.lsp.section_cache import SectionCache
from tanhwave.method.family import Degrees

MOST = 6
"""With more vectors of degrees than this, it takes too long to look at the terms of each."""


def may_take_power(analysis: Analysis) -> bool:
    """Return False if the balance is surely that of the user's own functions. This expands nothing."""
    if any(outcome.is_optional for outcome in analysis.outcomes):
        return True
    sides = (side for equation in analysis.system.equations for side in (equation.left, equation.right))
    nodes = [node for side in sides for node in walk(side)]
    powers = [(node.base, integer(node.exponent)) for node in nodes if isinstance(node, Power)]
    squared = {base.span for base, exponent in powers if exponent is not None and exponent % 2 == 0}
    roots = [base for base, exponent in powers if exponent is None]
    calls = (node for node in nodes if isinstance(node, Call))
    roots += [call for call in calls if call.function == "sqrt" or (call.function == ABS and call.span not in squared)]
    return any(map(_has_function, roots))


def for_any_exponent(cached: SectionCache) -> Analysis:
    """Return the analysis with only those degrees that balance whatever the exponents are, if there are any.

    In `u_t + u^p*u_x + u_xxx = 0` that leaves M = 2/p. At M = 1/p the highest terms all come from u_xxx, and cancel
    for particular values of p alone.
    """
    analysis = cached.analysis
    points = next((outcome.degrees for outcome in analysis.outcomes if outcome.degrees), ())
    if not 1 < len(points) <= MOST or not may_take_power(analysis):
        return analysis
    general = [point for point in points if _is_fixed_by_terms(_among(analysis, [point]))]
    return _among(analysis, general) if general else analysis


def raised(cached: SectionCache) -> list[FunctionDegree]:
    """Return the degree of each function if a power of any is taken, and otherwise nothing."""
    if not may_take_power(cached.analysis):
        return []
    degrees = [*filter(None, map(cached.derived(for_any_exponent).function, cached.section.system.functions))]
    return degrees if any(degree.own_values for degree in degrees) else []


def new_name(degree: FunctionDegree) -> str:
    """Return the w of u = w^(1/q), or nothing if the degree is that of the user's function."""
    return degree.polynomials[0][1].partition(" =")[0] if degree.own_values and degree.polynomials else ""


def in_new_degree(formula: str, name: str) -> str:
    """Return a formula in the degree M with that degree named after the new function, if there is one.

    >>> in_new_degree("4*M + 1", "w"), in_new_degree("M_w + M_v", "w"), in_new_degree("M + 3", "")
    ('4*M_w + 1', 'M_w + M_v', 'M + 3')
    """
    return re.sub(r"\bM\b", f"M_{name}", formula) if name else formula


def _has_function(expr: Expr) -> bool:
    return any(isinstance(node, Field) for node in walk(expr))


def _among(analysis: Analysis, points: list[Degrees]) -> Analysis:
    outcomes = (replace(each, degrees=tuple(filter(points.__contains__, each.degrees))) for each in analysis.outcomes)
    return replace(analysis, outcomes=tuple(outcomes))


def _is_fixed_by_terms(analysis: Analysis) -> bool:
    """Return whether terms of different degrees tie, for each function of which a power is taken."""
    degrees = filter(None, map(analysis.function, analysis.system.functions))
    raised = (degree for degree in degrees if degree.own_values)
    return all(any(len({formula for _, formula in tie.terms}) > 1 for tie in each.ties) for each in raised)

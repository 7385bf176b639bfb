"""Branches that the algebra allows and the system does not: pi = 3, sqrt(alpha) = -2, or against an `assume` line."""

from contextlib import suppress
from math import prod

from tanhwave.algebra import Poly
from tanhwave.language import symbols
from tanhwave.language.expressions import Power
from tanhwave.language.model import System
from tanhwave.method.proof import evaluator
from tanhwave.method.step5_build.atoms import Atoms, TooLong
from tanhwave.method.step5_build.charts import plain_order
from tanhwave.method.step5_build.positivity import Region
from tanhwave.method.step5_build.ranges import assumed_positive, range_of
from tanhwave.method.step5_build.text import polynomial_expression
from tanhwave.method.template import Branch, Role

_ROUNDING = 1e-10
_SLACK = 10**12
"""x >= 0 is weakened to x > -1/_SLACK."""


def is_admissible(system: System, branch: Branch) -> bool:
    return _numbers_agree(branch) and not _contradicts_assumptions(system, branch)


def _numbers_agree(branch: Branch) -> bool:
    quantities, component = branch.template.quantities, branch.component
    numbers = [index for index, quantity in enumerate(quantities) if quantity.role == Role.NUMBER]
    for index, quantity in enumerate(quantities):
        is_root = isinstance(quantity.value, Power) or getattr(quantity.value, "function", "") == "sqrt"
        if quantity.role == Role.PARAMETER and is_root:
            above, below = component.reordered(plain_order(branch.template)).reduce(*_generator(branch, index))
            if above.is_constant() and below.is_constant() and above.leading_coefficient() < 0:
                return False
    if not numbers:
        return True
    values = {index: evaluator(quantities[index].value)({}) for index in numbers}
    for link in component.reordered(plain_order(branch.template)).chain:
        if link.variable in numbers and link.poly not in branch.template.relations:
            terms = [int(k) * prod(values[i] ** int(powers[i]) for i in numbers) for powers, k in link.poly.terms()]
            if abs(sum(terms)) > _ROUNDING * sum(map(abs, terms)):
                return False
    return True


def _generator(branch: Branch, index: int) -> tuple[Poly, Poly]:
    return branch.template.ring.gen(index), branch.template.ring.constant(1)


def _contradicts_assumptions(system: System, branch: Branch) -> bool:
    """Only the parameters that an inequality speaks of are known to be real, so all others are eliminated first."""
    inequalities, template = assumed_positive(system), branch.template
    real = {name for expr, _ in inequalities for name in symbols(expr)}
    lowest = [i for i, q in enumerate(template.quantities) if getattr(q.value, "name", None) in {*real, "pi"}]
    if not real or not lowest:
        return False
    chain = branch.component.reordered([*lowest, *(i for i in plain_order(template) if i not in lowest)]).chain
    labels = [quantity.value for quantity in template.quantities]
    conditions = [polynomial_expression(link.poly, labels) for link in chain if link.variable in lowest]
    atoms = Atoms([*conditions, *(expr for expr, _ in inequalities)])
    with suppress(TooLong, ZeroDivisionError):
        ratios = [(atoms.ratio(expr), is_weak) for expr, is_weak in inequalities]
        positive = [above * below * _SLACK + 1 if is_weak else above * below for (above, below), is_weak in ratios]
        anywhere = Region([range_of(label) for label in atoms.labels], strict=True)
        region = anywhere.restricted([poly for poly in positive if not poly.is_constant()])
        zeros = [atoms.ratio(condition)[0] for condition in conditions]
        return not region.is_empty and any(region.sign(poly) for poly in zeros)
    return False

"""Branches that the algebra allows and the system does not: a constant xi, pi = 3, or against an `assume` line."""

from contextlib import suppress
from math import prod

from flint import acb

from tanhwave.algebra import Poly, coefficients, variables
from tanhwave.algebra.isolated import isolating, points
from tanhwave.algebra.points import GenericPoint
from tanhwave.language.domains import compared
from tanhwave.language.expressions import Call, Expr, Power, Symbol
from tanhwave.language.model import System
from tanhwave.method.ansatz.template import Branch, Role
from tanhwave.method.printing import polynomial_expression
from tanhwave.method.step5_families.bounds import TooLong
from tanhwave.method.step5_families.parametrise.orders import plain_order, shown_chain
from tanhwave.method.step5_families.reality.atoms import Atoms
from tanhwave.method.step5_families.reality.positivity import Range, Region
from tanhwave.method.step5_families.reality.ranges import assumed_positive, range_of
from tanhwave.numerics.constants import enclosure

_SLACK = 10**12
"""x >= 0 is weakened to x > -1/_SLACK."""


def is_admissible(system: System, branch: Branch, point: GenericPoint) -> bool:
    """Return False if the branch is ruled out. Where deciding takes too long, the verifier has the last word."""
    template = branch.template
    if not any(template.lattice_phase) and all(map(point.vanishes, template.continuous_phase)):
        return False
    if template.substitution.passes_over(template, point):
        return False
    with suppress(TooLong):
        if system.ends and _is_circular(branch):
            return False
        return _numbers_agree(branch, point) and not _contradicts_assumptions(system, branch, point)
    return True


def may_be_real(system: System, branch: Branch) -> bool:
    """Return False only if the numbers that the branch fixes are at none of its roots those of a real wave.

    That has real parameters. If it is hyperbolic, its phase is real or imaginary, and so is each wave number d:
    tanh(d) is between -1 and 1, or imaginary. If it is elliptic, d is real and 0 < m < 1: see `reality.forms`.
    """
    template = branch.template
    names = {*map(Symbol, system.parameters)}
    labels = [quantity.value for quantity in template.quantities]
    moduli = [labels[index] for index in template.of_role(Role.MODULUS)]
    on_an_axis = template.of_role(Role.SPEED, Role.WAVE_NUMBER) if template.frequency else []
    real = [index for index, label in enumerate(labels) if label in names]
    real += [*template.of_role(Role.MODULUS, Role.WAVE_NUMBER), *on_an_axis]
    links = isolating([link.poly for link in branch.component.chain])
    while links and links[-1].variable not in real:
        links.pop()

    def is_wanted(index: int, value: acb) -> bool:
        if index not in real or (index in on_an_axis and value.real.contains(0)):
            return True
        return range_of(labels[index], moduli).may_hold(value)

    with suppress(TooLong):
        return bool(points(links, is_wanted))
    return True


def _is_circular(branch: Branch) -> bool:
    """Return whether the coefficients of xi are numbers, all imaginary at each root. Such a wave never settles."""
    phase = branch.template.of_role(Role.SPEED, Role.WAVE_NUMBER)
    links = isolating([link.poly for link in branch.component.chain])
    if not {*phase} <= {link.variable for link in links}:
        return False
    return all(point[index].real.contains(0) for point in points(links, lambda *_: True) for index in phase)


def _numbers_agree(branch: Branch, point: GenericPoint) -> bool:
    """Return False if a number such as pi fails an equation that it must meet, or a principal root must be negative."""
    quantities = branch.template.quantities
    numbers = [index for index, quantity in enumerate(quantities) if quantity.role == Role.NUMBER]
    roots = [index for index, each in enumerate(quantities) if each.role == Role.PARAMETER and _is_root(each.value)]
    if not numbers and not roots:
        return True
    values = {index: ball for index in numbers if (ball := enclosure(quantities[index].value)) is not None}
    for variable, poly in shown_chain(branch, point, plain_order(branch.template)):
        if variable in roots and poly.total_degree() == len(variables(poly)) == 1:
            offset, slope = coefficients(poly, variable)
            if (offset * slope).leading_coefficient() > 0:
                return False
        if values.keys() >= {*variables(poly)} and poly not in branch.template.relations:
            terms = [int(k) * prod(values[i] ** int(powers[i]) for i in values) for powers, k in poly.terms()]
            if not acb(sum(terms)).contains(0):
                return False
    return True


def _is_root(value: Expr) -> bool:
    match value:
        case Call("sqrt"):
            return True
        case Power(_, exponent):
            ball = enclosure(exponent)
            return ball is not None and abs(ball) < 1
    return False


def _contradicts_assumptions(system: System, branch: Branch, point: GenericPoint) -> bool:
    """Return whether no real parameters meet the assumptions. The rest may be complex, and are eliminated."""
    inequalities, template = assumed_positive(system), branch.template
    real = {*system.domains.real, *(symbol.name for symbol in compared(system.assumptions))}
    if not real:
        return False
    labels = [quantity.value for quantity in template.quantities]
    lowest = [
        index
        for index, quantity in enumerate(template.quantities)
        if quantity.role == Role.PARAMETER and isinstance(quantity.value, Symbol) and quantity.value.name in real
    ]
    numbers = [index for index, quantity in enumerate(template.quantities) if quantity.role == Role.NUMBER]
    lowest[:0] = [index for index in numbers if range_of(labels[index]) != Range()]
    chain = shown_chain(branch, point, [*lowest, *(i for i in plain_order(template) if i not in lowest)])
    conditions = [polynomial_expression(link.poly, labels) for link in chain if link.variable in lowest]
    atoms = Atoms([*conditions, *(expr for expr, _ in inequalities)])
    ratios = [(atoms.ratio(expr), is_weak) for expr, is_weak in inequalities]
    positive = [above * below * _SLACK + 1 if is_weak else above * below for (above, below), is_weak in ratios]
    anywhere = Region([range_of(label) for label in atoms.labels], strict=True)
    region = anywhere.restricted([poly for poly in positive if not poly.is_constant()])

    def is_impossible(zero: Poly) -> bool:
        if len(used := variables(zero)) != 1:
            return region.sign(zero) != 0
        near_roots = (anywhere.within({used[0]: root}) for root in region.roots(zero))
        return all(any(near.sign(poly) < 0 for poly in positive) for near in near_roots)

    return not region.is_empty and any(is_impossible(atoms.ratio(condition)[0]) for condition in conditions)

"""Whether the waves of a branch are among those of a family, where no map between their constants is known.

That happens between two reductions of one system, between two ways of writing the distance of two poles, where sites
merge, and where taking a root cancels a denominator. The branch is irreducible, so it lies in the family if a generic
member does. One is drawn, with large whole numbers for its free constants. The equations that make it a member of the
family, at a shifted phase, are then solved exactly. If that takes too long, both are kept.
"""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from fractions import Fraction
from random import Random

from tanhwave.algebra.polynomials import initial
from tanhwave.language import substitute, symbols
from tanhwave.language.expressions import Expr, Number, Power, Product, Quotient, Symbol, difference
from tanhwave.language.model import System
from tanhwave.method.ansatz import ANSATZE
from tanhwave.method.ansatz.output_basis import collected
from tanhwave.method.ansatz.template import Branch, PhaseShift, Ratio, Role, Template
from tanhwave.method.printing import polynomial_expression
from tanhwave.method.step1_transform.constants import AtomTable, Regrouped
from tanhwave.method.step1_transform.expansion import Expansion
from tanhwave.method.step1_transform.obstacles import Obstacle
from tanhwave.method.step1_transform.ratios import expansion_budget
from tanhwave.method.step5_families import bounds
from tanhwave.method.step5_families.deduplicate.signs import ExplicitWave

_BITS = 40
"""A member with free constants of this length is special in a given way about once in 10^11 draws."""
_NO_VARIABLES = System(None, (), (), (), (), ())


def are_unrelated(narrow: Template, wide: Template) -> bool:
    """Return whether two templates may share waves that a comparison of their constants would not show."""
    poles = len(narrow.of_role(Role.WAVE))
    if narrow.substitution != wide.substitution:
        # With one pole, a reduction that searches the reciprocals too has said by `missed_by` which waves repeat.
        return poles > 1 or not (narrow.substitution.reciprocals_searched and wide.substitution.reciprocals_searched)
    shapes = [[each.name for each in one.quantities if each.role == Role.SHAPE] for one in (narrow, wide)]
    is_alike = (narrow.ansatz, narrow.degrees, poles) == (wide.ansatz, wide.degrees, len(wide.of_role(Role.WAVE)))
    is_merged = is_alike and len(narrow.of_role(Role.WAVE_NUMBER)) < len(wide.of_role(Role.WAVE_NUMBER))
    return poles > 1 and (is_merged or (all(shapes) and shapes[0] != shapes[1]))


def lies_in(branch: Branch, wave: ExplicitWave) -> bool:
    """Return whether a generic wave of the branch is one of these, for some choice of the signs of their roots."""
    narrow, output = branch.template, wave.output
    if narrow.variables != wave.template.variables or not narrow.substitution.is_comparable(wave.template.substitution):
        return False
    shared = {name for each in narrow.quantities if each.role <= Role.MODULUS for name in symbols(each.value)}
    primes = {name: Symbol(f"{name}'") for label in output.labels for name in symbols(label) if name not in shared}
    labels = [substitute(label, primes) for label in output.labels]
    own = (Symbol(name) for each in narrow.quantities for name in symbols(each.value) if name not in shared)
    table = AtomTable(exponential=dict.fromkeys([*own, *primes.values()], True))
    for shift in ANSATZE[wave.template.ansatz].phase_shifts(wave.template, narrow, primes):
        equations = _equations(branch, wave, [shift.images.get(each, each) for each in labels], shift)
        with suppress(bounds.TooLong, Obstacle):
            if _have_root(*equations, shift.squares, narrow.xi, table):
                return True
    return False


def _equations(
    branch: Branch, wave: ExplicitWave, labels: Sequence[Expr], shift: PhaseShift
) -> tuple[list[Expr], list[Expr]]:
    """Return what is zero, and what is not, if the drawn member is one of the waves."""
    narrow, output, random = branch.template, wave.output, Random(0)
    own = [quantity.value for quantity in narrow.quantities]

    def quotient(ratio: Ratio, names: Sequence[Expr]) -> Expr:
        return Quotient(*(polynomial_expression(poly, names) for poly in ratio))

    profiles = tuple(quotient(each, own) for each in narrow.profiles)
    profiles += tuple(narrow.unknowns)
    theirs = tuple(quotient(each, labels) for each in (*wave.profiles, *wave.unknowns.values()))
    zero = narrow.substitution.differences(profiles, wave.template.substitution, theirs)
    fixed = {*(link.variable for link in branch.component.chain), *narrow.of_role(Role.WAVE)}
    free = (label for index, label in enumerate(own) if index not in fixed)
    zero += [difference(label, Number(Fraction(random.getrandbits(_BITS)))) for label in free]
    zero += [polynomial_expression(link.poly, own) for link in branch.component.chain]
    relations = map(output.poly, wave.template.relations)
    zero += [polynomial_expression(poly, labels) for poly in (*wave.conditions, *relations)]
    for root, radicand in zip(labels, wave.radicands, strict=False):
        zero.append(difference(Power(root, Number(Fraction(2))), quotient(radicand, labels)))
    for speed, other in zip(narrow.continuous_phase, wave.speeds, strict=True):
        scaled = Product((Number(shift.scale), polynomial_expression(speed, own)))
        zero.append(difference(scaled, quotient(other, labels)))
    nonzero = [polynomial_expression(initial(wave.conditions[line], i), labels) for line, i in wave.quotients.items()]
    return [*zero, *shift.relations], nonzero + [polynomial_expression(poly, own) for poly in narrow.nonzero]


def _have_root(
    zero: Sequence[Expr], nonzero: Sequence[Expr], squares: Mapping[Expr, Expr], xi: str, table: AtomTable
) -> bool:
    """Return whether some constants make these zero for every xi, while those and all divisors are not."""
    while True:
        with suppress(Regrouped):
            expansion = Expansion(_NO_VARIABLES, table, expansion_budget())
            field = expansion.ratios
            for function, square in squares.items():
                field.root(function, 2, expansion.value(square))
            values = [expansion.value(each) for each in (*zero, *nonzero)]
            break
    waves = [field.slot(key) for key in field if isinstance(key, Expr) and xi in symbols(key)]
    relations = [field.current(poly) for key, poly in field.relations.items() if key not in squares]
    polys = [field.current(each.numerator) for each in values]
    equations = [part for poly in polys[: len(zero)] for part in collected(poly, waves).values()]
    divisors = [*polys[len(zero) :], *map(field.current, field.divisors)]
    constant = [poly for poly in divisors if not any(poly.degrees()[index] for index in waves)]
    return bool(bounds.decompose([*relations, *equations], constant, bounds.BEARABLE // 2))

"""The reduction u = w + k*n + omega*t, for functions that appear only in derivatives and differences.

If a constant can be added to some functions together, so can a linear background: all that is left of it in the
equations are its slopes. Those are further unknowns, which may change the speed of the wave.
"""

from __future__ import annotations

from collections.abc import Hashable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import TYPE_CHECKING

from flint import fmpz_mat

from tanhwave.algebra import GenericPoint
from tanhwave.language import symbols
from tanhwave.language.expressions import Expr, Field, Sum, Symbol
from tanhwave.language.normal import normal
from tanhwave.method.printing import sum_expression
from tanhwave.method.reductions.backgrounds import Background, OnBackground, may_ride, scaled, slope_terms, with_names
from tanhwave.method.reductions.terms import Factors, checked, rewritten, written_key
from tanhwave.method.sketch import Sketch
from tanhwave.method.step1_transform import Collected, ExpandedSystem, Jet
from tanhwave.method.substitution import ReducedSystem, Replacement, Unknown

if TYPE_CHECKING:
    from tanhwave.method.ansatz.template import Template
    from tanhwave.method.step5_families.deduplicate.signs import ExplicitWave
    from tanhwave.method.step5_families.format.formulas import Writer


def reduce(given: ReducedSystem) -> Iterator[ReducedSystem]:
    """Yield the system for the waves on a ramp, if it has a symmetry of translation."""
    if not (free := may_ride(given)):
        return
    whole, system = checked(given), given.system
    if not (found := _translations(whole, free)):
        return
    ramps, names = with_names(given, found)
    replacements = tuple(
        Replacement(system.functions[f], name, Sum((Symbol(name), *(each.of(f) for each in ramps if each.weights[f]))))
        for f, name in names.items()
    )
    unknowns = tuple(Unknown(Symbol(k), x == system.time) for each in ramps for x, k in each.slopes)
    change = Ramp(
        replacements, "Add a ramp:", unknowns=unknowns, scope="on a ramp", has_lattice=bool(system.lattice), ramps=ramps
    )
    yield rewritten(given, whole, change, partial(_factors, whole, names, ramps))


def _translations(whole: ExpandedSystem, free: Sequence[int]) -> list[tuple[int, ...]]:
    """Return a basis of the constants that can be added to the functions without changing any term's sum."""
    rows: dict[Hashable, list[int]] = {}
    for place, terms in enumerate((*whole.equations, *whole.denominators)):
        for term in terms:
            for key, power in term.factors:
                if isinstance(key, Jet) and key.function in free and not any(key.orders):
                    rest = frozenset((each, k - (each == key)) for each, k in term.factors if k - (each == key))
                    for atoms, number in term.coefficient.items():
                        row = rows.setdefault((place, rest, frozenset(atoms)), [0] * len(free))
                        row[free.index(key.function)] += power * number
    kernel, size = fmpz_mat([*rows.values(), [0] * len(free)]).nullspace()
    basis = fmpz_mat(kernel.transpose().tolist()[:size]).rref()[0].tolist() if size else []
    places = range(len(whole.system.functions))
    return [scaled([int(row[free.index(f)]) if f in free else 0 for f in places]) for row in basis]


def _factors(
    whole: ExpandedSystem, names: Mapping[int, str], ramps: Sequence[Background], term: Collected, _: Collected
) -> Factors:
    system = whole.system
    for key, power in term.factors:
        if not (isinstance(key, Jet) and key.function in names):
            yield written_key(whole, key), power
            continue
        steps = (*key.shift, *key.orders) if not any(key.orders) else (*[0] * len(system.lattice), *key.orders)
        rise = [
            (each.weights[key.function] * step, [(Symbol(k), 1)])
            for each in ramps
            for (_x, k), step in zip(each.slopes, steps, strict=True)
            if each.weights[key.function] * step and sum(key.orders) <= 1
        ]
        yield Sum((Field(names[key.function], key.shift, key.orders), sum_expression(rise))), power


@dataclass(frozen=True)
class Ramp(OnBackground):
    ramps: tuple[Background, ...] = ()

    def excludes(self, template: Template, point: GenericPoint) -> bool:
        """Without any slope, it is a wave of the plain search."""
        return all(point.vanishes(template.ring.gen(template.unknowns[each.value])) for each in self.unknowns)

    def rewritten(self, sketch: Sketch, wave: ExplicitWave, writer: Writer) -> Sketch:
        functions = [*sketch.functions]
        for each in self.ramps:
            if terms := slope_terms({x: wave.unknowns[Symbol(k)] for x, k in each.slopes}, writer):
                sketch, name = sketch.with_phase(
                    "ramp", Sum(terms), is_named=any(abs(k) > 1 or k < 0 for k in each.weights)
                )
                for function, weight in enumerate(each.weights):
                    own: Expr = sum_expression([(weight, [(Symbol(name), 1)])])
                    if weight:
                        functions[function] = _after_level(functions[function], own, wave.template.xi)
        return replace(sketch, functions=tuple(functions))


def _after_level(profile: Expr, ramp: Expr, xi: str) -> Expr:
    """Return the sum, with the ramp between the constant terms and the wave."""
    terms = whole.terms if isinstance(whole := normal(profile), Sum) else (whole,)
    return Sum(
        (*(each for each in terms if xi not in symbols(each)), ramp, *(each for each in terms if xi in symbols(each)))
    )

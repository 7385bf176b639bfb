"""The reduction of delays and advances to sites: u(t + tau) is u[j+1] on a lattice with one more variable.

A delay moves xi by c*tau, just as a step along a lattice moves it by d. So the five steps find waves for every d, and
those are kept for which d = c*tau. That relation is no polynomial, and is added to the block at the end. The same holds
for every other phase that is linear in the variables, such as that of a carrier.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from itertools import islice
from math import lcm
from typing import TYPE_CHECKING, NamedTuple

from flint import fmpq_mat, fmpz, fmpz_mat

from tanhwave.algebra import GenericPoint
from tanhwave.algebra.isolated import isolating
from tanhwave.language import limits, map_children, write
from tanhwave.language.delays import delayed_fields
from tanhwave.language.expressions import Expr, Field, Number, Product, Sum
from tanhwave.language.model import Equation, System
from tanhwave.method.ansatz import SIMPLEST
from tanhwave.method.ansatz.template import Role, Template
from tanhwave.method.reductions.terms import ZERO
from tanhwave.method.sketch import Sketch
from tanhwave.method.step1_transform import Unsupported, simplified, value_of
from tanhwave.method.step1_transform.expansion import as_assumed
from tanhwave.method.step1_transform.obstacles import Obstacle, limit_obstacle
from tanhwave.method.step1_transform.text import ratio_expression
from tanhwave.method.substitution import ReducedSystem, Substitution

if TYPE_CHECKING:
    from tanhwave.method.step5_families.deduplicate.signs import ExplicitWave
    from tanhwave.method.step5_families.format.formulas import Writer

Advance = tuple[Expr, ...]


class Direction(NamedTuple):
    """A new lattice variable, with what one step along it adds to each continuous variable that it moves."""

    variable: str
    steps: tuple[tuple[str, Expr], ...]


def reduce(given: ReducedSystem) -> Iterator[ReducedSystem]:
    """Yield the system on the wider lattice. A wave that stands still feels no delay, and has a system of its own."""
    system = given.system
    if not any(delayed_fields(system)):
        return
    yield _on_lattice(given)
    if system.time and not system.complex_fields:
        place = system.continuous.index(system.time)
        if any(field.advance[place] != ZERO for field in delayed_fields(system)):
            yield _on_lattice(_standing(given, place))


def _with_fields(system: System, change: Callable[[Field], Field]) -> tuple[Equation, ...]:
    def changed(expr: Expr) -> Expr:
        return change(expr) if isinstance(expr, Field) else map_children(expr, changed)

    return tuple(replace(each, left=changed(each.left), right=changed(each.right)) for each in system.equations)


def _standing(given: ReducedSystem, time: int) -> ReducedSystem:
    system = given.system

    def undelayed(field: Field) -> Field:
        advance = tuple(ZERO if place == time else each for place, each in enumerate(field.advance))
        return replace(field, advance=advance if {*advance} - {ZERO} else ())

    step = tuple(int(place == time) for place in range(len(system.continuous)))
    at_rest = (Equation(Field(name, (0,) * len(system.lattice), step), ZERO, system.span) for name in system.functions)
    standing = replace(system, equations=(*_with_fields(system, undelayed), *at_rest))
    return replace(given, system=standing).substituted(AtRest(purpose="A standing wave feels no delay:"))


@dataclass(frozen=True)
class AtRest(Substitution):
    """No function changes, and each gets one more equation, which says that it does not change with time."""

    needs_real_waves: bool = True

    def formulas(self, system: System) -> list[str]:
        return [f"{write(each.left, system)} = 0" for each in system.equations[-len(system.functions) :]]


def _on_lattice(given: ReducedSystem) -> ReducedSystem:
    system = given.system
    if not (fields := [*delayed_fields(system)]):
        return given
    units, sites = _units(system, fields)
    variables = [*islice(system.new_names("jl"), len(units))]
    directions = tuple(
        Direction(name, tuple((x, step) for x, step in zip(system.continuous, unit, strict=True) if step != ZERO))
        for name, unit in zip(variables, units, strict=True)
    )

    def sited(field: Field) -> Field:
        return replace(field, shift=(*field.shift, *sites.get(field.advance, (0,) * len(units))), advance=())

    wider = replace(system, lattice=(*system.lattice, *variables), equations=_with_fields(system, sited))
    plain = (replace(each, orders=(0,) * len(each.orders)) for each in fields)
    shown = {each.advance: f"{write(each, system)} = {write(sited(each), wider)}" for each in [*plain][::-1]}
    change = Delays(
        purpose="Take a delay for a step along a lattice:",
        directions=directions,
        shown=(*shown.values(),),
        is_wide=len(wider.lattice) > 1,
    )
    return replace(given, system=wider).substituted(change)


def _units(system: System, fields: Sequence[Field]) -> tuple[list[Advance], dict[Advance, tuple[int, ...]]]:
    """Return the fewest advances of which all are whole multiples and sums, and those multiples for each."""
    rows = {field.advance: _parts(field, system) for field in fields}
    keys = list(dict.fromkeys(key for row in rows.values() for key in row))
    scale = lcm(*(value.denominator for row in rows.values() for value in row.values()))
    table = [[int(row.get(key, 0) * scale) for key in keys] for row in rows.values()]
    basis = [row for row in fmpz_mat(table).hnf().tolist() if any(row)] if keys else []
    if not basis:
        return [], dict.fromkeys(rows, ())
    across = fmpq_mat(fmpz_mat(basis)).transpose()
    multiples = fmpq_mat(fmpz_mat(table)) * across * (across.transpose() * across).inv()
    sites = {advance: tuple(map(int, row)) for advance, row in zip(rows, multiples.tolist(), strict=True)}
    if far := [field for field in fields if max(map(abs, sites[field.advance])) > limits.SHIFT]:
        raise Unsupported([limit_obstacle("a delay in units of their common measure", limits.SHIFT).at(far[0].span)])

    def step(row: Sequence[fmpz], axis: int) -> Expr:
        own = ((Fraction(int(k), scale), part) for k, (place, part) in zip(row, keys, strict=True) if place == axis)
        return simplified(Sum(tuple(Product((Number(k), part)) for k, part in own)))

    return [tuple(step(row, axis) for axis in range(len(system.continuous))) for row in basis], sites


def _parts(field: Field, system: System) -> dict[tuple[int, Expr], Fraction]:
    """Return an advance as rational multiples of unlike terms, by the place of the variable and the term."""
    found = {}
    for axis, formula in enumerate(field.advance):
        try:
            value = value_of(as_assumed(formula, system))
        except Obstacle as obstacle:
            raise Unsupported([obstacle.at(field.span)]) from None
        for powers, number in value.field.terms(value.numerator):
            term = value.field.monomial(powers) / value.field.whole(value.denominator)
            found[axis, ratio_expression(term / value.field.number(term.content()))] = number * term.content()
    return found


@dataclass(frozen=True)
class Delays(Substitution):
    """A delay is real, and a wave number that is not would need a complex one."""

    needs_real_waves: bool = True
    directions: tuple[Direction, ...] = ()
    shown: tuple[str, ...] = ()
    is_wide: bool = False
    """Whether the new lattice has several variables. The wider classes then take minutes."""

    def promised(self, ansatz: str, degree: int) -> int:
        return 0 if self.is_wide and ansatz != SIMPLEST.name else degree

    def formulas(self, system: System) -> list[str]:
        return [*self.shown]

    def excludes(self, template: Template, point: GenericPoint) -> bool:
        """A delay cannot move a wave that does not depend on its variable.

        Nor can d = c*tau hold if tanh(d), c and tau are all algebraic numbers, by the theorem of Lindemann.
        """
        moved = dict(zip(template.variables, template.lattice_phase, strict=False))
        speeds = dict(zip(template.continuous, template.continuous_phase, strict=True))
        fixed = {link.variable for link in isolating([link.poly for link in point.component.chain])}
        has_numbers = template.frequency and fixed.issuperset(template.of_role(Role.WAVE_NUMBER, Role.SPEED))
        return any(
            all(point.vanishes(speeds[x]) for x, _ in steps)
            or (has_numbers and all(value_of(step).rational for _, step in steps))
            for variable, steps in self.directions
            if moved[variable]
        )

    def left_out(self, periodic: bool) -> Iterator[str]:
        if periodic:
            yield "Not listed: waves whose period is a small multiple of a delay, such as those of Kaplan and Yorke."

    def rewritten(self, sketch: Sketch, wave: ExplicitWave, writer: Writer) -> Sketch:
        from tanhwave.method.reductions.ties import tied, with_plain_multiples  # the editor starts without step 5

        sketch = with_plain_multiples(sketch, wave)
        bound = sketch.bound
        for name in sketch.phases:
            for variable, steps in self.directions:
                sketch = tied(sketch, name, variable, dict(steps), "c" if name == wave.template.xi else "omega", bound)
        return sketch

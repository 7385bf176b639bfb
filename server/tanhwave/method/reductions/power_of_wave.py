"""The substitution u = w^(1/q): how it turns a wave back, and which waves it passes over."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import TYPE_CHECKING, NamedTuple

from tanhwave.algebra import GenericPoint, degree
from tanhwave.language import substitute, symbols
from tanhwave.language.expressions import (
    Call,
    Expr,
    Negation,
    Number,
    Power,
    Product,
    Quotient,
    Sum,
    Symbol,
    difference,
    integer,
)
from tanhwave.language.model import SolutionBlock, System
from tanhwave.language.normal import normal
from tanhwave.language.wording import Prose, listed, marked
from tanhwave.method.ansatz.template import Branch, Role, Template
from tanhwave.method.reductions.masks import Base
from tanhwave.method.reductions.terms import ONE, ZERO
from tanhwave.method.sketch import Functions, Sketch
from tanhwave.method.step1_transform import simplified, value_of
from tanhwave.method.step1_transform.constants import IMAGINARY
from tanhwave.method.step1_transform.obstacles import Obstacle
from tanhwave.method.substitution import Substitution

if TYPE_CHECKING:
    from tanhwave.method.step5_families.deduplicate.signs import ExplicitWave
    from tanhwave.method.step5_families.format.formulas import Writer

_EXAMPLES = 3
_SIMPLE = 1000
"""A value counts as a simple fraction if its numerator and denominator are below this."""
_HALF = Number(Fraction(1, 2))


class Root(NamedTuple):
    """A function, by its index, with base(u) = sign*w^(1/q)*exp(I*chirp*log(w))."""

    function: int
    name: str
    q: Expr
    base: Base
    is_positive: bool
    """Whether w must be positive. Only a reciprocal need not be."""
    is_negated: bool = False
    chirp: str = ""

    @property
    def size(self) -> Expr:
        """Return q without its sign."""
        return simplified(Negation(self.q)) if is_negative(self.q) else self.q

    def power(self, function: Expr) -> Expr:
        """Return w in terms of the old function, but for its sign."""
        base = self.base.of(function) if self.base != Base() else function
        if self.size == normal(_HALF):
            value: Expr = Call("sqrt", (base,))
        else:
            value = base if self.size == ONE else Power(base, self.size)
        return Quotient(ONE, value) if is_negative(self.q) else value

    def formula(self, w: Expr, keeps_root: bool = False) -> Expr:
        """Return the old function, without its chirp. With `keeps_root`, w^2 is (w^(1/2))^4, which needs w > 0."""
        exponent = simplified(Quotient(ONE, self.size))
        value = Quotient(ONE, w) if is_negative(self.q) else w
        if keeps_root and self.is_positive and (whole := integer(exponent)):
            value = Power(Power(value, _HALF), Number(Fraction(2 * whole)))
        elif exponent != ONE:
            value = Power(value, exponent)
        return self.base.inverse(Negation(value) if self.is_negated else value)

    @property
    def with_chirp(self) -> Expr:
        """Return the old function in the name of the new one."""
        w = Symbol(self.name)
        chirp = Call("exp", (Product((IMAGINARY, Symbol(self.chirp), Call("log", (w,)))),))
        return Product((self.formula(w), chirp)) if self.chirp else self.formula(w)


@dataclass(frozen=True)
class PowerOfWave(Substitution):
    roots: tuple[Root, ...] = ()
    system: System | None = None
    """The system before this change."""

    def undo(self, functions: Functions) -> Functions:
        values = {root.function: root.formula(functions[root.function], keeps_root=True) for root in self.roots}
        return tuple(values.get(*each) for each in enumerate(functions))

    def rewritten(self, sketch: Sketch, wave: ExplicitWave, writer: Writer) -> Sketch:
        from tanhwave.method.reductions.radicals import as_product, chirped  # the editor starts without step 5

        profiles = [*sketch.functions]
        for root in self.roots:
            profiles[root.function] = as_product(profiles[root.function], root.function, wave, writer)
        functions = [*self.undo(tuple(profiles))]
        for root in self.roots:
            if root.chirp and any(wave.template.degrees) and (mu := wave.unknowns[Symbol(root.chirp)])[0]:
                factor = chirped(writer.term(*mu), profiles[root.function], wave.template.xi)
                functions[root.function] = Product((functions[root.function], factor))
        return replace(sketch, functions=tuple(functions))

    def polished(self, block: SolutionBlock) -> SolutionBlock | None:
        from tanhwave.method.reductions.radicals import joins_its_ends, tidied

        assert self.system
        block = tidied(block, [root.function for root in self.roots], self.system)
        even = [root.function for root in self.roots if is_even(root.q) and root.base == Base()]
        return block if self.system.complex_fields or all(joins_its_ends(block, f, self.system) for f in even) else None

    @property
    def either_sign(self) -> tuple[int, ...]:
        """A carrier holds the sign of its field, an `ends` line fixes it, and an odd root has a system for each."""
        assert self.system
        system, charged = self.system, {f for each in self.all_carriers for f, k in enumerate(each.charges) if k}
        fixed = {end.function for end in system.ends}
        free = (
            root for root in self.roots if root.function not in charged and system.functions[root.function] not in fixed
        )
        return tuple(root.function for root in free if is_even(root.q) or system.complex_fields)

    def settled(self, value: Expr, state: Expr) -> tuple[Expr, Expr]:
        for root, each in zip(self.roots, self.replacements, strict=True):
            match value:
                case Symbol(each.old):
                    base = root.base.of(state)
                case Power(Call("abs", (Symbol(each.old),)), _) if isinstance(state, Power):
                    base = simplified(state.base)
                case _:
                    continue
            base = simplified(Negation(base)) if root.is_negated else base
            return Symbol(each.new), base if base in (ZERO, ONE) else Power(base, root.q)
        return value, state

    def user_degree(self, function: int, degree: Expr) -> Expr:
        index = next((root.q for root in self.roots if root.function == function), ONE)
        return simplified(Quotient(degree, index))

    def excludes(self, template: Template, point: GenericPoint) -> bool:
        """A symbolic exponent stands for any value. A wave that needs a particular one is for a search with that."""
        return any(self._particular(template, point))

    def left_out(self, branches: Sequence[Branch]) -> Iterator[str]:
        assert self.system
        found = (each for b in branches for each in self._particular(b.template, GenericPoint(b.component)))
        allowed = {each for each in found if _may_be_assumed(self.system, *each)}
        values = sorted(allowed, key=lambda each: (each[0], each[1] < 0, abs(each[1].numerator) + each[1].denominator))
        if lines := [f"{name} = {value}" for name, value in values[:_EXAMPLES]]:
            some = listed([*marked(lines), *["other values"] * (len(values) > len(lines))])
            yield Prose(
                f"Not listed: waves that need a particular exponent. There may be some for {some}, "
                f"which a line such as `assume {lines[0]}` searches."
            )

    def _particular(self, template: Template, point: GenericPoint) -> Iterator[tuple[str, Fraction]]:
        """Yield each name in an exponent to which a branch gives a simple rational value, with that value."""
        labels = [quantity.value for quantity in template.quantities]
        for name in sorted({name for root in self.roots for name in symbols(root.q)}):
            generator = template.ring.gen(labels.index(Symbol(name)))
            value = point.value(generator)
            for below in range(1, _SIMPLE):
                above = (value * below + _SIMPLE) % point.prime - _SIMPLE
                if above < _SIMPLE:
                    yield name, Fraction(above, below)
                    break

    def prepared(self, wave: ExplicitWave) -> ExplicitWave:
        """A free factor of w gives way to its reciprocal, if that is what the old function has."""
        for root in self.roots:
            above, below = wave.profiles[root.function * (1 + wave.template.is_complex)]
            for index in wave.output.of_role(Role.COEFFICIENT) if is_negative(root.q) else ():
                factor = wave.output.ring.gen(index)
                if wave.is_free(index) and above.derivative(index) * factor == above and not degree(below, index):
                    return wave.substituted(index, (wave.output.one, factor))
        return wave

    @property
    def advice_on_powers(self) -> str:
        return "No other power keeps the system polynomial."

    @property
    def may_chirp(self) -> bool:
        return False


def _may_be_assumed(system: System, name: str, value: Fraction) -> bool:
    """Return False if an `assume` line plainly rules this value of a parameter out."""
    for line in system.assumptions:
        with suppress(Obstacle):
            gap = value_of(substitute(difference(*line.sides), {name: Number(value)})).rational
            sign = None if gap is None else "<" if gap < 0 else ">" if gap > 0 else "="
            if sign and (sign == "=" if line.relation == "!=" else sign not in line.relation):
                return False
    return True


def is_negative(constant: Expr) -> bool:
    """Return whether a simplified constant is written with a minus sign in front."""
    value = normal(constant)
    while isinstance(value, (Sum, Quotient)):
        value = value.terms[0] if isinstance(value, Sum) else value.numerator
    return isinstance(value, Negation)


def is_even(index: Expr) -> bool:
    return (integer(index) or 1) % 2 == 0

"""The substitution u = w^(1/q): how it turns a wave back, and which waves it passes over."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import TYPE_CHECKING, NamedTuple

from tanhwave.algebra import GenericPoint, degree
from tanhwave.language import symbols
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
    integer,
)
from tanhwave.language.model import Assumption, SolutionBlock, System
from tanhwave.language.normal import normal
from tanhwave.language.wording import Prose
from tanhwave.method.ansatz.template import Role, Template
from tanhwave.method.reductions.masks import Base
from tanhwave.method.reductions.terms import ONE, ZERO
from tanhwave.method.sketch import Functions, Sketch
from tanhwave.method.step1_transform import expanded, simplified
from tanhwave.method.step1_transform.constants import IMAGINARY
from tanhwave.method.substitution import ReducedSystem, Substitution

if TYPE_CHECKING:
    from tanhwave.method.step5_families.deduplicate.signs import ExplicitWave
    from tanhwave.method.step5_families.format.formulas import Writer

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
        block = replace(block, assumptions=(*block.assumptions, *dict.fromkeys(self._for_zero_states())))
        even = [root.function for root in self.roots if is_even(root.q) and root.base == Base()]
        return block if self.system.complex_fields or all(joins_its_ends(block, f, self.system) for f in even) else None

    def _for_zero_states(self) -> Iterator[Assumption]:
        """Yield q > 0 where a function must tend to zero with its w, unless that is known."""
        assert self.system
        for end in self.system.ends:
            for value, state in (self.settling(end.function, each) for each in end.states):
                roots = (root for root in self.roots if value == Symbol(root.name) and state == ZERO)
                yield from (
                    Assumption(r.q, ">", ZERO) for r in roots if may_hold(self.system, Assumption(r.q, "<", ZERO))
                )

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
        """A symbolic exponent stands for any value. A wave that needs a simple fraction is for a search with that."""
        labels = [quantity.value for quantity in template.quantities]
        values = (point.value(template.ring.gen(labels.index(Symbol(name)))) for name in self._exponents)
        return any(
            (value * below + _SIMPLE) % point.prime < 2 * _SIMPLE for value in values for below in range(1, _SIMPLE)
        )

    def left_out(self, periodic: bool) -> Iterator[str]:
        for name in self._exponents[:1]:
            yield Prose(
                f"Not listed: waves for particular values of ${name}$. A line such as `assume {name} = 2` gives those."
            )

    @property
    def _exponents(self) -> list[str]:
        return sorted({name for root in self.roots for name in symbols(root.q)})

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


def may_hold(system: System, line: Assumption) -> bool:
    """Return False if an inequality contradicts the `assume` lines."""
    alone = replace(system, equations=(), ends=(), assumptions=(*system.assumptions, line))
    return not expanded(ReducedSystem(alone)).errors


def is_negative(constant: Expr) -> bool:
    """Return whether a simplified constant is written with a minus sign in front."""
    value = normal(constant)
    while isinstance(value, (Sum, Quotient)):
        value = value.terms[0] if isinstance(value, Sum) else value.numerator
    return isinstance(value, Negation)


def is_even(index: Expr) -> bool:
    return (integer(index) or 1) % 2 == 0

"""The interface of a reduction: a change of the unknown functions, and the system that it leaves.

The five steps solve a `ReducedSystem`. All that they know of where it came from is its `Substitution`.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from itertools import chain
from typing import TYPE_CHECKING, NamedTuple

from tanhwave.language import map_children, substitute, symbols, write
from tanhwave.language.expressions import Derivative, Expr, Field, Number, Sum, Symbol, difference
from tanhwave.language.model import SolutionBlock, System
from tanhwave.method.sketch import Functions as Functions
from tanhwave.method.sketch import Sketch

if TYPE_CHECKING:
    from tanhwave.algebra import GenericPoint, Poly
    from tanhwave.method.ansatz.template import Template
    from tanhwave.method.step5_families.deduplicate.signs import ExplicitWave
    from tanhwave.method.step5_families.format.formulas import Writer


class Replacement(NamedTuple):
    """The function `old` is the `formula`, in which a symbol stands for the function `new` that takes its place."""

    old: str
    new: str
    formula: Expr


class Carrier(NamedTuple):
    """A factor exp(I*(k.n + kappa.x)) that each function has to the power of its charge."""

    charges: tuple[int, ...]
    lattice: tuple[str, ...]
    """These name its wave number for each lattice variable. The steps solve for exp(I*k), and never meet k alone."""
    continuous: tuple[str, ...]
    """These name its wave number or frequency for each continuous variable."""
    order: int = 0
    """If this is not zero, only multiples of 2*pi/order are symmetries, and it has no continuous part."""


class Unknown(NamedTuple):
    """A constant of a reduction that is solved for, like a coefficient of the wave. It is a name, or exp of one."""

    value: Expr
    is_rate: bool = False
    """Whether it is best given in terms of the other constants, as a frequency is."""


def charge_of(charges: Sequence[int], profile: int, conjugate: int) -> int:
    """Return the charge of a profile, given the place of its conjugate. The later of the two has the opposite one."""
    return charges[profile] if profile <= conjugate else -charges[conjugate]


def pivots(carriers: Sequence[Carrier]) -> dict[int, int]:
    """Return for each carrier with a free phase a function whose phase that can set, and no later carrier changes."""
    free = {index: each.charges for index, each in enumerate(carriers) if not each.order}
    found = {}
    for index, charges in free.items():
        later = [each for other, each in free.items() if other > index]
        own = [f for f, charge in enumerate(charges) if charge and not any(each[f] for each in later)]
        found[index] = min(own, key=lambda function: abs(charges[function]))
    return found


@dataclass(frozen=True)
class Substitution:
    """A change of the unknown functions. The one without arguments changes nothing.

    A reduction may use this class as it is. A subclass can tell the steps more, by overriding `undo` and the
    members after it. Those after `user_degree` are asked only of the last change that was made.
    """

    replacements: tuple[Replacement, ...] = ()
    purpose: str = "Substitute"
    """These words stand before each formula in a derivation."""
    functions: tuple[str, ...] = ()
    """The functions of the reduced system. `ReducedSystem.substituted` fills in this field and the next."""
    earlier: Substitution | None = None
    carriers: tuple[Carrier, ...] = ()
    """The carriers that the formulas hold. Step 5 writes those itself, so `undo` leaves them out."""
    parameters: tuple[tuple[str, Expr], ...] = ()
    """The parameters that it replaces, each with its formula in new ones."""
    unknowns: tuple[Unknown, ...] = ()
    """The constants that it adds, if they may be zero and their values are to be put into the formulas."""
    zero_free: tuple[int, ...] | None = None
    """If this is given, the only function has no zeros in the complex plane, unless this derivative of it vanishes."""
    requested: str = ""
    """The word that asks for it, if a plain search goes without it."""
    scope: str = ""
    """These words follow "complete up to degree 3" for the waves that are found through it."""
    needs_real_constants: bool = False
    """Whether it holds only where the roots in its formulas are real. A block then says so on `assume` lines."""
    needs_real_waves: bool = False
    """Whether the waves are left out that no real constants make real."""

    @property
    def history(self) -> tuple[Substitution, ...]:
        """Return every change from the user's system on, in order."""
        return (*self.earlier.history, self) if self.earlier else ()

    @property
    def all_carriers(self) -> tuple[Carrier, ...]:
        return tuple(carrier for change in self.history for carrier in change.carriers)

    @property
    def all_unknowns(self) -> tuple[Unknown, ...]:
        return tuple(unknown for change in self.history for unknown in change.unknowns)

    @property
    def is_optional(self) -> bool:
        """Return whether a plain search goes without one of the changes."""
        return any(change.requested for change in self.history)

    @property
    def is_for_real_waves(self) -> bool:
        return any(change.needs_real_waves for change in self.history)

    @property
    def is_for_real_constants(self) -> bool:
        return any(change.needs_real_constants for change in self.history)

    @property
    def may_vanish(self) -> set[str]:
        """Return the constants of the reduced system that may be zero, unlike the user's parameters."""
        values = [value for change in self.history for _, value in change.parameters]
        parts = (name for value in (*values, *(each.value for each in self.all_unknowns)) for name in symbols(value))
        return {*parts, *(name for each in self.all_carriers for name in (*each.lattice, *each.continuous))}

    def renamed(self, degrees: Iterable[tuple[str, int]]) -> tuple[tuple[str, int], ...]:
        """Return fixed degrees under the names of the new functions."""
        names = {each.old: each.new for each in self.replacements}
        return tuple((names.get(name, name), degree) for name, degree in degrees)

    def first_name(self, function: str) -> str:
        """Return the user's name for a function of the reduced system."""
        old = next((each.old for each in self.replacements if each.new == function), function)
        return self.earlier.first_name(old) if self.earlier else old

    def passes_over(self, template: Template, point: GenericPoint) -> bool:
        """Return whether one of the changes `excludes` a branch."""
        return any(change.excludes(template, point) for change in self.history)

    def restore(self, functions: Functions) -> Functions:
        """Return the user's functions, given formulas for those of the reduced system."""
        return self.earlier.restore(self.undo(functions)) if self.earlier else functions

    def settling(self, function: str, state: Expr) -> tuple[Expr, Expr]:
        """Return a formula in the reduced functions and its limit, given that of a function of the user's."""
        return self.settled(*self.earlier.settling(function, state)) if self.earlier else (Symbol(function), state)

    def undo(self, functions: Functions) -> Functions:
        """Return the functions as they were before this one change."""
        values = dict(zip(self.functions, functions, strict=True))
        old = {each.new: substitute(each.formula, values) for each in self.replacements}
        return tuple(old.get(name, value) for name, value in values.items())

    def rewritten(self, sketch: Sketch, wave: ExplicitWave, writer: Writer) -> Sketch:
        """Return the sketch of a block as it is before this one change, given the wave that the search has found."""
        return replace(sketch, functions=self.undo(sketch.functions))

    def polished(self, block: SolutionBlock) -> SolutionBlock | None:
        """Return a block as it is shown, once its `assume` lines are known, or None if it has not the given ends."""
        return block

    @property
    def either_sign(self) -> tuple[int, ...]:
        """Return the functions whose negatives may give further solutions, which the search does not tell apart."""
        return ()

    def formulas(self, system: System) -> list[str]:
        """Return what ties the new functions to the old, as in `u = log(w)`, given the reduced system."""
        return [f"{each.old} = {write(each.formula, system)}" for each in self.replacements]

    def settled(self, value: Expr, state: Expr) -> tuple[Expr, Expr]:
        """Return the two sides of the condition that a formula in the old functions tends to a state, in the new ones.

        Step 1 needs both to be rational, and says so on the `ends` line if they are not.
        """
        return substitute(value, {each.old: each.formula for each in self.replacements}), state

    def promised(self, ansatz: str, degree: int) -> int:
        """Return up to which degree a class must be decided, given the usual one. The rest are only tried."""
        return degree

    def user_degree(self, function: int, degree: Expr) -> Expr:
        """Return the degree of a function before this change, given that of the new one."""
        return degree

    def admits(self, ansatz: str) -> bool:
        """Return whether the waves of a class can be turned back."""
        return True

    @property
    def may_chirp(self) -> bool:
        """Return whether the profiles still have the charges of the carriers, so that a chirp acts on them."""
        return True

    def excludes(self, template: Template, point: GenericPoint) -> bool:
        """Return whether the branch with this generic point gives no wave, or one that is found in a simpler way."""
        return False

    def left_out(self, periodic: bool) -> Iterator[str]:
        """Yield a note on waves that a user may expect and that are not listed, given whether a class is periodic."""
        yield from ()

    def prepared(self, wave: ExplicitWave) -> ExplicitWave:
        """Return the wave in the constants that read best once this change is undone."""
        return wave

    @property
    def frees_background(self) -> bool:
        """Return whether a wave reads best with its constant term free, rather than its leading coefficient."""
        return False

    @property
    def reciprocals_searched(self) -> tuple[str, ...]:
        """Return the new functions whose reciprocals are the unknowns of another reduced system."""
        return ()

    @property
    def angles(self) -> tuple[str, ...]:
        """Return the new functions that have the modulus 1 where the old ones and the parameters are real."""
        return ()

    @property
    def advice_on_powers(self) -> str:
        """Return why no power helps, if none does when the degrees of the new functions are fractional or negative."""
        return ""

    def real_forms(self, wave: ExplicitWave, only_real: bool) -> Iterator[list[Functions]]:
        """Yield other ways to undo this change, each as some blocks. The first that proves real is shown.

        A way without blocks says that the wave, once it is undone, does not join the states of the `ends` lines.
        With `only_real`, a way has every real member in some block, even if that repeats the complex family.
        """
        yield from ()

    def hides_real_waves(self, wave: ExplicitWave) -> bool:
        """Return whether the wave may have real members, once this change is undone, that `real_forms` cannot write."""
        return False

    def doubts_about_ends(self, solutions: Sequence[Mapping[str, Expr]]) -> Iterator[str]:
        """Yield a note if these solutions of the user's system may join the states only in a weaker sense."""
        yield from ()

    def constant_states(self, values: Functions) -> Iterator[Functions]:
        """Yield the constants that `undo` gives for constant functions, in their plainest form."""
        yield self.undo(values)

    def is_comparable(self, other: Substitution) -> bool:
        """Return whether `differences` can tell if a wave is one of those under another substitution."""
        return other == self or not any(each.is_optional or each.is_for_real_constants for each in (self, other))

    def differences(self, functions: Functions, other: Substitution, others: Functions) -> list[Expr]:
        """Return what is zero if these functions, and others under another substitution, give the same solution.

        The values of the unknown constants follow the functions.
        """
        if other != self:
            functions, others = self.restore(functions), other.restore(others)
        return [*map(difference, functions, others)]

    def missed_by(
        self, other: Substitution, profiles: Sequence[Poly], wave: int, vanishes: Callable[[Poly], bool]
    ) -> list[Poly] | None:
        """Return the polynomials on whose zeros alone the search under another substitution misses some waves.

        The profiles are polynomials in the generator `wave`, and `vanishes` decides what is zero for their constants.
        None says that the other search is not known to find them.
        """
        return None


@dataclass(frozen=True)
class ReducedSystem:
    """A system whose solutions give solutions of the user's. An unknown constant of a reduction is a parameter here.

    >>> from tanhwave.language import read_section, write
    >>> given = ReducedSystem(read_section("u_t[n] = k*u[n+1]^2").system)
    >>> w, k = next(given.new_names()), next(given.new_names("k"))
    >>> shift = Substitution((Replacement("u", w, Sum((Symbol(w), Symbol(k)))),), "Shift the level by")
    >>> reduced = given.substituted(shift, nonzero=[Symbol(w)])
    >>> reduced.system.functions, reduced.system.parameters
    (('w',), ('k', 'k1'))
    >>> write(reduced.substitution.restore((Symbol("T"),))[0])
    'T + k1'
    """

    system: System
    nonzero: tuple[Expr, ...] = ()
    """The side conditions: none of these expressions may vanish identically."""
    substitution: Substitution = Substitution()

    def new_names(self, letters: str = "wvzqr") -> Iterator[str]:
        """Yield names for new functions or constants, which neither this system nor an earlier one uses."""
        old = {each.old for change in self.substitution.history for each in change.replacements}
        old |= self.substitution.may_vanish
        return (name for name in self.system.new_names(letters) if name not in old)

    def substituted(self, substitution: Substitution, nonzero: Iterable[Expr] = ()) -> ReducedSystem:
        """Return the system for the new functions, with more side conditions. Each term keeps its place in the text."""
        system, formulas = self.system, {each.old: each.formula for each in substitution.replacements}
        names = {each.old: each.new for each in substitution.replacements}

        def replaced(expr: Expr) -> Expr:
            if not isinstance(expr, Field) or expr.function not in formulas:
                return map_children(expr, replaced)
            at_site: dict[str, Expr] = {new: Field(new, expr.shift, (0,) * len(expr.orders)) for new in functions}
            for variable, step in zip(system.lattice, expr.shift, strict=True):
                at_site[variable] = Sum((Symbol(variable), Number(Fraction(step))))
            return Derivative(substitute(formulas[expr.function], at_site), expr.orders, span=expr.span)

        functions = tuple(names.get(name, name) for name in system.functions)
        constants: Iterable[str] = (name for each in formulas.values() for name in symbols(each))
        known = {*system.names, *functions, *(name for each in substitution.carriers for name in each.lattice)}
        known.update(name for value, _ in substitution.unknowns if type(value) is not Symbol for name in symbols(value))
        constants = chain(constants, (value.name for value, _ in substitution.unknowns if type(value) is Symbol))
        reduced = replace(
            system,
            functions=functions,
            parameters=(*system.parameters, *dict.fromkeys(name for name in constants if name not in known)),
            equations=tuple(replace(e, left=replaced(e.left), right=replaced(e.right)) for e in system.equations),
            degrees=substitution.renamed(system.degrees),
            domains=replace(system.domains, complex=tuple(names.get(name, name) for name in system.domains.complex)),
        )
        linked = replace(substitution, functions=functions, earlier=self.substitution)
        origin = (0,) * len(system.lattice), (0,) * len(system.continuous)
        fields = {name: Field(name, *origin) for name in (*system.functions, *functions)}
        conditions = (replaced(substitute(each, fields)) for each in (*self.nonzero, *nonzero))
        return ReducedSystem(reduced, tuple(conditions), linked)


Reduction = Callable[[ReducedSystem], Iterable[ReducedSystem]]
"""A reduction yields the systems to solve in place of the given one, or nothing if it does not apply."""

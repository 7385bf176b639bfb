"""The reduction of complex fields to their envelopes: q = Q*exp(I*(k*n + kappa*x + omega*t)).

Each phase symmetry of the system gives a carrier, with real wave numbers that may be zero. A system without one is
reduced all the same, since its envelope is still complex. The steps take conj(Q) for an unknown beside Q.
"""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import partial
from typing import TYPE_CHECKING

from tanhwave.language import substitute, symbols, walk
from tanhwave.language.diagnostics import Diagnostic
from tanhwave.language.expressions import Call, Derivative, Expr, Field, Number, Power, Product, Sum, Symbol
from tanhwave.language.model import System
from tanhwave.language.normal import normal
from tanhwave.language.vocabulary import ABS
from tanhwave.method.printing import sum_expression
from tanhwave.method.reductions.charges import PhaseSymmetry, symmetries
from tanhwave.method.reductions.masks import Mask, masked
from tanhwave.method.reductions.names import FreshNames, numbers
from tanhwave.method.sketch import Sketch
from tanhwave.method.step1_transform import Collected, ExpandedSystem, Exponential, Jet, Unsupported
from tanhwave.method.step1_transform.constants import IMAGINARY
from tanhwave.method.step1_transform.fields import with_complex_functions
from tanhwave.method.substitution import Carrier, Functions, ReducedSystem, Replacement, Substitution

if TYPE_CHECKING:
    from tanhwave.method.step5_families.deduplicate.signs import ExplicitWave
    from tanhwave.method.step5_families.format.formulas import Writer


def reduce(given: ReducedSystem) -> Iterator[ReducedSystem]:
    """Yield the system for the envelopes, if the given one has complex fields."""
    if not given.system.complex_fields:
        return
    fresh = FreshNames(given)
    parts = {name: _parts(name, fresh) for name in given.system.parameters if name in given.system.domains.complex}
    system = _in_real_parameters(given.system, parts)
    hidden = masked(ReducedSystem(system))
    expansion = with_complex_functions(hidden.given.system)
    _refuse_complex_atoms(expansion)
    domains = replace(system.domains, complex=expansion.system.domains.complex)
    system = replace(system, domains=domains, evolution=_evolution(system))
    every = symmetries(_demands(expansion, hidden.masks), len(expansion.system.functions))
    found = [each for each in every if system.lattice or not each.order]
    carriers = tuple(_carrier(system, *each, fresh) for each in zip(found, numbers(len(found)), strict=True))
    replacements = []
    for index, name in enumerate(system.functions):
        if any(each.charges[index] for each in carriers):
            new = fresh(name.title() if name.islower() else f"{name}0")
            replacements.append(Replacement(name, new, Product((Symbol(new), _factor(system, carriers, index)))))
    change = CarrierRemoval(
        tuple(replacements), "Take out the carrier:", carriers=carriers, parameters=(*parts.items(),)
    )
    yield replace(given, system=system).substituted(change, [_square(Call(ABS, (each,))) for each in parts.values()])


@dataclass(frozen=True)
class CarrierRemoval(Substitution):
    """The change from complex fields to their envelopes."""

    def undo(self, functions: Functions) -> Functions:
        return functions

    def rewritten(self, sketch: Sketch, wave: "ExplicitWave", writer: "Writer") -> Sketch:
        from tanhwave.method.step5_families.format.carriers import on_carriers  # the editor starts without step 5

        return on_carriers(sketch, wave.template.carriers)

    def settled(self, value: Expr, state: Expr) -> tuple[Expr, Expr]:
        """A function with a carrier keeps turning, so its states are those of its modulus."""
        state = substitute(state, dict(self.parameters))
        for each in self.replacements:
            if value == Symbol(each.old):
                return _square(Call(ABS, (Symbol(each.new),))), _square(Call(ABS, (state,)))
        return value, state


def _parts(parameter: str, fresh: FreshNames) -> Expr:
    real, imaginary = (Symbol(fresh(f"{parameter}{number}")) for number in (1, 2))
    return Sum((real, Product((IMAGINARY, imaginary))))


def _carrier(system: System, symmetry: PhaseSymmetry, number: str, fresh: FreshNames) -> Carrier:
    names, size = (
        [*fresh.slopes(system, number, system.continuous if symmetry.order else ()).values()],
        len(system.lattice),
    )
    return Carrier(symmetry.charges[: len(system.functions)], tuple(names[:size]), tuple(names[size:]), symmetry.order)


def _in_real_parameters(system: System, parts: dict[str, Expr]) -> System:
    """Return the system with the real and the imaginary part of each complex parameter in its place."""
    if not parts:
        return system
    new = [name for value in parts.values() for name in symbols(value)]
    put_in = partial(substitute, values=parts)
    equations = tuple(replace(each, left=put_in(each.left), right=put_in(each.right)) for each in system.equations)
    assumptions = tuple(replace(each, left=put_in(each.left), right=put_in(each.right)) for each in system.assumptions)
    parameters = (*(name for name in system.parameters if name not in parts), *new)
    return replace(system, parameters=parameters, equations=equations, assumptions=assumptions)


def _refuse_complex_atoms(expansion: ExpandedSystem) -> None:
    """Raise `Unsupported` for a constant such as sqrt(a + I*b), whose real and imaginary parts are not known."""
    for term in (term for equation in expansion.equations for term in equation):
        atoms = (key for powers in term.coefficient for key, _ in powers if isinstance(key, (Call, Power)))
        if any(IMAGINARY in walk(atom) for atom in atoms if not (isinstance(atom, Call) and atom.function == ABS)):
            message = "This coefficient cannot be split into its real and imaginary parts. Write it as a + I*b."
            raise Unsupported(Diagnostic(span, "error", "not-polynomial", message) for span in term.spans)


def _evolution(system: System) -> str | None:
    """Return the variable of the lowest order. In fibre optics that is z, and a pulse stands still in it."""
    nodes = [node for each in system.equations for side in (each.left, each.right) for node in walk(side)]
    rows = [node.orders for node in nodes if isinstance(node, (Field, Derivative))]
    orders = dict(zip(system.continuous, map(max, zip(*rows, strict=True)), strict=True))
    return min(orders, key=lambda x: (orders[x] or 2, x != system.time)) if system.time else None


def _demands(expansion: ExpandedSystem, masks: Mapping[int, Mask]) -> list[tuple[int, ...]]:
    """Return the products of powers of the functions that a phase symmetry must leave unchanged."""
    system = expansion.system
    places = range(len(system.functions))

    def charge(term: Collected) -> list[int]:
        jets = [(key, power) for key, power in term.factors if isinstance(key, Jet)]
        return [sum(-k if jet.is_conjugate else k for jet, k in jets if jet.function == each) for each in places]

    sums = [*expansion.equations, *expansion.denominators]
    rows = {tuple(map(int.__sub__, charge(term), charge(terms[0]))) for terms in sums for term in terms}
    fixed = {
        key.function for terms in sums for term in terms for key, _ in term.factors if isinstance(key, Exponential)
    }
    fixed.update(masks, (mask.function for mask in masks.values()))
    for index, name in enumerate(system.functions):
        if name not in system.domains.complex:
            rows.add(tuple((1 if index in fixed else 2) * (each == index) for each in places))
    return sorted(rows)


def _factor(system: System, carriers: Sequence[Carrier], function: int) -> Expr:
    """Return the product of the carriers of a function, each to the power of its charge."""
    variables = (*system.lattice, *system.continuous)
    terms = [
        (each.charges[function], [(Symbol(name), 1), (Symbol(variable), 1)])
        for each in carriers
        for name, variable in zip((*each.lattice, *each.continuous), variables, strict=False)
        if each.charges[function]
    ]
    return Call("exp", (normal(Product((IMAGINARY, sum_expression(terms)))),))


def _square(expr: Expr) -> Expr:
    return Power(expr, Number(Fraction(2)))

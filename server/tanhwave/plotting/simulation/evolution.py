"""A lattice in evolution form: each function's highest time derivative at a site, in terms of lower ones anywhere."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import sympy
from sympy.core.function import AppliedUndef
from sympy.matrices.exceptions import NonInvertibleMatrixError

from tanhwave.export.cas.conjugates import with_derivatives_inside
from tanhwave.export.cas.sympy_form import to_sympy
from tanhwave.language import write
from tanhwave.language.delays import delayed_fields
from tanhwave.language.expressions import Field, difference
from tanhwave.language.model import System


class CannotSimulate(Exception):
    """The text is a sentence for the user."""


@dataclass(frozen=True, slots=True)
class Evolution:
    system: System
    orders: Mapping[str, int]
    """Of the highest time derivative of each function."""
    inputs: tuple[Field, ...]
    rates: Callable[..., Sequence[Any]]
    """The highest derivatives, from arrays of the inputs, of the variables, and then the parameters."""

    @property
    def reach(self) -> int:
        return max((abs(step) for field in self.inputs for step in field.shift), default=0)


def evolution_of(system: System) -> Evolution:
    if delayed := next(delayed_fields(system), None):
        raise CannotSimulate(
            f"Systems with a delay or an advance are not simulated, and this one has {write(delayed, system)}: "
            "a state at one time does not determine how it evolves."
        )
    if not system.lattice:
        raise CannotSimulate("Only lattices are simulated, and this system has no lattice variable.")
    if len(system.continuous) != 1:
        has = f"the continuous variables {', '.join(system.continuous)}" if system.continuous else "no time variable"
        raise _no_form(f"it has {has}, and an initial state evolves in exactly one")
    if len(system.equations) != len(system.functions):
        raise _no_form("it does not have one equation for each function")
    sides = (with_derivatives_inside(difference(each.left, each.right), system) for each in system.equations)
    residuals = [to_sympy(each, system).doit() for each in sides]
    fields = {atom: _field(atom, system) for each in residuals for atom in each.atoms(AppliedUndef, sympy.Derivative)}
    orders = {u: max((f.orders[0] for f in fields.values() if f.function == u), default=0) for u in system.functions}
    if constrained := [u for u, order in orders.items() if not order]:
        raise _no_form(f"no equation gives the time derivative of {constrained[0]}")

    symbols: dict[Field, sympy.Dummy] = {}
    centred = []
    for number, residual in enumerate(residuals, 1):
        own = {atom: field for atom, field in fields.items() if residual.has(atom)}
        centre = _centre([field for field in own.values() if field.orders[0] == orders[field.function]], number, system)
        moved = {atom: _moved(field, centre) for atom, field in own.items()}
        centred.append(residual.xreplace({atom: symbols.setdefault(f, sympy.Dummy()) for atom, f in moved.items()}))
    here = (0,) * len(system.lattice)
    highest = [symbols.pop(Field(u, here, (order,)), sympy.Dummy()) for u, order in orders.items()]
    rates = _solved(sympy.Matrix(centred), highest)
    # The user's names are replaced by dummies, so none of them reaches the code that lambdify writes.
    names = {sympy.Symbol(name): sympy.Dummy() for name in (*system.lattice, *system.continuous, *system.parameters)}
    function = sympy.lambdify([*symbols.values(), *names.values()], list(rates.xreplace(names)), "numpy")
    return Evolution(system, orders, tuple(symbols), function)


def _solved(residuals: sympy.Matrix, highest: Sequence[sympy.Dummy]) -> sympy.Matrix:
    """Return the highest derivatives. Their conjugates, if they occur, are unknowns of the conjugate equations."""
    unknowns = list(highest)
    conjugates = {sympy.conjugate(each): sympy.Dummy() for each in highest}
    if residuals.has(*conjugates):
        residuals = residuals.col_join(residuals.conjugate()).xreplace(conjugates)
        unknowns += conjugates.values()
    matrix = residuals.jacobian(unknowns)
    if matrix.has(*unknowns):
        raise _no_form("it is not linear in its highest time derivatives")
    try:
        return matrix.LUsolve(-residuals.xreplace(dict.fromkeys(unknowns, sympy.S.Zero)))[: len(highest), :]
    except NonInvertibleMatrixError:
        raise _no_form("its equations cannot be solved for the highest time derivatives") from None


def _field(atom: sympy.Expr, system: System) -> Field:
    value, order = (atom.expr, atom.derivative_count) if isinstance(atom, sympy.Derivative) else (atom, 0)
    shift = tuple(int(site - sympy.Symbol(n)) for site, n in zip(value.args, system.lattice, strict=False))
    return Field(value.name, shift, (int(order),))


def _centre(highest: Sequence[Field], number: int, system: System) -> tuple[int, ...]:
    """The one site at which an equation has its highest derivatives."""
    which = f"equation {number}" if len(system.equations) > 1 else "its equation"
    if not highest:
        raise _no_form(f"{which} is a constraint, without any of the highest time derivatives")
    if len({field.shift for field in highest}) > 1:
        listed = " and ".join(sorted(write(field, system) for field in highest))
        raise _no_form(f"{which} ties together the time derivatives at different sites, {listed}")
    return highest[0].shift


def _moved(field: Field, centre: Sequence[int]) -> Field:
    return Field(field.function, tuple(p - q for p, q in zip(field.shift, centre, strict=True)), field.orders)


def _no_form(reason: str) -> CannotSimulate:
    return CannotSimulate(f"This system cannot be put in evolution form: {reason}.")

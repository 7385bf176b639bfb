"""The formulas of a claim as exact rational functions.

Generators are treated as independent apart from their stated relations. That can only lose proofs, never make one:
an identity for all values of the generators holds for the values that they really take.
"""

from collections import defaultdict
from collections.abc import Callable
from typing import TypeVar

from tanhwave.method.proof import formula as f
from tanhwave.method.proof.angles import Divisors, TooCoarse
from tanhwave.method.proof.claim import Claim
from tanhwave.method.proof.exponentials import Exponentials
from tanhwave.method.proof.formula import Formula
from tanhwave.method.proof.jacobi import Addition, Jacobi
from tanhwave.method.proof.limits import GENERATORS, Budget, require
from tanhwave.method.proof.radicals import Radicals
from tanhwave.method.proof.ring import Crowded, Ratio, Ring

T = TypeVar("T")
Vector = tuple[int, ...]


class Untranslatable(Exception):
    """The formula is outside the exact theory."""


def translated(claim: Claim, budget: Budget, use: Callable[["Translation"], T]) -> T:
    """What `use` makes of the claim's translation, which is redone until the ring and the angles fit."""
    size, divisors = 16, defaultdict[int, Divisors](dict)
    while True:
        budget.spend(20_000)
        try:
            return use(Translation(claim, Ring(size, budget), divisors))
        except Crowded:
            size *= 2
            require(size, GENERATORS)
        except TooCoarse:
            continue


class Translation:
    def __init__(self, claim: Claim, ring: Ring, divisors: defaultdict[int, Divisors]) -> None:
        self.claim, self.ring, self._divisors = claim, ring, divisors
        self._names = {name: self._adjoin(name) for name in (*claim.constants, *claim.variables)}
        self._radicals = Radicals(ring)
        self._exponentials = Exponentials(ring, self._radicals, divisors[0], [self._names[n] for n in claim.lattice])
        self.moduli: list[Jacobi] = []
        self.additions: list[Addition] = []
        self._values: dict[tuple[Formula, Vector], Ratio] = {}
        self._derivatives: dict[tuple[Formula, Vector, Vector], Ratio] = {}
        for side, strict in claim.inequalities * 2:  # a later line may give a sign that an earlier one needs
            self._radicals.assume_positive(self.value(side), strict)
        self.conditions = [self.value(condition).top for condition in claim.conditions]
        for formula in (*claim.defined, *claim.functions.values()):
            self.value(formula)

    def value(self, formula: Formula, shift: Vector = ()) -> Ratio:
        if shift and (not any(shift) or formula.names.isdisjoint(self.claim.lattice)):
            shift = ()
        value = self._values.get((formula, shift))
        if value is None:
            value = self._values[formula, shift] = self._compute(formula, shift)
        return value

    def _adjoin(self, name: str) -> Ratio:
        ring = self.ring
        generator = ring.adjoin(f.name(name), name in self.claim.variables)
        generator.slope = lambda variable: ring.one if variable == name else ring.zero
        return Ratio(generator.poly, {})

    def _compute(self, formula: Formula, shift: Vector) -> Ratio:
        ring, data, exponentials = self.ring, formula.data, self._exponentials
        arguments = [self.value(argument, shift) for argument in formula.arguments]
        match formula.operation:
            case "multiply":
                return ring.multiply(*arguments)
            case "add":
                return ring.add(*arguments)
            case "name":
                value = self._names[data]
                return Ratio(value.top + shift[self.claim.lattice.index(data)], {}) if shift else value
            case "number":
                return ring.constant(data)
            case "power":
                return ring.power(arguments[0], data)
            case "field":
                function, site, orders = data
                return self._derivative(self.claim.functions[function], site, orders)
            case "derivative":
                return self._derivative(formula.arguments[0], shift, data)
            case "root":
                return self._radicals.root(arguments[0], data)
            case "I":
                return exponentials.unit()
            case "pi":
                return exponentials.pi()
            case "exp":
                return exponentials.exp(arguments[0])
            case "log":
                return exponentials.log(arguments[0])
            case "raise":
                return exponentials.exp(ring.multiply(arguments[1], exponentials.log(arguments[0])))
            case "sn" | "cn" | "dn":
                return self._jacobi(formula.operation, *arguments)
        return exponentials.hyperbolic(formula.operation, arguments[0])

    def _derivative(self, formula: Formula, shift: Vector, orders: Vector) -> Ratio:
        if not any(orders):
            return self.value(formula, shift)
        key = formula, shift, orders
        if key not in self._derivatives:
            axis = next(axis for axis, order in enumerate(orders) if order)
            lower = self._derivative(formula, shift, (*orders[:axis], orders[axis] - 1, *orders[axis + 1 :]))
            self._derivatives[key] = self.ring.derivative(lower, self.claim.continuous[axis])
        return self._derivatives[key]

    def _jacobi(self, function: str, angle: Ratio, m: Ratio) -> Ratio:
        ring, exponentials, index = self.ring, self._exponentials, f.JACOBI.index(function)
        if ring.varies(m):
            raise Untranslatable
        if not ring.subtract(m, ring.one).top:
            return exponentials.hyperbolic("sech" if index else "tanh", angle)
        if not m.top:
            unit = exponentials.unit()
            sinh, cosh = (exponentials.hyperbolic(name, ring.multiply(unit, angle)) for name in ("sinh", "cosh"))
            return (ring.multiply(sinh, ring.scale(unit, -1)), cosh, ring.one)[index]
        family = next((known for known in self.moduli if not ring.subtract(known.m, m).top), None)
        if family is None:
            family = Jacobi(ring, m, self._divisors[len(self.moduli) + 1], self.additions)
            self.moduli.append(family)
        return family.at(angle)[index]

"""The formulas of a claim as exact rational functions.

Generators are treated as independent apart from their stated relations. That can only lose proofs, never make one:
an identity for all values of the generators holds for the values that they really take.
"""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from typing import Self, TypeVar

from tanhwave.budget import Budget
from tanhwave.verifier import formula as f
from tanhwave.verifier.claim import Claim
from tanhwave.verifier.exact.angles import Divisors, TooCoarse
from tanhwave.verifier.exact.exponentials import Exponentials
from tanhwave.verifier.exact.jacobi import Addition, Jacobi
from tanhwave.verifier.exact.logarithms import Logarithms
from tanhwave.verifier.exact.radicals import Radicals
from tanhwave.verifier.exact.ring import ExactRing, QPoly, RingFull, Value
from tanhwave.verifier.exact.signs import Signs
from tanhwave.verifier.formula import Formula, Steps
from tanhwave.verifier.limits import GENERATORS, require

T = TypeVar("T")


class Untranslatable(Exception):
    """The formula is outside the exact theory. The arguments are the formulas whose signs might bring it in."""


class Translation:
    @classmethod
    def used(cls, claim: Claim, budget: Budget, use: Callable[[Self], T]) -> T:
        """What `use` makes of the claim's translation, which is redone until the ring and the angles fit."""
        size, divisors = 16, defaultdict[int, Divisors](dict)
        while True:
            budget.spend(20_000)
            try:
                return use(cls(claim, ExactRing(size, budget), divisors))
            except RingFull:
                size *= 2
                require(size, GENERATORS)
            except TooCoarse:
                continue

    def __init__(self, claim: Claim, ring: ExactRing, divisors: defaultdict[int, Divisors]) -> None:
        self.claim, self.ring, self._divisors = claim, ring, divisors
        self._names = {name: self._adjoin(name) for name in (*claim.constants, *claim.variables)}
        self.signs = Signs(ring)
        self._radicals = Radicals(ring, self.signs)
        sites = [self._names[n] for n in claim.lattice]
        self._exponentials = Exponentials(ring, self.signs, self._radicals, divisors[0], sites)
        self._logarithms = Logarithms(ring, self.signs, self._radicals, self._exponentials)
        self.moduli: list[Jacobi] = []
        self.additions: list[Addition] = []
        self._values: dict[tuple[Formula, Steps], Value] = {}
        self._derivatives: dict[tuple[Formula, Steps, Steps], Value] = {}
        for name in claim.real.intersection(claim.nonzero, self._names):
            self.signs.exclude_zero(self._names[name])
        # The sign of a polynomial may be needed to translate a root or an exponential in another inequality.
        for side, strict in sorted(claim.inequalities, key=lambda inequality: not _is_rational(inequality.value)):
            self.signs.assume(self.value(side), strict)
        self.conditions = [poly for condition in claim.conditions for poly in self._equations(condition)]
        for condition in self.conditions:
            self._use_signs_of(condition)
            if any(not generator.order and generator.meaning.arguments for generator in ring.within(condition)):
                self._exponentials.tie(condition)
        for formula in (*claim.defined, *claim.functions.values()):
            self.value(formula)

    def _equations(self, condition: Formula) -> list[QPoly]:
        """A condition on real values is one on its real part and one on its imaginary part."""
        value = self.value(condition)
        return [part.top for part in self.ring.parts(Value(value.top, {})) or (value,) if part.top]

    def _use_signs_of(self, condition: QPoly) -> None:
        """A factor with no real zero is dropped, and a condition bounds its terms as two inequalities would."""
        ring = self.ring
        if self.claim.real:
            factors = ring.factor(condition)[1]
            ring.nonzero.update(index for index in factors if self.signs.of(Value(ring.factors[index], {})).strict)
            if ring.is_real(Value(condition, {})):
                self.signs.know(condition)
                self.signs.know(-condition)

    def value(self, formula: Formula, shift: Steps = ()) -> Value:
        if shift and (not any(shift) or formula.names.isdisjoint(self.claim.lattice)):
            shift = ()
        value = self._values.get((formula, shift))
        if value is None:
            value = self._values[formula, shift] = self._compute(formula, shift)
        return value

    @property
    def undecided(self) -> list[Formula]:
        """The real factors so far whose signs a root or a logarithm would have needed, the simplest first."""
        ring = self.ring
        factors = [ring.factors[index] for index in self.signs.undecided]
        factors.sort(key=lambda poly: (-min(g.index for g in ring.within(poly)), poly.total_degree(), len(poly)))
        # exp(z) - 1 has the sign of z.
        return [ring.meaning(self._exponentials.real_angle(factor + 1) or Value(factor, {})) for factor in factors]

    def _adjoin(self, name: str) -> Value:
        ring = self.ring
        generator = ring.adjoin(f.name(name), name in self.claim.variables)
        generator.is_real = name in self.claim.real or name in self.claim.variables
        generator.slope = lambda variable: ring.one if variable == name else ring.zero
        return Value(generator.poly, {})

    def _compute(self, formula: Formula, shift: Steps) -> Value:
        ring, data, exponentials = self.ring, formula.data, self._exponentials
        arguments = [self.value(argument, shift) for argument in formula.arguments]
        if formula.operation in f.WITH_CUTS:
            self.signs.note_product(arguments[0], [*self._powers(formula.arguments[0], shift, 1)])
        match formula.operation:
            case "multiply":
                return ring.multiply(*arguments)
            case "add":
                return ring.add(*arguments)
            case "name":
                value = self._names[data]
                return Value(value.top + shift[self.claim.lattice.index(data)], {}) if shift else value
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
                return self._logarithms.log(arguments[0])
            case "raise":
                return exponentials.exp(ring.multiply(arguments[1], self._logarithms.log(arguments[0])))
            case "real":
                return arguments[0]
            case "norm" if parts := ring.parts(arguments[0]):
                return ring.add(*(ring.power(part, 2) for part in parts))
            case "norm":
                return ring.power(self.value(f.call("abs", *formula.arguments), shift), 2)
            case "abs" if not ring.parts(arguments[0]) and not ring.varies(arguments[0]):
                size = ring.adjoin(formula)  # of a complex constant, with no relation to it
                size.is_real = True
                self.signs.know(size.poly)
                return Value(size.poly, {})
            case "abs":
                return self._modulus(arguments[0], [*self._powers(formula.arguments[0], shift, 1)])
            case "conj":
                return ring.subtract(ring.scale(self._parts(arguments[0])[0], 2), arguments[0])
            case "sn" | "cn" | "dn":
                return self._jacobi(formula.operation, *arguments)
        return exponentials.hyperbolic(formula.operation, arguments[0])

    def _powers(self, formula: Formula, shift: Steps, exponent: int) -> Iterator[tuple[Value, int]]:
        """The factors of a formula as it is written, with their exponents."""
        if formula.operation == "multiply":
            for factor in formula.arguments:
                yield from self._powers(factor, shift, exponent)
        elif formula.operation == "power":
            yield from self._powers(formula.arguments[0], shift, exponent * formula.data)
        elif formula.operation == "field" and not any(formula.data[2]):
            yield from self._powers(self.claim.functions[formula.data[0]], formula.data[1], exponent)
        else:
            yield self.value(formula, shift), exponent

    def _modulus(self, value: Value, powers: Sequence[tuple[Value, int]]) -> Value:
        """Return the modulus of a product. Its real factors are kept apart from a carrier, which would hide them."""
        ring = self.ring
        real = [power for power in powers if ring.is_real(power[0])]
        others = ring.multiply(ring.one, *(ring.power(*power) for power in powers if power not in real))
        if not value.top or not real or len(real) == len(powers) or not (parts := ring.parts(others)):
            return self._logarithms.modulus(*self._parts(value))
        squares = [(base, 2 * exponent) for base, exponent in real]
        square = ring.multiply(*(ring.power(*power) for power in squares))
        self.signs.note_product(square, squares)
        return ring.multiply(self._radicals.root(square, 2), self._logarithms.modulus(*parts))

    def _parts(self, value: Value) -> tuple[Value, Value]:
        if not (parts := self.ring.parts(value)):
            raise Untranslatable(*self.undecided)
        return parts

    def _derivative(self, formula: Formula, shift: Steps, orders: Steps) -> Value:
        if not any(orders):
            return self.value(formula, shift)
        key = formula, shift, orders
        if key not in self._derivatives:
            axis = next(axis for axis, order in enumerate(orders) if order)
            lower = self._derivative(formula, shift, (*orders[:axis], orders[axis] - 1, *orders[axis + 1 :]))
            self._derivatives[key] = self.ring.derivative(lower, self.claim.continuous[axis])
        return self._derivatives[key]

    def _jacobi(self, function: str, angle: Value, m: Value) -> Value:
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
            family = Jacobi(ring, self.signs, m, self._divisors[len(self.moduli) + 1], self.additions)
            self.moduli.append(family)
        return family.at(angle)[index]


def _is_rational(formula: Formula) -> bool:
    return all(part.operation in ("name", "number", "pi", "add", "multiply", "power") for part in f.parts([formula]))

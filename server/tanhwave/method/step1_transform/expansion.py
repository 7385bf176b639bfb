"""Expands expressions into rational functions of atoms, jets and exponentials of the unknowns."""

from collections.abc import Callable, Hashable, Iterator
from dataclasses import dataclass
from fractions import Fraction

from tanhwave.budget import Budget
from tanhwave.language import limits, read_expression, substitute, symbols, walk, write
from tanhwave.language.expressions import (
    Call,
    Constant,
    Derivative,
    Expr,
    Field,
    Negation,
    Number,
    Power,
    Product,
    Sum,
    Symbol,
)
from tanhwave.language.model import Equation, System
from tanhwave.language.vocabulary import ABS, CONJ
from tanhwave.method.step1_transform.clearing import varies
from tanhwave.method.step1_transform.constants import AtomTable, Constants, ExpPair, Regrouped, common_factor, turn
from tanhwave.method.step1_transform.model import Jet
from tanhwave.method.step1_transform.obstacles import Obstacle, limit_obstacle
from tanhwave.method.step1_transform.ratios import FunctionField, RationalFunction
from tanhwave.method.step1_transform.text import ratio_expression

_HYPERBOLIC: dict[str, Callable[[RationalFunction, RationalFunction], RationalFunction]] = {
    "sinh": lambda odd, even: odd,
    "cosh": lambda odd, even: even,
    "tanh": lambda odd, even: odd / even,
    "coth": lambda odd, even: even / odd,
    "sech": lambda odd, even: even**-1,
    "csch": lambda odd, even: odd**-1,
}
_CIRCULAR = {"sin": "sinh", "cos": "cosh", "tan": "tanh", "cot": "coth", "sec": "sech", "csc": "csch"}
_INVERSES = {
    "log": ("1", "z"),
    "acos": ("I", "z + I*sqrt(1 - z^2)"),
    "asin": ("I", "I*z + sqrt(1 - z^2)"),
    "atan": ("I", "(1 + I*z)/sqrt(1 + z^2)"),
}
"""For each inverse function f, a factor k and the algebraic value of exp(k*f(z))."""
_POWERS = "A change of variables removes only the powers of a function, of a*u + b, and of a modulus."


@dataclass(frozen=True, slots=True)
class Exponential:
    """exp(k*y) at a site, with the k that the table of atoms holds for the function y."""

    function: int
    shift: tuple[int, ...]

    def profile(self, system: System) -> Jet:
        """Return the function itself, at the same site."""
        return Jet(self.function, self.shift, (0,) * len(system.continuous))


@dataclass(frozen=True, slots=True)
class LogarithmOf:
    """The logarithm of something that varies. Its derivatives are rational, and only they may remain."""

    argument: Expr


@dataclass(frozen=True, slots=True)
class ModulusOf:
    """The modulus of something that varies. Only its even powers are polynomial, and only they may remain."""

    argument: Expr


@dataclass(frozen=True, slots=True)
class Oscillation:
    """The factor exp(I*k*x) of a carrier. Every term of an equation has the same power of it, so it cancels."""

    wave_number: str
    variable: str


def written_terms(equation: Equation) -> Iterator[tuple[int, Expr]]:
    """Yield the summands of left - right, each with its sign."""
    pending: list[tuple[int, Expr]] = [(-1, equation.right), (1, equation.left)]
    while pending:
        sign, expr = pending.pop()
        if isinstance(expr, Sum):
            pending += [(sign, term) for term in reversed(expr.terms)]
        elif isinstance(expr, Negation):
            pending.append((-sign, expr.operand))
        else:
            yield sign, expr


def as_assumed(constant: Expr, system: System) -> Expr:
    """Return a constant with the numbers put in that lines such as `assume p = 3` give its parameters."""
    lines = (line for line in system.assumptions if line.relation == "=" and not symbols(line.right))
    values = {line.left.name: line.right for line in lines if isinstance(line.left, Symbol)}
    return substitute(constant, values) if values else constant


def may_hold_exponentials(system: System) -> bool:
    """Return False if no function stands in an exponent, or under exp, sin and their like. It expands nothing."""
    nodes = (node for equation in system.equations for side in (equation.left, equation.right) for node in walk(side))
    exponents = (
        node.exponent if isinstance(node, Power) else node
        for node in nodes
        if isinstance(node, Power) or (isinstance(node, Call) and node.function in ("exp", *_HYPERBOLIC, *_CIRCULAR))
    )
    return any(isinstance(part, Field) for exponent in exponents for part in walk(exponent))


class Expansion:
    """The values of the expressions of one equation."""

    def __init__(self, system: System, table: AtomTable, budget: Budget) -> None:
        self.system = system
        self.ratios = FunctionField(budget)
        self._constants = Constants(self.ratios, table)
        self._table = table
        self._rates = table.rates
        self._logarithms: dict[LogarithmOf, RationalFunction] = {}
        self._derivatives: dict[tuple[Derivative, bool], RationalFunction] = {}
        self._complex = {*system.domains.complex} if system.complex_fields else set()
        self._is_conjugated = self._has_modulus = False

    def units(self) -> set[Hashable]:
        """Return the generators that are not zero for any value of the parameters."""
        return {
            key
            for key in self.ratios
            if isinstance(key, (Exponential, Oscillation))
            or (key in self._table.nonzero and isinstance(key, Expr) and not symbols(key))
        }

    def term(self, expr: Expr) -> RationalFunction:
        value = self.value(expr)
        for key in value.keys if self._logarithms or self._has_modulus else ():
            if isinstance(key, ModulusOf):
                raise self._odd_modulus(key)
            if isinstance(key, LogarithmOf):
                raise self._not_polynomial(
                    Call("log", (key.argument,)),
                    f"Substitute {self._write(key.argument)} = exp({next(self.system.new_names())}), or differentiate "
                    "the equation until only derivatives of the logarithm are left.",
                )
        return value

    def value(self, expr: Expr) -> RationalFunction:
        return self.ratios.evaluate(expr, self._part)

    def conjugate(self, expr: Expr) -> RationalFunction:
        """Return the value of the conjugate. Every constant but I counts as real."""
        self._is_conjugated = not self._is_conjugated
        try:
            return self.value(expr)
        finally:
            self._is_conjugated = not self._is_conjugated

    def _part(self, expr: Expr) -> RationalFunction:
        ratios = self.ratios
        match expr:
            case Field(advance=()):
                function, is_complex = self.system.functions.index(expr.function), expr.function in self._complex
                return ratios.generator(Jet(function, expr.shift, expr.orders, is_complex and self._is_conjugated))
            case Symbol():
                if expr.name in self.system.continuous or expr.name in self.system.lattice:
                    raise Obstacle(
                        "explicit-variable",
                        f"This term depends explicitly on the variable {expr.name}, so a wave cannot travel unchanged: "
                        "the method needs constant coefficients, not ones that vary in time or space. Remove "
                        f"{expr.name} by a change of variables, or, if a constant is meant, give it another name.",
                    )
                return ratios.generator(expr)
            case Power():
                return self._power(expr, self.value(expr.base), self.value(as_assumed(expr.exponent, self.system)))
            case Derivative():
                if (key := (expr, self._is_conjugated)) not in self._derivatives:
                    self._derivatives[key] = self.derivative(self.value(expr.operand), expr.orders)
                return self._derivatives[key]
            case Call("conj", (argument,)):
                return self.conjugate(argument)
            case Call("abs", (argument,)) if self.system.complex_fields:
                return self._modulus(argument)
            case Call("exp", (argument,)) if self._table.carried.keys() & symbols(argument):
                return self._carrier(argument)
            case Call():
                return self._call(expr, [self.value(argument) for argument in expr.arguments])
            case Constant("I"):
                return -self._constants.imaginary() if self._is_conjugated else self._constants.imaginary()
            case Constant():
                return ratios.generator(expr)
            case Field():
                raise Obstacle("not-polynomial", "This function is not at a site of the lattice.")
        raise Obstacle("syntax", "± belongs in solutions. Write a system for each sign.")

    def derivative(self, value: RationalFunction, orders: tuple[int, ...]) -> RationalFunction:
        ratios = self.ratios
        for variable, order in enumerate(orders):
            for _ in range(order):
                slopes = [(key, self._slope(key, variable)) for key in value.keys if varies(key)]
                above, below = (
                    ratios.total(ratios.partial(poly, key) * slope for key, slope in slopes)
                    for poly in (value.numerator, value.denominator)
                )
                value = (above - value * below) * ratios.lowest_terms(ratios.number(1).numerator, value.denominator)
        return value

    def _slope(self, key: Hashable, variable: int) -> RationalFunction:
        step = tuple(int(index == variable) for index in range(len(self.system.continuous)))
        if isinstance(key, Jet):
            if sum(key.orders) >= limits.DERIVATIVE_ORDER:
                raise limit_obstacle("the order of a derivative", limits.DERIVATIVE_ORDER)
            return self.ratios.generator(key._replace(orders=tuple(map(int.__add__, key.orders, step))))
        if isinstance(key, Exponential):
            slope = self.ratios.generator(Jet(key.function, key.shift, step))
            return self.value(self._rates[key.function]) * slope * self.ratios.generator(key)
        if isinstance(key, Oscillation):
            rate = self._constants.imaginary() * self.ratios.generator(Symbol(key.wave_number))
            return (
                rate * self.ratios.generator(key) * self.ratios.number(step[self.system.continuous.index(key.variable)])
            )
        if isinstance(key, ModulusOf):
            raise self._odd_modulus(key)
        assert isinstance(key, LogarithmOf)
        return self.derivative(self._logarithms[key], step) / self._logarithms[key]

    def _modulus(self, argument: Expr) -> RationalFunction:
        """Return a root of z*conj(z). That of a quotient is taken of a polynomial, so that its square reduces."""
        ratios, value = self.ratios, self.value(argument)
        if value.rational is not None:
            return ratios.number(abs(value.rational))
        square = value * self.conjugate(argument)
        above, below = ratios.whole(square.numerator), ratios.whole(square.denominator)
        if not any(map(varies, value.keys)):
            return ratios.root(Call(ABS, (ratio_expression(value),)), 2, square)
        self._has_modulus = True
        return ratios.root(ModulusOf(argument), 2, above * below) / below

    def _odd_modulus(self, key: ModulusOf) -> Obstacle:
        way_out = "Only its even powers are, as products of the function and its conjugate."
        return self._not_polynomial(Call(ABS, (key.argument,)), way_out)

    def _carrier(self, argument: Expr) -> RationalFunction:
        """Return exp(I*(k*(n + p) + omega*t)) without its factor exp(I*k*n), which every term has alike."""
        ratios, value = self.ratios, self.ratios.number(1)
        phase = ratios.evaluate(argument, lambda x: ratios.generator(x) if isinstance(x, Symbol) else self._part(x))
        for powers, multiple in ratios.terms(phase.numerator):
            names = {key.name for key, _ in powers if isinstance(key, Symbol)}
            (k,) = names & self._table.carried.keys()
            for variable in names.intersection(self.system.continuous):
                value *= ratios.generator(Oscillation(k, variable)) ** multiple
            if len(names) == 1 and (order := self._table.carried[k]):
                value *= ratios.root(turn(k), order, ratios.number(1)) ** (multiple % order)
            elif len(names) == 1:
                value *= ratios.generator(turn(k)) ** multiple
        return value

    def _power(self, expr: Expr, base: RationalFunction, exponent: RationalFunction) -> RationalFunction:
        fraction = exponent.rational
        if fraction is not None and fraction.denominator == 1:
            return base**fraction.numerator
        if not any(map(varies, base.keys)):
            if not any(map(varies, exponent.keys)):
                return self._constants.power(base, exponent)
            return self._exponentials(expr, exponent * self._constants.call("log", [base]), True).rising
        if fraction is None:
            raise self._not_polynomial(expr, f"{_POWERS} Give the exponent a whole value, as in `assume p = 2`.")
        radicand, name = self._write(ratio_expression(base, self._expression)), next(self.system.new_names())
        way_out = f"Take the root as one more function, with the equation {name}^{fraction.denominator} = {radicand}."
        raise self._not_polynomial(expr, f"{_POWERS} {way_out}")

    def _call(self, expr: Call, arguments: list[RationalFunction]) -> RationalFunction:
        argument, half = arguments[0], self.ratios.number(Fraction(1, 2))
        if expr.function == "sqrt":
            return self._power(expr, argument, half)
        if expr.function == "exp":
            return self._exponentials(expr, argument, True).rising
        if expr.function in _HYPERBOLIC:
            rising, falling = self._exponentials(expr, argument, False)
            return _HYPERBOLIC[expr.function]((rising - falling) * half, (rising + falling) * half)
        if expr.function in _CIRCULAR:
            imaginary = self._constants.imaginary()
            rising, falling = self._exponentials(expr, argument * imaginary, False)
            return _HYPERBOLIC[_CIRCULAR[expr.function]](
                (falling - rising) * half * imaginary, (rising + falling) * half
            )
        if not any(varies(key) for each in arguments for key in each.keys):
            return self._constants.call(expr.function, arguments)
        if expr.function != "log":
            raise self._not_polynomial(expr, "Take it as a new function, with its own differential equation.")
        key = LogarithmOf(Call(CONJ, expr.arguments) if self._is_conjugated else expr.arguments[0])
        self._logarithms[key] = argument
        self.ratios.divisors.append(argument.numerator)
        return self.ratios.generator(key)

    def _exponentials(self, expr: Expr, argument: RationalFunction, written_as_exp: bool) -> ExpPair:
        ratios = self.ratios
        below = ratios.whole(argument.denominator)
        rising = ratios.number(1)
        for key in filter(varies, argument.keys):
            coefficient = ratios.partial(argument.numerator, key) / below
            if not isinstance(key, Jet) or any(key.orders) or any(map(varies, (*coefficient.keys, *below.keys))):
                raise self._not_polynomial(
                    expr,
                    "A logarithm removes it only if its argument is linear in the functions, with no derivative. "
                    "Take the argument as a new function.",
                )
            if self.system.functions[key.function] in self._complex:
                raise self._not_polynomial(expr, "A logarithm removes it only if the function is real.")
            multiple = self._multiple(expr, key.function, coefficient)
            rising *= ratios.generator(Exponential(key.function, key.shift)) ** multiple
            argument -= coefficient * ratios.generator(key)
        for key in argument.keys:
            if isinstance(key, Call) and key.function in _INVERSES and key not in below.keys:
                factor, value = map(read_expression, _INVERSES[key.function])
                coefficient = ratios.partial(argument.numerator, key) / below
                power = (coefficient / self.value(factor)).rational
                if power is not None and (power.denominator == 1 or key.function == "log"):
                    rising *= self.value(Power(substitute(value, {"z": key.arguments[0]}), Number(power)))
                    argument -= coefficient * ratios.generator(key)
        return ExpPair(rising, rising**-1).times(self._constants.exponentials(argument, written_as_exp))

    def _multiple(self, expr: Expr, function: int, coefficient: RationalFunction) -> int:
        """Return the coefficient of a function in an exponent, as a multiple of the common factor."""
        if function not in self._rates:
            is_positive = coefficient.numerator.leading_coefficient() > 0
            self._rates[function] = ratio_expression(coefficient if is_positive else -coefficient)
        rate = self.value(self._rates[function])
        multiple = (coefficient / rate).rational
        if multiple is None:
            first, second = self._write(self._rates[function]), self._write(ratio_expression(coefficient))
            raise self._not_polynomial(
                expr,
                f"The exponents of {self.system.functions[function]}, with the factors {first} and {second}, have no "
                "common factor for a logarithm to remove. Write one as a rational multiple of the other.",
            )
        if multiple.denominator != 1:
            self._rates[function] = ratio_expression(rate * self.ratios.number(common_factor(multiple, Fraction(1))))
            raise Regrouped
        return multiple.numerator

    def _expression(self, key: Hashable) -> Expr:
        if isinstance(key, Jet):
            return key.written(self.system)
        if isinstance(key, ModulusOf):
            return Call(ABS, (key.argument,))
        if isinstance(key, Exponential):
            function = self._expression(key.profile(self.system))
            rate = self._rates[key.function]
            return Call("exp", (function if rate == Number(Fraction(1)) else Product((rate, function)),))
        assert isinstance(key, LogarithmOf)
        return Call("log", (key.argument,))

    def _write(self, expr: Expr) -> str:
        return write(expr, self.system)

    def _not_polynomial(self, expr: Expr, way_out: str) -> Obstacle:
        return Obstacle("not-polynomial", f"{self._write(expr)} is not polynomial in the functions. {way_out}")

"""Polynomials in tanh(xi - rho) and tanh(xi + rho), with rho unknown: the solitons of Gardner's equation.

The unknown is tanh(2*rho). Where it is infinite the wave is of the class sech, and where 2*rho is a step of the
lattice, of the class shifted.
"""

from fractions import Fraction

from tanhwave.language.expressions import Call, Expr, Number, Product, Symbol
from tanhwave.method.ansatz.base import Ansatz, Wave, origin, powers
from tanhwave.method.ansatz.hyperbolic import HyperbolicWave, cotangent
from tanhwave.method.ansatz.shifted import reach
from tanhwave.method.ansatz.spelling import Names, Spelling, shifted_phase
from tanhwave.method.poles import Orders, Pattern, Pole
from tanhwave.method.step1_transform import Vector, project
from tanhwave.method.template import Quantity, Ratio, Role
from tanhwave.method.terms.model import PolynomialSystem


class Rational(Ansatz):
    name = "rational"

    def describe(self, function: str, degree: int) -> str:
        terms = [*powers(degree, "tanh(xi - rho)"), *powers(degree, "tanh(xi + rho)", "b", start=1)]
        return f"{function} = {' + '.join(terms)}"

    def arrangements(self, form: PolynomialSystem) -> list[tuple[Pole, ...]]:
        return [(Pole(origin(form), 0), Pole(origin(form), 1))]

    def admits(self, orders: Orders) -> bool:
        return orders[0] >= orders[1]  # rho -> -rho exchanges the poles

    def wave(self, pattern: Pattern) -> Wave:
        return RationalWave(pattern)


class RationalWave(HyperbolicWave):
    def __init__(self, pattern: Pattern) -> None:
        super().__init__(pattern, shape=["r"])
        steps = [project(step, pattern.frame.basis) for step in sorted(reach(pattern.frame.form))]
        self.generic += [self.cotangent((*step, turn))[1] for step in steps for turn in (1, -1)]

    def cotangent(self, angle: Vector) -> Ratio:
        return cotangent(angle, [self.symbols[name] for name in (*self.tangents, "r")], self.one)

    def phases(self, names: Names) -> list[Expr]:
        return [shifted_phase(names("xi"), (step,), [names("rho")]) for step in (-1, 1)]

    def shape(self, names: Names) -> list[Quantity]:
        return [Quantity("r", Role.SHAPE, Call("tanh", (Product((Number(Fraction(2)), Symbol(names("rho")))),)))]

    def spell(self, names: Names) -> Spelling:
        spelling = super().spell(names)
        if self.pattern.orders[0] == self.pattern.orders[1]:
            (reflection,) = spelling.symmetries
            exchange = spelling.negating(["r"]) | {
                self.coefficient_name(function, index, power): spelling.symbols[
                    self.coefficient_name(function, 1 - index, power)
                ]
                for function, parts in enumerate(self.parts)
                for index, power in parts
            }
            both = reflection | {name: -image if name in reflection else image for name, image in exchange.items()}
            spelling.symmetries += [exchange, both]
        return spelling

"""What a wave stands on or under: a ramp that is added to it, or a real exponential that multiplies it."""

from fractions import Fraction

from tanhwave.language import children, map_children, symbols
from tanhwave.language.expressions import Call, Expr, Negation, Number, PlusMinus, Product, Quotient, Sum, Symbol
from tanhwave.language.model import SolutionBlock, System
from tanhwave.language.trees import is_carrier

_ZERO, _ONE = Number(Fraction(0)), Number(Fraction(1))


class Drift:
    """Tells which parts of a block's formulas vary, and takes the ramps and exponential factors out of them."""

    def __init__(self, system: System, block: SolutionBlock) -> None:
        self._variables = {*system.lattice, *system.continuous}
        for each in block.abbreviations:
            if self.moves(each.value):
                self._variables.add(each.name)

    def moves(self, expr: Expr) -> bool:
        return not self._variables.isdisjoint(symbols(expr))

    def without_ramp(self, expr: Expr) -> Expr:
        """Return the formula with zero for each variable or phase in which it is linear, with a constant slope."""
        if not self.moves(expr):
            return expr
        if isinstance(expr, Symbol):
            return _ZERO
        return map_children(expr, self.without_ramp) if self._is_linear_in_its_parts(expr) else expr

    def without_exponentials(self, expr: Expr) -> Expr:
        """Return the formula with 1 for each factor that is the real exponential of a ramp."""
        if isinstance(expr, Product | Quotient | Negation | PlusMinus):
            return map_children(expr, self.without_exponentials)
        is_exponential = isinstance(expr, Call) and expr.function == "exp" and not is_carrier(expr)
        return _ONE if is_exponential and self.moves(expr) and self.is_linear(*children(expr)) else expr

    def is_linear(self, expr: Expr) -> bool:
        return not self.moves(self.without_ramp(expr))

    def _is_linear_in_its_parts(self, expr: Expr) -> bool:
        if isinstance(expr, Product):
            return sum(map(self.moves, expr.factors)) == 1
        if isinstance(expr, Quotient):
            return not self.moves(expr.denominator)
        return isinstance(expr, Sum | Negation | PlusMinus)

"""Which constants of a block can be multiplied by I, or by -1, together.

Give each factor a parity: odd if it is imaginary, or if it changes sign. Parities add up in a product, the terms of a
sum must agree, and the functions of the block must be even. These are linear equations modulo 2. A parity is kept as a
bit mask, with a bit for each unknown and the lowest for a factor that is odd in any case.
"""

from collections.abc import Collection, Iterator, Sequence
from functools import reduce
from itertools import combinations
from operator import xor

from tanhwave.language import children
from tanhwave.language.expressions import (
    Call,
    Expr,
    Negation,
    Number,
    PlusMinus,
    Power,
    Product,
    Quotient,
    Sum,
    Symbol,
    integer,
)
from tanhwave.language.model import SolutionBlock

SIGN = PlusMinus(Symbol("1"))
"""As an unknown, this stands for the ± of a block."""

_ALWAYS = 1


class Parities:
    """The choices of odd `unknowns` that leave the functions of a block even, and its conditions in force.

    The expressions in `odd` are odd in any case. `functions` says which functions pass on the parity of their first
    argument, and which are even whatever it is; all others need even arguments.

    >>> from tanhwave.language import read_section
    >>> from tanhwave.language.expressions import Constant
    >>> (block,) = read_section("u_x = 1 + u^2 \\n solution \\n u = -I*tanh(I*x + delta)").blocks
    >>> [*Parities(block, [Symbol("delta")], [Constant("I")], {"tanh": True}).choices()]
    [[Symbol(name='delta')]]
    """

    def __init__(
        self, block: SolutionBlock, unknowns: Sequence[Expr], odd: Collection[Expr], functions: dict[str, bool]
    ) -> None:
        self._unknowns, self._functions = unknowns, functions
        self._masks = {unknown: 2 << place for place, unknown in enumerate(unknowns)} | dict.fromkeys(odd, _ALWAYS)
        self._equations: dict[int, int] = {}
        """Masks that must come out even, in reduced echelon form, each under its highest bit."""
        for each in block.abbreviations:
            self._masks[Symbol(each.name)] = self._parity(each.value)
        for each in block.functions:
            self._demand_even(self._parity(each.value))
        for line in block.conditions:
            self._parity(Sum(tuple(side for side in (line.left, line.right) if integer(side) != 0)))

    def choices(self) -> Iterator[list[Expr]]:
        """Yield each solution as the list of its odd unknowns. The earlier unknowns stay even longest."""
        if _ALWAYS in self._equations:
            return
        bits = [self._masks[unknown] for unknown in self._unknowns]
        free = [bit for bit in reversed(bits) if bit not in self._equations]
        for chosen in (sum(each, _ALWAYS) for size in range(len(free) + 1) for each in combinations(free, size)):
            odd = chosen + sum(top for top, mask in self._equations.items() if (mask & chosen).bit_count() % 2)
            yield [unknown for unknown, bit in zip(self._unknowns, bits, strict=True) if odd & bit]

    @property
    def is_solvable(self) -> bool:
        return _ALWAYS not in self._equations

    def _demand_even(self, mask: int) -> None:
        for top, known in self._equations.items():
            mask ^= known if mask & top else 0
        if mask:
            top = 1 << (mask.bit_length() - 1)
            self._equations = {key: known ^ mask if known & top else known for key, known in self._equations.items()}
            self._equations[top] = mask

    def _parity(self, expr: Expr) -> int:
        parts = [self._parity(child) for child in children(expr)]
        match expr:
            case Number():
                return 0
            case Product() | Quotient() | Negation():
                return reduce(xor, parts)
            case PlusMinus():
                return parts[0] ^ self._masks.get(SIGN, 0)
            case Power(_, exponent) if (power := integer(exponent)) is not None:
                return parts[0] * (power % 2)
            case Sum():
                for part in parts[1:]:
                    self._demand_even(part ^ parts[0])
                return parts[0]
            case Call(function) if function in self._functions:
                for part in parts[1:]:
                    self._demand_even(part)
                return parts[0] * self._functions[function]
        for part in parts:
            self._demand_even(part)
        return self._masks.get(expr, 0)

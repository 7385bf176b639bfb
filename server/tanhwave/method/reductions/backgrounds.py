"""What the reductions for ramps share: a background that is linear in the variables."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from math import gcd
from typing import TYPE_CHECKING, NamedTuple

from tanhwave.language.expressions import Expr, Symbol
from tanhwave.method.ansatz import SIMPLEST
from tanhwave.method.printing import sum_expression
from tanhwave.method.reductions.names import FreshNames, numbers
from tanhwave.method.substitution import ReducedSystem, Substitution

if TYPE_CHECKING:
    from tanhwave.method.ansatz.template import Ratio
    from tanhwave.method.step5_families.format.formulas import Writer


class Background(NamedTuple):
    """Each function has a multiple of k*n + omega*t, as a summand or in an exponent."""

    weights: tuple[int, ...]
    slopes: tuple[tuple[str, str], ...]
    """Each variable, with the name of its factor."""

    def of(self, function: int) -> Expr:
        return sum_expression((self.weights[function], [(Symbol(k), 1), (Symbol(x), 1)]) for x, k in self.slopes)


@dataclass(frozen=True)
class OnBackground(Substitution):
    """The slopes of a background are further unknowns, which make a search harder, and most of all on a lattice."""

    requested: str = "ramp"
    has_lattice: bool = False

    def promised(self, ansatz: str, degree: int) -> int:
        return 0 if ansatz != SIMPLEST.name else 1 if self.has_lattice else degree


def may_ride(given: ReducedSystem) -> list[int]:
    """Return the functions that may grow without bound: the real ones for which no ends are given."""
    system, substitution = given.system, given.substitution
    if system.complex_fields or substitution.is_for_real_constants:
        return []
    settled = {end.function for end in system.ends}
    return [index for index, name in enumerate(system.functions) if substitution.first_name(name) not in settled]


def with_names(
    given: ReducedSystem, weights: Sequence[tuple[int, ...]]
) -> tuple[tuple[Background, ...], dict[int, str]]:
    """Return a background for each symmetry, and a new name for each function that has a share in one."""
    fresh, system = FreshNames(given), given.system
    slopes = (tuple(fresh.slopes(system, number).items()) for number in numbers(len(weights)))
    moved = [function for function, shares in enumerate(zip(*weights, strict=True)) if any(shares)]
    return tuple(map(Background, weights, slopes)), dict(zip(moved, given.new_names(), strict=False))


def scaled(weights: Sequence[int]) -> tuple[int, ...]:
    """Return the smallest whole multiple whose first entry other than zero is positive."""
    divisor = gcd(*weights) * (1 if next(filter(None, weights)) > 0 else -1)
    return tuple(each // divisor for each in weights)


def slope_terms(slopes: Mapping[str, Ratio], writer: Writer) -> tuple[Expr, ...]:
    """Return each variable times its slope, unless that is zero."""
    return tuple(writer.term(*slope).times(Symbol(x)).expr for x, slope in slopes.items() if slope[0])

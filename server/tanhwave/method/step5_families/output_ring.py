"""The ring in which the formulas of a template are written, and what each of its generators looks like."""

from collections.abc import Sequence
from typing import NamedTuple

from tanhwave.algebra import Link, Poly, Ring, generators, in_ring, names_of, variables
from tanhwave.algebra.polynomials import degrees, generators_of
from tanhwave.language import children
from tanhwave.language.expressions import Expr, Symbol
from tanhwave.method.ansatz.template import Quantity, Ratio, Role

MOST_RADICALS = 3
"""Each square root doubles the choices of sign, so a constant that needs more stays in a `where` line."""

_WRITING_ORDER = (
    Role.NUMBER,
    Role.PARAMETER,
    Role.COEFFICIENT,
    Role.SPEED,
    Role.MODULUS,
    Role.WAVE_NUMBER,
    Role.SHAPE,
    Role.WAVE,
)
_RADICALS = [Quantity(f"root_{index}", Role.NUMBER, Symbol(f"√{index}")) for index in range(MOST_RADICALS)]


class HyperbolicPair(NamedTuple):
    """The generators tanh(x) and sech(x), and x."""

    tanh: int
    sech: int
    argument: Expr

    def occurs(self, poly: Poly) -> bool:
        powers = degrees(poly)
        return bool(powers[self.tanh] or powers[self.sech])


class OutputRing:
    """The quantities that a reader sees, in the order in which a product lists them.

    Before them come a few square roots, whose radicands each block chooses; each has its companion; and ± is last.
    """

    def __init__(self, quantities: Sequence[Quantity]) -> None:
        shown = [quantity for quantity in quantities if quantity.role != Role.HIDDEN]
        values = [quantity.value for quantity in shown]
        pairs = [(each, companion) for each in shown if (companion := each.companion)]
        shown += [Quantity(f"with_{each.name}", each.role, other) for each, other in pairs if other not in values]
        shown = sorted([*_RADICALS, *shown], key=lambda quantity: _WRITING_ORDER.index(quantity.role))
        self.ring = Ring.get((*[quantity.name for quantity in shown], "plus_minus"))
        self.one = self.ring.constant(1)
        self.labels = tuple([quantity.value for quantity in shown])
        self.roles = tuple([quantity.role for quantity in shown])
        self.sign = len(shown)
        self.waves = self.of_role(Role.WAVE)
        place = self.labels.index
        self.angles = [
            HyperbolicPair(place(each.value), place(each.companion), children(each.value)[0])
            for each in shown
            if each.companion and each.role != Role.WAVE
        ]
        """Those of the constants, and not of the waves."""
        labelled = dict(zip(self.labels, generators_of(self.ring), strict=False))
        self.identities = [(place(base), a, b) for each in shown for base, a, b in each.identities(labelled)]
        self.squares = [
            Link(degrees(factored).index(2), factored - expanded)
            for base, expanded, factored in self.identities
            if base not in self.waves and factored.total_degree() == 2
        ]
        """What removes the square of a sech or sn of a constant."""

    def of_role(self, *roles: Role) -> list[int]:
        return [index for index, role in enumerate(self.roles) if role in roles]

    def holds(self, poly: Poly) -> bool:
        """Return whether a polynomial of the template's ring is free of hidden generators."""
        return all(names_of(poly.context())[index] in generators(self.ring) for index in variables(poly))

    def poly(self, poly: Poly) -> Poly:
        """Return a polynomial of the template's ring in this one."""
        return in_ring(poly, self.ring)

    def ratio(self, ratio: Ratio) -> Ratio:
        return self.poly(ratio[0]), self.poly(ratio[1])

    def contracted(self, poly: Poly) -> Poly:
        """Return the polynomial with each factor that an identity covers in its short form."""
        if len(poly) > 1:
            powers = degrees(poly)
            for base, expanded, factored in self.identities:
                while powers[base] > 1 and not (parts := divmod(poly, expanded))[1]:
                    poly = parts[0] * factored
        return poly

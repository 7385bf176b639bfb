"""The ring in which the formulas of a template are written, and what each of its generators looks like."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from tanhwave.algebra import Link, Poly, Ring, in_ring, variables
from tanhwave.language.expressions import Call, Expr, Symbol
from tanhwave.method.ansatz.template import Quantity, Ratio, Role

MOST_RADICALS = 3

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
        degrees = poly.degrees()
        return bool(degrees[self.tanh] or degrees[self.sech])


class Identity(NamedTuple):
    """A sum in the generator `base` that is better written as a product: 1 - tanh^2 as sech^2."""

    base: int
    expanded: Poly
    factored: Poly


class OutputRing:
    """The quantities that a reader sees, in the order in which a product lists them.

    Before them come a few square roots, whose radicands each block chooses; each tanh has its sech; and ± is last.
    """

    def __init__(self, quantities: Sequence[Quantity]) -> None:
        shown = [quantity for quantity in quantities if quantity.role != Role.HIDDEN]
        values = [quantity.value for quantity in shown]
        for name, role, value in [(q.name, q.role, q.value) for q in shown if q.role > Role.PARAMETER]:
            if isinstance(value, Call) and value.function == "tanh" and Call("sech", value.arguments) not in values:
                shown.append(Quantity(f"sech_{name}", role, Call("sech", value.arguments)))
        shown = sorted([*_RADICALS, *shown], key=lambda quantity: _WRITING_ORDER.index(quantity.role))
        self.ring = Ring.get((*(quantity.name for quantity in shown), "plus_minus"))
        self.one = self.ring.constant(1)
        self.labels = tuple(quantity.value for quantity in shown)
        self.roles = tuple(quantity.role for quantity in shown)
        self.sign = len(shown)
        self.waves = self.of_role(Role.WAVE)
        self.angles: list[HyperbolicPair] = []
        """Those of the constants, and not of the waves."""
        self.identities = [identity for index in range(len(shown)) for identity in self._identities(index)]
        self.squares = [
            Link(factored.degrees().index(2), factored - expanded)
            for base, expanded, factored in self.identities
            if base not in self.waves and factored.total_degree() == 2
        ]
        """What removes the square of a sech or sn of a constant."""

    def of_role(self, *roles: Role) -> list[int]:
        return [index for index, role in enumerate(self.roles) if role in roles]

    def holds(self, poly: Poly) -> bool:
        """Whether a polynomial of the template's ring is free of hidden generators."""
        return all(poly.context().name(index) in self.ring.names() for index in variables(poly))

    def poly(self, poly: Poly) -> Poly:
        """A polynomial of the template's ring in this one."""
        return in_ring(poly, self.ring)

    def ratio(self, ratio: Ratio) -> Ratio:
        return self.poly(ratio[0]), self.poly(ratio[1])

    def _identities(self, index: int) -> Iterator[Identity]:
        """A wave is a polynomial in sn, but a constant is one in cn and dn, since those two are independent."""
        label, role, first = self.labels[index], self.roles[index], self.ring.gen(index)
        if role <= Role.PARAMETER or not isinstance(label, Call):
            return
        if label.function == "tanh":
            sech = self.labels.index(Call("sech", label.arguments))
            self.angles += [] if role == Role.WAVE else [HyperbolicPair(index, sech, label.arguments[0])]
            yield Identity(index, 1 - first**2, self.ring.gen(sech) ** 2)
        elif label.function == "sn":
            others = Call("cn", label.arguments), Call("dn", label.arguments), label.arguments[1]
            indices = [self.labels.index(other) for other in others]
            cn, dn, m = map(self.ring.gen, indices)
            if role == Role.WAVE:
                yield from (Identity(index, 1 - first**2, cn**2), Identity(index, 1 - m * first**2, dn**2))
            else:
                yield Identity(indices[0], 1 - cn**2, first**2)
                yield Identity(indices[1], 1 - dn**2, m * first**2)
                yield Identity(indices[1], dn**2 - cn**2, (1 - m) * first**2)

    def contracted(self, poly: Poly) -> Poly:
        """With each factor that an identity covers in its short form."""
        if len(poly) > 1:
            degrees = poly.degrees()
            for base, expanded, factored in self.identities:
                while degrees[base] > 1 and not (parts := divmod(poly, expanded))[1]:
                    poly = parts[0] * factored
        return poly

"""The ring in which the formulas of a template are written, and what each of its generators looks like."""

from collections.abc import Sequence
from typing import NamedTuple

from tanhwave.algebra import Link, Poly, Ring
from tanhwave.language.expressions import Call, Expr, Symbol
from tanhwave.method.template import Quantity, Ratio, Role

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


class Square(NamedTuple):
    """A generator whose square is a polynomial in another, as sech^2 is 1 - tanh^2."""

    root: int
    base: int
    value: Poly


class Alphabet:
    """The quantities that a reader sees, in the order in which a product lists them.

    Beside them it has a sech for every tanh, a few square roots whose radicands each formula chooses, and the sign ±.
    """

    def __init__(self, quantities: Sequence[Quantity]) -> None:
        shown = [quantity for quantity in quantities if quantity.role != Role.HIDDEN]
        values = [quantity.value for quantity in shown]
        for name, role, value in [(q.name, q.role, q.value) for q in shown if q.role > Role.PARAMETER]:
            if isinstance(value, Call) and value.function == "tanh" and Call("sech", value.arguments) not in values:
                shown.append(Quantity(f"sech_{name}", role, Call("sech", value.arguments)))
        radicals = [Quantity(f"root_{i}", Role.NUMBER, Symbol(f"√{i}")) for i in range(MOST_RADICALS)]
        shown = sorted([*radicals, *shown], key=lambda quantity: _WRITING_ORDER.index(quantity.role))
        self.ring = Ring.get((*(quantity.name for quantity in shown), "plus_minus"))
        self.one = self.ring.constant(1)
        self.labels = tuple(quantity.value for quantity in shown)
        self.roles = tuple(quantity.role for quantity in shown)
        self.radicals = range(MOST_RADICALS)
        self.sign = len(shown)
        self.waves = self.of_role(Role.WAVE)
        self.squares = [square for index in range(len(shown)) if (square := self._square(index))]

    def of_role(self, *roles: Role) -> list[int]:
        return [index for index, role in enumerate(self.roles) if role in roles]

    def poly(self, poly: Poly) -> Poly:
        """A polynomial of the template's ring in this one."""
        return poly.project_to_context(self.ring)

    def ratio(self, ratio: Ratio) -> Ratio:
        return self.poly(ratio[0]), self.poly(ratio[1])

    def relation(self, square: Square) -> Link:
        return Link(square.root, self.ring.gen(square.root) ** 2 - square.value)

    def _square(self, index: int) -> Square | None:
        label = self.labels[index]
        if self.roles[index] <= Role.PARAMETER or not isinstance(label, Call):
            return None
        base = Call({"sech": "tanh", "cn": "sn", "dn": "sn"}.get(label.function, ""), label.arguments)
        if base not in self.labels:
            return None
        scale = self._generator(label.arguments[1]) if label.function == "dn" else self.one
        return Square(index, self.labels.index(base), 1 - scale * self._generator(base) ** 2)

    def _generator(self, label: Expr) -> Poly:
        return self.ring.gen(self.labels.index(label))

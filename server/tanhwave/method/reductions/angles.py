"""Multiples of the wave numbers, in the tanh and sech of those."""

from typing import cast

from tanhwave.algebra import Poly
from tanhwave.language.expressions import Call, Expr, Symbol
from tanhwave.method.step1_transform import value_of


def multiple_angle(times: int, tanh: Poly) -> tuple[Poly, Poly]:
    """Return cosh(times*d) and sinh(times*d), each times sech(d)^|times|, given tanh(d).

    >>> from tanhwave.algebra import Ring
    >>> multiple_angle(-2, Ring.get(("h",)).gen(0))
    (h^2 + 1, -2*h)
    """
    rising, falling = (1 + tanh) ** abs(times), (1 - tanh) ** abs(times)
    return (rising + falling) / 2, (rising - falling) / (2 if times > 0 else -2)


def offset_of(tanh: Expr) -> dict[str, int]:
    """Return the multiple of each name in the argument of a tanh."""
    value = value_of(cast("Call", tanh).arguments[0])
    return {cast("Symbol", powers[0][0]).name: multiple for powers, multiple in value.field.terms(value.numerator)}

"""Expressions as rational functions of their atoms: the names, function values and roots in them."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import cast

from tanhwave.algebra import Ring, lowest_terms
from tanhwave.language import children
from tanhwave.language.expressions import Expr, Negation, Number, Power, Product, Quotient, Sum, Symbol, integer
from tanhwave.method.ansatz.template import Ratio
from tanhwave.method.step1_transform.obstacles import Obstacle
from tanhwave.method.step1_transform.ratios import FunctionField, RationalFunction, expansion_budget
from tanhwave.method.step5_families.bounds import TooLong


class Atoms:
    """Some atoms may be `rewritten` in terms of others. The names in `first` come first, and functions last."""

    def __init__(self, exprs: Iterable[Expr], rewritten: Mapping[Expr, Expr] = {}, first: Sequence[str] = ()) -> None:
        self._rewritten, self._field = rewritten, FunctionField(expansion_budget())
        found = dict.fromkeys(
            a for expr in exprs for atom in atoms_of(expr) for a in atoms_of(rewritten.get(atom, atom))
        )

        def place(atom: Expr) -> tuple[int, str]:
            if not isinstance(atom, Symbol):
                return len(first) + 1, ""
            return first.index(atom.name) if atom.name in first else len(first), atom.name

        self.labels = sorted(found, key=place)
        self.ring = Ring.get(("x", len(self.labels) + 1))
        self.one = self.ring.constant(1)

    def ratio(self, expr: Expr) -> Ratio:
        """Return the expression in lowest terms. Raise `TooLong` if it is too long, or divides by zero."""
        try:
            value = self._field.evaluate(expr, self._atom)
        except Obstacle:
            raise TooLong from None
        above, below = (self._field.current(poly) for poly in (value.numerator, value.denominator))
        images = [self.one] * above.context().nvars()
        for label in self._field:
            images[self._field.slot(label)] = self.ring.gen(self.labels.index(cast("Expr", label)))
        return lowest_terms(above.compose(*images, ctx=self.ring), below.compose(*images, ctx=self.ring))

    def _atom(self, atom: Expr) -> RationalFunction:
        field = self._field
        return field.generator(atom) if atom in self.labels else field.evaluate(self._rewritten[atom], self._atom)


def atoms_of(expr: Expr) -> Iterator[Expr]:
    if isinstance(expr, Power) and integer(expr.exponent) is not None:
        yield from atoms_of(expr.base)
    elif isinstance(expr, (Number, Negation, Sum, Product, Quotient)):
        for child in children(expr):
            yield from atoms_of(child)
    else:
        yield expr

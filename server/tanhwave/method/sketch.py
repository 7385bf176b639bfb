"""A solution block before its lines are laid out. This is the form in which a reduction is undone."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, replace
from itertools import count

from tanhwave.language import symbols
from tanhwave.language.expressions import Expr
from tanhwave.language.model import Equation
from tanhwave.language.vocabulary import is_reserved

Functions = tuple[Expr, ...]
"""A formula for each function of a system, in order."""


@dataclass(frozen=True)
class Sketch:
    phases: Mapping[str, Expr]
    """These are the sums that are linear in the variables, by their names. The first is xi."""
    functions: Functions
    conditions: tuple[Equation, ...]
    roots: Mapping[str, Expr]
    """These are the square roots, by the symbols that stand for them. Each may hold earlier ones."""
    taken: frozenset[str]
    """The user's system has these names."""
    unnamed: frozenset[str] = frozenset()
    """These phases are always written out."""

    @property
    def names(self) -> set[str]:
        return self.names_in(*self.phases.values(), *self.functions) | self.bound

    @property
    def bound(self) -> set[str]:
        """Return the names in its `where` lines."""
        return self.names_in(*(side for line in self.conditions for side in (line.left, line.right)))

    def names_in(self, *formulas: Expr) -> set[str]:
        """Return the names in some formulas, and under their roots."""
        names = {name for formula in formulas for name in symbols(formula)}
        return names.union(*(self.names_in(root) for name, root in self.roots.items() if name in names))

    def new_names(self, stem: str) -> Iterator[str]:
        """Yield names for further phases or constants."""
        taken = {*self.taken, *self.phases, *self.names}
        candidates = (f"{stem}{number or ''}" for number in count())
        return (name for name in candidates if name not in taken and not is_reserved(name))

    def with_phase(self, stem: str, value: Expr, is_named: bool = True) -> tuple["Sketch", str]:
        """Return the sketch with one more phase, and the name of that."""
        name = next(self.new_names(stem))
        unnamed = self.unnamed if is_named else self.unnamed | {name}
        return replace(self, phases={**self.phases, name: value}, unnamed=unnamed), name

    def changed(self, change: Callable[[Expr], Expr]) -> "Sketch":
        """Return the sketch with the same change made to each of its formulas."""
        return replace(
            self,
            phases={name: change(value) for name, value in self.phases.items()},
            functions=tuple(map(change, self.functions)),
            roots={name: change(value) for name, value in self.roots.items()},
            conditions=tuple(Equation(change(line.left), change(line.right)) for line in self.conditions),
        )

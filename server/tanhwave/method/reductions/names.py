"""Names for the functions and constants that a reduction adds."""

from collections.abc import Container, Sequence
from itertools import count

from tanhwave.language.model import System
from tanhwave.language.vocabulary import is_reserved
from tanhwave.method.substitution import ReducedSystem


class FreshNames:
    """It gives names that clash neither with a system's nor with each other."""

    def __init__(self, given: ReducedSystem) -> None:
        system, old = given.system, (each.old for change in given.substitution.history for each in change.replacements)
        self._taken = {*system.names, *system.domains.real, *system.domains.complex, "I"}
        self._taken.update(old, given.substitution.may_vanish)

    def __call__(self, wanted: str) -> str:
        candidates = (wanted + "0" * zeros for zeros in count())
        name = next(each for each in candidates if each not in self._taken and not is_reserved(each))
        self._taken.add(name)
        return name

    def along(self, stem: str, variables: Sequence[str]) -> dict[str, str]:
        """Return a name for each variable, numbered if there are several."""
        axes = [""] if len(variables) == 1 else map(str, range(1, len(variables) + 1))
        return {x: self(f"{stem}{axis}") for x, axis in zip(variables, axes, strict=True)}

    def slopes(self, system: System, number: str, leaving: Container[str] = ()) -> dict[str, str]:
        """Return the customary name for each variable: k along a lattice, k or kappa in space, and omega in time."""
        found = self.along(f"k{number}", system.lattice)
        continuous = [x for x in system.continuous if x not in leaving]
        found |= self.along(f"{'kappa' if found else 'k'}{number}", [x for x in continuous if x != system.time])
        found |= self.along(f"omega{number}", [x for x in continuous if x == system.time])
        return {x: found[x] for x in (*system.lattice, *continuous)}


def numbers(size: int) -> list[str]:
    """Return what tells the names of so many symmetries apart."""
    return [str(number) for number in range(1, size + 1)] if size > 1 else [""] * size

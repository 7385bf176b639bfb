"""What a search has found, as every output shows it. It is plain data, safe to send between processes."""

from dataclasses import dataclass
from typing import NamedTuple

from tanhwave.language import Member, members
from tanhwave.language.model import System
from tanhwave.language.wording import Prose
from tanhwave.method.family import Degrees, Family


@dataclass(frozen=True, slots=True)
class Line:
    """A line of a derivation: words, and then perhaps a formula or an equation in the plain spelling."""

    marked: str = ""
    """These are the words, with each formula among them between dollar signs."""
    formula: str = ""

    @property
    def words(self) -> Prose:
        return Prose(self.marked)


@dataclass(frozen=True, slots=True)
class Step:
    title: str
    lines: tuple[Line, ...]


class Beyond(NamedTuple):
    """What a search has covered through the reductions that one word asks for, besides the plain waves."""

    scope: str
    searched: tuple[tuple[str, int], ...]


@dataclass(frozen=True, slots=True)
class SearchResult:
    system: System
    searched: tuple[tuple[str, int], ...]
    """Each ansatz, with the degree up to which it is searched. That is 0 if it was only tried, and left open."""
    degrees: tuple[Degrees, ...]
    """What the balance rule gives."""
    families: tuple[Family, ...]
    undecided: tuple[tuple[str, Degrees], ...]
    """The ansatz and degrees of each part of the search that has not ended."""
    notes: tuple[str, ...] = ()
    """One-line remarks, such as a case in which any profile solves the system."""
    steps: tuple[Step, ...] = ()
    given: tuple[tuple[str, int], ...] = ()
    """The degrees that the user fixed: nothing else was searched for those functions."""
    any_profile: bool = False
    """Whether there are roots for which any profile at all solves the system. A note names them."""
    not_real: bool = False
    """Whether complex families are left out, because a function is declared real."""
    real: bool = False
    """Whether only real waves were asked for. Then `complete` speaks of those alone."""
    only_real: bool = False
    """Whether a reduction leaves out the other waves, although they were asked for."""
    real_decided: bool = False
    """Whether every real wave is listed, even if the search for complex ones has not ended."""
    wider: tuple[tuple[str, int], ...] = ()
    """Each reduction, and for an empty result each class, in which a brief try has proved families, and how many."""
    scope: str = ""
    """What a reduction makes of the degrees in `searched`, with its formulas marked: `in $u^p$`."""
    beyond: tuple[Beyond, ...] = ()

    @property
    def complete(self) -> bool:
        return not self.undecided

    @property
    def is_empty(self) -> bool:
        """Return whether the search has ended, and the chosen classes hold no wave."""
        return self.complete and not self.families

    @property
    def max_degree(self) -> int:
        """Return the degree up to which every ansatz is searched that was not left open."""
        return min((degree for _, degree in self.searched if degree), default=0)

    @property
    def solutions(self) -> tuple[tuple[Family, Member], ...]:
        """Return each sign of each family, with its abbreviations expanded."""
        return tuple((family, member) for family in self.families for member in members(family.block))

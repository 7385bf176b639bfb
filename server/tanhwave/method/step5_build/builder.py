"""From the branches of a search to its list of families."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import partial

from tanhwave.language.model import System
from tanhwave.method.results import Family
from tanhwave.method.step5_build.admissible import is_admissible
from tanhwave.method.step5_build.alphabet import Alphabet
from tanhwave.method.step5_build.blocks import Test, family
from tanhwave.method.step5_build.charts import Chart, chart
from tanhwave.method.step5_build.minimal import Cover
from tanhwave.method.step5_build.radicals import variants
from tanhwave.method.step5_build.reality import NEVER
from tanhwave.method.step5_build.signs import Spellings, Wave, distinct_families, paired, with_plus_minus
from tanhwave.method.template import Branch


@dataclass(frozen=True, slots=True)
class Built:
    families: tuple[Family, ...]
    notes: tuple[str, ...]
    failed: tuple[Branch, ...]
    """The branches that gave no block that passes the verifier."""


class Builder:
    """Builds the list for one system again and again as a search goes on, and works only on what is new."""

    def __init__(self, system: System, test: Test = "exact") -> None:
        self._system, self._test = system, test
        self._cover = Cover(partial(is_admissible, system))
        self._spellings: dict[Chart, list[Spellings]] = {}
        self._families: dict[tuple[Spellings, Spellings | None], Family | None] = {}

    def build(self, branches: Sequence[Branch]) -> Built:
        sources = {each: branch for branch, found in self._cover.charts(branches) for each in self._spelled(found)}
        families, failed = [], []
        for first, second in paired(list(sources)):
            if second and (both := self._family(first, second)):
                families.append(both)
                continue
            for each in filter(None, (first, second)):
                if alone := self._family(each, None):
                    families.append(alone)
                else:
                    failed.append(sources[each])
        classes = list(dict.fromkeys(branch.template.ansatz for branch in branches))
        return Built(tuple(sorted(families, key=partial(_place, classes))), (), tuple(failed))

    def _spelled(self, formulas: Chart) -> list[Spellings]:
        if formulas not in self._spellings:
            self._spellings[formulas] = distinct_families(variants(formulas, Alphabet(formulas.template.quantities)))
        return self._spellings[formulas]

    def _family(self, first: Spellings, second: Spellings | None) -> Family | None:
        if (first, second) not in self._families:
            wave = with_plus_minus(first, second) if second else first[0]
            self._families[first, second] = family(self._system, wave, self._test)
        return self._families[first, second]


def _place(classes: list[str], found: Family) -> tuple[bool, int, int, int]:
    """Real families first; then by class, the general before the special, and the lower degree before the higher."""
    solution = found.solutions[0]
    return solution.real_if == NEVER, classes.index(solution.ansatz), len(solution.conditions), sum(solution.degrees)

"""The cases of a search: each ansatz, degree vector, frame and pattern of poles that is not ruled out."""

from collections.abc import Iterator, Mapping, Sequence
from itertools import product

from tanhwave.method.ansatz import Ansatz
from tanhwave.method.ansatz.poles import Orders, Pattern, Pole
from tanhwave.method.results import Degrees
from tanhwave.method.step1_transform.frame import Basis, bases, project, separations, subtract, travelling_frame
from tanhwave.method.step1_transform.model import PolynomialSystem
from tanhwave.method.step2_degrees.orbits import grouped
from tanhwave.method.step2_degrees.patterns import Patterns
from tanhwave.method.step4_solve.painleve import is_possible


def degree_vectors(
    functions: Sequence[str], given: Mapping[str, int], highest: int, rule: Sequence[Degrees], special: bool
) -> list[Degrees]:
    """Every vector up to `highest` and the balance rule's own, with the given degrees fixed; the lowest first."""
    ranges = [(given[name],) if name in given else range(0 if special else 1, highest + 1) for name in functions]
    ruled = (tuple(given.get(name, degree) for name, degree in zip(functions, vector, strict=True)) for vector in rule)
    return sorted(filter(any, {*product(*ranges), *ruled}), key=lambda vector: (sum(vector), vector))


class SearchSpace:
    """The patterns of one ansatz for one polynomial form of a system."""

    def __init__(self, form: PolynomialSystem, ansatz: Ansatz, special: bool) -> None:
        self._ansatz = ansatz
        self._possible: dict[tuple[Basis, tuple[Pole, ...], Orders], bool] = {}
        self._frames: dict[Basis, Patterns] = {}
        self._arrangements: dict[tuple[Basis, tuple[Pole, ...]], None] = {}
        for poles in ansatz.arrangements(form):
            apart = separations(form, [pole.offset for pole in poles])
            for basis in bases(len(form.system.lattice), apart, special, ansatz.singular):
                projected = tuple(sorted({Pole(project(pole.offset, basis), pole.sheet) for pole in poles}))
                is_constant = not form.system.continuous and not any(map(any, basis))
                if len(projected) == len(poles) and not is_constant:  # merged poles are a smaller arrangement
                    middle = projected[(len(poles) - 1) // 2].offset
                    centred = tuple(Pole(subtract(pole.offset, middle), pole.sheet) for pole in projected)
                    self._arrangements[basis, centred] = None
                    if basis not in self._frames:
                        self._frames[basis] = Patterns(travelling_frame(form, basis, special))

    def patterns(self, degrees: Degrees) -> Iterator[Pattern]:
        for basis, poles in self._arrangements:
            possible = self._frames[basis].possible(poles, degrees, self._ansatz.uses_every_pole)
            admitted = [pattern for pattern in possible if self._ansatz.admits(pattern.orders)]
            yield from grouped(admitted, self._ansatz.exchangeable_poles)

    def is_possible(self, pattern: Pattern) -> bool:
        """A second test, which is slow enough to be shared among the cores."""
        return all(map(self._has_series, _sheets(pattern)))

    def _has_series(self, sheet: Pattern) -> bool:
        key = sheet.frame.basis, sheet.poles, sheet.orders
        if key not in self._possible:
            self._possible[key] = is_possible(sheet)
        return self._possible[key]


def _sheets(pattern: Pattern) -> Iterator[Pattern]:
    """The poles of each sheet alone, where that test pays: with several poles and functions, patterns are many."""
    if len(pattern.poles) > 1 and len(pattern.degrees) > 1:
        for sheet in {pole.sheet for pole in pattern.poles}:
            own = {Pole(p.offset): o for p, o in zip(pattern.poles, pattern.orders, strict=True) if p.sheet == sheet}
            if any(map(any, own.values())):
                yield Pattern(pattern.frame, tuple(own), tuple(own.values()))

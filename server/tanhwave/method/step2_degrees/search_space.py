"""The cases of a search: each ansatz, degree vector, frame and pattern of poles that is not ruled out."""

from collections.abc import Iterator

from tanhwave.method.ansatz import Ansatz
from tanhwave.method.ansatz.poles import Pattern, Pole
from tanhwave.method.family import Degrees
from tanhwave.method.step1_transform.frame import (
    Basis,
    bases,
    by_chirps,
    project,
    separations,
    subtract,
    travelling_frame,
    without_unit,
)
from tanhwave.method.step1_transform.model import PolynomialSystem
from tanhwave.method.step2_degrees.orbits import grouped
from tanhwave.method.step2_degrees.patterns import Patterns


class SearchSpace:
    """The patterns of one ansatz for one polynomial form of a system."""

    def __init__(self, form: PolynomialSystem, ansatz: Ansatz, special: bool) -> None:
        self.form, self._ansatz = form, ansatz
        self._frames: dict[Basis, list[Patterns]] = {}
        self._arrangements: dict[tuple[Basis, tuple[Pole, ...]], None] = {}
        if form.ends and ansatz.is_periodic:
            return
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
                        frame = without_unit(travelling_frame(form, basis, special, ansatz.may_chirp))
                        self._frames[basis] = [Patterns(each, ansatz.mirrors) for each in by_chirps(frame)]

    def patterns(self, degrees: Degrees) -> Iterator[Pattern]:
        for basis, poles in self._arrangements:
            for patterns in self._frames[basis]:
                possible = patterns.possible(poles, degrees, self._ansatz.uses_every_pole)
                admitted = [pattern for pattern in possible if self._ansatz.admits(pattern.orders)]
                yield from grouped(admitted, self._ansatz.exchangeable_poles)

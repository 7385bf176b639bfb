"""Patterns of poles that a symmetry maps onto one another. If one has no root, the others need not be solved.

The symmetries are an exchange of the poles, where the class allows it, and an exchange of functions that leaves the
equations as they are, perhaps with time reversed, and the ends too, perhaps with xi reversed.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import permutations

from tanhwave.algebra import Poly
from tanhwave.method.ansatz.poles import Orders, Pattern
from tanhwave.method.step1_transform.frame import Frame, WaveEquation

MOST_FUNCTIONS = 5
"""The permutations of more functions are too many to try."""

Exchange = tuple[int, ...]


def grouped(patterns: Sequence[Pattern], exchangeable_poles: bool) -> list[Pattern]:
    """Return the first pattern of each symmetry orbit, with the others as its `orbit`."""
    if len(patterns) < 2:
        return [*patterns]
    exchanges = [*_exchanges(patterns[0])]

    def image(orders: Orders, exchange: Exchange) -> Orders:
        rows = (tuple(row[function] for function in exchange) for row in orders)
        return tuple(sorted(rows) if exchangeable_poles else rows)

    kinds: dict[tuple[Orders, str], list[Pattern]] = {}
    for pattern in patterns:
        least = min(image(pattern.orders, exchange) for exchange in exchanges)
        kinds.setdefault((least, pattern.motion), []).append(pattern)
    return [replace(first, orbit=tuple(others)) for first, *others in kinds.values()]


def _exchanges(pattern: Pattern) -> Iterator[Exchange]:
    """Yield the permutations of the functions that keep the degrees, the ends and the equations."""
    frame, degrees = pattern.frame, pattern.degrees
    candidates = permutations(range(len(degrees)))
    yield next(candidates)
    for exchange in candidates if len(degrees) <= MOST_FUNCTIONS else ():
        if tuple(degrees[function] for function in exchange) != degrees or not _keeps_ends(frame, exchange):
            continue
        if any(
            all(_is_among(_exchanged(equation, exchange, images), frame.equations) for equation in frame.equations)
            for images in _directions(frame)
        ):
            yield exchange


def _keeps_ends(frame: Frame, exchange: Exchange) -> bool:
    images = [tuple(_exchanged(equation, exchange, ()) for equation in pair) for pair in frame.ends]
    return any(all(pair[::direction] in frame.ends for pair in images) for direction in (1, -1))


def _directions(frame: Frame) -> Iterator[list[Poly]]:
    """Yield the images of the ring's generators as time runs forward, and backward."""
    generators = dict(zip(frame.ring.names(), frame.ring.gens(), strict=True))
    yield [*generators.values()]
    if frame.time is not None:
        yield [-each if name == frame.time else each for name, each in generators.items()]


def _exchanged(equation: WaveEquation, exchange: Exchange, images: Sequence[Poly]) -> WaveEquation:
    return {
        tuple(
            sorted(
                (derivative._replace(function=exchange[derivative.function]), power) for derivative, power in monomial
            )
        ): (coefficient.compose(*images) if images else coefficient)
        for monomial, coefficient in equation.items()
    }


def _is_among(equation: WaveEquation, equations: Sequence[WaveEquation]) -> bool:
    return equation in equations or {monomial: -value for monomial, value in equation.items()} in equations

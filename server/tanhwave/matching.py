"""A largest matching in a bipartite graph, by augmenting paths. It pairs conditions with the constants they fix."""

from collections.abc import Callable, Container, Hashable, Iterable
from typing import TypeVar

Left = TypeVar("Left")
Right = TypeVar("Right", bound=Hashable)


def matching(
    vertices: Iterable[Left], partners: Callable[[Left, Container[Right]], Iterable[Right]]
) -> dict[Right, Left]:
    """Give a partner of its own to as many vertices as can have one, and return the vertex of each partner.

    Earlier vertices are served first. `partners` is given a vertex and the partners that are taken so far, and lists
    those of the vertex from the most wanted. A vertex gives its partner up if it can have another.

    >>> matching(["x + y", "x"], lambda formula, taken: [name for name in "xy" if name in formula])
    {'x': 'x', 'y': 'x + y'}
    """
    chosen: dict[Right, Left] = {}

    def place(vertex: Left, tried: set[Right]) -> bool:
        for partner in partners(vertex, chosen):
            if partner not in tried:
                tried.add(partner)
                if partner not in chosen or place(chosen[partner], tried):
                    chosen[partner] = vertex
                    return True
        return False

    for vertex in vertices:
        place(vertex, set())
    return chosen

from tanhwave.algebra import Link, Ring
from tanhwave.method.step5_families.parametrise.field import normalised

x, y = Ring.get(("x", "y")).gens()


def test_a_link_is_freed_of_an_algebraic_factor_however_long():
    root = x**12 + 364 * x**10 - 7
    factor = sum((3**2000 + 7**k) * 5 ** (90 * k) * x**k for k in range(12))
    assert normalised(Link(1, factor * (2 * y - x) % root), [Link(0, root)]).poly in (2 * y - x, x - 2 * y)

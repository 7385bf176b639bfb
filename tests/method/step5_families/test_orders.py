from random import Random

import pytest

from tanhwave.algebra import Ring, decompose, pseudo_remainder
from tanhwave.algebra.effort import TooLong, limited
from tanhwave.algebra.points import GenericPoint
from tanhwave.method.step5_families.bounds import READABLE
from tanhwave.method.step5_families.parametrise.orders import reordered
from tests.method.searching import solved
from tests.method.step5_families.reading import blocks

x, y, z = Ring.get(("x", "y", "z")).gens()


def test_another_order_describes_the_same_curve():
    (curve,) = decompose([y - x**2, z - x**3])
    chain = reordered(curve.chain, GenericPoint(curve), [2, 1, 0], READABLE)
    assert [(link.variable, link.degree) for link in chain] == [(1, 3), (0, 1)]
    assert all(curve.vanishes(link.poly) for link in chain)


def test_of_the_factors_over_a_field_the_true_one_is_kept():
    (points,) = decompose([z**4 + 1, x - z**2, y - z - z**3])
    chain = reordered(points.chain, GenericPoint(points), [0, 1, 2], READABLE)
    assert [link.degree for link in chain] == [2, 2, 1]
    assert all(points.vanishes(link.poly) for link in chain)


@pytest.mark.parametrize("seed", range(10))
def test_the_modular_point_agrees_with_the_exact_remainder(seed):
    random = Random(seed)

    def drawn():
        return sum(random.randint(-3, 3) * term for term in (x, y, z, x * y, z**2, x**0))

    first, second = x**2 + y + drawn() * z, y**3 + z + random.randint(1, 9)
    for component in decompose([first, second]):
        inside = first * drawn() + second * drawn()
        assert GenericPoint(component).vanishes(inside)
        assert GenericPoint(component).vanishes(inside + x + 1) == component.vanishes(inside + x + 1)


def test_a_long_division_is_given_up_only_within_a_limit():
    dividend, divisor = (x + y + z + 1) ** 12, (y + z + 2) * x**2 + y * x + z
    with pytest.raises(TooLong), limited(1000):
        pseudo_remainder(dividend, divisor, 0)
    assert pseudo_remainder(dividend, divisor, 0)[0].degrees()[0] == 1


def test_a_constant_is_given_by_the_parameters_and_not_by_the_shape():
    found = blocks("u_t = u_xx + u*(1 - u)*(u - a)", ansatz=("rational",), max_degree=1)
    phases = {block.partition(" | ")[0] for block in found}
    assert phases == {f"xi = sqrt({square})/2*x + delta" for square in ("a", "1 - a", "a*(a - 1)")}


def test_a_root_is_not_nested_if_two_plain_ones_give_it():
    first, *_ = blocks("u_t + a*u*u_x = u_xx + u - 3*u^2 + b*u^3", max_degree=1)
    assert first.startswith("r = sqrt((9 - 4*b)*(a^2 - 8*b)) | xi = (sqrt(9 - 4*b)*a ± r)/(8*b)*x")


def test_an_invariant_takes_the_place_of_a_root_that_is_nested_around_a_free_constant():
    system = "u_xx + u_yy - alpha*u + beta*u^3 - u*v_x = 0 \n v_xx + gamma*v_yy - diff(u^2, x) = 0"
    (found,) = blocks(system, max_degree=1)
    assert "where beta*(gamma*c2^2 + c1^2)*(alpha + 2*c1^2 + 2*c2^2) = alpha*c1^2" in found


def test_an_invariant_takes_the_place_of_a_root_that_singles_out_one_of_several_coefficients():
    system = "\n".join(f"{name}_xx = {name}*(2*u^2 + 2*v^2 + 2*w^2 - 2)" for name in "uvw")
    (found,) = blocks(system, max_degree=1, real=True)[:1]
    assert "sqrt" not in found
    assert all(f"a{row}1^2" in found.partition("where")[2] for row in "123")


def test_a_long_family_comes_after_the_short_ones():
    system = "ends u = 1 to 0, v = 0 to 1\nu_t = u_xx + u*(1 - u - a*v)\nv_t = k*v_xx + r*v*(1 - b*u - v)"
    lengths = [len(family.text.partition("#")[0]) for family in solved(system, max_degree=2, real=True).families]
    assert max(lengths[:-1]) < 300 < lengths[-1]

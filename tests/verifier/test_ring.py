from random import Random

from flint import fmpq

from tanhwave.verifier.exact.ring import ExactRing
from tanhwave.verifier.limits import PRODUCTS


def test_binomials_have_the_factors_that_flint_finds():
    random, ring = Random(1), ExactRing(3, PRODUCTS.budget())
    numbers = [fmpq(p, q) for p in (1, -1, 4, -4, -27, 6) for q in (1, 1, 9)]
    for _ in range(300):
        step = random.choice((1, 2, 3, 4))
        monomials = [tuple(step * random.randint(0, 2) + extra for extra in (0, 0, 1)) for _ in range(2)]
        poly = ring.context.from_dict({monomial: random.choice(numbers) for monomial in monomials})
        content, powers = ring.factor(poly)
        expected, parts = poly.factor()
        assert content == expected, poly
        assert {str(ring.factors[index]): k for index, k in powers.items()} == {str(part): k for part, k in parts}

"""Blocks whose constants are long quotients in one root: what the dense proof passes, and what it must not."""

from random import Random

import pytest
from flint import fmpz_poly

from tanhwave.language import members, read_section
from tanhwave.verifier import verify
from tanhwave.verifier.claim import claim_of
from tanhwave.verifier.exact.long_roots import holds_at_long_root


def dense(degree, seed):
    random = Random(seed)
    return fmpz_poly([random.getrandbits(200) + 1 for _ in range(degree)] + [1])


def soliton(degree, error=0, power=1):
    """KdV's soliton at a root x. Its amplitude is right only where the polynomial of x is zero."""
    minimal, above, below = dense(degree, 0), dense(degree - 1, 1), dense(degree - 1, 2)
    square = "x^2" if power == 1 else "x"
    amplitude = 12 * fmpz_poly([0, 1]) ** (3 - power) * below % minimal + error
    lines = [
        "u_t + p*u*u_y + u_yyy = 0",
        "solution",
        f"  u = a*sech(k*y - 4*k*{square}*t + delta)^2",
        f"  where {minimal} = 0",
        f"  where k^{power} = x",
        f"  where p = ({above})/({below})",
        f"  where a = ({amplitude})/({above})",
    ]
    section = read_section("\n".join(lines))
    return section.system, section.blocks[0]


def passes(system, block):
    return holds_at_long_root(claim_of(system, members(block)[0]))


@pytest.mark.parametrize("power", [1, 2])
def test_a_true_block_passes_and_one_that_is_off_by_one_does_not(power):
    assert passes(*soliton(15, power=power))
    assert not passes(*soliton(15, error=1, power=power))


def test_a_root_of_degree_one_hundred_is_proved():
    assert verify(*soliton(100), tries_real=False).status == "proved"

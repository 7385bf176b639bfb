from random import Random

import pytest

from tanhwave.language import read_section
from tanhwave.method.check import quick_diagnostics
from tanhwave.method.results import Options
from tests.method.planting import planted
from tests.method.searching import holds, solved

KINDS = [
    *(("tanh", degrees, True) for degrees in [(1,), (2,), (1, 1), (1, 2)]),
    *(("tanh", degrees, False) for degrees in [(1,), (2,), (3,), (1, 2)]),
    *((ansatz, (1,), True) for ansatz in ["sech", "shifted", "rational", "elliptic"]),
    *((ansatz, (1,), False) for ansatz in ["sech", "rational", "elliptic"]),
    ("elliptic", (2,), False),
]


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize(("ansatz", "degrees", "lattice"), KINDS)
def test_a_planted_wave_is_found_and_raises_no_warning(ansatz, degrees, lattice, seed):
    system, block = planted(Random(seed), ansatz, degrees, lattice)
    options = {"ansatz": (ansatz,), "max_degree": max(degrees)}

    diagnostics = quick_diagnostics(read_section(system), Options(**options))
    families = solved(system, **options).families

    assert [each.message for each in diagnostics if each.severity != "info"] == []
    assert holds(system, families, block), system + block + "".join(family.block for family in families)


def test_another_wave_is_not_taken_for_the_planted_one():
    system, block = planted(Random(0), "tanh", (1,))
    families = solved(system, max_degree=1).families
    assert not holds(system, families, block.replace("u = ", "u = 1/100 + "))

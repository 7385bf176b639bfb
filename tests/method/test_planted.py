from random import Random

import pytest

from tanhwave.explain.answer import answer
from tanhwave.explain.check import quick_diagnostics
from tanhwave.language import read_section
from tanhwave.method.options import Options
from tests.method.oracle import holds
from tests.method.planting import planted
from tests.method.searching import solved

KINDS = [
    *(("tanh", degrees, True) for degrees in [(1,), (2,), (1, 1), (1, 2)]),
    *(("tanh", degrees, False) for degrees in [(1,), (2,), (3,), (1, 2)]),
    *((ansatz, (1,), True) for ansatz in ["sech", "shifted", "rational", "elliptic"]),
    *((ansatz, (1,), False) for ansatz in ["sech", "rational", "elliptic"]),
    ("elliptic", (2,), False),
]


class Found(Exception):
    pass


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize(("ansatz", "degrees", "lattice"), KINDS)
def test_a_planted_wave_is_found_and_raises_no_warning(ansatz, degrees, lattice, seed):
    system, block = planted(Random(seed), ansatz, degrees, lattice)
    section, options = read_section(system), Options(ansatz=(ansatz,), max_degree=max(degrees), timeout=600)
    tried = set()

    def stop_once_found(result):
        """A random equation also has stray roots, which in the wider classes can take long to rule out."""
        if holds(system, [family for family in result.families if family not in tried], block):
            raise Found
        tried.update(result.families)

    assert [each.message for each in quick_diagnostics(section, options) if each.severity != "info"] == []
    with pytest.raises(Found):
        answer(section, options, stop_once_found)
    if ansatz == "tanh":
        assert holds(system, solved(system, max_degree=max(degrees)).families, block)


def test_another_wave_is_not_taken_for_the_planted_one():
    system, block = planted(Random(0), "tanh", (1,))
    families = solved(system, max_degree=1).families
    assert not holds(system, families, block.replace("u = ", "u = 1/100 + "))

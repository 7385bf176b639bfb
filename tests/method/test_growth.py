"""Below the limits, work and memory grow in line with the input. Calls are counted, since time depends on the load."""

import cProfile
import pstats
import tracemalloc

import pytest

from tanhwave.language import read
from tanhwave.method.options import Options
from tests.method.checking import all_diagnostics

TODA = "u''[n] = (1 + u'[n])*(u[n-1] - 2*u[n] + u[n+1])\n"
KINK = "solution\nu = {} + sinh(d)*tanh(d*n + sinh(d)*t)\n"

SHAPES = {
    "systems": lambda size: "".join(f"system s{k} of {size}\n{TODA}{KINK.format(k)}" for k in range(size)),
    "solutions": lambda size: TODA + "".join(map(KINK.format, range(size))),
    "terms": lambda size: "u_t = " + " + ".join(f"u^2*u[n+{k % 10}]*u[n-{k // 10}]" for k in range(4 * size)),
    "components": lambda size: "".join(f"u{k}' = u{k}^2*(u{(k + 1) % size}[n+1] - u{k}[n-1])\n" for k in range(size)),
    "sites": lambda size: "u_t = (1 + u^2)*(" + " + ".join(f"u[n+{k}] - u[n-{k}]" for k in range(1, size + 1)) + ")",
}


def cost(text):
    profile = cProfile.Profile()
    tracemalloc.start()
    with profile:
        found = [each for section in read(text).sections for each in all_diagnostics(section, Options())]
    _, peak = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    assert not [each for each in found if each.severity == "error"]
    return pstats.Stats(profile).total_calls, peak


@pytest.mark.parametrize("shape", SHAPES.values(), ids=SHAPES)
def test_ten_times_the_size_costs_about_ten_times_as_much(shape):
    cost(shape(2))
    (calls, memory), (more_calls, more_memory) = cost(shape(3)), cost(shape(30))
    assert more_calls < 15 * calls
    assert more_memory < 20 * memory

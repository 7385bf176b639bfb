import multiprocessing
import os
import sys
import time

import pytest

from benchmarks.collection import SYSTEMS
from tanhwave.explain.answer import answer
from tanhwave.jobs.forks import spread
from tanhwave.language import read_section
from tanhwave.method.options import Options
from tanhwave.method.step4_solve import search
from tanhwave.method.step4_solve.search import Progress

pytestmark = pytest.mark.skipif(sys.platform == "win32", reason="Windows cannot fork")


@pytest.mark.parametrize("cores", [1, 3])
@pytest.mark.parametrize(("name", "ansatz"), [("burgers_2d", "tanh"), ("mkdv_lattice", "all")])
def test_forks_find_what_one_process_does(monkeypatch, name, ansatz, cores):
    section, options = read_section(SYSTEMS[name]), Options(ansatz=(ansatz,), max_degree=1, timeout=600)
    alone = answer(section, options)
    monkeypatch.setattr(search, "ALONE", 0)
    shared = answer(section, options, spread=spread(cores))
    assert shared.complete
    assert sorted(family.text for family in shared.families) == sorted(family.text for family in alone.families)


def test_a_fork_that_dies_or_hangs_leaves_only_its_own_share_open():
    arrivals = multiprocessing.Semaphore(1)

    def work(shares):
        if arrivals.acquire(block=False):
            os._exit(1)
        yield Progress(shares)
        time.sleep(600)

    assert list(spread(1)(work, 600)) == []
    arrivals.release()
    news = spread(2)(work, 600)
    assert next(news) == Progress(2)
    news.close()


def test_an_error_in_a_fork_is_raised_here():
    def work(shares):
        yield Progress(shares // 0)

    with pytest.raises(ZeroDivisionError):
        list(spread(1)(work, 600))

"""`--scheduler`, against a real Dask cluster on loopback."""

import json
import socket

import psutil
import pytest

from benchmarks.cluster import cluster
from benchmarks.survey import write_lattices
from tanhwave.cli.survey import executors
from tests.cli.command import BROKEN, ENDLESS, TODA, check, finish, start, write_files
from tests.processes import assert_all_end, descendants, seconds_of_work, wait_until

COUNT = 30


def entries(journal):
    return [json.loads(line) for line in journal.read_text().split("\n")[:-1]] if journal.exists() else []


def test_nothing_is_lost_with_a_worker_and_a_lost_scheduler_is_a_message(tmp_path):
    write_lattices(tmp_path, COUNT)
    write_files(tmp_path, {"broken.dde": BROKEN})
    journal = tmp_path / "results.jsonl"
    with cluster(workers=2) as dask, start("solve", tmp_path, "--jsonl", journal, "--scheduler", dask.address) as run:
        victim, survivor = dask.workers
        # Frozen in its first task, the victim is sure to die with work in hand.
        wait_until(lambda: descendants(victim.pid))
        psutil.Process(victim.pid).suspend()
        wait_until(lambda: len(entries(journal)) >= COUNT // 2)
        orphans = descendants(victim.pid)
        assert len(entries(journal)) <= COUNT
        victim.kill()
        assert finish(run).status == 1
        assert_all_end(orphans)

        expected = check("solve", tmp_path, "--json", status=1).systems
        found = sorted(entries(journal), key=lambda entry: entry["file"])
        assert [{key: entry[key] for key in expected[0]} for entry in found] == expected

        write_files(tmp_path, {"endless.dde": f"degrees u = 60\n{ENDLESS}"})
        (solver,) = psutil.Process(survivor.pid).children()
        idle = seconds_of_work(solver)
        with start("solve", tmp_path / "endless.dde", "--scheduler", dask.address) as run:
            wait_until(lambda: seconds_of_work(solver) > idle + 0.2)
            dask.scheduler.kill()
            ran = finish(run)
        assert (ran.status, ran.err) == (1, "error: the connection to the Dask scheduler was lost\n")


@pytest.mark.parametrize("address", ["tcp://127.0.0.1:{}", "carrier-pigeon://127.0.0.1:{}"])
def test_a_scheduler_that_is_not_there_is_a_message(monkeypatch, address):
    monkeypatch.setattr(executors, "CONNECT_LIMIT", 0.2)
    with socket.socket() as deaf:
        deaf.bind(("127.0.0.1", 0))
        ran = check("solve", "-", "--scheduler", address.format(deaf.getsockname()[1]), stdin=TODA, status=1)
    assert ran.err.startswith("error: cannot reach a Dask scheduler at")

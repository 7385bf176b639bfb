"""Watching processes come and go."""

import time

import psutil

PATIENCE = 60


def wait_until(condition):
    deadline = time.monotonic() + PATIENCE
    while not (value := condition()):
        assert time.monotonic() < deadline, "waited in vain"
        time.sleep(0.02)
    return value


def is_gone(pid):
    try:
        return psutil.Process(pid).status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True


def assert_all_end(pids):
    assert pids
    wait_until(lambda: all(map(is_gone, pids)))


def descendants(pid):
    return [child.pid for child in psutil.Process(pid).children(recursive=True)]

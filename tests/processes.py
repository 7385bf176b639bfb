"""Watching processes come and go."""

import subprocess
import threading
import time
from contextlib import suppress

import psutil

PATIENCE = 120
"""Seconds after which a wait is taken for a hang. No test depends on anything being faster."""


class Process(subprocess.Popen):
    """Killed at the end of its `with` block, so that a test that fails does not wait for it."""

    def line(self):
        """The next line of its output. If none comes in time, the process is killed and the line is empty."""
        timer = threading.Timer(PATIENCE, self.kill)
        timer.start()
        try:
            return self.stdout.readline()
        finally:
            timer.cancel()

    def __exit__(self, *error):
        self.kill()
        super().__exit__(*error)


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


def seconds_of_work(process):
    """The processor time of a process and its living descendants."""
    total = 0
    with suppress(psutil.NoSuchProcess):
        for each in (process, *process.children(recursive=True)):
            total += each.cpu_times().user
    return total

"""The server's worker processes. Each kind of work has a pool of its own, so none waits for another."""

from tanhwave.jobs import Pool


class Workers:
    def __init__(self) -> None:
        self.solving = Pool(2)
        self.checking = Pool(2, preload=("tanhwave.lsp.verifier",))
        self.live = Pool(1, low_priority=True)

    def close(self) -> None:
        for pool in (self.solving, self.checking, self.live):
            pool.close()

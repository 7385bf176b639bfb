"""Bounded pools of warm worker processes that can be killed.

FLINT cannot be asked to stop, so whatever may take long runs in a process of its own:

    with Pool(2) as pool:
        result = pool.call(tasks.solve(text, Options()))           # from a thread
        result = await pool.run(tasks.solve(text, Options()))      # from asyncio

Neither pebble nor loky fits. Pebble starts workers by `multiprocessing`, which runs the user's script again unless it
has a `__main__` guard; loky cannot kill one task without the rest. In both, workers inherit the standard output, which
carries the language server's protocol, a task cannot report before it ends, and a busy worker outlives a killed parent.
"""

from tanhwave.jobs.pool import Pool, shared_pool
from tanhwave.jobs.task import Died, OutOfMemory, OutOfTime, Stopped, Task
from tanhwave.jobs.worker import report

__all__ = ["Died", "OutOfMemory", "OutOfTime", "Pool", "Stopped", "Task", "report", "shared_pool"]

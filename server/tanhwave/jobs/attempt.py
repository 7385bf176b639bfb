"""All that the command and the API do for one system. Whatever goes wrong comes back as data, and costs only it."""

import time
import traceback
from collections.abc import Sequence
from concurrent.futures import CancelledError
from dataclasses import replace

from tanhwave.explain.result import SearchResult
from tanhwave.jobs import tasks
from tanhwave.jobs.pool import shared_pool
from tanhwave.jobs.task import Stopped
from tanhwave.jobs.tasks import Outcome
from tanhwave.method.options import Options

BATCH_SECONDS = 0.5
"""The work in a batch of systems: enough to outweigh the cost of sending it to another machine."""


def attempt(text: str, options: Options, compare: bool = False, widen: bool = True) -> Outcome:
    """Solve a section in the shared pool, and perhaps compare the result with the section's solution blocks.

    With `widen`, a search is followed by a brief try of the reductions that apply, and if it has found nothing, of the
    other classes. Where there is nothing to try, that takes no second trip to a worker.
    """
    start = time.monotonic()
    pool = shared_pool()
    outcome = Outcome()
    try:
        outcome = pool.call(tasks.examine_and_solve(text, options, reductions=widen))
        if compare and outcome.result and (families := outcome.result.families):
            outcome = replace(outcome, missing=pool.call(tasks.missing(text, families, options.timeout)))
        if widen and outcome.result and (outcome.reductions or outcome.result.is_empty):
            outcome = replace(outcome, result=_widened(text, options, outcome.result, outcome.reductions))
    except CancelledError:
        raise
    except Stopped as reason:
        outcome = replace(outcome, stopped=str(reason))
    except Exception as error:
        outcome = replace(outcome, fault="".join(traceback.format_exception(error)))
    seconds = time.monotonic() - start
    return replace(outcome, seconds=seconds, overtime=seconds >= options.timeout)


def _widened(text: str, options: Options, result: SearchResult, reductions: tuple[str, ...]) -> SearchResult:
    """The answer stands whatever becomes of this try. A fault in it shows when its class is asked for."""
    try:
        return tasks.widened(result, shared_pool().call(tasks.wider(text, options, result, reductions)))
    except CancelledError:
        raise
    except Exception:
        return result


def attempts(texts: Sequence[str], options: Options, compare: bool, widen: bool) -> list[Outcome]:
    """The outcomes of a batch. If it proves slow, those of its first sections alone: the rest can go elsewhere."""
    end = time.monotonic() + 2 * BATCH_SECONDS
    outcomes = []
    for text in texts:
        outcomes.append(attempt(text, options, compare, widen))
        if time.monotonic() > end:
            break
    return outcomes

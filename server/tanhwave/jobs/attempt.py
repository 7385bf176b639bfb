"""All that the command and the API do for one system. Whatever goes wrong comes back as data, and costs only it."""

import time
import traceback
from concurrent.futures import CancelledError
from dataclasses import dataclass, replace

from tanhwave.jobs import tasks
from tanhwave.jobs.pool import shared_pool
from tanhwave.jobs.task import Stopped
from tanhwave.language.diagnostics import Diagnostic
from tanhwave.method.results import Family, Options, Result


@dataclass(frozen=True, slots=True)
class Outcome:
    result: Result | None = None
    diagnostics: tuple[Diagnostic, ...] = ()
    """What the method has to say of the system, such as why it does not apply."""
    missing: tuple[Family, ...] = ()
    """If they were asked for, the families that the section does not hold yet."""
    stopped: str = ""
    """Why a worker gave no answer at all."""
    fault: str = ""
    """The traceback of a bug."""
    seconds: float = 0.0


def attempt(text: str, options: Options, compare: bool = False) -> Outcome:
    """Solve a section in the shared pool, and perhaps compare the result with the section's solution blocks."""
    start = time.monotonic()
    pool = shared_pool()
    outcome = Outcome()
    try:
        outcome = Outcome(diagnostics=pool.call(tasks.objections(text, options)))
        if not any(each.severity == "error" for each in outcome.diagnostics):
            result = pool.call(tasks.solve(text, options))
            outcome = replace(outcome, result=result)
            if compare and result.families:
                outcome = replace(outcome, missing=pool.call(tasks.missing(text, result.families, options.timeout)))
    except CancelledError:
        raise
    except Stopped as reason:
        outcome = replace(outcome, stopped=str(reason))
    except Exception as error:
        outcome = _refused(outcome, error)
    return replace(outcome, seconds=time.monotonic() - start)


def _refused(outcome: Outcome, error: Exception) -> Outcome:
    from tanhwave.method.terms import Unsupported  # loads FLINT, which the owner of a pool can mostly do without

    if isinstance(error, Unsupported):
        return replace(outcome, diagnostics=tuple(error.diagnostics))
    return replace(outcome, fault="".join(traceback.format_exception(error)))

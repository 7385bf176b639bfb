"""The Python API. Its work runs in worker processes, so the time and memory limits hold, and Ctrl-C ends it."""

from tanhwave.api.functions import degrees, solve, verify
from tanhwave.api.models import InputError
from tanhwave.api.values import Result, Solution, Verdict
from tanhwave.jobs import Stopped

__all__ = ["InputError", "Result", "Solution", "Stopped", "Verdict", "degrees", "solve", "verify"]

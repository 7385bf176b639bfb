"""Exact travelling waves of nonlinear lattice equations and PDEs.

>>> import tanhwave
>>> tanhwave.degrees("u_t + 6*u*u_x + u_xxx = 0")
[{'u': 2}]

Every worker imports this package, so the API is loaded only when one of its names is first used.
"""

from typing import TYPE_CHECKING

__all__ = ["InputError", "Result", "Solution", "Stopped", "Verdict", "degrees", "solve", "verify"]

if TYPE_CHECKING:
    from tanhwave.api import InputError, Result, Solution, Stopped, Verdict, degrees, solve, verify

    __version__: str
else:

    def __getattr__(name: str) -> object:
        if name in __all__:
            from tanhwave import api

            return getattr(api, name)
        if name == "__version__":
            from importlib.metadata import version

            return version(__name__)
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")

    def __dir__() -> list[str]:
        return [*__all__, "__version__"]

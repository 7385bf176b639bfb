"""Checks on a search's options, the same for the command's flags and the API's keywords."""

from dataclasses import replace
from numbers import Integral, Real

from tanhwave.language.model import System
from tanhwave.method.options import Options

DEGREE_VECTORS = 100_000
"""The most that a maximum degree may ask for. Merely listing many more would outlast the time limit."""


def validate(options: Options) -> Options:
    """The options, or a `ValueError` that says what is wrong with them."""
    classes = tuple(str(name).strip().lower() for name in options.ansatz)
    if classes:
        from tanhwave.method.ansatz import ANSATZ_WORDS

        for name in classes:
            if name not in ANSATZ_WORDS:
                raise ValueError(f"there is no ansatz '{name}': choose from {', '.join(ANSATZ_WORDS[:-1])}, or all")
    if options.max_degree is not None and not _is_whole(options.max_degree, 1):
        raise ValueError(f"the maximum degree must be a whole number from 1 up, not {options.max_degree!r}")
    for function, degree in options.degrees:
        if not _is_whole(degree, 0):
            raise ValueError(f"the degree of {function} must be a whole number from 0 up, not {degree!r}")
    if not (isinstance(options.timeout, Real) and options.timeout > 0):
        raise ValueError(f"the time limit must be a positive number of seconds, not {options.timeout!r}")
    if options.test not in ("exact", "numeric"):
        raise ValueError(f"the test must be exact or numeric, not {options.test!r}")
    # NumPy's and SymPy's numbers must not reach a worker, which would import those libraries to read them.
    return replace(
        options,
        ansatz=classes,
        max_degree=None if options.max_degree is None else int(options.max_degree),
        degrees=tuple((function, int(degree)) for function, degree in options.degrees),
        timeout=float(options.timeout),
        real=bool(options.real),
    )


def misfit(options: Options, system: System) -> str:
    """Why the options make no sense for this system, if they do not."""
    given = dict(options.degrees or system.degrees)
    if strangers := [function for function, _ in options.degrees if function not in system.functions]:
        return f"a degree is given for {', '.join(strangers)}, but the functions are {', '.join(system.functions)}"
    left_open = len(set(system.functions) - set(given))
    if options.degrees and not left_open and not any(given.values()):
        return "with every degree 0 the functions are constant, which is no wave"
    if (options.max_degree or 1) ** left_open > DEGREE_VECTORS:
        return f"the maximum degree {options.max_degree} makes more than {DEGREE_VECTORS:,} degree vectors, the limit"
    return ""


def _is_whole(value: object, lowest: int) -> bool:
    return isinstance(value, Integral) and not isinstance(value, bool) and int(value) >= lowest

"""Checks on a search's options, the same for the command's flags and the API's keywords."""

from tanhwave.language.model import System
from tanhwave.method.results import Options


def validate(options: Options) -> Options:
    """The options, or a `ValueError` that says what is wrong with them."""
    if options.ansatz:
        from tanhwave.method.ansatz import ANSATZE

        for name in options.ansatz:
            if name not in (*ANSATZE, "all"):
                raise ValueError(f"there is no ansatz '{name}': choose from {', '.join(ANSATZE)}, or all")
    if options.max_degree is not None and not _is_whole(options.max_degree, 1):
        raise ValueError(f"the maximum degree must be a whole number from 1 up, not {options.max_degree!r}")
    for function, degree in options.degrees:
        if not _is_whole(degree, 0):
            raise ValueError(f"the degree of {function} must be a whole number from 0 up, not {degree!r}")
    if not options.timeout > 0:
        raise ValueError(f"the time limit must be a positive number of seconds, not {options.timeout!r}")
    if options.test not in ("exact", "numeric"):
        raise ValueError(f"the test must be exact or numeric, not {options.test!r}")
    return options


def misfit(options: Options, system: System) -> str:
    """Why the options make no sense for this system, if they do not."""
    strangers = [function for function, _ in options.degrees if function not in system.functions]
    if not strangers:
        return ""
    return f"a degree is given for {', '.join(strangers)}, but the functions are {', '.join(system.functions)}"


def _is_whole(value: object, lowest: int) -> bool:
    return type(value) is int and value >= lowest

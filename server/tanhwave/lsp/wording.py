"""Phrases that several features use."""

from tanhwave.language.model import Kind, System

WIDEST = "Solve with every ansatz"
REAL_ONLY = "Solve for real waves only"
THROUGH_IT = "Solve through it"
"""These are titles of actions, which messages refer to."""

KINDS: dict[Kind, str] = {
    "function": "unknown function",
    "lattice": "lattice variable",
    "continuous": "continuous variable",
    "parameter": "parameter",
    "abbreviation": "abbreviation",
    "constant": "free constant",
    "builtin": "built-in",
}


REDUCTIONS = {
    "power": "fractional and negative powers of a wave",
    "ramp": "linear backgrounds, log cosh and exponential factors",
}
"""What each word of `ON_REQUEST` adds to a search."""


def with_ansatz(name: str) -> str:
    return f"Solve with the {name} ansatz"


def by_reduction(word: str, power: str = "") -> str:
    """Return the words for the waves that a reduction gives. `power` is the substitution, if the balance names one.

    >>> by_reduction("ramp"), by_reduction("power", "u = w^(1/3)"), by_reduction("power")
    ('on a ramp', 'through u = w^(1/3)', 'through a power')
    """
    return f"through {power or 'a power'}" if word == "power" else "on a ramp"


def name_of(system: System) -> str:
    return system.name or "the system"

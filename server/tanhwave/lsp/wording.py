"""Phrases that several features use."""

from tanhwave.language.model import Kind, System

WIDEST = "Solve with every ansatz"
"""The title of an action and of a lens, which a message refers to."""

KINDS: dict[Kind, str] = {
    "function": "unknown function",
    "lattice": "lattice variable",
    "continuous": "continuous variable",
    "parameter": "parameter",
    "abbreviation": "abbreviation",
    "constant": "free constant",
    "builtin": "built-in",
}


def name_of(system: System) -> str:
    return system.name or "the system"

"""Phrases that several features use."""

from tanhwave.language.model import Kind, System

WIDEST = "Solve with every ansatz"
REAL_ONLY = "Solve for real waves only"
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


def with_ansatz(name: str) -> str:
    return f"Solve with the {name} ansatz"


def name_of(system: System) -> str:
    return system.name or "the system"

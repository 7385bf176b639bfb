"""A function at a delayed or advanced argument is one more function of a claim, whose formula has the variables moved.

It has a name of its own in the residuals. So no stage of the proof needs to know of delays, and none can overlook one.
"""

from collections.abc import Mapping

from tanhwave.language.delays import delayed_fields
from tanhwave.language.model import System
from tanhwave.verifier import formula as f
from tanhwave.verifier.formula import Formula


def advances(system: System) -> list[Formula]:
    """Return all that the equations add to a continuous variable."""
    return [*dict.fromkeys(f.formula_of(step) for field in delayed_fields(system) for step in field.advance)]


def with_delayed(functions: Mapping[str, Formula], system: System) -> dict[str, Formula]:
    """Return the functions, and after them those that the equations take at other values of the variables."""
    found = dict(functions)
    for field in delayed_fields(system):
        steps = zip(system.continuous, map(f.formula_of, field.advance), strict=True)
        moved = {x: f.add(f.name(x), step) for x, step in steps if step is not f.ZERO}
        found[f.function_name(field)] = f.substitution(moved)(functions[field.function])
    return found

"""Changes of variables that make a system polynomial. A new one is a module with a function `reduce`, listed below."""

from collections.abc import Sequence
from importlib import import_module

from tanhwave.language.model import System
from tanhwave.method.options import ON_REQUEST
from tanhwave.method.step1_transform import require_equations
from tanhwave.method.substitution import ReducedSystem, Reduction

REDUCTIONS = ["delay", "carrier", "power", "fraction", "logarithm", "ramp", "potential", "scaling"]
"""These are the modules of this package. Each is offered what those before it have left.

The delay comes first, since the others know only sites. A power is taken of an envelope, so it follows the carrier.
The ramps follow the logarithm, under which a linear background is an exponential factor.
"""

_WORDS = {"fraction": "power", "ramp": "ramp", "potential": "ramp", "scaling": "ramp"}
"""A plain search goes without these modules. Each is asked for by its word of `ON_REQUEST`, and adds to the systems."""


def reduced(system: System, ansatz: Sequence[str] = ()) -> list[ReducedSystem]:
    """Return the systems that the five steps solve in place of the user's. That is itself, if no reduction applies.

    The words in `ansatz`, or else on the system's own line, may ask for more. If they name no class, only those
    that they ask for are returned, unless there are none.

    >>> from tanhwave.language import read_section
    >>> system = read_section("u_t + u^3*u_x + u_xxx = 0").system
    >>> for words in [], ["power"], ["tanh", "power"]:
    ...     print([text for each in reduced(system, words) for text in each.substitution.formulas(system) or ["u"]])
    ['u']
    ['u = w^(1/3)', 'u = -w^(1/3)']
    ['u', 'u = w^(1/3)', 'u = -w^(1/3)']
    """
    require_equations(system)
    words = {word.lower() for word in ansatz or system.ansatz}
    systems = [ReducedSystem(system)]
    for name in REDUCTIONS:
        if name not in _WORDS:
            systems = [new for old in systems for new in [*_reduction(name)(old)] or [old]]
        elif words & {_WORDS[name], "all"}:
            systems += [new for old in systems if not old.substitution.is_optional for new in _reduction(name)(old)]
    if words and words.issubset(ON_REQUEST):
        return [each for each in systems if each.substitution.is_optional] or systems
    return systems


def _reduction(name: str) -> Reduction:
    reduce: Reduction = import_module(f"{__name__}.{name}").reduce
    return reduce

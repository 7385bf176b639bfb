"""The classes of waves that can be searched for. A new one is a module with an `Ansatz`, named in the list below."""

from collections.abc import Mapping, Sequence

from tanhwave.language.model import System
from tanhwave.method.ansatz.base import Ansatz, Wave
from tanhwave.method.ansatz.elliptic import Elliptic
from tanhwave.method.ansatz.rational import Rational
from tanhwave.method.ansatz.sech import Sech
from tanhwave.method.ansatz.shifted import Shifted
from tanhwave.method.ansatz.tanh import Tanh
from tanhwave.method.options import ON_REQUEST

__all__ = ["ANSATZE", "ANSATZ_WORDS", "SIMPLEST", "Ansatz", "Wave", "chosen"]

ANSATZE: Mapping[str, Ansatz] = {each.name: each for each in (Tanh(), Sech(), Shifted(), Rational(), Elliptic())}
"""From the simplest on. A family goes by the first class that holds it."""
ANSATZ_WORDS = (*ANSATZE, *ON_REQUEST, "all")
"""An `ansatz` line, and the option of that name, take these."""
SIMPLEST = next(iter(ANSATZE.values()))
"""This is the class of the paper."""


def chosen(system: System, names: Sequence[str] = ()) -> tuple[Ansatz, ...]:
    """Return the known classes among these names, or else those of the system's `ansatz` line, or else the default.

    That is the simplest class, and for complex fields the bright solitons of sech beside it. A change of variables
    that is named without a class is searched in all those that are not periodic.
    """
    wanted = {name.lower() for name in names or system.ansatz}
    found = tuple(ansatz for name, ansatz in ANSATZE.items() if wanted & {name, "all"})
    if not found and wanted.intersection(ON_REQUEST):
        return tuple(ansatz for ansatz in ANSATZE.values() if not ansatz.is_periodic)
    return found or ((SIMPLEST, ANSATZE[Sech.name]) if system.complex_fields else (SIMPLEST,))

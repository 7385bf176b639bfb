"""Where to look for the successor of a solution block that an edit of its system has made wrong."""

from collections.abc import Iterator

from tanhwave.explain.wider import unused_reductions
from tanhwave.language import children, members, symbols, walk
from tanhwave.language.expressions import Call, Expr, Power, Symbol, integer
from tanhwave.language.model import SolutionBlock
from tanhwave.language.trees import is_carrier
from tanhwave.lsp.section_cache import SectionCache
from tanhwave.method.ansatz import ANSATZE, SIMPLEST
from tanhwave.method.options import ON_REQUEST, Options

_GROWING = ("exp", "log", "cosh", "sinh", "sqrt")
"""The functions through which a variable can make a formula grow without bound."""


def ansatz_for(cached: SectionCache, block: SolutionBlock) -> list[str]:
    """Return the classes and the reductions to search: the usual ones, and those that the block seems to have used.

    The solver labels a block with its class. A reduction leaves no label, but shows in the formulas.
    """
    system = cached.section.system
    classes = [name for name in ANSATZE if name in (*cached.classes, block.label)]
    asked = {word.lower() for word in cached.options.ansatz or system.ansatz}
    wanted = {word for word in ON_REQUEST if asked & {word, "all"}}
    variables = {*system.lattice, *system.continuous}
    formulas = members(block)[0].functions.values()
    if cached.analysis.power or any(variables.intersection(symbols(root)) for root in _roots(*formulas)):
        wanted.add("power")
    if any(_grows(formula, variables) for formula in formulas):
        wanted.add("ramp")
    applying = unused_reductions(system, Options(ansatz=(SIMPLEST.name,))) if wanted else ()
    return [*classes, *(word for word in applying if word in wanted)]


def _roots(*formulas: Expr) -> Iterator[Expr]:
    for node in (node for formula in formulas for node in walk(formula)):
        if isinstance(node, Power) and integer(node.exponent) is None:
            yield node.base
        elif isinstance(node, Call) and node.function == "sqrt":
            yield node


def _grows(formula: Expr, variables: set[str]) -> bool:
    """Return whether a variable stands outside of every bounded function and carrier."""
    if isinstance(formula, Symbol):
        return formula.name in variables
    if isinstance(formula, Call) and (is_carrier(formula) or formula.function not in _GROWING):
        return False
    return any(_grows(part, variables) for part in children(formula))

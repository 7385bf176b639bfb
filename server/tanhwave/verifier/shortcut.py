"""The commonest block is proved for both of its signs at once, and without a numeric trial of its equations.

It has no conditions and no inequalities, its equations are polynomial in the functions and have no delay, and the
`direct` proof holds with ± as a square root of 1. Then the functions are meromorphic, so they have no corner, and all
that is left to show is that the block is defined somewhere. One evaluation for each sign does that, with a ball for
each lattice variable that holds all the sites of the equations. Whatever is not proved in this way is judged in full.
"""

from contextlib import suppress

from flint import acb, arb

from tanhwave.language.delays import delayed_fields
from tanhwave.language.model import SolutionBlock, System
from tanhwave.verifier import formula as f
from tanhwave.verifier.claim import Claim, residuals_of
from tanhwave.verifier.exact.direct import holds_directly
from tanhwave.verifier.formula import Formula
from tanhwave.verifier.limits import TooLarge
from tanhwave.verifier.numeric.balls import Evaluation, Undefined, precision

_BITS = 64


def is_plainly_proved(system: System, block: SolutionBlock) -> bool:
    """Return True if a block that gives every function is proved for complex constants. False proves nothing.

    >>> from tanhwave.language import read_section
    >>> section = read_section("u_t + u_xxx = 6*u^2*u_x \\n solution \\n u = ±k*tanh(k*x + 2*k^3*t)")
    >>> is_plainly_proved(section.system, section.blocks[0])
    True
    """
    if block.conditions or block.assumptions or block.domains.real or system.assumptions or system.domains.real:
        return False
    if any(delayed_fields(system)):
        return False
    with suppress(TooLarge, RecursionError):
        abbreviations: dict[str, Formula] = {}
        for line in block.abbreviations:
            abbreviations[line.name] = f.formula_of(line.value, abbreviations)
        functions = {line.name: f.formula_of(line.value, abbreviations) for line in block.functions}
        claim = Claim(system.lattice, system.continuous, residuals_of(system), functions, (), (), (), {})
        return holds_directly(claim) and _is_defined_somewhere(claim)
    return False


def _is_defined_somewhere(claim: Claim) -> bool:
    """Return True if the functions and the equations are finite at one point with positive constants, for each sign."""
    needed, given, reach = [*claim.functions.values()], set(), 0
    for part in f.parts(claim.residuals):
        if part.operation == "field":
            given.add(part.data[0])
            reach = max((reach, *map(abs, part.data[1])))
        elif part.operation not in ("add", "multiply", "name", "number") and f.UNKNOWN not in part.names:
            needed.append(part)
        elif part.operation == "power" and part.data < 0:
            return False
    # The proof has not looked at a function that no equation holds, nor at a `diff` in the constant part of a phase.
    if given != claim.functions.keys() or any(formula.order for formula in needed):
        return False
    names = sorted(frozenset().union(*[formula.names for formula in needed]))
    with precision(_BITS), suppress(Undefined):
        values = {name: acb(1 - 2 / (place + 4.7)) for place, name in enumerate(names)}
        values |= dict.fromkeys(claim.lattice, acb(arb(reach + 1, reach)))
        for sign in (1, -1) if f.SIGN in names else (1,):
            evaluate = Evaluation(values | {f.SIGN: acb(sign)})
            for formula in needed:
                evaluate(formula)
        return True
    return False

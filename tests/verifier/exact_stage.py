"""The exact stage on its own, since the numeric test comes first and would hide a proof that accepts too much."""

from contextlib import contextmanager
from unittest.mock import patch

from tanhwave.language import members
from tanhwave.verifier import formula as f
from tanhwave.verifier import shortcut
from tanhwave.verifier.domains import Claims
from tanhwave.verifier.exact import questions as exact
from tanhwave.verifier.limits import PRODUCTS, TooLarge


@contextmanager
def full_translation_only():
    """Return a context without the short proof, which would hide a translation that proves too little."""
    with (
        patch.object(exact, "holds_directly", return_value=False),
        patch.object(shortcut, "holds_directly", return_value=False),
    ):
        yield


def holds_for_real_constants(system, block):
    try:
        return all(holds_in_every_case(Claims(system, member).real, 4) for member in members(block))
    except TooLarge:
        return False


def holds_in_every_case(claim, depth):
    if exact.holds(claim, PRODUCTS.budget()):
        return True
    sides = exact.undecided(claim, PRODUCTS.budget()) if depth else []
    cases = [claim.assuming(side) for first in sides[:1] for side in (first, f.multiply(f.MINUS_ONE, first))]
    return bool(cases) and all(holds_in_every_case(case, depth - 1) for case in cases)

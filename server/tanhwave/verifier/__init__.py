"""The verifier puts a solution block, as the user sees it, into the equations as the user wrote them.

It shares no code with the solver. For each sign, `domains` makes a `claim` for complex constants and one for real ones,
and `judge` runs the `numeric` test and the `exact` proof on a claim. `block` then looks for `corners` in a block that
has passed, and for `remedies` for one that has not.
"""

from tanhwave.verifier.block import verify
from tanhwave.verifier.verdict import Test, Verdict

__all__ = ["Test", "Verdict", "verify"]

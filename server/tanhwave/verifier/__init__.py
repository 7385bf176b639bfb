"""The verifier: a solution block, as the user sees it, put into the equations as the user wrote them.

It shares no code with the solver. For each sign, `domains` makes a `claim` for complex constants and one for real ones,
and `judge` runs two tests on a claim:

- numeric: `points` are found by `relaxation` and certified by `roots`, and `trials` evaluates the residuals there in
  `balls`;
- exact: `translation` makes the residuals rational functions in a `ring` of `radicals`, `exponentials`, `logarithms`
  and `jacobi` functions, with the `signs` that `positivity` can prove, and `chains` reduces them by the conditions.

`verifier` then looks for `corners` in a block that has passed, and for `remedies` for one that has not.
"""

from tanhwave.verifier.block import verify
from tanhwave.verifier.verdict import Test, Verdict

__all__ = ["Test", "Verdict", "verify"]

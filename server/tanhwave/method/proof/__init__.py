"""The verifier: a solution block, as the user sees it, put into the equations as the user wrote them.

It shares no code with the solver. `verifier` runs the two tests on the `claim` of each sign:

- numeric: `trials` picks points, `roots` certifies that they meet the conditions, `balls` evaluates the residuals;
- exact: `translation` makes the residuals rational functions in a `ring` of `radicals`, `exponentials` and `jacobi`
  functions, and `chains` reduces them by the conditions.
"""

from tanhwave.method.proof.claim import assumed_equations
from tanhwave.method.proof.numeric import adjust, evaluator
from tanhwave.method.proof.verdict import Verdict, diagnose
from tanhwave.method.proof.verifier import verify

__all__ = ["Verdict", "adjust", "assumed_equations", "diagnose", "evaluator", "verify"]

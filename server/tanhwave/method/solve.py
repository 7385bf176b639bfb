"""The tanh method in the five steps of Baldwin, Göktaş and Hereman, Comput. Phys. Commun. 162 (2004) 203."""

import time
from collections.abc import Iterator

from tanhwave.language.model import System
from tanhwave.method.options import Options
from tanhwave.method.reductions import reduced
from tanhwave.method.step1_transform import transform
from tanhwave.method.step2_degrees.plan import find_degrees
from tanhwave.method.step3_equations import algebraic_systems
from tanhwave.method.step4_solve.search import Spread, solve_systems
from tanhwave.method.step5_families.findings import Findings, build_families


def solve(system: System, options: Options, spread: Spread | None = None, interim: bool = False) -> Iterator[Findings]:
    """Yield the proved families of the chosen classes, or raise `Unsupported` if the method does not apply.

    With `interim`, what has been found so far is yielded from time to time before that. Steps 3 to 5 are lazy: each
    does only the work that the next one asks for.

    >>> from tanhwave.language import read_section
    >>> (findings,) = solve(read_section("u'[n] = (1 - u[n]^2)*(u[n+1] - u[n-1])").system, Options())
    >>> print(findings.families[0].text)
    solution tanh
      u = ±tanh(d)*tanh(d*n + 2*tanh(d)*t + delta)
      # front from ∓tanh(d) to ±tanh(d)
      # free: d, delta; real
    <BLANKLINE>
    """
    deadline = time.monotonic() + options.timeout
    forms = transform(reduced(system, options.ansatz))  # Step 1: transform the system.
    plan = find_degrees(forms, options)  # Step 2: determine the degrees.
    systems = algebraic_systems(plan)  # Step 3: derive the algebraic systems for the coefficients.
    roots = solve_systems(plan, systems, deadline, spread, interim)  # Step 4: solve them.
    return build_families(system, plan, roots)  # Step 5: build the solutions, and test them.

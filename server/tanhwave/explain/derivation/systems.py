"""Steps 3 and 4 for a reader: the algebraic system of one case, and a branch of its solutions."""

from collections.abc import Iterator, Sequence
from itertools import chain, islice
from math import prod

from tanhwave.algebra import Poly, coefficients, factors
from tanhwave.algebra.polynomials import distinct
from tanhwave.language.model import System
from tanhwave.method.ansatz import Wave
from tanhwave.method.ansatz.output_basis import Names
from tanhwave.method.ansatz.template import Branch, Quantity
from tanhwave.method.results import Line
from tanhwave.method.step3_equations import conditions
from tanhwave.method.step5_families.format.text import polynomial_text

MOST_EQUATIONS, MOST_TERMS = 24, 80
"""Nobody checks more by eye, and the equations of the lowest orders can take longer to expand than the search."""


def system_lines(wave: Wave, names: Names) -> tuple[Line, ...]:
    spelling, frame = wave.spell(names), wave.pattern.frame
    system = frame.form.system

    def equations(polys: Sequence[Poly]) -> Iterator[Line]:
        return (
            Line("", f"{_factored(poly.project_to_context(spelling.ring), spelling.quantities, system)} = 0")
            for poly in polys
            if poly
        )

    profiles = zip(frame.form.system.functions, spelling.profiles, strict=True)
    lines = [Line("", f"{name} = {_ratio(*profile, spelling.quantities, system)}") for name, profile in profiles]
    if spelling.relations:
        lines += [
            Line("The search runs on other constants, which are tied to these by"),
            *equations(spelling.relations),
        ]
    known = [factor for poly in wave.nonzero for factor in factors(poly)]
    polys = [*islice(chain(wave.relations, chain.from_iterable(conditions(wave, frame.equations))), MOST_EQUATIONS + 1)]
    cores = distinct(
        prod((f for f in factors(poly) if f not in known), start=poly**0) for poly in polys[:MOST_EQUATIONS]
    )
    shown = [poly for poly in cores if len(poly) <= MOST_TERMS]
    lines.append(Line("The coefficients at the poles, highest order first and without non-zero factors, give"))
    lines += equations(shown)
    if len(polys) > MOST_EQUATIONS or len(shown) < len(cores):
        lines.append(Line("The longer equations are not shown."))
    return tuple(lines)


def branch_lines(branch: Branch, system: System) -> tuple[Line, ...]:
    quantities, lines = branch.template.quantities, []
    for link in reversed(branch.component.chain):
        left, right = link.poly, (link.poly * 0, link.poly**0)
        if link.degree == 1:
            rest, lead = coefficients(link.poly, link.variable)
            left, right = branch.template.ring.gen(link.variable), (-rest, lead)
        lines.append(Line("", f"{polynomial_text(left, quantities, system)} = {_ratio(*right, quantities, system)}"))
    return tuple(lines) or (Line("every value of the constants."),)


def _factored(poly: Poly, quantities: Sequence[Quantity], system: System) -> str:
    parts = factors(poly) or [poly]
    texts = [(polynomial_text(part, quantities, system), len(part) > 1 and len(parts) > 1) for part in parts]
    return "*".join(f"({text})" if is_sum else text for text, is_sum in texts)


def _ratio(above: Poly, below: Poly, quantities: Sequence[Quantity], system: System) -> str:
    if below.leading_coefficient() < 0:
        above, below = -above, -below
    top, bottom = (polynomial_text(poly, quantities, system) if poly else "0" for poly in (above, below))
    if below.is_one():
        return top
    return f"{f'({top})' if len(above) > 1 else top}/{bottom if bottom.isalnum() else f'({bottom})'}"

"""Step 1 as the paper writes it: the equations in T = tanh(xi)."""

from collections.abc import Iterator, Mapping
from dataclasses import replace

from tanhwave.algebra import Ring
from tanhwave.explain.result import Line
from tanhwave.explain.wording import site_name
from tanhwave.language import write
from tanhwave.language.expressions import Expr, Symbol
from tanhwave.language.wording import listed
from tanhwave.method.ansatz.output_basis import Names, shared_quantities, shifted_phase
from tanhwave.method.printing import multiplied, sum_expression, summands_of
from tanhwave.method.step1_transform import Jet, PolynomialSystem, write_terms
from tanhwave.method.step1_transform.frame import (
    Frame,
    Monomial,
    Vector,
    general_basis,
    negate,
    travelling_frame,
)


def frame_lines(form: PolynomialSystem, names: Names) -> Iterator[Line]:
    system = form.system
    frame = travelling_frame(form, general_basis(len(system.lattice)), special=False)
    angles, speeds = names.numbered("d", frame.rank), names.numbered("c", len(frame.speeds))
    pairs = zip((*angles, *speeds), (*system.lattice, *system.continuous), strict=True)
    xi, tangent = names("xi"), names("T")
    yield from substitution_lines(form)
    yield Line("Travel with", f"{xi} = {' + '.join(f'{k}*{variable}' for k, variable in pairs)} + {names('delta')}")
    yield Line("Write each function as one of", f"{tangent} = tanh({xi})")
    tangents = {(0,) * frame.rank: tangent}
    for site in sorted({s.site for each in frame.equations for monomial in each for s, _ in monomial} - {*tangents}):
        tangents[site] = names(f"T{len(tangents)}")
        sign, forward = ("+", site) if site > negate(site) else ("-", negate(site))
        shift = f"tanh({write(shifted_phase(None, forward, angles))})"
        value = f"({tangent} {sign} {shift})/(1 {sign} {tangent}*{shift})"
        yield Line(f"At site {site_name(site, system).marked} its argument is", f"{tangents[site]} = {value}")
    labels = [quantity.value for quantity in shared_quantities(frame, names, frame.speeds)]
    for index, equation in enumerate(frame.equations[: len(form.equations)]):
        terms = (
            term
            for monomial, value in equation.items()
            for term in multiplied(summands_of(value, labels), _factors(monomial, frame, tangents))
        )
        words = "With each function differentiated by its own argument, the system is"
        text = write(sum_expression(terms), replace(system, continuous=(tangent,)))
        yield Line("" if index else words if frame.rank and speeds else "The system is", f"{text} = 0")
    yield from _about_complex_fields(form, names)


def _about_complex_fields(form: PolynomialSystem, names: Names) -> Iterator[Line]:
    functions, carriers = form.system.functions, form.substitution.all_carriers
    if complex_ := [f"${functions[each]}$" for each in form.complex_functions]:
        yield Line(
            f"The coefficients of {listed(complex_)} are complex, and all other constants are real. Their conjugates "
            "are further unknowns, and the conjugate of each complex equation is a further equation."
        )
    for each in (each for each in carriers if each.order):
        turns = listed(f"$exp({each.order}*I*{name}) = 1$" for name in each.lattice)
        yield Line(f"Only a turn by a multiple of $2*pi/{each.order}$ is a symmetry, so {turns}.")
    if carriers and not form.system.lattice and form.substitution.may_chirp:
        chirps = listed(f"${name}*log(cosh({names('xi')}))$" for name in names.numbered("mu", len(carriers)))
        yield Line(f"In the classes that allow it, a chirp {chirps} in the phase is tried as a case of its own.")


def substitution_lines(form: PolynomialSystem) -> Iterator[Line]:
    """Yield the reductions that were made, if any, and the equations that they give."""
    for change in form.substitution.history:
        yield from (Line(change.purpose, text) for text in change.formulas(form.system))
    for index, equation in enumerate(form.equations if form.substitution.history else ()):
        yield Line("" if index else "This gives", f"{write_terms(equation, form)} = 0")


def _factors(monomial: Monomial, frame: Frame, tangents: Mapping[Vector, str]) -> list[tuple[Expr, int]]:
    """Return the factors of a term, with each derivative by xi written by d/dxi = (1 - T^2) d/dT."""
    (t,) = Ring.get(("T",)).gens()
    factors: list[tuple[Expr, int]] = []
    for (function, site, order), power in monomial:
        own = min(function, frame.conjugates[function])
        row, common, labels = [t**0], 1 - t**2 if order else t**0, [Symbol(tangents[site])]
        for _ in range(order):
            row = [(1 - t**2) * (a.derivative(0) + b) for a, b in zip([*row, t * 0], [t * 0, *row], strict=True)]
        terms = [
            term
            for k, value in reversed([*enumerate(row)])
            for term in multiplied(
                summands_of(value / common, labels)[::-1],
                [(Jet(own, site, (k,), own != function).written(frame.form.system), 1)],
            )
        ]
        ((_, parts),) = multiplied(summands_of(common, labels)[::-1], [(sum_expression(terms), 1)])
        factors += parts if power == 1 else [(sum_expression([(1, parts)]), power)]
    return factors

"""Step 1 as the paper writes it: the equations in T = tanh(xi)."""

from collections.abc import Iterator
from dataclasses import replace

from tanhwave.algebra import Poly, Ring, coefficients
from tanhwave.explain.wording import site_name
from tanhwave.language import write
from tanhwave.language.expressions import Field
from tanhwave.method.ansatz.output_basis import Names, shared_quantities, shifted_phase
from tanhwave.method.results import Line
from tanhwave.method.step1_transform import PolynomialSystem, function_names, substitution_lines
from tanhwave.method.step1_transform.frame import Frame, ShiftedDerivative, Vector, general_basis, negate, transform
from tanhwave.method.step5_families import polynomial_text


def frame_lines(form: PolynomialSystem, names: Names) -> Iterator[Line]:
    system = form.system
    frame = transform(form, general_basis(len(system.lattice)), special=False)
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
        yield Line(f"At site {site_name(site, system)} its argument is", f"{tangents[site]} = {value}")
    quantities = shared_quantities(frame, names, frame.speeds)
    for index, equation in enumerate(frame.equations):
        terms = [
            _product(
                polynomial_text(value, quantities, form.system), [(_factor(s, frame, tangents), k) for s, k in monomial]
            )
            for monomial, value in equation.items()
        ]
        words = "With each function differentiated by its own argument, the system is"
        yield Line("" if index else words if frame.rank and speeds else "The system is", f"{_sum(terms)} = 0")


def _factor(sample: ShiftedDerivative, frame: Frame, tangents: dict[Vector, str]) -> str:
    """A derivative by xi, from d/dxi = (1 - T^2) d/dT."""
    in_t = replace(frame.form.system, continuous=(tangents[(0,) * frame.rank],))
    name, tangent = function_names(frame.form)[sample.function], tangents[sample.site]
    (t,) = Ring.get((tangent,)).gens()
    row: list[Poly] = [t**0]
    for _ in range(sample.order):
        row = [(1 - t**2) * (a.derivative(0) + b) for a, b in zip([*row, t * 0], [t * 0, *row], strict=True)]
    common = 1 - t**2 if sample.order else t**0
    terms = [
        _product(_lowest_first(value / common, tangent), [(write(Field(name, sample.site, (order,)), in_t), 1)])
        for order, value in reversed([*enumerate(row)])
        if value
    ]
    return f"(1 - {tangent}^2)*{_bracketed(_sum(terms))}" if sample.order else terms[0]


def _lowest_first(poly: Poly, variable: str) -> str:
    terms = enumerate(coefficients(poly, 0))
    return _sum([_product(str(value), [(variable, power)] if power else []) for power, value in terms if value])


def _product(coefficient: str, factors: list[tuple[str, int]]) -> str:
    powers = [
        text if power == 1 else f"({text})^{power}" if "*" in text else f"{text}^{power}" for text, power in factors
    ]
    if powers and coefficient in ("1", "-1"):
        return coefficient[:-1] + "*".join(powers)
    return "*".join([_bracketed(coefficient), *powers]) if powers else coefficient


def _bracketed(text: str) -> str:
    return f"({text})" if " + " in text or " - " in text else text


def _sum(terms: list[str]) -> str:
    return " + ".join(terms).replace(" + -", " - ") or "0"

"""The phase of a carrier in real constants: k.n + kappa.x + omega*t + mu*log(cosh(xi)) + theta."""

from collections.abc import Mapping, Sequence

from tanhwave.algebra import Poly, names_of
from tanhwave.language import children
from tanhwave.language.expressions import Call, Expr, Symbol
from tanhwave.method.ansatz.output_basis import Names
from tanhwave.method.ansatz.template import CarrierPhase, Identity, Quantity, Rate, Role
from tanhwave.method.step1_transform.frame import Frame


class CarrierSine(Quantity):
    """The sine of a carrier's wave number along a lattice."""

    def identities(self, generators: Mapping[Expr, Poly]) -> list[Identity]:
        cosine = Call("cos", children(self.value))
        return [Identity(cosine, 1 - generators[cosine] ** 2, generators[self.value] ** 2)]


class Chirp(Quantity):
    """The factor of log(cosh(xi)). It is mostly a root of a quadratic, which reads best as a `where` line."""

    is_put_in = True


def carrier_phases(frame: Frame, names: Names) -> tuple[CarrierPhase, ...]:
    form = frame.form
    generators = {atom.value: name for name, atom in zip(names_of(form.ring), form.atoms, strict=True)}
    carriers = form.substitution.all_carriers
    phases, offsets = (names.numbered(letter, len(carriers)) for letter in ("eta", "theta"))
    return tuple(
        CarrierPhase(
            name=phases[index],
            charges=each.charges,
            order=each.order,
            lattice=tuple((k, f"cos_{k}", f"sin_{k}") for k in each.lattice),
            continuous=tuple(generators[Symbol(name)] for name in each.continuous),
            chirp=frame.chirps[index] if frame.chirps else None,
            offset=offsets[index],
        )
        for index, each in enumerate(carriers)
    )


def phase_quantities(
    frame: Frame, phases: Sequence[CarrierPhase], speeds: Sequence[Quantity], known: Sequence[Quantity]
) -> list[Quantity]:
    """Return the speeds of xi and the constants of the carriers, with those that are best left free first."""
    system, values = frame.form.system, {each.name: each.value for each in known}
    rows = [[each.name for each in speeds], *(phase.continuous for phase in phases if phase.continuous)]
    rates = [(name, x == system.time) for row in rows for name, x in zip(row, system.continuous, strict=True)]
    found = [(Rate if is_time else Quantity)(name, Role.SPEED, values[name]) for name, is_time in rates]
    found += [Chirp(phase.chirp, Role.SHAPE, values[phase.chirp]) for phase in phases if phase.chirp]
    for k, cosine, sine in (each for phase in phases for each in phase.lattice):
        found.append(Quantity(cosine, Role.WAVE_NUMBER, Call("cos", (Symbol(k),))))
        found.append(CarrierSine(sine, Role.WAVE_NUMBER, Call("sin", (Symbol(k),))))
    return found

"""Roots at which complex fields may have any phase, since the terms that would fix it vanish.

On a lattice that happens where the coupling of the sites does, as at the modulus 1 of defocusing Ablowitz-Ladik. In a
PDE it happens along a characteristic, as for u_tt - u_xx on x = t. Neither gives a wave of a shape of its own.
"""

from math import factorial, prod
from random import Random

from flint import nmod_poly

from tanhwave.algebra import Component, GenericPoint, in_ring
from tanhwave.method.ansatz import Wave
from tanhwave.method.step1_transform.frame import Monomial, Vector, WaveEquation
from tanhwave.method.step3_equations import conditions
from tanhwave.method.substitution import charge_of


def solved_by_any_phase(wave: Wave, component: Component) -> bool:
    frame = wave.pattern.frame
    if not frame.form.complex_functions:
        return False
    return (_decouples_sites if frame.rank else _ignores_phases)(wave, GenericPoint(component))


def needs_negative_intensity(wave: Wave, component: Component) -> bool:
    """Return True only if the coupling vanishes where a sum such as 1 + |u|^2 + |v|^2 does, which no wave has."""
    frame, point = wave.pattern.frame, GenericPoint(component)
    sites = ((site, each) for each in frame.equations for site in _sites(each))
    for cofactor in (each for site, equation in sites for each in _cofactors(equation, site)):
        rests = [poly / abs(poly.primitive()[0]) for poly in cofactor.values()]
        is_sum = all(each == rests[0] for each in rests)
        mirrored = ({(s._replace(function=frame.conjugates[s.function]), k) for s, k in each} for each in cofactor)
        is_intensity = all(
            image == {*each} and all(frame.conjugates[s.function] != s.function for s, _ in each)
            for image, each in zip(mirrored, cofactor, strict=True)
        )
        is_positive = is_sum and is_intensity and () in cofactor and not point.vanishes(in_ring(rests[0], wave.ring))
        if is_positive and _vanish(wave, point, [cofactor]):
            return True
    return False


def _decouples_sites(wave: Wave, point: GenericPoint) -> bool:
    """Return whether each equation holds at one site, whatever the functions are at the others."""
    equations = [*filter(None, wave.pattern.frame.equations)]
    return any(len(_sites(each)) > 1 for each in equations) and all(
        any(_vanish(wave, point, _cofactors(each, site)) for site in _sites(each)) for each in equations
    )


def _sites(equation: WaveEquation) -> set[Vector]:
    return {derivative.site for monomial in equation for derivative, _ in monomial}


def _cofactors(equation: WaveEquation, site: Vector) -> list[WaveEquation]:
    """Return the coefficients of an equation, as a polynomial in the functions at all other sites."""
    found: dict[Monomial, WaveEquation] = {}
    for monomial, coefficient in equation.items():
        elsewhere = tuple(factor for factor in monomial if factor[0].site != site)
        found.setdefault(elsewhere, {})[tuple(each for each in monomial if each not in elsewhere)] = coefficient
    return [*found.values()]


def _vanish(wave: Wave, point: GenericPoint, equations: list[WaveEquation]) -> bool:
    return all(point.vanishes(poly) for layer in conditions(wave, equations) for poly in layer)


def _ignores_phases(wave: Wave, point: GenericPoint) -> bool:
    """Return whether the equations keep their values at random profiles, as the carriers turn by random angles."""
    frame, prime, chance = wave.pattern.frame, point.prime, Random(0)
    depth = 1 + max((s.order for each in frame.equations for term in each for s, _ in term), default=0)

    def series(first: int) -> nmod_poly:
        return nmod_poly([first, *(chance.randrange(prime) for _ in range(depth - 1))], prime)

    plain = [series(chance.randrange(prime)) for _ in frame.conjugates]
    turned = [*plain]
    if not (carriers := [frame.form.substitution.all_carriers[index] for index in frame.form.pivots]):
        return False
    for carrier in carriers:
        factor = series(1)
        for function, image in enumerate(frame.conjugates):
            charge = charge_of(carrier.charges, function, image)
            turned[function] *= (factor if charge > 0 else factor.inverse_series_trunc(depth)) ** abs(charge)

    def value(equation: WaveEquation, profiles: list[nmod_poly]) -> int:
        terms = (
            point.value(in_ring(coefficient, wave.ring))
            * prod((int(profiles[function][order]) * factorial(order)) ** k for (function, _, order), k in monomial)
            for monomial, coefficient in equation.items()
        )
        return int(sum(terms)) % prime

    return all(value(equation, plain) == value(equation, turned) for equation in frame.equations)

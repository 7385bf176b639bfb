"""Roots for which the system does not care about the shape of the wave.

On a component, some profiles may be constant and some proportional to others. If the equations, with that substituted,
are linear, then the terms of each site cancel its pole on their own, and they do so for any function in place of tanh.
"""

from math import prod

from tanhwave.algebra import Component, Poly
from tanhwave.method.ansatz import Wave
from tanhwave.method.step1_transform import Sample, WaveEquation

Affine = tuple[int | None, Poly, Poly, Poly]
"""(f, a, b, c) for the profile (a*f + b)/c, where f is a function's index; None and a = 0 for a constant."""


def solved_by_any_profile(wave: Wave, component: Component) -> bool:
    profiles = [_affine(wave, component, function) for function in range(len(wave.parts))]
    return all(_is_linear(wave, component, equation, profiles) for equation in wave.pattern.frame.equations)


def _affine(wave: Wave, component: Component, function: int) -> Affine:
    """The profile in terms of the first one that it is proportional to, up to a constant."""
    parts, constant, one = wave.parts[function], wave.constants[function], wave.ring.constant(1)
    if not parts:
        return None, one - 1, constant, one
    lead = next(iter(parts))
    for earlier, others in enumerate(wave.parts[:function]):
        if others.keys() == parts.keys() and all(
            component.vanishes(parts[key] * others[lead] - others[key] * parts[lead]) for key in parts
        ):
            return earlier, parts[lead], constant * others[lead] - wave.constants[earlier] * parts[lead], others[lead]
    return function, one, one - 1, one


def _is_linear(wave: Wave, component: Component, equation: WaveEquation, profiles: list[Affine]) -> bool:
    highest = max((sum(power for _, power in monomial) for monomial in equation), default=0)
    collected: dict[tuple[Sample, ...], Poly] = {}
    for monomial, coefficient in equation.items():
        samples = [sample for sample, power in monomial for _ in range(power)]
        cleared = prod(
            divisor ** (highest - sum(sample.function == function for sample in samples))
            for function, (*_, divisor) in enumerate(profiles)
        )
        terms: list[tuple[tuple[Sample, ...], Poly]] = [((), coefficient.project_to_context(wave.ring) * cleared)]
        for sample in samples:
            source, slope, offset, _ = profiles[sample.function]
            varying = (
                [] if source is None else [((*key, sample._replace(function=source)), c * slope) for key, c in terms]
            )
            terms = varying + ([] if sample.order or offset.is_zero() else [(key, c * offset) for key, c in terms])
            terms = [*_summed(terms).items()]
        collected = _summed([*collected.items(), *terms])
    return all(component.vanishes(value) for key, value in collected.items() if len(key) > 1)


def _summed(terms: list[tuple[tuple[Sample, ...], Poly]]) -> dict[tuple[Sample, ...], Poly]:
    sums: dict[tuple[Sample, ...], Poly] = {}
    for samples, value in terms:
        key = tuple(sorted(samples))
        sums[key] = value + sums.get(key, 0)
    return sums

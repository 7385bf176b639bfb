"""How a wave under an exponential factor trades powers of exp(xi) with that factor.

A profile that vanishes to the order a at tanh = 1 and to the order b at tanh = -1 is sech^(a + b)*exp((b - a)*xi) times
a polynomial that vanishes at neither end. Its skew is b - a.
"""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import combinations
from math import prod
from typing import NamedTuple, cast

from tanhwave.algebra import Poly, degree
from tanhwave.language.expressions import Call, Expr, Symbol
from tanhwave.method.ansatz.output_basis import collected
from tanhwave.method.ansatz.template import Ratio, Role, Template
from tanhwave.method.reductions.angles import multiple_angle, offset_of
from tanhwave.method.reductions.backgrounds import Background
from tanhwave.method.step5_families.deduplicate.signs import ExplicitWave

Vanishes = Callable[[Poly], bool]


class _Tails(NamedTuple):
    right: int = 0
    left: int = 0
    tanh: int | None = None
    """The generator in which the profile is a polynomial, if it has just one."""

    @property
    def skew(self) -> int:
        return self.left - self.right


def _tails(profile: Poly, tangents: Sequence[int], waves: Sequence[int], vanishes: Vanishes) -> _Tails:
    used = [index for index in waves if degree(profile, index) > 0]
    if len(used) != 1 or used[0] not in tangents:
        return _Tails()

    def order(end: int) -> int:
        poly, found = profile, 0
        while poly and vanishes(poly.subs({used[0]: end})):
            poly, found = poly.derivative(used[0]), found + 1
        return found

    return _Tails(order(1), order(-1), used[0])


def _tangents(labels: Sequence[Expr], waves: Sequence[int]) -> list[int]:
    return [index for index in waves if isinstance(label := labels[index], Call) and label.function == "tanh"]


def is_repeat(template: Template, factors: Sequence[Background], vanishes: Vanishes) -> bool:
    """Return whether a branch has no factor at all, or is found again with a plainer profile."""
    labels, waves = [each.value for each in template.quantities], template.of_role(Role.WAVE)
    profiles, tangents = [above for above, _ in template.profiles], _tangents(labels, waves)
    if (sech := Call("sech", (Symbol(template.xi),))) in labels and _is_odd(
        profiles, labels.index(sech), factors, vanishes
    ):
        return True
    tails = [_tails(profile, tangents, waves, vanishes) for profile in profiles]
    trades = [[*_trades(tails, each.weights, max(template.degrees))] for each in factors]
    if any(min(skew for _, skew in own) < dict(own)[0] for own in trades):
        return True
    pairs = zip(factors, trades, strict=True)
    return all(any(all(map(vanishes, _is_power(template, each, power))) for power, _ in own) for each, own in pairs)


def _is_odd(profiles: Sequence[Poly], sech: int, factors: Sequence[Background], vanishes: Vanishes) -> bool:
    """Return whether one exp(xi) in some factors would leave polynomials in tanh alone."""
    for chosen in (each for size in range(1, len(factors) + 1) for each in combinations(factors, size)):
        parities = [sum(weights) % 2 for weights in zip(*(each.weights for each in chosen), strict=True)]
        wrong = (
            collected(profile, [sech]).get((1 - parity,)) for profile, parity in zip(profiles, parities, strict=True)
        )
        if all(vanishes(part) for each in wrong if each for part in collected(each, [sech - 1]).values()):
            return True
    return False


def _trades(tails: Sequence[_Tails], weights: Sequence[int], highest: int) -> Iterator[tuple[int, int]]:
    """Yield each power of exp(2*xi) that the profiles can take in and stay polynomials, with the skew that is left."""
    for power in range(-highest, highest + 1):
        pairs = [(each, power * weight) for each, weight in zip(tails, weights, strict=True) if weight]
        if all(-each.left <= step <= each.right for each, step in pairs):
            yield power, sum(abs(each.skew + 2 * step) for each, step in pairs)


def _is_power(template: Template, factor: Background, power: int) -> Iterator[Poly]:
    """Yield what vanishes if the factor is this power of exp(2*xi)."""
    symbols = {quantity.value: template.ring.gen(index) for index, quantity in enumerate(template.quantities)}
    for (_, k), summands in zip(factor.slopes, template.lattice_phase, strict=False):
        steps = [
            (symbols[Call("tanh", (Symbol(d),))] * (1 if m * power > 0 else -1), abs(m * power))
            for m, d in summands
            if power
        ]
        rising, falling = (
            prod(((1 + sign * h) ** m for h, m in steps), start=template.ring.constant(1)) for sign in (1, -1)
        )
        yield symbols[Call("exp", (Symbol(k),))] * falling - rising
    for (_, k), speed in zip(factor.slopes[len(template.lattice_phase) :], template.continuous_phase, strict=True):
        yield symbols[Symbol(k)] - 2 * power * speed


def with_even_tails(wave: ExplicitWave, factor: Background) -> ExplicitWave:
    """Return the wave with sech in its profiles, and their skew in the factor, if each has its share of that."""
    output, template = wave.output, wave.template
    tangents = _tangents(output.labels, output.waves)
    tails = [_tails(above, tangents, output.waves, lambda poly: not poly) for above, _ in wave.profiles]
    charged = {function: weight for function, weight in enumerate(factor.weights) if weight}
    pivot = min(charged, key=lambda function: abs(charged[function]))
    skew = tails[pivot].skew // charged[pivot]
    if not skew or any(tails[f].skew != skew * weight for f, weight in charged.items()):
        return wave
    offsets = {f: offset_of(output.labels[cast("int", tails[f].tanh)]) for f in charged}
    profiles = [*wave.profiles]
    for function in charged:
        right, left, tanh = tails[function]
        assert tanh is not None
        names = {*offsets[function], *offsets[pivot]}
        steps = {d: (left - right) * (offsets[function].get(d, 0) - offsets[pivot].get(d, 0)) for d in names}
        if (rise := _exponential(wave, steps)) is None:
            return wave
        t, (above, below) = output.ring.gen(tanh), profiles[function]
        sech = output.ring.gen(output.labels.index(Call("sech", cast("Call", output.labels[tanh]).arguments)))
        rest = above / ((1 - t) ** right * (1 + t) ** left)
        profiles[function] = wave.reduce(rest * sech ** (left + right) * rise[0], below * rise[1])
    rises = [_exponential(wave, {d: skew * m for m, d in summands}) for summands in template.lattice_phase]
    if None in rises:
        return wave
    wave = replace(wave, profiles=tuple(profiles))
    for (_, k), rise in zip(factor.slopes, filter(None, rises), strict=False):
        wave = wave.raised(Call("exp", (Symbol(k),)), rise, is_factor=True)
    for place, (_, k) in enumerate(factor.slopes[len(rises) :]):
        wave = wave.raised(Symbol(k), (skew * wave.speeds[place][0], wave.speeds[place][1]))
    return wave


def _exponential(wave: ExplicitWave, steps: Mapping[str, int]) -> Ratio | None:
    """Return exp of a sum of multiples of wave numbers, by exp(d) = (1 + tanh(d))/sech(d), if the wave has those."""
    output, above, below = wave.output, wave.output.one, wave.output.one
    angles = {each.argument: each for each in output.angles}
    for name, multiple in steps.items():
        if multiple and Symbol(name) not in angles:
            return None
        if multiple:
            tanh, sech = (output.ring.gen(index) for index in angles[Symbol(name)][:2])
            above, below = above * sum(multiple_angle(multiple, tanh)), below * sech ** abs(multiple)
    return above, below

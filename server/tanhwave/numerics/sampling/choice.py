"""Values for the parameters and free constants of a family that make a good picture.

Round values are tried in a fixed order, the plainest first. Each trial is moved onto the `where` and `assume` lines,
and the first is taken whose wave is real, free of poles, visible and, on a lattice, a few sites wide. A complex
field should also move, and have a few oscillations of its carrier within it. A ramp or an exponential factor should
not outgrow the wave.

A transcendental condition, as between a speed and a delay, is solved for the constant in which it is so. That keeps the
parameters free, and its root must be real and not zero.
"""

import operator
from collections.abc import Collection, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from itertools import chain, islice, takewhile
from random import Random

from tanhwave.language import Member, free_constants, members, symbols, walk
from tanhwave.language.expressions import Call, Expr, Number, Power, Product, Sum, Symbol
from tanhwave.language.model import Assumption, SolutionBlock, System
from tanhwave.language.normal import normal
from tanhwave.language.signs import split_sign
from tanhwave.language.wording import listed
from tanhwave.numerics.evaluation import adjust, evaluator
from tanhwave.numerics.sampling.framing import Look, PlotWindow
from tanhwave.numerics.sampling.wave import SampledWave
from tanhwave.verifier.claim import assumed_equations
from tanhwave.verifier.differentiation import VaryingModulus
from tanhwave.verifier.domains import Claims
from tanhwave.verifier.formula import formula_of
from tanhwave.verifier.limits import EVALUATIONS, TooLarge
from tanhwave.verifier.numeric.deflation import transcendental_names
from tanhwave.verifier.numeric.points import Draw
from tanhwave.verifier.numeric.trials import trials

_TRIALS = 90
_TRIALS_WITH_CONDITIONS = 45
_ROUND = (1.0, 0.5, 2.0, 0.25, 3.0, 1.5, 0.1, 5.0)
_PARAMETERS_M = (0.9, 0.5, 0.99, 0.25, 3.0, -1.0)
_CARRIER = (4.0, 2.0, 1.0, 0.5, 0.25)
_LATTICE_CARRIER = (1.25, 1.0, 0.5, 2.0)
"""Wave numbers that give a few oscillations to an envelope of the plainest width."""
_TILT = (0.25, 0.1, 0.5, 1.0)
"""Rates of an exponential factor that a pulse of the plainest width outweighs."""
_FEWEST_TURNS, _MOST_TURNS = 3.0, 20.0
_DEEP = 0.25
"""The contrast at which an envelope stands out from its carrier."""
_HOLDS = {"<": operator.lt, "<=": operator.le, ">": operator.gt, ">=": operator.ge}


class NoWave(Exception):
    """No values were found for which the family is defined. The text is a sentence for the user."""


@dataclass(frozen=True, slots=True)
class _Candidate:
    faults: tuple[bool, ...]
    wave: SampledWave
    trial: dict[str, float]
    order: list[str]


def choose(
    system: System, block: SolutionBlock, given: Mapping[str, float] | None = None, member: int = 0
) -> SampledWave:
    """The best wave of one sign of a family. It is complex, or has poles, if nothing better was found.

    `given` may fix constants, parameters and the variables that are not drawn.
    """
    given = given or {}
    chosen = members(block)[member]
    window = PlotWindow(system, chosen.functions)
    names = (*system.parameters, *free_constants(block, system))
    if unknown := [name for name in given if name not in (*names, *window.variables)]:
        known = f"its constants are {', '.join(names)}" if names else "it has no constants"
        raise NoWave(f"This solution has no {unknown[0]}: {known}.")
    conditions = [*chosen.conditions, *assumed_equations(system)]
    lines = (*system.assumptions, *chosen.assumptions)
    bounds = [line for line in lines if {*names}.issuperset((*symbols(line.left), *symbols(line.right)))]
    domains = system.domains | block.domains
    real = {*names}.difference(domains.complex) if system.complex_fields else {*names}.intersection(domains.real)
    origin = {x: float(given.get(x, 0.0)) for x in window.variables}
    fixed = {name: given[name] for name in names if name in given}
    roots = _transcendental(conditions).difference(system.parameters, domains.complex)
    real |= roots
    open_names = sorted((name for name in names if name not in fixed), key=lambda name: name not in roots)
    defaults = _defaults(open_names, window, [*chosen.functions.values(), *conditions])
    count = _TRIALS_WITH_CONDITIONS if conditions else _TRIALS
    obstacles = ["its `where` and `assume` lines cannot be met"]
    if sought := [name for name in open_names if name in roots]:
        obstacles = [f"no real {listed(sought)} other than 0 was found that meets its `where` and `assume` lines"]

    def tried(trial: dict[str, float], order: list[str]) -> _Candidate | None:
        try:
            values = adjust(conditions, trial | fixed, order)
            if values is None or not _is_allowed(values, bounds, real):
                return None
            obstacles.append("its formulas are undefined")
            look = window.look({name: values[name] + 0 for name in names}, origin)
        except OverflowError:
            obstacles.append("its numbers are too large")
            return None
        return _Candidate(_faults(look, open_names), look.wave, trial, order) if look else None

    best: _Candidate | None = None

    def within_bounds() -> Iterator[tuple[dict[str, float], list[str]]]:
        """No round value may lie within a large or a narrow bound."""
        bounded = {name for line in bounds for side in line.sides for name in symbols(side)}
        for values in _real_points(system, chosen) if bounds else ():
            yield {name: values[name] if name in bounded else defaults[name][0] for name in open_names}, open_names
            yield {name: values.get(name, defaults[name][0]) for name in open_names}, open_names

    for trial, order in _distinct(chain(islice(_trials(defaults, system.parameters), count), within_bounds())):
        if (found := tried(trial, order)) and (best is None or found.faults < best.faults):
            best = found
            if not any(best.faults):
                break
    if best is None:
        settings = ", ".join(f"{name} = {value:g}" for name, value in given.items())
        raise NoWave(f"This solution cannot be drawn: {obstacles[-1]} with {settings or 'any of the values tried'}.")
    # A lucky trial has changed more than it had to.
    for name in reversed(open_names):
        for plainer in _plainer(best.trial[name], defaults[name]):
            if (found := tried(best.trial | {name: plainer}, best.order)) and found.faults <= best.faults:
                best = found
                break
    return replace(best.wave, free=_independent(conditions, best.wave.values, [*open_names, *fixed]))


def _transcendental(conditions: Sequence[Expr]) -> frozenset[str]:
    with suppress(TooLarge):
        return transcendental_names(map(formula_of, conditions))
    return frozenset()


def _real_points(system: System, member: Member) -> Iterator[dict[str, float]]:
    """Yield real values of the constants that meet the conditions and the inequalities."""
    draws = [Draw.POSITIVE] * 4 + [Draw.REAL] * 4
    with suppress(TooLarge, VaryingModulus):
        for trial in trials(Claims(system, member).real, draws, EVALUATIONS.budget()):
            yield {name: complex(value).real for name, value in trial.values.items()}


def _plainer(value: float, candidates: Sequence[float]) -> Iterator[float]:
    plain = dict.fromkeys([candidates[0], -candidates[0], abs(value)])
    return takewhile(lambda candidate: candidate != value, plain)


def _defaults(names: Sequence[str], window: PlotWindow, formulas: Sequence[Expr]) -> dict[str, tuple[float, ...]]:
    """The values to try for each name, by the part that it plays."""
    nodes = [node for formula in formulas for node in walk(formula)]
    parameters_m = {node.arguments[1] for node in nodes if isinstance(node, Call) and len(node.arguments) == 2}
    parameters_m |= {m.base for m in parameters_m if isinstance(m, Power)}
    phases = [normal(phase.arguments[0]) for phase in window.phases]
    in_carriers = [node for carrier in window.carriers for node in walk(normal(carrier.arguments[0]))]
    terms = {term for phase in phases for term in _terms(phase)}
    lattice = set(window.system.lattice)
    wave_numbers = {name for term in terms if lattice.intersection(symbols(term)) for name in symbols(term)}
    space = {*window.variables} - {window.system.time}
    turning = _multipliers(in_carriers, space) - _multipliers([n for phase in phases for n in walk(phase)], space)
    # A chirp holds the envelope's phase, whose names keep their parts.
    carried = (split_sign(term)[1] for node in in_carriers if isinstance(node, Sum) for term in node.terms)
    terms |= {term for term in carried if {*phases}.isdisjoint(walk(term))}
    scaling = {name for term in terms if not isinstance(term, Symbol) for name in symbols(term)}

    tilting = {name for tilt in window.tilts for name in symbols(tilt.arguments[0])}
    tilting -= {name for phase in phases for name in symbols(phase)}

    def candidates(name: str) -> tuple[float, ...]:
        if Symbol(name) in parameters_m:
            return _PARAMETERS_M
        if name in window.system.parameters:
            return _ROUND
        if name in tilting:
            return _TILT
        if name in turning:
            return _LATTICE_CARRIER if lattice else _CARRIER
        if Symbol(name) in terms and name not in scaling:
            return (0.0, 0.0, 0.0, *_ROUND[:3])
        return (0.5, 0.25, 1.0, 0.75) if name in wave_numbers else _ROUND

    return {name: candidates(name) for name in names}


def _terms(phase: Expr) -> list[Expr]:
    """Return the terms of a phase without their signs. Those of 2*xi are those of xi."""
    match split_sign(phase)[1]:
        case Sum(terms) | Product((Number(), Sum(terms))):
            return [inner for term in terms for inner in _terms(term)]
        case term:
            return [term]


def _multipliers(nodes: Sequence[Expr], variables: set[str]) -> set[str]:
    """Return the names that multiply something that holds one of the variables."""
    products = ([{*symbols(factor)} for factor in node.factors] for node in nodes if isinstance(node, Product))
    varying = (factors for factors in products if any(names & variables for names in factors))
    return {name for factors in varying for names in factors if not names & variables for name in names}


def _trials(
    defaults: Mapping[str, Sequence[float]], parameters: Sequence[str]
) -> Iterator[tuple[dict[str, float], list[str]]]:
    """Values, and the order in which the conditions may move them. Parameters stay positive for a while."""
    chance = Random(0)
    plainest = {name: candidates[0] for name, candidates in defaults.items()}
    yield plainest, list(defaults)
    movable = [name for name, value in plainest.items() if value]
    for attempt in range(_TRIALS):
        trial = dict(plainest)
        for name in chance.sample(list(defaults), min(len(defaults), 1 + attempt // 6)):
            signed = defaults[name] is not _PARAMETERS_M and (name not in parameters or attempt >= 18)
            trial[name] = chance.choice(defaults[name]) * (chance.choice((1, -1)) if signed else 1)
        yield trial, list(dict.fromkeys([*chance.sample(movable, len(movable) if attempt % 2 else 0), *defaults]))


def _distinct(
    trials: Iterator[tuple[dict[str, float], list[str]]],
) -> Iterator[tuple[dict[str, float], list[str]]]:
    seen = []
    for trial in trials:
        if trial not in seen:
            seen.append(trial)
            yield trial


def _is_allowed(values: Mapping[str, complex], bounds: Sequence[Assumption], real: Collection[str]) -> bool:
    if any(values[name].imag for name in real):
        return False
    for line in bounds:
        difference = evaluator(line.left)(values) - evaluator(line.right)(values)
        if line.relation == "!=" and not abs(difference) > 1e-9:
            return False
        if line.relation in _HOLDS and not (abs(difference.imag) < 1e-9 and _HOLDS[line.relation](difference.real, 0)):
            return False
    return True


def _faults(look: Look, chosen: Sequence[str]) -> tuple[bool, ...]:
    """The worst first, so that tuples compare as pictures do."""
    wave = look.wave
    values = [wave.values[name] for name in chosen]
    return (
        look.contrast < 1e-6,
        not wave.real,
        not wave.regular,
        not look.smooth,
        any(value.imag for value in values),
        not wave.usual,
        look.swamped,
        wave.on_lattice and not 0.1 <= look.steepness <= 1.1,
        look.contrast < 0.05,
        any(abs(value) > 100 or 0 < abs(value) < 0.01 for value in values),
        bool(wave.fields) and look.contrast < _DEEP,
        bool(wave.fields) and not wave.velocity,
        bool(wave.fields) and not _FEWEST_TURNS <= wave.turns(wave.core) <= _MOST_TURNS,
    )


def _independent(conditions: Sequence[Expr], values: Mapping[str, complex], order: Sequence[str]) -> tuple[str, ...]:
    """Nudge every value, and see which of them the conditions leave alone."""
    nudged = {name: value + 1e-3 * (1 + index / 7) for index, (name, value) in enumerate(values.items())}
    moved = adjust(conditions, nudged, order) or values
    return tuple(name for name in values if moved[name] == nudged[name])

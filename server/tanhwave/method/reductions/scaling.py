"""The reduction u = w*exp(k*n + omega*t), for a system with a scaling symmetry such as u -> s*u, v -> v/s.

It is the carrier with a real exponent. Under a logarithm the factor is a ramp, and w = sech(xi) gives log(cosh(xi)).

The exponent and the wave can trade factors, since exp(xi)*sech(xi) is 1 + tanh(xi). So one solution is found several
times. The copy is kept that is a polynomial in tanh and the least lopsided, and it is written with sech.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import partial
from itertools import product
from math import comb, prod
from typing import TYPE_CHECKING

from tanhwave.algebra import GenericPoint, Poly, degree
from tanhwave.language.expressions import Call, Expr, Field, Product, Sum, Symbol, difference
from tanhwave.method.ansatz.template import Role, Template
from tanhwave.method.printing import sum_expression
from tanhwave.method.reductions.backgrounds import Background, OnBackground, may_ride, slope_terms, with_names
from tanhwave.method.reductions.charges import symmetries
from tanhwave.method.reductions.terms import ONE, ZERO, Factors, checked, rewritten, written_key
from tanhwave.method.sketch import Functions, Sketch
from tanhwave.method.step1_transform import Collected, ExpandedSystem, Jet
from tanhwave.method.substitution import ReducedSystem, Replacement, Substitution, Unknown

if TYPE_CHECKING:
    from tanhwave.method.step5_families.deduplicate.signs import ExplicitWave
    from tanhwave.method.step5_families.format.formulas import Writer


def reduce(given: ReducedSystem) -> Iterator[ReducedSystem]:
    """Yield the system for the waves under an exponential factor, if it has a scaling symmetry."""
    if not (free := may_ride(given)):
        return
    whole, system = checked(given), given.system
    if not (found := _scalings(whole, free)):
        return
    factors, names = with_names(given, found)
    exponents = {f: Sum(tuple(each.of(f) for each in factors if each.weights[f])) for f in names}
    change = ExponentialFactor(
        tuple(Replacement(system.functions[f], w, Product((Symbol(w), _exp(exponents[f])))) for f, w in names.items()),
        "Take out an exponential factor:",
        unknowns=tuple(
            Unknown(_exp(Symbol(k))) if x in system.lattice else Unknown(Symbol(k), x == system.time)
            for each in factors
            for x, k in each.slopes
        ),
        has_lattice=bool(system.lattice),
        scope="on a ramp" if given.substitution.reciprocals_searched else "under an exponential factor",
        factors=factors,
    )
    yield rewritten(given, whole, change, partial(_factors, whole, names, factors))


def _exp(exponent: Expr) -> Expr:
    return Call("exp", (exponent,))


def _scalings(whole: ExpandedSystem, free: Sequence[int]) -> list[tuple[int, ...]]:
    """Return a basis of the weights under which all the terms of each sum are scaled alike."""
    places = range(len(whole.system.functions))

    def powers(term: Collected) -> list[int]:
        return [sum(k for key, k in term.factors if isinstance(key, Jet) and key.function == f) for f in places]

    sums = (*whole.equations, *whole.denominators)
    rows = {tuple(map(int.__sub__, powers(term), powers(terms[0]))) for terms in sums for term in terms}
    rows |= {tuple(int(each == f) for each in places) for f in places if f not in free}
    return [each.charges for each in symmetries(sorted(rows), len(places)) if not each.order]


def _factors(
    whole: ExpandedSystem, names: Mapping[int, str], factors: Sequence[Background], term: Collected, _: Collected
) -> Factors:
    """A step along the lattice brings a factor exp(k), and a derivative becomes d/dt + omega."""
    size = len(whole.system.lattice)
    for key, power in term.factors:
        if not (isinstance(key, Jet) and key.function in names):
            yield written_key(whole, key), power
            continue
        for each in factors:
            for (_x, k), step in zip(each.slopes, key.shift, strict=False):
                yield _exp(Symbol(k)), power * step * each.weights[key.function]
        rates = [
            sum_expression((each.weights[key.function], [(Symbol(each.slopes[size + axis][1]), 1)]) for each in factors)
            for axis in range(len(key.orders))
        ]
        summands = []
        for orders in product(*(range(order + 1) for order in key.orders)):
            left = [(rate, top - order) for rate, top, order in zip(rates, key.orders, orders, strict=True)]
            summands.append(
                (prod(map(comb, key.orders, orders)), [*left, (Field(names[key.function], key.shift, orders), 1)])
            )
        yield sum_expression(summands), power


@dataclass(frozen=True)
class ExponentialFactor(OnBackground):
    factors: tuple[Background, ...] = ()

    def excludes(self, template: Template, point: GenericPoint) -> bool:
        from tanhwave.method.reductions.tails import is_repeat  # the editor starts without step 5

        return is_repeat(template, self.factors, point.vanishes)

    def prepared(self, wave: ExplicitWave) -> ExplicitWave:
        from tanhwave.method.reductions.tails import with_even_tails

        return with_even_tails(wave, self.factors[0]) if len(self.factors) == 1 else wave

    def rewritten(self, sketch: Sketch, wave: ExplicitWave, writer: Writer) -> Sketch:
        size, in_logarithms = len(wave.template.lattice_phase), self._in_logarithms
        exponents: list[list[tuple[int, list[tuple[Expr, int]]]]] = [[] for _ in sketch.functions]
        for each in self.factors:
            terms = [_step(writer.term(*wave.unknowns[_exp(Symbol(k))]).expr, x) for x, k in each.slopes[:size]]
            terms += slope_terms({x: wave.unknowns[Symbol(k)] for x, k in each.slopes[size:]}, writer)
            if terms := [term for term in terms if term != ZERO]:
                charged = [f for f, weight in enumerate(each.weights) if weight]
                is_inline = len(charged) == 1 and charged[0] in in_logarithms
                sketch, name = sketch.with_phase("eta", Sum(tuple(terms)), is_named=not is_inline)
                for function in charged:
                    exponents[function].append((each.weights[function], [(Symbol(name), 1)]))
        functions = (
            Product((_with_level(wave, f, writer) if f in in_logarithms else value, _exp(sum_expression(own))))
            if own and value != ZERO
            else value
            for f, (value, own) in enumerate(zip(sketch.functions, exponents, strict=True))
        )
        return replace(sketch, functions=tuple(functions))

    @property
    def _in_logarithms(self) -> list[int]:
        assert self.earlier
        return [*map(self.earlier.functions.index, self.earlier.reciprocals_searched)]

    @property
    def frees_background(self) -> bool:
        return bool(self._in_logarithms)

    @property
    def reciprocals_searched(self) -> tuple[str, ...]:
        return tuple(self.functions[function] for function in self._in_logarithms)

    def _is_twin(self, other: Substitution) -> bool:
        """Return whether the other is the same change after a logarithm with other signs."""
        return isinstance(other, ExponentialFactor) and bool(self._in_logarithms) and other.earlier != self.earlier

    def is_comparable(self, other: Substitution) -> bool:
        return other == self or (self._is_twin(other) and len(self.factors) == 1 == len(self.functions))

    def differences(self, functions: Functions, other: Substitution, others: Functions) -> list[Expr]:
        """Under the other sign of a logarithm, the wave and its factor are the reciprocals."""
        if other == self:
            return super().differences(functions, other, others)
        is_factor = [True, *(not isinstance(each.value, Symbol) for each in self.unknowns)]
        triples = zip(is_factor, functions, others, strict=True)
        return [difference(Product((a, b)), ONE) if inverted else Sum((a, b)) for inverted, a, b in triples]

    def missed_by(
        self, other: Substitution, profiles: Sequence[Poly], wave: int, vanishes: Callable[[Poly], bool]
    ) -> list[Poly] | None:
        if not (self._is_twin(other) and self.earlier and other.earlier):
            return None
        return self.earlier.missed_by(other.earlier, profiles, wave, vanishes)


def _step(factor: Expr, variable: str) -> Expr:
    """Return k*n, given exp(k)."""
    match factor:
        case Call("exp", (k,)):
            return Product((k, Symbol(variable)))
    return ZERO if factor == ONE else Product((Call("log", (factor,)), Symbol(variable)))


def _with_level(wave: ExplicitWave, function: int, writer: Writer) -> Expr:
    """Return a profile with exp(a) for a free factor a that nothing else needs, since its logarithm will be taken."""
    output, (above, below) = wave.output, wave.profiles[function]
    for index in output.of_role(Role.COEFFICIENT):
        factor = output.ring.gen(index)
        if sum(degree(poly, index) > 0 for poly in wave.polys) == 1 and above.derivative(index) * factor == above:
            return Product((_exp(output.labels[index]), writer.profile((above / factor, below)).expr))
    return writer.profile((above, below)).expr

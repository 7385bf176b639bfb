"""The reduction y = log(w)/k, which turns exp(k*y) into w and y' into w'/(k*w).

k is the largest common factor of the exponents that are left after expansion. Its two signs give different waves: w is
a polynomial for one of them, and the reciprocal of a polynomial for the other. That holds even where both lead to the
same equation for w, as for sine-Gordon, whose waves are then y and -y.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import partial
from itertools import combinations, product
from math import gcd
from operator import sub
from typing import TYPE_CHECKING

from tanhwave.algebra import Poly, coefficients
from tanhwave.language import walk, write
from tanhwave.language.diagnostics import Diagnostic
from tanhwave.language.expressions import (
    Call,
    Constant,
    Expr,
    Field,
    Negation,
    Number,
    Power,
    Product,
    Quotient,
    Sum,
    Symbol,
    difference,
)
from tanhwave.language.model import End
from tanhwave.language.wording import Prose
from tanhwave.method.printing import ScaledPowers, sum_expression
from tanhwave.method.reductions.power_products import PowerProduct
from tanhwave.method.reductions.terms import Factors, rewritten, total, written_key
from tanhwave.method.step1_transform import Collected, ExpandedSystem, Exponential, Jet, expanded, may_hold_exponentials
from tanhwave.method.step1_transform.obstacles import Unsupported, limit_obstacle
from tanhwave.method.step5_families.format import layout
from tanhwave.method.step5_families.format.layout import Piece, WrittenTerm
from tanhwave.method.step5_families.reality.atoms import Atoms
from tanhwave.method.substitution import Functions, ReducedSystem, Replacement, Substitution

if TYPE_CHECKING:
    from tanhwave.method.reductions.turns import Sweep
    from tanhwave.method.step5_families.deduplicate.signs import ExplicitWave

MOST_FUNCTIONS = 6
"""Each function in an exponential doubles the number of reduced systems."""

_ONE, _I = Number(Fraction(1)), Constant("I")
_QUARTERS: dict[Expr, tuple[int, ...]] = {_ONE: (0, 4), _I: (1,), Negation(_ONE): (2,), Negation(_I): (3,)}
"""The quarter turns that are the argument of each of these numbers."""


def reduce(given: ReducedSystem) -> Iterator[ReducedSystem]:
    """Yield a system for each choice of the signs of the k, if exponentials of the functions are left on expansion."""
    if not may_hold_exponentials(given.system):
        return
    whole = expanded(given)
    inside = _common_powers(whole.equations).keys()
    denominators = [each for each in whole.denominators if _common_powers([each]).keys() <= inside]
    powers = _common_powers([*whole.equations, *denominators])
    if errors := [*whole.errors, *_objections(whole, powers)]:
        raise Unsupported(errors)
    denominators = [each for each in denominators if not _bare_functions(each, powers)]
    system, names = given.system, dict(zip(powers, given.new_names(), strict=False))
    ends = tuple(_ends(given))
    for signs in product((1, -1), repeat=len(powers)) if powers else ():
        signed = {function: sign * powers[function] for function, sign in zip(powers, signs, strict=True)}
        rates = {function: whole.rate(function, power) for function, power in signed.items()}
        replacements = (Replacement(system.functions[y], w, _formula(w, rates[y])) for y, w in names.items())
        logarithm = Logarithm(tuple(replacements), "Remove the exponentials by", rates=(*rates.values(),), ends=ends)
        rewriting = partial(_factors, whole, names, signed)
        nonzero = [*(total(each, rewriting) for each in denominators), *map(Symbol, names.values()), *rates.values()]
        yield rewritten(given, whole, logarithm, rewriting, nonzero)


def _ends(given: ReducedSystem) -> Iterator[End]:
    """Yield the entries of the `ends` lines that are about a function of the given system."""
    for end in given.system.ends:
        (function, first), (_, second) = (given.substitution.settling(end.function, state) for state in end.states)
        if isinstance(function, Symbol):
            yield End(function.name, (first, second))


@dataclass(frozen=True)
class Logarithm(Substitution):
    rates: tuple[Expr, ...] = ()
    """The k of each replacement."""
    ends: tuple[End, ...] = ()
    """The states that the old functions are to join."""

    def undo(self, functions: Functions) -> Functions:
        """Write 1/k in front of each logarithm, so that a long argument comes last."""
        rates = dict(zip(self.reciprocals_searched, self.rates, strict=True))
        return tuple(
            _reciprocal(rates[name]).times(_logarithm(value)).expr if name in rates else value
            for name, value in zip(self.functions, functions, strict=True)
        )

    def settled(self, value: Expr, state: Expr) -> tuple[Expr, Expr]:
        """Where y tends to s, w tends to exp(k*s)."""
        for each, rate in zip(self.replacements, self.rates, strict=True):
            if value == Symbol(each.old):
                return Symbol(each.new), Call("exp", (Product((rate, state)),))
        return super().settled(value, state)

    @property
    def frees_background(self) -> bool:
        """The constant term is a factor of the whole argument, and its sign decides whether the wave is real."""
        return True

    @property
    def reciprocals_searched(self) -> tuple[str, ...]:
        return tuple(each.new for each in self.replacements)

    @property
    def angles(self) -> tuple[str, ...]:
        scales = zip(self.reciprocals_searched, map(_angle_scale, self.rates), strict=True)
        return tuple(name for name, scale in scales if scale and _is_plainly_real(scale.expr))

    @property
    def advice_on_powers(self) -> str:
        return "No other factor in the exponentials keeps the system polynomial."

    def real_forms(self, wave: ExplicitWave, only_real: bool) -> Iterator[list[Functions]]:
        """With an imaginary k, y is real where |w| = 1, as in the kink 4*atan(exp(x)) of the sine-Gordon equation."""
        from tanhwave.method.reductions.turns import joining  # the editor starts without step 5
        from tanhwave.method.step5_families.reality.arctangents import arguments, with_signs

        scales = [*filter(None, map(_angle_scale, self.rates))]
        if len(scales) != len(self.functions):
            return
        for way in arguments(wave, only_real):
            signed = [with_signs(angles, [k.numerator for k in scales]) for angles in way]
            if (blocks := joining(wave, signed, self._sweeps()) if self.ends else signed) is not None:
                yield [tuple(angle.times(k) for angle, k in zip(angles, scales, strict=True)) for angles in blocks]

    def hides_real_waves(self, wave: ExplicitWave) -> bool:
        from tanhwave.method.step5_families.reality.arctangents import is_treated

        return any(map(_angle_scale, self.rates)) and not is_treated(wave)

    def _sweeps(self) -> dict[int, Sweep]:
        """Return how far each function that is an angle must turn, by the index of its replacement."""
        from tanhwave.method.reductions.turns import sweep

        states = {end.function: end.states for end in self.ends}
        return {
            index: sweep(states[each.old], scale.signed(negated=scale.numerator < 0).expr)
            for index, (each, rate) in enumerate(zip(self.replacements, self.rates, strict=True))
            if each.old in states and (scale := _angle_scale(rate))
        }

    def doubts_about_ends(self, solutions: Sequence[Mapping[str, Expr]]) -> Iterator[str]:
        """exp(k*y) fixes y up to a period. That matters if k*y is complex, unless an arctangent has settled it."""
        states, sweeps = {end.function: end.states for end in self.ends}, self._sweeps()
        for index, (each, rate) in enumerate(zip(self.replacements, self.rates, strict=True)):
            if each.old not in states or _I not in walk(Sum((rate, *states[each.old]))):
                continue
            nodes = (node for functions in solutions for formula in functions.values() for node in walk(formula))
            has_logarithm = any(isinstance(node, Call) and node.function == "log" for node in nodes)
            if has_logarithm or index not in sweeps or None in sweeps[index]:
                scale = _angle_scale(rate) or _reciprocal(rate).times(_I)
                period = write(_multiple_of_pi(Fraction(2), scale))
                yield Prose(f"The search fixes the ends of ${each.old}$ only up to multiples of ${period}$.")

    def constant_states(self, values: Functions) -> Iterator[Functions]:
        """An angle is given from 0 to a whole turn, if it is a multiple of a quarter. Other angles are left out."""
        rates, choices = dict(zip(self.reciprocals_searched, self.rates, strict=True)), []
        for name, value, undone in zip(self.functions, values, self.undo(values), strict=True):
            scale = _angle_scale(rates[name]) if name in rates else None
            if name in rates and (scale or _reciprocal(rates[name])).numerator < 0:
                return  # The other sign of k gives the same states.
            if scale:
                choices.append([_multiple_of_pi(Fraction(each, 2), scale) for each in _QUARTERS.get(value, ())])
            else:
                choices.append([undone])
        yield from product(*choices)

    def differences(self, functions: Functions, other: Substitution, others: Functions) -> list[Expr]:
        if (inverted := self._inverted_in(other)) is None:
            return super().differences(functions, other, others)
        triples = zip(self.functions, functions, others, strict=True)
        return [difference(Product((a, b)), _ONE) if name in inverted else difference(a, b) for name, a, b in triples]

    def missed_by(
        self, other: Substitution, profiles: Sequence[Poly], wave: int, vanishes: Callable[[Poly], bool]
    ) -> list[Poly] | None:
        """If w is a power of a + b*tanh(xi), then 1/w is one too, at a shifted xi, unless w tends to 0 at an end."""
        inverted, roots = self._inverted_in(other) or (), []
        for name, profile in zip(self.functions, profiles, strict=True):
            if (order := len(parts := coefficients(profile, wave)) - 1) > 0:
                slope, offset = order * parts[-1], parts[-2]
                power = (slope * profile.context().gen(wave) + offset) ** order
                if name not in inverted or not vanishes(profile * slope**order - parts[-1] * power):
                    return None
                roots.append((offset, slope))
        ends = [profile.subs({wave: end}) for profile in profiles for end in (1, -1)]
        is_shared = all(vanishes(a * d - b * c) for (a, b), (c, d) in combinations(roots, 2))
        return ends if is_shared and not any(map(vanishes, ends)) else None

    def _inverted_in(self, other: Substitution) -> set[str] | None:
        """Return the functions whose k has the other sign there, or None if the two differ in more than that."""
        if not isinstance(other, Logarithm) or other.earlier != self.earlier:
            return None
        return {name for name, a, b in zip(self.reciprocals_searched, self.rates, other.rates, strict=True) if a != b}


def _factors(
    whole: ExpandedSystem, names: Mapping[int, str], powers: Mapping[int, int], term: Collected, _: Collected
) -> Factors:
    """Yield the factors of a term, with w for the power of each exponential that `powers` gives."""
    for key, power in term.factors:
        if isinstance(key, Exponential):
            yield Field(names[key.function], key.shift, key.profile(whole.system).orders), power // powers[key.function]
        else:
            yield written_key(whole, key), power


def _logarithm(argument: Expr) -> Expr:
    """Return log(argument). If that has exponentials among its factors, they are taken out, and so is a sech."""
    whole = PowerProduct.of(argument)
    if not any(isinstance(base, Call) and base.function == "exp" for base, _ in whole.powers):
        return Call("log", (argument,))
    terms, rest = list[ScaledPowers](), list[tuple[Expr, int]]()
    for base, power in whole.powers:
        match base:
            case Call("exp", (exponent,)):
                terms.append((power, [(exponent, 1)]))
            case Call("sech", arguments):
                terms.append((-power, [(Call("log", (Call("cosh", arguments),)), 1)]))
            case _:
                rest.append((base, power))
    terms.sort(key=lambda term: isinstance(term[1][0][0], Call))
    if (left := PowerProduct(whole.number, tuple(rest))) != PowerProduct():
        terms.append((1, [(Call("log", (left.written(lambda _: False),)), 1)]))
    return sum_expression(terms)


def _common_powers(polynomials: Iterable[Sequence[Collected]]) -> dict[int, int]:
    """Return, for each function in an exponential, the greatest common divisor of that exponential's powers."""
    found: dict[int, int] = {}
    for key, power in (factor for terms in polynomials for term in terms for factor in term.factors):
        if isinstance(key, Exponential):
            found[key.function] = gcd(found.get(key.function, 0), power)
    return dict(sorted(found.items()))


def _bare_functions(terms: Iterable[Collected], powers: Mapping[int, int]) -> set[int]:
    """Return the functions that would leave a log(w) in these terms."""
    jets = (key for term in terms for key, _ in term.factors if isinstance(key, Jet))
    return {jet.function for jet in jets if jet.function in powers and not any(jet.orders)}


def _objections(whole: ExpandedSystem, powers: Mapping[int, int]) -> Iterator[Diagnostic]:
    if len(powers) > MOST_FUNCTIONS:
        yield limit_obstacle("functions in exponentials", MOST_FUNCTIONS).at(whole.system.span)
    bare = _bare_functions((term for terms in whole.equations for term in terms), powers)
    for span, functions in whole.exponential_terms.items():
        if mixed := sorted(bare.intersection(functions)):
            name = whole.system.functions[mixed[0]]
            message = (
                f"This term is not polynomial in {name}, and a logarithm does not help, since {name} also stands "
                f"outside of exp, sin and their like. Differentiate the equation until {name} is left only inside "
                "them and in derivatives, or take the first terms of the series."
            )
            yield Diagnostic(span, "error", "not-polynomial", message)


def _formula(name: str, rate: Expr) -> Expr:
    """Return log(w)/k, without a double fraction or a sign below the line."""
    logarithm = Call("log", (Symbol(name),))
    match rate:
        case Negation(positive):
            return Negation(_formula(name, positive))
        case Quotient(Negation(positive), below):
            return Negation(_formula(name, Quotient(positive, below)))
        case Quotient(above, below):
            return Product((below, logarithm)) if above == _ONE else Quotient(Product((below, logarithm)), above)
    return logarithm if rate == _ONE else Quotient(logarithm, rate)


def _angle_scale(rate: Expr) -> WrittenTerm | None:
    """Return I/k if k is imaginary. That is the factor by which y is a multiple of the argument of w."""
    scale = _reciprocal(rate)
    return scale._replace(above=scale.above[1:]).signed(negated=True) if scale.above[:1] == (Piece(_I),) else None


def _is_plainly_real(constant: Expr) -> bool:
    """Return whether a constant is real by its form alone, for real parameters."""
    return not any(node == _I or isinstance(node, Call | Power) for node in walk(constant))


def _multiple_of_pi(number: Fraction, scale: WrittenTerm) -> Expr:
    """Return a multiple of pi, times the size of a scale."""
    number *= Fraction(abs(scale.numerator), scale.denominator)
    above = (Piece(Constant("pi")), *scale.above)
    term = scale._replace(numerator=number.numerator, denominator=number.denominator, above=above)
    return term.cancelled().expr if number else Number(number)


def _reciprocal(rate: Expr) -> WrittenTerm:
    """Return 1/k. If that is a product with the factor I, the I comes first above the line."""
    atoms = Atoms([rate])
    above, below = atoms.ratio(rate)
    if len(above) > 1 or len(below) > 1:
        return WrittenTerm(1, below=(Piece(rate),))
    powers = dict(zip(atoms.labels, map(sub, below.degrees(), above.degrees()), strict=False))
    quarters = int(powers.pop(_I, 0)) % 4
    number = Fraction(int(below.leading_coefficient()), int(above.leading_coefficient())) * (-1) ** (quarters // 2)
    pieces = (Piece(label, exponent=int(power)) for label, power in ({_I: quarters % 2} | powers).items() if power)
    return layout.product(number.numerator, number.denominator, False, ((piece, False) for piece in pieces))

"""How a wave is written: names for its constants, and its profiles in the functions that a reader expects."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from itertools import count
from math import prod

from tanhwave.algebra import Poly, Ring, coefficients, generators, in_ring, names_of, pseudo_remainder
from tanhwave.language import walk
from tanhwave.language.expressions import Call, Expr, Negation, Number, Product, Sum, Symbol
from tanhwave.language.vocabulary import CONJ
from tanhwave.method.ansatz.template import Quantity, Rate, Ratio, Role
from tanhwave.method.step1_transform.frame import Frame, Vector
from tanhwave.method.step1_transform.model import PolynomialSystem


class Names:
    """Names for the solver's constants that clash with none of the system's."""

    def __init__(self, forms: Sequence[PolynomialSystem]) -> None:
        self._system = system = forms[0].system
        replaced = (each.old for form in forms for change in form.substitution.history for each in change.replacements)
        self._taken = {*replaced, *system.domains.real, *system.domains.complex}
        self._taken.update(name for form in forms for name in form.system.names)
        self._taken.update(name for form in forms for name in form.substitution.may_vanish)
        self._taken.update(name for change in forms[0].substitution.history for name, _ in change.parameters)
        self._complex = forms[0].complex_functions
        self._given: dict[str, str] = {}

    def __call__(self, wanted: str) -> str:
        if wanted not in self._given:
            candidates = (wanted + "0" * zeros for zeros in count())
            self._given[wanted] = next(name for name in candidates if name not in self._taken)
            self._taken.add(self._given[wanted])
        return self._given[wanted]

    def numbered(self, letter: str, number: int) -> list[str]:
        return [self(letter)] if number == 1 else [self(f"{letter}{index + 1}") for index in range(number)]

    def coefficient(self, group: int, function: int, power: int) -> Expr:
        """Return a0, a1, ... or, as in the paper for several functions, a10, a21, ... More groups take b, f and g."""
        if (place := function - len(self._system.functions)) >= 0:
            return Call(CONJ, (self.coefficient(group, self._complex[place], power),))
        row = function + 1 if len(self._system.functions) > 1 else ""
        return Symbol(self(f"{'abfg'[group]}{row}{power}"))


@dataclass
class OutputBasis:
    """A template under construction. Its ring holds the wave's unknowns under their own names, and any others."""

    quantities: list[Quantity]
    profiles: list[Ratio] = field(default_factory=list)
    relations: list[Poly] = field(default_factory=list)
    """What ties the new generators to the wave's unknowns."""
    identities: list[Poly] = field(default_factory=list)
    """What holds among the shown generators by their definition."""
    symmetries: list[dict[str, Poly]] = field(default_factory=list)
    aliases: dict[str, Ratio] = field(default_factory=dict)

    def __post_init__(self) -> None:
        self.ring = Ring.get(tuple(quantity.name for quantity in self.quantities))
        self.symbols = generators(self.ring)

    def of_role(self, *roles: Role) -> list[str]:
        return [quantity.name for quantity in self.quantities if quantity.role in roles]

    def negating(self, names: Iterable[str]) -> dict[str, Poly]:
        return {name: -self.symbols[name] for name in names}

    def polynomial(self, terms: Iterable[tuple[str, Mapping[str, int]]]) -> Ratio:
        """Return the sum of coefficients, each times its powers of the waves."""
        one = self.ring.constant(1)
        parts = (prod((self.symbols[w] ** k for w, k in waves.items()), start=self.symbols[c]) for c, waves in terms)
        return sum(parts, self.ring.constant(0)), one


def shared_quantities(frame: Frame, names: Names, speeds: Sequence[str]) -> list[Quantity]:
    """Return the speeds, under these names in the ring, and the parameters and numbers of the system."""
    found = [
        Quantity(name, Role.SPEED, Symbol(symbol))
        for name, symbol in zip(speeds, names.numbered("c", len(speeds)), strict=True)
    ]
    unknowns = dict(frame.form.substitution.all_unknowns)
    for name, atom in zip(names_of(frame.form.ring), frame.form.atoms, strict=True):
        is_number = not any(isinstance(node, Symbol) for node in walk(atom.value))
        role = Role.COEFFICIENT if atom.value in unknowns else Role.NUMBER if is_number else Role.PARAMETER
        found.append((Rate if unknowns.get(atom.value) else Quantity)(name, role, atom.value))
    chirps = zip(frame.chirps, names.numbered("mu", len(frame.chirps)), strict=True)
    return found + [Quantity(name, Role.PARAMETER, Symbol(symbol)) for name, symbol in chirps]


def _hidden(unknowns: Iterable[str], names: Names) -> list[Quantity]:
    return [Quantity(name, Role.HIDDEN, Symbol(names(f"q{index}"))) for index, name in enumerate(unknowns, 1)]


def shifted_phase(xi: str | None, steps: Vector, angles: Sequence[str]) -> Expr:
    """Return the multiples of the angles, added to xi if that is given."""
    terms: list[Expr] = [Symbol(xi)] if xi else []
    for step, angle in zip(steps, angles, strict=True):
        term = Symbol(angle) if abs(step) == 1 else Product((Number(Fraction(abs(step))), Symbol(angle)))
        if step:
            terms.append(term if step > 0 else Negation(term))
    return Sum(tuple(terms)) if len(terms) > 1 else terms[0]


def collected(poly: Poly, waves: Iterable[int]) -> dict[tuple[int, ...], Poly]:
    """Return the coefficient of each product of powers of the waves."""
    parts: dict[tuple[int, ...], Poly] = {(): poly} if poly else {}
    for index in waves:
        parts = {(*key, k): c for key, part in parts.items() for k, c in enumerate(coefficients(part, index)) if c}
    return parts


def with_new_coefficients(
    unknowns: Iterable[str],
    quantities: Sequence[Quantity],
    profiles: Callable[[Mapping[str, Poly]], list[Poly]],
    names: Names,
) -> tuple[OutputBasis, dict[str, tuple[int, ...]]]:
    """Return an output basis with new coefficients. The wave's own, in which the profiles are given, are hidden.

    The first wave among the quantities may have any power, the others at most 1. Also gives each coefficient's powers.
    """
    known = {quantity.name for quantity in quantities}
    everything = [*quantities, *_hidden((name for name in unknowns if name not in known), names)]
    draft = OutputBasis(everything)
    waves = draft.of_role(Role.WAVE)
    places = [*map(draft.ring.variable_to_index, waves)]
    rows = [
        {f"b{function}_{'_'.join(map(str, key))}": (key, part) for key, part in sorted(collected(poly, places).items())}
        for function, poly in enumerate(profiles(draft.symbols))
    ]
    fresh = [
        Quantity(name, Role.COEFFICIENT, names.coefficient(sum(k << i for i, k in enumerate(key[1:])), row, sum(key)))
        for row, terms in enumerate(rows)
        for name, (key, _) in terms.items()
    ]
    output = OutputBasis([*fresh, *everything])
    for terms in rows:
        monomials = ((name, dict(zip(waves, key, strict=True))) for name, (key, _) in terms.items())
        output.profiles.append(output.polynomial(monomials))
        output.relations += [output.symbols[name] - in_ring(part, output.ring) for name, (_, part) in terms.items()]
    return output, {name: key for terms in rows for name, (key, _) in terms.items()}


def imaginary_unit(frame: Frame) -> str:
    """Return the name of the system's own I if it has one, and else a new one."""
    return frame.form.unit or "i"


def reduced(poly: Poly, relations: Mapping[str, Poly]) -> Poly:
    """Return the remainder by relations, each of them monic in the generator that it is listed under."""
    for name, relation in relations.items():
        poly = pseudo_remainder(poly, relation, poly.context().variable_to_index(name))[0]
    return poly

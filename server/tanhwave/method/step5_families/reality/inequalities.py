"""The simplest inequalities that make some expressions positive and let the `where` lines have a real solution."""

from collections.abc import Collection, Iterator, Sequence
from contextlib import suppress
from fractions import Fraction
from itertools import islice, product
from math import prod
from typing import Literal

from tanhwave.algebra import Component, Link, Poly, coefficients, factors, variables
from tanhwave.language import symbols, walk
from tanhwave.language.expressions import Call, Expr, Product, Sum, Symbol
from tanhwave.language.model import Assumption, System
from tanhwave.language.normal import normal
from tanhwave.method.printing import polynomial_expression
from tanhwave.method.step5_families.bounds import READABLE, checked
from tanhwave.method.step5_families.format.factoring import binomials_joined, with_content
from tanhwave.method.step5_families.reality.angles import HYPERBOLIC, in_one_angle, in_one_phase
from tanhwave.method.step5_families.reality.atoms import Atoms, atoms_of
from tanhwave.method.step5_families.reality.feasibility import is_feasible
from tanhwave.method.step5_families.reality.positivity import Range, Region
from tanhwave.method.step5_families.reality.ranges import assumed_positive, range_of, reaches, takes_only_at_zero

_MOST_ROOTS = 16  # Each choice of real roots costs a simplification of its own.
_MOST_ATOMS = 5  # Each atom of a condition doubles or trebles the pieces in which its sign is sought.
_SQUARES = {
    "sech": ("tanh", 1, -1), "sinh": ("cosh", -1, 1), "sec": ("tan", 1, 1), "sin": ("cos", 1, -1),
    "cn": ("sn", 1, -1), "dn": ("sn", 1, -1),
}  # fmt: skip
"""f^2 is a + b*g^2, for the g, a and b that are listed under f. For dn, b has a factor m."""


class Impossible(Exception):
    """No real values meet all demands."""


class Inequalities:
    """`fixed` names for each condition the constant that it determines, if it holds one. May raise `Impossible`.

    The `moduli` are between 0 and 1. No parameter is zero, unless the search is `special`.
    """

    def __init__(
        self,
        system: System,
        demands: Sequence[Expr],
        conditions: Sequence[Expr],
        fixed: Sequence[str | None],
        moduli: Sequence[Expr] = (),
        special: bool = False,
    ) -> None:
        assumed = [expr for expr, _ in assumed_positive(system)]
        exprs = [*demands, *conditions, *assumed]
        atoms = [atom for expr in exprs for atom in atoms_of(expr)]
        rewritten = in_one_angle(atoms, [*filter(None, fixed)]) | in_one_phase(
            atoms, {*system.lattice, *system.continuous}
        )
        self._system = system
        self._atoms = Atoms([*exprs, *moduli, *_linking_sines(atoms)], rewritten, first=system.parameters)
        self._nonzero = () if special else system.parameters
        self._ranges = [range_of(label, moduli) for label in self._atoms.labels]
        self._region = Region(self._ranges)
        self._links = [*self._identities()]
        self._ties = [link.poly for link in self._links]
        self._unsolved: list[Poly] = []
        """The conditions that fix a constant, and that no demand stands for."""
        self._roots: dict[int, list[Range]] = {}
        self._demands = [self._signed(expr) for expr in demands]
        self.undecided: list[str] = []
        """The fixed constants that may be complex although the inequalities hold."""
        for condition, name in zip(conditions, fixed, strict=True):
            self._meet(self._reduced(self._atoms.ratio(condition)[0])[0], name)
        for poly in filter(None, map(self._on_conditions, map(self._signed, assumed))):
            if (-(rest := self._region.essential(poly))).is_one():
                raise Impossible
            self._region = self._region.restricted([rest])

    def simplest(self) -> list[Assumption]:
        """Return the inequalities. Where the conditions fix numbers, each real choice is tried: they often agree."""
        demands = [each for p in map(self._on_conditions, self._demands) if p for each in self._everywhere(p)]
        outcomes: list[list[Poly] | None] = []
        for choice in islice(product(*self._roots.values()), _MOST_ROOTS + 1):
            outcomes.append(None)
            with suppress(Impossible):
                outcomes[-1] = _simplified(demands, self._region.within(dict(zip(self._roots, choice, strict=True))))
        if len(outcomes) > _MOST_ROOTS or any(each != outcomes[0] for each in outcomes):
            outcomes = [_simplified(demands, self._region)]
        if not outcomes or outcomes[0] is None:
            raise Impossible
        zeros: list[Poly | None] = [self._reduced(condition)[0] for condition in self._unsolved]
        if not all(is_feasible(outcomes[0], zero, self._ties, self._region) for zero in zeros or [None]):
            raise Impossible
        return [self._inequality(demand) for demand in outcomes[0]]

    def _identities(self) -> Iterator[Link]:
        """Yield sech^2 + tanh^2 = 1 and its like, where both functions of an angle occur."""
        labels = self._atoms.labels
        generators = dict(zip(labels, self._atoms.ring.gens(), strict=False))
        for index, label in enumerate(labels):
            if isinstance(label, Call) and label.function in _SQUARES:
                partner, constant, factor = _SQUARES[label.function]
                m = generators.get(label.arguments[-1]) if label.function == "dn" else self._atoms.one
                if m is not None and (other := generators.get(Call(partner, label.arguments))) is not None:
                    yield Link(index, generators[label] ** 2 - constant - factor * m * other**2)

    def _signed(self, expr: Expr) -> Poly:
        above, below = self._atoms.ratio(expr)
        return above * below

    def _reduced(self, poly: Poly) -> tuple[Poly, Poly]:
        """Reduce by the links in both orders, since they need not be triangular."""
        chain = (*self._links, *self._links[::-1])
        above, below = Component(self._atoms.ring, chain, ()).reduce(checked(poly, READABLE), self._atoms.one)
        return checked(above, READABLE), checked(below, READABLE)

    def _on_conditions(self, poly: Poly) -> Poly:
        above, below = self._reduced(poly)
        return above * below

    def _meet(self, condition: Poly, name: str | None) -> None:
        """Demand what makes a real solution of the condition possible, and use it to simplify."""
        if condition.is_zero():
            return
        labels, parts = self._atoms.labels, [part for part in factors(condition) if self._may_vanish(part, name)]
        if not parts:
            raise Impossible
        condition = prod(parts, start=self._atoms.one)
        used = variables(condition)
        holding = [index for index in used if name is None or name in symbols(labels[index])]
        if len(used) == 1 and (name is None or _is_plain(labels[used[0]])):
            self._roots[used[0]] = roots = [root for part in parts for root in self._roots_of(part)]
            self.undecided += [name] if name and len(roots) < condition.total_degree() else []
            self._links += [Link(used[0], condition)] if len(condition) <= 2 else []
        elif name is None:
            linear = [index for index in used if condition.derivative(index).is_constant()]
            self._links += [Link(index, condition) for index in linear[-1:]]
        elif len(holding) == 1 and _is_plain(labels[holding[0]]):
            self._solve(Link(holding[0], condition), name)
        else:
            self._leave_open(condition, name)

    def _leave_open(self, condition: Poly, name: str) -> None:
        self.undecided.append(name)
        self._unsolved.append(condition)

    def _may_vanish(self, factor: Poly, name: str | None) -> bool:
        """Return whether an irreducible factor of a condition may have a real zero at which no parameter is zero.

        A factor that keeps its sign can still touch zero, as cos(a)*cos(b) - 1 does. That counts if it ties parameters
        alone. If it fixes a constant of the wave, as a^2 + b^2 does, the wave degenerates there.
        """
        if len(used := variables(factor)) == 1:
            return bool(self._roots_of(factor))
        if not self._region.sign(factor):
            return True
        if name is not None or len(used) > _MOST_ATOMS:
            return False
        for pieces in product(*map(self._pieces, used)):
            ends = [(index, int(each)) for index, each in zip(used, pieces, strict=True) if isinstance(each, Fraction)]
            ranges = {index: each for index, each in zip(used, pieces, strict=True) if isinstance(each, Range)}
            if not Region([Range()] * len(self._ranges), strict=True).within(ranges).sign(factor.subs(dict(ends))):
                return True
        return False

    def _pieces(self, index: int) -> list[Range | Fraction]:
        """Return the open intervals, and those of their ends, that make up the values of an atom."""
        atom, inside = self._atoms.labels[index], self._ranges[index]
        if isinstance(atom, Symbol) and atom.name in self._nonzero:
            return [Range(low=Fraction(0)), Range(high=Fraction(0))]
        return [inside, *(end for end in inside if end is not None and self._takes(atom, end))]

    def _takes(self, atom: Expr, value: Fraction) -> bool:
        """Return whether allowed parameters give a function an end of its range, or the value that it has at zero."""
        if isinstance(atom, Call) and takes_only_at_zero(atom, value):
            return not _is_monomial(atom.arguments[0], self._nonzero)
        return reaches(atom, value)

    def _roots_of(self, factor: Poly) -> list[Range]:
        """Return the real roots of an irreducible polynomial in one atom. They may be at an end of its range."""
        (index,) = variables(factor)
        if len(parts := coefficients(factor, index)) == 2:
            offset, slope = (int(part.leading_coefficient()) if part else 0 for part in parts)
            atom, root = self._atoms.labels[index], Fraction(-offset, slope)
            if takes_only_at_zero(atom, root) or reaches(atom, root):
                return [Range.around(root)] if self._takes(atom, root) else []
        return self._region.roots(factor)

    def _solve(self, link: Link, name: str) -> None:
        low, *between, high = coefficients(link.poly, link.variable)
        function = getattr(self._atoms.labels[link.variable], "function", "")
        is_binomial, is_even = not any(between), link.degree % 2 == 0
        if is_binomial and is_even:
            self._demands.append(-low * high)
        if is_binomial and link.degree <= 2:
            self._demands += _in_range(function, -low, high, is_even)
            self._links.append(link)
        elif link.degree == 2 and function in ("", "sinh", "tan"):
            self._demands.append(between[0] ** 2 - 4 * low * high)
        else:
            self._leave_open(link.poly, name)

    def _everywhere(self, demand: Poly) -> Iterator[Poly]:
        """Yield what makes a demand hold everywhere: that it holds at both ends, if its factors are monotonic."""
        demand, names = self._region.essential(demand), {*self._system.lattice, *self._system.continuous}
        waves = [index for index in variables(demand) if names.intersection(symbols(self._atoms.labels[index]))]
        if len(waves) == 1:
            if ends := self._at_ends(demand, waves[0]):
                yield from filter(None, ends)
                return
            parts = [self._at_ends(part, waves[0]) for part in factors(demand)]
            if all(ends and all(ends) for ends in parts):
                yield from (first * last for first, last in parts)
                yield prod((first for first, _ in parts), start=with_content(demand)[0] * self._atoms.one)
                return
        yield demand

    def _at_ends(self, poly: Poly, wave: int) -> list[Poly]:
        """Return what has the polynomial's signs at both ends of the wave's range, if it is monotonic."""
        parts, (low, high) = coefficients(poly, wave), self._ranges[wave]
        function = getattr(self._atoms.labels[wave], "function", "")
        if function in ("sinh", "tan"):
            if len(parts) % 2 == 0:
                raise Impossible
            if len(parts) == 3 and parts[1]:
                return [parts[2], 4 * parts[0] * parts[2] - parts[1] ** 2]
            low = Fraction(0)
        if low is None or high not in (1, None) or len(parts) > 3 or (len(parts) == 3 and parts[1]) or function == "dn":
            return []
        first = max(int(low), 0) if len(parts) == 3 else int(low)
        return [poly.subs({wave: first}), poly.subs({wave: 1}) if high else parts[-1]]

    def _inequality(self, demand: Poly) -> Assumption:
        """Return the inequality. A product is compared with zero, and a sum has its negative terms on the right."""
        number, parts = with_content(demand)
        relation: Literal["<", ">"] = ">" if number > 0 else "<"
        if len(parts) > 1 and (len(demand) > 2 or any(len(part) == 1 for part, _ in parts)):
            ordered = sorted(
                (part for part, _ in binomials_joined(parts)), key=lambda part: (len(part), variables(part))
            )
            shown = Product(tuple(map(self._expression, ordered)))
            return Assumption(normal(shown), relation, self._expression(0 * demand))
        poly = demand / number
        left = poly.context().from_dict({powers: each for powers, each in poly.terms() if each > 0 and any(powers)})
        return Assumption(self._expression(left), relation, self._expression(left - poly))

    def _expression(self, poly: Poly) -> Expr:
        return normal(polynomial_expression(poly, self._atoms.labels))


def _simplified(demands: Sequence[Poly], region: Region) -> list[Poly]:
    """Return each demand without the factors whose sign the region and the other demands decide."""
    if region.is_empty:
        raise Impossible
    before: Sequence[Poly] = ()
    demands = list(demands)
    while len(demands) != len(before) or any(poly not in before for poly in demands):
        before, demands = demands, sorted(demands, key=lambda poly: (len(poly), poly.total_degree()))
        for place in reversed(range(len(demands))):
            others = region.restricted([*demands[:place], *demands[place + 1 :]])
            rest = others.essential(demands[place])
            if others.is_empty or (-rest).is_one():
                raise Impossible
            demands[place : place + 1] = [] if rest.is_one() else [rest]
    return demands


def _linking_sines(atoms: Collection[Expr]) -> list[Expr]:
    """Return sn of each argument that has both a cn and a dn, since it is through sn that those two are related."""
    cosines = (atom.arguments for atom in atoms if isinstance(atom, Call) and atom.function == "cn")
    return [Call("sn", arguments) for arguments in cosines if Call("dn", arguments) in atoms]


def _is_plain(atom: Expr) -> bool:
    """Return whether the constant in it is real exactly if the atom is in its range."""
    return isinstance(atom, Symbol) or (isinstance(atom, Call) and atom.function in (*HYPERBOLIC, "sin", "cos", "tan"))


def _is_monomial(expr: Expr, names: Collection[str]) -> bool:
    """Return whether it is a product of numbers and these names, which is not zero where they are not."""
    return {*symbols(expr)} <= {*names} and not any(isinstance(node, (Sum, Call)) for node in walk(expr))


def _in_range(function: str, above: Poly, below: Poly, is_square: bool) -> list[Poly]:
    """Return what is positive if the function, or its square, takes the value above/below at a real argument."""
    if function in ("tanh", "sin", "cos") and not is_square:
        above, below = above**2, below**2
    if function in ("tanh", "sech", "sin", "cos"):
        return [(below - above) * below, *([above * below] if function == "sech" else [])]
    return [(above - below) * below] if function == "cosh" else []

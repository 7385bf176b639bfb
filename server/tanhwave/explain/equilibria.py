"""The constant states of a system. A wave can only join two of them, so they explain and complete an `ends` line.

Both questions are asked between keystrokes, under a bound on the work. What is given up is left unsaid.
"""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from fractions import Fraction
from functools import lru_cache
from math import prod

from tanhwave.algebra import (
    Component,
    Elimination,
    GenericPoint,
    Link,
    Poly,
    Ring,
    TooLong,
    coefficients,
    in_ring,
    limited,
    names_of,
    variables,
)
from tanhwave.language import map_children, substitute, symbols, walk, write
from tanhwave.language.diagnostics import Diagnostic, Span
from tanhwave.language.expressions import Call, Constant, Expr, Negation, Number, Product, Quotient, Sum, Symbol
from tanhwave.language.model import System
from tanhwave.language.wording import listed
from tanhwave.method.printing import polynomial_expression
from tanhwave.method.reductions import reduced
from tanhwave.method.step1_transform import Polynomial, PolynomialSystem, Unsupported, simplified, transform

_MOVES, _TERMS, _EFFORT = 200, 300, 10**5
"""An elimination is given up after so many moves, at so many terms, or after so many products of terms."""
_MOST_STATES = 12

Equilibrium = tuple[str | None, ...]
"""The value of each function as text, or None where it is arbitrary."""


class _AtRest:
    """The equations of a form for constant functions, with unknowns for as many states as a wave has ends."""

    def __init__(self, form: PolynomialSystem) -> None:
        self.form, size = form, len(form.system.functions)
        self.ring = Ring.get((*(f"u{index}" for index in range(2 * size)), *names_of(form.ring)))
        self.values = self.ring.gens()[:size], self.ring.gens()[size : 2 * size]
        self.atoms = range(2 * size, self.ring.nvars())
        self.labels: list[Expr] = [*map(Symbol, 2 * form.system.functions), *(atom.value for atom in form.atoms)]

    def poly(self, polynomial: Polynomial, end: int) -> Poly:
        terms = (
            in_ring(term.coefficient, self.ring) * prod(self.values[end][jet.function] ** k for jet, k in term.factors)
            for term in polynomial
            if not any(any(jet.orders) for jet, _ in term.factors)
        )
        return sum(terms, self.ring.constant(0))

    def solved(self, equations: Sequence[Poly], nonzero: Sequence[Poly] = ()) -> list[Component]:
        """Return the solutions for which the form's atoms are as it demands. May raise `TooLong`."""
        form, ring = self.form, self.ring
        atoms = [ring.gen(index) for index, atom in zip(self.atoms, form.atoms, strict=True) if atom.nonzero]
        relations, known = ([in_ring(poly, ring) for poly in polys] for polys in (form.relations, form.nonzero))
        if sum(map(len, equations)) > _TERMS:
            raise TooLong
        with limited(_EFFORT):
            elimination = Elimination(ring, [[*filter(None, equations), *relations]], [*nonzero, *atoms, *known])
            for _ in range(_MOVES):
                if elimination.advance():
                    return elimination.components
                if elimination.size > _TERMS:
                    break
        raise TooLong

    def may_settle(self, ends: Sequence[int]) -> bool:
        """Return False if it is proved that the states at these ends are not all equilibria for the same parameters."""
        form = self.form
        polys = [self.poly(each, end) for end in ends for each in (*(pair[end] for pair in form.ends), *form.equations)]
        with suppress(TooLong):
            return any(all(map(self._may_hold, each.chain)) for each in self.solved(polys))
        return True

    def _may_hold(self, link: Link) -> bool:
        """Return False for an equation such as pi = 1: the algebra takes a number that it does not know for a name."""
        if any(symbols(self.labels[index]) for index in variables(link.poly)):
            return True
        from tanhwave.numerics.constants import enclosure  # the editor starts without the verifier

        ball = enclosure(polynomial_expression(link.poly, self.labels))
        return ball is None or ball.contains(0)

    def states(self) -> Iterator[tuple[Expr, ...]]:
        """Yield the equilibria that need no special parameters, and one square root at most."""
        from tanhwave.method.step5_families.parametrise.orders import reordered  # the editor starts without step 5

        form, size = self.form, len(self.form.system.functions)
        denominators = [*filter(None, (self.poly(each, 0) for each in form.denominators))]
        order = [*self.atoms, *range(2 * size)]
        for component in self.solved([self.poly(each, 0) for each in form.equations], denominators):
            with suppress(TooLong):
                chain = reordered(component.chain, GenericPoint(component), order, _TERMS)
                links = [link for link in chain if link.variable not in self.atoms]
                if len(chain) - len(links) <= len(form.relations) and prod(link.degree for link in links) <= 2:
                    for values in self._roots(links, {}):
                        yield tuple(values.get(name, Symbol(name)) for name in form.system.functions)

    def _roots(self, links: Sequence[Link], known: dict[str, Expr]) -> Iterator[dict[str, Expr]]:
        if not links:
            yield known
            return
        variable, poly = links[0]
        c, b, *a = (
            substitute(polynomial_expression(each, self.labels), known) for each in coefficients(poly, variable)
        )
        roots: list[Expr] = [Quotient(Negation(c), b)]
        if a:
            twice = Product((Number(Fraction(2)), *a))
            root = Call("sqrt", (Sum((Product((b, b)), Product((Number(Fraction(-2)), twice, c)))),))
            roots = [Quotient(Sum((Negation(b), signed)), twice) for signed in (root, Negation(root))]
        for value in roots:
            yield from self._roots(links[1:], {**known, self.form.system.functions[variable]: value})


def unreachable_ends(form: PolynomialSystem, system: System) -> Iterator[Diagnostic]:
    """Yield a warning if no wave can have the ends of the user's system, of which this is any polynomial form."""
    if not system.ends or (rest := _AtRest(form)).may_settle((0, 1)):
        return
    ever = " for any non-zero parameters" if system.parameters else ""
    faulty = [end for end in (0, 1) if not rest.may_settle((end,))]
    for end in faulty:
        state = listed(f"{each.function} = {write(each.states[end], system)}" for each in system.ends)
        message = f"The system has no equilibrium with {state}{ever}, so no wave can settle there."
        span = system.ends[0].states[end].span if len(system.ends) == 1 else _whole(system)
        yield Diagnostic(span, "warning", "no-equilibrium", message)
    if not faulty:
        message = "These two states are not equilibria for the same parameters, so no wave can join them."
        yield Diagnostic(_whole(system), "warning", "no-equilibrium", message)


def _whole(system: System) -> Span:
    return Span(system.ends[0].span.start, system.ends[-1].span.end)


@lru_cache(maxsize=16)
def equilibria(system: System) -> tuple[Equilibrium, ...]:
    """Return the constant states that are not plainly complex, the simplest first.

    >>> from tanhwave.language import read_section
    >>> equilibria(read_section("u_t = u_xx + a*u - u^3").system)
    (('0',), ('sqrt(a)',), ('-sqrt(a)',))
    """
    found: list[Equilibrium] = []
    with suppress(Unsupported, TooLong):
        for form in transform(reduced(system)):
            states = [*_AtRest(form).states()]
            for change in reversed(form.substitution.history):
                states = [old for new in states for old in change.constant_states(_simplified(new))]
            for values in map(_simplified, states):
                if not any(map(_is_complex, walk(Sum(values)))):
                    found.append(tuple(_text(value, system) for value in values))
    ordered = sorted(dict.fromkeys(found), key=lambda state: sum(len(value or "") for value in state))
    return tuple(ordered[:_MOST_STATES])


def _is_complex(node: Expr) -> bool:
    match node:
        case Call("log" | "sqrt", (Negation(Number()),)):
            return True
    return node == Constant("I")


def _simplified(values: Sequence[Expr]) -> tuple[Expr, ...]:
    return tuple(map(simplified, values))


def _text(value: Expr, system: System) -> str | None:
    def leading_plus(expr: Expr) -> Expr:
        expr = map_children(expr, leading_plus)
        if isinstance(expr, Sum):
            return Sum(tuple(sorted(expr.terms, key=lambda term: isinstance(term, Negation))))
        return expr

    return write(leading_plus(value), system) if {*symbols(value)} <= {*system.parameters} else None

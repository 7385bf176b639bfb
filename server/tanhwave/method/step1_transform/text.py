"""Polynomials back to expressions, and to plain text."""

from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from fractions import Fraction
from itertools import chain, count
from typing import cast

from flint import fmpz_mpoly

from tanhwave.language import write
from tanhwave.language.expressions import Call, Expr, Field, Negation, Number, Power, Product, Quotient, Sum, Symbol
from tanhwave.language.model import System
from tanhwave.method.results import Line
from tanhwave.method.step1_transform.model import Polynomial, PolynomialSystem, Term
from tanhwave.method.step1_transform.ratios import RationalFunction

_Monomial = tuple[int, Sequence[tuple[Expr, int]]]


def _sum(monomials: Iterable[_Monomial]) -> Expr:
    terms: list[Expr] = []
    for coefficient, powers in monomials:
        factors = [base if power == 1 else Power(base, Number(Fraction(power))) for base, power in powers]
        if abs(coefficient) != 1 or not factors:
            factors.insert(0, Number(Fraction(abs(coefficient))))
        product = factors[0] if len(factors) == 1 else Product(tuple(factors))
        terms.append(product if coefficient > 0 else Negation(product))
    return Sum(tuple(terms)) if len(terms) > 1 else terms[0] if terms else Number(Fraction(0))


def ratio_expression(ratio: RationalFunction, varying: Callable[[Hashable], Expr] | None = None) -> Expr:
    """An expression that does not depend on the order in which the generators were met, so that it can name an atom."""

    def spelled(key: Hashable) -> Expr:
        return key if isinstance(key, Expr) else cast("Callable[[Hashable], Expr]", varying)(key)

    def monomials(poly: fmpz_mpoly) -> list[_Monomial]:
        found: list[_Monomial] = [
            (coefficient, sorted(((spelled(key), power) for key, power in powers), key=repr))
            for powers, coefficient in ratio.field.terms(poly)
        ]
        return sorted(found, key=lambda monomial: (not monomial[1], repr(monomial[1])))

    above, below = monomials(ratio.numerator), monomials(ratio.denominator)
    if below[0][0] < 0:
        above, below = monomials(-ratio.numerator), monomials(-ratio.denominator)
    return _sum(above) if ratio.denominator.is_one() else Quotient(_sum(above), _sum(below))


def new_names(system: System) -> Iterator[str]:
    """Names for new functions."""
    used = {*system.functions, *system.parameters, *system.lattice, *system.continuous}
    return (name for name in chain("wvzqr", (f"w{index}" for index in count(1))) if name not in used)


def function_names(form: PolynomialSystem) -> tuple[str, ...]:
    """What the jets of a form are called: the function's own name, or a new one for its exponential."""
    names = new_names(form.system)
    pairs = zip(form.system.functions, form.logarithms, strict=True)
    return tuple(name if rate is None else next(names) for name, rate in pairs)


def _coefficient_monomials(coefficient: fmpz_mpoly, form: PolynomialSystem) -> list[_Monomial]:
    return [
        (int(number), [(atom.value, int(power)) for atom, power in zip(form.atoms, exponents, strict=True) if power])
        for exponents, number in zip(coefficient.monoms(), coefficient.coeffs(), strict=True)
    ]


def polynomial_expression(polynomial: Polynomial, form: PolynomialSystem) -> Expr:
    names = function_names(form)
    monomials: list[_Monomial] = []
    for term in polynomial:
        jets = [(Field(names[jet.function], jet.shift, jet.orders), power) for jet, power in term.factors]
        parts = _coefficient_monomials(term.coefficient, form)
        if len(parts) > 1 and jets:
            parts = [(1, [(_sum(parts), 1)])]
        monomials += [(number, [*powers, *jets]) for number, powers in parts]
    return _sum(monomials)


def write_terms(terms: Term | Polynomial, form: PolynomialSystem) -> str:
    """A term, or a sum of terms, in the plain spelling."""
    return write(polynomial_expression((terms,) if isinstance(terms, Term) else terms, form), form.system)


def logarithm_expression(name: str, rate: Expr) -> Expr:
    """log(w)/k, for a function that is now called `name`."""
    if isinstance(rate, Negation):
        return Negation(logarithm_expression(name, rate.operand))
    logarithm = Call("log", (Symbol(name),))
    if isinstance(rate, Quotient):
        if isinstance(rate.numerator, Negation):
            return Negation(logarithm_expression(name, Quotient(rate.numerator.operand, rate.denominator)))
        scaled = Product((rate.denominator, logarithm))
        return scaled if rate.numerator == Number(Fraction(1)) else Quotient(scaled, rate.numerator)
    return logarithm if rate == Number(Fraction(1)) else Quotient(logarithm, rate)


def substitution_lines(form: PolynomialSystem) -> tuple[Line, ...]:
    """The exponential substitution and the equations that it gives, for a derivation. Empty if there is none."""
    lines = [
        Line("Remove the exponentials by", f"{function} = {write(logarithm_expression(name, rate), form.system)}")
        for function, name, rate in zip(form.system.functions, function_names(form), form.logarithms, strict=True)
        if rate is not None
    ]
    for index, equation in enumerate(form.equations if lines else ()):
        lines.append(Line("" if index else "This gives", f"{write_terms(equation, form)} = 0"))
    return tuple(lines)

"""A system as polynomials in its unknown functions, their shifts and their derivatives."""

from dataclasses import dataclass
from typing import NamedTuple

from flint import fmpz_mpoly, fmpz_mpoly_ctx

from tanhwave.language.diagnostics import Span
from tanhwave.language.expressions import Call, Constant, Expr, Field
from tanhwave.language.model import System
from tanhwave.language.vocabulary import CONJ
from tanhwave.method.substitution import Substitution, pivots


class Jet(NamedTuple):
    """A function, by its index, at a site and with a derivative order for each continuous variable."""

    function: int
    shift: tuple[int, ...]
    orders: tuple[int, ...]
    is_conjugate: bool = False

    def written(self, system: System) -> Expr:
        field = Field(system.functions[self.function], self.shift, self.orders)
        return Call(CONJ, (field,)) if self.is_conjugate else field


@dataclass(frozen=True, slots=True)
class Term:
    coefficient: fmpz_mpoly
    factors: tuple[tuple[Jet, int], ...]
    """Each jet with its power; empty for the constant term."""
    spans: tuple[Span, ...] = ()
    """The written terms that it comes from."""


Polynomial = tuple[Term, ...]


@dataclass(frozen=True, slots=True)
class Atom:
    """What a generator of the coefficient ring stands for: a parameter, or a constant such as `I` or `cos(theta)`."""

    value: Expr
    nonzero: bool


@dataclass(frozen=True, slots=True)
class PolynomialSystem:
    system: System
    ring: fmpz_mpoly_ctx
    """The coefficients' ring: lexicographic, with the generator `p<i>` for `atoms[i]`."""
    atoms: tuple[Atom, ...]
    equations: tuple[Polynomial, ...]
    """Expanded, collected and cleared of denominators; each equals zero."""
    denominators: tuple[Polynomial, ...]
    """What must not vanish identically: the cleared denominators, and the argument of each logarithm."""
    relations: tuple[fmpz_mpoly, ...]
    """What vanishes among the atoms: `I^2 + 1`, a radical's power less its radicand, `assume alpha = 2`."""
    nonzero: tuple[fmpz_mpoly, ...]
    """What does not vanish among the atoms: denominators, and what `assume` rules out."""
    substitution: Substitution
    """What has made `system` of the user's."""
    ends: tuple[tuple[Polynomial, Polynomial], ...] = ()
    """For each entry of the `ends` lines, what vanishes at one end of a wave, and what vanishes at the other."""
    conjugates: tuple[Polynomial, ...] = ()
    """For complex fields, the conjugates of those equations that are not real."""

    @property
    def unit(self) -> str | None:
        """Return the name of the generator that is I, if there is one."""
        return next((f"p{index}" for index, atom in enumerate(self.atoms) if atom.value == Constant("I")), None)

    @property
    def pivots(self) -> dict[int, int]:
        """Return the pivot of each carrier whose constant phase is free, since it turns no real profile."""
        carriers, complex_ = self.substitution.all_carriers, self.complex_functions
        charged = [{function for function, charge in enumerate(each.charges) if charge} for each in carriers]
        return {index: function for index, function in pivots(carriers).items() if charged[index].issubset(complex_)}

    @property
    def complex_functions(self) -> list[int]:
        """Return the functions whose conjugates are unknowns beside them."""
        system = self.system
        return [
            i for i, name in enumerate(system.functions) if system.complex_fields and name in system.domains.complex
        ]

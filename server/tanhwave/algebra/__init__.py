"""Polynomial systems over the rationals, solved completely on python-flint. Nothing here knows of waves."""

from tanhwave.algebra.chains import Link
from tanhwave.algebra.component import Component
from tanhwave.algebra.elimination import Elimination, decompose, extend
from tanhwave.algebra.factoring import factors
from tanhwave.algebra.polynomials import (
    Poly,
    Ring,
    coefficients,
    degree,
    in_ring,
    lowest_terms,
    names_of,
    pseudo_remainder,
    variables,
)
from tanhwave.algebra.portfolio import Portfolio

__all__ = [
    "Component",
    "Elimination",
    "Link",
    "Poly",
    "Portfolio",
    "Ring",
    "coefficients",
    "decompose",
    "degree",
    "extend",
    "factors",
    "in_ring",
    "lowest_terms",
    "names_of",
    "pseudo_remainder",
    "variables",
]

"""Polynomial systems over the rationals, solved completely on python-flint. Nothing here knows of waves."""

from tanhwave.algebra.chains import Link, remainder, split
from tanhwave.algebra.component import Component
from tanhwave.algebra.effort import TooLong, limited, weight
from tanhwave.algebra.elimination import Elimination, decompose, extend
from tanhwave.algebra.factoring import factorisation, factors
from tanhwave.algebra.points import GenericPoint
from tanhwave.algebra.polynomials import (
    Poly,
    Ring,
    coefficients,
    degree,
    distinct,
    generators,
    homogenised,
    in_ring,
    initial,
    lowest_terms,
    names_of,
    primitive_part,
    pseudo_remainder,
    variables,
)
from tanhwave.algebra.portfolio import Hints, Portfolio

"""A system as polynomials in its unknown functions: expanded, cleared of denominators and freed of exponentials."""

from tanhwave.method.step1_transform.division import may_blow_up
from tanhwave.method.step1_transform.expansion import written_terms
from tanhwave.method.step1_transform.forms import polynomial_forms
from tanhwave.method.step1_transform.model import Atom, Jet, Polynomial, PolynomialSystem, Term
from tanhwave.method.step1_transform.obstacles import Unsupported
from tanhwave.method.step1_transform.roots import Root, with_roots
from tanhwave.method.step1_transform.text import (
    function_names,
    logarithm_expression,
    new_names,
    polynomial_expression,
    substitution_lines,
    write_terms,
)

__all__ = [
    "Atom",
    "Jet",
    "Polynomial",
    "PolynomialSystem",
    "Root",
    "Term",
    "Unsupported",
    "function_names",
    "logarithm_expression",
    "may_blow_up",
    "new_names",
    "polynomial_expression",
    "polynomial_forms",
    "substitution_lines",
    "with_roots",
    "write_terms",
    "written_terms",
]

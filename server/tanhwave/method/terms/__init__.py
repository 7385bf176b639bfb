"""A system as polynomials in its unknown functions: expanded, cleared of denominators and freed of exponentials."""

from tanhwave.method.terms.expansion import written_terms
from tanhwave.method.terms.forms import polynomial_forms
from tanhwave.method.terms.model import Atom, Jet, Polynomial, PolynomialSystem, Term
from tanhwave.method.terms.obstacles import Unsupported
from tanhwave.method.terms.text import function_names, polynomial_expression, substitution_lines, write_terms

__all__ = [
    "Atom",
    "Jet",
    "Polynomial",
    "PolynomialSystem",
    "Term",
    "Unsupported",
    "function_names",
    "polynomial_expression",
    "polynomial_forms",
    "substitution_lines",
    "write_terms",
    "written_terms",
]

"""Step 1: a system as polynomials in its functions (`forms`), and those in the travelling frame (`frame`)."""

from tanhwave.method.step1_transform.clearing import Collected
from tanhwave.method.step1_transform.division import may_blow_up
from tanhwave.method.step1_transform.expansion import Exponential, may_hold_exponentials, written_terms
from tanhwave.method.step1_transform.forms import ExpandedSystem, expanded, require_equations, transform
from tanhwave.method.step1_transform.model import Jet, Polynomial, PolynomialSystem, Term
from tanhwave.method.step1_transform.obstacles import Unsupported
from tanhwave.method.step1_transform.roots import Root, with_roots
from tanhwave.method.step1_transform.text import terms_expression, write_terms

__all__ = [
    "Collected",
    "ExpandedSystem",
    "Exponential",
    "Jet",
    "Polynomial",
    "PolynomialSystem",
    "Root",
    "Term",
    "Unsupported",
    "expanded",
    "may_blow_up",
    "may_hold_exponentials",
    "require_equations",
    "terms_expression",
    "transform",
    "with_roots",
    "write_terms",
    "written_terms",
]

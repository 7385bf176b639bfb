"""Step 1 of the paper: `forms` makes a system polynomial, and `frame` puts that in the travelling frame."""

from tanhwave.method.step1_transform.clearing import Collected
from tanhwave.method.step1_transform.division import may_blow_up
from tanhwave.method.step1_transform.expansion import Exponential, may_hold_exponentials, written_terms
from tanhwave.method.step1_transform.forms import (
    ExpandedSystem,
    expanded,
    require_equations,
    simplified,
    transform,
    value_of,
)
from tanhwave.method.step1_transform.model import Jet, Polynomial, PolynomialSystem, Term
from tanhwave.method.step1_transform.obstacles import Unsupported
from tanhwave.method.step1_transform.text import terms_expression, write_terms

"""`e` and `E` are plain names, but whoever writes `e^u`, `e^2u` or `Be^(k x)` means the exponential function."""

from tanhwave.language.diagnostics import Diagnostic, Span, rewrite
from tanhwave.language.expressions import Constant, Field, Power, Symbol
from tanhwave.language.names.implicit_products import factors
from tanhwave.language.names.scope import Scope
from tanhwave.language.syntax.tokens import Token
from tanhwave.language.trees import symbols, walk
from tanhwave.language.vocabulary import GREEK_NAMES, is_symbolic


def power_of_e(text: str, scope: Scope, power: Power, following: Token) -> list[tuple[str, Diagnostic]]:
    """The warning, if any, for a power of a name that ends in e. It comes with that name, which a block may define."""
    assert isinstance(power.base, Symbol)
    name, exponent = power.base.name, power.exponent
    if name in scope.declared or scope.kinds.get(name) == "function" or not _ends_in_a_separate_e(name, scope):
        return []
    is_glued = following.kind == "name" and following.start == power.span.end and not symbols(exponent)
    if not is_glued and not any(isinstance(node, (Symbol, Field, Constant)) for node in walk(exponent)):
        return []
    span = Span(power.span.start, following.end if is_glued else power.span.end)
    argument = text[exponent.span.start : span.end]
    if argument[0] in "({[" and not is_glued:
        argument = argument[1:-1]
    if len(name) == 1:
        message = f"`{name}` is a plain name here. The exponential function is written exp({argument})."
        return [(name, Diagnostic(span, "warning", "unknown-name", message, (rewrite(span, f"exp({argument})"),)))]
    written = text[slice(*power.base.span)]
    product, as_power = f"{written[:-1]}*exp({argument})", f"({written}){text[power.base.span.end : span.end]}"
    if text[: span.start].rstrip().endswith(("/", "^")):
        product = f"({product})"
    message = f"`{written}` is read as one name, raised to a power. With the exponential function it is {product}."
    fixes = rewrite(span, product), rewrite(span, as_power)
    return [(name, Diagnostic(span, "warning", "unknown-name", message, fixes))]


def _ends_in_a_separate_e(name: str, scope: Scope) -> bool:
    """This holds for `e`, `Be`, `c1e`, `alphae` and `Axe`, and not for a word such as `rate`, or for `T_e`."""
    before = name[:-1]
    if not before or (is_symbolic(before) and not before.endswith("_")):
        return "_" not in before or before[-1].isdigit()
    known = [*scope.kinds, *GREEK_NAMES]
    return before in known or (before.isalpha() and before.isupper()) or bool(factors(before, known, known))

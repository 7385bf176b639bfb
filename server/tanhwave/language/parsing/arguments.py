"""What an argument such as `t - tau` adds to its variable, and the names of the arguments that are out of reach."""

from tanhwave.language import normal
from tanhwave.language.delays import NO_ADVANCE
from tanhwave.language.diagnostics import Diagnostic, Span, rewrite
from tanhwave.language.expressions import Constant, Derivative, Expr, Field, Negation, Product, Quotient, Sum, Symbol
from tanhwave.language.names.scope import Scope
from tanhwave.language.parsing.extent import measure
from tanhwave.language.syntax.tokens import Token
from tanhwave.language.trees import symbols, walk
from tanhwave.language.wording import listed

_CONSTANT_SHIFTS = "The method needs each argument to be its variable plus a constant."


def advance_of(argument: Expr, variable: str) -> Expr:
    """Return what is added to the variable, in an argument with which `fault_of` finds no fault."""
    added = normal.total([term for term in _terms(argument) if term != Symbol(variable)])
    return NO_ADVANCE if measure(added, {}).value == 0 else added


def fault_of(argument: Expr, variable: str, lattice: tuple[str, ...], continuous: tuple[str, ...]) -> str | None:
    """Return what kind of argument this is and why it is refused, or None if it is the variable plus a constant.

    The words are to follow the quoted argument.

    >>> from tanhwave.language import read_expression
    >>> fault_of(read_expression("L - x"), "x", (), ("x", "t")).partition(".")[0]
    'is a reflected argument, which makes the equation nonlocal'
    """
    kind = _kind(argument, variable, lattice, continuous)
    return kind and f"is {kind}. {_CONSTANT_SHIFTS}"


def doubtful_factor(text: str, factor: Expr, opener: Token, scope: Scope) -> Diagnostic:
    """Return the warning for a bracket that touches a function, and that could also be its argument."""
    span = Span(opener.end, factor.span.end - 1)
    inside = text[slice(*span)].strip()
    fixes = [rewrite(Span(opener.start, opener.start), "*", "Write *, to make it a factor")]
    if fault := fault_of(factor, opener.may_change, scope.lattice, scope.continuous):
        other = f"If it is meant as an argument, `{inside}` {fault}"
    else:
        other = f"A delay or an advance in {opener.may_change} is written in square brackets."
        if not text.endswith(("]", ")"), 0, opener.start):
            fixes.append(rewrite(factor.span, f"[{inside}]", f"Write [{inside}], to make it an argument"))
    return Diagnostic(span, "warning", "syntax", f"This bracket is read as a factor. {other}", tuple(fixes))


def _kind(argument: Expr, variable: str, lattice: tuple[str, ...], continuous: tuple[str, ...]) -> str | None:
    if any(isinstance(node, (Field, Derivative)) for node in walk(argument)):
        return "a state-dependent delay, since it holds an unknown function"
    varying = [term for term in _terms(argument) if variable in symbols(term)]
    others = [name for name in symbols(argument) if name != variable and name in (*lattice, *continuous)]
    if others:
        return f"a shift that varies with {listed(others)}, which makes the equation nonlocal"
    if varying == [Symbol(variable)]:
        return "shifted by an imaginary amount, which is no delay" if Constant("I") in walk(argument) else None
    if len(varying) == 1 and isinstance(varying[0], Negation):
        return "a reflected argument, which makes the equation nonlocal"
    if variable in lattice:
        return "a scaled site, which makes the equation nonlocal"
    if len(varying) == 1 and isinstance(varying[0], (Product, Quotient)):
        return "a scaled argument, or proportional delay, which makes the equation nonlocal"
    return f"a delay that varies with {variable}, as a proportional delay does"


def _terms(expr: Expr) -> tuple[Expr, ...]:
    return expr.terms if isinstance(expr, Sum) else (expr,)

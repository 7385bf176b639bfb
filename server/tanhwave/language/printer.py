"""Expressions and systems in the plain spelling: `*` and `^` written out, and no bracket that is not needed."""

from collections.abc import Iterator
from functools import cached_property

from tanhwave.language.delays import arguments
from tanhwave.language.domains import conjugated_functions
from tanhwave.language.expressions import (
    Call,
    Constant,
    Derivative,
    Expr,
    Field,
    Negation,
    Number,
    PlusMinus,
    Power,
    Product,
    Quotient,
    Sum,
    Symbol,
)
from tanhwave.language.model import Assumption, System
from tanhwave.language.normal import normal
from tanhwave.language.vocabulary import ABS, CONJ, DECLARATIONS, ENDS

_SIGNED = (Sum, Negation, PlusMinus)
_COMPOUND = (*_SIGNED, Product, Quotient)


def write(expr: Expr, system: System | None = None) -> str:
    """An expression as text. Sites and derivatives need the system, and so does `I` where that name is taken.

    >>> a, b = Symbol("a"), Symbol("b")
    >>> write(Sum((a, Product((Negation(b), Quotient(Sum((a, b)), Power(b, Negation(a))))))))
    'a - b*(a + b)/b^(-a)'
    """
    return _Printer(system).text(normal(expr))


def write_relation(line: Assumption, system: System) -> str:
    """An assumption without its keyword."""
    return f"{write(line.left, system)} {line.relation} {write(line.right, system)}"


def write_ends(system: System) -> str:
    """The entries of a system's `ends` lines, without the keyword."""
    entries = (f"{end.function} = {' to '.join(write(state, system) for state in end.states)}" for end in system.ends)
    return ", ".join(entries)


def write_system(system: System) -> str:
    """A system with all of its declarations, with LF line ends and a final one."""
    lines = list(_preamble(system))
    lines += [f"{write(equation.left, system)} = {write(equation.right, system)}" for equation in system.equations]
    header = f"system {system.name}" if system.name else "system"
    return "\n  ".join([header, *lines]) + "\n"


def _preamble(system: System) -> Iterator[str]:
    for keyword, names in zip(DECLARATIONS, system.declared, strict=True):
        if names:
            yield f"{keyword} {', '.join(names)}"
    for keyword, names in system.domains.lines.items():
        yield f"{keyword} {', '.join(names)}"
    for assumption in system.assumptions:
        yield f"assume {write_relation(assumption, system)}"
    if system.ends:
        is_name = ENDS in map(str.lower, system.names)  # Only the colon then tells the line from an equation.
        yield f"{ENDS}{':' * is_name} {write_ends(system)}"
    if system.degrees:
        yield "degrees " + ", ".join(f"{function} = {degree}" for function, degree in system.degrees)
    if system.ansatz:
        yield "ansatz " + ", ".join(system.ansatz)


def _taken_words(system: System) -> set[str]:
    """Return which of `abs` and `conj` would be read as names in this system."""
    if system.complex_fields and not system.parameters and not conjugated_functions(system):
        # Without a `parameters` line, `abs(1 + I)` is a product unless some such bracket holds a function.
        return {ABS, CONJ}
    return {ABS, CONJ}.intersection(map(str.lower, system.names))


class _Printer:
    """Writes trees that are in the normal form."""

    def __init__(self, system: System | None) -> None:
        self.lattice = system.lattice if system else ()
        self.continuous = system.continuous if system else ()
        self.names = system.names if system else ()
        self.system = system
        units = ("I", "i") if system and system.complex_fields else ("I",)
        self.unit = next((unit for unit in units if unit not in self.names), "sqrt(-1)")

    @cached_property
    def taken(self) -> set[str]:
        return _taken_words(self.system) if self.system else set()

    def text(self, expr: Expr) -> str:
        match expr:
            case Symbol():
                return expr.name
            case Call() if expr.function in (ABS, CONJ) and expr.function in self.taken:
                return self.in_signs(expr)
            case Call():
                return f"{expr.function}({', '.join(map(self.text, expr.arguments))})"
            case Number():
                return str(expr.value)
            case Product():
                return "*".join([self.operand(factor, _SIGNED) for factor in expr.factors])
            case Sum():
                rest = [" {} {}".format(*self.signed(term)) for term in expr.terms[1:]]
                return self.text(expr.terms[0]) + "".join(rest)
            case Power():
                return f"{self.operand(expr.base, (*_COMPOUND, Power))}^{self.operand(expr.exponent, _COMPOUND)}"
            case Quotient():
                return f"{self.operand(expr.numerator, _SIGNED)}/{self.operand(expr.denominator, _COMPOUND)}"
            case Negation() | PlusMinus():
                return "".join(self.signed(expr))
            case Field():
                return self.field(expr)
            case Derivative():
                return self.diff(self.text(expr.operand), expr.orders)
            case Constant():
                return self.unit if expr.name == "I" else expr.name

    def in_signs(self, call: Call) -> str:
        """Write a modulus with bars, or a conjugate with a star."""
        operand = self.text(call.arguments[0])
        return f"|{operand}|" if call.function == ABS else f"({operand})^*"

    def operand(self, expr: Expr, bracketed: tuple[type, ...]) -> str:
        return f"({self.text(expr)})" if type(expr) in bracketed else self.text(expr)

    def signed(self, term: Expr) -> tuple[str, str]:
        sign = "+"
        if isinstance(term, Negation):
            sign, term = "-", term.operand
        if isinstance(term, PlusMinus):
            sign, term = "±" if sign == "+" else "∓", term.operand
        return sign, self.operand(term, _SIGNED)

    def field(self, field: Field) -> str:
        slots = [f"{name}{step:+}" if step else name for name, step in zip(self.lattice, field.shift, strict=True)]
        if field.advance:
            slots += map(self.text, arguments(field, self.continuous))
        site = f"[{', '.join(slots)}]" if slots else ""
        variables = [name for name, order in zip(self.continuous, field.orders, strict=True) for _ in range(order)]
        if not variables:
            return field.function + site
        name = f"{field.function}_{''.join(variables)}"
        if name in self.names or any(len(variable) > 1 for variable in self.continuous):
            return self.diff(field.function + site, field.orders)
        return name + site

    def diff(self, operand: str, orders: tuple[int, ...]) -> str:
        pairs = zip(self.continuous, orders, strict=True)
        variables = [name if order == 1 else f"{name}, {order}" for name, order in pairs if order]
        return f"diff({operand}, {', '.join(variables)})"

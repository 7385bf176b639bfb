"""Formulas as LaTeX that needs `amsmath` alone, and that KaTeX renders too."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

from tanhwave.export.latex.layout import BREAK, display, fits, sealed
from tanhwave.export.names import arc_spelling, in_ascii, stem_and_index
from tanhwave.language import delays
from tanhwave.language.expressions import (
    Call,
    Constant,
    Derivative,
    Expr,
    Field,
    Number,
    Power,
    Product,
    Quotient,
    Sum,
    Symbol,
)
from tanhwave.language.model import End, Equation, SolutionBlock, System
from tanhwave.language.signs import split_sign
from tanhwave.language.trees import is_carrier
from tanhwave.language.vocabulary import ABS, CONJ, GREEK_NAMES

_SIGNS = {"+": "+", "-": "-", "±": r"\pm", "∓": r"\mp"}
_RELATIONS = {"<=": r"\le", ">=": r"\ge", "!=": r"\ne"}
_TEX_FUNCTIONS = re.compile("(arc)?(sin|cos|tan)|cot|sec|csc|(sin|cos|tan|cot)h|exp|log")
# TeX has no command for the Greek letters that look like Latin ones.
_TEX_GREEK = {name for name in GREEK_NAMES if name.islower() and name != "omicron"}
_TEX_GREEK |= {"Gamma", "Delta", "Theta", "Lambda", "Xi", "Pi", "Sigma", "Upsilon", "Phi", "Psi", "Omega"}
_TEX_GREEK |= {"varepsilon", "vartheta", "varphi", "varrho", "ell", "hbar"}
_NO_SYSTEM = System(None, (), (), (), (), ())


def name(text: str) -> str:
    r"""
    >>> print(name("a10"), name("ω_0"), name("lambda"), name("speed"))
    a_{10} \omega_{0} \lambda \mathit{speed}
    """
    return Typesetter(_NO_SYSTEM).name(text)


def system_math(system: System) -> str:
    """Return the equations as one `aligned` environment."""
    return display([Typesetter(system).equation(equation) for equation in system.equations], "aligned")


def block_math(block: SolutionBlock, system: System) -> str:
    """Return the functions, abbreviations and constraints of a solution as one `aligned` environment."""
    typesetter = Typesetter(system)
    return display(typesetter.definitions(block) + typesetter.constraints(block), "aligned")


@dataclass(frozen=True, slots=True)
class Typesetter:
    """Writes the formulas of one system, marked with the places where `layout` may break them."""

    system: System

    def relation(self, left: Expr, relation: str, right: Expr) -> tuple[str, str]:
        return self.formula(left), f"{_RELATIONS.get(relation, relation)} {self.formula(right)}"

    def equation(self, equation: Equation) -> tuple[str, str]:
        return self.relation(equation.left, "=", equation.right)

    def end(self, end: End) -> str:
        """A function with the states that it joins."""
        first, second = map(self.formula, end.states)
        return sealed(rf"{self.name(end.function)}\colon {first} \to {second}")

    def definitions(self, block: SolutionBlock) -> list[tuple[str, str]]:
        lefts = [self.function(function.name) for function in block.functions]
        lefts += [self.name(abbreviation.name) for abbreviation in block.abbreviations]
        values = [definition.value for definition in (*block.functions, *block.abbreviations)]
        return [(left, f"= {self.formula(value)}") for left, value in zip(lefts, values, strict=True)]

    def constraints(self, block: SolutionBlock) -> list[tuple[str, str]]:
        """The conditions of a block, and then its inequalities."""
        inequalities = (self.relation(line.left, line.relation, line.right) for line in block.assumptions)
        return [*map(self.equation, block.conditions), *inequalities]

    def function(self, function: str) -> str:
        """An unknown function with its variables."""
        variables = ", ".join(map(self.name, self.system.continuous))
        site = self.name(function, [self.name(variable) for variable in self.system.lattice])
        return f"{site}({variables})" if variables else site

    def name(self, text: str, indices: Sequence[str] = (), accent: str = "") -> str:
        parts = stem, index = stem_and_index(in_ascii(text))
        letter = _word(stem, r"\mathit")
        twins = [other for other in self.system.names if stem_and_index(in_ascii(other)) == parts]
        # `c1` and `c_1` are two names, and must not look like one.
        for _ in range(twins.index(text) if text in twins else len(twins)):
            letter = rf"\tilde{{{letter}}}"
        if accent:
            letter = f"{accent}{{{letter}}}"
        below = ",".join([*(_index(part) for part in index.split("_") if part), *indices])
        return f"{letter}_{{{below}}}" if below else letter

    def formula(self, expr: Expr) -> str:
        pieces: list[str] = []
        for term in expr.terms if isinstance(expr, Sum) else (expr,):
            sign, rest = split_sign(term)
            body = self._factor(rest)
            body = sealed(body) if fits(body) else body
            if pieces:
                pieces.append(f"{_SIGNS[sign]} {body}")
            else:
                pieces.append({"+": "", "-": "-"}.get(sign, f"{_SIGNS[sign]} ") + body)
        return BREAK.join(pieces)

    def _factor(self, expr: Expr) -> str:
        if isinstance(expr, Sum) or split_sign(expr)[0] != "+":
            return _bracketed(self.formula(expr))
        match expr:
            case Number(value):
                return str(value) if value.denominator == 1 else rf"\frac{{{value.numerator}}}{{{value.denominator}}}"
            case Constant(constant):
                # A formula that was read without its system has the imaginary unit for the user's own I.
                return r"\pi" if constant == "pi" else "I" if "I" in self.system.names else r"\mathrm{i}"
            case Symbol(text):
                return self.name(text)
            case Field():
                return self._field(expr)
            case Derivative(operand, orders):
                return self._partial("", orders) + _bracketed(self.formula(operand))
            case Product(factors):
                return self._product(factors)
            case Quotient(numerator, denominator):
                above, below = self.formula(numerator), self.formula(denominator)
                if fits(above) and fits(below):
                    return rf"\frac{{{sealed(above)}}}{{{sealed(below)}}}"
                inverse = rf"\frac{{1}}{{{sealed(below)}}}" if fits(below) else _bracketed(below) + "^{-1}"
                above = _bracketed(above) if isinstance(numerator, Sum) or split_sign(numerator)[0] != "+" else above
                return inverse if above == "1" else rf"{inverse}{BREAK}\times {above}"
            case Power(base, exponent):
                return self._power(base, exponent)
            case Call():
                return self._call(expr)
        # What is left is an even number of signs.
        return self._factor(split_sign(expr)[1])

    def _product(self, factors: Sequence[Expr]) -> str:
        first, *others = (self._factor(factor) for factor in factors)
        text = previous = first
        for factor in others:
            # Side by side, 2 and 1/3 would read as a mixed number, and 2 and 3 as 23.
            if factor[0].isdigit() or (previous.isdigit() and factor.startswith(r"\frac")):
                text += rf" \cdot {factor}"
            else:
                apart = previous.endswith(")") or previous.startswith(r"\sqrt") or r"\mathit" in previous + factor
                # Set close, d times n would look like a differential, or like the function dn.
                space = r"\, " if apart or previous == "d" else ""
                text += rf"{BREAK}\times {space if factor[0] != '(' else ''}{factor}"
            previous = factor
        return text

    def _power(self, base: Expr, exponent: Expr) -> str:
        raised = f"^{{{self._exponent(exponent)}}}"
        whole = isinstance(exponent, Number) and exponent.value.denominator == 1 and exponent.value > 0
        if isinstance(base, Call) and base.function not in ("sqrt", ABS, CONJ) and whole and not self._carrier(base):
            return self._call(base, raised)
        return self._base(base) + raised

    def _base(self, base: Expr) -> str:
        """Return a formula in the form that can take a superscript."""
        text = self.formula(base)
        is_modulus = isinstance(base, Call) and base.function == ABS
        single = isinstance(base, Symbol | Constant | Field) or is_modulus or text.isdigit()
        return text if single and not text.startswith(r"\frac") else _bracketed(text)

    def _carrier(self, call: Call) -> str | None:
        """Return the carrier of a complex field as a power of e, unless its phase is too large for a superscript."""
        if not (self.system.complex_fields and is_carrier(call)):
            return None
        phase = self.formula(call.arguments[0])
        return rf"\mathrm{{e}}^{{{sealed(phase)}}}" if fits(f"^{{{phase}}}") and not _is_tall(phase) else None

    def _exponent(self, exponent: Expr) -> str:
        match split_sign(exponent):
            case ("+" | "-") as sign, Quotient(Number(above), Number(below)) if below > 0:
                return f"{sign.strip('+')}{above / below}"
        return sealed(self.formula(exponent))

    def _call(self, call: Call, raised: str = "") -> str:
        if call.function == CONJ:
            return self._base(call.arguments[0]) + "^{*}"
        if carrier := self._carrier(call):
            return carrier
        arguments = r" \mid ".join(self.formula(argument) for argument in call.arguments)
        if call.function == "sqrt":
            return rf"\sqrt{{{sealed(arguments)}}}" if fits(arguments) else _bracketed(arguments) + "^{1/2}"
        if call.function == ABS and isinstance(call.arguments[0], Field) and not _is_tall(arguments):
            return f"|{arguments}|"
        if call.function == ABS:
            return rf"\left|{sealed(arguments)}\right|" if fits(arguments) else rf"\bigl|{arguments}\bigr|"
        function = arc_spelling(call.function)
        head = rf"\{function}" if _TEX_FUNCTIONS.fullmatch(function) else rf"\operatorname{{{function}}}"
        brackets = _bracketed(arguments)
        return head + raised + (r"\!" if brackets.startswith(r"\left") else "") + brackets

    def _field(self, field: Field) -> str:
        lattice, continuous = self.system.lattice, self.system.continuous
        site = [self.name(n) + (f"{p:+d}" if p else "") for n, p in zip(lattice, field.shift, strict=True)]
        at = ""
        if field.advance:
            at = _bracketed(sealed(", ".join(map(self.formula, delays.arguments(field, continuous)))))
        if not any(field.orders):
            return self.name(field.function, site) + at
        if lattice and continuous == ("t",) and field.orders[0] <= 2:
            return self.name(field.function, site, r"\dot" if field.orders == (1,) else r"\ddot") + at
        if not lattice and all(len(x) == 1 for x in continuous) and not stem_and_index(field.function)[1]:
            letters = [self.name(x) for x, order in zip(continuous, field.orders, strict=True) for _ in range(order)]
            return self.name(field.function, ["".join(x if len(x) == 1 else f"{x} " for x in letters).strip()]) + at
        return self._partial(" " + self.name(field.function, site) + at, field.orders)

    def _partial(self, operand: str, orders: Sequence[int]) -> str:
        pairs = zip(self.system.continuous, orders, strict=True)
        below = r"\,".join(rf"\partial {self.name(x)}{_order(order)}" for x, order in pairs if order)
        return rf"\frac{{\partial{_order(sum(orders))}{operand}}}{{{below}}}"


def _word(text: str, font: str) -> str:
    if text in _TEX_GREEK:
        return "\\" + text
    return text if len(text) == 1 or text.isdigit() else font + "{" + text.replace("_", r"\_") + "}"


def _index(text: str) -> str:
    """A few letters are an index or the variables of a derivative; more are a word."""
    return text if len(set(text)) <= 3 and text not in _TEX_GREEK else _word(text, r"\mathrm")


def _order(order: int) -> str:
    return f"^{{{order}}}" if order != 1 else ""


def _is_tall(latex: str) -> bool:
    return r"\frac" in latex or r"\sqrt" in latex


def _bracketed(latex: str) -> str:
    tall = _is_tall(latex)
    if fits(latex):
        return rf"\left({sealed(latex)}\right)" if tall else f"({sealed(latex)})"
    return rf"\biggl({latex}\biggr)" if tall else rf"\bigl({latex}\bigr)"

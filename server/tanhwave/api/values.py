"""What the API returns: SymPy expressions, typeset in Jupyter."""

from __future__ import annotations

import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Literal

from tanhwave.explain.result import SearchResult
from tanhwave.explain.summary import summary
from tanhwave.export import formats, report
from tanhwave.export.latex import formulas as latex
from tanhwave.language import Member
from tanhwave.language.expressions import Expr, Symbol
from tanhwave.language.model import Assumption
from tanhwave.language.normal import normal
from tanhwave.method.family import Degrees, Family
from tanhwave.method.shape import WaveShape

if TYPE_CHECKING:
    import sympy

    from tanhwave import verifier

_GAP = r"\rule{0pt}{1.8em}"


@dataclass(frozen=True)
class Solution:
    """A family of waves. Each sign of a `±` is a solution of its own."""

    functions: dict[str, sympy.Expr]
    conditions: list[sympy.Expr]
    """Each equals zero."""
    free: list[sympy.Symbol]
    real_if: list[sympy.Basic]
    """Relations under which it is real: none if it always is, and `false` if it never is."""
    ansatz: str
    degrees: dict[str, int]
    verified: Literal["exact", "numeric"]
    """`numeric` for one that is not proved."""
    domain: Literal["complex", "real"] = "complex"
    """For which values of its constants it is verified."""
    assumptions: list[sympy.Basic] = field(default_factory=list)
    """The inequalities that it needs in order to hold, beyond those of its system."""
    kinds: dict[str, str] = field(default_factory=dict)
    """What each function is, such as `front`, `pulse` or `periodic`."""
    ends: dict[str, list[sympy.Expr | None]] = field(default_factory=dict)
    """Each function's limits as the phase goes to -infinity and +infinity, with None where it grows, if it has any."""
    regular_if: dict[str, list[sympy.Basic] | None] = field(default_factory=dict)
    """Relations under which a function has no singularity on the real line, as in `real_if`; None if undecided."""

    def _repr_latex_(self) -> str:
        import sympy

        rows = [f"{latex.name(function)} &= {sympy.latex(value)}" for function, value in self.functions.items()]
        rows += [rf"\text{{where }} 0 &= {sympy.latex(condition)}" for condition in self.conditions]
        rows += ["&" + _words("assuming ") + sympy.latex(line) for line in self.assumptions]
        if self.domain == "real":
            rows.append("&" + _words("for real constants"))
        if self.verified != "exact":
            rows.append("&" + _words("unproved: it passed the numeric test only"))
        return _display("aligned", rows)


@dataclass(frozen=True, repr=False)
class Result:
    """The outcome of a search. Printing it gives `.dde` text."""

    solutions: list[Solution]
    complete: bool
    """Whether every branch up to `max_degree` was decided."""
    max_degree: int
    degrees: list[dict[str, int]]
    """What the balance rule gives."""
    undecided: list[tuple[str, dict[str, int]]]
    """The ansatz and the degrees of each part of the search that did not end."""
    notes: list[str]
    _found: SearchResult = field(compare=False)

    @property
    def real_decided(self) -> bool:
        """Whether every real wave is listed. It may be so where the search for complex ones is not `complete`."""
        return self._found.real_decided

    @property
    def wider(self) -> dict[str, int]:
        """The values of `ansatz` under which a brief try has proved further families, each with a lower bound on those.

        The reductions `power` and `ramp` are tried where they apply, and the other classes if nothing was found.
        """
        return dict(self._found.wider)

    def render(self, format: str = "dde") -> str:
        """The system, its solutions and any steps as text: `dde`, `latex`, `mathematica`, `maple` or `sympy`."""
        if format not in formats.FORMATS:
            raise ValueError(f"there is no format '{format}': choose from {', '.join(formats.FORMATS)}")
        return formats.render(self._found, format)

    def __str__(self) -> str:
        return self.render()

    def __repr__(self) -> str:
        return f"<Result: {summary(self._found)}>"

    def _repr_latex_(self) -> str:
        shown = report.of_result(self._found)
        rows = [latex.system_math(shown.system), *map(_words, shown.remarks)]
        for number, entry in enumerate(shown.entries, 1):
            rows += [
                _GAP + _words(f"Family {number} ({entry.block.label}), {entry.verdict}"),
                r"\quad " + latex.block_math(entry.block, shown.system),
            ]
        return _display("array", rows, "{l}")


@dataclass(frozen=True)
class Verdict:
    """What the verifier says. It is true only if the solution is proved."""

    status: Literal["proved", "wrong", "unproved"]
    message: str
    """For a wrong solution, the equation that fails and values that show it."""
    domain: Literal["complex", "real"] | None = field(default=None, repr=False, compare=False)
    """For which values of its constants a proved solution holds. The message says so too."""
    assumptions: tuple[str, ...] = field(default=(), repr=False, compare=False)
    """The inequalities of the solution itself."""

    def __bool__(self) -> bool:
        return self.status == "proved"


def verdict_of(found: verifier.Verdict) -> Verdict:
    return Verdict(found.status, found.message, found.proved_for, found.assumptions)


def result_of(found: SearchResult, symbols: Mapping[str, sympy.Symbol]) -> Result:
    import sympy

    from tanhwave.export.cas.sympy_form import to_sympy

    def named(degrees: Degrees) -> dict[str, int]:
        return dict(zip(found.system.functions, degrees, strict=True))

    declared_complex = report.of_result(found).declared_complex

    def symbol(name: str) -> sympy.Symbol:
        if name in symbols:
            return symbols[name]
        is_real = found.system.complex_fields and name not in declared_complex
        return sympy.Symbol(name, real=True) if is_real else sympy.Symbol(name)

    def formula(expr: Expr) -> sympy.Expr:
        plain = to_sympy(normal(expr))
        return plain.xreplace({each: symbol(each.name) for each in plain.free_symbols})

    def relation(line: Assumption, **options: bool) -> sympy.Basic:
        return sympy.Rel(formula(line.left), formula(line.right), line.relation, **options)

    def regular_if(shape: WaveShape) -> list[sympy.Basic] | None:
        if shape.regular_if is None:
            return None
        return [sympy.false] if shape.is_singular else [*map(relation, shape.regular_if)]

    def solution(family: Family, member: Member) -> Solution:
        shapes = family.shapes_of(member)
        return Solution(
            functions={name: formula(value) for name, value in member.functions.items()},
            conditions=[*map(formula, member.conditions)],
            free=[formula(Symbol(name)) for name in family.free],
            real_if=[sympy.false] if family.reality.never else [*map(relation, family.reality.inequalities)],
            ansatz=family.ansatz,
            degrees=named(family.degrees),
            verified=family.verified,
            domain=family.domain,
            assumptions=[relation(line, evaluate=False) for line in member.assumptions],
            kinds={name: shape.kind for name, shape in shapes.items()},
            ends={name: [end and formula(end) for end in shape.ends] for name, shape in shapes.items()},
            regular_if={name: regular_if(shape) for name, shape in shapes.items()},
        )

    solutions = [solution(family, member) for family, member in found.solutions]
    undecided = [(ansatz, named(degrees)) for ansatz, degrees in found.undecided]
    rule = [*map(named, found.degrees)]
    return Result(solutions, found.complete, found.max_degree, rule, undecided, [*found.notes], found)


def _words(text: str) -> str:
    """Plain text inside a formula. MathJax and KaTeX disagree on escapes in `\\text`, but not in mathematics."""
    pieces = re.split(r"([\\{}$_^%&#~])", text)
    escapes = {"\\": r"\backslash ", "^": r"\hat{\ }", "~": r"\sim "}
    return "".join(
        escapes.get(piece, "\\" + piece) if i % 2 else rf"\text{{{piece}}}" for i, piece in enumerate(pieces)
    )


def _display(environment: str, rows: list[str], columns: str = "") -> str:
    body = " \\\\[4pt]\n".join(rows)
    return f"$$\\begin{{{environment}}}{columns}\n{body}\n\\end{{{environment}}}$$"

"""Results and diagnostics as JSON objects. Their keys are a promise: docs/command.md lists them."""

from fractions import Fraction
from typing import TYPE_CHECKING, Any

from tanhwave.explain.result import SearchResult
from tanhwave.language import LineIndex, Member, map_children, write, write_relation
from tanhwave.language.diagnostics import Diagnostic
from tanhwave.language.expressions import Call, Expr, Number, Quotient
from tanhwave.language.model import SolutionBlock, System
from tanhwave.method.family import Degrees, Family
from tanhwave.method.shape import WaveShape

if TYPE_CHECKING:
    from tanhwave.verifier import Verdict

Json = dict[str, Any]


def system_json(system: System, result: SearchResult | None) -> Json:
    """A system and what was found. One that could not be searched has the same keys, and is not complete."""
    entry: Json = {
        "name": system.name,
        "lattice": system.lattice,
        "continuous": system.continuous,
        "functions": system.functions,
        "parameters": system.parameters,
        "degrees": [],
        "max_degree": None,
        "searched": {},
        "given_degrees": {},
        "real": False,
        "complete": False,
        "real_decided": False,
        "undecided": [],
        "wider": {},
        "notes": [],
        "solutions": [],
    }
    if result is None:
        return entry
    entry |= {
        "degrees": [_by_function(system, degrees) for degrees in result.degrees],
        "max_degree": result.max_degree,
        "searched": dict(result.searched),
        "given_degrees": dict(result.given),
        "real": result.real,
        "complete": result.complete,
        "real_decided": result.real_decided,
        "undecided": [{"ansatz": name, "degrees": _by_function(system, each)} for name, each in result.undecided],
        "wider": dict(result.wider),
        "notes": result.notes,
        "solutions": [_solution(system, family, member) for family, member in result.solutions],
    }
    if result.steps:
        entry["steps"] = [
            {"title": step.title, "lines": [{"words": line.words, "formula": line.formula} for line in step.lines]}
            for step in result.steps
        ]
    return entry


def diagnostic_json(diagnostic: Diagnostic, file: str, lines: LineIndex, offset: int) -> Json:
    """A diagnostic of the section at `offset`. Lines and columns count from 1, and the end is exclusive."""
    (line, column), (end_line, end_column) = (lines.position(offset + place) for place in diagnostic.span)
    return {
        "file": file,
        "line": line + 1,
        "column": column + 1,
        "end_line": end_line + 1,
        "end_column": end_column + 1,
        "severity": diagnostic.severity,
        "code": diagnostic.code,
        "message": diagnostic.message,
    }


def verdict_json(block: SolutionBlock, verdict: "Verdict | None") -> Json:
    """What is known of a solution block. One that the check did not reach has no verdict, and is unproved."""
    if verdict is None:
        return {
            "label": block.label,
            "status": "unproved",
            "domain": None,
            "assumptions": [],
            "message": "Not checked.",
        }
    return {
        "label": block.label,
        "status": verdict.status,
        "domain": verdict.proved_for,
        "assumptions": verdict.assumptions,
        "message": verdict.message,
    }


def _solution(system: System, family: Family, member: Member) -> Json:
    shapes = family.shapes_of(member)
    return {
        "ansatz": family.ansatz,
        "degrees": _by_function(system, family.degrees),
        "functions": {name: write(_without_secants(value), system) for name, value in member.functions.items()},
        "free": family.free,
        "conditions": [write(_without_secants(condition), system) for condition in member.conditions],
        "real_if": family.reality.texts(system),
        "verified": family.verified,
        "domain": family.domain,
        "assumptions": [write_relation(line, system) for line in member.assumptions],
        "kinds": {name: shape.kind for name, shape in shapes.items()},
        "ends": {name: [end and write(end, system) for end in shape.ends] for name, shape in shapes.items()},
        "regular_if": {name: _regular_if(shape, system) for name, shape in shapes.items()},
    }


def _without_secants(expr: Expr) -> Expr:
    """Return a formula with 1/cos and 1/sin for sec and csc, which NumPy and many other readers lack."""
    expr = map_children(expr, _without_secants)
    if isinstance(expr, Call) and expr.function in ("sec", "csc"):
        return Quotient(Number(Fraction(1)), Call("cos" if expr.function == "sec" else "sin", expr.arguments))
    return expr


def _regular_if(shape: WaveShape, system: System) -> list[str] | None:
    if shape.regular_if is None:
        return None
    return ["false"] if shape.is_singular else [write_relation(line, system) for line in shape.regular_if]


def _by_function(system: System, degrees: Degrees) -> dict[str, int]:
    return dict(zip(system.functions, degrees, strict=True))

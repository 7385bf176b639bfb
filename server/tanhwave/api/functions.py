"""`solve`, `degrees` and `verify`."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING, Literal, TypeAlias, overload

from tanhwave.api.models import Input, InputError, Model, load
from tanhwave.api.values import Result, Solution, Verdict, result_of, verdict_of
from tanhwave.jobs import Stopped, shared_pool, tasks
from tanhwave.jobs.attempt import attempt
from tanhwave.jobs.options import misfit, validate
from tanhwave.jobs.tasks import FAULT
from tanhwave.language import read_section
from tanhwave.language.model import Section
from tanhwave.method.options import Options

if TYPE_CHECKING:
    import sympy

    Formula: TypeAlias = str | int | sympy.Basic
    Claim: TypeAlias = str | Solution | Mapping[str, Formula] | sympy.Eq | Sequence[sympy.Eq]

_TIMEOUT = Options().timeout


def solve(
    model: Model,
    *,
    system: str | None = None,
    ansatz: str | Sequence[str] = (),
    max_degree: int | None = None,
    degrees: Mapping[str, int] | None = None,
    special: bool = False,
    timeout: float = _TIMEOUT,
    steps: bool = False,
    test: Literal["exact", "numeric"] = "exact",
    real: bool = False,
) -> Result:
    """Find and prove the travelling waves of a model: `.dde` text, a path, or SymPy equations.

    `system` names one system of a file that has several. The other keywords are the flags of `tanhwave solve`.
    When time runs out, the result holds what was proved until then, and is not `complete`.

    `ansatz` takes the classes of waves, and the reductions `power` and `ramp`. The result's `wider` says which of
    those would give more.

    >>> result = solve("u_t + u*u_x = nu*u_xx")
    >>> result.complete, [solution.degrees for solution in result.solutions]
    (True, [{'u': 1}])
    >>> solve("u_t = u_xx + u - u^5", ansatz="tanh,power").solutions[0].ansatz
    'tanh'
    """
    names = tuple(ansatz.split(",") if isinstance(ansatz, str) else ansatz or ())
    if not isinstance(degrees, Mapping | None):
        raise ValueError(f"the degrees must be a dictionary such as {{'u': 1}}, not {degrees!r}")
    fixed = tuple((str(function), degree) for function, degree in (degrees or {}).items())
    options = validate(Options(names, max_degree, fixed, special, timeout, steps, test, real=real))
    given = load(model, system)
    given.object_to(given.system_diagnostics)
    if mismatch := misfit(options, given.section.system):
        raise ValueError(mismatch)
    outcome = attempt(given.section.text, options)
    given.object_to(outcome.diagnostics)
    if outcome.fault:
        raise RuntimeError(f"{FAULT}\n{outcome.fault}")
    if outcome.result is None:
        raise Stopped(outcome.stopped)
    return result_of(outcome.result, given.symbols)


def degrees(
    model: Model, *, system: str | None = None, max_degree: int | None = None, timeout: float = _TIMEOUT
) -> list[dict[str, int]]:
    """The degrees that the balance rule gives, up to `max_degree` where it leaves one free.

    For a system with roots or symbolic powers they are those of w in u = w^(1/q), as the search counts them.

    >>> degrees("u''[n] = (1 + u'[n])*(u[n-1] - 2*u[n] + u[n+1])")
    [{'u': 1}]
    """
    options = validate(Options(max_degree=max_degree, timeout=timeout))
    given = load(model, system)
    given.object_to(given.system_diagnostics)
    if mismatch := misfit(options, given.section.system):
        raise ValueError(mismatch)
    given.object_to(shared_pool().call(tasks.objections(given.section.text, options)))
    vectors = shared_pool().call(tasks.degrees(given.section.text, options))
    return [dict(zip(given.section.system.functions, vector, strict=True)) for vector in vectors]


@overload
def verify(
    model: Model, *, system: str | None = ..., timeout: float = ..., test: Literal["exact", "numeric"] = ...
) -> list[Verdict]: ...
@overload
def verify(
    model: Model,
    solution: Claim,
    *,
    where: Iterable[Formula] = ...,
    system: str | None = ...,
    timeout: float = ...,
    test: Literal["exact", "numeric"] = ...,
) -> Verdict: ...
def verify(
    model: Model,
    solution: Claim | None = None,
    *,
    where: Iterable[Formula] = (),
    system: str | None = None,
    timeout: float = _TIMEOUT,
    test: Literal["exact", "numeric"] = "exact",
) -> Verdict | list[Verdict]:
    """The verdict on a solution; or, if none is given, a list with one for each solution block of the model.

    A solution is the text of a block, a `Solution`, a formula for each function by its name, or SymPy equations.
    `where` adds conditions: equations, inequalities, or formulas that equal zero.

    >>> verify("u_t = u_xx + 2*u*u_x", "u = k*tanh(k*x)").status
    'proved'
    >>> verify("u_t = u_xx + 2*u*u_x", {"u": "a*tanh(k*x)"}).status
    'wrong'
    """
    options = validate(Options(timeout=timeout, test=test))
    given = load(model, system)
    if solution is None:
        given.object_to(given.section.diagnostics)
        if where or not given.section.blocks:
            raise InputError("there is no solution to verify: pass one as the second argument")
        return _verdicts(given.section, options)
    given.object_to(given.system_diagnostics)
    given = _with_block(given, _block(solution, where))
    given.object_to(each for each in given.section.diagnostics if each not in given.system_diagnostics)
    return _verdicts(given.section, options)[0]


def _verdicts(section: Section, options: Options) -> list[Verdict]:
    """If the worker is stopped on the way, the blocks that it did not reach are unproved."""
    reached: list[Verdict] = []
    try:
        shared_pool().call(tasks.verify(section.text, options), lambda each: reached.append(verdict_of(each)))
    except Stopped as reason:
        if not reached:
            raise
        reached += [Verdict("unproved", f"Not checked: {reason}.")] * (len(section.blocks) - len(reached))
    return reached


def _with_block(given: Input, block: str) -> Input:
    """The system with this block alone below it."""
    heading = given.section.text[: given.section.system.span.end] + "\n"
    section = read_section(heading + block)
    if not section.blocks:
        section = read_section(f"{heading}solution\n{block}")
    if len(section.blocks) > 1:
        raise InputError("a solution is one block: to verify several, put them in the model")
    return replace(given, name="<solution>", text=section.text, section=section, offset=0)


def _block(solution: Claim, where: Iterable[Formula]) -> str:
    conditions = list(where) if isinstance(where, Iterable) and not isinstance(where, str) else [where]
    if isinstance(solution, Solution):
        return _block(solution.functions, [*solution.conditions, *solution.assumptions, *conditions])
    lines = [solution] if isinstance(solution, str) else [f"{u} = {_written(f)}" for u, f in _pairs(solution)]
    return "\n".join([*lines, *(_condition(_written(condition)) for condition in conditions)])


def _condition(text: str) -> str:
    if any(sign in text for sign in ("<", ">", "!=", "≤", "≥", "≠")):
        return f"assume {text}"
    return f"where {text}" if "=" in text else f"where {text} = 0"


def _pairs(solution: object) -> Iterable[tuple[object, Formula]]:
    """Each function with its formula."""
    if isinstance(solution, Mapping):
        return solution.items()
    import sympy

    equations: list[sympy.Basic] = list(solution) if isinstance(solution, list | tuple) else [solution]
    if not all(isinstance(each, sympy.Eq) for each in equations):
        raise TypeError(f"a solution is text, a Solution, a dictionary or SymPy equations, not {solution!r:.80}")
    return [each.args for each in equations]


def _written(formula: Formula) -> str:
    if isinstance(formula, str | int | float):
        return str(formula)
    import sympy

    from tanhwave.importers.sympy_input import formula_from_sympy

    try:
        if isinstance(formula, sympy.Rel):
            return f" {formula.rel_op.replace('==', '=')} ".join(map(formula_from_sympy, formula.args))
        return formula_from_sympy(formula)
    except ValueError as error:
        raise InputError(str(error)) from None

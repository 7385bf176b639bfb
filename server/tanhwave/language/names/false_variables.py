"""A block such as `u = sech(X - T)^2`, below a system in x and t, is a constant, and would solve almost anything."""

from collections.abc import Iterator, Sequence

from tanhwave.language.diagnostics import Diagnostic, Edit, Fix
from tanhwave.language.edits import appended_line
from tanhwave.language.expressions import Call, Constant, Expr, Quotient, Symbol
from tanhwave.language.families import free_constants, members, names_behind
from tanhwave.language.model import Occurrence, SolutionBlock, System
from tanhwave.language.names.primes import LETTERS
from tanhwave.language.names.scope import Scope
from tanhwave.language.trees import symbols, walk
from tanhwave.language.vocabulary import CUSTOMARY_CONTINUOUS, LIKELY_VARIABLES, TIMES, WAVE_FUNCTIONS, is_symbolic
from tanhwave.language.wording import listed

_PHASES = LIKELY_VARIABLES | {"w", "chi", "psi"}
"""The names that stand for a phase when one is a whole argument. Others, as the d of `coth(d)`, are constants."""


def false_variables(block: SolutionBlock, system: System) -> tuple[str, ...]:
    """The free constants that stand where variables would. One that is declared `real` or `complex` is meant as one.

    In a block that does hold a variable, only the capital of another that it lacks is suspected.
    """
    variables = {*system.lattice, *system.continuous}
    if variables <= names_behind(block, (function.value for function in block.functions)):
        return ()
    member, domains = members(block)[0], system.domains | block.domains
    formulas, declared = list(member.functions.values()), {*domains.real, *domains.complex}
    used = dict.fromkeys(name for formula in formulas for name in symbols(formula))
    tied = dict.fromkeys(name for condition in member.conditions for name in symbols(condition))
    constants = set(free_constants(block, system)) - declared
    twins = [name for name in used | tied if name in constants and name.swapcase() in variables - used.keys()]
    if not variables.isdisjoint(used):
        calls = (node for formula in formulas for node in walk(formula) if isinstance(node, Call))
        in_waves = {name for call in calls if not variables.isdisjoint(symbols(call)) for name in symbols(call)}
        return tuple(name for name in twins if name in in_waves)
    free = [name for name in used if name in constants and name not in tied]
    alone = {formula.name for formula in formulas if isinstance(formula, Symbol)}
    phases = [phase for formula in formulas for phase in _phases(formula, len(formulas) > 1)]
    in_phases = {name for phase in phases if declared.isdisjoint(symbols(phase)) for name in symbols(phase)}
    quotients = (node for formula in formulas for node in walk(formula) if isinstance(node, Quotient))
    below = {name for quotient in quotients for name in symbols(quotient.denominator)}
    likely = (CUSTOMARY_CONTINUOUS - alone) | (_PHASES & in_phases) | ({"r", "s"} & below)
    named = dict.fromkeys([*(twins if phases or not tied else ()), *(name for name in free if name in likely)])
    return tuple(named or (name for name in free if name in in_phases))


def _phases(formula: Expr, has_partners: bool) -> Iterator[Expr]:
    """The arguments that look like phases. An honest constant may hold `exp(I*theta)`, or `cos(theta)` in a pair."""
    for node in walk(formula):
        if isinstance(node, Call) and node.function in WAVE_FUNCTIONS:
            phase = node.arguments[0]
            names = symbols(phase)
            is_angle = Constant("I") in walk(phase) or (has_partners and node.function in ("sin", "cos"))
            if len(names) > 1 or (_PHASES.intersection(names) and not is_angle):
                yield phase


def remarks(block: SolutionBlock, system: System, scope: Scope, occurrences: Sequence[Occurrence]) -> list[Diagnostic]:
    """Where a system's primes are by t only by default, what in a block suggests that they were meant otherwise."""
    if scope.of_blocks != "t" or system.lattice:
        return []
    lines = (*block.abbreviations, *block.functions)
    if any("t" in symbols(line.value) for line in lines):
        phase = next((line.name for line in block.abbreviations if {"x", "t"} <= {*symbols(line.value)}), None)
        message = f"`x` is a constant here, and a prime is d/dt. If it is d/d{phase}, leave out the line for `{phase}`."
        places = [each for each in occurrences if phase and (each.name, each.kind) == ("x", "constant")]
        return [Diagnostic(each.span, "warning", "unknown-name", message) for each in places[:1]]
    inferred = (each for each in occurrences if each.kind == "parameter" and each.name not in scope.declared)
    for each in inferred:
        if each.name in LETTERS:
            advice = f"If a prime is d/d{each.name}, add the line `continuous {each.name}` to the system."
            message = f"`{each.name}` is read as a parameter, so this solution is a constant. {advice}"
            return [Diagnostic(each.span, "info", "unknown-name", message)]
    return []


def warning(text: str, block: SolutionBlock, system: System, occurrences: Sequence[Occurrence]) -> Diagnostic:
    """The warning stands on the first of the names."""
    names, variables = block.false_variables, (*system.lattice, *system.continuous)
    places = [each for each in occurrences if each.name in names]
    fixes = []
    for renamed in _renamings(names, variables) if all(map(is_symbolic, names)) else ():
        title = "Write " + listed(f"{new} for {old}" for old, new in renamed.items())
        fixes.append(Fix(title, tuple(Edit(each.span, renamed[each.name]) for each in places if each.name in renamed)))
    if len(names) == 1 and len(variables) > 1 and names[0].swapcase() not in variables:
        taken = {*system.names, *(each.name for each in occurrences)}
        numbers = (f"k{index}" for index in range(1, len(taken) + len(variables) + 1) if f"k{index}" not in taken)
        phase = f"{names[0]} = " + " + ".join(f"{k}*{x}" for k, x in zip(numbers, variables, strict=False))
        fixes.append(Fix(f"Add {phase}", (appended_line(text, block, phase),)))
    declaration = f"real {', '.join(names)}"
    kind = "a real constant" if len(names) == 1 else "real constants"
    fixes.append(Fix(f"Declare {listed(names)} as {kind}", (appended_line(text, block, declaration),)))
    constants = "it as a constant" if len(names) == 1 else "them as constants"
    quoted = listed(f"`{name}`" for name in names)
    message = (
        f"{quoted} {'is no variable' if len(names) == 1 else 'are no variables'} of this system, which is in "
        f"{listed(variables)}. The solution is read with {constants}."
    )
    return Diagnostic(places[0].span, "warning", "unknown-name", message, tuple(fixes))


def _renamings(names: Sequence[str], variables: Sequence[str]) -> list[dict[str, str]]:
    """Capitals become small letters. Other names take the variables that are left in order, with time last."""
    by_letter = {variable.lower(): variable for variable in variables}
    renamed = {name: by_letter[name.lower()] for name in names if name.lower() in by_letter}
    others = sorted((name for name in names if name not in renamed), key=lambda name: name in TIMES)
    left = [variable for variable in variables if variable not in renamed.values()]
    if not others or len(others) == len(left):
        return [renamed | dict(zip(others, left, strict=False))]
    if len(variables) == 1 and left:
        return [{name: variables[0]} for name in names]
    return [renamed] if renamed else []

"""What one sign of a block asserts, with the conditions that are linear in a name solved for that name."""

from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass, replace
from typing import NamedTuple

from tanhwave.language import Member
from tanhwave.language.expressions import Expr, Negation, Sum
from tanhwave.language.model import System
from tanhwave.method.proof import formula as f
from tanhwave.method.proof.formula import Formula
from tanhwave.method.proof.limits import CONDITIONS, require


class Inequality(NamedTuple):
    """`value` is real and positive, or if not strict, real and not negative."""

    value: Formula
    strict: bool


@dataclass(frozen=True, slots=True)
class Claim:
    """Every residual is zero wherever the conditions and inequalities hold and every formula is defined."""

    lattice: tuple[str, ...]
    continuous: tuple[str, ...]
    residuals: tuple[Formula, ...]
    functions: Mapping[str, Formula]
    conditions: tuple[Formula, ...]
    inequalities: tuple[Inequality, ...]
    defined: tuple[Formula, ...]
    """Formulas that only have to be defined: 1/x says that x is not zero."""
    solved: Mapping[str, Formula]
    """The names that the conditions have determined. They occur nowhere else in the claim."""

    @property
    def variables(self) -> tuple[str, ...]:
        return (*self.lattice, *self.continuous)

    @property
    def constants(self) -> list[str]:
        formulas = (*self.residuals, *self.functions.values(), *self.conditions, *self.defined, *self.solved.values())
        names = {name for formula in formulas for name in formula.names}
        return sorted((names | self.real) - {f.UNKNOWN, *self.variables})

    @property
    def real(self) -> set[str]:
        """The names that an inequality speaks of."""
        return {name for inequality in self.inequalities for name in inequality.value.names}


def assumed_equations(system: System) -> tuple[Expr, ...]:
    """The lines such as `assume alpha = 2`, each as an expression that equals zero."""
    return tuple(Sum((line.left, Negation(line.right))) for line in system.assumptions if line.relation == "=")


def claim_of(system: System, member: Member) -> Claim:
    inequalities, defined = [], []
    for line in system.assumptions:
        lower, upper = (line.left, line.right) if line.relation.startswith("<") else (line.right, line.left)
        difference = f.subtract(f.formula_of(upper), f.formula_of(lower))
        if line.relation in ("<", ">", "!="):
            defined.append(f.invert(difference))
        if line.relation not in ("=", "!="):
            inequalities.append(Inequality(difference, strict=line.relation in ("<", ">")))
    conditions = (*assumed_equations(system), *member.conditions)
    require(len(conditions), CONDITIONS)
    claim = Claim(
        system.lattice,
        system.continuous,
        tuple(f.subtract(f.formula_of(line.left), f.formula_of(line.right)) for line in system.equations),
        {function: f.formula_of(member.functions[function]) for function in system.functions},
        tuple(map(f.formula_of, conditions)),
        tuple(inequalities),
        tuple(defined),
        {},
    )
    claim = eliminated(claim)
    # A parameter is not zero unless the conditions set it to zero.
    values = {parameter: claim.solved.get(parameter, f.name(parameter)) for parameter in system.parameters}
    nonzero = {name: value for name, value in values.items() if value.operation != "number"}
    return eliminated(replace(claim, defined=(*claim.defined, *map(f.invert, nonzero.values()))), nonzero)


def eliminated(claim: Claim, nonzero: Collection[str] = ()) -> Claim:
    """The same claim with fewer conditions. Only substitution can show that d = 2*e makes exp(d) = exp(e)^2."""
    while solution := next(_solutions(claim, nonzero), None):
        condition, name, value = solution
        put = f.substitution({name: value})
        claim = replace(
            claim,
            residuals=tuple(map(put, claim.residuals)),
            functions={function: put(formula) for function, formula in claim.functions.items()},
            conditions=tuple(put(other) for other in claim.conditions if other is not condition),
            inequalities=tuple(Inequality(put(side), strict) for side, strict in claim.inequalities),
            defined=(*map(put, claim.defined), value),
            solved={name: value} | {other: put(formula) for other, formula in claim.solved.items()},
        )
    return claim


def _solutions(claim: Claim, nonzero: Collection[str]) -> Iterator[tuple[Formula, str, Formula]]:
    for condition in claim.conditions:
        # A real name stays free unless real names determine it: it could hardly be kept real otherwise.
        for name in sorted(condition.names - claim.real or condition.names):
            parts = f.linear(condition, name)
            if parts and _is_nonzero(parts[0], nonzero):
                yield condition, name, f.multiply(f.MINUS_ONE, parts[1], f.invert(parts[0]))


def _is_nonzero(formula: Formula, names: Collection[str]) -> bool:
    if formula.operation in ("multiply", "power", "root", "I", "pi"):
        return all(_is_nonzero(argument, names) for argument in formula.arguments)
    if formula.operation == "name":
        return formula.data in names
    return formula.operation == "number" and formula.data != 0

"""What one sign of a block asserts, with the conditions that are linear in a name solved for that name."""

from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import NamedTuple

from tanhwave.language import Member
from tanhwave.language.domains import compared
from tanhwave.language.expressions import Expr, difference
from tanhwave.language.model import System
from tanhwave.verifier import formula as f
from tanhwave.verifier.delays import advances, with_delayed
from tanhwave.verifier.differentiation import Differentiation
from tanhwave.verifier.formula import Formula
from tanhwave.verifier.limits import CONDITIONS, require

PART = "."
"""It marks the names of real and imaginary parts, which no user can write."""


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
    """Those of the system, and then one for each of their `delays`."""
    conditions: tuple[Formula, ...]
    inequalities: tuple[Inequality, ...]
    defined: tuple[Formula, ...]
    """Formulas that only have to be defined: 1/x says that x is not zero."""
    solved: Mapping[str, Formula]
    """The names that the conditions have determined. They occur nowhere else in the claim."""
    real: frozenset[str] = frozenset()
    """The constants that are real. The others are complex, and the variables are always real."""
    nonzero: frozenset[str] = frozenset()
    """The parameters, which are not zero."""
    real_functions: tuple[str, ...] = ()
    """The functions whose imaginary parts are the last of the residuals."""

    @property
    def variables(self) -> tuple[str, ...]:
        return (*self.lattice, *self.continuous)

    @property
    def order(self) -> int:
        """Return the highest order to which the equations differentiate anything."""
        return max((residual.order for residual in self.residuals), default=0)

    @property
    def conjugates(self) -> bool:
        """Whether the equations take a conjugate or a modulus."""
        return bool(f.find(self.residuals, f.CONJUGATING))

    @property
    def constants(self) -> list[str]:
        formulas = (*self.residuals, *self.functions.values(), *self.conditions, *self.defined, *self.solved.values())
        names = {name for formula in (*formulas, *(side for side, _ in self.inequalities)) for name in formula.names}
        return sorted(names - {f.UNKNOWN, *self.variables})

    def domain_only(self) -> "Claim":
        """Return a claim with the same names, conditions and inequalities that asserts nothing, to ask for signs."""
        return replace(self, residuals=(), functions={}, defined=tuple(map(f.name, self.constants)))

    def assuming(self, *sides: Formula, strict: bool = False) -> "Claim":
        """The part of the claim in which these real values are not negative, or are positive."""
        return replace(self, inequalities=(*self.inequalities, *(Inequality(side, strict) for side in sides)))

    def by_sign(self, side: Formula) -> list["Claim"]:
        """Return the two parts of the claim in which a real value is not negative, and is not positive."""
        return [self.assuming(side), self.assuming(f.multiply(f.MINUS_ONE, side))]


def assumed_equations(system: System) -> tuple[Expr, ...]:
    """Return the lines such as `assume alpha = 2`, each as an expression that equals zero."""
    return tuple(difference(*line.sides) for line in system.assumptions if line.relation == "=")


def residuals_of(system: System) -> tuple[Formula, ...]:
    """Return the left side of each equation less its right side."""
    return tuple(f.subtract(f.formula_of(line.left), f.formula_of(line.right)) for line in system.equations)


def _imaginary_part(function: str, system: System) -> Formula:
    field = f.node("field", (), (function, (0,) * len(system.lattice), (0,) * len(system.continuous)))
    return f.multiply(f.HALF, f.UNIT, f.subtract(f.call("conj", field), field))


def claim_of(system: System, member: Member, real: Collection[str] = ()) -> Claim:
    """Return the claim in which the constants of the inequalities and delays are real, as are those named as `real`.

    In a system of complex fields so are all the others that no `complex` line names, and the functions on `real` lines.
    """
    differentiation = Differentiation(system.continuous)

    def formula_of(expr: Expr) -> Formula:
        return differentiation.explicit(f.formula_of(expr))

    assumptions = (*system.assumptions, *member.assumptions)
    delays = advances(system)
    inequalities, defined = [], [*delays]
    for line in assumptions:
        lower, upper = (line.left, line.right) if line.relation.startswith("<") else (line.right, line.left)
        gap = f.subtract(formula_of(upper), formula_of(lower))
        # A derivative needs room on both sides, so a bound on a continuous variable leaves its edge out.
        is_strict = line.relation in ("<", ">") or not gap.names.isdisjoint(system.continuous)
        if is_strict or line.relation == "!=":
            defined.append(f.invert(gap))
        if line.relation in ("<", ">") and _is_whole(gap, system.lattice):
            inequalities.append(Inequality(f.subtract(gap, f.ONE), strict=False))
        elif line.relation not in ("=", "!="):
            inequalities.append(Inequality(gap, is_strict))
    conditions = (*assumed_equations(system), *member.conditions)
    require(len(conditions), CONDITIONS)
    domains = system.domains | member.domains
    real_functions = tuple(name for name in system.functions if system.complex_fields and name in domains.real)
    claim = Claim(
        system.lattice,
        system.continuous,
        (*residuals_of(system), *(_imaginary_part(function, system) for function in real_functions)),
        with_delayed({function: formula_of(member.functions[function]) for function in system.functions}, system),
        tuple(map(formula_of, conditions)),
        tuple(inequalities),
        tuple(defined),
        {},
        real_functions=real_functions,
    )
    real = {
        *real,
        *(symbol.name for symbol in compared(assumptions)),
        *(name for delay in delays for name in delay.names),
    }
    if system.complex_fields:
        real |= {*claim.constants, *system.parameters}.difference(domains.complex)
    claim = eliminated(replace(claim, real=frozenset(real).difference(claim.variables)))
    # A parameter is not zero unless the conditions set it to zero.
    values = {parameter: claim.solved.get(parameter, f.name(parameter)) for parameter in system.parameters}
    nonzero = {name: value for name, value in values.items() if value.operation != "number"}
    defined = [*claim.defined, *map(f.invert, nonzero.values())]
    return eliminated(replace(claim, defined=tuple(defined), nonzero=frozenset(nonzero)))


def _is_whole(formula: Formula, lattice: Collection[str]) -> bool:
    """Whether it is made of lattice variables and whole numbers by sums and products."""
    return all(
        part.operation in ("add", "multiply")
        or (part.operation == "name" and part.data in lattice)
        or (part.operation == "number" and part.data.q == 1)
        for part in f.parts([formula])
    )


def eliminated(claim: Claim) -> Claim:
    """The same claim with fewer conditions. Only substitution can show that d = 2*e makes exp(d) = exp(e)^2."""
    while solution := next(_solutions(claim), None):
        condition, name, value = solution
        others = tuple(other for other in claim.conditions if other is not condition)
        claim = _substituted(replace(claim, conditions=others), {name: value})
        if name in claim.real and f.find([value], ("I", *f.WITH_CUTS)):
            claim = claim.assuming(f.power(value, f.number(2)))  # which says that the value is real
    return claim


def in_real_parts(claim: Claim) -> Claim:
    """Return the same claim with two real names for each complex constant."""
    parts = {name: (f"{name}{PART}re", f"{name}{PART}im") for name in claim.constants if name not in claim.real}
    values = {name: f.add(f.name(x), f.multiply(f.UNIT, f.name(y))) for name, (x, y) in parts.items()}
    return eliminated(_substituted(replace(claim, real=claim.real.union(*parts.values())), values))


def needs_parts(condition: Formula, claim: Claim) -> bool:
    """Return whether a condition has conjugates, or is a complex one on real names."""
    return bool(f.find([condition], f.CONJUGATING)) or (condition.names <= claim.real and axis(condition) is None)


def _substituted(claim: Claim, values: Mapping[str, Formula]) -> Claim:
    put = f.substitution(values)
    return replace(
        claim,
        residuals=tuple(map(put, claim.residuals)),
        functions={function: put(formula) for function, formula in claim.functions.items()},
        conditions=tuple(map(put, claim.conditions)),
        inequalities=tuple(Inequality(put(side), strict) for side, strict in claim.inequalities),
        defined=(*map(put, claim.defined), *values.values()),
        solved={**values, **{other: put(formula) for other, formula in claim.solved.items()}},
    )


def _solutions(claim: Claim) -> Iterator[tuple[Formula, str, Formula]]:
    for condition in claim.conditions:
        # A real name stays free unless real names determine it: it could hardly be kept real otherwise.
        for name in sorted(condition.names - claim.real or condition.names):
            parts = f.linear(condition, name)
            if parts and _is_nonzero(parts[0], claim.nonzero):
                value = f.multiply(f.MINUS_ONE, parts[1], f.invert(parts[0]))
                # For real names, a = b + I*c is two conditions.
                if name not in claim.real or not value.names or axis(value) == 0:
                    yield condition, name, value


@lru_cache(maxsize=1 << 10)
def axis(formula: Formula) -> int | None:
    """Return 0 for a formula that is written as real and 1 for an imaginary one, taking names and roots for real."""
    operation = formula.operation
    if operation in ("real", "abs", "norm") or not formula.arguments:
        return int(operation == "I")
    axes = [each for each in map(axis, formula.arguments) if each is not None]
    if len(axes) < len(formula.arguments):
        return None
    if operation in ("multiply", "power"):
        return sum(axes) * (formula.data if operation == "power" else 1) % 2
    if operation in ("cosh", "sech"):
        return 0
    if operation in ("add", "conj", *f.HYPERBOLIC):
        return axes[0] if len(set(axes)) == 1 else None
    return None if any(axes) else 0


def _is_nonzero(formula: Formula, names: Collection[str]) -> bool:
    if formula.operation in ("multiply", "power", "root", "I", "pi"):
        return all(_is_nonzero(argument, names) for argument in formula.arguments)
    if formula.operation == "name":
        return formula.data in names
    return formula.operation == "number" and formula.data != 0

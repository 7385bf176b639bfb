"""Functions of the multiples of one angle x, in terms of tanh(x) and sech(x) alone, or of tan(x) and sec(x)."""

from collections.abc import Collection, Iterable, Set
from fractions import Fraction
from math import comb, gcd, lcm

from tanhwave.language import symbols
from tanhwave.language.expressions import Call, Expr, Number, Product, Quotient, Symbol, difference
from tanhwave.language.normal import normal
from tanhwave.method.printing import sum_expression
from tanhwave.method.step1_transform import simplified

HYPERBOLIC = ("sinh", "cosh", "tanh", "csch", "sech", "coth")
CIRCULAR = ("sin", "cos", "tan", "csc", "sec", "cot")
_RECIPROCALS = {"coth": "tanh", "csch": "sinh", "cot": "tan", "csc": "sin", "sec": "cos"}

_ONE = Number(Fraction(1))
_MOST_TURNS = 12  # A multiple of an angle becomes a polynomial of that degree.


def in_one_angle(atoms: Iterable[Expr], names: Collection[str]) -> dict[Expr, Expr]:
    """Return what each reciprocal such as coth comes to, and each function of a named angle that has several."""
    found: dict[Expr, Expr] = {}
    groups: dict[tuple[str, bool], dict[Call, Fraction]] = {}
    for atom in atoms:
        if isinstance(atom, Call) and atom.function in (*HYPERBOLIC, *CIRCULAR):
            if atom.function in _RECIPROCALS:
                found[atom] = Quotient(_ONE, Call(_RECIPROCALS[atom.function], atom.arguments))
            if (multiple := _multiple(atom.arguments[0])) and multiple[1] in names:
                groups.setdefault((multiple[1], atom.function in CIRCULAR), {})[atom] = multiple[0]
    for (name, _), group in groups.items():
        times = group.values()
        unit = Fraction(gcd(*(each.numerator for each in times)), lcm(*(each.denominator for each in times)))
        if len(group) > 1 and max(times) <= _MOST_TURNS * unit:
            angle = Symbol(name) if unit.numerator == 1 else Product((Number(Fraction(unit.numerator)), Symbol(name)))
            whole = angle if unit.denominator == 1 else Quotient(angle, Number(Fraction(unit.denominator)))
            found |= {atom: _rewritten(atom.function, int(each / unit), whole) for atom, each in group.items()}
    return found


def in_one_phase(atoms: Iterable[Expr], variables: Set[str]) -> dict[Expr, Expr]:
    """Return what each tanh of the variables comes to in terms of the first, if their phases differ by a constant."""
    tangents = (atom for atom in dict.fromkeys(atoms) if isinstance(atom, Call) and atom.function == "tanh")
    waves, found = [atom for atom in tangents if not variables.isdisjoint(symbols(atom))], dict[Expr, Expr]()
    for wave in waves[1:]:
        if variables.isdisjoint(symbols(gap := simplified(difference(*waves[0].arguments, *wave.arguments)))):
            step = Call("tanh", (normal(gap),))
            found[wave] = Quotient(difference(waves[0], step), difference(_ONE, Product((waves[0], step))))
    return found


def _multiple(argument: Expr) -> tuple[Fraction, str] | None:
    match argument:
        case Symbol(name):
            return Fraction(1), name
        case Product((Number(times), Symbol(name))) if times > 0:
            return times, name
        case Quotient(Symbol(name), Number(parts)) if parts > 0:
            return 1 / parts, name
    return None


def _rewritten(function: str, times: int, angle: Expr) -> Expr:
    """Return the function of a multiple of the angle, by exp(x) = (1 + tanh(x))/sech(x) or its circular twin."""
    kind, sign = (CIRCULAR, -1) if function in CIRCULAR else (HYPERBOLIC, 1)
    tangent, secant = (Call(kind[place], (angle,)) for place in (2, 4))
    terms = [(sign ** (power // 2) * comb(times, power), [(tangent, power)]) for power in range(times + 1)]
    sine, cosine, one = (
        sum_expression(terms[1::2]),
        sum_expression(terms[::2]),
        sum_expression([(1, [(secant, times)])]),
    )
    ratios = [(sine, one), (cosine, one), (sine, cosine), (one, sine), (one, cosine), (cosine, sine)]
    return Quotient(*ratios[kind.index(function)])

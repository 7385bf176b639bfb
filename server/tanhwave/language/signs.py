"""The sign in front of a term, which every printer writes apart from the term itself."""

from tanhwave.language.expressions import Expr, Negation, Number, PlusMinus, Product, Quotient

_NEGATED = {"+": "-", "-": "+", "±": "∓", "∓": "±"}
_TIMES_PLUS_MINUS = {"+": "±", "-": "∓", "±": "+", "∓": "-"}


def split_sign(expr: Expr) -> tuple[str, Expr]:
    """One of `+ - ± ∓`, and what it multiplies."""
    match expr:
        case Number(value) if value < 0:
            return "-", Number(-value)
        case Negation(operand):
            sign, rest = split_sign(operand)
            return _NEGATED[sign], rest
        case PlusMinus(operand):
            sign, rest = split_sign(operand)
            return _TIMES_PLUS_MINUS[sign], rest
        case Product((first, *others)):
            sign, rest = split_sign(first)
            return sign, Product((rest, *others))
        case Quotient(numerator, denominator):
            sign, rest = split_sign(numerator)
            return sign, Quotient(rest, denominator)
    return "+", expr

"""Whether a profile is regular on the real line: when the polynomials in T that it divides by have no root there."""

from collections.abc import Iterable, Iterator
from fractions import Fraction
from typing import cast

from tanhwave.algebra import Poly, coefficients, degree, variables
from tanhwave.algebra.factoring import factorisation
from tanhwave.language.model import Assumption
from tanhwave.method.shape import Singularity
from tanhwave.method.step1_transform.ratios import RationalFunction
from tanhwave.method.step5_families.reality.positivity import Range, Region
from tanhwave.method.step5_families.shape.constants import SIGN, BlockConstants, Unlike
from tanhwave.method.step5_families.shape.profile import DN, RationalProfile, T

Condition = tuple[Assumption, ...] | bool | None
"""The inequalities under which something holds: True if it always does, False if never, and None if that is unknown."""


def singularity(profile: RationalProfile, constants: BlockConstants) -> tuple[Singularity | None, Condition]:
    """Return the kind of singularity that the profile has on the real line or may have, and when it has none."""
    roots = _Roots(profile, constants)
    found: list[tuple[Singularity, Condition]] = [("pole", roots.no_pole(profile.rational))]
    for _, function, argument in profile.outer:
        if function == "log":
            found.append(("logarithm", _all([roots.no_pole(argument), roots.no_pole(argument**-1)])))
        else:
            found.append(("jump", roots.no_pole(argument, only_odd=True)))
    found = [each for each in found if each[1] is not True]
    if not found:
        return None, True
    if profile.modulus and constants.positive_if(roots.below_one(profile.modulus)) is not True:
        return found[0][0], None
    # A pole outgrows all else, but the singularities of two logarithms may cancel.
    return found[0] if len(found) == 1 or found[0] == ("pole", False) else (found[0][0], None)


def changes_sign(profile: RationalProfile, constants: BlockConstants) -> bool:
    """Return whether its rational part is sure to have a zero or a pole of odd order on the real line."""
    roots = _Roots(profile, constants)
    return any(roots.no_pole(profile.rational**power, only_odd=True) is False for power in (1, -1))


def _all(conditions: Iterable[Condition]) -> Condition:
    found = [each for each in conditions if each is not True]
    if False in found:
        return False
    if None in found:
        return None
    return tuple(dict.fromkeys(line for each in found for line in cast("tuple[Assumption, ...]", each))) or True


class _Roots:
    def __init__(self, profile: RationalProfile, constants: BlockConstants) -> None:
        self._profile, self._constants, self._field = profile, constants, constants.field
        self._is_closed = profile.functions != "hyperbolic"
        """Whether T runs through the whole line and infinity, and not from -1 to 1."""

    def below_one(self, value: RationalFunction) -> Poly:
        """Return what is positive if the value is less than 1."""
        rest = self._field.number(1) - value
        return self._field.times(rest.numerator, rest.denominator)

    def no_pole(self, value: RationalFunction, only_odd: bool = False) -> Condition:
        """Return when the value is finite on the real line, or has no pole of odd order there."""
        if not self._is_closed and value.denominator.is_constant():
            return True
        if DN in (keys := value.keys):
            return self._no_pole_with_dn(value, only_odd)
        if T not in keys:
            return True
        t = self._field.slot(T)
        above, below = self._field.current(value.numerator), self._field.current(value.denominator)
        if SIGN in keys and degree(below, t):
            slot = self._field.slot(SIGN)
            if any(degree(above.subs({slot: sign}).gcd(below.subs({slot: sign})), t) > 0 for sign in (1, -1)):
                raise Unlike  # A pole cancels for one sign, as in coth(xi) ± csch(xi).
        excess = degree(above, t) - degree(below, t)
        if self._is_closed and excess > 0 and (excess % 2 or not only_odd):
            return False
        parts = factorisation(below) if degree(below, t) else []
        return _all(self._no_root(part) for part, power in parts if degree(part, t) and (power % 2 or not only_odd))

    def _no_pole_with_dn(self, value: RationalFunction, only_odd: bool) -> Condition:
        """Write the value as (A + B*dn)/(C + D*dn). Since dn is bounded and never zero, it is no factor that counts."""
        above, below = ([*self._split(poly)] for poly in (value.numerator, value.denominator))
        if len(below) > 1:
            return None
        found = [self.no_pole(part / below[0], only_odd) for part in above]
        if len(found) == 1 or all(each is True for each in found) or (True in found and not only_odd):
            return _all(found)
        # The poles of the two parts may cancel. Where sn is zero dn is 1, and so that shows in their sum.
        t, common = self._field.slot(T), self._field.common_multiple((each / below[0]).denominator for each in above)
        tops = [self._field.current((each / below[0] * self._field.whole(common)).numerator) for each in above]
        top, highest = tops[0] + tops[1], max(degree(each, t) for each in tops)
        at_zero = common.subs({t: 0}).is_zero() and not self._constants.vanishes(top.subs({t: 0}))
        at_infinity = degree(common, t) < highest == degree(top, t)
        return False if (at_zero or at_infinity) and not only_odd else None

    def _split(self, poly: Poly) -> Iterator[RationalFunction]:
        """Yield those of A and B that are not zero, where the polynomial is A + B*dn times a power of dn."""
        field, square = self._field, cast("RationalFunction", self._profile.dn_squared)
        parts = coefficients(field.current(poly), field.slot(DN))
        while parts[0].is_zero():
            del parts[0]
        for half in (parts[::2], parts[1::2]):
            if (total := field.total(field.whole(part) * square**power for power, part in enumerate(half))).numerator:
                yield total

    def _no_root(self, poly: Poly) -> Condition:
        """Return when an irreducible polynomial has no root in the range of T.

        Between -1 and 1, one that is linear in T or in T^2 has none exactly if it has the same sign at both ends.
        """
        t, positive_if = self._field.slot(T), self._constants.positive_if
        parts = coefficients(poly, t)
        if len(variables(poly)) == 1:
            whole = Range() if self._is_closed else Range(Fraction(-1), Fraction(1))
            return not Region([whole] * poly.context().nvars()).roots(poly)
        is_monotonic = len(parts) == 2 or (len(parts) == 3 and not parts[1])
        if len(parts) == 3 and (self._is_closed or not is_monotonic):
            are_complex = positive_if(4 * parts[0] * parts[2] - parts[1] ** 2)
            if self._is_closed or are_complex is True:
                return are_complex
        if self._is_closed:
            return None if len(parts) % 2 else False
        first, last = poly.subs({t: 0 if len(parts) == 3 and is_monotonic else -1}), poly.subs({t: 1})
        if self._constants.vanishes(last) or (len(parts) == 2 and self._constants.vanishes(first)):
            return True if is_monotonic else None
        same_signs = positive_if(first * last)
        return same_signs if is_monotonic or same_signs is False else None

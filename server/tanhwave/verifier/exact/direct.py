"""A short proof for the commonest claim: a small one, without conditions, in hyperbolic functions of linear phases.

Each phase has its tanh and its sech for generators, and each constant square root has one, as has ±. Shifts and
multiples follow the addition laws. A residual whose numerator vanishes, by the relations of the generators, is zero
where they are all finite. So by continuity it is zero wherever it is defined. Any other claim is left to `translation`.
"""

from collections.abc import Hashable
from functools import reduce
from math import prod

from flint import fmpz, fmpz_mpoly, fmpz_mpoly_ctx

from tanhwave.verifier import formula as f
from tanhwave.verifier.claim import Claim
from tanhwave.verifier.formula import Formula, Steps

_Quotient = tuple[fmpz_mpoly, fmpz_mpoly]
_Triple = tuple[fmpz_mpoly, fmpz_mpoly, fmpz_mpoly]
"""These are in the proportion sinh : cosh : 1."""

_RING = fmpz_mpoly_ctx.get(("g", 16), "lex")
_GENERATORS, _ONE, _ZERO = _RING.gens(), _RING.constant(1), _RING.constant(0)
_PLACES = dict(zip(f.HYPERBOLIC, ((0, 2), (1, 2), (0, 1), (1, 0), (2, 1), (2, 0)), strict=True))
_TERMS, _WEIGHT, _PARTS, _MULTIPLE = 100, 100, 400, 8
"""Within these numbers of terms, of degree plus bits, of formulas and of factors, no step needs a budget."""
_SPREAD = 20_000
"""A division can make many terms of a few, and is not begun if it might make more than these."""


class _NotDirect(Exception):
    """The claim is too large, or of another kind."""


def holds_directly(claim: Claim) -> bool:
    """Return True if the residuals are proved to be zero. False proves nothing."""
    try:
        return not claim.conditions and all(map(_Values(claim).is_zero, claim.residuals))
    except _NotDirect:
        return False


class _Values:
    def __init__(self, claim: Claim) -> None:
        self._claim, self._varying = claim, frozenset((f.UNKNOWN, *claim.variables))
        self._known: dict[Hashable, _Quotient] = {}
        self._left = len(_GENERATORS)
        """Generators are taken from the last one down, so that a root leads its relation."""
        self._relations: dict[int, fmpz_mpoly] = {}
        """Each root, each sech and ± has, under its index, the polynomial that gives its square."""
        self._phases: dict[Formula, tuple[int, dict[str, Formula]]] = {}
        """Each phase has the index of its tanh, and its coefficient for each variable."""

    def is_zero(self, formula: Formula) -> bool:
        top, _ = self._value(formula, ())
        for index, relation in reversed(self._relations.items()):
            if top:
                if len(top) * len(relation) ** (top.degrees()[index] // 2) > _SPREAD:
                    raise _NotDirect
                top %= relation
        return not top

    def _value(self, formula: Formula, shift: Steps) -> _Quotient:
        key = (formula, shift) if shift and not self._varying.isdisjoint(formula.names) else formula
        if (value := self._known.get(key)) is None:
            value = self._known[key] = self._compute(formula, shift)
            if len(self._known) > _PARTS or (formula.operation != "name" and _weight(*value) > _WEIGHT):
                raise _NotDirect
        return value

    def _compute(self, formula: Formula, shift: Steps) -> _Quotient:
        operation, arguments, data = formula.operation, formula.arguments, formula.data
        if operation in ("multiply", "add") and len(arguments) <= _TERMS:
            return reduce(_times if operation == "multiply" else _plus, [self._value(a, shift) for a in arguments])
        if operation == "number":
            return _RING.constant(data.p), _ONE if data.q == 1 else _RING.constant(data.q)
        if operation == "name" and data not in self._varying:
            generator = self._generator()
            if data == f.SIGN:
                self._relations[self._left] = generator * generator - 1
            return generator, _ONE
        if operation == "power" and 0 < abs(data) <= _MULTIPLE:
            base = self._value(arguments[0], shift)
            return reduce(_times, [base if data > 0 else _bounded(base[1], base[0])] * abs(data))
        if operation == "field":
            function, site, orders = data
            if not any(orders):
                return self._value(self._claim.functions[function], site if any(site) else ())
            axis = orders.index(max(orders))
            lower = f.node("field", (), (function, site, (*orders[:axis], orders[axis] - 1, *orders[axis + 1 :])))
            return self._derivative(*self._value(lower, ()), self._claim.continuous[axis])
        if operation in _PLACES:
            triple, (above, below) = self._triple(arguments[0], shift), _PLACES[operation]
            return _bounded(triple[above], triple[below])
        if (operation == "I" or (operation, data) == ("root", 2)) and self._varying.isdisjoint(formula.names):
            top, bottom = self._value(arguments[0], ()) if arguments else (-_ONE, _ONE)
            root = self._generator()
            self._relations[self._left] = root * root - top * bottom
            return root, bottom
        raise _NotDirect

    def _triple(self, phase: Formula, shift: Steps) -> _Triple:
        if phase.operation == "multiply" and (k := phase.arguments[0]).operation == "number" and k.data.q == 1:
            return _multiple(self._triple(f.multiply(*phase.arguments[1:]), shift), int(k.data.p))
        if phase not in self._phases:
            rates = self._rates(phase)
            tanh, sech = self._generator(), self._generator()
            self._phases[phase] = self._left + 1, rates
            self._relations[self._left] = sech * sech + tanh * tanh - _ONE
        index, rates = self._phases[phase]
        triple = _GENERATORS[index], _ONE, _GENERATORS[index - 1]
        for n, step in zip(self._claim.lattice, shift, strict=False):
            if step and n in rates:
                triple = _added(triple, _multiple(self._triple(rates[n], ()), step))
        return triple

    def _rates(self, phase: Formula) -> dict[str, Formula]:
        """Return the constant coefficient of each variable."""
        rates = {}
        for variable in self._varying & phase.names:
            if (rate := f.slope(phase, variable)) is None or not self._varying.isdisjoint(rate.names):
                raise _NotDirect
            rates[variable] = rate
        return rates

    def _derivative(self, top: fmpz_mpoly, bottom: fmpz_mpoly, variable: str) -> _Quotient:
        total = _ZERO, _ONE
        for index, rates in [*self._phases.values()]:
            if variable in rates:
                above, below = _slope(top, index), _ZERO if bottom is _ONE else _slope(bottom, index)
                slope = (above * bottom - top * below, bottom * bottom) if below else (above, bottom)
                total = _plus(total, _times(slope, self._value(rates[variable], ())))
        return total

    def _generator(self) -> fmpz_mpoly:
        if not self._left:
            raise _NotDirect
        self._left -= 1
        return _GENERATORS[self._left]


def _slope(poly: fmpz_mpoly, index: int) -> fmpz_mpoly:
    """Return the derivative by the phase whose tanh has this index."""
    tanh, sech = _GENERATORS[index], _GENERATORS[index - 1]
    slope = poly.derivative(index) * (_ONE - tanh * tanh)
    return slope - part * sech * tanh if (part := poly.derivative(index - 1)) else slope


def _weight(top: fmpz_mpoly, bottom: fmpz_mpoly) -> int:
    """Return the degrees of both parts, plus the bits of the longest coefficient."""
    bits = max(map(fmpz.bit_length, top.coeffs() + bottom.coeffs()))
    return bits + int(top.total_degree()) + (0 if bottom is _ONE else int(bottom.total_degree()))


def _bounded(top: fmpz_mpoly, bottom: fmpz_mpoly) -> _Quotient:
    if not bottom or len(top) + len(bottom) > _TERMS:
        raise _NotDirect
    return top, bottom


def _times(left: _Quotient, right: _Quotient) -> _Quotient:
    (a, b), (c, d) = left, right
    return _bounded(a * c, d if b is _ONE else b if d is _ONE else b * d)


def _plus(left: _Quotient, right: _Quotient) -> _Quotient:
    if left[1] == right[1] or not left[0]:
        return _bounded(left[0] + right[0], right[1])
    if left[1] is _ONE or right[1] is _ONE:
        (whole, _), (top, bottom) = (left, right) if left[1] is _ONE else (right, left)
        return _bounded(whole * bottom + top, bottom)
    if max(_box(left[1]), _box(right[1])) > _SPREAD:
        raise _NotDirect
    common = left[1].gcd(right[1])
    own, other = left[1] / common, right[1] / common
    return _bounded(left[0] * other + right[0] * own, own * right[1])


def _box(poly: fmpz_mpoly) -> int:
    """Return the most terms that a divisor can have."""
    return 1 if len(poly) == 1 else prod([int(degree) + 1 for degree in poly.degrees()])


def _added(left: _Triple, right: _Triple) -> _Triple:
    sinh, cosh = _bounded(left[0] * right[1] + left[1] * right[0], left[1] * right[1] + left[0] * right[0])
    return sinh, cosh, left[2] * right[2]


def _multiple(triple: _Triple, times: int) -> _Triple:
    if not 0 < abs(times) <= _MULTIPLE:
        raise _NotDirect
    return reduce(_added, [triple if times > 0 else (-triple[0], *triple[1:])] * abs(times))

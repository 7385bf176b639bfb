"""Jacobi's functions as rational functions of their values at the angles of a basis.

cn^2 = 1 - sn^2 and dn^2 = 1 - m sn^2, and with D = 1 - m sn(u)^2 sn(v)^2,

    D sn(u + v) = sn(u) cn(v) dn(v) + sn(v) cn(u) dn(u)
    D cn(u + v) = cn(u) cn(v) - sn(u) dn(u) sn(v) dn(v)
    D dn(u + v) = dn(u) dn(v) - m sn(u) cn(u) sn(v) cn(v)

D is no denominator of the block: the laws can read 0/0 where the functions are finite. So each D is recorded, and a
proof has to show that the conditions do not make it vanish throughout a component.
"""

from typing import NamedTuple

from tanhwave.verifier import formula as f
from tanhwave.verifier.exact.angles import AngleBasis, Divisors
from tanhwave.verifier.exact.ring import ExactRing, QPoly, Value
from tanhwave.verifier.exact.signs import Signs

Triple = tuple[Value, Value, Value]
Multiples = tuple[tuple[int, int], ...]


class Addition(NamedTuple):
    denominator: QPoly
    nonzero: frozenset[int]
    """The factors that were known not to vanish before this use of the laws."""


class Jacobi:
    """The functions of one constant parameter m."""

    def __init__(self, ring: ExactRing, signs: Signs, m: Value, divisors: Divisors, additions: list[Addition]) -> None:
        self._ring, self._signs, self.m, self._additions = ring, signs, m, additions
        self._basis = AngleBasis(ring, divisors)
        self._triples: dict[Multiples, Triple] = {(): (ring.zero, ring.one, ring.one)}
        self._sines: dict[int, int] = {}
        self._written: set[Multiples] = set()

    @property
    def implicit(self) -> set[int]:
        """The generators sn(z) that no formula holds by themselves, so that z may be a pole."""
        return {index for at, index in self._sines.items() if self._written.isdisjoint({((at, 1),), ((at, -1),)})}

    def at(self, angle: Value) -> Triple:
        found = self._basis.coordinates(angle)
        places = sorted(found, key=lambda place: not self._basis.angles[place].varying.top)
        multiples = tuple((place, int(found[place].p)) for place in places)
        self._written.add(multiples)
        return self._triple(multiples)

    def _triple(self, multiples: Multiples) -> Triple:
        if multiples not in self._triples:
            place, k = multiples[0]
            if len(multiples) > 1:
                triple = self._added(self._triple(multiples[:1]), self._triple(multiples[1:]))
            elif k < 0:
                sn, cn, dn = self._triple(((place, -k),))
                triple = self._ring.scale(sn, -1), cn, dn
            elif k > 1:
                triple = self._added(self._triple(((place, k // 2),)), self._triple(((place, k - k // 2),)))
            else:
                triple = self._adjoin(place)
            self._triples[multiples] = triple
        return self._triples[multiples]

    def _adjoin(self, place: int) -> Triple:
        ring, m, angle = self._ring, self.m, self._basis.angles[place]
        meanings = [f.call(function, ring.meaning(angle.whole), ring.meaning(m)) for function in f.JACOBI]
        varies = bool(angle.varying.top)
        sine = ring.adjoin(meanings[0], varies)
        sn, square = Value(sine.poly, {}), Value(sine.poly**2, {})
        cosine, cn = ring.adjoin_root(ring.subtract(ring.one, square), 2, meanings[1], varies)
        delta, dn = ring.adjoin_root(ring.subtract(ring.one, ring.multiply(m, square)), 2, meanings[2], varies)
        minus, scale = ring.scale(sn, -1), Value(ring.expand(dn.bottom), {})
        sine.slope = lambda variable: ring.multiply(ring.derivative(angle.whole, variable), cn, dn)
        cosine.slope = lambda variable: ring.multiply(ring.derivative(angle.whole, variable), minus, dn)
        delta.slope = lambda variable: ring.multiply(ring.derivative(angle.whole, variable), minus, cn, m, scale)
        self._sines[place] = sine.index
        if ring.is_real(angle.whole) and ring.is_real(m):
            self._signs.know_cosine(cosine, sine)
            self._signs.know_cosine(delta, sine)
            # dn has no real zero for m <= 1, and cn has none for m >= 1.
            if side := self._signs.of(ring.subtract(ring.one, m)).direction:
                self._signs.assume(dn if side > 0 else cn, strict=True)
        return sn, cn, dn

    def _added(self, u: Triple, v: Triple) -> Triple:
        ring, times = self._ring, self._ring.multiply
        (su, cu, du), (sv, cv, dv) = u, v
        sines = times(su, sv)
        denominator = ring.subtract(ring.one, times(self.m, sines, sines))
        self._additions.append(Addition(denominator.top, frozenset(ring.nonzero)))
        inverse = ring.invert(denominator)
        sn = ring.add(times(su, cv, dv), times(sv, cu, du))
        cn = ring.subtract(times(cu, cv), times(sines, du, dv))
        dn = ring.subtract(times(du, dv), times(self.m, sines, cu, cv))
        return ring.cancel(times(sn, inverse)), ring.cancel(times(cn, inverse)), ring.cancel(times(dn, inverse))

"""Sums of poles of tanh: what the classes tanh, sech, shifted and rational have in common.

Near its pole, tanh is coth z. An angle t further on it is coth(t + z), whose Taylor coefficients are polynomials in
coth t, and coth t is rational in the tanh of the wave numbers.
"""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from fractions import Fraction
from functools import lru_cache, reduce

from flint import fmpq, fmpq_mpoly, fmpq_mpoly_ctx, fmpz, fmpz_poly

from tanhwave.algebra import Poly, Ring, generators, lowest_terms
from tanhwave.language import children, substitute
from tanhwave.language.expressions import Call, Expr, Number, Product, Sum, Symbol, difference
from tanhwave.method.ansatz.base import Ansatz, EndState, Wave, angles, wave_number_names
from tanhwave.method.ansatz.output_basis import Names, OutputBasis, shared_quantities
from tanhwave.method.ansatz.poles import Pattern, Pole
from tanhwave.method.ansatz.series import Generators, Series, total
from tanhwave.method.ansatz.template import Identity, PhaseShift, Quantity, Ratio, Role, Template
from tanhwave.method.printing import sum_expression
from tanhwave.method.step1_transform.frame import ShiftedDerivative, Vector, add, negate

LONGEST_PERIOD = 16  # A root that repeats only after more sites than this is listed as a wave.

_RING = fmpq_mpoly_ctx.get(("T", "z"))
_T, _Z = _RING.gens()


def _z_coth_z(depth: int) -> list[fmpq_mpoly]:
    """Return the series of z*coth(z). It follows from T' = 1 - T^2, with T the sum of t_k z^(2k - 1)."""
    t = [fmpq(1)]
    for k in range(1, (depth + 1) // 2):
        t.append((int(k == 1) - sum((t[i] * t[k - i] for i in range(1, k)), fmpq(0))) / (2 * k + 1))
    return [_RING.from_dict({(0, 2 * k): value for k, value in enumerate(t)})]


_TANH = Generators(_RING, [1 - _T**2], _z_coth_z)


@lru_cache(maxsize=4096)
def _expansion(power: int, derivatives: int, at_pole: bool, depth: int) -> Series:
    poly = _TANH.derivative(_T**power, derivatives)
    return _TANH.at_pole(poly, depth) if at_pole else _TANH.at_regular_point(poly, depth)


@lru_cache(maxsize=4096)
def _expansion_in(ring: Ring, name: str | None, is_negated: bool, power: int, derivatives: int, depth: int) -> Series:
    """Return the series in a ring: at the pole, or where tanh is the named generator or its negative."""
    order, poly, scale = _expansion(power, derivatives, name is None, depth)
    symbols = generators(ring)
    value = ring.constant(1) if name is None else -symbols[name] if is_negated else symbols[name]
    return Series(order, poly.compose(value, symbols["z"], ctx=ring), scale)


def _tanh_power(power: int, depth: int) -> list[fmpz]:
    """Return the first coefficients of a power of (1 - E)/(1 + E)."""
    return fmpz_poly([1, *(2 * (-1) ** k for k in range(1, depth))]).pow_trunc(power, depth).coeffs()


def cotangent(steps: Sequence[int], tangents: Sequence[Poly], one: Poly) -> Ratio:
    """Return coth of a sum of multiples of angles, from the tanh h of each: exp(2t) is (1 + h)/(1 - h).

    >>> from tanhwave.algebra import Ring
    >>> (h,) = Ring.get(("h",)).gens()
    >>> cotangent([2], [h], h**0)
    (h^2 + 1, 2*h)
    """
    above = below = one
    for step, tangent in zip(steps, tangents, strict=True):
        signed = tangent if step > 0 else -tangent
        above, below = above * (1 + signed) ** abs(step), below * (1 - signed) ** abs(step)
    return (one, one - 1) if above == below else lowest_terms(above + below, above - below)


class Tangent(Quantity):
    """The hyperbolic tangent of a phase or of a constant."""

    excluded = (1, -1)

    @staticmethod
    def of(name: str, role: Role, argument: Expr) -> "Tangent":
        return Tangent(name, role, Call("tanh", (argument,)))

    @property
    def companion(self) -> Call:
        return Call("sech", children(self.value))

    def identities(self, generators: Mapping[Expr, Poly]) -> list[Identity]:
        return [Identity(self.value, 1 - generators[self.value] ** 2, generators[self.companion] ** 2)]


class HyperbolicAnsatz(Ansatz):
    frequency = 2

    def phase_shifts(self, own: Template, other: Template, names: Mapping[str, Expr]) -> Iterator[PhaseShift]:
        """Two such waves agree only if the exponential of one is a multiple of the other's, or of its reciprocal."""
        if own.frequency is None or other.frequency is None:
            return
        for frequency in (other.frequency, -other.frequency):
            scale = Fraction(frequency, own.frequency)
            phase = Sum((Product((Number(scale), Symbol(other.xi))), names[own.xi]))
            steps = [
                difference(substitute(_exp(own.frequency, ours), names), _exp(frequency, theirs))
                for ours, theirs in zip(own.lattice_phase, other.lattice_phase, strict=True)
            ]
            waves = (own.quantities[index].value for index in own.of_role(Role.WAVE))
            images = {substitute(each, names): substitute(each, {**names, own.xi: phase}) for each in waves}
            yield PhaseShift(scale, images, steps)


def _exp(frequency: int, summands: Iterable[tuple[int, str]]) -> Expr:
    return Call("exp", (sum_expression((frequency * k, [(Symbol(name), 1)]) for k, name in summands),))


class HyperbolicWave(Wave):
    """A constant plus a polynomial in the tanh of each pole. An angle's last entry counts the sheets between."""

    def __init__(self, pattern: Pattern, shape: Sequence[str] = ()) -> None:
        needed = {_unsigned((*angle, sheet - place)) for angle, sheet, place in angles(pattern)}
        self._auxiliary = {angle: f"w{index}" for index, angle in enumerate(sorted(filter(any, needed)))}
        self.tangents = wave_number_names("h", pattern.frame.basis)
        super().__init__(pattern, [*self.tangents, *shape], [*self._auxiliary.values()])
        self.one = self.ring.constant(1)
        for angle, name in self._auxiliary.items():
            self.definitions[name] = self.cotangent(angle)
        rows = [self.cotangent((*row, 0))[1] for row in pattern.frame.basis if any(row)]
        self.generic += [*rows, *(denominator for _, denominator in self.definitions.values())]
        self.generic += [self.symbols[name] + end for name in (*self.tangents, *shape) for end in (0, 1, -1)]
        # A chirp is real, so it cannot change the order of a pole.
        for twist in filter(None, self.twists):
            self.generic += [twist + k for k in range(1, _highest_order(pattern) + 1)]

    def expand(self, derivative: ShiftedDerivative, place: Pole, depth: int) -> Series:
        """With a chirp, a derivative is d/dxi plus the twist times the sum of the tanh at the poles."""
        if not self.pattern.frame.is_twisted(derivative):
            return super().expand(derivative, place, depth)
        z, twist = self.symbols["z"], self.twists[derivative.function]
        tangent = total([self.basis(1, 0, (), pole.sheet, place.sheet, depth) for pole in self.pattern.poles], z, depth)
        order, poly, scale = super().expand(derivative._replace(order=0), place, depth)
        for step in range(derivative.order):
            slope = z * poly.derivative("z") - (order + step) * poly
            poly = (tangent.scale * slope + twist * tangent.poly * poly) % z**depth
        return Series(order + derivative.order, poly, scale * tangent.scale**derivative.order)

    def cotangent(self, angle: Vector) -> Ratio:
        return cotangent(angle[:-1], [self.symbols[name] for name in self.tangents], self.one)

    def basis(self, power: int, derivatives: int, angle: Vector, sheet: int, place: int, depth: int) -> Series:
        angle = (*angle, sheet - place)
        name = self._auxiliary[unsigned] if any(unsigned := _unsigned(angle)) else None
        return _expansion_in(self.ring, name, angle != unsigned, power, derivatives, depth)

    def limits(self) -> list[EndState]:
        def values(end: int) -> list[Poly]:
            return [
                sum((coefficient * end**power for (_, power), coefficient in parts.items()), constant)
                for constant, parts in zip(self.constants, self.parts, strict=True)
            ]

        return [
            EndState(values(end), [end * len(self.pattern.poles) * each for each in self.twists]) for end in (1, -1)
        ]

    def tails(self, derivatives: Iterable[ShiftedDerivative], depth: int) -> list[dict[ShiftedDerivative, Poly]]:
        """Towards xi = infinity, tanh(xi + t) is (1 - E)/(1 + E) with E = exp(-2*xi)*(coth(t) - 1)/(coth(t) + 1).

        The z is exp(-2*xi) over the common denominator of those factors, and the other end is a reflection of this.
        """
        poles, z = self.pattern.poles, self.symbols["z"]
        cotangents = {
            (each, index): self.cotangent((*add(each.site, pole.offset), pole.sheet))
            for each in derivatives
            for index, pole in enumerate(poles)
        }

        def tail(end: int) -> dict[ShiftedDerivative, Poly]:
            rates = {key: (above - end * below, above + end * below) for key, (above, below) in cotangents.items()}
            common = reduce(lambda a, b: a * b / a.gcd(b), (below for _, below in rates.values()))
            decays = {key: z * above * (common / below) for key, (above, below) in rates.items()}

            def tanh(each: ShiftedDerivative, index: int, power: int) -> Poly:
                numbers = enumerate(_tanh_power(power, depth))
                terms: list[Poly] = [decays[each, index] ** k * number * end**power for k, number in numbers]
                return sum(terms, z * 0)

            def series(each: ShiftedDerivative) -> Poly:
                parts = self.parts[each.function].items()
                poly = sum((c * tanh(each, *key) for key, c in parts), self.constants[each.function])
                twist = self.twists[each.function] if self.twists else z * 0
                rate = twist and twist * sum(tanh(each, index, 1) for index in range(len(poles)))
                for _ in range(each.order):
                    poly = (rate * poly - 2 * end * z * poly.derivative("z")) % z**depth
                return poly

            return {each: series(each) for each, index in rates if not index}

        return [tail(1), tail(-1)]

    def symmetries(self) -> Iterator[Mapping[str, Poly]]:
        """Yield the mirror image, unless the wave has given ends, which that would exchange."""
        if (odd := self._reversed_constants()) and not self.pattern.frame.ends:
            yield {name: -self.symbols[name] for name in odd}

    def _reversed_constants(self) -> list[str]:
        """Return those whose signs take xi to -xi, which leaves the poles of one sheet where they are."""
        if any(pole.sheet for pole in self.pattern.poles):
            return []
        odd = [str(each) for parts in self.parts for (_, power), each in parts.items() if power % 2]
        return [*odd, *self.pattern.frame.speeds, *self.tangents]

    def real_constants(self) -> tuple[list[str], list[str]]:
        """The poles of a real wave are their own mirror images, unless two sheets are each other's.

        So its tanh is real, as tanh or coth of a real phase, or else imaginary, as that of an imaginary one.
        """
        if not (odd := self._reversed_constants()):
            return [], []
        coefficients = [*self.constants, *(each for parts in self.parts for each in parts.values())]
        return [name for name in map(str, coefficients) if name not in odd], odd

    def modulus_one(self, function: int) -> list[Poly]:
        """Its zeros are the mirror images of its poles. So with one pole it is a power of a + b*tanh(xi)."""
        if len(self.pattern.poles) > 1:
            return []
        top, a = self.pattern.orders[0][function], self._polynomial(function)
        return [top * (top - k) * a[k] * a[top] - (k + 1) * a[k + 1] * a[top - 1] for k in range(top - 1)]

    def without_zeros(self, function: int) -> list[Poly]:
        """With one pole it is a product of 1 + T and 1 - T. Then (1 - T^2)*w' is (a[M - 1]/a[M] - M*T)*w."""
        if len(self.pattern.poles) > 1:
            return super().without_zeros(function)
        top, a = self.pattern.orders[0][function], [*self._polynomial(function), self.one * 0]
        return [a[top] * ((k + 1) * a[k + 1] + (top - k + 1) * a[k - 1]) - a[top - 1] * a[k] for k in range(top)]

    def _polynomial(self, function: int) -> list[Poly]:
        """Return the coefficients of a function with one pole, from the constant one up."""
        powers = range(1, self.pattern.orders[0][function] + 1)
        return [self.constants[function], *(self.parts[function][0, power] for power in powers)]

    def periods(self, step: Vector) -> Iterator[Poly]:
        return (self.cotangent((*(times * each for each in step), 0))[1] for times in range(3, LONGEST_PERIOD + 1))

    def phases(self, names: Names) -> list[Expr]:
        """Return the argument of each pole's tanh."""
        return [Symbol(names("xi"))]

    def shape(self, names: Names) -> list[Quantity]:
        return []

    def output_basis(self, names: Names) -> OutputBasis:
        frame = self.pattern.frame
        waves = [Tangent.of(f"T{i}", Role.WAVE, phase) for i, phase in enumerate(self.phases(names))]
        terms = [
            [(f"a{function}", 0, 0), *((self.coefficient_name(function, *key), *key) for key in sorted(parts))]
            for function, parts in enumerate(self.parts)
        ]
        output = OutputBasis(
            [
                *(
                    Quantity(name, Role.COEFFICIENT, names.coefficient(index, function, power))
                    for function, row in enumerate(terms)
                    for name, index, power in row
                ),
                *shared_quantities(frame, names, frame.speeds),
                *self.tangents_of([Symbol(d) for d in names.numbered("d", frame.rank)]),
                *self.shape(names),
                *waves,
            ]
        )
        output.profiles = [output.polynomial((name, {f"T{i}": k}) for name, i, k in row) for row in terms]
        odd = [name for row in terms for name, _, power in row if power % 2]
        output.symmetries = [output.negating([*odd, *output.of_role(Role.SPEED, Role.WAVE_NUMBER, Role.SHAPE)])]
        self.add_aliases(output)
        return output

    def tangents_of(self, arguments: Sequence[Expr]) -> list[Quantity]:
        return [
            Tangent.of(name, Role.WAVE_NUMBER, argument)
            for name, argument in zip(self.tangents, arguments, strict=True)
        ]

    def add_aliases(self, output: OutputBasis) -> None:
        """Give the wave numbers of the general frame as functions of this frame's, where sites merge."""
        tangents = [output.symbols[name] for name in self.tangents]
        for index, row in enumerate(self.pattern.frame.basis):
            if f"h{index}" not in self.tangents:
                above, below = cotangent(row, tangents, output.ring.constant(1))
                output.aliases[f"h{index}"] = below, above


def _highest_order(pattern: Pattern) -> int:
    """Return a bound on the order of the pole of any one factor."""
    orders = (each.order for equation in pattern.frame.equations for term in equation for each, _ in term)
    return max(pattern.degrees) + max(orders, default=0)


def _unsigned(angle: Vector) -> Vector:
    return max(angle, negate(angle))

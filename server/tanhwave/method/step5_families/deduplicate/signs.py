"""Signs: a symmetry may turn one variant into another, and two that differ only in signs share a block with ±."""

from collections.abc import Hashable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import islice

from tanhwave.algebra import Poly, coefficients, degree, factors, lowest_terms, names_of, variables
from tanhwave.algebra.polynomials import generators_of, homogenised, initial, positive, reflected
from tanhwave.language.expressions import Expr
from tanhwave.method.ansatz.template import Ratio, Role, Template
from tanhwave.method.step5_families.format.factoring import joined, unsigned
from tanhwave.method.step5_families.output_ring import OutputRing
from tanhwave.method.step5_families.parametrise.radicals import Variant


@dataclass(frozen=True, eq=False)
class ExplicitWave:
    """All that a block says. With a ±, its polynomials hold the output's sign."""

    template: Template
    output: OutputRing
    profiles: tuple[Ratio, ...]
    speeds: tuple[Ratio, ...]
    radicands: tuple[Ratio, ...]
    conditions: tuple[Poly, ...]
    subjects: frozenset[str] = frozenset()
    phases: tuple[Ratio, ...] = ()
    """The value of each of the template's phase generators."""

    @property
    def ratios(self) -> tuple[Ratio, ...]:
        return *self.profiles, *self.speeds, *self.radicands, *self.phases

    @property
    def unknowns(self) -> dict[Expr, Ratio]:
        """Return the value of each unknown constant of the reductions."""
        names = self.template.unknowns
        return dict(zip(names, self.phases[len(self.phases) - len(names) :], strict=True))

    def raised(self, unknown: Expr, change: Ratio, is_factor: bool = False) -> "ExplicitWave":
        """Return the wave with something added to one of those, or multiplied in. One that was free stays a name."""
        (a, b), (c, d), index = self.unknowns[unknown], change, self.output.labels.index(unknown)
        values = self.unknowns | {unknown: self.reduce(a * c if is_factor else a * d + b * c, b * d)}
        wave = replace(self, phases=(*self.phases[: len(self.phases) - len(values)], *values.values()))
        if (a, b) != (self.output.ring.gen(index), self.output.one) or not self.is_free(index):
            return wave
        if degree(c, index) > 0 or degree(d, index) > 0:
            return wave
        return wave.substituted(index, (a * d, c)) if is_factor else wave.shifted(index, (-c, d))

    def reduce(self, above: Poly, below: Poly) -> Ratio:
        """Return a quotient in lowest terms, with no square of a root left."""
        return self._field.reduce(above, below)

    def vanishes(self, poly: Poly) -> bool:
        """Return whether a polynomial is plainly zero: by the roots alone, or as a multiple of one `where` line."""
        rest = self.reduce(poly, self.output.one)[0]
        return not rest or any(not rest % line for line in self.conditions)

    @cached_property
    def _field(self) -> Variant:
        return Variant(self.template, self.output, {}, self.radicands, self.conditions)

    def is_free(self, index: int) -> bool:
        """Return whether no root and no `where` line holds a generator."""
        fixed = (*self.conditions, *(poly for radicand in self.radicands for poly in radicand))
        return all(degree(poly, index) <= 0 for poly in fixed)

    def substituted(self, index: int, value: Ratio) -> "ExplicitWave":
        """Return the wave with a value in place of a free constant."""

        def changed(ratio: Ratio) -> Ratio:
            if ratio[0].is_zero():
                return ratio
            top, bottom = (coefficients(poly, index) for poly in ratio)
            numerator, denominator = (homogenised(each, *value) for each in (top, bottom))
            return self.reduce(numerator * value[1] ** len(bottom), denominator * value[1] ** len(top))

        profiles, speeds, phases = (tuple(map(changed, each)) for each in (self.profiles, self.speeds, self.phases))
        return replace(self, profiles=profiles, speeds=speeds, phases=phases)

    def shifted(self, index: int, shift: Ratio) -> "ExplicitWave":
        """Return the wave with a free constant replaced by itself plus the shift."""
        return self.substituted(index, (shift[1] * self.output.ring.gen(index) + shift[0], shift[1]))

    @property
    def quotients(self) -> dict[int, int]:
        """Return, by the place of each condition that is written as a quotient, the generator on its left."""
        found: dict[int, int] = {}
        for index in sorted(map(names_of(self.output.ring).index, self.subjects)):
            places = (place for place, poly in enumerate(self.conditions) if degree(poly, index))
            found |= dict.fromkeys(islice(places, 1), index)
        return found

    @property
    def denominators(self) -> list[Poly]:
        initials = (initial(self.conditions[place], index) for place, index in self.quotients.items())
        return [*(below for _, below in self.ratios), *initials]

    @property
    def polys(self) -> list[Poly]:
        return [*(poly for ratio in self.ratios for poly in ratio), *self.conditions]


MirrorImages = tuple[ExplicitWave, ...]
"""A family and its mirror images, which are the same family. That with the fewest minus signs is first."""


def distinct_families(variants: Sequence[Variant]) -> list[MirrorImages]:
    """Return those variants of one parametrisation that no symmetry makes of an earlier one."""
    kept: list[list[Variant]] = []
    for variant in _plainest_first(variants):
        if not any(_is_same(variant, image) for images in kept for image in images):
            images = [variant]
            for image in _mirrored(variant):
                if not any(_is_same(image, known) for known in images):
                    images.append(image)
            kept.append(_plainest_first(images))
    return [tuple(map(_wave, images)) for images in kept]


def paired(families: Sequence[MirrorImages]) -> Iterator[tuple[MirrorImages, MirrorImages | None]]:
    """Yield each family, with the partner that differs from it in the fewest signs and in nothing else, if any."""
    groups: dict[Hashable, list[MirrorImages]] = {}
    for family in families:
        groups.setdefault(_outline(family[0]) if len(families) > 1 else None, []).append(family)
    for group in groups.values():
        while group:
            first = group.pop(0)
            distances = [_differences(first[0], _nearest(first[0], other)) for other in group]
            yield first, group.pop(distances.index(min(distances))) if group else None


def with_plus_minus(first: MirrorImages, second: MirrorImages) -> ExplicitWave:
    upper, lower = first[0], _nearest(first[0], second)
    polys = iter([joined(*pair, upper.output.sign) for pair in zip(upper.polys, lower.polys, strict=True)])
    profiles, speeds, radicands, phases = (
        tuple([(next(polys), next(polys)) for _ in ratios])
        for ratios in (upper.profiles, upper.speeds, upper.radicands, upper.phases)
    )
    return replace(upper, profiles=profiles, speeds=speeds, radicands=radicands, conditions=tuple(polys), phases=phases)


def _nearest(wave: ExplicitWave, family: MirrorImages) -> ExplicitWave:
    alike = [family[0], *(image for image in family[1:] if _outline(image) == _outline(family[0]))]
    return min(alike, key=lambda image: _differences(wave, image))


def _differences(first: ExplicitWave, second: ExplicitWave) -> tuple[bool, int]:
    count = sum(len(upper - lower) for upper, lower in zip(first.polys, second.polys, strict=True))
    return first.radicands != second.radicands, count


def _outline(wave: ExplicitWave) -> Hashable:
    template = wave.template
    shape = template.ansatz, template.lattice_phase, template.substitution, wave.output.labels, len(wave.radicands)
    values = dict(zip(template.phase_generators, wave.phases, strict=True))
    cosines = tuple(
        str(values[cosine]) for carrier in template.carriers for _, cosine, _ in carrier.lattice
    )  # 0 is no ±pi
    return shape, wave.subjects, tuple(map(unsigned, wave.polys)), cosines


def _wave(variant: Variant) -> ExplicitWave:
    template, output = variant.template, variant.output
    profiles = tuple(variant.reduce(*output.ratio(profile)) for profile in template.profiles)
    speeds = tuple(variant.value(variables(output.poly(speed))[0]) for speed in template.continuous_phase)
    phases = tuple(variant.value(names_of(output.ring).index(name)) for name in template.phase_generators)
    wave = ExplicitWave(
        template, output, profiles, speeds, variant.radicands, variant.conditions, variant.subjects, phases
    )
    for function in range(len(profiles)):
        wave = _with_background(wave, function)
    return wave


def _with_background(wave: ExplicitWave, function: int) -> ExplicitWave:
    """Redefine a free constant term. That of a pulse is its background: a0 + a2*sech^2, not a0 - a2*tanh^2."""
    output, (above, below) = wave.output, wave.profiles[function]
    tanh = [base for base, _, _ in output.identities if base in output.waves]
    if len(tanh) != 1:
        return wave
    for index in output.of_role(Role.COEFFICIENT):
        if above.derivative(index) == below and wave.is_free(index) and not degree(below, index):
            if len(parts := coefficients(above, tanh[0])) > 2 and not any(parts[1::2]):
                level = above.subs({**dict.fromkeys(output.waves, 0), tanh[0]: 1, index: 0})
                return wave.shifted(index, (-level, below))
            if not wave.phases and (rest := _at_rest(wave, index)):
                return wave.shifted(index, rest)
    return wave


def _at_rest(wave: ExplicitWave, index: int) -> Ratio | None:
    """Return the constant term at which a front stands still, unless it is zero. From there it reads as a speed."""
    moving = [(above, below) for above, below in wave.speeds if degree(above, index) > 0 or degree(below, index)]
    if len(moving) != 1 or degree(moving[0][1], index) or len(parts := coefficients(moving[0][0], index)) != 2:
        return None
    above, below = lowest_terms(-parts[0], parts[1])
    nonzero = [wave.output.poly(poly) for poly in wave.template.nonzero if wave.output.holds(poly)]
    return (above, below) if above and all(factor in nonzero for factor in factors(below)) else None


def _plainest_first(variants: Sequence[Variant]) -> list[Variant]:
    return sorted(variants, key=_minus_signs) if len(variants) > 1 else [*variants]


def _minus_signs(variant: Variant) -> tuple[int, list[bool]]:
    """Return how many constants, and which, are negative where every generator is 1/2 and every radicand positive."""

    def is_negative(poly: Poly) -> bool:
        if len(poly) == 1:
            return bool(poly.leading_coefficient() < 0)
        top = poly.total_degree()
        return bool(sum(number << int(top - sum(powers)) for powers, number in poly.terms()) < 0)

    output, template = variant.output, variant.template
    values = [*map(variant.value, (*output.of_role(Role.SPEED), *output.of_role(Role.COEFFICIENT)))]
    if template.is_complex:  # a frequency has either sign, so the first speed is judged, and then the envelopes
        envelopes = [variant.reduce(*output.ratio(profile)) for profile in template.profiles]
        values = [*values[: min(len(template.continuous_phase), 1)], *envelopes]
    signs = []
    for above, below in values:
        divided = [square for square, _ in variant.radicands if not square.is_constant() and not below % square]
        signs.append(sum(map(is_negative, (above, below, *divided))) % 2 == 1)
    return 0 if template.is_complex else sum(signs), signs


def _is_same(first: Variant, second: Variant) -> bool:
    if first.radicands != second.radicands or not all(poly in second.conditions for poly in first.conditions):
        return False
    pairs = ((value, second.values[index]) for index, value in first.values.items())
    return all(a == b or first.reduce(a[0] * b[1] - a[1] * b[0], first.output.one)[0].is_zero() for a, b in pairs)


def _mirrored(variant: Variant) -> Iterator[Variant]:
    images = (_image(variant, symmetry) for symmetry in variant.template.symmetries)
    return (image for image in images if image is not None)


def _image(variant: Variant, symmetry: Mapping[str, Poly]) -> Variant | None:
    """Return the same waves under other constants, or None if that takes more than new signs for the free ones."""
    output = variant.output
    values, own, flipped = dict(variant.values), generators_of(output.ring), set()
    for name, source in symmetry.items():
        index, source = names_of(output.ring).index(name), output.poly(source)
        above, below = variant.value(variables(source)[0])
        above = above * source.leading_coefficient()
        if index in values:
            values[index] = above, below
        elif below.is_one() and above == -own[index]:
            flipped.add(index)
        elif (above, below) != (own[index], output.one):
            return None

    def renamed(ratio: Ratio) -> Ratio:
        above, below = reflected(ratio[0], flipped), reflected(ratio[1], flipped)
        return (-above, -below) if below.leading_coefficient() < 0 else (above, below)

    return replace(
        variant,
        values={index: renamed(value) for index, value in values.items()},
        radicands=tuple(map(renamed, variant.radicands)),
        conditions=tuple([positive(reflected(poly, flipped)) for poly in variant.conditions]),
    )

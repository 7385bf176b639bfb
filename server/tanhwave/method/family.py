"""A family of waves: what step 5 builds and every output shows. It is plain data, safe to send between processes."""

from dataclasses import dataclass, field
from fractions import Fraction
from typing import Literal

from tanhwave.language import Member, symbols, write_relation
from tanhwave.language.expressions import Number, Power, Symbol
from tanhwave.language.model import Assumption, SolutionBlock, System
from tanhwave.method.shape import WaveShape

Degrees = tuple[int, ...]
"""A degree for each function of the system, in order."""


@dataclass(frozen=True, slots=True)
class IsReal:
    """The demand that a constant be real, where a `where` line fixes it and may give it complex values."""

    name: str

    @property
    def inequality(self) -> Assumption:
        return Assumption(Power(Symbol(self.name), Number(Fraction(2))), ">", Number(Fraction(0)))


@dataclass(frozen=True, slots=True)
class Reality:
    """When a wave is real, given that its parameters, free constants and variables are.

    >>> system = System(None, (), ("x",), ("u",), (), ())
    >>> [reality.texts(system) for reality in (Reality(), Reality(never=True), Reality((IsReal("d"),)))]
    [(), ('false',), ('d^2 > 0',)]
    """

    demands: tuple[Assumption | IsReal, ...] = ()
    """It is real if all of these hold. Their sides are in the normal form of the language."""
    never: bool = False
    """Whether no real constants make it real. Then there are no demands."""

    @property
    def inequalities(self) -> tuple[Assumption, ...]:
        return tuple(each.inequality if isinstance(each, IsReal) else each for each in self.demands)

    def is_everywhere(self, system: System) -> bool:
        """Return whether the demands are on constants alone, and do not hold on a part of the line only."""
        variables = {*system.lattice, *system.continuous}
        return all(variables.isdisjoint(symbols(side)) for line in self.inequalities for side in line.sides)

    def texts(self, system: System) -> tuple[str, ...]:
        """Return the inequalities in the plain spelling, or `false` for a wave that is never real."""
        return ("false",) if self.never else tuple(write_relation(each, system) for each in self.inequalities)


@dataclass(frozen=True, slots=True)
class Family:
    """One solution block with all that is known of it. `language.members` gives its formulas for each sign of a ±."""

    text: str
    """The block as it is inserted, with its comment, LF line ends and a final one."""
    block: SolutionBlock = field(compare=False)
    """What the verifier has read from that text, and passed."""
    degrees: Degrees
    free: tuple[str, ...]
    reality: Reality
    """It is the same for both signs."""
    verified: Literal["exact", "numeric"]
    domain: Literal["complex", "real"]
    """For which values of its constants it is verified."""
    shapes: tuple[tuple[WaveShape, WaveShape], ...] = field(default=(), compare=False)
    """What each function is, for the upper and for the lower signs, in the names of the block.

    For a complex field, it is what the modulus is.
    """
    description: str = field(default="", compare=False)
    """The same in one line, as the block's comment has it."""

    @property
    def ansatz(self) -> str:
        return self.block.label

    @property
    def is_singular(self) -> bool:
        """Return whether one of its functions has a singularity on the real line, whatever its constants are."""
        return any(upper.is_singular and lower.is_singular for upper, lower in self.shapes)

    @property
    def is_flat(self) -> bool:
        """Return whether no function changes in size, as where only the phase of a complex field has a kink."""
        return bool(self.shapes) and all(shape.kind == "constant" for pair in self.shapes for shape in pair)

    def shapes_of(self, member: Member) -> dict[str, WaveShape]:
        """Return what each function is for one sign, with the abbreviations written out."""
        pairs = zip(member.functions, self.shapes, strict=True)
        return {name: signs[member.sign == "-"].expanded(self.block, member.sign) for name, signs in pairs}

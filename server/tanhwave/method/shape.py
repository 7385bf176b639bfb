"""What a function of a wave looks like along its phase xi. It is plain data, safe to send between processes."""

from dataclasses import dataclass, replace
from typing import Literal

from tanhwave.language import members
from tanhwave.language.expressions import Expr
from tanhwave.language.model import Assumption, Definition, SolutionBlock

WaveKind = Literal["front", "pulse", "periodic", "constant", "unbounded", "singular", "complex", "unknown"]
"""A front has two different limits, and a pulse one. An unbounded function grows like xi at one end or at both, or
has a ramp. A singular one is never regular on the real line, and a complex one never real; a periodic one may be
either."""

Backdrop = Literal["ramp", "two ramps", "exponential"]
"""A wave stands on a ramp, or leads from one ramp to another of a new slope, or is under an exponential factor."""

Singularity = Literal["pole", "logarithm", "jump"]
"""The last two are where the argument of a logarithm is zero or infinite, and where that of an arctangent is."""


@dataclass(frozen=True, slots=True)
class WaveShape:
    """It holds for the real constants that make the wave real, apart from special values at which it degenerates."""

    kind: WaveKind
    ends: tuple[Expr | None, ...] = ()
    """The limits as xi goes to -infinity and to +infinity, with None where it grows; or nothing if it has none."""
    singularity: Singularity | None = None
    """What it has on the real line, or may have."""
    regular_if: tuple[Assumption, ...] | None = ()
    """It escapes its singularity exactly if all of these hold. With none it never does, and None is undecided."""
    wave: "WaveShape | None" = None
    """The shape that it has without its backdrop, or where the `provided` inequalities hold."""
    backdrop: Backdrop | None = None
    provided: tuple[Assumption, ...] = ()

    @property
    def innermost(self) -> "WaveShape":
        """The shape of the wave itself, apart from all backdrops and provisos."""
        return self.wave.innermost if self.wave else self

    @property
    def is_singular(self) -> bool:
        """Return whether it has a singularity on the real line whatever its constants are."""
        return bool(self.singularity) and self.regular_if == ()

    def expanded(self, block: SolutionBlock, sign: str) -> "WaveShape":
        """Return the shape of one member of its block, without ± and abbreviations."""

        def written_out(lines: tuple[Assumption, ...]) -> tuple[Assumption, ...]:
            return tuple(
                Assumption(expanded(each.left, block, sign), each.relation, expanded(each.right, block, sign))
                for each in lines
            )

        return replace(
            self,
            ends=tuple(end and expanded(end, block, sign) for end in self.ends),
            regular_if=self.regular_if and written_out(self.regular_if),
            wave=self.wave and self.wave.expanded(block, sign),
            provided=written_out(self.provided),
        )


def expanded(expr: Expr, block: SolutionBlock, sign: str) -> Expr:
    """Return a formula in the names of a block as it reads for one sign, with the abbreviations written out."""
    signs = members(SolutionBlock("", block.abbreviations, (Definition("", expr),), ()))
    return signs[-1 if sign == "-" else 0].functions[""]

"""The shapes of a family in one line, for the comment of its block."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from functools import partial

from tanhwave.language import map_children, write, write_relation
from tanhwave.language.expressions import Call, Expr, Symbol
from tanhwave.language.model import Assumption, SolutionBlock, System
from tanhwave.language.wording import Prose, marked
from tanhwave.method.shape import Singularity, WaveKind, WaveShape
from tanhwave.method.step5_families.shape.constants import ZERO

Outline = Callable[[WaveShape], str]

_LONG_ENDS, _LONG_CONDITIONS = (56, 24, 8), 48
"""Characters past which formulas are left out. For the ends, it is the first number with which they all fit."""
_ALL_ENDS = 104

_SINGULARITIES: dict[Singularity, str] = {
    "pole": "poles on the real line",
    "logarithm": "logarithmic singularities on the real line",
    "jump": "jumps where its arctangent changes branch",
}
_ON_A_RAMP: dict[WaveKind, str] = {
    "front": "kink on a ramp",
    "pulse": "pulse on a ramp",
    "periodic": "periodic wave on a ramp",
    "constant": "ramp",
}


def description(
    system: System,
    block: SolutionBlock,
    shapes: Sequence[tuple[WaveShape, WaveShape]],
    is_real: bool,
    envelopes: Mapping[int, str] = {},
) -> Prose:
    """Return what each function is. Those of which the same is said are named together.

    `envelopes` has the names of the waves of complex functions, whose shapes are those of the squares of their moduli.
    """
    words = _Words(system, block, [shape for pair in shapes for shape in pair])
    said: dict[str, list[str]] = {}
    for index, (name, (upper, lower)) in enumerate(zip(system.functions, shapes, strict=True)):
        outline = partial(words.of_envelope, name, envelopes[index]) if index in envelopes else None
        if text := words.of_signs(upper, lower, is_real, outline):
            said.setdefault(text, []).append(f"${name}$")
    line = "; ".join(f"{', '.join(names)}: {text}" if len(shapes) > 1 else text for text, names in said.items())
    if is_real:
        return Prose(line)
    return Prose(f"complex wave; along its phase, {line}" if line else "complex wave")


class _Words:
    def __init__(self, system: System, block: SolutionBlock, shapes: Sequence[WaveShape]) -> None:
        self._system, self._block = system, block
        ends = {id(end): end for shape in shapes for end in shape.innermost.ends if end}
        self._texts = {key: write(end, system) for key, end in ends.items()}
        lengths = [len(text) for text in {*self._texts.values()}]
        fitting = (most for most in _LONG_ENDS if sum(each for each in lengths if each <= most) <= _ALL_ENDS)
        self._longest = next(fitting, 0)

    def of_signs(self, upper: WaveShape, lower: WaveShape, is_real: bool, outline: Outline | None) -> str:
        say = partial(self._real, outline or self._outline) if is_real else self._complex
        first = say(upper)
        if lower is upper or (second := say(lower)) == first:
            return first
        if lower == _reversed(upper):
            return f"{first} (lower sign: the reverse)"
        return f"{first} (lower sign: {second})" if first and second else ""

    def of_envelope(self, function: str, name: str, shape: WaveShape) -> str:
        ends, intensity = self._ends(shape), f"abs({function})^2"
        if shape.kind == "front" and ends:
            return f"{name}, with ${intensity}$ from {ends[0]} to {ends[1]}"
        if shape.kind == "pulse" and shape.ends[0] != ZERO:
            return f"{name} on ${intensity} = {ends[0].strip('$')}$" if ends else f"{name} on a background"
        return name

    def _real(self, outlined: Outline, shape: WaveShape) -> str:
        outline, shape = self._in_its_setting(outlined, shape), shape.innermost
        if shape.singularity is None or shape.kind == "unknown":
            return outline
        fault = _SINGULARITIES[shape.singularity]
        if shape.regular_if is None:
            return f"{outline}, perhaps with {fault}"
        if not shape.regular_if:
            return f"{outline}, with {fault}" if outline else f"with {fault}"
        lines = [write_relation(self._named_line(each), self._system) for each in shape.regular_if]
        if sum(map(len, lines)) > _LONG_CONDITIONS:
            return f"{outline}, perhaps with {fault}"
        return f"{outline} if {' and '.join(f'${line}$' for line in lines)}, otherwise with {fault}"

    def _in_its_setting(self, outlined: Outline, shape: WaveShape) -> str:
        """Return the outline of a wave, with its backdrop and with the inequalities for which it holds."""
        if (wave := shape.wave) is None:
            return outlined(shape)
        if shape.backdrop == "two ramps":
            return "change of slope between two ramps"
        if shape.backdrop == "ramp" and wave.wave is None:
            return _ON_A_RAMP.get(wave.kind, "wave on a ramp")
        outline = self._in_its_setting(outlined, wave)
        if shape.backdrop == "exponential" and wave.kind == "constant":
            return "exponential"
        if shape.backdrop:
            return f"{outline or 'wave'}, {'on a ramp' if shape.backdrop == 'ramp' else 'times an exponential'}"
        lines = marked([write_relation(self._named_line(each), self._system) for each in shape.provided])
        return f"{outline or 'wave'} for {' and '.join(lines)}"

    def _outline(self, shape: WaveShape) -> str:
        ends = self._ends(shape)
        match shape.kind:
            case "front" if ends:
                return f"front from {ends[0]} to {ends[1]}"
            case "pulse" if ends:
                return f"pulse on {ends[0]}"
            case "periodic" if self._system.lattice:
                return "periodic in its phase"
            case "unbounded" | "singular" if None in shape.ends:
                return f"grows linearly at {'one end' if any(shape.ends) else 'both ends'}"
            case "singular":
                return _limits(ends)
            case "unknown":
                return ""
        return shape.kind

    def _complex(self, shape: WaveShape) -> str:
        """Return what is true of the function for real values of its phase, which need not be real anywhere."""
        outline = _limits(self._ends(shape)) if shape.kind == "complex" else shape.kind
        fault = f"with {_SINGULARITIES[shape.singularity]}" if shape.singularity and shape.is_singular else ""
        return ", ".join(filter(None, (outline, fault)))

    def _ends(self, shape: WaveShape) -> list[str]:
        """Return both limits, or nothing if one is missing or long."""
        texts = [self._texts[id(end)] for end in shape.ends if end]
        return marked(texts) if len(texts) == 2 and max(map(len, texts)) <= self._longest else []

    def _named_line(self, line: Assumption) -> Assumption:
        """Return the inequality with each root under the name that the block gives it."""
        names: dict[Expr, Expr] = {
            each.value: Symbol(each.name) for each in self._block.abbreviations if isinstance(each.value, Call)
        }

        def named(expr: Expr) -> Expr:
            expr = map_children(expr, named)
            return names.get(expr, expr)

        return Assumption(named(line.left), line.relation, named(line.right))


def _reversed(shape: WaveShape) -> WaveShape:
    return replace(shape, ends=shape.ends[::-1], wave=shape.wave and _reversed(shape.wave))


def _limits(ends: Sequence[str]) -> str:
    if not ends:
        return ""
    return f"tends to {ends[0]}" if ends[0] == ends[1] else f"from {ends[0]} to {ends[1]}"

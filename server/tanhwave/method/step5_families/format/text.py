"""The lines of a solution block."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import count

from tanhwave.algebra import Poly, lowest_terms
from tanhwave.algebra.points import GenericPoint
from tanhwave.language import limits, map_children, substitute, symbols, walk, write
from tanhwave.language.expressions import (
    Call,
    Constant,
    Expr,
    Number,
    Product,
    Quotient,
    Sum,
    Symbol,
)
from tanhwave.language.model import System
from tanhwave.method.ansatz.template import Branch, Quantity, Ratio, Role
from tanhwave.method.printing import ScaledPowers, polynomial_expression, sum_expression
from tanhwave.method.sketch import Functions, Sketch
from tanhwave.method.step5_families.bounds import TooLong
from tanhwave.method.step5_families.deduplicate.signs import ExplicitWave
from tanhwave.method.step5_families.format.carriers import carrier_phases, envelopes
from tanhwave.method.step5_families.format.equations import equations
from tanhwave.method.step5_families.format.formulas import Writer
from tanhwave.method.step5_families.format.layout import Piece, WrittenTerm
from tanhwave.method.step5_families.output_ring import OutputRing
from tanhwave.method.step5_families.parametrise.orders import plain_order, shown_chain
from tanhwave.method.step5_families.reality.atoms import Atoms

LONGEST_NUMBER = 3 * limits.DIGITS
"""The reader takes no number of more bits."""
_LONG_RADICAL, _LONG_LINE = 16, 72
"""Past these numbers of characters, a root and the phase are easier to read under names of their own."""
_SHORT_PHASE = 8
"""A phase such as pi*n needs no name, however long its line is."""
_SWAP_SIGNS = str.maketrans("±∓", "∓±")


def block_lines(system: System, wave: ExplicitWave, functions: Sequence[Expr] = ()) -> list[str]:
    """Return the lines of a block, without its heading and comment. `functions` replace those of the wave."""
    template, output = wave.template, wave.output
    writer = Writer(output, wave.radicands)
    sketch = _sketch(system, wave, writer, tuple(functions))
    lines: list[tuple[Expr, Expr]] = [(Symbol(name), value) for name, value in sketch.phases.items()]
    lines += zip(map(Symbol, system.functions), sketch.functions, strict=True)
    lines += [(each.left, each.right) for each in sketch.conditions]
    names = _fresh_names(system, [expr for line in lines for expr in line])
    for placeholder, radical in reversed([*sketch.roots.items()]):
        lines = _abbreviated(lines, placeholder, radical, names, system)
    lines, base = _with_readable_numbers(lines, names)
    for name in (*[*sketch.phases][1:], template.xi):
        lines = _with_inline(lines, name, system, always=name in sketch.unnamed)
    texts = [f"{write(left, system)} = {write(right, system)}" for left, right in lines]
    first = len(texts) - len(sketch.conditions)
    texts[first:] = [f"where {text}" for text in (*base, *texts[first:])]
    return with_plus_first(texts)


def with_plus_first(texts: list[str]) -> list[str]:
    """Return the lines of a block with its two signs exchanged, if its first double sign is ∓."""
    if next((sign for text in texts for sign in text if sign in "±∓"), "") == "∓":
        return [text.translate(_SWAP_SIGNS) for text in texts]
    return texts


def polynomial_text(poly: Poly, quantities: Sequence[Quantity], system: System) -> str:
    return write(polynomial_expression(poly, [quantity.value for quantity in quantities]), system)


def conditions_text(branch: Branch, system: System) -> list[str]:
    """Return what a branch demands of everything but the coefficients, such as `alpha = -1` and `c = 0`."""
    template = branch.template
    try:
        chain = shown_chain(branch, GenericPoint(branch.component), plain_order(template))
    except TooLong:
        return ["its constants meet conditions that are too long to show"]
    output = OutputRing(template.quantities)
    polys = [poly for variable, poly in chain if Role.NUMBER < template.quantities[variable].role < Role.COEFFICIENT]
    lines = equations([output.poly(poly) for poly in polys if poly not in template.relations], Writer(output))
    return [f"{write(line.left, system)} = {write(line.right, system)}" for line in lines]


def _sketch(system: System, wave: ExplicitWave, writer: Writer, functions: Functions) -> Sketch:
    """Return the block in the user's functions and variables. `functions` are those, if they are known already."""
    template = wave.template
    conditions = tuple(equations(wave.conditions, writer, wave.quotients))
    taken = frozenset((*system.names, *system.domains.real, *system.domains.complex, *template.variables))
    roots = {
        symbols(label)[0]: _radical(each, writer)
        for label, each in zip(wave.output.labels, wave.radicands, strict=False)
    }
    phases = {template.xi: _phase(wave, writer)}
    if template.is_complex:
        phases |= carrier_phases(wave, writer)
        profiles = envelopes(wave, writer)
    else:
        functions = functions or _simplified(wave, writer)
        profiles = functions or tuple(writer.profile(each).expr for each in wave.profiles[: len(system.functions)])
    sketch = Sketch(phases, profiles, conditions, roots, taken)
    for change in reversed(template.substitution.history):
        if not (functions and change.replacements):
            sketch = change.rewritten(sketch, wave, writer)
    return sketch


def _simplified(wave: ExplicitWave, writer: Writer) -> Functions:
    """Return the user's functions, simplified as a whole, if they are others than the profiles and rational in them."""
    substitution, output = wave.template.substitution, wave.output
    if not any(change.replacements for change in substitution.history) or wave.unknowns:
        return ()
    labels = [*output.labels, Symbol("±")]
    quotients = (Quotient(*(polynomial_expression(poly, labels) for poly in each)) for each in wave.profiles)
    atoms = Atoms(functions := substitution.restore(tuple(quotients)))
    if not all(label in labels for label in atoms.labels):
        return ()
    images = [*(output.ring.gen(labels.index(label)) for label in atoms.labels), output.one]
    ratios = ([poly.compose(*images, ctx=output.ring) for poly in atoms.ratio(each)] for each in functions)
    return tuple(writer.profile(lowest_terms(*each)).expr for each in ratios)


def _phase(wave: ExplicitWave, writer: Writer) -> Expr:
    terms, variables = [], iter(wave.template.variables)
    for summands, variable in zip(wave.template.lattice_phase, variables, strict=False):
        parts = [WrittenTerm(multiple, above=(Piece(Symbol(name)),)) for multiple, name in summands]
        if len(parts) > 1:
            parts = [WrittenTerm(1, above=(Piece(parts),))]
        terms += [part.times(Symbol(variable)) for part in parts]
    for speed, variable in zip(wave.speeds, variables, strict=True):
        if not speed[0].is_zero():
            terms.append(writer.term(*speed).times(Symbol(variable)))
    return Sum((*(term.expr for term in terms), Symbol(wave.template.delta)))


def _radical(radicand: Ratio, writer: Writer) -> Expr:
    above, below = radicand
    if above.is_constant() and below.is_one() and above.leading_coefficient() < 0:
        return Constant("I") if (-above).is_one() else Product((_radical((-above, below), writer), Constant("I")))
    return Call("sqrt", (writer.term(above, below).expr,))


def _abbreviated(
    lines: list[tuple[Expr, Expr]], placeholder: str, radical: Expr, names: Iterator[str], system: System
) -> list[tuple[Expr, Expr]]:
    """Return the lines with the radical written out, or named in a first line if it is long and recurs."""
    if _uses(lines, placeholder) > 1 and len(write(radical, system)) > _LONG_RADICAL:
        name = Symbol(next(names))
        return [(name, radical), *_replaced(lines, placeholder, name)]
    return _replaced(lines, placeholder, radical)


def _with_readable_numbers(
    lines: list[tuple[Expr, Expr]], names: Iterator[str]
) -> tuple[list[tuple[Expr, Expr]], list[str]]:
    """Write each number that is too long for the reader in powers of a name, and also return that name's equation."""

    def is_long(expr: Expr) -> bool:
        return type(expr) is Number and expr.value.numerator.bit_length() > LONGEST_NUMBER

    if not any(is_long(node) for line in lines for side in line for node in walk(side)):
        return lines, []
    name, step = next(names), limits.DIGITS // limits.EXPONENT - 1

    def spelled(expr: Expr) -> Expr:
        if not (isinstance(expr, Number) and is_long(expr)):
            return map_children(expr, spelled)
        rest, terms = int(expr.value), list[ScaledPowers]()
        for power in count(0, step):
            rest, digits = divmod(rest, 10 ** (step * limits.EXPONENT))
            terms += [(digits, [(Symbol(name), power)] if power else [])] if digits else []
            if not rest:
                break
        return sum_expression(reversed(terms))

    return [(spelled(left), spelled(right)) for left, right in lines], [f"{name} = 10^{limits.EXPONENT}"]


def _with_inline(lines: list[tuple[Expr, Expr]], phase: str, system: System, always: bool) -> list[tuple[Expr, Expr]]:
    """Return the lines without that for a phase, if it is used once, as a whole argument, and that stays short."""
    place = [left for left, _ in lines].index(Symbol(phase))
    rest = [*lines[:place], *lines[place + 1 :]]
    if always:
        return _replaced(rest, phase, lines[place][1])
    if _uses(rest, phase) != 1:
        return lines
    user = next(right for _, right in rest if phase in symbols(right))
    own = len(write(lines[place][1], system))
    is_short = own <= _SHORT_PHASE or own + len(write(user, system)) <= _LONG_LINE
    whole = Symbol(phase), Product((Constant("I"), Symbol(phase)))
    is_whole = any(isinstance(node, Call) and node.arguments[0] in whole for node in walk(user))
    return _replaced(rest, phase, lines[place][1]) if is_short and is_whole else lines


def _uses(lines: list[tuple[Expr, Expr]], name: str) -> int:
    return [node.name for line in lines for side in line for node in walk(side) if type(node) is Symbol].count(name)


def _replaced(lines: list[tuple[Expr, Expr]], name: str, value: Expr) -> list[tuple[Expr, Expr]]:
    return [(substitute(left, {name: value}), substitute(right, {name: value})) for left, right in lines]


def _fresh_names(system: System, exprs: Iterable[Expr]) -> Iterator[str]:
    taken = {*system.lattice, *system.continuous, *system.functions, *system.parameters}
    taken.update(name for expr in exprs for name in symbols(expr))
    candidates = (letter + (str(number) if number else "") for number in count() for letter in "rsq")
    yield from (name for name in candidates if name not in taken)

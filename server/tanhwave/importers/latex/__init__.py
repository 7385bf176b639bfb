"""This package reads the models of a LaTeX text as systems, and the solutions printed after them as their blocks.

Each formula with a shift or a derivative is a system. One that has fewer equations than unknowns goes on in the next.
"""

import re
from collections.abc import Collection, Iterator, Sequence

from tanhwave.importers.assembly import Model, block_text, checked_text, spelled, system_of
from tanhwave.importers.latex.roles import ANY_SUBSCRIPT, LETTER, USUAL_SITES, Roles, roles_of, skeleton
from tanhwave.importers.latex.source import formulas
from tanhwave.importers.latex.syntax import LatexParser
from tanhwave.importers.latex.tokens import equations, has_equals
from tanhwave.importers.output import Draft
from tanhwave.importers.tokens import Lexeme, Unbalanced
from tanhwave.importers.tree import Tree, check_size, hull, nodes_of
from tanhwave.language.diagnostics import Span, Unreadable
from tanhwave.language.model import System

_MOVES = re.compile(
    r"[∂'.]|_\{?,?\d*[xyztτξ]|\^\{[^\W\d][+-]\d\}|_\{[^{}]*[+-]|\([nmjk][+-]\d[,)]|\}\{d|/d|_\{([^\W\d])\1"
)

_AT_A_POINT = re.compile(rf"\.?{LETTER}'*{ANY_SUBSCRIPT}?\((?:{LETTER},)*0(?:,{LETTER})*\)=")
_OPERATOR = re.compile(rf"Δ(?:_.|\^.)*+({LETTER})")
_APPLICATION = re.compile(rf"(?<![_^])({LETTER})\((?=({LETTER}){ANY_SUBSCRIPT}?(\))?)")
_USUAL_FUNCTIONS = "fFVW"


def read(text: str, output: Draft) -> None:
    reader = _DocumentReader(output, manuscript=r"\begin{document}" in text)
    for formula in formulas(text):
        statements = equations(formula)
        if any(has_equals(each) and _is_of_interest(each) for each in statements):
            reader.formula(statements)
    reader.finish()


def _is_of_interest(tokens: Sequence[Lexeme]) -> bool:
    return any(token.kind == "builtin" for token in tokens) or bool(_MOVES.search(skeleton(tokens)))


class _DocumentReader:
    def __init__(self, output: Draft, manuscript: bool) -> None:
        self._output = output
        self._manuscript = manuscript
        self._waiting: list[Tree] = []
        """Equations that are still fewer than their unknowns."""
        self._sources: dict[Span, Sequence[Lexeme]] = {}
        self._system: System | None = None
        self._lost_system = False

    def formula(self, statements: Sequence[Sequence[Lexeme]]) -> None:
        for condition in (each for each in statements if _AT_A_POINT.match(skeleton(each))):
            self._output.note(_span(condition), "This is an initial or boundary condition, and is left out.")
        statements = [each for each in statements if not _AT_A_POINT.match(skeleton(each))]
        roles = roles_of(statements)
        parsed = [self._equation(each, roles) for each in statements if has_equals(each)]
        found = [equation for equation in parsed if equation]
        if len(found) < len(parsed):
            self.finish()
            self._system, self._lost_system = None, True
            return
        for remark in (each for each in statements if not has_equals(each)):
            self._output.note(_span(remark), "This is no equation, and is left out.")
        if all(_is_definition(equation) for equation in found):
            self.finish()
            self._solution(found)
            return
        functions = _functions([*self._waiting, *found])
        for equation in found:
            if any(node.text in functions for node in equation.walk()):
                self._waiting.append(equation)
            elif functions:
                self._output.note(equation.span, "This equation has no unknown function, and is left out.")
        if len(self._waiting) >= len(functions) or self._manuscript:
            self.finish()

    def finish(self) -> None:
        found, self._waiting = self._waiting, []
        if not found:
            return
        self._system, self._lost_system = None, True
        model = Model(tuple(self._with_imaginary_unit(found)), _sites(found))
        if self._manuscript and len(found) != len(_functions(found)):
            self._output.note(model.span, "This formula is left out: it has not one equation for each unknown.")
            return
        with self._output.attempt():
            system = system_of(model)
            self._output.add(checked_text(system, model.span))
            self._system, self._lost_system = system, False
            self._warn(model, system)

    def _warn(self, model: Model, system: System) -> None:
        functions = _functions(model.equations)
        for equation in model.equations:
            for span, message in _doubts(self._sources[equation.span], functions):
                self._output.note(span, message, "warning")
        if len(system.equations) != len(system.functions):
            message = f"The unknowns are read as {', '.join(system.functions)}, and there is not one equation for each."
            self._output.note(model.span, message, "warning")

    def _equation(self, tokens: Sequence[Lexeme], roles: Roles) -> Tree | None:
        with self._output.attempt():
            try:
                equation = LatexParser(tokens, roles).equation()
            except Unreadable as error:
                # Most formulas of a whole manuscript are not models, and so are no errors.
                if not self._manuscript or isinstance(error, Unbalanced):
                    raise
                self._output.note(error.diagnostic.span, f"This formula is left out: {error}")
                return None
            check_size(equation)
            self._sources[equation.span] = tokens
            return equation
        return None

    def _solution(self, definitions: Sequence[Tree]) -> None:
        functions = self._system.functions if self._system else tuple(map(spelled, _functions(definitions)))
        abbreviations = [each for each in definitions if spelled(each.parts[0].text) not in functions]
        given = [each for each in definitions if spelled(each.parts[0].text) in functions]
        if not given:
            return
        if self._lost_system or len(given) != len(functions):
            span = _span(definitions)
            self._output.note(
                span, "This formula is left out: it is not a solution of a system that was read above it."
            )
            return
        with self._output.attempt():
            self._output.add(block_text(self._with_imaginary_unit([*abbreviations, *given]), self._system))

    def _with_imaginary_unit(self, found: Sequence[Tree]) -> Sequence[Tree]:
        """`i` is the imaginary unit, unless it counts sites."""
        units = [node for node in nodes_of("name", found) if node.text == "i"]
        if not units or any(inner.text == "i" for use in nodes_of("function", found) for inner in use.walk()):
            return found
        self._output.note(units[0].span, "`i` is read as the imaginary unit.")

        def replaced(node: Tree) -> Tree:
            if (node.kind, node.text) == ("name", "i"):
                return Tree("constant", "I", (), node.span)
            return node.with_parts(tuple(map(replaced, node.parts)))

        return [replaced(equation) for equation in found]


def _doubts(tokens: Sequence[Lexeme], functions: Collection[str]) -> Iterator[tuple[Span, str]]:
    """Yield each place that was read as a product, where its author may have meant something else."""
    text = skeleton(tokens)
    for match in _OPERATOR.finditer(text):
        if match[1] in functions:
            advice = "If it is a Laplacian or a difference, write it out."
            yield tokens[match.start()].span, f"This is read as a parameter. {advice}"
    for match in _APPLICATION.finditer(text):
        letter, argument, alone = match.groups()
        if letter not in functions and argument in functions and (alone or letter in _USUAL_FUNCTIONS):
            advice = "If it is a function, write it out."
            yield tokens[match.start()].span, f"This is read as a parameter that multiplies the bracket. {advice}"


def _span(items: Sequence[Lexeme | Tree]) -> Span:
    return hull(items[0].span, items[-1].span)


def _sites(found: Sequence[Tree]) -> tuple[str, ...]:
    """The lattice variables: the `m` of `u_{n+1,m}` is one although it is never shifted."""
    by = {x.text for node in nodes_of("derivative", found) for x in node.parts[1:]}
    slots = (slot for use in nodes_of("function", found) for slot in use.parts)
    names = (
        slot.parts[0].text if slot.parts else slot.text for slot in slots if slot.parts or slot.text in USUAL_SITES
    )
    return tuple(name for name in dict.fromkeys(names) if name not in by)


def _functions(found: Sequence[Tree]) -> dict[str, None]:
    return dict.fromkeys(use.text for use in nodes_of("function", found))


def _is_definition(equation: Tree) -> bool:
    """Whether it gives a name, or a function at the plain site, in closed form."""
    left, right = equation.parts
    alone = left.kind in ("name", "function") and all(site.kind == "name" for site in left.parts)
    return alone and not any(node.kind in ("function", "derivative") for node in right.walk())

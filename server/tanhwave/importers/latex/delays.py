r"""Which brackets after a letter hold arguments, as in `u(t - \tau)`, and which a factor, as in `k(x - ct)`.

That depends on which letters are functions and which are variables, so a formula is read once to find them.
"""

import re
from collections.abc import Collection, Sequence
from dataclasses import dataclass

from tanhwave.importers.arguments import TIME
from tanhwave.importers.latex.conjugates import unmarked
from tanhwave.importers.latex.roles import ANY_SUBSCRIPT, USUAL_SITES, Roles
from tanhwave.importers.tree import Tree, nodes_of
from tanhwave.language import limits

_INDEXED = re.compile(rf".{ANY_SUBSCRIPT}")
_RAISED_OR_BELOW = r"{0}\^|[/^(]{0}|\}}\{{{0}"


@dataclass(frozen=True, slots=True)
class Letters:
    """What a first reading has shown of the letters of a formula."""

    functions: frozenset[str] = frozenset()
    variables: frozenset[str] = frozenset()
    is_model: bool = False
    """False for closed formulas. In a model any letter at a delayed time is a function."""


def letters_of(equations: Sequence[Tree], earlier: Collection[str], is_model: bool) -> Letters:
    """Return the letters of these equations. The earlier functions are those of the same system."""
    uses = nodes_of("function", equations)
    functions = {unmarked(name)[0] for name in (*earlier, *(use.text for use in uses))}
    named = [part for use in uses for part in use.parts]
    named += [x for node in nodes_of("derivative", equations) for x in node.parts[1:]]
    variables = {TIME, *(node.text for node in named if node.kind == "name" and node.text)}
    return Letters(frozenset(functions), frozenset(variables - functions), is_model)


def holds_arguments(skeleton: str, start: int, letter: str, letters: Letters, roles: Roles) -> bool:
    """Whether a bracket opens at this place of the skeleton and holds the arguments of the letter before it."""
    entries = _entries(skeleton, start)
    if len(entries) != 1:
        usual = {*roles.lattice, *roles.continuous, *USUAL_SITES}
        return bool(entries) and all(not usual.isdisjoint(entry) for entry in entries)
    (entry,) = entries
    variable = next((name for name in entry if name in letters.variables), None)
    if variable is None:
        return False
    starts_shifted = entry[:2] in (f"{variable}+", f"{variable}-")
    has_function = not letters.functions.isdisjoint(entry)
    if letter[:1] not in letters.functions:
        is_delay = starts_shifted and variable == TIME and sum(name in letters.variables for name in entry) == 1
        return letters.is_model and is_delay and not has_function
    return starts_shifted or not (has_function or re.search(_RAISED_OR_BELOW.format(variable), entry))


def _entries(skeleton: str, start: int) -> list[str]:
    """Return the entries of the bracket that opens here, if any, without subscripts. A name such as `t_0` is a `?`."""
    if skeleton[start : start + 1] not in ("(", "["):
        return []
    entries: list[str] = []
    depth, first = 0, start + 1
    for index in range(start, len(skeleton)):
        depth += (skeleton[index] in "([{") - (skeleton[index] in ")]}")
        if depth > limits.NESTING:
            break
        if not depth or (depth == 1 and skeleton[index] == ","):
            entries.append(skeleton[first:index])
            first = index + 1
        if not depth:
            return [_INDEXED.sub(lambda found: "?" if found[0][0] in "xyzt" else found[0][0], each) for each in entries]
    return []

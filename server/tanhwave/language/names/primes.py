"""What a prime differentiates by, where the equations do not say: the variable in which the solutions are written.

Any t in the section settles it. Else `y(z) =` names the variable, or it is the first customary letter that a block uses
as one. A name that a block defines, or that a condition ties, is none. Nor is a parameter on which an equilibrium could
depend, as the r of `u' = r - u^2` with `u = sqrt(r)`.
"""

from collections.abc import Iterator, Sequence

from tanhwave.language.names.scope import Scope
from tanhwave.language.syntax.mentions import called_at, mention_at
from tanhwave.language.syntax.statements import Statement
from tanhwave.language.syntax.tokens import CLOSER, CLOSERS, SIGNS, Token
from tanhwave.language.vocabulary import WAVE_FUNCTIONS

LETTERS = ("x", "z", "xi", "tau", "X", "T", "Z", "zeta", "eta", "y", "r", "s")
_BESIDE_A_LATTICE = ("x", "z", "tau", "X", "T", "Z")
"""The others are common names for the amplitude or the phase of a standing wave."""

TokenLine = list[Token]


def variable_of_blocks(statements: Sequence[Statement], scope: Scope) -> str:
    """The variable of the primes, which is t unless the blocks show another."""
    first = next((index for index, line in enumerate(statements) if line.keyword == "solution"), len(statements))
    equations = [line.tokens for line in statements[:first] if not line.keyword]
    settings = [line.tokens for line in statements[:first] if line.keyword not in ("", "system")]
    lines = [line.tokens for line in statements[first:] if line.keyword in ("", "where") and line.tokens[1:]]
    if not lines or "t" in _names(*equations, *settings, *lines):
        return "t"
    for head in (mention_at(line, 0) for line in lines if _gives_a_function(line, scope)):
        for slot in (*head.slots, *head.round_slots):
            if slot.variable and not slot.shifted and slot.variable.text not in scope.kinds:
                return slot.variable.text
    parameters = _names(*equations) - scope.kinds.keys()
    formulas = [line for line in lines if _gives_a_function(line, scope) or _abbreviates(line, parameters)]
    constants = _names(*settings, *(line for line in lines if line not in formulas))
    constants.update(mention_at(line, 0).spelling for line in formulas)
    on_lattice = "lattice" in scope.kinds.values()
    constants |= (parameters if on_lattice else _of_equilibria(equations, formulas)) - {"x"}
    used = {name for line in formulas for name in _used_as_variables(line, scope, on_lattice)}
    if any(_gives_a_function(line, scope) and len(_names(line)) == 1 for line in formulas):
        used &= {"x"}  # beside a function that is a plain number, the others are likely to be constants too
    letters = _BESIDE_A_LATTICE if on_lattice else LETTERS
    return next((name for name in letters if name in used and name not in constants), "t")


def _names(*lines: TokenLine) -> set[str]:
    return {mention_at(line, at).spelling for line in lines for at, token in enumerate(line) if token.kind == "name"}


def _gives_a_function(line: TokenLine, scope: Scope) -> bool:
    return scope.kinds.get(scope.head(mention_at(line, 0))[0]) == "function"


def _abbreviates(line: TokenLine, parameters: set[str]) -> bool:
    head = mention_at(line, 0)
    return head.spelling not in parameters and (line[head.after].kind == "=" or bool(head.round_slots))


def _of_equilibria(equations: Sequence[TokenLine], formulas: Sequence[TokenLine]) -> set[str]:
    """The names in terms without a prime, unless it is the solutions alone that take exp, sin or the like of them."""
    names: set[str] = set()
    for line in equations:
        depth, start = 0, 0
        for index, token in enumerate(line):
            depth += (token.kind in CLOSER) - (token.kind in CLOSERS)
            if not depth and token.kind in (*SIGNS, "=", ",", ";", "end"):
                term, start = line[start : index + 1], index + 1
                if all(each.kind != "prime" for each in term):
                    names.update(each.text for each in term)
    return names - (_in_calls(formulas) - _in_calls(equations))


def _in_calls(lines: Sequence[TokenLine]) -> set[str]:
    """The names inside the built-in functions other than roots and inverses, with which equations are solved."""
    names: set[str] = set()
    for line in lines:
        inside, called = [False], ""
        for index, token in enumerate(line):
            if token.kind in CLOSER:
                inside.append(inside[-1] or called in WAVE_FUNCTIONS or called == "diff")
                called = ""
            elif token.kind in CLOSERS and len(inside) > 1:
                inside.pop()
            elif token.kind == "name":
                called = called_at(line, index) or ""
                names.update([token.text] * inside[-1])
    return names


def _used_as_variables(line: TokenLine, scope: Scope, on_lattice: bool) -> Iterator[str]:
    """The z of `u = z` is a constant. So is that of `z*tanh(d*n)` and of `tanh(d*n + z)`, which are standing waves."""
    depth = int(not _gives_a_function(line, scope))
    for index, token in enumerate(line):
        depth += (token.kind in CLOSER) - (token.kind in CLOSERS)
        if token.kind != "name" or mention_at(line, index).after != index + 1:
            continue
        before, after = line[index - 1].kind, line[index + 1].kind
        if on_lattice:
            if depth and not (before in (*SIGNS, *CLOSER, "=") and after in (*SIGNS, *CLOSERS, "end")):
                yield token.text
        elif token.text == "x" or depth or before in ("/", "^") or after in ("^", "superscript"):
            yield token.text

"""Which shifted names are continuous variables, and which brackets after a function hold a delayed argument.

The `t - 1` of `u[t - 1]` is a step on a lattice unless something shows that t is continuous. The brackets of
`u(t - tau)` have the shape of a factor, as those of `u(a - b)` do, until t is known to be a variable. They
stay a factor unless they plainly hold a delay: `u(1 - x)` is a product, and the parser warns of its other reading.
"""

from collections.abc import Iterable, Iterator, Mapping
from itertools import pairwise

from tanhwave.language.model import Kind
from tanhwave.language.names.scope import VARIABLES, Scope
from tanhwave.language.syntax.mentions import Mention, Mentions, Slot, entries_at
from tanhwave.language.syntax.tokens import CLOSER, CLOSERS, SIGNS, Token
from tanhwave.language.vocabulary import CALLABLE, CUSTOMARY_LATTICE, TIMES, USUAL_VARIABLES

_POWER = ("^", "superscript")


def variable_of(slot: Slot, kinds: Mapping[str, Kind]) -> Token | None:
    """Return the name that an entry of a site shifts or scales, such as the t of `tau + t` or the n of `N - n`."""
    names = [token for token in slot.tokens if token.kind == "name"]
    known = (token for token in names if kinds.get(token.text) in VARIABLES)
    usual = (token for token in names if token.text in USUAL_VARIABLES and token.text not in kinds)
    return next(known, None) or next(usual, slot.variable)


def continuous_though_shifted(found: Mentions, scope: Scope) -> set[str]:
    """Return the names that cannot count sites: they are differentiated by, or are shifted by no whole number.

    A customary letter of a lattice is never among them, since `u'[n] = u[n+1/2]` is more likely to be a slip.
    """
    names = {token.text for token in found.variables}
    names.update(letter.text for mark in found.marks for letter in scope.letters(mark.subscripts))
    sited = [mention for mention in found.mentions if mention.slots or mention.round_slots]
    variables = (variable_of(slot, scope.kinds) for mention in sited for slot in _delayed_slots(mention))
    names.update(variable.text for variable in variables if variable)
    if sited:
        names.update(_subscripts_that_are_no_sites(found, sited, scope))
    return names - CUSTOMARY_LATTICE


def _delayed_slots(mention: Mention) -> list[Slot]:
    """Return the entries that are no step on a lattice. An index such as that of `u_{t+1/2}` shows nothing."""
    is_index = len(mention.slots) == 1 and mention.slots[0].braced and not mention.subscripts
    slots = [] if is_index else [*mention.slots]
    if len(mention.round_slots) > 1:
        slots += mention.round_slots
    elif mention.has_marked_site:
        return [*(slot for slot in slots if slot.shifted and not slot.is_step), *mention.round_slots]
    else:
        slots += [slot for slot in mention.round_slots if slot.starts_shifted]
    return [slot for slot in slots if slot.shifted and not slot.is_step]


def _subscripts_that_are_no_sites(found: Mentions, sited: list[Mention], scope: Scope) -> Iterator[str]:
    """The t of `u_t` is the site in `u_{t+1} = u_t^2`, but not in `u_tt`, in `u_t[t]`, or beside `u(x, t - 1)`."""
    shifting: dict[str, set[tuple[str, ...]]] = {}  # the variables of the sites in which each time is shifted
    for slots in (mention.slots or mention.round_slots for mention in sited):
        for name in _variables(slot for slot in slots if slot.shifted):
            if name in TIMES:
                shifting.setdefault(name, set()).add(tuple(_variables(slots)))
    for name in _variables(slot for mention in sited for slot in mention.slots if slot.braced):
        shifting.pop(name, None)
    for mention in found.mentions:
        head, subscripts = scope.head(mention)
        if not subscripts or ("function" in scope.closed and scope.kinds.get(head) != "function"):
            continue
        letters = scope.letters(subscripts)
        tokens = [*letters, *(slot.variable for slot in (*mention.slots, *mention.round_slots) if slot.variable)]
        written = [token.text for token in sorted(tokens, key=lambda token: token.start)]
        for name in {letter.text for letter in letters}:
            sites = shifting.get(name, ())
            if written.count(name) > 1 or any(site != tuple(filter(site.__contains__, written)) for site in sites):
                yield name


def _variables(slots: Iterable[Slot]) -> list[str]:
    return [slot.variable.text for slot in slots if slot.variable]


def mark_arguments(mentions: Iterable[Mention], scope: Scope) -> bool:
    """Mark, in place, the brackets whose shape does not show that they are a site. Return whether there was any."""
    marked = [mark_argument(m, scope.kinds.get(scope.head(m)[0]) == "function", scope) for m in mentions]
    return any(marked)


def mark_argument(mention: Mention, is_function: bool, scope: Scope) -> bool:
    """Mark the bracket after one mention if it holds arguments, and return whether it was marked."""
    opener = mention.line[mention.after]
    if opener.kind not in ("(", "[", "_{") or opener.opens_site or opener.start > mention.end:
        return False
    if (opener.kind == "[" and mention.slots) or scope.has_round_site(mention):
        return False
    slots, _ = entries_at(mention.line, mention.after) or ([], 0)
    if len(slots) > 1:
        opener.opens_site = all(slot.variable for slot in slots) and any(slot.starts_shifted for slot in slots)
    elif slots and is_function and (variable := variable_of(slots[0], scope.kinds)):
        is_open = scope.kinds.get(variable.text) in VARIABLES and variable.text not in _variables(mention.slots)
        if is_open and _may_be_argument(slots[0], variable, scope):
            opener.may_change = variable.text
            opener.opens_site = opener.kind == "_{" or _is_delay(mention, slots[0], variable, scope)
    return opener.opens_site


def _is_delay(mention: Mention, slot: Slot, variable: Token, scope: Scope) -> bool:
    """Return whether the one entry of a bracket is too plainly a shifted variable to be a factor.

    In round brackets the variable has to come first. It also has to be the time, the only variable or that of a
    prime, or to take a step as on a lattice: `u(x - a)` is a common way to write a coefficient in a PDE.
    """
    if not _is_shifted_by_constant(slot, variable, scope):
        return False
    if mention.line[mention.after].kind == "[":
        return True
    is_evident = variable.text in TIMES or scope.continuous == (variable.text,) or bool(mention.primes)
    return variable is slot.tokens[0] and (is_evident or (slot.looks_shifted and not scope.lattice))


def _is_shifted_by_constant(slot: Slot, variable: Token, scope: Scope) -> bool:
    """Return whether the variable is a term of the entry, and the other terms are real constants."""
    names = [token.text for token in slot.tokens if token.kind == "name" and token is not variable]
    if any(scope.kinds.get(name) in (*VARIABLES, "function") or scope.is_imaginary_unit(name) for name in names):
        return False
    place = slot.tokens.index(variable)
    before, after = slot.tokens[:place], slot.tokens[place + 1 :]
    depth = sum((token.kind in CLOSER) - (token.kind in CLOSERS) for token in before)
    return not depth and (not before or before[-1].kind == "+") and (not after or after[0].kind in SIGNS)


def _may_be_argument(slot: Slot, variable: Token, scope: Scope) -> bool:
    """Return whether an entry can be a changed variable, unlike `1 - x^2`, `x*u + 1` and `1 + sin(t)`."""
    if slot.starts_shifted and variable is slot.tokens[0]:
        return True
    for left, right in pairwise(slot.tokens):
        if (left is variable and right.kind in _POWER) or (right is variable and left.kind in ("/", "^")):
            return False
    return all(scope.kinds.get(token.text) != "function" and token.text not in CALLABLE for token in slot.tokens)

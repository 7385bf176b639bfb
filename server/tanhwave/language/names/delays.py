"""Which shifted names are continuous variables, and which brackets after a function hold a delayed argument.

The `t - 1` of `u[t - 1]` is a step on a lattice unless something shows that t is continuous. The brackets of
`u(t - tau)` have the shape of a factor, as those of `u(a - b)` do, until t is known to be a variable.
"""

from collections.abc import Iterable, Iterator, Mapping
from itertools import pairwise

from tanhwave.language.model import Kind
from tanhwave.language.names.scope import VARIABLES, Scope
from tanhwave.language.syntax.mentions import Mention, Mentions, Slot, entries_at
from tanhwave.language.syntax.tokens import Token
from tanhwave.language.vocabulary import CALLABLE, CUSTOMARY_LATTICE, TIMES

_USUAL_VARIABLES = ("x", "t", "n")
_POWER = ("^", "superscript")


def variable_of(slot: Slot, kinds: Mapping[str, Kind]) -> Token | None:
    """Return the name that an entry of a site shifts or scales, such as the t of `tau + t` or the n of `N - n`."""
    names = [token for token in slot.tokens if token.kind == "name"]
    known = (token for token in names if kinds.get(token.text) in VARIABLES)
    usual = (token for token in names if token.text in _USUAL_VARIABLES and token.text not in kinds)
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
    elif slots and is_function:
        opener.opens_site = _is_argument(slots[0], _variables(mention.slots), scope)
    return opener.opens_site


def _is_argument(slot: Slot, given: list[str], scope: Scope) -> bool:
    """Whether an entry is a changed variable. In `u(1 - x^2)`, `u(x*u + 1)` and `u(1 + sin(t))` it is a factor."""
    variable = variable_of(slot, scope.kinds)
    if variable is None or variable.text in given or scope.kinds.get(variable.text) not in VARIABLES:
        return False
    if slot.starts_shifted and variable is slot.tokens[0]:
        return True
    for left, right in pairwise(slot.tokens):
        if (left is variable and right.kind in _POWER) or (right is variable and left.kind in ("/", "^")):
            return False
    return all(scope.kinds.get(token.text) != "function" and token.text not in CALLABLE for token in slot.tokens)

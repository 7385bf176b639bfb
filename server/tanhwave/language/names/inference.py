"""Which names are functions, lattice variables and continuous variables, where no line declares it.

The plain rules are that a name with a site or a derivative is a function, a shifted name is a lattice variable, and a
name that is differentiated by, or sits unshifted in a site, is continuous. `delays` says which shifted names are
continuous all the same. Where a shape has two readings, such as `c_s` or `k(a + 1)`, two things decide: the customary
letters, and that a system has a function for each equation. `ambiguities` then tells the user of the other reading.
"""

from collections import Counter
from collections.abc import Iterable, Sequence

from tanhwave.language import limits
from tanhwave.language.model import Kind
from tanhwave.language.names.delays import continuous_though_shifted, variable_of
from tanhwave.language.names.primes import variable_of_blocks
from tanhwave.language.names.scope import VARIABLES, Scope
from tanhwave.language.syntax.mentions import Mention, Mentions, Slot
from tanhwave.language.syntax.statements import Statement
from tanhwave.language.syntax.tokens import Token
from tanhwave.language.vocabulary import (
    CUSTOMARY_CONTINUOUS,
    CUSTOMARY_FUNCTIONS,
    CUSTOMARY_LATTICE,
    TIMES,
    is_reserved,
    stem,
)


def infer(
    found: Mentions, declarations: dict[Kind, list[str]], unfinished: set[Kind], statements: Sequence[Statement]
) -> Scope:
    """The statements are those of the whole section: its solution blocks may show what a prime differentiates by."""
    scope = _Inference(found, declarations, unfinished).run(statements)
    if scope.of_blocks and scope.of_blocks in scope.lattice and scope.of_blocks not in scope.declared:
        # The primes have no other variable, so the steps of `u'(t) = u(t - 1)` are delays.
        return _Inference(found, declarations, unfinished, scope.of_blocks).run(statements)
    return scope


class _Inference:
    def __init__(
        self, found: Mentions, declarations: dict[Kind, list[str]], unfinished: set[Kind], *continuous: str
    ) -> None:
        self.found = found
        self.kinds = {name: kind for kind, names in declarations.items() for name in names}
        self.scope = Scope(self.kinds, frozenset(self.kinds), frozenset(declarations) - unfinished)
        self.scope.complex_fields = found.has_conjugates
        self.subscripted = [mention for mention in found.mentions if mention.subscripts]
        self.bracketed = [mention for mention in found.mentions if mention.round_slots]
        self.bases = {m.base.text for m in found.mentions if m.subscripts or m.slots or m.primes}
        """The names that have something attached, which no variable has."""
        self.never_lattice = {*continuous, *continuous_though_shifted(found, self.scope)}

    def run(self, statements: Sequence[Statement]) -> Scope:
        self._sites_and_primes()
        self._variables_of_brackets()
        self._customary_subscripts()
        self._round_sites()
        self._differentiated_brackets()
        self._a_function_for_each_equation()
        self._variables_of_subscripts()
        self._unshifted_slots()
        self._prime(statements)
        self._explicit_variables()
        self._order()
        self._arguments_in_braces()
        return self.scope

    def _add(self, name: str, kind: Kind) -> None:
        is_free = name not in self.kinds and name[0].isalpha() and not is_reserved(name)
        if is_free and kind not in self.scope.closed and len(self.kinds) <= limits.NAMES:
            self.kinds[name] = kind

    def _name(self, mention: Mention) -> str:
        return self.scope.head(mention)[0] if mention.subscripts else mention.base.text

    def _is_function(self, mention: Mention) -> bool:
        return self.kinds.get(self._name(mention)) == "function"

    def _add_site(self, mention: Mention, slots: list[Slot]) -> None:
        self._add(self._name(mention), "function")
        for slot in slots:
            if slot.shifted and (variable := variable_of(slot, self.kinds)) and variable.text not in self.bases:
                self._add(variable.text, "continuous" if variable.text in self.never_lattice else "lattice")

    def _sites_and_primes(self) -> None:
        for mention in self.found.mentions:
            if mention.primes:
                self._add(self._name(mention), "function")
        for mention in self.found.mentions:
            slots = mention.slots or (mention.round_slots if len(mention.round_slots) > 1 else [])
            if slots and all(slot.variable for slot in slots):
                self._add_site(mention, slots)
            if mention.has_marked_site:
                self._add_site(mention, mention.round_slots)

    def _variables_of_brackets(self) -> None:
        for token in self.found.variables:
            self._add(token.text, "continuous")

    def _is_trusted(self, letter: Token) -> bool:
        kind = self.kinds.get(letter.text)
        return kind in VARIABLES if kind else stem(letter.text) in CUSTOMARY_CONTINUOUS or letter.text == "n"

    def _customary_subscripts(self) -> None:
        """`u_xx` and `u_n` make u a function, and so does `u_r` once r is the subscript of another function."""
        for mention in self.subscripted:
            name, rest = self.scope.head(mention)
            if name not in self.kinds and rest:
                letters = self.scope.letters(rest)
                # In `D_x*x_t` the x is a function itself, and `D_x` the name of a parameter.
                if all(self._is_trusted(letter) and letter.text not in self.bases for letter in letters):
                    self._add(name, "function")

    def _round_sites(self) -> None:
        """`u(n+1)` is a site where its letter is customary, its name a function, or its site one of several."""
        singles = [(m, slot, slot.variable.text) for m in self.bracketed for slot in m.round_slots if slot.variable]
        if not singles:
            return
        sites = {(self._name(m), name, tuple(token.text for token in slot.tokens)) for m, slot, name in singles}
        counts = Counter(site[:2] for site in sites)
        enclosed = Counter(name for _, _, name in singles)
        mentioned = Counter(mention.base.text for mention in self.found.mentions)
        bases = self.bases | {mention.base.text for mention in self.bracketed}
        has_lattice = "lattice" in self.kinds.values()
        for mention, slot, name in singles:
            base = self._name(mention)
            if (
                not slot.looks_shifted
                or mention.slots
                or name in bases
                or self.kinds.get(base, "function") != "function"
            ):
                continue
            alone = mentioned[name] == enclosed[name]
            supported = base in self.kinds or counts[base, name] > 1
            if not has_lattice and (alone + supported + (name in CUSTOMARY_LATTICE) >= 2):
                is_delay = name in self.never_lattice and stem(name) in CUSTOMARY_CONTINUOUS
                self._add(name, "continuous" if is_delay else "lattice")
        for mention, _, name in singles:
            if self.kinds.get(name) == "lattice" and not mention.slots:
                self._add(self._name(mention), "function")

    def _candidates(self, mentions: Iterable[Mention]) -> list[str]:
        """The names that could still be functions, those with the most spellings and mentions first."""
        spellings: dict[str, list[str]] = {}
        for mention in mentions:
            name = self._name(mention)
            is_unit = self.scope.complex_fields and mention.spelling in ("i", "I")
            if name not in self.kinds and name != "pi" and not is_unit:
                spellings.setdefault(name, []).append(mention.spelling)
        return sorted(
            spellings,
            key=lambda name: (
                name in ("x", "t"),
                -len(set(spellings[name])),
                name not in CUSTOMARY_FUNCTIONS,
                -len(spellings[name]),
            ),
        )

    def _differentiated_brackets(self) -> None:
        """What is differentiated holds a function."""
        for indices in self.found.differentiated:
            inside = self.found.mentions[indices.start : indices.stop]
            if not any(map(self._is_function, inside)):
                for name in self._candidates(inside)[:1]:
                    self._add(name, "function")

    def _a_function_for_each_equation(self) -> None:
        found = self.found
        missing = found.equations - len(self.scope.names("function"))
        if missing <= 0:
            return
        lettered = {name for name, rest in map(self.scope.head, self.subscripted) if rest}
        inside = {i for indices in found.differentiated for i in indices}
        ranked = self._candidates(mention for mention in found.mentions if self._name(mention) in lettered)
        ranked += self._candidates(found.mentions[i] for i in sorted(inside))
        ranked += self._candidates(left for left, *right in found.definitions if any(map(self._is_function, right)))
        ranked += self._candidates(filter(self._has_continuous_argument, self.bracketed))
        for name in [name for name in dict.fromkeys(ranked) if name not in ("x", "t") or name in lettered][:missing]:
            self._add(name, "function")

    def _has_continuous_argument(self, mention: Mention) -> bool:
        """Whether its round brackets start with a continuous variable, as those of `v(t)` and `v(t - tau)` do."""
        slot = mention.round_slots[0]
        name = slot.tokens[0].text
        is_continuous = self.kinds.get(name, "continuous" if name in ("x", "t") else None) == "continuous"
        return is_continuous and (slot.starts_shifted or not slot.shifted)

    def _variables_of_subscripts(self) -> None:
        runs = [rest for name, rest in map(self.scope.head, self.subscripted) if self.kinds.get(name) == "function"]
        for run in (*runs, *(mark.subscripts for mark in self.found.marks)):
            for name in [name for subscript in run for name in self.scope.cut(subscript.text)]:
                if name not in self.kinds:
                    self._add(name, "lattice" if name == "n" else "continuous")

    def _unshifted_slots(self) -> None:
        has_lattice, has_continuous = (kind in self.kinds.values() for kind in VARIABLES)
        for mention in self.found.mentions:
            slots = mention.slots or mention.round_slots
            if not slots:
                continue
            names = [slot.variable.text for slot in slots if slot.variable and not slot.shifted]
            if all(name in self.kinds for name in names) or not self._is_function(mention):
                continue
            for name in names:
                customary = stem(name) in CUSTOMARY_CONTINUOUS
                if not has_lattice and not customary and (mention.slots or name == "n"):
                    self._add(name, "lattice")
                elif len(slots) > 1 or (customary and (mention.slots or name == "t" or not has_continuous)):
                    # Otherwise the `u(y)` of a system that has other variables is a product.
                    self._add(name, "continuous")

    def _prime(self, statements: Sequence[Statement]) -> None:
        primed = any(mention.primes for mention in (*self.found.mentions, *self.found.marks))
        if primed and "continuous" not in self.kinds.values():
            self.scope.of_blocks = variable_of_blocks(statements, self.scope)
            self._add(self.scope.of_blocks, "continuous")
        continuous = self.scope.names("continuous")
        self.scope.prime = continuous[0] if len(continuous) == 1 else "t" if "t" in continuous else None

    def _explicit_variables(self) -> None:
        """An undeclared x or t is never taken for a parameter."""
        self.scope.explicit = frozenset({"x", "t"} - self.kinds.keys()) & {m.spelling for m in self.found.mentions}
        for name in sorted(self.scope.explicit):
            self._add(name, "continuous")

    def _order(self) -> None:
        """Lattice variables as in the sites, time after space, and functions as on the left sides."""
        scope, found = self.scope, self.found
        lattice, continuous = scope.names("lattice"), scope.names("continuous")
        if len(lattice) > 1 and "lattice" not in scope.closed:
            written = (self._site_names(mention) for mention in found.mentions if self._is_function(mention))
            first = max(([name for name in names if name in lattice] for names in written), key=len, default=[])
            lattice = list(dict.fromkeys([*first, *lattice]))
        if "continuous" not in scope.closed:
            continuous.sort(key=lambda name: (TIMES.index(name) if name in TIMES else -1, name))
        scope.lattice, scope.continuous = tuple(lattice), tuple(continuous)
        if "function" not in scope.closed:
            for name in dict.fromkeys(map(self._name, (*found.left, *found.mentions))):
                if self.kinds.get(name) == "function":
                    self.kinds[name] = self.kinds.pop(name)
        sites = (m.slots or m.round_slots for m in found.mentions if len(m.slots) > 1 or len(m.round_slots) > 1)
        names = ([slot.variable.text for slot in slots if slot.variable] for slots in sites)
        scope.site_order = max((tuple(site) for site in names if self._are_variables(site)), key=len, default=())

    def _are_variables(self, names: list[str]) -> bool:
        return all(self.kinds.get(name) in VARIABLES for name in names)

    def _arguments_in_braces(self) -> None:
        """The t of `u_{n+1,t}` is no derivative if every site has it."""
        scope, lattice = self.scope, set(self.scope.lattice)
        if lattice and any(token.kind == "name" for mention in self.subscripted for token in mention.subscripts):
            sited = [m for m in self.found.mentions if self._is_function(m) and lattice & set(self._site_names(m))]
            braced = [
                {token.text for token in mention.subscripts if token.kind == "name"}
                | {slot.variable.text for slot in mention.slots if slot.braced and slot.variable}
                for mention in sited
            ]
            scope.arguments = frozenset(scope.continuous).intersection(*braced) if len(braced) > 1 else frozenset()

    def _site_names(self, mention: Mention) -> list[str]:
        tokens = self.scope.letters(self.scope.head(mention)[1])
        tokens += [slot.variable for slot in (*mention.slots, *mention.round_slots) if slot.variable]
        return [token.text for token in sorted(tokens, key=lambda token: token.start)]

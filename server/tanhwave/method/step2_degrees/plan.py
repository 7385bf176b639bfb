"""What a search covers: a range of degrees that it promises to decide, and trials beyond that range."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import compress, product
from typing import NamedTuple

from tanhwave.method.ansatz import Ansatz, chosen
from tanhwave.method.ansatz.template import Template
from tanhwave.method.family import Degrees
from tanhwave.method.options import Options
from tanhwave.method.step1_transform import PolynomialSystem
from tanhwave.method.step2_degrees.balance import lowest_first, rule_degrees
from tanhwave.method.step2_degrees.search_space import SearchSpace

RULE_TRIAL, OTHER_TRIAL = 1 / 6, 1 / 30
"""The shares of the time limit for the balance rule's degrees in all wider classes, and for the others in each.

The candidates that a reduction does not promise get the first of these shares too.
"""
LONGEST = 600
"""A time limit of more seconds than this does not make the trials longer."""


@dataclass(frozen=True, eq=False)
class Candidate:
    """An ansatz with a degree for each function of one polynomial form."""

    ansatz: Ansatz
    degrees: Degrees
    space: SearchSpace

    @property
    def form(self) -> PolynomialSystem:
        return self.space.form

    def gives(self, template: Template) -> bool:
        """Return whether the waves of a template are among those that it stands for."""
        own = self.ansatz.name, self.degrees, self.form.substitution
        return own == (template.ansatz, template.degrees, template.substitution)


class TimedTrial(NamedTuple):
    """Candidates beyond the promised range, which are given up after so many seconds."""

    candidates: Sequence[Candidate]
    seconds: float


@dataclass(frozen=True)
class Plan:
    forms: Sequence[PolynomialSystem]
    options: Options
    given: Mapping[int, int]
    """The degrees that the user fixed, by the index of the function."""
    ranges: Mapping[Ansatz, int]
    """The degree that is promised for each class."""
    rule: tuple[Degrees, ...]
    """What the balance rule gives, for the forms of a plain search if those are among them."""
    promised: Sequence[Candidate]
    trials: Sequence[TimedTrial]

    @property
    def candidates(self) -> list[Candidate]:
        return [*self.promised, *(each for trial in self.trials for each in trial.candidates)]


def find_degrees(forms: Sequence[PolynomialSystem], options: Options) -> Plan:
    """Return every degree vector to try. On a lattice the paper's rule is a guess, so lower vectors are tried too."""
    system = forms[0].system
    given = _given(forms[0], options)
    plain = [not form.substitution.is_optional for form in forms]
    ranges = {each: options.max_degree or each.degrees_for(system)[0] for each in chosen(system, options.ansatz)}
    rules = {top: [rule_degrees(form, top) for form in forms] for top in {*ranges.values()}}

    def vectors(highest: int, rule: Sequence[Degrees]) -> tuple[Degrees, ...]:
        free = range(0 if options.special else 1, highest + 1)
        box = product(*((given[index],) if index in given else free for index in range(len(system.functions))))
        ruled = (tuple(given.get(*each) for each in enumerate(vector)) for vector in rule)
        return lowest_first(filter(any, (*box, *ruled)))

    promised, ruled, others = list[Candidate](), list[Candidate](), defaultdict[Ansatz, list[Candidate]](list)
    unpromised: list[Candidate] = []
    for ansatz, highest in ranges.items():
        furthest = options.max_degree or ansatz.degrees_for(system)[1] or highest
        for form, rule in zip(forms, rules[highest], strict=True):
            if not form.substitution.admits(ansatz.name):
                continue
            space = SearchSpace(form, ansatz, options.special)
            if (lower := promised_degree(form, ansatz, highest, options)) < highest:
                sure = {*vectors(lower, ())} if lower else set()
                for degrees in vectors(highest, rule):
                    (promised if degrees in sure else unpromised).append(Candidate(ansatz, degrees, space))
                continue
            tried = vectors(furthest, rule)
            sure = {*(tried if furthest == highest else vectors(highest, ()))}
            for degrees in tried:
                group = promised if degrees in sure else ruled if degrees in rule else others[ansatz]
                group.append(Candidate(ansatz, degrees, space))
    shares = [(ruled, RULE_TRIAL), (unpromised, RULE_TRIAL), *((group, OTHER_TRIAL) for group in others.values())]
    trials = [TimedTrial(group, share * min(options.timeout, LONGEST)) for group, share in shares if group]
    shown = compress(rules[min(rules)], plain) if any(plain) else rules[min(rules)]
    rule = tuple(sorted({degrees for each in shown for degrees in each}))
    return Plan(forms, options, given, ranges, rule, promised, trials)


def promised_degree(form: PolynomialSystem, ansatz: Ansatz, usual: int, options: Options) -> int:
    """Return the degree that a form's reductions promise. A class that is asked for by name gets the first at least."""
    if options.max_degree:
        return usual
    is_named = ansatz.name in map(str.lower, options.ansatz or form.system.ansatz)
    return max(
        int(is_named), min([usual, *(change.promised(ansatz.name, usual) for change in form.substitution.history)])
    )


def _given(form: PolynomialSystem, options: Options) -> dict[int, int]:
    """Return the fixed degrees. The options name the user's functions, which a reduction may have replaced."""
    degrees = options.degrees
    for change in form.substitution.history:
        degrees = change.renamed(degrees)
    functions = form.system.functions
    return {functions.index(name): degree for name, degree in degrees or form.system.degrees if name in functions}

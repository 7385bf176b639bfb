"""What a search covers: a range of degrees that it promises to decide, and trials beyond that range."""

from tanhwave.language.model import System
from tanhwave.method.ansatz import Ansatz, chosen
from tanhwave.method.reductions import reduced
from tanhwave.method.results import Degrees, Options
from tanhwave.method.step1_transform import transform
from tanhwave.method.step2_degrees.balance import rule_degrees
from tanhwave.method.step2_degrees.search_space import SearchSpace, degree_vectors
from tanhwave.method.step4_solve.search import Part

RULE_TRIAL, OTHER_TRIAL = 1 / 6, 1 / 30
"""The shares of the time limit for the balance rule's degrees in all wider classes, and for the others in each."""
LONGEST = 600
"""A longer time limit does not make the trials longer."""


class Plan:
    def __init__(self, system: System, options: Options) -> None:
        self.system, self.options = system, options
        self.forms = transform(reduced(system))
        self.given = dict(options.degrees or system.degrees)
        self.ranges = {each: options.max_degree or each.default_degree for each in chosen(system, options.ansatz)}
        rules = {top: [rule_degrees(form, top) for form in self.forms] for top in {*self.ranges.values()}}
        self.rule = tuple(sorted({degrees for rule in rules[min(rules)] for degrees in rule}))
        self.promised: list[Part] = []
        ruled: list[Part] = []
        others: dict[Ansatz, list[Part]] = {}
        for ansatz, highest in self.ranges.items():
            furthest = options.max_degree or ansatz.trial_degree or highest
            for form, rule in zip(self.forms, rules[highest], strict=True):
                space = SearchSpace(form, ansatz, options.special)
                sure = {*self._vectors(highest, rule if furthest == highest else ())}
                for degrees in self._vectors(furthest, rule):
                    parts = (
                        self.promised
                        if degrees in sure
                        else ruled
                        if degrees in rule
                        else others.setdefault(ansatz, [])
                    )
                    parts.append(Part(ansatz, degrees, space.patterns(degrees), space.is_possible))
        shares = [(ruled, RULE_TRIAL), *((parts, OTHER_TRIAL) for parts in others.values())]
        self.trials = [(parts, share * min(options.timeout, LONGEST)) for parts, share in shares if parts]
        """Parts that are given up after so many seconds."""
        self.parts = [*self.promised, *(part for parts, _ in self.trials for part in parts)]
        for number, part in enumerate(self.parts):
            part.number = number

    def _vectors(self, highest: int, rule: tuple[Degrees, ...]) -> list[Degrees]:
        return degree_vectors(self.system.functions, self.given, highest, rule, self.options.special)

"""What the balance has to say about single terms. A warning is a proof that the chosen class has no solution."""

from collections.abc import Iterable, Iterator

from tanhwave.explain.power_substitution import PowerSubstitution
from tanhwave.explain.wording import assignment, at_site, formula, maximum, monomials, site_name
from tanhwave.language.diagnostics import Diagnostic, Severity
from tanhwave.language.wording import listed
from tanhwave.method.ansatz import ANSATZE
from tanhwave.method.step1_transform import Term, write_terms
from tanhwave.method.step2_degrees.balance import Balance, Poles
from tanhwave.method.step2_degrees.orders import REGULAR, Order, RationalDegrees, highest
from tanhwave.method.step2_degrees.sites import Level, Site, can_merge


def _on(terms: Iterable[Term], severity: Severity, code: str, message: str) -> list[Diagnostic]:
    return [Diagnostic(span, severity, code, message) for span in sorted({s for term in terms for s in term.spans})]


class TermDiagnostics:
    def __init__(self, balance: Balance, poles: Poles, classes: str) -> None:
        """`classes` names the chosen waves, as in `tanh or sech`."""
        self._balance = balance
        self._form = balance.form
        self._poles = poles
        self._classes = classes
        self._ones = (1,) * len(balance.form.system.functions)

    def warnings(self, power: PowerSubstitution | None) -> list[Diagnostic]:
        """Return why there is no solution, for a form that is proved to have none."""
        moving = self._balance.moving
        culprits = [(site, level) for site, level in self._lone_levels() if moving.fails(site)]
        culprits = [each for each in culprits if not self._moves(each[1])] or culprits
        found = [each for site, level in culprits for each in self._unbalanced(site, level)]
        if power and (not culprits or (power.change and all(site in power.sites for site, _ in culprits))):
            found += self._not_natural(power, "warning")
        if not found and (objecting := moving.objection(self._ones)):
            found = self._conflict(objecting)
        return found

    def remarks(self, power: PowerSubstitution | None) -> list[Diagnostic]:
        """Return the terms that are alone at the top although a solution may exist, with what must then vanish."""
        found = self._not_natural(power, "info") if power else []
        for site, level in self._lone_levels() if self._poles < Poles.SHARED else ():
            if (len(level.summands) == 1 or self._moves(level)) and (ways := list(self._ways(site, level))):
                message = f"{self._comparison(site, level.order)} It can balance only if {', or if '.join(ways)}."
                found += _on(level.terms, "info", "conditional-balance", message)
        return found + self._standing_only()

    def _lone_levels(self) -> list[tuple[Site, Level]]:
        return [(site, level) for site in self._balance.moving.decisive_sites(self._poles) if (level := site.lone)]

    def _moves(self, level: Level) -> bool:
        return all(map(self._balance.moves, level.terms))

    def _unbalanced(self, site: Site, level: Level) -> list[Diagnostic]:
        if len(level.summands) > 1:
            reason = "These top terms tie at every degree and never cancel"
        else:
            reason = "Nothing can balance it"
        if self._moves(level):
            reason += ", and a standing wave, which lacks the time derivative, does not balance either"
        elif level.may_be_absent:
            reason += ", and where its coefficient vanishes the other terms do not balance either"
        message = f"{self._comparison(site, level.order)} {reason}, so there is no {self._classes} solution."
        if site.shift and self._poles < Poles.SHARED and site not in self._balance.moving.decisive_sites(Poles.SHARED):
            wider = listed([f"`ansatz {name}`" for name, each in ANSATZE.items() if each.shares_poles], "or")
            message += f" Try {wider}, in which factors at other sites can share the pole."
        elif len(level.summands) > 1:
            message += " Waves of other shapes, such as peakons or compactons, are not ruled out."
        elif site.shift:
            message += " Check its site and power, or add a term of the same degree there."
        else:
            message += " Check its power and derivatives, or add a term that can reach its degree."
        return _on(level.terms, "warning", "unbalanced-term", message)

    def _conflict(self, site: Site) -> list[Diagnostic]:
        order = site.top(self._ones)[0]
        message = (
            f"No degrees balance the whole system, so there is no {self._classes} solution. For one, with "
            f"{assignment(self._ones, self._form)}, {self._comparison(site, order, self._ones)}"
        )
        return _on(site.level(order).terms, "warning", "unbalanced-term", message)

    def _standing_only(self) -> list[Diagnostic]:
        """Return the time derivative that is alone at the lowest degrees, if a standing wave can have them."""
        site = self._balance.moving.objection(self._ones) if self._poles == Poles.ONE else None
        if site is None or not self._moves(level := site.level(site.top(self._ones)[0])):
            return []
        if self._balance.standing.objection(self._ones):
            return []
        message = (
            f"With {assignment(self._ones, self._form)}, {self._comparison(site, level.order, self._ones)} "
            "Only a standing wave, in which it vanishes, can have so low a degree."
        )
        return _on(level.terms, "info", "conditional-balance", message)

    def _ways(self, site: Site, level: Level) -> Iterator[str]:
        form, system = self._form, self._form.system
        if level.has_cofactor:
            factors = tuple(factor for factor in level.terms[0].factors if factor[0].shift != site.shift)
            cofactor = monomials([Term(level.terms[0].coefficient, factors)], form)[0]
            subject = (
                f"{cofactor}, its factor at another site," if len(level.terms) == 1 else "a factor at another site"
            )
            yield f"{subject} vanishes at this pole"
        for condition in level.leading.conditions:
            yield f"the parameters make {write_terms(Term(condition, ()), form)} vanish"
        if self._moves(level):
            yield "the wave is a standing one"
        if level.leading.by_phase:
            yield "the wave numbers make its coefficient vanish"
        if any(not level.order.exceeds(order) for order in site.merged):
            shifts = [other.shift for other in self._balance.moving.equations[site.equation]]
            names = [site_name(shift, system) for shift in shifts if can_merge(shift, site.shift)]
            yield f"the wave numbers make this site merge with {listed(names[:3], 'or')}"

    def _comparison(self, site: Site, order: Order, point: RationalDegrees | None = None) -> str:
        """Return a level's degree beside the highest of the rest, as a sentence."""
        form = self._form
        terms = [term for summand in site.by_order[order] for term in summand.terms]
        rest = highest(other for other in site.by_order if other != order) or [REGULAR]
        own, others = formula(order, form), maximum(rest, form)
        if point is not None:
            own, others = f"{own} = {order.at(point)}", f"{others} = {max(each.at(point) for each in rest)}"
        subject = f"{listed(monomials(terms, form))} {'has' if len(terms) == 1 else 'have'} degree {own}"
        if len(site.by_order) == 1 and not site.has_regular_terms:
            return f"{subject}{at_site(site.shift, form.system)}, and there is no other term."
        return f"{subject}{at_site(site.shift, form.system)}, and the highest of the rest is {others}."

    def _not_natural(self, power: PowerSubstitution, severity: Severity) -> list[Diagnostic]:
        form, point = self._form, power.degrees
        code = "negative-degree" if min(point) < 0 else "fractional-degree"
        found = []
        for site in power.sites:
            levels = [site.level(order) for order in site.top(point)]
            terms = [term for level in levels for term in level.terms]
            degrees = " = ".join(formula(level.order, form) for level in levels)
            message = (
                f"{listed(monomials(terms, form))} balance{at_site(site.shift, form.system)} ({degrees}) for "
                f"{assignment(point, form)}, and a degree must be a positive whole number. {power.advice}"
            )
            if severity == "info":
                message += " Whole degrees are still searched, since the highest terms may vanish in another way."
            found += _on(terms, severity, code, message)
        return found

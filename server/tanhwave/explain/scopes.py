"""What a search has covered: in which classes, up to which degrees, and through which reductions."""

from collections.abc import Iterator

from tanhwave.explain.result import Beyond
from tanhwave.language.wording import listed
from tanhwave.method.step1_transform import PolynomialSystem
from tanhwave.method.step5_families.findings import Findings


def covered(findings: Findings) -> Iterator[Beyond]:
    """Yield that for the forms of a plain search, if they are searched, and then for those that each word asks for."""
    groups: dict[str, list[PolynomialSystem]] = {}
    for form in findings.plan.forms:
        groups.setdefault(form.substitution.requested, []).append(form)
    for forms in groups.values():
        searched = tuple((ansatz.name, findings.reach(ansatz, forms)) for ansatz in findings.plan.ranges)
        scopes = dict.fromkeys(filter(None, map(scope_of, forms)))
        yield Beyond(listed(scopes, "and") if scopes else "", searched)


def scope_of(form: PolynomialSystem) -> str:
    """Return the words for the waves that are found through a form, with its formulas marked."""
    return ", ".join(change.scope for change in form.substitution.history if change.scope)

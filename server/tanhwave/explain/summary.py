"""The outcome of a search in one line. A search that was cut short is never worded like one that found nothing."""

from collections.abc import Sequence

from tanhwave.explain.result import SearchResult
from tanhwave.language.wording import Prose, counted, listed
from tanhwave.method.family import Degrees

NAMED = 8
"""How many undecided degree vectors a line names."""


def summary(result: SearchResult) -> Prose:
    return Prose("; ".join(filter(None, (_outcome(result), elsewhere(result)))))


def elsewhere(result: SearchResult) -> str:
    """Return what a brief try has found in other ways, such as `1 family with --ansatz shifted`, or nothing."""
    more = "more " if result.families else ""
    counts = ((counted(count, f"{more}family", f"{more}families"), name) for name, count in result.wider)
    return ", ".join(f"{count} with --ansatz {name}" for count, name in counts)


def completeness(result: SearchResult) -> Prose:
    """Return what a search that has ended has covered, such as `complete for real waves up to degree 3`."""
    waves = "for envelopes " if result.system.complex_fields else "for real waves " if _is_real(result) else ""
    return Prose(f"complete {waves}{_scope(result)}")


def _is_real(result: SearchResult) -> bool:
    return (result.real or result.only_real) and not result.system.complex_fields


def _outcome(result: SearchResult) -> str:
    count = len(result.families)
    found = f"{counted(count, 'family', 'families')} found"
    real = "real " if _is_real(result) else ""
    if not result.complete:
        so_far = f"{found} so far" if count else "nothing found so far"
        if result.real_decided:
            return f"cut short: {so_far}; the real waves are all decided; complex ones are open at {_undecided(result)}"
        return f"cut short: {so_far}; undecided: {_undecided(result)}"
    if count:
        return f"{found}, {completeness(result).marked}"
    exception = ", except where any profile would do" if result.any_profile else ""
    exception += ", except with complex constants or values" if result.not_real else ""
    classes = [name for name, degree in result.searched if degree]
    if "tanh" in classes:
        kind = "envelope" if result.system.complex_fields else "solution"
        return f"no {real}{listed(classes, 'or')} {kind} {_scope(result)}{exception}"
    # A wave goes by the first class that holds it, so sech^2 = 1 - tanh^2 is never found under sech.
    simpler = "; polynomials in tanh or sech^2 go by the tanh ansatz, which was not searched"
    hint = "" if "tanh" in dict(result.wider) else simpler
    return f"no {real}wave that needs the {listed(classes, 'or')} ansatz {_scope(result)}{exception}{hint}"


def _scope(result: SearchResult) -> str:
    parts = [" ".join(filter(None, (_degrees(result, result.searched), result.scope)))]
    for scope, searched in result.beyond:
        parts.append(f"also {scope}" if searched == result.searched else f"and {_degrees(result, searched)} {scope}")
    return ("with these ends, " if result.system.ends else "") + ", ".join(parts)


def _degrees(result: SearchResult, searched: Sequence[tuple[str, int]]) -> str:
    given = ", ".join(f"${function} = {degree}$" for function, degree in result.given)
    if len(result.given) == len(result.system.functions):
        return f"with the degrees {given}"
    classes: dict[int, list[str]] = {}
    for name, degree in searched:
        classes.setdefault(degree, []).append(name)
    is_named = len(classes) > 1
    classes.pop(0, None)
    ranges = [f"{degree} ({', '.join(names)})" if is_named else str(degree) for degree, names in classes.items()]
    return f"up to degree {listed(ranges, 'and')}" + (f", with the degrees {given}" if given else "")


def _undecided(result: SearchResult) -> str:
    named = [
        (f"{name} " if len(result.searched) > 1 else "") + _vector(result.system.functions, degrees)
        for name, degrees in result.undecided[:NAMED]
    ]
    more = len(result.undecided) - len(named)
    return "degrees " + ", ".join(named) + (f" and {more} more" if more else "")


def _vector(functions: Sequence[str], degrees: Degrees) -> str:
    return "(" + ", ".join(f"${name} = {degree}$" for name, degree in zip(functions, degrees, strict=True)) + ")"

"""What the editor is told after solving: what was found, what went into the file, and what to try next."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

from lsprotocol import types

from tanhwave.explain.result import SearchResult
from tanhwave.explain.screenful import Selection
from tanhwave.explain.summary import summary
from tanhwave.explain.wider import unused_reductions
from tanhwave.language.model import System
from tanhwave.language.wording import counted, listed
from tanhwave.lsp.inserting import NotInserted
from tanhwave.lsp.section_cache import SectionCache
from tanhwave.lsp.wording import REAL_ONLY, WIDEST, by_reduction, with_ansatz
from tanhwave.method.ansatz import ANSATZE
from tanhwave.method.options import ON_REQUEST, Options

NAMED = 6
"""How many systems the message about a whole file speaks of."""


@dataclass(frozen=True, slots=True)
class Attempted:
    """What came of one system."""

    message: str
    inserted: int = 0
    kind: types.MessageType = types.MessageType.Warning
    """The graver, the lower."""
    more: int = 0
    """How many families the file still lacks, since they are long or complex."""


def outcome(
    cached: SectionCache, options: Options, result: SearchResult, offered: Selection, lacked: Selection | NotInserted
) -> Attempted:
    """Report on a search. `lacked` is the part of the `offered` families that the file did not have."""
    found = summary(replace(result, wider=tuple(each for each in result.wider if each[0] not in ON_REQUEST)))
    if isinstance(lacked, NotInserted):
        return Attempted(f"{found}. Nothing was inserted, because {lacked}.")
    sentences = [f"{found}.", *_insertion(offered, lacked)]
    if unproved := sum(family.verified != "exact" for family in result.families):
        sentences.append(f"{counted(unproved, 'is', 'are')} unproved, having passed only the numeric test.")
    sentences += result.notes
    if not result.complete:
        sentences.append("The settings tanhwave.timeout and tanhwave.maxDegree bound the search.")
        if not result.real and not result.real_decided:
            sentences.append(f"The action “{REAL_ONLY}” has less to search.")
    elif not result.families:
        sentences += _ways_out(cached, options, result)
    else:
        sentences += _reductions(cached, result)
    kind = types.MessageType.Info if result.complete else types.MessageType.Warning
    return Attempted(" ".join(sentences), len(lacked.chosen), kind, len(lacked.rest))


def _insertion(offered: Selection, lacked: Selection) -> Iterator[str]:
    found, inserted = (*offered.chosen, *offered.rest), len(lacked.chosen)
    if found and all(family.reality.never for family in found):
        yield "None is real." if len(found) > 1 else "It is complex."
    if not lacked.rest:
        if found and not inserted:
            yield "The file has them already." if len(found) > 1 else "The file has it already."
        elif inserted < len(found):
            yield f"Inserted the {inserted} that the file lacked."
        return
    if not offered.chosen:
        yield "Even the simplest is longer than a screenful, so none was inserted."
    elif not inserted:
        yield "The file has the simplest already."
    elif any(family.reality.never for family in lacked.chosen):
        yield "Inserted the simplest." if inserted == 1 else f"Inserted {inserted}."
    else:
        yield f"Inserted {counted(inserted, 'real family', 'real families, simplest first')}."
    yield f"The lens or the light bulb inserts {lacked.more}."


def _ways_out(cached: SectionCache, options: Options, result: SearchResult) -> Iterator[str]:
    """For a search that found nothing. What the balance says holds for the plain search alone."""
    if options == cached.options:
        shown = (each for each in cached.analysis.diagnostics if each in cached.diagnostics)
        yield from [each.message for each in shown if each.severity == "warning"][:1]
    yield from _reductions(cached, result)
    if actions := [f"“{with_ansatz(name)}”" for name, _ in result.wider if name in ANSATZE]:
        yield f"Choose the action {listed(actions, 'or')}."
    if not result.wider:
        classes = [name for name in ANSATZE if name not in dict(result.searched)]
        if wider := [*classes, *unused_reductions(result.system, options)]:
            yield f"A wider search may find one: the action “{WIDEST}” adds {', '.join(wider)}."


def _reductions(cached: SectionCache, result: SearchResult) -> Iterator[str]:
    """Yield a sentence for each reduction that has more, unless the file is known to have that."""
    forecast = cached.forecast
    lacking = forecast.elsewhere if forecast and forecast.result is result else result.wider
    for word, count in lacking:
        if word in ON_REQUEST:
            more = "more " if result.families else ""
            found = counted(count, f"{more}family", f"{more}families")
            yield f"The light bulb solves {by_reduction(word, cached.analysis.power)}, which gives at least {found}."


def message(systems: list[System], outcomes: list[Attempted]) -> str:
    """What went wrong comes first, so that it is never among what is left out."""
    ranked = sorted(zip(systems, outcomes, strict=True), key=lambda pair: pair[1].kind)
    lines = [f"{system.name or 'The system'}: {each.message}" for system, each in ranked]
    if len(lines) == 1:
        return lines[0]
    total = counted(sum(each.inserted for each in outcomes), "family", "families")
    more = sum(each.more for each in outcomes)
    left = f", and left out {more} more, long or complex" if more else ""
    rest = [f"And {len(lines) - NAMED} more."] if len(lines) > NAMED else []
    return "\n".join([f"Inserted {total} for {len(lines)} systems{left}.", *lines[:NAMED], *rest])

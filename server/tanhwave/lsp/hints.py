"""Inlay hints: what was inferred, after a system's first line, and its degrees, after its last."""

from collections.abc import Iterator

from lsprotocol import types

from tanhwave.explain.wording import degree_names, degree_vectors
from tanhwave.language import declarations
from tanhwave.language.diagnostics import Fix
from tanhwave.language.edits import domain_lines
from tanhwave.language.vocabulary import DECLARATIONS
from tanhwave.lsp.document import Part
from tanhwave.lsp.section_cache import SectionCache
from tanhwave.lsp.server import Server

DEGREES = "The degrees that balance the highest terms. Hover over a function to see which terms."
FOUND = " Those after “found” are the other degrees at which the live search has found waves."

NAMED = 3
"""How many vectors of found degrees a hint has room for."""


def register(server: Server) -> None:
    @server.feature(types.TEXT_DOCUMENT_INLAY_HINT)
    def hints(params: types.InlayHintParams) -> list[types.InlayHint]:
        parts = server.document(params.text_document.uri).parts_in(params.range)
        found = (hint for part in parts if part.cached.is_readable for hint in _hints(part))
        return [hint for hint in found if params.range.start.line <= hint.position.line <= params.range.end.line]


def _hints(part: Part) -> Iterator[types.InlayHint]:
    system = part.section.system
    if degrees := "; ".join(filter(None, (part.cached.derived(_degrees), _found(part.cached)))):
        yield types.InlayHint(
            position=part.position(system.equations[-1].span.end),
            label=degrees,
            tooltip=DEGREES + (FOUND if part.cached.found_degrees else ""),
            padding_left=True,
        )
    inferred = [*filter(None, (part.cached.derived(_inferred), part.cached.derived(_domains)))]
    for place, (label, fix) in enumerate(inferred, 1):
        yield types.InlayHint(
            position=part.document.positions.end_of_line(part.position(system.span.start).line),
            label=label + ";" * (place < len(inferred)),
            tooltip="Inferred from the equations. Accepting the hint writes it out.",
            text_edits=part.text_edits(fix.edits),
            kind=types.InlayHintKind.Type,
            padding_left=True,
        )


def _degrees(cached: SectionCache) -> str:
    if not (vectors := cached.analysis.degrees):
        return ""
    symbols = degree_names(cached.section.system)  # a hint has no room to say what the functions of a reduction are
    values = [" or ".join(map(str, sorted(set(column)))) for column in zip(*vectors, strict=True)]
    for index, name in enumerate(cached.section.system.functions if cached.analysis.is_of_power else ()):
        if (degree := cached.analysis.function(name)) and degree.own_values:
            values[index] = " or ".join(degree.own_values)
    return ", ".join(f"{symbol} = {value}" for symbol, value in zip(symbols, values, strict=True))


def _found(cached: SectionCache) -> str:
    # The search counts the degrees of a power's new function, which a hint has no room to explain.
    if (found := cached.found_degrees) is None or cached.analysis.is_of_power:
        return ""
    named = degree_vectors(found.vectors[:NAMED], cached.section.system)
    return f"{'also ' * found.also}found {named}" + (", …" if found.vectors[NAMED:] else "")


def _domains(cached: SectionCache) -> tuple[str, Fix] | None:
    if not (domains := cached.analysis.inferred_domains()).lines:
        return None
    label = "; ".join(f"{word} {', '.join(names)}" for word, names in domains.lines.items())
    return label, domain_lines(cached.section, domains)


def _inferred(cached: SectionCache) -> tuple[str, Fix] | None:
    if (fix := declarations(cached.section)) is None:
        return None
    system = cached.section.system
    declared = {each.name for each in cached.section.occurrences if each.defines and each.block is None}
    kinds = zip(DECLARATIONS, system.declared, strict=True)
    inferred = {keyword: ", ".join(name for name in names if name not in declared) for keyword, names in kinds}
    return "; ".join(f"{keyword} {names}" for keyword, names in inferred.items() if names), fix

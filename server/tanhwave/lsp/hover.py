"""Hovers: a function's degree and the terms that balance, a term's degree, and the verdict on a solution block."""

import asyncio
from collections.abc import Iterator
from dataclasses import replace

from lsprotocol import types

from tanhwave.explain import check
from tanhwave.explain.hover import FunctionDegree, TermDegree, Tie
from tanhwave.explain.wording import degree_names, degree_vectors
from tanhwave.language.delays import delayed_fields
from tanhwave.language.diagnostics import Span
from tanhwave.language.model import Occurrence, SolutionBlock, System
from tanhwave.lsp.document import Part
from tanhwave.lsp.markup import Formulas, Heading, Items, Paragraph, content
from tanhwave.lsp.section_cache import SectionCache
from tanhwave.lsp.server import Server
from tanhwave.lsp.verifier import Review
from tanhwave.lsp.wording import KINDS

PATIENCE = 3.0
"""Seconds that a hover waits for a verdict."""

SHOWN = 6
"""Ties in a hover, and terms in a tie."""


def register(server: Server) -> None:
    @server.feature(types.TEXT_DOCUMENT_HOVER)
    async def hover(params: types.HoverParams) -> types.Hover | None:
        part = server.document(params.text_document.uri).part_at(params.position)
        if (index := part.block_at(params.position)) is None:
            span, paragraphs = _in_system(part, params.position)
        else:
            span, paragraphs = await _in_block(part, params.position, index)
        if not paragraphs:
            return None
        return types.Hover(content(paragraphs, server.client.renders_markdown), span and part.range(span))


def _in_system(part: Part, position: types.Position) -> tuple[Span | None, list[Paragraph]]:
    analysis, name = part.cached.analysis, part.occurrence_at(position)
    term = analysis.term_at(part.offset(position))
    if name and name.kind == "function":
        degree = analysis.function(name.name)
        return name.span, [
            *_name(name),
            *(_function(name.name, degree, part.cached) if degree else ()),
            *(_term(part, term) if term else ()),
        ]
    if term:
        return term.span, [*_term(part, term), *(_name(name) if name else ())]
    return (name.span, [*_name(name)]) if name else (None, [])


async def _in_block(part: Part, position: types.Position, index: int) -> tuple[Span | None, list[Paragraph]]:
    cached, name = part.cached, part.occurrence_at(position)
    if cached.reviewing:
        await asyncio.wait([cached.reviewing], timeout=PATIENCE)
    review = cached.reviews[index] if cached.reviews else None
    paragraphs = _block(part.section.blocks[index], review, part.section.system)
    return name.span if name else None, [*paragraphs, *(_name(name) if name else ())]


def _name(name: Occurrence) -> Iterator[Paragraph]:
    if name.kind != "builtin":
        yield f"`{name.name}`: {KINDS[name.kind]}" + (", taken to be non-zero" if name.kind == "parameter" else "")


def _function(name: str, degree: FunctionDegree, cached: SectionCache) -> Iterator[Paragraph]:
    analysis, is_raised = cached.analysis, bool(degree.own_values)
    has_delays = any(delayed_fields(analysis.system))
    if degree.substitution and not (is_raised or (has_delays and degree.values)):
        yield f"With `{degree.substitution}`:"
    if not degree.values:
        is_open = f"The balance rule gives no degree, so every degree up to {analysis.max_degree} is searched."
        yield "No degree can balance the highest terms." if analysis.impossible else is_open
        yield from _found(cached)
        return
    if is_raised:
        yield from _raised(name, degree, analysis.system)
    else:
        yield Heading(f"Degree {degree.symbol} = {' or '.join(degree.values)}" + (", as given" if degree.given else ""))
    if has_delays and degree.substitution and not is_raised:
        yield _delays(degree.substitution, analysis.system)
    if not degree.polynomials and not degree.given:
        yield _not_whole(name, degree, cached)
    is_one = len(degree.polynomials) == 1
    yield Formulas(tuple(formula if is_one else f"{formula}  # {ansatz}" for ansatz, formula in degree.polynomials))
    yield from _found(cached)
    if degree.ties:
        yield " ".join(["The terms that balance", degree.pole]).strip() + ":"
        several = any(tie.equation > 1 for tie in degree.ties)
        yield Items(_shortened([_tie(tie, several) for tie in degree.ties]))


def _raised(name: str, degree: FunctionDegree, system: System) -> Iterator[Paragraph]:
    """Yield the degree of a function that is a power of a new one, and then the degree of that."""
    yield Heading(f"Degree {degree_names(system)[system.functions.index(name)]} = {' or '.join(degree.own_values)}")
    new = f"`{degree.function}` has degree `{degree.symbol} = {' or '.join(degree.values)}`"
    yield f"With `{degree.substitution}`, {new}" + (", as given:" if degree.given else ":")


def _not_whole(name: str, degree: FunctionDegree, cached: SectionCache) -> str:
    sentence = "This is no positive whole number, so no polynomial has this degree."
    if power := cached.analysis.power:
        through = check.analysis(cached.section, replace(cached.options, ansatz=("power",))).function(name)
        if through and power in through.substitution and degree.values[0] in through.own_values:
            new, value = through.function, through.values[through.own_values.index(degree.values[0])]
            return f"{sentence} With `{power}`, `{new}` has degree {value}. The light bulb solves through it."
    return sentence


def _delays(substitution: str, system: System) -> str:
    """Return how the balance has dealt with the delays. It falls back on the waves that stand still."""
    if f"_{system.time} = 0" in substitution:
        return f"This is for a standing wave, with `{substitution}`, which feels no delay."
    return f"A delay counts as a step along a lattice: `{substitution}`."


def _found(cached: SectionCache) -> Iterator[Paragraph]:
    if (found := cached.found_degrees) and not cached.analysis.is_of_power:
        degrees = degree_vectors(found.vectors, cached.section.system)
        yield f"The live search has {'also ' * found.also}found waves of degree `{degrees}`, outside the balance rule."


def _tie(tie: Tie, several_equations: bool) -> str:
    place = [f"in equation {tie.equation}"] * several_equations + [f"at site {tie.site}"] * bool(tie.site)
    terms = ", ".join(_shortened([f"`{term}` ({formula})" for term, formula in tie.terms]))
    return f"{' '.join([*place, 'with degree', tie.degree])}: {terms}"


def _shortened(items: list[str]) -> tuple[str, ...]:
    return tuple(items if len(items) <= SHOWN + 1 else [*items[:SHOWN], f"and {len(items) - SHOWN} more"])


def _term(part: Part, term: TermDegree) -> Iterator[Paragraph]:
    written = " ".join(part.section.text[slice(*term.span)].split())
    remarks = [f"after `{term.substitution}`"] * bool(term.substitution)
    remarks += [f"for {term.degrees}"] * bool(term.degrees) + ["with denominators cleared"] * term.cleared
    yield ", ".join([f"Degree of the term `{written}`", *remarks]) + ":"
    lines = []
    for site in term.sites:
        value = f" = {site.value}" if site.value not in ("", site.formula) else ""
        lines.append(f"`{site.formula}`{value}" + (f" at site {site.site}" if site.site else ""))
    yield Items(_shortened(lines))


def _block(block: SolutionBlock, review: Review | None, system: System) -> Iterator[Paragraph]:
    title = f"solution {block.label}".strip()
    if review is None:
        yield Heading(f"{title}: being checked")
        return
    yield Heading(f"{title}: {review.label}")
    yield review.verdict.message
    if review.verdict.free:
        names = _formulas(review.verdict.free, ", ")
        yield f"Free constants: {names}" + (", as far as its conditions allow." if block.conditions else ".")
    if review.reality and review.reality.never:
        yield "Complex: no choice of real constants makes it real."
    elif review.reality:
        demands = _formulas(review.reality.texts(system), " and ")
        yield f"Real if {demands}." if demands else "Real whenever its constants are."


def _formulas(formulas: tuple[str, ...], separator: str) -> str:
    return separator.join(f"`{formula}`" for formula in formulas)

"""Warnings where a notation has a second reading.

These are `k(a + 1)`, `f(u)`, `a(t)`, `u_{n,t}`, `u_n+1`, a prime among subscripts, the star of `u* u^2`, and an `i`
that is a lattice variable.
"""

import re
from collections.abc import Iterator
from itertools import islice

from tanhwave.language.diagnostics import Diagnostic, Edit, Fix, Span, rewrite
from tanhwave.language.names.resolver import varying_coefficient
from tanhwave.language.names.scope import VARIABLES, Scope
from tanhwave.language.names.typos import MOST_DOUBTS
from tanhwave.language.syntax.mentions import Mention, Mentions
from tanhwave.language.vocabulary import CUSTOMARY_CONTINUOUS, CUSTOMARY_LATTICE, DESCRIPTIONS

STAR = re.compile(r"[*∗](?:([^\S\r\n]+)(?![\s#])|(?=\s))|[∗⋆]")
"""A star with a space or a line end after it, or one that is typeset."""

_TIGHT_STEP = re.compile(r"[-+−][0-9]+")


def ambiguities_of_notation(text: str, found: Mentions, scope: Scope) -> list[Diagnostic]:
    sources = (_round_brackets, _varying_coefficients, _braces, _steps_outside_braces, _primes, _stars, _site_as_unit)
    return [doubt for source in sources for doubt in islice(source(text, found, scope), MOST_DOUBTS)]


def _round_brackets(text: str, found: Mentions, scope: Scope) -> Iterator[Diagnostic]:
    """A factor that looks like a site or an argument, and a site that nothing else bears out."""
    bracketed = [m for m in found.mentions if len(m.round_slots) == 1 and not m.slots]
    sites = {(scope.head(m)[0], *(token.text for token in m.round_slots[0].tokens)) for m in bracketed}
    for mention in bracketed:
        slot, name = mention.round_slots[0], scope.head(mention)[0]
        if slot.variable is None:
            continue
        inner, span = slot.variable.text, Span(mention.base.start, slot.end_of_bracket)
        written, inside = text[span.start : mention.end], text[slot.span.start : slot.span.end]
        readings = [rewrite(span, f"{written}*({inside})"), rewrite(span, f"{written}[{inside}]")]
        if scope.kinds.get(name) == "function" and scope.has_round_site(mention):
            is_spare = len(scope.names("function")) > found.equations and name not in scope.declared
            is_odd = inner not in CUSTOMARY_LATTICE and inner not in scope.declared
            if (
                slot.shifted
                and (is_spare or (is_odd and not mention.has_marked_site))
                and sum(site[0] == name for site in sites) == 1
            ):
                yield _doubt(span, f"`{written}({inside})` is read as a function at a site.", readings)
        elif scope.complex_fields and scope.is_imaginary_unit(name):
            continue
        elif name not in scope.declared and text[mention.end] == "(":
            is_free = inner not in scope.kinds and "lattice" not in scope.closed
            if slot.looks_shifted and is_free and (not scope.lattice or inner in CUSTOMARY_LATTICE):
                yield _doubt(span, f"`{written}({inside})` is read as a product, not as a site.", readings)
            elif scope.sole_argument(mention):
                message = f"{varying_coefficient(written, [inner])} For now it is read as {written} times {inner}."
                yield _doubt(span, message, [rewrite(span, written, f"Make it the constant {written}")])
            elif not slot.shifted:
                message = f"`{written}({inside})` is read as a product, not as a function of `{inside}`."
                yield _doubt(span, message, readings[:1])


def _varying_coefficients(text: str, found: Mentions, scope: Scope) -> Iterator[Diagnostic]:
    """`a(x, t)` and `a[n]` make a function, but a spare one, never shifted or differentiated, may be a coefficient."""
    functions = scope.names("function")
    if len(functions) <= found.equations or "function" in scope.closed:
        return
    differentiated = {index for indices in found.differentiated for index in indices}
    sited: dict[str, list[Mention]] = {name: [] for name in functions}
    for index, mention in enumerate(found.mentions):
        name, subscripts = scope.head(mention)
        if name in sited:
            slots = mention.slots or (mention.round_slots if scope.has_round_site(mention) else [])
            if subscripts or mention.primes or index in differentiated or any(slot.shifted for slot in slots):
                del sited[name]
            elif slots:
                sited[name].append(mention)
    for name, mentions in sited.items():
        if mentions:
            sites = [mention.slots or mention.round_slots for mention in mentions]
            spans = [Span(m.base.start, slots[-1].end_of_bracket) for m, slots in zip(mentions, sites, strict=True)]
            message = (
                f"`{text[slice(*spans[0])]}` is read as an unknown function, although there is no equation for it. "
                "If it is a coefficient that varies, the method does not apply: it needs constant coefficients."
            )
            constant = Fix(f"Make it the constant {name}", tuple(Edit(span, name) for span in spans))
            yield _doubt(spans[0], message, [constant])


def _stars(text: str, found: Mentions, scope: Scope) -> Iterator[Diagnostic]:
    """Among complex numbers, a star that touches a function may be a conjugate, if a space follows or it is typeset."""
    has_unit = any(m.spelling in ("I", "i") and m.spelling not in scope.kinds for m in found.mentions)
    if not has_unit and not scope.complex_fields:
        return
    for mention in found.mentions:
        end = mention.round_slots[-1].end_of_bracket if scope.has_round_site(mention) else mention.end
        if scope.kinds.get(scope.head(mention)[0]) == "function" and (star := STAR.match(text, end)):
            span, written = Span(mention.base.start, end + 1), text[mention.base.start : end]
            message = f"This star is read as a product, and not as the complex conjugate {written}^*."
            at_line_end = not star[1] and text[star.end() : star.end() + 1].isspace()
            product = rewrite(Span(end, star.end()), " *" if at_line_end else "*", f"Write {written}*…, a product")
            yield _doubt(span, message, [rewrite(span, f"{written}^*"), product])


def _site_as_unit(text: str, found: Mentions, scope: Scope) -> Iterator[Diagnostic]:
    """Where `i` counts the sites of complex fields, an `i` that stands alone was likely meant as the imaginary unit."""
    if not scope.complex_fields or scope.kinds.get("i") not in VARIABLES:
        return
    in_sites = {
        token.start for m in found.mentions if scope.has_round_site(m) for s in m.round_slots for token in s.tokens
    }
    unit = "I" if scope.is_imaginary_unit("I") else "sqrt(-1)"
    for mention in found.mentions:
        if mention.spelling == "i" and mention.base.start not in in_sites:
            message = f"`i` is {DESCRIPTIONS[scope.kinds['i']]} of this system. The imaginary unit is written {unit}."
            yield _doubt(mention.base.span, message, [rewrite(mention.base.span, unit)])


def _braces(text: str, found: Mentions, scope: Scope) -> Iterator[Diagnostic]:
    """`u_{n,t}` is a derivative unless every site has the t. That is odd beside a `u_t` or a prime."""
    if not scope.lattice:
        return
    otherwise = {token.text for token in found.variables} | {scope.prime for m in found.mentions if m.primes}
    otherwise |= {letter for m in found.mentions for t in m.subscripts if t.kind == "subscript" for letter in t.text}
    for mention in found.mentions:
        for token in mention.subscripts:
            name = token.text
            if token.kind == "name" and name in otherwise and name in scope.continuous and name not in scope.arguments:
                comma = text.rfind(",", mention.base.end, token.start)
                if comma >= 0:
                    plain = text[mention.base.start : comma] + text[token.end : mention.end]
                    readings = [rewrite(mention.span, f"{plain}_{name}"), rewrite(mention.span, plain)]
                    yield _doubt(mention.span, f"The `{name}` in these braces is read as a derivative.", readings)


def _steps_outside_braces(text: str, found: Mentions, scope: Scope) -> Iterator[Diagnostic]:
    """`u_n+1` where nothing is ever shifted."""
    if not scope.lattice or any(slot.shifted for mention in found.mentions for slot in mention.slots):
        return
    for mention in found.mentions:
        last = mention.subscripts[-1] if mention.subscripts else None
        if last and last.text in scope.lattice and (step := _TIGHT_STEP.match(text, last.start + len(last.text))):
            span = Span(mention.base.start, step.end())
            name, sign, number = text[span.start : last.start], step[0][0], step[0][1:]
            readings = [f"{name}{{{last.text}{step[0]}}}", f"{name}{last.text} {sign} {number}"]
            yield _doubt(span, f"This is read as {readings[1]}.", [rewrite(span, reading) for reading in readings])


def _primes(text: str, found: Mentions, scope: Scope) -> Iterator[Diagnostic]:
    """A prime is plain where it can only mean t, or the one variable of a declaration, the sites or the blocks."""
    mentions = (*found.mentions, *found.marks)
    primes = [prime for mention in mentions for prime in mention.primes]
    if not primes or scope.prime is None:
        return
    variables = [name for name in scope.continuous if name not in scope.explicit]
    in_sites = {slot.tokens[0].text for mention in mentions for slot in (*mention.slots, *mention.round_slots)}
    plain = {"t", scope.of_blocks, *scope.declared, *(in_sites & CUSTOMARY_CONTINUOUS)}
    if len(variables) == 1 and scope.prime in plain:
        return
    names = dict.fromkeys([scope.prime, *variables, *([] if "continuous" in scope.closed else ["t"])])
    fixes = [
        Fix(f"Write each prime as _{name}", tuple(Edit(prime.span, "_" + name * len(prime.text)) for prime in primes))
        for name in names
    ]
    yield _doubt(primes[0].span, f"A prime is read as a derivative by {scope.prime}.", fixes)


def _doubt(span: Span, message: str, fixes: list[Fix]) -> Diagnostic:
    return Diagnostic(span, "warning", "syntax", message, tuple(fixes))

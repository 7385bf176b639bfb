"""What holds for any text and any tree."""

from fractions import Fraction

import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from tanhwave.language import (
    KEYWORDS,
    applied,
    declarations,
    format_text,
    free_constants,
    members,
    read,
    read_expression,
    read_section,
    write,
    write_system,
)
from tanhwave.language.expressions import Negation, Number, Power, Product, Quotient, Sum, Symbol
from tanhwave.language.files import decode
from tests.repository import EXAMPLES

seeded = settings(derandomize=True, database=None, deadline=None, max_examples=300, suppress_health_check=HealthCheck)

NAMES = "u v n m x t a e I pi uv ku alpah c_s u_1 α ξ tanh Tanh sn diff print i iu abs conj"
PIECES = "0 1 2 0.5 1e3 _ _x _n _t _xv _{ _ξ u[n+1] u(n-1) u_{n+1} u[n,m+1] u'= v_t= ^* ^{*2} abs( conj( |u| ū"
PIECES += " u(t- u[n,t- (t-tau) tau_1 u(-x,t) int( ∫"
CHARACTERS = "|()[]{}+-*/^=<,;:.'″±∓√²⁻ₙ₊₁−·#$\\ \t\n\n\r\x0c\u2028\ufeff𝛼"
WORDS = [*KEYWORDS, *NAMES.split(), *PIECES.split(), *CHARACTERS, "\nsolution\nu = ", "\nsystem s\n"]
texts = st.lists(st.sampled_from(WORDS), max_size=25).map("".join)

ATOMS = "u v u' u[n+1] v_{n-1} u(n+2) u_x v_xt[n] a α c_1 c_s uv I pi e 2 0.25 1e-2"
SHAPES = "{} + {}|{}-{}|{}*{}|{} ({})|{}/({})|({})*({})|-({})*{}|({})^2 {}|{}^({})|({})_x+{}|sn({},{})|{}+\n{}"
COMPLEX_ATOMS = "i iu u^* u^*[n+1] v_{n-1}^* u^{*2} conj(u)[n+1] conj(v)_x |u|^2_x |v|[n+1] a^* abs"
COMPLEX_SHAPES = ["|{}|{}", "{}| {} |^2", "({})^* {}", "abs({}+{})", "conj({})_x*{}", "{}/|{}|"]
DELAYED_ATOMS = (
    "u[n+1,t-tau] u(t-1) v'(t+τ) u_n(t-2tau) u_{n+1}(t-0.5) v[n]'(t+a/2) u_xx(x+h,t-tau_1) u[t-(a+b)] u(t-sqrt(2)) "
    "conj(u)(t-tau) |v[n,x,t-tau1-tau2]| u(tau+t)^* u(t+0) u_{n-1,t-tau}"
)


def formulas_of(atoms, shapes):
    return st.recursive(st.sampled_from(atoms), lambda each: st.builds(str.format, st.sampled_from(shapes), each, each))


def systems_of(formulas):
    return st.builds("u_t[n] = {}\n  {}=v_t # remark".format, formulas, formulas)


formulas = formulas_of(ATOMS.split(), SHAPES.split("|"))
systems = systems_of(formulas)
complex_systems = systems_of(formulas_of(f"{ATOMS} {COMPLEX_ATOMS}".split(), [*SHAPES.split("|"), *COMPLEX_SHAPES]))
delayed_systems = systems_of(formulas_of(f"{ATOMS} {DELAYED_ATOMS}".split(), SHAPES.split("|")))


def visible(text):
    return "".join(text.replace("\ufeff", "").split())


def meaning(text):
    return [(section.system, section.blocks) for section in read(text).sections]


def check_any(text):
    """Reading gives sections that cover the text, places that lie in it, and a reason for all that is unreadable."""
    document = read(text)
    assert "".join(section.text for section in document.sections) == text
    for section in document.sections:
        edits = [edit for diagnostic in section.diagnostics for fix in diagnostic.fixes for edit in fix.edits]
        for placed in (*section.diagnostics, *section.occurrences):
            assert 0 <= placed.span.start < placed.span.end <= len(section.text)
        assert all(0 <= edit.span.start <= edit.span.end <= len(section.text) for edit in edits)
        system = section.system
        has_error = any(diagnostic.severity == "error" for diagnostic in section.diagnostics)
        is_whole = system.readable and all(block.readable for block in section.blocks)
        assert is_whole != has_error or not (system.equations or section.blocks or has_error)
        if system.readable:
            assert read_section(write_system(system)).system == system
            if fix := declarations(section):
                assert read_section(applied(section.text, fix.edits)).system == system
            for block in (block for block in section.blocks if block.readable):
                assert tuple(members(block)[0].functions) == system.functions
                assert not set(free_constants(block, system)) & set(system.functions)
    formatted = format_text(text)
    assert visible(formatted) == visible(text)
    assert meaning(formatted) == meaning(text)
    assert format_text(formatted) == formatted


@seeded
@given(st.text())
def test_any_text(text):
    check_any(text)


@seeded
@given(texts)
def test_any_words_of_the_language(text):
    check_any(text)


@seeded
@given(systems)
def test_printing_and_reading_again_gives_the_same_system(text):
    check_any(text)


@seeded
@given(complex_systems)
def test_printing_and_reading_again_gives_the_same_complex_fields(text):
    check_any(text)


@seeded
@given(delayed_systems)
def test_printing_and_reading_again_gives_the_same_delays(text):
    check_any(text)


@pytest.mark.parametrize("path", EXAMPLES, ids=lambda path: path.stem)
def test_every_prefix_of_every_example(path):
    text = path.read_text(encoding="utf-8") + "\nsolution tanh\n  xi = d*n ± t\n  u = a*tanh(xi)\n  where a^2 = 1\n"
    for length in range(len(text) + 1):
        check_any(text[:length])


@seeded
@given(st.binary())
def test_any_bytes_are_saved_as_they_were(data):
    decoded = decode(data)
    assert decoded.encode(decoded.text) == data


def value(expr):
    match expr:
        case Number():
            return expr.value
        case Symbol():
            return Fraction(ord(expr.name), 7)
        case Negation():
            return -value(expr.operand)
        case Sum():
            return sum(map(value, expr.terms))
        case Product():
            return value(expr.factors[0]) * (value(Product(expr.factors[1:])) if expr.factors[1:] else 1)
        case Quotient():
            return value(expr.numerator) / value(expr.denominator)
        case Power():
            return value(expr.base) ** value(expr.exponent)


def compounds(inner):
    several = st.lists(inner, min_size=1, max_size=3).map(tuple)
    nonzero = inner.filter(value)
    exponents = st.sampled_from([Number(Fraction(-1)), Number(Fraction(2))])
    return st.one_of(
        st.builds(Sum, several),
        st.builds(Product, several),
        st.builds(Negation, inner),
        st.builds(Quotient, inner, nonzero),
        st.builds(Power, nonzero, exponents),
    )


leaves = st.builds(Symbol, st.sampled_from("abc")) | st.builds(Number, st.fractions(-3, 3, max_denominator=3))


@seeded
@given(st.recursive(leaves, compounds, max_leaves=10))
def test_printing_any_tree_keeps_its_value(expr):
    text = write(expr)
    assert value(read_expression(text)) == value(expr)
    assert write(read_expression(text)) == text

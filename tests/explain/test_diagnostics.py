import random
import re
from math import prod
from textwrap import dedent

import pytest
from flint import fmpq, fmpq_mat

from tanhwave.explain.analysis import analyse
from tanhwave.language import applied, read, read_section


def check(fixture, ansatz=(), infos=False):
    """A comment `# ^^^ severity code: words` marks each diagnostic on the line above it."""
    text = dedent(fixture)
    found = [
        each for each in analyse(read_section(text).system, ansatz).diagnostics if infos or each.severity != "info"
    ]
    marks = []
    offset = above = 0
    for line in text.splitlines(keepends=True):
        if mark := re.fullmatch(r"#\s*(\^+) (\w+) ([\w-]+)(?:: (.*))?\n", line):
            marks.append(((above + mark.start(1), above + mark.end(1)), mark[2], mark[3], mark[4] or ""))
        else:
            above = offset
        offset += len(line)
    assert [(each.span, each.severity, each.code) for each in found] == [mark[:3] for mark in marks]
    for diagnostic, mark in zip(found, marks, strict=True):
        assert mark[3] in diagnostic.message


def test_lone_square_at_an_outer_site_is_unbalanced():
    check("""
        u'[n] = u[n]*(u[n] - u[n-1]) + u[n+1]^2
        #                              ^^^^^^^^ warning unbalanced-term: 2*M at site n+1, and the highest of the rest
    """)


def test_heat_equation():
    check("""
        u_t = u_xx
        #     ^^^^ warning unbalanced-term: degree M + 2, and the highest of the rest is M + 1
    """)


def test_camassa_holm_terms_tie_and_never_cancel():
    check("""
        u_t + 2*k*u_x - u_xxt + 3*u*u_x = 2*u_x*u_xx + u*u_xxx
        #                                 ^^^^^^^^^^ warning unbalanced-term: tie at every degree and never cancel
        #                                              ^^^^^^^ warning unbalanced-term
    """)


def test_equations_that_want_different_degrees():
    check("""
          u_t = v
        # ^^^ warning unbalanced-term: No degrees balance the whole system
          v_t = u
    """)


def test_a_time_derivative_is_unbalanced_if_a_standing_wave_fails_too():
    check("""
        u_x = u_tt
        #     ^^^^ warning unbalanced-term: a standing wave
    """)


def test_a_constant_that_is_left_over():
    check("""
        u_x = u_x + 1
        #           ^ warning unbalanced-term: no other term
    """)


@pytest.mark.parametrize("coefficient", ["a", "sqrt(a)", "exp(a)", "(pi - sqrt(2))", "(b - 1)", "(c - 2)"])
def test_coefficients_that_cannot_vanish(coefficient):
    text = f"assume b > 1 \n u_t[n] = u[n]^2/(c - 2) + a*b + {coefficient}*u[n+1]^2"
    assert analyse(read_section(text).system).impossible


def test_a_factor_at_another_site_can_vanish():
    fixture = """
        u_t[n] = u[n]*(v[n] - v[n-1])
        #        ^^^^^^^^^^^^^^^^^^^^ info conditional-balance: if u[n], its factor at another site, vanishes
        v_t[n] = v[n]*(u[n+1] - u[n])
        #        ^^^^^^^^^^^^^^^^^^^^ info conditional-balance: at site n+1
    """
    check(fixture, infos=True)


def test_parameters_can_make_a_coefficient_vanish():
    fixture = """
        u_t + u*u_x + u_xxx = (alpha - 1)*u^2*u_xxx
        #                     ^^^^^^^^^^^^^^^^^^^^^ info conditional-balance: make alpha - 1 vanish
    """
    check(fixture, infos=True)


def test_a_standing_wave_can_have_a_lower_degree():
    fixture = """
          u_tt[n] = k*(u[n+1] - 2*u[n] + u[n-1]) + (u[n+1] + u[n-1])*(1 - u[n]^2)/2
        # ^^^^^^^ info conditional-balance: standing wave
    """
    check(fixture, infos=True)


def test_sites_of_a_plane_lattice_can_merge():
    fixture = """
        u_t[n,m] = u[n,m]^2 + u[n+1,m]^2 - u[n,m+1]^2
        #                     ^^^^^^^^^^ info conditional-balance: merge with (n, m+1)
        #                                  ^^^^^^^^^^ info conditional-balance: merge with (n+1, m)
    """
    check(fixture, infos=True)


def test_merging_does_not_help_a_term_that_nothing_reaches():
    check("""
        u_t[n,m] = u[n,m]*(u[n+1,m] - u[n,m+1]) + u[n+1,m]^2
        #                                         ^^^^^^^^^^ warning unbalanced-term: (n+1, m)
    """)


def test_laplacian_vanishes_for_complex_wave_numbers():
    check("u_t = u_xx + u_yy")  # tanh(x + I*y) is a solution


def test_the_toda_lattice_has_nothing_to_remark():
    check("u''[n] = (1 + u'[n])*(u[n-1] - 2*u[n] + u[n+1])", infos=True)


def test_fractional_degree():
    check("""
        u_t + u^3*u_x + u_xxx = 0
        #     ^^^^^^^ warning fractional-degree: M = 2/3, and a degree must be a positive whole number
        #               ^^^^^ warning fractional-degree: Substitute u = w^(1/3)
    """)


def test_fractional_degree_that_no_power_mends():
    check("""
        u_t = u_xx + u^2 - u^4
        #     ^^^^ warning fractional-degree: roots remain
        #                  ^^^ warning fractional-degree
    """)


def test_negative_degree():
    check("""
          u_t = u*u_xx
        # ^^^ warning negative-degree: M = -1
        #       ^^^^^^ warning negative-degree: Substitute u = 1/w
        #       ^^^^^^ warning unbalanced-term
    """)


def test_on_a_lattice_a_fraction_proves_nothing():
    analysis = analyse(read_section("u_t[n] = u[n]^3*(u[n+1] - u[n-1])").system)
    assert {each.severity for each in analysis.diagnostics if each.code == "fractional-degree"} == {"info"}


def test_a_warning_must_hold_for_both_signs_of_an_exponent():
    check("u_xt = exp(u)", infos=True)
    check("u_xt = exp(-u)", infos=True)


FLASCHKA = "u_t[n] = v[n-1] - v[n] \n v_t[n] = v[n]*(u[n] - u[n+1])"
NETWORK = "u_t[n] = (1 + u[n]^2)*(v[n] - v[n-1]) \n v_t[n] = (1 + v[n]^2)*(u[n+1] - u[n])"


@pytest.mark.parametrize(
    ("text", "excluded", "kept"),
    [
        (FLASCHKA, ["tanh", "sech", "rational", "elliptic"], ["shifted", "all"]),
        (NETWORK, ["tanh"], ["sech", "rational", "elliptic", "shifted"]),
        ("u_t[n] = u[n]*(u[n+1] - u[n-1]) + u[n+1]^2", ["tanh", "sech", "shifted", "all"], []),
        ("u_t + u^3*u_x + u_xxx = 0", ["tanh", "sech", "shifted"], ["power", "all"]),
        ("u_t[n] = u[n]^4 + u[n]*(u[n+1]^3 - u[n-1]^3) + 1", [], ["shifted"]),
    ],
)
def test_warnings_follow_the_ansatz(text, excluded, kept):
    for name in (*excluded, *kept):
        for analysis in (
            analyse(read_section(text).system, (name,)),
            analyse(read_section(f"ansatz {name}\n{text}").system),
        ):
            assert any(each.severity == "warning" for each in analysis.diagnostics) == (name in excluded), name


def test_unknown_ansatz():
    check("""
        ansatz tanh, sehc, bell
        #            ^^^^ error unknown-name: Did you mean sech?
        #                  ^^^^ error unknown-name: Choose from tanh, sech
        u_t = u^2
    """)


@pytest.mark.parametrize(
    ("text", "title", "degrees"),
    [
        ("u_t + a*u^3*u_x + u_xxx = 0", "u = w^(1/3)", (2,)),
        ("system quartic\r\nu_t + u^4*u_x + u_xxx = 0\r\n", "u = w^(1/4)", (2,)),
        ("u_t = u^3*u_xxx\n\nsolution\n  u = 1 # a comment\n\n", "u = w^(-1/3)", (2,)),
        ("w_t = w*w_xx + sqrt(2)*w", "w = 1/v", (1,)),
        ("u_t = u_xx + u - u^4 \n v_t = v_xx + v*v_x", "u = w^(1/3)", (2, 1)),
    ],
)
def test_the_fix_adds_a_system_with_whole_degrees(text, title, degrees):
    section = read_section(text)
    fix = analyse(section.system).substitution(section)
    (edit,) = fix.edits
    mended = applied(text, [edit])
    old, new = read(mended).sections
    assert fix.title == f"Substitute {title}, as a new system"
    assert (old.system, old.blocks, new.diagnostics) == (section.system, section.blocks, ())
    assert analyse(new.system).degrees[0] == degrees
    assert mended.count("\r") in (0, mended.count("\n"))


def test_the_substituted_system_is_the_same_system():
    section = read_section("u_t = u_xx + u - u^4")
    assert analyse(section.system).substitution(section).edits[0].text == (
        "\n\nsystem substituted_w\n  # The system above, with u = w^(1/3).\n  continuous x, t\n  functions w\n"
        "  3*w*w_t - 3*w*w_xx + 2*w_x^2 - 9*w^2 + 9*w^3 = 0"
    )


def test_there_is_no_fix_where_nothing_mends():
    for text in ("u_t = u_xx + u^2 - u^4", "u_t = u_xx", "u_t = u^2", "u_t = t"):
        section = read_section(text)
        assert analyse(section.system).substitution(section) is None


def planted(seed, poles):
    """A lattice system that random principal parts at these poles solve: linear relations among products of jets.

    With x = exp(2*xi), exp(2*d) = 2 and the speed 1/2, a shift doubles x and the time derivative is x*d/dx.
    """
    generator = random.Random(seed)
    points = [fmpq(index) for index in range(1, 60)]
    jets = {"1": [fmpq(1)] * len(points)}
    for name in "uv"[: generator.randint(1, 2)]:
        level, highest = generator.randint(-2, 2), generator.choice((1, 1, 2))
        used = generator.sample(poles, generator.randint(1, len(poles)))
        parts = [(generator.randint(1, 3), pole, power) for pole in used for power in range(1, highest + 1)]
        for shift in (0, 1):
            xs = [x * 2**shift for x in points]
            jets[f"{name}[n+{shift}]"] = [level + sum(a / (1 + p * x) ** k for a, p, k in parts) for x in xs]
            jets[f"{name}_t[n+{shift}]"] = [
                sum(-a * k * p * x / (1 + p * x) ** (k + 1) for a, p, k in parts) for x in xs
            ]
    terms = list(dict.fromkeys(tuple(sorted(generator.choices(list(jets), k=3))) for _ in range(45)))
    values = fmpq_mat([[prod(jets[name][index] for name in term) for term in terms] for index in range(len(points))])
    reduced, rank = values.rref()
    pivots = [next(column for column in range(len(terms)) if reduced[row, column]) for row in range(rank)]
    names = ["*".join(term) for term in terms]
    return "\n".join(
        f"{names[column]} = "
        + " + ".join(f"({reduced[row, column]})*{names[pivot]}" for row, pivot in enumerate(pivots))
        for column in [column for column in range(len(terms)) if column not in pivots][:3]
    )


@pytest.mark.parametrize(("ansatz", "poles"), [("tanh", [1]), ("rational", [1, 3]), ("shifted", [1, 2])])
def test_no_warning_denies_a_planted_solution(ansatz, poles):
    systems = [text for seed in range(30) if (text := planted(seed, poles))]
    assert len(systems) >= 10
    for text in systems:
        analysis = analyse(read_section(text).system, (ansatz,))
        assert analysis.outcomes
        assert {each.severity for each in analysis.diagnostics} <= {"info"}, text

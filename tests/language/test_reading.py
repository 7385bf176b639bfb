from fractions import Fraction

import pytest

from tanhwave.language import Unreadable, read, read_expression, read_section, walk, write
from tanhwave.language.expressions import Constant, Field, Number, Symbol
from tests.language.checks import check_reading, diagnostics_of
from tests.repository import EXAMPLES

VOLTERRA = "u_t[n] = u[n]*(u[n+1] - u[n-1])"


def test_one_line_is_a_whole_file():
    check_reading(
        "u''[n] = (1 + u'[n]) (u[n-1] - 2u[n] + u[n+1])",
        "u_tt[n] = (1 + u_t[n])*(u[n-1] - 2*u[n] + u[n+1])",
        lattice="n",
        continuous="t",
        functions="u",
        parameters="",
    )


@pytest.mark.parametrize(
    "text",
    [
        "u'[n] = u[n]*(u[n+1] - u[n-1])",
        "u[n]' == u[n] (u[1+n] - u[n - 1])",
        "u[n]_t = u(u[n+1] - u[n-1])",
        "u_n' = u_n(u_{n+1} - u_{n-1})",
        "u'_{n} = u_{n}[u_{n+1} - u_{n-1}]",
        "u_{n,t} = u_n{u_{n+1} - u_{n-1}}",
        "u_{n,t}' = u_{n,t}(u_{n+1,t} - u_{n-1,t})",
        "u_t[n, t] = u[n, t](u[n+1, t] - u[n-1, t])",
        "diff(u(n, t), t) = u(n, t)(u(n+1, t) - u(n-1, t))",
        "u(n)' = u(n)(u(n+1) - u(n-1))",
        "u' = u(u(n+1) - u(n-1))",
        "u′ₙ = uₙ·(uₙ₊₁ − uₙ₋₁)",
        "𝑢\u0307[𝑛]\u00a0=\u2009𝑢[𝑛] × (𝑢[𝑛+1] – 𝑢[𝑛−1])",
        "u’[n] =\n  u[n] *\n  (u[n+1]\n\n  # remark\n  - u[n-1]);",
        "u'[n]\n = u[n]\n * (u[n+1] - u[n-1]).",
    ],
)
def test_every_notation_for_sites(text):
    check_reading(text, VOLTERRA, lattice="n", continuous="t")


@pytest.mark.parametrize(
    ("written", "plain"),
    [
        ("u_xxt", "u_xxt"),
        ("u_{txx}", "u_xxt"),
        ("u_{x,x}", "u_xx"),
        ("u_x_x", "u_xx"),
        ("uₓₓ", "u_xx"),
        ("diff(u, x, 2, t)", "u_xxt"),
        ("diff(u(x, t), x, x)", "u_xx"),
        ("diff(u^2, x, 2)", "diff(u^2, x, 2)"),
        ("(u^2)_xx", "diff(u^2, x, 2)"),
        ("((u^2)_x)_t", "diff(u^2, x, t)"),
        ("log(u)_x", "diff(log(u), x)"),
        ("u_x^2", "u_x^2"),
    ],
)
def test_every_notation_for_derivatives(written, plain):
    check_reading(f"u_t = {written}", f"u_t = {plain}", continuous="x t")


@pytest.mark.parametrize(
    ("written", "plain"),
    [
        ("a**2 b", "a^2*b"),
        ("2a^2b", "2*a^2*b"),
        ("a^b^c", "a^b^c"),
        ("(a^b)^c", "(a^b)^c"),
        ("-a^2", "-a^2"),
        ("a^-2", "a^(-2)"),
        ("a⁻¹ + b¹²", "a^(-1) + b^12"),
        ("a/b/c*d", "a/b/c*d"),
        ("a*-b", "a*(-b)"),
        ("a +- b", "a - b"),
        ("a(b + c)^2", "a*(b + c)^2"),
        ("0.1 + 1e-3 + 6.0 + .5 + 2.5E2", "1/10 + 1/1000 + 6 + 1/2 + 250"),
        ("2e - 3", "2*e - 3"),
        ("2αβ₁ξ + π", "2*alpha*beta_1*xi + pi"),
        ("𝛼*𝛽", "alpha*beta"),
        ("Tanh[a] + ln(a) + arctanh(a) + √6", "tanh(a) + log(a) + atanh(a) + sqrt(6)"),
        ("sech^2(a) + Sech²(a) + cn^{3}(a, m)", "sech(a)^2 + sech(a)^2 + cn(a, m)^3"),
        ("a ± b ∓ c", "a ± b ∓ c"),
    ],
)
def test_arithmetic(written, plain):
    assert write(read_expression(written)) == plain


def test_decimals_are_exact():
    assert read_expression("0.1") == read_expression("1/10")
    assert read_expression("6.0") == Number(Fraction(6))


@pytest.mark.parametrize("text", ["", "a +", "a = b", "u[n]", "a'", "9^9^9"])
def test_a_bad_formula_raises_with_its_diagnostic(text):
    with pytest.raises(Unreadable) as raised:
        read_expression(text)
    assert str(raised.value) == raised.value.diagnostic.message


def test_round_brackets_with_a_function_inside_are_a_product():
    check_reading("u' = u(v - 1)\nv' = v(1 - u)^2", "u_t = u*(v - 1)", "v_t = v*(1 - u)^2", lattice="")


def test_a_site_in_round_brackets_binds_before_a_power():
    check_reading("u' = 1/u(n+1)^2 - u(n)", "u_t[n] = 1/u[n+1]^2 - u[n]")


def test_two_lattice_variables_keep_the_order_of_the_sites():
    check_reading("u[n, m+1]*u = u_{n+1,m}", "u[n, m+1]*u[n, m] = u[n+1, m]", lattice="n m", continuous="")


def test_a_name_that_is_never_shifted_beside_a_site_is_continuous():
    check_reading("u'[n, x] = u[n+1, x]", "u_x[n] = u[n+1]", lattice="n", continuous="x")


def test_a_prime_is_the_only_continuous_variable():
    check_reading("continuous z\nu'' = u^3", "u_zz = u^3")
    check_reading("u''(x) = u(x)^3", "u_xx = u^3")


def test_greek_variables():
    check_reading("u_τ = u_ξξ + u_xixixi", "diff(u, tau) = diff(u, xi, 2) + diff(u, xi, 3)", continuous="xi tau")


def test_a_function_may_appear_only_inside_derivatives():
    check_reading("(q^2)_t = (a*q^3)_xx", "diff(q^2, t) = diff(a*q^3, x, 2)", functions="q", parameters="a")


def test_functions_with_indices():
    check_reading(
        "u_1' = c_1*u_{2,n+1}\nu₂' = u_1", "u_1_t[n] = c_1*u_2[n+1]", "u_2_t[n] = u_1[n]", functions="u_1 u_2"
    )


def test_a_subscript_that_is_a_function_is_part_of_a_name():
    check_reading("u_t = D_u*u_xx", "u_t = D_u*u_xx", parameters="D_u")


def test_customary_variables_may_be_functions():
    check_reading("x' = y, y' = x^3", "x_t = y", "y_t = x^3", functions="x y", continuous="t")


@pytest.mark.parametrize(
    "name", ["c_1", "a10", "lambda", "beta", "gamma", "e", "E", "S", "N", "d", "c", "xi", "delta", "a0", "nu", "Cn"]
)
def test_plain_names(name):
    check_reading(f"u_t + {name}*u*u_x + u_xxx = 0", f"u_t + {name}*u*u_x + u_xxx = 0", parameters=name)


@pytest.mark.parametrize(
    ("text", "variable"),
    [("u_t + t*(6*u*u_x + u_xxx) = 0", "t"), ("u' = x*u", "x"), ("u_xx = t*u", "t"), ("u' = n*u[n+1]", "n")],
)
def test_an_explicit_variable_is_never_a_parameter(text, variable):
    system = read_section(text).system
    assert variable in (*system.lattice, *system.continuous)
    assert system.parameters == ()


@pytest.mark.parametrize(
    ("text", "meaning"),
    [("u' = I", Constant("I")), ("parameters I\nu' = I", Symbol("I")), ("I' = I", Field("I", (), (0,)))],
)
def test_i_is_imaginary_unless_the_name_is_taken(text, meaning):
    assert read_section(text).system.equations[0].right == meaning


def test_every_setting():
    text = """
        system hybrid lattice  # a comment
        lattice n
        continuous t
        functions u
        parameters beta,
            alpha
        assume 0 < beta < 1, alpha != 2
        degrees u = 1
        ansatz Tanh, sech
        u' = alpha*u[n+1] + beta
    """
    system = read_section(text).system
    assert (system.name, system.parameters) == ("hybrid lattice", ("beta", "alpha"))
    assert [(write(a.left), a.relation, write(a.right)) for a in system.assumptions] == [
        ("0", "<", "beta"),
        ("beta", "<", "1"),
        ("alpha", "!=", "2"),
    ]
    assert (system.degrees, system.ansatz) == ((("u", 1),), ("tanh", "sech"))
    assert [text[slice(*span)] for span in system.ansatz_spans] == ["Tanh", "sech"]


def test_a_term_knows_where_it_is_written():
    text = "u' = 2(u[n+1] - u)^2/a - (u^2)'"
    right = read_section(text).system.equations[0].right
    assert [text[slice(*term.span)] for term in right.terms] == ["2(u[n+1] - u)^2/a", "- (u^2)'"]
    assert [text[slice(*node.span)] for node in walk(right) if isinstance(node, Field)] == ["u[n+1]", "u", "u"]


def test_occurrences_include_subscripts_and_know_their_block():
    text = "parameters α\nu_xt = alpha*u\nsolution\nξ = c*x\nu = Tanh(ξ)"
    found = [(text[slice(*o.span)], o.name, o.kind, o.defines, o.block) for o in read_section(text).occurrences]
    assert found == [
        ("α", "alpha", "parameter", True, None),
        ("u", "u", "function", False, None),
        ("x", "x", "continuous", False, None),
        ("t", "t", "continuous", False, None),
        ("alpha", "alpha", "parameter", False, None),
        ("u", "u", "function", False, None),
        ("ξ", "xi", "abbreviation", True, 0),
        ("c", "c", "constant", False, 0),
        ("x", "x", "continuous", False, None),
        ("u", "u", "function", False, None),
        ("Tanh", "tanh", "builtin", False, None),
        ("ξ", "xi", "abbreviation", False, 0),
    ]


@pytest.mark.parametrize("newline", ["\n", "\r\n", "\r"])
def test_a_section_starts_at_the_comments_above_its_header(newline):
    parts = ["# file\n\n# a\nsystem a\nu' = u\n  # of a\n", "# b\n# b\nSYSTEM b\nu' = u\n\n", "  system\nu' = u"]
    parts = [part.replace("\n", newline) for part in parts]
    document = read("".join(parts))
    assert [section.text for section in document.sections] == parts
    assert [section.system.name for section in document.sections] == ["a", "b", None]


def test_an_edit_leaves_the_other_sections_as_they_were():
    text = "".join(f"system s{number}\n  u' = {number}*u\n" for number in range(200))
    before = read(text)
    after = read(text.replace("= 77*u", "= 77*u^2"))
    assert [i for i in range(200) if before.sections[i] is not after.sections[i]] == [77]


@pytest.mark.parametrize("text", ["", "\n", "# nothing yet"])
def test_an_empty_file_has_no_system_and_no_error(text):
    [section] = read(text).sections
    assert (section.system.readable, section.system.equations, section.diagnostics) == (False, (), ())


@pytest.mark.parametrize("path", EXAMPLES, ids=lambda path: path.stem)
def test_examples_read_without_a_warning(path):
    assert diagnostics_of(path.read_text(encoding="utf-8")) == []

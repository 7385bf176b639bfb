from functools import cache

import pytest

from tanhwave.explain.analysis import analyse
from tanhwave.explain.answer import answer
from tanhwave.explain.coverage import missing
from tanhwave.export.json_output import _solution
from tanhwave.language import read_section, read_solution
from tanhwave.method.options import Options
from tanhwave.method.reductions import reduced
from tanhwave.method.step1_transform import Unsupported, transform
from tanhwave.numerics.membership import is_among, waves_of
from tanhwave.verifier import verify
from tests.method.searching import solved

ABLOWITZ_LADIK = "i q'[n] + (1 + |q[n]|^2) (q[n+1] + q[n-1]) = 0"
DEFOCUSING = "i q'[n] + (1 - |q[n]|^2) (q[n+1] + q[n-1]) = 0"
SATURABLE = "i q'[n] + q[n+1] + q[n-1] = b q[n]/(1 + |q[n]|^2)"
NLS = "i u_t + u_xx + g |u|^2 u = 0"
MANAKOV = "i u_t + u_xx + (|u|^2 + |v|^2) u = 0 \n i v_t + v_xx + (|u|^2 + |v|^2) v = 0"
HARMONIC = "i u_t + u_xx + u^* v = 0 \n 2 i v_t + v_xx - a v + u^2 = 0"
LONG_WAVE = "i S_t + S_xx = L S \n L_t = (|S|^2)_x"
DRIVEN = "i q'[n] + (1 + |q[n]|^2) (q[n+1] + q[n-1]) = h q[n]^*"
GINZBURG_LANDAU = "u_t = g u + (1 + i b) u_xx - (p + i q) |u|^2 u"


@cache
def result_of(text, *ansatz):
    return solved(text, ansatz=ansatz, max_degree=1 if ansatz else None)


def formulas(family):
    return [line.strip() for line in family.text.splitlines()[1:] if "#" not in line]


def form_of(text):
    (form,) = transform(reduced(read_section(text).system))
    return form


def test_the_bright_soliton_of_ablowitz_ladik_reads_as_in_a_textbook():
    result = result_of(ABLOWITZ_LADIK)
    assert result.searched == (("tanh", 2), ("sech", 1))
    assert result.families[0].text == (
        "solution sech\n"
        "  xi = d*n - 2*sinh(d)*sin(k)*t + delta\n"
        "  q = sinh(d)*sech(xi)*exp(I*(k*n + 2*cosh(d)*cos(k)*t + theta))\n"
        "  # bright soliton\n"
        "  # free: d, delta, k, theta; all constants real\n"
    )


def test_bright_and_dark_solitons_come_once_each_with_the_sign_that_they_need():
    grey, bright = result_of(NLS).families
    assert (grey.description.split(" on ")[0], bright.description) == ("grey soliton", "bright soliton")
    assert (formulas(grey)[-1], formulas(bright)[-1]) == ("assume g < 0", "assume g > 0")


def test_a_black_soliton_is_a_member_of_the_grey_family():
    (family,) = result_of("i u_t + u_xx - 2 |u|^2 u = 0").families
    assert formulas(family) == [
        "xi = c1*x - 2*c1*(A0 + k)*t + delta",
        "u = (c1*tanh(xi) + I*A0)*exp(I*(k*x - (k^2 + 2*(A0^2 + c1^2))*t + theta))",
    ]


KNOWN = {
    "grey on a lattice": (
        DEFOCUSING,
        "tanh",
        "q = (cos(p)*tanh(d)*tanh(d*n - 2*tanh(d)*cos(p)*sin(k + p)*t) + I*sin(p))"
        "*exp(I*(k*n + 2*cos(k)*cos(p)^2*sech(d)^2*t))",
    ),
    "staggered": (SATURABLE, "sech", "q = sinh(d)*sech(d*n)*(-1)^n \n where b = -2*cosh(d)"),
    "dn on a lattice": (
        ABLOWITZ_LADIK,
        "elliptic",
        "q = sn(d, 1/2)/cn(d, 1/2)*dn(d*n, 1/2)*exp(2*I*dn(d, 1/2)/cn(d, 1/2)^2*t)",
    ),
    "two carriers": (
        MANAKOV,
        "sech",
        "u = tanh(x)*exp(I*t) \n v = sqrt(3)*sech(x)*exp(2*I*t)",
    ),
    "a real function": (LONG_WAVE, "sech", "S = 2*sech(x - 2*t)*exp(I*x) \n L = -2*sech(x - 2*t)^2"),
    "a drive": (DRIVEN, "sech", "q = I*sinh(d)*sech(d*n) \n where h = -2*cosh(d)"),
    "a staggered wave under a drive": (DRIVEN, "sech", "q = sinh(d)*sech(d*n)*(-1)^n \n where h = -2*cosh(d)"),
    "a chirp": ("u_t = (1 + i) u_xx + (4 - 2 i) |u|^2 u - 2 u", "sech", "u = sech(x)^(1 - I)*exp(-2*I*t)"),
    "a background and two poles": (
        "i u_t + u_xx + 2 |u|^2 u - u = -7/32",
        "rational",
        "u = 1/4 + 5/(4*(1 + sqrt(7/2)*cosh(sqrt(5/8)*x)))",
    ),
    "z as time": ("i u_z + u_tt + 2 |u|^2 u = 0", "sech", "u = sech(t)*exp(I*z)"),
    "two lattice variables": (
        "i q'[n,m] + (1 + |q[n,m]|^2) (q[n+1,m] + q[n-1,m] + q[n,m+1] + q[n,m-1]) = 0",
        "sech",
        "q = sinh(d)*sech(d*n - d*m - 2*sinh(d)*sin(k)*t)*exp(I*(k*n + 2*cosh(d)*(cos(k) + 1)*t))",
    ),
    "two space variables": (
        "i u_t + u_xx + u_yy + 2 |u|^2 u = 0",
        "sech",
        "u = 5*sech(3*x + 4*y - 6*t)*exp(I*(x + 24*t))",
    ),
    "a fixed wave number": (
        "u_t[n] = (54 + 72 i)/25 u[n-1] + (i - 39/10) u[n] + (3/2 - 2 i) u[n]^2 u[n-1]^*",
        "sech",
        "u = sech(log(2/3)*n + 3/2*t)/2*exp(I*(atan(4/3)*n + t))",
    ),
}


@pytest.mark.parametrize("kind", KNOWN)
def test_a_known_wave_is_in_a_listed_family(kind):
    text, ansatz, wave = KNOWN[kind]
    result = result_of(text, ansatz)
    block = read_solution(f"solution \n {wave}", result.system)
    assert verify(result.system, block).status == "proved"
    assert is_among(result.system, block, [w for each in result.families for w in waves_of(result.system, each.block)])


def test_shifted_poles_serve_an_envelope():
    families = result_of(DEFOCUSING, "shifted").families
    assert any("tanh(xi + 2*d)" in family.text for family in families)


def test_a_second_harmonic_turns_twice_as_fast():
    result = solved(HARMONIC, ansatz=("tanh",))
    bright = next(family for family in result.families if family.description == "u, v: bright soliton")
    assert [line.partition("*exp")[2] for line in formulas(bright)[2:4]] == ["(I*eta)", "(2*I*eta)"]


def test_the_chirp_of_ginzburg_landau_is_fixed_by_one_line():
    (pulse,) = result_of(GINZBURG_LANDAU, "sech").families
    assert pulse.description == "chirped bright soliton"
    assert [line for line in formulas(pulse) if line.startswith("where")] == [
        "where p*(b*mu^2 - 2*b + 3*mu) = q*(-3*b*mu + mu^2 - 2)"
    ]


@pytest.mark.parametrize(
    ("text", "charges"),
    [
        (ABLOWITZ_LADIK, [((1,), 0)]),
        (MANAKOV, [((1, 0), 0), ((0, 1), 0)]),
        (HARMONIC, [((1, 2), 0)]),
        ("functions S, L \n" + LONG_WAVE, [((1, 0), 0)]),
        (DRIVEN, [((1,), 2)]),
        ("i u_t + u_xx + |u|^2 u = h u^*", []),
        ("i q'[n] + q[n+1] + |q[n]|^2 q[n-1] = h", []),
        ("u_t = i v^* w \n v_t + v_x = i u^* w \n w_t - w_x = i u v", [((1, 0, 1), 0), ((0, 1, 1), 0)]),
    ],
)
def test_the_carriers_are_found_from_the_equations(text, charges):
    assert [(each.charges, each.order) for each in form_of(text).substitution.all_carriers] == charges


@pytest.mark.parametrize(
    ("text", "real", "complex_"),
    [
        (HARMONIC, (), ("u", "v")),
        (LONG_WAVE, ("L",), ("S",)),
        ("E_z = P \n P_t = E N \n N_t = -(E^* P + E P^*)", ("N",), ("E", "P")),
        ("i u_t + u_xx + F |u|^2 u = 0 \n i F_t = u^* u_x - u u_x^*", ("F",), ("u",)),
        ("i u_t + u_xx + F |u|^2 u = 0 \n F_t = u", (), ("F", "u")),
        ("real F \n i u_t + u_xx + F |u|^2 u = 0 \n F_t = u", (), ("u",)),
    ],
)
def test_a_function_is_real_unless_it_has_to_be_complex(text, real, complex_):
    domains = analyse(read_section(text).system).inferred_domains()
    assert (tuple(sorted(domains.real)), tuple(sorted(domains.complex))) == (real, complex_)


@pytest.mark.parametrize("power", ["|u|^2", "u u^*", "|u| |u|", "|2 u|^2/4", "abs(i u)^2", "conj(u^* u)"])
def test_every_spelling_of_the_intensity_gives_the_same_soliton(power):
    expected = result_of("i u_t + u_xx + |u|^2 u = 0").families
    assert [each.text for each in solved(f"i u_t + u_xx + ({power}) u = 0").families] == [e.text for e in expected]


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("i u_t + u_xx + |1 + u| u = 0", "Only its even powers"),
        ("i u_t + (|u_x|)_x = 0", "Only its even powers"),
        ("i u_t + u_xx + exp(u) |u|^2 = 0", "only if the function is real"),
        ("i u_t + u_xx = u cos(v) \n v_xx - sin(v) = (|u|^2)_t", "one more complex field"),
        ("i u_t + sqrt(a + i) u_xx + |u|^2 u = 0", "real and imaginary parts"),
    ],
)
def test_what_is_not_polynomial_in_a_field_and_its_conjugate_is_refused(text, words):
    with pytest.raises(Unsupported, match=words):
        form_of(text)


def test_a_complex_parameter_is_split_in_a_where_line():
    families = result_of("complex g \n u_t = u + g u_xx - |u|^2 u", "sech").families
    assert "chirped bright soliton" in [family.description for family in families]
    assert all("where g = g1 + I*g2" in formulas(family) for family in families)


def test_the_names_of_the_carrier_avoid_those_of_the_system():
    (family,) = result_of("i u_t + k u_xx + omega |u|^2 u + theta u = 0", "sech").families
    assert {"k0", "theta0"} <= {*family.free}


def test_plane_waves_are_named_in_one_line():
    assert result_of(ABLOWITZ_LADIK).notes == (
        "Not listed: plane waves, such as q = a0*exp(I*(k*n + 2*(a0^2 + 1)*cos(k)*t + theta)).",
    )


@pytest.mark.parametrize("text", [DEFOCUSING, "u_tt - u_xx + u - |u|^2 u = 0"])
def test_waves_that_may_have_any_phase_are_a_note(text):
    result = result_of(text, "sech")
    assert any("any phase at all" in note for note in result.notes)
    assert result.families
    assert not any(family.is_flat for family in result.families)


@pytest.mark.parametrize(
    ("ends", "kinds"), [("0 to 0", ["bright soliton"]), ("2 to 2", ["grey soliton", "black soliton"])]
)
def test_the_ends_of_a_field_with_a_carrier_are_those_of_its_modulus(ends, kinds):
    families = solved(f"ends u = {ends} \n {NLS}").families
    assert [family.description.split(" on ")[0] for family in families] == kinds


def test_no_note_speaks_of_a_coupling_that_vanishes_at_a_negative_intensity():
    assert not any("any phase" in note for note in result_of(ABLOWITZ_LADIK, "elliptic").notes)


def test_a_special_case_with_a_long_chain_is_solved_afresh():
    assert solved("u_tt - u_xx + u - |u|^2 u = 0", ansatz=("tanh",), max_degree=1).families


def test_a_field_that_is_zero_has_no_carrier():
    families = solved(
        f"ends u = 0 to 0, v = 0 to 0 \n {MANAKOV}", ansatz=("sech",), max_degree=1, special=True
    ).families
    (alone,) = (family for family in families if "u = 0" in formulas(family))
    assert "theta1" not in alone.free


def test_a_chirp_that_is_a_number_is_written_out_and_an_amplitude_has_no_needless_sign():
    (pulse,) = result_of("u_t = (1 + i) u_xx + (4 - 2 i) |u|^2 u - 2 u", "sech").families
    assert formulas(pulse) == ["xi = x + delta", "u = sech(xi)*exp(I*(-2*t + log(cosh(xi)) + theta))"]
    families = solved("i q_z + q_tt/2 + |q|^2 q = a q_tttt", ansatz=("tanh",)).families
    assert "q = -" not in next(family.text for family in families if family.description == "bright soliton")


def test_a_carrier_of_the_fourth_order_has_the_least_charge():
    (carrier,) = form_of("i q'[n] + q[n+1] + q[n-1] = q[n]^*^3").substitution.all_carriers
    assert (carrier.charges, carrier.order) == ((1,), 4)


@pytest.mark.xfail(strict=True, reason="an angle of the system is known only by its cosine and its sine")
def test_a_wave_number_that_follows_an_angle_of_the_system_is_written_as_a_sum():
    text = "i q'[n] + (1 + |q[n]|^2) (exp(I*phi) q[n+1] + exp(-I*phi) q[n-1]) = 0"
    assert not any("atan" in family.text for family in result_of(text, "sech").families)


def test_an_assumption_rules_a_soliton_out():
    assert [family.description for family in solved(f"assume g > 0 \n {NLS}").families] == ["bright soliton"]


def test_the_json_of_an_envelope_has_real_constants_and_what_they_need():
    result = result_of(NLS)
    solution = _solution(result.system, *result.solutions[-1])
    assert (solution["domain"], solution["assumptions"], solution["real_if"]) == ("real", ["g > 0"], ())
    assert (solution["kinds"], solution["ends"]) == ({"u": "pulse"}, {"u": ["0", "0"]})


@pytest.mark.parametrize("text", [NLS, DEFOCUSING, SATURABLE])
def test_solving_twice_adds_nothing_even_under_other_names(text):
    families = result_of(text).families
    blocks = "\n".join(family.text.replace("delta", "x0") for family in families)
    assert missing(read_section(f"{text}\n{blocks}"), families) == ()


def test_the_modulus_has_twice_the_degree_of_its_field():
    analysis = analyse(read_section(NLS).system)
    (site,) = analysis.term_at(NLS.index("|u|")).sites
    assert (analysis.degrees, site.formula, analysis.diagnostics) == (((1,),), "3*M", ())


def test_the_neighbours_of_the_discrete_nls_are_unbalanced():
    text = "i q'[n] + q[n+1] + q[n-1] + |q[n]|^2 q[n] = 0"
    found = analyse(read_section(text).system).diagnostics
    assert [(each.code, text[slice(*each.span)]) for each in found] == [
        ("unbalanced-term", "q[n+1]"),
        ("unbalanced-term", "q[n-1]"),
    ]


def test_terms_that_differ_only_in_their_conjugates_are_not_taken_to_cancel():
    """Without its conjugates, the cubic term of this equation would be zero."""
    assert analyse(read_section("u_t + u_xxx + u^2 u_x - |u|^2 u_x = 0").system).degrees[0] == (1,)


def test_the_derivation_takes_the_carrier_out_and_shows_each_family_s_branch():
    steps = answer(read_section(ABLOWITZ_LADIK), Options(steps=True, timeout=600)).steps
    assert steps[0].lines[0].formula == "q = Q*exp(I*(k*n + omega*t))"
    assert "conj(Q) = conj(a0) + conj(a1)*tanh(xi)" in [line.formula for line in steps[2].lines]
    assert not any("q1" in line.formula for line in steps[3].lines)

"""A family with real members is written in real functions, and a search for real waves loses none."""

import json
from random import Random

import numpy as np
import pytest

from tanhwave.explain.answer import answer
from tanhwave.export.json_output import system_json
from tanhwave.language import members, read_section, symbols
from tanhwave.method.options import Options
from tests.method import oracle
from tests.method.searching import solved
from tests.method.step5_families.reading import blocks

MKDV = "u_t + a*u^2*u_x + u_xxx = 0"
FOCUSING = "u'[n] = (a + u[n]^2)*(u[n+1] - u[n-1])"
WIDER = {"max_degree": 1}


def formulas(text, **options):
    """Each family without the names of its constants and the words on its shape."""
    found = []
    for block in blocks(text, **options):
        *lines, last = block.split(" | ")
        found.append(" | ".join([*(line for line in lines if not line.startswith("#")), last.rpartition("; ")[2]]))
    return found


@pytest.mark.parametrize(
    ("system", "expected"),
    [
        ("u_x = 1 + u^2", "u = tan(x + delta) | real"),
        ("real u \n u_x = 1 + u^2", "u = tan(x + delta) | real"),
        ("assume a > 0 \n u_x = a + u^2", "u = sqrt(a)*tan(sqrt(a)*x + delta) | real"),
        ("u_x = a + u^2", "u = -sqrt(-a)*tanh(sqrt(-a)*x + delta) | real if a < 0"),
        ("u_x = I*(1 - u^2)", "u = tanh(I*x + delta) | complex"),
        ("parameters I \n u_x = I*(1 + u^2)", "u = tan(I*x + delta) | real"),
        ("u'[n] = (1 + u[n]^2)*(u[n+1] - u[n-1])", "u = ±I*tanh(d)*tanh(d*n + 2*tanh(d)*t + delta) | complex"),
        ("u_xt = exp(u) - exp(-2*u)", "u = log((3*coth(c1*x + 3/(4*c1)*t + delta)^2 - 1)/2) | real"),
        ("ansatz sech \n u_xx = u^3 - u", "u = ±sqrt(2)*sec(x + delta) | real"),
        ("ansatz sech \n u_t - 6*u^2*u_x + u_xxx = 0", "u = ±c1*csch(c1*x - c1^3*t + delta) | real"),
    ],
)
def test_a_plain_search_gives_a_family_in_the_first_form_that_is_real(system, expected):
    assert formulas(system, max_degree=2 if "exp" in system else 1)[0] == expected


@pytest.mark.parametrize("value", ["cos(theta)", "sin(theta)", "sin(2*theta)"])
def test_a_parameter_may_lie_at_an_end_of_the_range_of_its_function(value):
    families = solved(f"u_xx = u + 3*{value}*u^2 + 2*u^3").families
    assert {family.reality.texts(None) for family in families} == {()}
    assert sum("tanh(" in family.text for family in families) == 2


@pytest.mark.parametrize(("options", "expected"), [({}, ["complex"]), ({"real": True}, [])])
def test_an_exponential_of_a_parameter_is_not_one(options, expected):
    found = formulas("x'[n] = 1 - exp(x[n] - x[n+1] + L)", **options)
    assert [each.rpartition(" | ")[2] for each in found] == expected


def test_it_is_one_in_a_special_search():
    found = formulas("x'[n] = 1 - exp(x[n] - x[n+1] + L)", real=True, special=True)
    assert any("where exp(L) = 1" in each for each in found)


@pytest.mark.parametrize(
    ("system", "options", "expected"),
    [
        ("u_x = a + u^2", {}, [("tanh", "real if a < 0"), ("tan", "real if a > 0")]),
        ("assume a < 0 \n u_x = a + u^2", {}, [("tanh", "real")]),
        ("u_t + 6*u*u_x + u_xxx = 0", {}, [("sech", "real"), ("sec", "real")]),
        ("ends u = 0 to 0 \n u_t + 6*u*u_x + u_xxx = 0", {}, [("sech", "real")]),
        (MKDV, {"ansatz": ("sech",)}, [("sech", "real if a > 0"), ("csch", "real if a < 0"), ("sec", "real if a < 0")]),
        (
            MKDV,
            {"ansatz": ("rational",)},
            [("cosh", "real if a*(b^2 - 1) < 0"), ("cos", "real if a*(b^2 - 1) > 0"), ("sinh", "real if a < 0")],
        ),
    ],
)
def test_a_search_for_real_waves_lists_each_form_but_no_copy(system, options, expected):
    found = formulas(system, real=True, max_degree=1 if options else None, **options)
    assert len(found) == len(expected)
    for text, (function, reality) in zip(found, expected, strict=True):
        assert f"{function}(" in text
        assert text.endswith(f"| {reality}")


def test_the_elliptic_waves_with_poles_are_listed_where_the_bounded_ones_are_complex():
    found = formulas(FOCUSING, ansatz=("elliptic",), real=True, **WIDER)
    with_poles = [each for each in found if "/sn(xi, m)" in each]
    assert len(found) == 5
    assert [each.rpartition(" | ")[2] for each in with_poles] == ["real if a < 0"] * 2


def test_json_spells_a_secant_as_a_reciprocal():
    result = solved("ansatz sech \n u_xx = u^3 - u", **WIDER)
    text = json.dumps(system_json(read_section("u_xx = u^3 - u").system, result))
    assert '"u": "sqrt(2)/cos(x + delta)"' in text


@pytest.mark.xfail(strict=True, reason="A wave that alternates between tanh and coth from site to site has no form.")
def test_a_staggered_wave_is_called_real():
    assert not any(
        family.reality.never for family in solved("y_xt[n] = exp(y[n-1] - y[n]) - exp(y[n] - y[n+1])").families
    )


@pytest.mark.xfail(strict=True, reason="An elliptic wave on a rhombic lattice of poles needs a complex m in degree 2.")
def test_the_equianharmonic_wave_is_called_real():
    assert solved("u_xx = 6*u^2", ansatz=("elliptic",), real=True).families


def real_points(system, family, member, random):
    """Yield real values that meet the conditions of a family, with m between 0 and 1, and a grid of the variables."""
    variables = {name: random.integers(-3, 4, oracle.POINTS) + 0j for name in system.lattice}
    variables |= {name: random.uniform(-2, 2, oracle.POINTS) + 0j for name in system.continuous}
    tied = sorted({name for condition in member.conditions for name in symbols(condition)} - {*system.parameters})
    for _ in range(30):
        values = {name: random.normal(0, 2) + 0j for name in (*system.parameters, *family.free)}
        values |= {"m": random.uniform(0, 1) + 0j} | variables
        gaps = (
            (oracle.value(line.left, values) - oracle.value(line.right, values)) * (1 if line.relation == ">" else -1)
            for line in family.reality.inequalities
        )
        if all(np.all(gap.real > 0) for gap in gaps):
            goals = [(condition, 0) for condition in member.conditions]
            root = oracle.roots(goals, tied, values, random) if tied else {}
            yield values | {name: value.real + 0j for name, value in root.items()}


@np.errstate(all="ignore")
@pytest.mark.parametrize(
    ("text", "ansatz"),
    [
        (MKDV, ("tanh", "sech", "rational", "elliptic")),
        (FOCUSING, ("tanh", "sech", "elliptic")),
        ("u_t + a*u*u_x + b*u^2*u_x + u_xxx = 0", ("tanh", "sech", "rational")),
        ("u_tt[n] = (1 + u_t[n])*(u[n-1] - 2*u[n] + u[n+1])", ("tanh",)),
        ("u'[n] = u[n]*(u[n+1] - u[n-1])", ("shifted",)),
        ("u_xt = sin(u) + a*sin(2*u)", ("tanh", "rational")),
        ("u[n+1] + u[n-1] = a*u[n]/(1 - u[n]^2)", ("tanh", "sech")),
    ],
)
def test_a_family_that_is_called_real_has_real_values_where_its_conditions_hold(text, ansatz):
    system, random = read_section(text).system, np.random.default_rng(0)
    families = solved(text, ansatz=ansatz, real=True, **WIDER).families
    assert families
    for family in families:
        for member in members(family.block):
            points = [each for each, _ in zip(real_points(system, family, member, random), range(3), strict=False)]
            assert points, family.text
            for values in points:
                assert all(np.allclose(oracle.value(each, values), 0, atol=1e-6) for each in member.conditions)
                waves = [oracle.value(formula, values) for formula in member.functions.values()]
                assert np.allclose(waves, np.real(waves)), family.text


def planted_wave(random, function):
    """Return an equation, and its solution a + b*f^M with f = tanh or tan of a random phase.

    Since f' = 1 ∓ f^2, the first derivative of a line in f, and the second of a line in f^2, is quadratic in it.
    """
    a, b, k, c = (f"({random.choice([-3, -2, -1, 1, 2, 3])}/{random.choice([1, 2])})" for _ in range(4))
    sign, degree, level = "-" if function == "tanh" else "+", random.choice([1, 2]), f"((u - {a})/{b})"
    if degree == 1:
        equation = f"u_t + u_xx = {b}*(1 {sign} {level}^2)*({c} {sign} 2*{k}^2*{level})"
    else:
        equation = f"u_t - {c}/{k}*u_x + u_xx = 2*{b}*{k}^2*(1 {sign} {level})*(1 {sign} 3*{level})"
    return equation, f"u = {a} + {b}*{function}({k}*x + {c}*t + 1/5)^{degree}"


@pytest.mark.parametrize("function", ["tanh", "tan"])
@pytest.mark.parametrize("seed", range(6))
def test_a_planted_real_wave_is_listed_in_its_own_functions(function, seed):
    equation, wave = planted_wave(Random(seed), function)
    names = ("tanh(", "sech(") if function == "tanh" else ("tan(", "sec(")
    families = solved(equation, real=True).families
    assert not any(family.reality.never for family in families)
    alike = [family for family in families if any(name in family.text for name in names)]
    assert oracle.holds(equation, alike, f"solution\n{wave}\n")


def test_regular_waves_come_before_those_with_poles():
    families = solved("u_t = u_xx + u*(1 - u)", real=True).families
    assert [family.is_singular for family in families] == [False, False, True]


def test_an_elliptic_wave_at_one_value_of_m_is_listed_once():
    (family,) = solved("u_xx + u^3 = 0", ansatz=("elliptic",)).families
    assert "where 2*m = 1" in family.text


def test_a_search_without_real_waves_says_that_it_has_met_complex_ones():
    result = solved("u_xx = 6*u^2", ansatz=("elliptic",), real=True)
    assert not result.families
    assert result.notes[0].startswith("Not listed: families that need complex constants")


def test_complex_roots_for_which_any_profile_would_do_are_no_exception_to_a_real_search():
    text = "\n".join(f"{f}_t[n] = (1 + u[n]^2 + v[n]^2 + w[n]^2)*({f}[n+1] - {f}[n-1])" for f in "uvw")
    assert solved(text, max_degree=2).any_profile
    assert not solved(text, max_degree=2, real=True).any_profile


def test_the_two_signs_of_a_family_that_is_not_real_count_once():
    assert solved("real u\nu_t = u_xx + u*(1 - u)").notes[0].startswith("Not listed: 1 family in which")


def test_an_angle_without_a_real_form_is_named_as_the_reason_for_an_open_search():
    result = answer(read_section("u_tt + sin(u) = 0"), Options(ansatz=("elliptic",), max_degree=2, real=True))
    assert not result.complete
    assert "cannot be written in real functions" in result.notes[0]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("u[n+1]/(1 + u[n]*u[n+1]) + u[n-1]/(1 + u[n]*u[n-1]) = 2*u[n]/(1 + u[n]^2)", "u = tan(d*n + delta)"),
        ("u_t + u*u_x = u_xx", "+ 2*c1*tan("),
        ("\n".join(f"{f}_t[n] = (1 - u[n]^2 - v[n]^2)*({f}[n+1] - {f}[n-1])" for f in "uv"), "+ a21*tan(xi)"),
    ],
)
def test_a_circular_form_has_no_needless_minus_sign(text, expected):
    assert any(expected in family.text for family in solved(text, max_degree=1, real=True).families)

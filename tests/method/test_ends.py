"""An `ends` line keeps the waves that join its states, each once, and no other."""

from random import Random

import pytest
from sympy import Rational, Symbol, nan, zoo

from benchmarks.collection import HARD
from tanhwave.explain.summary import summary
from tanhwave.export.cas.sympy_form import to_sympy
from tests.method.oracle import holds
from tests.method.planting import Planted
from tests.method.searching import solved

NAGUMO, SINE_GORDON = "u_t = u_xx + u*(1 - u)*(u - a)", "u_tt - u_xx + sin(u) = 0"
COUPLED = "u_xt = sin(v)\nv_xt = sin(u)"
KINDS = [
    *(("tanh", degrees, lattice) for degrees in [(1,), (2,), (1, 2)] for lattice in (True, False)),
    ("tanh", (1, 1), True),
    *((ansatz, (1,), True) for ansatz in ["sech", "shifted"]),
    *((ansatz, (1,), False) for ansatz in ["sech", "rational"]),
]


def formulas(text, **options):
    """The lines that give the functions and the conditions, for each family."""
    blocks = (family.text.splitlines()[1:] for family in solved(text, **options).families)
    return sorted("; ".join(line.strip() for line in lines if line.split()[0] not in ("xi", "#")) for lines in blocks)


def planted_with_ends(seed, ansatz, degrees, lattice):
    """A system, a block that solves it, and the two states of each function."""
    random = Random(seed)
    while not (system := (wave := Planted(random, ansatz, degrees, lattice)).system()) or wave.is_linear:
        pass
    states = {u: [poly(end, 0, 0, end) for end in (-1, 1)] for u, poly in zip(wave.names, wave.profiles, strict=True)}
    return system, wave.block(), states


def with_ends(system, states):
    return system + "".join(f"ends {name} = {first} to {second}\n" for name, (first, second) in states.items())


@pytest.mark.parametrize("seed", range(2))
@pytest.mark.parametrize(("ansatz", "degrees", "lattice"), KINDS)
def test_a_planted_wave_is_kept_by_its_own_ends_alone(ansatz, degrees, lattice, seed):
    system, block, states = planted_with_ends(seed, ansatz, degrees, lattice)

    def is_found(states):
        return holds(
            system, solved(with_ends(system, states), ansatz=(ansatz,), max_degree=max(degrees)).families, block
        )

    (first, second), *others = states.values()
    assert is_found(states)
    assert is_found({name: pair[::-1] for name, pair in states.items()})
    assert not is_found(states | {"u": (first, second + 1)})
    if others:
        assert is_found({"v": states["v"]})
        if first != second and len({*others[0]}) > 1:
            assert not is_found(states | {"u": (second, first)})


def test_the_fronts_between_each_two_states_are_all_the_waves():
    everything = solved(NAGUMO, max_degree=1).families
    parts = [solved(f"ends u = {ends}\n{NAGUMO}", max_degree=1).families for ends in ("0 to 1", "a to 0", "1 to a")]
    assert [len(families) for families in parts] == [1, 1, 1]
    assert len(everything) == 3


def test_states_that_fit_only_special_parameters_give_a_condition():
    (family,) = solved(f"ends u = 0 to 1/3\n{NAGUMO}").families
    assert "where 3*a = 1" in family.text


def test_a_pulse_is_listed_once():
    assert formulas("ends u = 0 to 0\nu_t + 6*u*u_x + u_xxx = 0", ansatz=("all",)) == [
        "u = 2*c1^2*sech(c1*x - 4*c1^3*t + delta)^2"
    ]


def test_a_constant_function_is_a_special_case():
    text = "ends u = 1 to 0, v = 0 to 0\nu_t = u_xx + u*(1 - u - v)\nv_t = v_xx + v*(2 - u - v)"
    assert not solved(text, max_degree=2).families
    found = formulas(text, max_degree=2, special=True)
    assert found
    assert all("v = 0" in each for each in found)


def test_periodic_waves_are_left_out():
    result = solved("ends u = 0 to 0\nu_t + 6*u*u_x + u_xxx = 0", ansatz=("elliptic",))
    assert not result.families
    assert "Periodic waves have no ends" in result.notes[0]


@pytest.mark.parametrize("real", [False, True])
def test_a_circular_form_is_left_out(real):
    result = solved("ends u = 0 to 0\nu_xx + u = u^2", real=real)
    assert not [family for family in result.families if "tan(" in family.text or "sec(" in family.text]


def test_an_empty_answer_speaks_of_these_ends_alone():
    assert summary(solved(f"ends u = 1 to 1\n{NAGUMO}", max_degree=1)).startswith("no tanh solution with these ends")


def test_the_derivation_shows_the_conditions():
    lines = solved(f"ends u = 0 to a\n{NAGUMO}", steps=True, max_degree=1).steps[2].lines
    start = next(index for index, line in enumerate(lines) if "joins the given states" in line.words)
    assert [line.formula for line in lines[start + 1 : start + 3]] == ["a0 - a1 = 0", "a0 + a1 - a = 0"]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (f"ends u = 0 to 2*pi\n{SINE_GORDON}", ["u = 2*pi - 4*atan(exp(2*xi))", "u = 4*atan(exp(2*xi))"]),
        (f"ends u = 3*pi to pi\n{SINE_GORDON}", ["u = 3*pi - 4*atan(exp(2*xi))", "u = pi + 4*atan(exp(2*xi))"]),
        (f"ends u = 0 to 0\n{SINE_GORDON}", []),
        (f"ends u = 0 to 4*pi\n{SINE_GORDON}", []),
        ("ends u = 0 to 2*pi/b\nu_xt = sin(b*u)", ["u = 4*atan(exp(2*xi))/b"]),
        (f"ends u = 0 to 2*pi, v = 2*pi to 4*pi\n{COUPLED}", ["u = 4*atan(exp(2*xi)); v = 2*pi + 4*atan(exp(2*xi))"]),
        (f"ends u = 0 to 2*pi, v = 2*pi to 0\n{COUPLED}", ["u = 4*atan(exp(2*xi)); v = 2*pi - 4*atan(exp(2*xi))"]),
        ("ends u = 0 to 1\nu_xx = sin(2*pi*u)", ["u = 1 - 2*atan(exp(2*xi))/pi", "u = 2*atan(exp(2*xi))/pi"]),
        ("ends u = pi/3 to -7*pi/3\nu_xt = sin(u) - sin(2*u)", []),
    ],
)
def test_a_kink_joins_the_very_states(text, expected):
    assert formulas(text) == expected


@pytest.mark.parametrize(
    ("equation", "ansatz", "states"),
    [
        ("u_xt = sin(u) - sin(2*u)", "tanh", ("5*pi/3", "7*pi/3")),
        ("u_xt = sin(u) - sin(2*u)", "tanh", ("-pi/3", "-5*pi/3")),
        ("u_xt = sin(u) + sin(u/2)", "rational", ("-4*pi", "0")),
        ("u_xt = sin(u) + sin(2*u)", "rational", ("pi", "pi")),
        ("u_xt = sin(2*u) - sin(u)", "rational", ("-2*pi", "-2*pi")),
        ("u_t = u_xx - sin(2*u) + sin(u)", "tanh", ("pi", "2*pi")),
        ("u''[n] = exp(u[n-1] - u[n]) - exp(u[n] - u[n+1])", "tanh", ("1", "1 + log(4)")),
    ],
)
def test_the_limits_of_a_wave_with_exponentials_are_its_states(equation, ansatz, states):
    result = solved(f"ends u = {' to '.join(states)}\n{equation}", ansatz=(ansatz,))
    real = [member for family, member in result.solutions if not family.reality.never]
    wanted = sorted(float(to_sympy(state)) for state in result.system.ends[0].states)
    assert real
    assert not result.notes
    for member in real:
        formula = to_sympy(member.functions["u"])
        values = dict.fromkeys(formula.free_symbols, Rational(3, 2))
        limits = [float(formula.subs(values | {Symbol("delta"): far})) for far in (-60, 60)]
        assert sorted(limits) == pytest.approx(wanted)


def test_a_pulse_does_not_pass_for_a_kink_that_turns_once():
    assert not solved("ends u = -pi to pi\nu_xx = sin(u) + sin(2*u)", ansatz=("rational",), real=True).families


def test_the_limit_of_a_logarithm_is_written_as_the_state():
    (family,) = solved("ends y = 0 to 1\ny''[n] = exp(y[n-1] - y[n]) - exp(y[n] - y[n+1])").families
    assert family.description == "front from 0 to 1"


def test_a_wave_with_an_imaginary_phase_has_no_ends():
    assert not solved("ends u = 0 to 0\nu_t = u_xx + u*(1 - u)").families


def test_a_kink_with_other_ends_does_not_come_back_in_a_wider_class():
    result = solved(f"ends u = 0 to 2*pi, v = 2*pi to 0\n{COUPLED}", ansatz=("tanh", "sech"), max_degree=2)
    assert [family.ansatz for family in result.families] == ["tanh"]


def test_states_that_hold_only_up_to_a_period_are_said_to():
    text = "ends u = 0 to 2*pi\nu_t[n+1] - u_t[n] = sin(u[n+1]) + sin(u[n])"
    result = solved(text, ansatz=("shifted",), max_degree=1)
    assert result.families
    assert "The search fixes the ends of u only up to multiples of 2*pi." in result.notes


def test_a_state_may_be_an_inverse_function():
    text = "ends u = -acos(a) to acos(a)\nu_xt = 2*a*sin(u) - sin(2*u)"
    assert any("atan" in each for each in formulas(text, real=True))


def test_the_conditions_of_a_front_are_not_met_where_its_formulas_divide_by_zero():
    """As polynomials, those of the widest front also vanish wherever k = r = 1."""
    text = f"{HARD['competition']}\nassume a > 0, b > 0, k > 0, r > 0\nends u = 1 to 0, v = 0 to 1"
    result = solved(text, real=True, degrees=(("u", 2), ("v", 2)))
    assert result.families
    for _, member in result.solutions:
        lines = [to_sympy(each).subs({"k": 1, "r": 1}) for each in member.conditions]
        if all(line.simplify() == 0 for line in lines):
            assert not any(to_sympy(each).subs({"k": 1}).has(nan, zoo) for each in member.functions.values())

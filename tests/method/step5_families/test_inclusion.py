"""Families that repeat others are dropped on exact grounds, and no others are."""

import pytest

from tanhwave.method.step5_families import bounds, builder
from tests.method.searching import solved

TZITZEICA = "u_xt = exp(u) - exp(-2*u)"
BROER_KAUP = "u_t + u*u_x + v_x + beta*u_xx = 0 \n v_t + u*v_x + v*u_x + alpha*u_xxx - beta*v_xx = 0"
PHI4 = (
    "u_tt[n] = kappa*(u[n+1] - 2*u[n] + u[n-1]) + u[n] - alpha*u[n]^3 - beta*u[n-1]*u[n]*u[n+1]"
    " - (1 - alpha - beta)*u[n]^2*(u[n+1] + u[n-1])/2"
)
REPEATS = [
    (TZITZEICA, {"ansatz": ("tanh", "rational"), "max_degree": 2}, "u = -log(1 - 3/(b + cosh(2*xi)))"),
    ("u_xt = sin(u)", {"ansatz": ("elliptic",), "max_degree": 2}, "u = I*log(±sqrt(m)*sn("),
    (BROER_KAUP, {"special": True, "max_degree": 2}, "v = 2*alpha*c1^2*sech(xi)^2"),
]


def lists(text, options, formula):
    return any(formula in family.text for family in solved(text, **options).families)


@pytest.mark.parametrize(("text", "options", "repeat"), REPEATS)
def test_a_repeat_is_dropped_only_once_that_is_decided(text, options, repeat, monkeypatch):
    assert not lists(text, options, repeat)

    def gives_up(*_):
        raise bounds.TooLong

    monkeypatch.setattr("tanhwave.method.step5_families.deduplicate.inclusion._have_root", gives_up)
    assert lists(text, options, repeat)


def test_a_wave_is_kept_where_a_where_line_of_the_wider_family_divides_by_zero():
    families = solved(PHI4, special=True, max_degree=2).families
    isolated = [family.text for family in families if "where cos(2*d) = 0" in family.text]
    assert sum("u = ±tan(d*n + delta)^2" in text for text in isolated) == 1
    assert sum("where 40*kappa = 9" in text for text in isolated) == 2


def test_a_family_with_a_sign_that_is_not_listed_holds_no_other(monkeypatch):
    text, options, repeat = REPEATS[0]
    proved = builder.proved

    def refuses_tanh(system, wave, options):
        return "empty" if wave.template.ansatz == "tanh" and wave.radicands else proved(system, wave, options)

    monkeypatch.setattr(builder, "proved", refuses_tanh)
    assert lists(text, options, "(sqrt(3)*I - 1)")
    assert not lists(text, options, repeat)


def test_families_that_differ_are_compared_and_kept(monkeypatch):
    answers, lies_in = [], builder.lies_in
    monkeypatch.setattr(builder, "lies_in", lambda *pair: answers.append(lies_in(*pair)) or answers[-1])
    families = solved("u_xt = sinh(u) + alpha*sinh(2*u)", ansatz=("rational",), max_degree=1).families
    assert {*answers} == {True, False}
    assert len(families) == 2

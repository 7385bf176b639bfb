"""Pictures of powers of a wave, of waves on a ramp or under an exponential, and of waves with a delay."""

import math

import pytest

from tanhwave.language import read_section
from tanhwave.numerics.sampling import NoWave, choose, profile

DELAY = """u_t[t] = a*(1 - u[t]^2)*(u[t + tau] - u[t - tau])
solution
u = tanh(c*tau)*tanh(c*t + delta)
where c = 2*a*tanh(c*tau)"""
TRAFFIC = """g_t[n, t + tau] = (1 - g[n, t + tau]^2)*(g[n+1, t] - g[n, t])
solution
g = tanh(d)*tanh(2*d*n + d*t/tau + delta)
where d = 2*tau*tanh(d)"""


def chosen(text, **given):
    section = read_section(text if "solution" in text else f"u_t = u_x\nsolution\n{text}")
    wave = choose(section.system, section.blocks[0], given)
    assert (wave.real, wave.regular) == (True, True)
    return wave


def heights(wave, time=0.0):
    return [value.real for value in profile(wave, time, wave.core_at(time)).curves["u"]]


def test_the_speed_follows_the_parameters_and_the_delay():
    assert chosen(DELAY).free == ("a", "tau", "delta")
    speeds = []
    for tau in (0.501, 0.6, 1, 2, 30):
        speeds.append(c := chosen(DELAY, a=1, tau=tau, delta=0).values["c"].real)
        assert c == pytest.approx(2 * math.tanh(c * tau))
    assert speeds[0] > 0.1 and speeds == sorted(speeds)


def test_the_wave_number_keeps_its_sign_as_the_delay_slides():
    numbers = [chosen(TRAFFIC, tau=tau / 20, delta=0).values["d"].real for tau in range(11, 60, 4)]
    assert numbers[0] > 0.1 and numbers == sorted(numbers)


def test_a_given_speed_moves_a_parameter():
    assert chosen(DELAY, c=1, tau=1).values["a"] == pytest.approx(0.5 / math.tanh(1))


@pytest.mark.parametrize("tau", [0.2, 0.5])
def test_a_delay_that_is_too_short_for_a_wave_is_said_to_be(tau):
    with pytest.raises(NoWave, match=f"no real c other than 0 was found .* with a = 1, tau = {tau}"):
        chosen(DELAY, a=1, tau=tau)


@pytest.mark.parametrize("p", [0.5, 1, 3])
def test_a_power_of_a_pulse_fills_its_frame(p):
    curve = heights(chosen("u = (A*sech(c*x - t)^2)^(1/p)", p=p))
    assert max(curve[0], curve[-1]) < 0.02 * max(curve)
    assert sum(value > 0.1 * max(curve) for value in curve) > len(curve) / 5


@pytest.mark.parametrize("wave", ["tanh(x - t)", "log(cosh(x - t))", "tanh(x - t)/20"])
def test_a_wave_on_a_ramp_is_framed_where_it_bends(wave):
    assert chosen(f"u = k*x + {wave}", k=2).core == pytest.approx((-4.3, 4.3), abs=0.7)


def test_a_ramp_does_not_hide_its_kink():
    assert 0 < abs(chosen("u = k*x + tanh(x - t)/5").values["k"]) < 0.25


def test_a_pulse_under_an_exponential_decays_moves_with_its_phase_and_stays_in_sight():
    wave = chosen("u = exp(k*x + 5*t)*sech(x - 2*t)")
    assert wave.velocity == pytest.approx(2)
    first, last = (heights(wave, time) for time in wave.times)
    assert max(first[0], first[-1]) < 0.02 * max(first)
    assert 1 < max(last) / max(first) < 10


def test_a_pulse_that_its_exponential_outgrows_is_shown_near_its_centre():
    assert chosen("u = exp(3*x)*sech(x - t)").core == pytest.approx((-1.5, 1.5), abs=0.2)


def test_an_exponential_does_not_hide_the_poles_of_a_periodic_wave():
    section = read_section("u_t = u_x\nsolution\nu = exp(k*x)*tan(c*x - t)")
    assert not choose(section.system, section.blocks[0]).regular


def test_a_wave_in_twice_its_phase_is_centred():
    assert chosen("xi = c*x - t + delta\nu = 1/sqrt(2 + cosh(2*xi))").values["delta"] == 0

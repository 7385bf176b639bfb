import pytest

from tanhwave.language import read_section
from tanhwave.numerics.sampling import choose
from tanhwave.plotting.simulation import OUT_OF_TIME, CannotSimulate, evolution_of, integrate
from tests.export import envelopes, models

LADDER = """diff(V_t[n+1]/(1 + V[n+1]), t) = V[n] - 2*V[n+1] + V[n+2]
solution
  V = -1 + c^2*(coth(d)^2 - tanh(d*n + c*t + delta)^2)"""
COMPLEX = "u'[n] = (1 + u[n]^2)*(u[n+1] - u[n-1])\nsolution\nu = I*tanh(d)*tanh(d*n + 2*tanh(d)*t)"

SECOND_ORDER = """q''[n] = q[n+1] + q[n-1] - abs(q[n])^2*q[n]
solution
  q = sqrt(2*cos(k) + w^2)*exp(I*(k*n + w*t))"""


def check(text, duration=3.0, perturbation=0.0, time_limit=600.0, **given):
    section = read_section(text)
    wave = choose(section.system, section.blocks[0], given)
    return integrate(evolution_of(section.system), wave, duration, perturbation, time_limit)


@pytest.mark.parametrize(
    "text", [models.TODA, models.HYBRID, models.ELLIPTIC, models.VOLTERRA, models.SQUARE_LATTICE, LADDER, COMPLEX]
)
def test_lattice_follows_its_wave(text):
    run = check(text)
    assert (run.times[-1], run.departure, run.ending) == (3.0, None, "")
    assert max(run.distances) < 1e-8


@pytest.mark.parametrize(
    "text",
    [
        envelopes.BRIGHT,
        envelopes.DARK,
        envelopes.STAGGERED,
        envelopes.POLARON,
        envelopes.BRIGHT.replace("I*q'[n]", "-I*conj(q'[n])").replace("(q[n+1] + q[n-1])", "conj(q[n+1] + q[n-1])"),
        SECOND_ORDER,
    ],
)
def test_complex_lattice_follows_its_wave(text):
    run = check(text)
    assert (run.times[-1], run.departure, run.ending) == (3.0, None, "")
    assert max(run.distances) < 1e-8


@pytest.mark.parametrize("text", ["u'[n] = u[n+1, t - tau] - u[n]", "u'[n, t + 1] = u[n+1]", "u' = u(t - 1)"])
def test_a_delay_is_refused(text):
    with pytest.raises(CannotSimulate, match=r"a delay or an advance are not simulated, and this one has u.*t [-+] "):
        evolution_of(read_section(text).system)


def test_a_false_carrier_is_exposed_although_the_modulus_is_right():
    run = check(envelopes.BRIGHT.replace("2*cosh(d)*cos(k)", "2*cos(k)"), k=0, duration=10)
    assert run.departure is not None
    assert not run.starts_true


def test_noise_turns_the_carrier_but_keeps_the_envelope():
    run = check(envelopes.BRIGHT, duration=60, perturbation=0.02, k=0)
    assert run.departure is None
    assert max(run.distances) > 3 * max(run.shape_distances)


def test_a_real_function_beside_a_complex_field_stays_real_under_noise():
    field, real = check(envelopes.POLARON, perturbation=0.01).final
    assert (field.imag.any(), real.imag.any()) == (True, False)


def test_lattice_leaves_a_false_wave_at_once():
    run = check(models.TODA.replace("± sinh(d)*t +", "± 2*sinh(d)*t +"))
    assert run.departure is not None
    assert not run.starts_true


def test_stable_wave_keeps_a_perturbation_small():
    run = check(models.TODA, duration=10, perturbation=0.01)
    assert 0.005 < run.distances[0] <= 0.01
    assert max(run.shape_distances) < 0.03
    assert run.departure is None


def test_unstable_wave_starts_true_and_is_lost():
    opposite = """u'[n] = (1 + u[n]*v[n])*(u[n+1] + u[n-1]) - 2*u[n]
        v'[n] = -(1 + u[n]*v[n])*(v[n+1] + v[n-1]) + 2*v[n]
        solution
        u = sinh(d)^2*(1 - tanh(d*n - 2*sinh(d)^2*t))
        v = 1 + tanh(d*n - 2*sinh(d)^2*t)"""
    run = check(opposite, duration=20)
    assert run.starts_true
    assert 3 < run.departure <= run.times[-1] < 20


def test_time_limit_is_no_verdict():
    run = check(models.TODA, time_limit=-1)
    assert (run.ending, run.departure) == (OUT_OF_TIME, None)


@pytest.mark.parametrize(
    ("text", "reason"),
    [
        ("u_t = u*u_x", "Only lattices"),
        ("u[n+1] = u[n]^2", "no time variable"),
        ("u_xt[n] = u[n+1]", "the continuous variables x, t"),
        ("u'[n+1] + u'[n] = u[n]^2", "at different sites"),
        ("u'[n]^2 = u[n+1]", "not linear"),
        ("abs(u'[n]) = u[n+1]", "not linear"),
        ("u'[n] + conj(u'[n]) = u[n+1]", "cannot be solved for"),
        ("u'[n] = v[n+1]\nv[n] = u[n]^2", "time derivative of v"),
        ("u'[n] = v'[n]\nv[n+1] = u[n]^2", "equation 2 is a constraint"),
        ("u'[n] + v'[n] = u[n+1]\n2*u'[n] + 2*v'[n] = v[n]", "cannot be solved for"),
    ],
)
def test_no_evolution_form(text, reason):
    with pytest.raises(CannotSimulate, match=reason):
        evolution_of(read_section(text).system)


def test_refused_runs():
    with pytest.raises(CannotSimulate, match="poles"):
        check(models.TODA.replace("tanh(d*n", "coth(d*n"))
    with pytest.raises(CannotSimulate, match="sites"):
        check(models.TODA, duration=1e30)

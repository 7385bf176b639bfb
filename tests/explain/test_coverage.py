import pytest

from tanhwave.explain.coverage import missing
from tanhwave.language import read_section
from tests.method.searching import family_of, solved

TODA = "u''[n] = (1 + u'[n])*(u[n-1] - 2*u[n] + u[n+1])", "u = a0 ± sinh(d)*tanh(d*n ± sinh(d)*t + delta)"
KDV = "u_t + 6*u*u_x + u_xxx = 0", "u = (8*c1^3 - c2)/(6*c1) - 2*c1^2*tanh(c1*x + c2*t + delta)^2"
CNOIDAL = KDV[0], "u = (4*c1^3*(m + 1) - c2)/(6*c1) - 2*m*c1^2*sn(c1*x + c2*t + delta, m)^2"
FISHER = "u_t = u_xx + u*(1 - u)", "u = (1 + tanh(c*x + 5*t/12 + delta))^2/4; where 24*c^2 = 1"
DUFFING = "u_xx = alpha*u + beta*u^3", "u = a*tanh(c*x + delta); where 2*c^2 = -alpha; where beta*a^2 = -alpha"
TUNED = "u_x = 1 - u^2 + (p^2 - 1)*u^3", "u = tanh(x + delta); where p^2 = 1"
LOGARITHMIC = "u_xt = exp(u) - exp(-2*u)", "u = log((3*tanh(c*x + 3*t/(4*c) + delta)^2 - 1)/2)"
MKDV = "u_t + 6*u^2*u_x + u_xxx = 0", "u = c*sech(c*x - c^3*t + delta)"
LADIK = (
    "I*q'[n] + (1 + |q[n]|^2)*(q[n+1] + q[n-1]) = 0",
    "q = sinh(d)*sech(d*n - 2*sinh(d)*sin(k)*t + delta)*exp(I*(k*n + 2*cosh(d)*cos(k)*t + theta))",
)
STAGGERED = LADIK[0], "q = sinh(d)*sech(d*n + delta)*exp(I*(pi*n - 2*cosh(d)*t + theta))"
NLS = "I*q_t + q_xx + 2*|q|^2*q = 0", "q = c*sech(c*x - 2*c*k*t + delta)*exp(I*(k*x + (c^2 - k^2)*t + theta))"
GREY = (
    "I*q_t + q_xx = 2*|q|^2*q",
    "q = (c*tanh(c*x - 2*c*(k + b)*t + delta) + I*b)*exp(I*(k*x - (k^2 + 2*c^2 + 2*b^2)*t + theta))",
)

BLACK = GREY[0], "q = c*tanh(c*x + delta)*exp(I*(theta - 2*c^2*t))"


def block(text):
    return "solution\n" + "".join(f"  {line}\n" for line in text.split("; "))


def check(case, *typed, is_missing):
    system, found = case
    families = (family_of(block(found), read_section(system).system),)
    section = read_section(f"{system}\n" + "".join(map(block, typed)))
    assert all(each.readable for each in section.blocks)
    assert missing(section, families) == (families if is_missing else ())


@pytest.mark.parametrize(
    ("case", "typed"),
    [
        (TODA, [TODA[1]]),
        (TODA, ["u = b ± sinh(k)*tanh(k*n ± sinh(k)*t - x0)"]),
        (TODA, ["u = b + sinh(k)*tanh(k*n + sinh(k)*t + s)", "u = b + sinh(k)*tanh(-k*n + sinh(k)*t + s)"]),
        (TODA, ["u = b + c*tanh(k*n + c*t + s); where c^2 = sinh(k)^2"]),
        (TODA, ["u = b ± sinh(k/2)*coth((k*n + s)/2 ± sinh(k/2)*t)"]),
        (TODA, ["u = b ∓ 2*sinh(k)/(1 + A*exp(2*k*n ± 2*sinh(k)*t))"]),
        (KDV, ["u = b + c/2*sech(sqrt(c)*(x - (c + 6*b)*t - x0)/2)^2"]),
        (KDV, ["u = b - 2*k^2*sec(k*(x + (4*k^2 - 6*b)*t - x0))^2"]),
        (CNOIDAL, ["u = a + 2*k^2*q^2*cn(q*(x - x0 - (6*a + 4*q^2*(2*k^2 - 1))*t), k^2)^2"]),
        (FISHER, ["u = 1/(1 + A*exp(±x/sqrt(6) - 5*t/6))^2"]),
        (DUFFING, ["u = sqrt(-alpha/beta)*tanh(±sqrt(-alpha/2)*(x - x0))"]),
        (TUNED, ["u = tanh(x - x0); p = ±1"]),
        (LOGARITHMIC, ["u = log(1 - 3/(1 + cosh(k*x + 3*t/k + s)))"]),
        (MKDV, ["u = -k*sech(k^3*t - k*(x - x0))"]),
        (LADIK, ["q = A*sech(asinh(A)*n + 2*A*sin(p)*t + r)/exp(I*((p + 2*pi)*n - 2*sqrt(1 + A^2)*cos(p)*t + s))"]),
        (STAGGERED, ["q = (-1)^n*sinh(a)*sech(a*(n - n0))*exp(-2*I*cosh(a)*(t - t0))"]),
        (STAGGERED, [LADIK[1]]),
        (NLS, ["q = a*sech(a*(x - v*t - x0))*exp(I*(v*x/2 + (a^2 - v^2/4)*t - s))"]),
        (NLS, ["complex A; q = A*sech(abs(A)*(x - 2*k*t - x0))*exp(I*(k*x + (abs(A)^2 - k^2)*t))"]),
        (
            GREY,
            [
                "z = r*cos(p)*(x - 2*(k + r*sin(p))*t - x0); "
                "q = r*(cos(p)*tanh(z) + I*sin(p))*exp(I*(k*x - (k^2 + 2*r^2)*t + s))"
            ],
        ),
    ],
)
def test_a_family_that_is_there_in_any_form_is_not_missing(case, typed):
    check(case, *typed, is_missing=False)


@pytest.mark.parametrize(
    ("case", "typed"),
    [
        (TODA, []),
        (TODA, ["u = a0 + sinh(d)*tanh(d*n + sinh(d)*t + delta)"]),
        (TODA, ["u = a0 + sinh(d)*tanh(d*n ± sinh(d)*t + delta)"]),
        (TODA, ["u = ±sinh(d)*tanh(d*n ± sinh(d)*t + delta)"]),
        (TODA, ["u = a0 + b + c"]),
        (TODA, ["u = a0 + a1*tanh(d*n + c*t + delta)"]),
        (KDV, ["u = c/2*sech(sqrt(c)*(x - c*t - x0 - x1)/2)^2"]),
        (KDV, [CNOIDAL[1]]),
        (CNOIDAL, [KDV[1]]),
        (FISHER, ["u = 1/(1 + A*exp(x/sqrt(6) - 5*t/6))^2"]),
        (DUFFING, ["u = tanh(±sqrt(beta/2)*(x - x0 - x1)); alpha = -beta"]),
        (TUNED, ["u = tanh(x - x0); p = 1"]),
        (MKDV, ["u = a + 2*k^2/a/(1 + sqrt(1 + k^2/a^2)*cosh(2*k*(x - (4*k^2 + 6*a^2)*t - x0)))"]),
        (LADIK, [STAGGERED[1].replace("delta", "a + b")]),
        (STAGGERED, ["q = sinh(d)*sech(d*n + delta)*exp(I*(2*cosh(d)*t + theta))"]),
        (NLS, ["q = c*sech(c*x - 2*c*k*t)*exp(I*(k*x + (c^2 - k^2)*t + a + b))"]),
        (BLACK, ["q = c*coth(c*x + s)*exp(I*(theta - 2*c^2*t))"]),
        (GREY, ["q = c*tanh(c*x - 2*c*k*t + a + b)*exp(I*(k*x - (k^2 + 2*c^2)*t + theta))"]),
    ],
)
def test_a_stale_block_a_special_case_or_a_limit_hides_nothing(case, typed):
    check(case, *typed, is_missing=True)


def test_only_the_absent_families_are_given():
    families = tuple(family_of(block(found), read_section(system).system) for system, found in (KDV, CNOIDAL))
    section = read_section(f"{KDV[0]}\n" + block(KDV[1]).replace("solution", "solution mine  # renamed"))
    assert missing(section, families) == families[1:]


def test_a_power_of_a_wave_is_known_under_other_names_and_with_its_own_assumptions():
    system = "u_t + a*u^3*u_x + u_xxx = 0\n"
    block = "solution\nu = (10*k^2/a*sech(3*k*(x - k^2*t)/2 + s)^2)^(1/3)\nassume a > 0"
    positive, negative = solved(system, ansatz=("power",)).families
    assert missing(read_section(system + block), [positive, negative]) == (negative,)

"""The short proof on its own: what it proves, what it must not prove, and what it leaves to the full translation."""

from random import Random

import pytest

from tanhwave.language import members
from tanhwave.verifier.claim import claim_of
from tanhwave.verifier.exact import direct
from tests.verifier.mutations import mutants
from tests.verifier.oracle import is_false
from tests.verifier.verdicts import section_of

ZERO = "continuous x; functions u; u = 0"
KDV = "u_t + 6*u*u_x + u_xxx = 0"
TODA = "u_tt[n] = (1 + u_t[n])*(u[n-1] - 2*u[n] + u[n+1])"
VOLTERRA = "u_t[n] = u[n]*(v[n] - v[n-1]); v_t[n] = v[n]*(u[n+1] - u[n])"

TRUE = [
    f"{TODA} | u = a ± sinh(d)*tanh(d*n ± sinh(d)*t + delta)",
    f"{TODA} | u = sinh(2*d)*coth(2*d*n + sinh(2*d)*t)",
    f"{VOLTERRA} | xi = d*n + c*t | u = c*(tanh(xi) - coth(d)) | v = -c*(tanh(xi) + coth(d))",
    "u_t[n] = (1 - u^2)*(u[n+3] - u[n-3]) | u = tanh(3*d)*tanh(d*n + 2*tanh(3*d)*t)",
    "(1 + u[n]^2)*(u[n+1] + u[n-1]) = w*u[n] | u = sinh(d)*sech(d*n + delta) | w = 2*cosh(d)",
    "u_t[n,k] = u[n+1,k] - u[n,k+1] | u = cosh(d*n + d*k + delta)",
    f"{KDV} | u = 2*k^2*sech(k*x - 4*k^3*t + delta)^2",
    f"{KDV} | u = -2*k^2*csch(k*x - 4*k^3*t)^2",
    "u_t + alpha*u^2*u_x + u_xxx = 0 | u = ±sqrt(6/alpha)*k*sech(k*x - k^3*t)",
    "u_t + 6*u^2*u_x + u_xxx = 0 | u = I*k*tanh(k*x + 2*k^3*t)",
    "u_t = u_xx + u*(1 - u) | u = (1 - tanh(x/(2*sqrt(6)) - 5*t/12))^2/4",
    "u_xy + 2*u*u_y = 0 | u = k*tanh(k*x + l*y)",
]


def holds(system, block):
    return all(direct.holds_directly(claim_of(system, member)) for member in members(block))


def holds_as_typed(text):
    section = section_of(text)
    assert section.blocks[0].readable, section.diagnostics
    return holds(section.system, section.blocks[0])


def assert_proved_without_false_mutants(proves, text):
    section = section_of(text)
    system, [block] = section.system, section.blocks
    assert proves(system, block)
    accepted = [(change, mutant) for change, mutant in mutants(system, block) if proves(system, mutant)]
    assert not [change for change, mutant in accepted if is_false(system, mutant)]


@pytest.mark.parametrize("text", TRUE)
def test_typical_waves_are_proved_and_their_false_mutants_are_not(text):
    assert_proved_without_false_mutants(holds, text)


def test_random_laws_of_multiples_are_proved_and_their_neighbours_are_not():
    random = Random(1)
    for _ in range(40):
        j, k = random.sample((-3, -2, -1, 1, 2, 3), 2)
        z = random.choice(("d", "k*x + delta", "x/sqrt(2) + d"))
        left, right = f"sinh({j - k}*z)", f"(tanh({j}*z) - tanh({k}*z))*cosh({j}*z)/sech({k}*z)"
        assert holds_as_typed(f"{ZERO} | z = {z} | u = {left} - {right}")
        assert not holds_as_typed(f"{ZERO} | z = {z} | u = {left} + {right}")


@pytest.mark.parametrize(
    ("left", "right"),
    [
        ("sqrt(a^2)", "a"),
        ("sqrt(a*b)", "sqrt(a)*sqrt(b)"),
        ("sqrt(1/a)", "1/sqrt(a)"),
        ("sqrt(-a)", "I*sqrt(a)"),
        ("sqrt(1 - tanh(d)^2)", "sech(d)"),
    ],
)
def test_no_branch_of_a_root_is_taken_for_granted(left, right):
    assert not holds_as_typed(f"{ZERO} | u = {left} - {right}")
    assert holds_as_typed(f"{ZERO} | u = ({left})^2 - ({right})^2")


@pytest.mark.parametrize(
    "text",
    [
        f"{KDV} | u = -2/(x + a)^2",
        "u_x = u | u = exp(x)",
        "u_x = 2*x*(1 - u^2) | u = tanh(x^2)",
        "u_x = u - u^3 | u = sqrt((1 + tanh(x))/2)",
        "u_x^2 = (1 - u^2)*(1 - m*u^2) | u = sn(x, m)",
        "u_x = 2 - u^2 | u = k*tanh(k*x) | where k^2 = 2",
        "u_t[n] = (1 - u^2)*(u[n+9] - u[n-9]) | u = tanh(9*d)*tanh(d*n + 2*tanh(9*d)*t)",
        "u_x = 0 | u = " + " + ".join(f"a{k}" for k in range(17)),
        "u_x = 0 | u = (a + b + c + d + e)^8",
    ],
)
def test_true_claims_of_another_kind_or_size_are_left_alone(text):
    assert not holds_as_typed(text)


SPARSE = "*".join(f"(({name}^8)^2 - 1)" for name in "abcdef")
DIVISOR = "*".join(f"({name} - 1)" for name in "abcdef")
SQUARINGS = " | ".join(f"p{k + 1} = p{k}*(p{k} - 2*a) + a^2 + a" for k in range(8))


@pytest.mark.parametrize(
    "lines",
    [
        "u = (sqrt(a + b + c + d + e + f + g + h)^8)^8",
        f"u = 1/({SPARSE}) + 1/({DIVISOR})",
        f"p0 = a + 2^90 | {SQUARINGS} | u = p8",
        "p = (a + b + c)^8 | u = p*d + p*e + p*f",
    ],
    ids=["a power of a root", "a dense quotient", "a huge last coefficient", "a long sum"],
)
def test_a_short_text_with_a_huge_expansion_is_given_up(lines):
    section = section_of(f"{ZERO} | {lines}")
    claim = claim_of(section.system, members(section.blocks[0])[0])
    with pytest.raises(direct._NotDirect):
        direct._Values(claim).is_zero(claim.residuals[0])

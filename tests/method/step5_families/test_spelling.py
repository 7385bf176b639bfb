"""The text of the families, as an author would paste it into an article."""

import pytest

from tanhwave.language import write
from tanhwave.language.expressions import Symbol
from tanhwave.method.ansatz.template import Quantity, Role
from tanhwave.method.step5_families import builder
from tanhwave.method.step5_families.format.equations import equations
from tanhwave.method.step5_families.format.formulas import Writer
from tanhwave.method.step5_families.output_ring import OutputRing
from tests.method.step5_families.reading import blocks, real

HYBRID = "u'[n] = (1 + alpha*u[n] + beta*u[n]^2)*(u[n-1] - u[n+1])"


@pytest.mark.parametrize(
    ("system", "expected"),
    [
        (
            "u''[n] = (1 + u'[n])*(u[n-1] - 2*u[n] + u[n+1])",
            ["u = a0 ± sinh(d)*tanh(d*n ± sinh(d)*t + delta) | # free: a0, d, delta; real"],
        ),
        (
            "u'[n] = (alpha - u[n]^2)*(u[n+1] - u[n-1])",
            ["u = ±sqrt(alpha)*tanh(d)*tanh(d*n + 2*alpha*tanh(d)*t + delta) | # free: d, delta; real if alpha > 0"],
        ),
        (
            "u'[n] = u[n]*(v[n] - v[n-1]) \n v'[n] = v[n]*(u[n+1] - u[n])",
            [
                "xi = d*n + c*t + delta | u = c*(tanh(xi) - coth(d)) | v = -c*(coth(d) + tanh(xi))"
                " | # free: c, d, delta; real"
            ],
        ),
        (
            HYBRID,
            [
                "xi = d*n + (alpha^2 - 4*beta)*tanh(d)/(2*beta)*t + delta"
                " | u = -(alpha ± sqrt(alpha^2 - 4*beta)*tanh(d)*tanh(xi))/(2*beta)"
                " | # free: d, delta; real if alpha^2 > 4*beta",
                "xi = d*n - alpha^2*a2^2*coth(d)/(2*sinh(d)^2)*t + delta | u = a2*(tanh(xi)^2 - coth(d)^2) - 2/alpha"
                " | where alpha^2 = 4*beta | # free: a2, d, delta; real",
            ],
        ),
    ],
    ids=["toda", "mkdv", "volterra", "hybrid"],
)
def test_the_lattices_of_the_paper_read_as_simply_as_its_table(system, expected):
    assert blocks(system) == expected


def test_a_background_level_stays_free_where_the_wave_number_is_fixed():
    assert real("u_t + u*u_x + u_xxx - u_xxxxx = 0") == [
        "xi = sqrt(13)/26*x - sqrt(13)*(169*a0 + 36)/4394*t + delta | u = a0 + 105/169*sech(xi)^4"
        " | # free: a0, delta; real"
    ]


def test_an_isolated_wave_number_is_fixed_by_a_where_line():
    assert blocks("u''[n] = kappa*(u[n+1] - 2*u[n] + u[n-1]) + (u[n+1] + u[n-1])*(1 - u[n]^2)/2") == [
        "u = tanh(d*n + delta) | where 2*kappa*sinh(d)^2 = 1 | # free: delta; fixed by `where`: d; real if kappa > 0"
    ]


def test_a_soliton_on_a_background_is_real_for_either_sign_of_the_cubic_term():
    assert blocks("u_t + alpha*u^2*u_x + u_xxx = 0", ansatz=("rational",), max_degree=1) == [
        "xi = c1*x + 2*c1^3*(b^2 + 2)/(b^2 - 1)*t + delta"
        " | u = sqrt(6/(alpha*(1 - b^2)))*c1*(b - 2*(b^2 - 1)/(b + cosh(2*xi)))"
        " | # free: b, c1, delta; real if alpha*(b^2 - 1) < 0"
    ]


def test_the_exponential_lattice_is_answered_in_its_own_function_and_once():
    kink, other = blocks("y''[n] = exp(y[n-1] - y[n]) - exp(y[n] - y[n+1])")
    assert kink == "y = log(a0*(1 - tanh(d)*tanh(d*n ± sinh(d)*t + delta))) | # free: a0, d, delta; real if a0 > 0"
    assert "where cosh(2*d) = -2" in other
    assert other.endswith("complex")


def test_a_condition_that_holds_a_solved_constant_keeps_no_factor_that_may_vanish():
    found = blocks("u_t = alpha*u - u - 2*u_xx - u_xxxx + beta*u^2 - u^3", max_degree=2)
    assert len(found) == 2
    assert not any("c1^4" in block for block in found)


def test_a_stray_root_with_no_wave_number_does_not_make_the_conditions_dependent():
    system = """
        u'[n] = (alpha + u[n]*v[n])*(u[n+1] + u[n-1]) - 2*alpha*u[n]
        v'[n] = -(alpha + u[n]*v[n])*(v[n+1] + v[n-1]) + 2*alpha*v[n]
    """
    found = blocks(system, ansatz=("elliptic",), max_degree=1)
    assert [block.count("| where") for block in found] == [1, 1, 1]


LATTICE_MKDV = "p*(u[n, m]*u[n, m+1] - u[n+1, m]*u[n+1, m+1]) = q*(u[n, m]*u[n+1, m] - u[n, m+1]*u[n+1, m+1])"
QUINTIC = "(1 + alpha*u[n]^2 + beta*u[n]^4)*(u[n+1] + u[n-1]) = omega*u[n] + mu*u[n]^3"
YAMILOV = "u'[n] = (alpha*u[n]^4 + beta*u[n]^2 + gamma)*(1/(u[n+1] + u[n]) - 1/(u[n] + u[n-1]))"


@pytest.mark.parametrize(
    ("system", "ansatz", "expected"),
    [
        (LATTICE_MKDV, "sech", "| where p*sinh(d1) = q*sinh(d2) |"),
        (QUINTIC, "tanh", "# free: delta; fixed by `where`: a1, d;"),
        (YAMILOV, "tanh", "alpha*(beta - 2*r) < 0"),
        (YAMILOV, "rational", "; real if c, b, d are real"),
        ("u_xt = sinh(u) + alpha*sinh(2*u)", "rational", "; real if alpha < 0 and 2*alpha > -1"),
    ],
)
def test_conditions_and_remarks_are_plain(system, ansatz, expected):
    assert expected in "\n".join(blocks(system, ansatz=(ansatz,), max_degree=1))


def test_the_imaginary_unit_stays_above_the_line(monkeypatch):
    system = "u'[n] = (1 + u[n]*v[n])*(u[n+1] - u[n-1]) \n v'[n] = (1 + u[n]*v[n])*(v[n+1] - v[n-1])"
    monkeypatch.setattr(builder, "shown", lambda system, block, options: [block.family])
    text = "\n".join(blocks(system, ansatz=("sech",), max_degree=1))
    assert "I*sech(xi)" in text
    assert "/(I*" not in text


def test_a_sum_behind_a_double_sign_is_multiplied_out():
    roles = {"alpha": Role.PARAMETER, "b": Role.SHAPE, "w": Role.WAVE}
    output = OutputRing([Quantity(name, role, Symbol(name)) for name, role in roles.items()])
    *_, alpha, b, _, sign = output.ring.gens()
    (line,) = equations([b**2 - 2 * sign * alpha - 1], Writer(output))
    assert f"{write(line.left)} = {write(line.right)}" == "b^2 = 1 ± 2*alpha"

"""Kinds of fault that users have met in other solvers."""

import re

import pytest

from tanhwave.language import members, read_section, write
from tanhwave.method.family import Reality
from tanhwave.verifier import verify
from tests.method.oracle import holds
from tests.method.searching import solved
from tests.method.step5_families.reading import blocks

FISHER = "u_t = u_xx + u*(1 - u)"


def test_fishers_fronts_are_listed_once_each_and_the_complex_ones_are_marked_and_last():
    assert blocks(FISHER) == [
        "u = (1 + tanh(±sqrt(6)/12*x + 5/12*t + delta))^2/4 | # free: delta; real",
        "u = (3*tanh(x/2 + delta)^2 - 1)/2 | # free: delta; real",
        "u = 3/2*sec(x/2 + delta)^2 | # free: delta; real",
        "xi = ±sqrt(6)*I/12*x + 5/12*t + delta | u = (3 - tanh(xi))*(1 + tanh(xi))/4 | # free: delta; complex",
    ]
    assert [family.reality for family, _ in solved(FISHER).solutions] == [Reality()] * 4 + [Reality(never=True)] * 2


def test_the_soliton_keeps_its_free_background_level():
    assert blocks("u_t + 6*u*u_x + u_xxx = 0") == [
        "u = a0 + 2*c1^2*sech(c1*x - 2*c1*(3*a0 + 2*c1^2)*t + delta)^2 | # free: a0, c1, delta; real"
    ]


@pytest.mark.parametrize("a", ["a", "(1/3)"])
def test_nagumos_fronts_join_every_two_rest_states(a):
    system = f"u_t = u_xx + u*(1 - u)*(u - {a})"
    families = solved(system).families
    for low, high, third in [("0", "1", a), ("0", a, "1"), (a, "1", "0")]:
        for sign in "+-":
            phase = f"({high} - {low})/4*({sign}sqrt(2)*x + ({low} + {high} - 2*{third})*t) + s"
            assert holds(system, families, f"solution\n u = ({low} + {high} + ({high} - {low})*tanh({phase}))/2\n")
    assert sum(len(members(family.block)) for family in families if family.degrees == (1,)) == 6


def test_a_quintic_stays_a_where_line():
    [(_, solution)] = solved("u_t + 6*u*u_x + u_xxx = (p^5 - p - 1)*u").solutions
    assert [*map(write, solution.conditions)] == ["p^5 - p - 1"]
    assert solution.functions == solved("u_t + 6*u*u_x + u_xxx = 0").solutions[0][1].functions


@pytest.mark.parametrize("name", ["lambda", "beta", "gamma", "E", "S", "N", "d", "c", "c1", "xi", "delta", "a0"])
def test_the_name_of_a_parameter_changes_no_family(name):
    system = f"u_t + {name}*u*u_x + u_xxx = 0"
    (family,) = solved(system).families
    section = read_section(f"{system}\n{family.text}")
    assert verify(section.system, section.blocks[0]).status == "proved"
    assert len({*family.free} - {name}) == 3
    soliton = f"solution\n u = w + 12*k^2/{name}*sech(k*x - k*({name}*w + 4*k^2)*t + s)^2\n"
    assert holds(system, [family], soliton)


@pytest.mark.parametrize("name", ["r", "b"])
def test_an_abbreviation_or_a_shape_takes_no_name_of_the_user(name):
    (block,) = blocks(f"u_t + {name}*u^2*u_x + u_xxx = 0", ansatz=("rational",), max_degree=1)
    assert name not in re.split("[,;] ", block.partition("free: ")[2])


@pytest.mark.parametrize(("decimal", "fraction"), [("6.0", "6"), ("0.1", "(1/10)")])
def test_decimals_are_exact(decimal, fraction):
    assert blocks(f"u_t + {decimal}*u*u_x + u_xxx = 0") == blocks(f"u_t + {fraction}*u*u_x + u_xxx = 0")


def test_no_solution_up_to_a_degree_is_a_complete_answer():
    result = solved("u^2*u_xx + (2*u + 1)*u_x + u^4 + u^3 = 0")
    assert (result.families, result.max_degree) == ((), 3)

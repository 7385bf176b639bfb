import cmath
from random import Random

import mpmath
import pytest
from flint import acb

from tanhwave.language import BUILTINS, read_expression
from tanhwave.numerics.evaluation import adjust, evaluator
from tanhwave.verifier.formula import formula_of
from tanhwave.verifier.numeric.balls import Evaluation
from tests.verifier import oracle


def value(text, **values):
    return evaluator(read_expression(text))(values)


def adjusted(conditions, adjustable, **values):
    return adjust([read_expression(condition) for condition in conditions], values, adjustable)


@pytest.mark.parametrize("function", BUILTINS)
def test_floats_and_balls_agree_with_mpmath_on_and_off_the_cuts(function):
    random, expr = Random(1), read_expression(f"{function}({', '.join('zm'[: BUILTINS[function]])})")
    points = [-2.5, -0.5, 0.25, 3, 2j, -2j, *(complex(random.uniform(-2, 2), random.uniform(-2, 2)) for _ in range(6))]
    for z in points:
        for m in (0.3, 0.999, -4, 2.5, 0.5 + 2j) if BUILTINS[function] == 2 else (0,):
            wanted = pytest.approx(complex(oracle.value(expr, {"z": mpmath.mpmathify(z), "m": m})), rel=1e-9)
            assert evaluator(expr)({"z": z, "m": m}) == wanted
            assert complex(Evaluation({"z": acb(z), "m": acb(m)})(formula_of(expr))) == wanted


def test_roots_of_negative_numbers_are_principal_however_the_sign_arises():
    assert value("sqrt(a*b)", a=-1, b=4) == value("sqrt(-a*b)", a=-1, b=-4) == value("sqrt(4/a)", a=-1) == 2j


def test_the_tails_of_a_wave_do_not_overflow():
    assert value("sech(x) + csch(x) + tanh(x) + coth(x)", x=-1e4) == -2


@pytest.mark.parametrize("text", ["1/x", "coth(x)", "log(x)", "exp(1000 + x)", "sn(1, exp(700)^2)", "x^(-1/2)"])
def test_a_pole_or_an_overflow_is_nan(text):
    assert cmath.isnan(value(text, x=0))


def test_values_that_meet_the_conditions_are_kept():
    assert adjusted(["a^2 - b"], ["a"], a=-2, b=4) == {"a": -2, "b": 4}


def test_the_first_name_moves_to_the_nearest_root():
    assert adjusted(["a^2 - b"], ["a", "b"], a=-1, b=4) == {"a": -2, "b": 4}


def test_a_later_name_moves_if_that_keeps_the_values_real():
    found = adjusted(["tanh(d)^2 - b"], ["d", "b"], d=0.5, b=2)
    assert found == pytest.approx({"d": 0.5, "b": cmath.tanh(0.5) ** 2})


def test_a_complex_root_is_taken_if_there_is_no_real_one():
    assert adjusted(["c^2 + b"], ["c"], c=1, b=4)["c"] in (2j, -2j)


def test_several_conditions_are_met_at_once():
    found = adjusted(["sn(d, m) - a", "2*a - 1", "4*a^2 - 1"], ["d", "a"], d=1, a=1, m=0.5)
    assert (found["a"], value("sn(d, m)", **found)) == pytest.approx((0.5, 0.5))


def test_conditions_that_cannot_be_met_give_none():
    assert adjusted(["a - 1", "a - 2"], ["a"], a=0) is None
    assert adjusted(["b - 1"], ["a"], a=0, b=2) is None

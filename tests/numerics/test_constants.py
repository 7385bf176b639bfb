import pytest

from tanhwave.language import BUILTINS, read_expression
from tanhwave.numerics.constants import enclosure
from tanhwave.numerics.evaluation import evaluator


@pytest.mark.parametrize("function", BUILTINS)
@pytest.mark.parametrize("argument", ["1/3", "3"])
def test_the_ball_of_a_real_number_has_no_imaginary_part(function, argument):
    expr = read_expression(f"{function}({argument}{', 1/2' * (BUILTINS[function] - 1)})")
    ball, value = enclosure(expr), evaluator(expr)({})
    assert complex(ball) == pytest.approx(value)
    assert ball.imag.is_zero() or value.imag


def test_a_difference_that_floats_round_away_is_not_zero():
    assert not enclosure(read_expression("sqrt(1 + 10^(-30)) - 1")).contains(0)
    assert enclosure(read_expression("sqrt(2)*sqrt(3) - sqrt(6)")).contains(0)


@pytest.mark.parametrize("text", ["a + 1", "1/0", "log(0)"])
def test_what_is_no_number_has_no_ball(text):
    assert enclosure(read_expression(text)) is None

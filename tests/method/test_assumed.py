"""What `assume` and `real` lines do to a search: they drop the families that contradict them, and lose no other."""

import pytest

from tanhwave.explain.answer import answer
from tanhwave.explain.coverage import missing
from tanhwave.explain.summary import summary
from tanhwave.language import read_section
from tanhwave.method.options import Options

BURGERS = "u_t + a*u*u_x = u_xx"
DAMPED = "u_xx + a*u_x + b*u - u^3 = 0"
TILTED = "u_xx = u + 3*cos(theta)*u^2 + 2*u^3"


def solved(*lines):
    return answer(read_section("\n".join(lines)), Options())


@pytest.mark.parametrize(
    ("line", "equation", "count"),
    [
        ("assume a^2 > 16", BURGERS, 1),
        ("assume 0 < a < 1e-20", BURGERS, 1),
        ("assume abs(a) > 1e6", BURGERS, 1),
        ("assume a > 0, b > 100", DAMPED, 1),
        ("assume a^2 + b^2 < 1e-6", DAMPED, 1),
        ("assume a > 100, b < 1", DAMPED, 0),
        ("assume 3 < theta < 4", TILTED, 1),
        ("assume 0 < theta < 1", TILTED, 0),
        ("assume 0 < theta < pi", TILTED, 1),
        ("real a", "u_xx + a*u_x - u + u^3 = 0", 0),
        ("complex a", "u_xx + a*u_x - u + u^3 = 0", 1),
        ("real delta, c1", BURGERS, 1),
    ],
)
def test_the_search_stays_complete(line, equation, count):
    result = solved(line, equation)
    assert (len(result.families), result.complete, result.notes) == (count, True, ())


def test_a_bound_that_may_be_impossible_is_named_as_the_cause():
    result = solved("assume a < sin(a), a > 0", BURGERS)
    assert not result.complete
    assert ["meet the `assume`" in note for note in result.notes] == [True]


def test_a_real_function_leaves_out_complex_families_and_says_so():
    result = solved("real u", "u_x = I*(1 - u^2)")
    assert summary(result) == "no tanh solution up to degree 3, except with complex constants or values"
    assert "1 family in which no real constants make u real" in result.notes[0]


def test_a_wider_class_alone_does_not_deny_the_waves_of_tanh():
    words = summary(solved("ansatz sech", "u_xx = 4*u - 6*u^2"))
    assert "no sech solution" not in words
    assert "sech^2 go by the tanh ansatz" in words


def test_a_block_that_bounds_a_parameter_does_not_hold_the_whole_family():
    [family] = solved(BURGERS).families
    assert missing(read_section(f"{BURGERS}\n{family.text}assume c1 > 0"), [family]) == ()
    assert missing(read_section(f"{BURGERS}\n{family.text}assume a > 0"), [family]) == (family,)

"""The proof of both signs at once: what it proves, and what it must leave to the full judgement."""

import pytest

from tanhwave.verifier.shortcut import is_plainly_proved
from tests.verifier.test_direct import TODA, TRUE, assert_proved_without_false_mutants
from tests.verifier.verdicts import check, section_of


def is_proved(text):
    section = section_of(text)
    assert section.blocks[0].readable, section.diagnostics
    return is_plainly_proved(section.system, section.blocks[0])


@pytest.mark.parametrize("text", [text for text in TRUE if "| w =" not in text])
def test_typical_waves_are_proved_and_their_false_mutants_are_not(text):
    assert_proved_without_false_mutants(is_plainly_proved, text)


@pytest.mark.parametrize(
    "text",
    [
        f"{TODA} | u = sinh(d)*tanh(d*n ± sinh(d)*t)",
        f"{TODA} | u = ±sinh(d)*tanh(d*n - sinh(d)*t)",
    ],
)
def test_one_false_sign_is_enough(text):
    assert not is_proved(text)
    check(text, "wrong")


@pytest.mark.parametrize(
    "text",
    [
        "u_x = 0 | u = 1/(1 ± 1)",
        "u_x = 0 | u = 1/(1 ∓ 1)",
        "u_x = 0 | u = 1/(tanh(a)^2 + sech(a)^2 - 1)",
        "u_x = 1 - u^2 | u = tanh(x + log(a - a))",
        "u_x/(tanh(a)^2 + sech(a)^2 - 1) = 0 | u = 1",
        "u_x/(u - 1) = 0 | u = tanh(a)^2 + sech(a)^2",
    ],
)
def test_a_block_that_is_defined_nowhere_is_not_proved(text):
    assert not is_proved(text)


@pytest.mark.parametrize(
    "text",
    [
        "u_x = 1 - u^2 | u = tanh(x + a) | assume a^2 < 0",
        "assume a = 1; u_x = a - a*u^2 | u = tanh(a*x)",
        "real u; u_x = 0 | u = I",
        "u_x = 1 - u^2 | u = tanh(x + diff(a, x))",
        "continuous x; functions u, v; u_x = 0 | u = 1 | v = abs(x)",
    ],
    ids=["an inequality", "an assumed value", "a real function", "a derivative in the phase", "an unused function"],
)
def test_other_demands_are_left_to_the_full_judgement(text):
    assert not is_proved(text)

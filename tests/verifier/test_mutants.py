"""One sign, number or function of a solution is changed. No mutant that mpmath finds false may pass."""

from pathlib import Path

import pytest

from tanhwave.explain.answer import answer
from tanhwave.language import members, read, read_section
from tanhwave.method.options import Options
from tanhwave.verifier import verify
from tanhwave.verifier.claim import claim_of
from tanhwave.verifier.exact import questions as exact
from tanhwave.verifier.limits import PRODUCTS
from tests.repository import EXAMPLES, page
from tests.verifier.exact_stage import full_translation_only, holds_for_real_constants
from tests.verifier.mutations import mutants
from tests.verifier.oracle import is_false, is_false_for_real_constants

SECTIONS = read(Path(__file__).with_name("solved.dde").read_text(encoding="utf-8")).sections
SOLVED = [(section.system, block) for section in SECTIONS for block in section.blocks]

REAL_SECTIONS = read(Path(__file__).with_name("solved_real.dde").read_text(encoding="utf-8")).sections
SOLVED_REAL = [(section.system, block) for section in REAL_SECTIONS for block in section.blocks]

ENVELOPE_SECTIONS = read(Path(__file__).with_name("solved_envelopes.dde").read_text(encoding="utf-8")).sections
SOLVED_ENVELOPES = [(section.system, block) for section in ENVELOPE_SECTIONS for block in section.blocks]

DELAY_SECTIONS = read(Path(__file__).with_name("solved_delays.dde").read_text(encoding="utf-8")).sections
SOLVED_DELAYS = [(section.system, block) for section in DELAY_SECTIONS for block in section.blocks]


def holds_exactly(system, block):
    return all(exact.holds(claim_of(system, member), PRODUCTS.budget()) for member in members(block))


@pytest.mark.parametrize(("system", "block"), SOLVED, ids=[f"{system.name}-{block.label}" for system, block in SOLVED])
def test_false_mutants_are_refuted_and_true_ones_proved(system, block):
    check_mutants(system, block)


@pytest.mark.parametrize(
    ("system", "block"), SOLVED_DELAYS, ids=[f"{system.name}-{block.label}" for system, block in SOLVED_DELAYS]
)
def test_false_mutants_of_waves_with_a_delay_are_refuted_and_true_ones_proved(system, block):
    check_mutants(system, block)


@pytest.mark.parametrize("path", EXAMPLES, ids=lambda path: path.stem)
def test_no_false_mutant_of_what_the_solver_writes_passes(path):
    section = read_section(path.read_text(encoding="utf-8"))
    families = answer(section, Options()).families
    assert families
    check = check_real_mutants if section.system.complex_fields else check_mutants
    for family in families:
        check(section.system, read_section(section.text + family.text).blocks[-1])


def check_mutants(system, block):
    assert verify(system, block).status == "proved"
    assert not is_false(system, block)
    with full_translation_only():
        assert verify(system, block).status == "proved"
    for text, mutant in mutants(system, block):
        false = is_false(system, mutant)
        assert verify(system, mutant).status == ("wrong" if false else "proved"), text
        # The numeric test comes first, and would hide an exact test that accepts too much.
        assert not (false and holds_exactly(system, mutant)), text


@pytest.mark.parametrize(("system", "block"), SOLVED_REAL, ids=[system.name for system, _ in SOLVED_REAL])
def test_false_mutants_of_real_solutions_are_refuted_and_true_ones_proved(system, block):
    check_real_mutants(system, block)


@pytest.mark.parametrize(
    ("system", "block"), SOLVED_ENVELOPES, ids=[f"{system.name}-{block.label}" for system, block in SOLVED_ENVELOPES]
)
def test_false_mutants_of_envelopes_are_refuted_and_true_ones_proved(system, block):
    check_real_mutants(system, block)


def check_real_mutants(system, block):
    assert verify(system, block).label == "proved for real constants"
    assert not is_false_for_real_constants(system, block)
    for text, mutant in mutants(system, block):
        status = verify(system, mutant).status
        false = is_false_for_real_constants(system, mutant, 200 if status == "wrong" else 12)
        assert status == ("wrong" if false else "proved"), text
        assert not (false and holds_for_real_constants(system, mutant)), text


@pytest.mark.parametrize(
    ("domain", "solved"),
    [
        ("complex", SOLVED),
        ("complex, with delays", SOLVED_DELAYS),
        ("real", SOLVED_REAL),
        ("real, complex fields", SOLVED_ENVELOPES),
    ],
    ids=["complex", "delays", "real", "envelopes"],
)
def test_the_manual_gives_the_number_of_mutants(domain, solved):
    passed = [verify(system, mutant).passed for system, block in solved for _, mutant in mutants(system, block)]
    assert f"| {domain} | {len(solved)} | {len(passed)} | {passed.count(False)} | {passed.count(True)} |" in page(
        "proof"
    )

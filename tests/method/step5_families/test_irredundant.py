"""No family twice or inside another, none lost, and none against an `assume` line."""

from itertools import permutations
from unittest.mock import Mock

import pytest

from tanhwave.language import read_section
from tanhwave.method.ansatz import ANSATZE
from tanhwave.method.ansatz.output_basis import Names
from tanhwave.method.reductions import reduced
from tanhwave.method.step1_transform import transform
from tanhwave.method.step2_degrees.search_space import SearchSpace
from tanhwave.method.step3_equations import AlgebraicSystem
from tanhwave.method.step4_solve.branches import branches
from tanhwave.method.step4_solve.cases import Case, is_wave
from tanhwave.method.step5_families import blocks as block_module
from tanhwave.method.step5_families import bounds
from tanhwave.method.step5_families.builder import Builder
from tanhwave.method.step5_families.deduplicate import irredundant
from tanhwave.verifier import verify
from tests.method.oracle import holds
from tests.method.searching import solved
from tests.method.step5_families.reading import blocks

HYBRID = "u'[n] = (1 + alpha*u[n] + beta*u[n]^2)*(u[n-1] - u[n+1])"
FIFTH_ORDER = "u_t + alpha*u^2*u_x + beta*u_x*u_xx + gamma*u*u_xxx + u_xxxxx = 0"


def searched(text, *degrees):
    system, tanh, found = read_section(text).system, ANSATZE["tanh"], []
    (form,) = transform(reduced(system))
    for pattern in (each for degree in degrees for each in SearchSpace(form, tanh, False).patterns((degree,))):
        case = Case(AlgebraicSystem(tanh, pattern))
        found += branches(case.system, [each for each in case.solver.run() if is_wave(case.wave, each)], Names([form]))
    return system, found


@pytest.mark.parametrize("system", [HYBRID, "u_t + 30*u^2*u_x + 20*u_x*u_xx + 10*u*u_xxx + u_xxxxx = 0"])
def test_no_family_lies_in_another(system):
    families = solved(system).families
    assert len(families) == 2
    assert not any(holds(system, [one], other.text) for one, other in permutations(families, 2))


def test_mirror_images_are_one_family():
    assert blocks("u_x = r*u*(1 - u)") == ["u = (1 + tanh(r/2*x + delta))/2 | # free: delta; real"]


def test_where_a_denominator_of_a_family_vanishes_there_is_another():
    found = blocks("u_t + 6*alpha*u*u_x + 6*beta*u^2*u_x + u_xxx = 0", special=True)
    assert any("sech" in block and "where beta = 0" in block for block in found)


def test_a_special_case_is_never_a_constant():
    system = "u_xx + u_yy - alpha*u + beta*u^3 - u*v_x = 0 \n v_xx + gamma*v_yy - diff(u^2, x) = 0"
    found = blocks(system, special=True, max_degree=1)
    assert len(found) > 2
    assert not any("tanh(delta)" in block for block in found)


def test_a_family_of_a_simpler_class_is_not_listed_again_under_the_other_substitution():
    system = "u_xt = exp(u) - exp(-2*u)"
    assert solved(system, ansatz=("rational",), max_degree=1).families
    assert {each.ansatz for each in solved(system, ansatz=("tanh", "rational"), max_degree=2).families} == {"tanh"}


@pytest.mark.parametrize(
    ("assumption", "remarks"),
    [
        ("beta > 0", ["real if alpha^2 > 4*beta", "real"]),
        ("beta < 0", ["real", "complex"]),
        ("beta < 0\nassume alpha > 0", ["real"]),
        ("alpha^2 != 4*beta", ["real if alpha^2 > 4*beta"]),
        ("alpha^2 < 4*beta", ["complex"]),
        ("alpha = 2", ["real if beta < 1", "real"]),
    ],
)
def test_an_assumption_prunes_and_settles_reality(assumption, remarks):
    assert [block.rpartition("; ")[2] for block in blocks(f"assume {assumption}\n{HYBRID}")] == remarks


@pytest.mark.parametrize(("bound", "count"), [("0", 4), ("pi", 2), ("4", 0)])
def test_an_assumption_prunes_isolated_values_of_a_parameter(bound, count):
    assert len(blocks(f"assume alpha > {bound}\nu_t + u*u_x + u_xx + alpha*u_xxx + u_xxxx = 0")) == count


def test_a_growing_list_costs_only_what_is_new(monkeypatch):
    system, found = searched(HYBRID, 1, 2)
    builder, work = Builder(system), []
    for module, name in ((irredundant, "parametrisation"), (block_module, "block_lines")):
        work.append(Mock(wraps=getattr(module, name)))
        monkeypatch.setattr(module, name, work[-1])
    assert len(builder.build(found[:1]).families) == 1
    assert [each.call_count for each in work] == [1, 1]
    assert builder.build(found) == builder.build(found)
    assert [each.call_count for each in work] == [2, 2]


def test_conditions_on_many_parameters_are_short():
    found = blocks(FIFTH_ORDER, max_degree=2)
    assert len(found) == 4
    assert max(map(len, found)) < 500


def test_a_branch_that_is_too_hard_to_reorder_is_written_as_the_search_found_it(monkeypatch):
    system, found = searched(FIFTH_ORDER, 2)
    monkeypatch.setattr(bounds, "weight", lambda poly: bounds.BEARABLE * len(poly) ** 2)
    built = Builder(system).build(found)
    assert not built.failed
    assert {family.verified for family in built.families} == {"exact"}
    assert len(built.families) >= 4


@pytest.mark.parametrize(("text", "degree"), [(HYBRID, 1), (HYBRID, 2), ("u_t = u_xx + u*(1 - u)*(u - a)", 1)])
def test_a_branch_without_formulas_is_given_by_its_chain(monkeypatch, text, degree):
    system, found = searched(text, degree)
    explicit = Builder(system).build(found).families
    monkeypatch.setattr(irredundant, "parametrisation", Mock(side_effect=bounds.TooLong))
    built = Builder(system).build(found)
    assert not built.failed
    assert all(family.block.conditions and family.verified == "exact" for family in built.families)
    assert explicit
    assert all(holds(text, built.families, family.text) for family in explicit)


def test_a_branch_whose_formulas_do_not_pass_is_given_by_its_chain(monkeypatch):
    system, found = searched("u_t = u_xx + u*(1 - u)*(u - a)", 1)

    def only_with_conditions(system, block, *rest, **options):
        verdict = verify(system, block, *rest, **options)
        return verdict if block.conditions else Mock(passed=False, cause="")

    monkeypatch.setattr(block_module.verifier, "verify", only_with_conditions)
    built = Builder(system).build(found)
    assert built.families
    assert not built.failed


def test_a_shifted_wave_on_merging_sites_is_not_listed_beside_the_general_one():
    system = "1/u[n+1, m+1] - 1/u[n, m] = eps*(u[n+1, m] - u[n, m+1])"
    (soliton,) = (block for block in blocks(system, ansatz=("shifted",), max_degree=1) if "tanh(xi" in block)
    assert "tanh(xi + d1 + d2)" in soliton


def test_an_elliptic_wave_is_not_listed_again_as_its_reciprocal():
    found = blocks("u_xt = sin(u)", ansatz=("elliptic",), degrees=(("u", 2),))
    assert [sum(f"{name}(" in block for block in found) for name in ("sn", "cn", "dn")] == [1, 1, 1]


def test_a_branch_is_written_from_its_shape_if_its_speed_would_make_a_poor_coordinate():
    system = (
        "u''[n] = kappa*(u[n+1] - 2*u[n] + u[n-1]) + u[n] - alpha*u[n]^3 - beta*u[n-1]*u[n]*u[n+1]"
        " - (1 - alpha - beta)*u[n]^2*(u[n+1] + u[n-1])/2"
    )
    assert any("u = 1 + a1/(b + cosh(2*xi))" in block for block in blocks(system, ansatz=("rational",), max_degree=1))


def test_a_special_case_is_not_listed_if_the_roots_cancel_the_denominator_that_set_it_apart():
    system = "u_t + u*u_x + v_x + beta*u_xx = 0 \n v_t + u*v_x + v*u_x + alpha*u_xxx - beta*v_xx = 0"
    (found,) = blocks(system, special=True, max_degree=2)
    assert "where" not in found


def test_numbers_too_long_to_read_back_are_written_in_parts():
    system, found = searched(f"u_t + u*u_x + {'*'.join(['10^190'] * 5)}*u_xx + u_xxx = 0", 2)
    built = Builder(system).build(found)
    assert built.families
    assert not built.failed
    assert all("where r = 10^200" in each.text and each.verified == "exact" for each in built.families)


def test_a_branch_that_no_block_is_proved_for_is_reported(monkeypatch):
    system, found = searched(HYBRID, 1)
    monkeypatch.setattr(block_module.verifier, "verify", Mock(return_value=Mock(passed=False, cause="")))
    built = Builder(system).build(found)
    assert (built.families, built.failed) == ((), tuple(found))


@pytest.mark.parametrize("system", ["u_xx = u - 3*u^2 + a*u^3", "u_xx = 4*u + 6*u^2 - a*u^3"])
def test_a_member_at_which_another_way_of_writing_a_family_divides_by_zero_is_not_listed_apart(system):
    families = solved(system, ansatz=("rational",), max_degree=1).families
    assert len(families) == 3
    assert not any(holds(system, [one], other.text) for one, other in permutations(families, 2))

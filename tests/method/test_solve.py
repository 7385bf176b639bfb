import re
from dataclasses import replace
from itertools import count

import pytest

from benchmarks.collection import PAPER, SYSTEMS
from tanhwave.explain.answer import answer
from tanhwave.explain.summary import summary
from tanhwave.language import read_section, write
from tanhwave.method.options import Options
from tanhwave.method.reductions import reduced
from tanhwave.method.step1_transform import transform
from tanhwave.method.step2_degrees import plan
from tanhwave.method.step4_solve import search
from tests.method.oracle import holds
from tests.method.searching import solved

KDV = "u_t + 6*u*u_x + u_xxx = 0\n"


@pytest.mark.parametrize(
    ("name", "rule", "found"),
    [
        ("toda_2d", [(1,)], [(1,)]),
        ("dispersive_long_wave", [(1, 2)], [(1, 2)]),
        ("relativistic_toda", [(1, 1)], [(1, 1)]),
        ("hybrid", [(1,)], [(1,), (2,)]),
    ],
)
def test_the_degrees_of_the_papers_examples(name, rule, found):
    result = solved(PAPER[name])
    assert list(result.degrees) == rule
    assert sorted({family.degrees for family in result.families}) == found


def test_the_rule_ends_for_many_functions_with_free_degrees():
    text = "".join(f"{x}_t[n] = (1 - (u[n] + v[n] + w[n] + q[n])^2)*({x}[n+1] - {x}[n-1])\n" for x in "uvwq")
    rule = plan.find_degrees(transform(reduced(read_section(text).system)), Options()).rule
    assert {(1, 1, 1, 1), (3, 3, 3, 3), (1, 1, 2, 2)} <= {*rule}
    assert (1, 1, 1, 2) not in rule


def test_the_other_candidate_of_the_long_wave_system_has_no_solution():
    result = solved(PAPER["dispersive_long_wave"], degrees=(("u", 2), ("v", 2)))
    assert summary(result) == "no tanh solution with the degrees u = 2, v = 2"


@pytest.mark.parametrize(
    ("name", "ansatz", "lines"),
    [
        ("sine_gordon_lattice", "tanh", "v = -tanh(d*n - coth(d)/2*t + delta)"),
        ("burgers_2d", "tanh", "u = c/(1 + alpha)*(coth(d) + tanh(d*n + d*m + c*t))"),
        ("phi4_averaged", "tanh", "u = tanh(d*n + delta); where (2*kappa + 1)*tanh(d)^2 = 1"),
        ("lattice_potential_kdv", "tanh", "u = a + p*tanh(d)*tanh(d*n + e*m); where p*tanh(d) = q*tanh(e)"),
        ("schwarzian_volterra", "tanh", "u = a + b*tanh(d*n + tanh(d)/2*t)"),
        ("potential_kdv_chain", "tanh", "u = a + p*tanh(d)*tanh(d*n + p*tanh(d)*t)"),
        ("toda_exponential", "tanh", "y = log(a*(1 - tanh(d)*tanh(d*n + sinh(d)*t)))"),
        ("mkdv_focusing", "sech", "u = -sqrt(alpha)*sinh(d)*sech(d*n + 2*alpha*sinh(d)*t)"),
        ("kac_van_moerbeke", "shifted", "xi = d*n + c*t; u = c/sinh(2*d) + c*(tanh(xi + d) - tanh(xi))"),
        (
            "toda_flaschka",
            "shifted",
            "xi = d*n + c*t; u = a - c*(tanh(xi) - tanh(xi - d)); v = c^2*(coth(d)^2 - tanh(xi)^2)",
        ),
        ("gardner_defocusing", "rational", "u = 6*k^2/(1 + sqrt(1 - 6*k^2)*cosh(k*x - k^3*t))"),
        ("mkdv_squared", "elliptic", "u = alpha*sqrt(m)*sn(d, m)*sn(d*n + 2*alpha^2*sn(d, m)*t, m)"),
    ],
)
def test_a_known_wave_is_found(name, ansatz, lines):
    text = SYSTEMS[name]
    families = solved(text, ansatz=(ansatz,), max_degree=2 if "flaschka" in name else 1).families
    assert holds(text, families, "solution\n" + lines.replace("; ", "\n") + "\n")


@pytest.mark.parametrize("name", ["hybrid", "volterra", "ablowitz_ladik", "hirota_satsuma", "phi4_mixed", "burgers_2d"])
@pytest.mark.parametrize("change", ["reorder", "rescale", "rename"])
def test_another_spelling_has_the_same_families(name, change):
    text = SYSTEMS[name]
    equations = [line for line in text.splitlines() if "=" in line and not line.startswith("#")]
    system = read_section(text).system
    head = "".join(
        f"{word} {', '.join(names)}\n"
        for word, names in [("lattice", system.lattice), ("continuous", system.continuous)]
        if names
    )
    swap = {"u": "zeta", "alpha": "d", "v": "a0"} if change == "rename" else {}
    if change == "reorder":
        equations = [" = ".join(line.split("=")[::-1]) for line in equations[::-1]]
    if change == "rescale":
        equations = [" = ".join(f"-7/3*({side})" for side in line.split("=")) for line in equations]
    other = head + re.sub(r"\b[a-z]+", lambda word: swap.get(word[0], word[0]), "\n".join(equations)) + "\n"

    ours, theirs = solved(text), solved(other)

    assert len(ours.solutions) == len(theirs.solutions) > 0
    if swap:
        assert sorted(len(s.free) for s, _ in ours.solutions) == sorted(len(s.free) for s, _ in theirs.solutions)
    else:
        assert all(holds(text, theirs.families, family.text) for family in ours.families)


def test_rescaling_the_function_and_time_rescales_the_wave():
    text = "3*u_t[n] = (alpha - 25*u[n]^2)*(u[n+1] - u[n-1])\n"
    (family,) = solved(text).families
    assert holds(text, [family], "solution\nu = ±sqrt(alpha)/5*tanh(d)*tanh(d*n + 2/3*alpha*tanh(d)*t + delta)\n")


@pytest.mark.parametrize("text", [KDV, PAPER["mkdv_lattice"]])
def test_elliptic_waves_become_hyperbolic_at_m_equal_to_one(text):
    hyperbolic = solved(text, ansatz=("tanh", "sech")).families
    elliptic = solved(text, ansatz=("elliptic",), max_degree=2 if text == KDV else 1).families
    assert elliptic
    for family in elliptic:
        limit = re.sub(r"\b[cd]n\(", "sech(", family.text.replace("sn(", "tanh(")).replace(", m)", ")")
        assert holds(text, hyperbolic, re.sub(r"\bm\b", "1", limit)), limit


def test_a_simpler_class_is_not_repeated():
    everything = solved(KDV, ansatz=("all",), max_degree=2)
    assert [family.ansatz for family, _ in everything.solutions] == ["tanh", "elliptic"]


def test_special_cases_come_only_on_request():
    text = "u_t + u*u_x + u_xxx + alpha*u^2 = 0\n"
    assert solved(text).solutions == ()
    assert [[*map(write, each.conditions)] for _, each in solved(text, special=True).solutions] == [["alpha"]]


def test_none_up_to_a_degree_is_worded_unlike_a_time_out():
    text = "u^2*u_xx + (2*u + 1)*u_x + u^4 + u^3 = 0\n"
    assert summary(solved(text)) == "no tanh solution up to degree 3"
    late = answer(read_section(text), Options(timeout=0))
    assert not late.complete
    assert summary(late) == "cut short: nothing found so far; undecided: degrees (u = 1), (u = 2), (u = 3)"


def test_what_was_proved_is_delivered_when_time_runs_out(monkeypatch):
    results = []
    for ticks in range(1, 60):
        clock = count()
        monkeypatch.setattr(search.time, "monotonic", lambda clock=clock: next(clock) / 1000)
        results.append(answer(read_section(PAPER["hybrid"]), Options(timeout=ticks / 1000)))
    partial = [result for result in results if result.families and not result.complete]
    assert [family.degrees for family, _ in partial[0].solutions] == [(1,), (1,)]
    assert ("tanh", (2,)) in partial[0].undecided
    assert results[-1].complete


def test_each_new_wave_is_reported_at_once():
    reports = []
    answer(read_section(PAPER["hybrid"]), Options(), reports.append)
    assert {len(report.families) for report in reports} == {0, 1, 2}


def test_a_case_that_any_profile_solves_is_named_and_not_listed():
    result = solved("u_tt = u_xx\n")
    assert summary(result) == "no tanh solution up to degree 3, except where any profile would do"
    (note,) = result.notes
    assert "where c1 = c2" in note
    assert "where c1 = -c2" in note


def test_several_arbitrary_profiles_are_no_wave_either():
    text = "".join(f"{x}_t[n] = (1 - (u[n] + v[n] + w[n])^2)*({x}[n+1] - {x}[n-1])\n" for x in "uvw")
    result = solved(text, max_degree=2)
    assert result.any_profile
    assert {family.degrees for family in result.families} == {(1, 1, 1)}


def test_a_pattern_of_period_three_is_no_wave():
    result = solved(SYSTEMS["saturable_dnls_stationary"], ansatz=("elliptic",), max_degree=1)
    assert [family.text for family in result.families if len(family.block.conditions) != 2] == []
    assert len(result.families) == 3


def test_an_isolated_elliptic_wave_is_listed_at_one_modulus_and_no_root_is_left_out():
    result = solved(SYSTEMS["sine_gordon_lattice"], ansatz=("elliptic",), max_degree=1)
    lines = {write(line) for _, each in result.solutions for line in each.conditions}
    assert {line for line in lines if re.fullmatch(r"[-\d*m ]+", line)} == {"16*m - 15"}


def test_a_trial_that_ends_widens_the_claim_and_one_that_does_not_is_named(monkeypatch):
    section, options = read_section(SYSTEMS["toda_flaschka"]), Options(ansatz=("shifted",), timeout=600)
    ended = answer(section, options)
    monkeypatch.setattr(plan, "LONGEST", 0)
    given_up = answer(section, options)

    assert (ended.complete, ended.max_degree, ended.notes, bool(ended.families)) == (True, 2, (), True)
    assert (given_up.complete, given_up.max_degree, given_up.families) == (True, 1, ())
    assert "shifted of degree 2" in given_up.notes[0]
    assert answer(section, replace(options, max_degree=2)).families == ended.families

"""What a new reduction can rely on."""

import sys
from types import SimpleNamespace

import pytest

from tanhwave.explain.analysis import analyse
from tanhwave.explain.check import quick_diagnostics
from tanhwave.language import read, read_expression, read_section
from tanhwave.method import reductions
from tanhwave.method.options import Options
from tanhwave.method.substitution import Replacement, Substitution
from tests.method.oracle import holds
from tests.method.searching import solved
from tests.repository import ROOT

FISHER, TODA = "u_t = u_xx + u*(1 - u)", "u_tt[n] = exp(u[n-1] - u[n]) - exp(u[n] - u[n+1])"


@pytest.fixture
def install(monkeypatch):
    """The first function is replaced by a formula in {w} and a constant {k}."""

    def install(formula, nonzero=(), keeps_given=False):
        def reduce(given):
            names = {"w": next(given.new_names()), "k": next(given.new_names("k"))}
            change = Replacement(given.system.functions[0], names["w"], read_expression(formula.format(**names)))
            yield from [given] * keeps_given
            yield given.substituted(Substitution((change,), "Put"), map(read_expression, nonzero))

        monkeypatch.setitem(sys.modules, f"{reductions.__name__}.trial", SimpleNamespace(reduce=reduce))
        monkeypatch.setattr(reductions, "REDUCTIONS", ["trial", *reductions.REDUCTIONS])

    return install


def texts(text, **options):
    return sorted(family.text for family in solved(text, **options).families)


@pytest.mark.parametrize(("formula", "keeps_given"), [("3*{w} + 1", False), ("{w} + {k}", False), ("2*{w}", True)])
def test_the_waves_come_back_simplified_and_once_each(install, formula, keeps_given):
    expected = texts(FISHER)
    install(formula, keeps_given=keeps_given)
    assert texts(FISHER) == expected


def test_it_composes_with_the_logarithm_and_is_shown_in_the_steps(install):
    expected = solved(TODA).families
    install("{w}/2")
    result = solved(TODA, steps=True, degrees=(("u", 1),))
    assert [(line.words, line.formula) for line in result.steps[0].lines[:2]] == [
        ("Put", "u = w/2"),
        ("Remove the exponentials by", "w = 2*log(v)"),
    ]
    assert result.families
    assert all(holds(TODA, expected, family.text) for family in result.families)


def test_a_side_condition_excludes_its_zeros(install):
    text = "u_x = u*v^2 \n v_t + v*v_x = v_xx"
    assert any("u = 0" in each for each in texts(text, special=True, max_degree=1))
    install("{w} + 1", nonzero=["u"])
    assert not any("u = 0" in each for each in texts(text, special=True, max_degree=1))


def test_a_formula_does_not_write_the_imaginary_unit_as_a_parameter_called_i():
    result = solved("parameters I \n u_xt = I*sin(u)", steps=True, max_degree=1)
    assert result.steps[0].lines[0].formula == "u = log(w)/sqrt(-1)"


@pytest.mark.parametrize("formula", ["3*{w} + 1", "{w} + {k}"])
def test_ends_pass_through_a_rational_formula(install, formula):
    text = f"ends u = 1 to 0\n{FISHER}"
    expected = texts(text)
    install(formula)
    assert texts(text) == expected


def test_ends_pass_through_a_formula_that_has_no_inverse(install):
    text = f"ends u = 0 to 1\n{FISHER}"
    install("{w}^2")
    (block,) = {*texts(text, max_degree=1)}
    assert "u = (1 + tanh(±sqrt(6)/12*x + 5/12*t + delta))^2/4" in block


def test_ends_that_cannot_be_carried_are_an_error_at_their_place(install):
    text = f"ends u = 0 to 1\n{TODA}"
    install("{w}/2")
    (error,) = analyse(read_section(text).system).diagnostics
    assert (text[slice(*error.span)], error.severity) == ("u = 0 to 1", "error")
    assert "cannot tell the ends of u" in error.message


@pytest.mark.parametrize("path", sorted((ROOT / "examples" / "reductions").glob("*.dde")), ids=lambda path: path.stem)
def test_each_system_of_an_example_has_a_real_wave_that_needs_its_reduction(path):
    for section in read(path.read_text("utf-8")).sections:
        assert [each for each in quick_diagnostics(section, Options()) if each.severity != "info"] == []
        real = [family.text for family in solved(section.text, max_degree=1).families if not family.reality.never]
        assert any(part in text for text in real for part in ("^(1/p)", "sqrt(", "k*x", "log(cosh", "tau"))

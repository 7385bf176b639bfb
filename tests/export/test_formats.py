import runpy
from dataclasses import replace

import pytest
import sympy

from tanhwave.export.formats import FORMATS, render, render_section
from tanhwave.importers import convert
from tanhwave.language import read_section
from tanhwave.method.results import Options
from tanhwave.method.solve import solve
from tests.export import models


def check(text, format, *wanted):
    section = read_section(text)
    assert section.system.readable
    written = render_section(section, format, ["proved"] * len(section.blocks))
    for piece in wanted:
        assert piece in written
    return written


@pytest.mark.parametrize("model", models.ALL)
def test_sympy_output_runs_and_its_solutions_solve_its_equations(model, tmp_path):
    (tmp_path / "wave.py").write_text(check(models.ALL[model], "sympy"), encoding="utf-8")
    defined = runpy.run_path(str(tmp_path / "wave.py"))
    assert defined["solutions"]
    for solution, conditions in zip(defined["solutions"], defined["conditions"], strict=True):
        for equation in defined["equations"]:
            residual = (equation.lhs - equation.rhs).subs(solution).doit()
            assert not residual.atoms(sympy.Float)
            for condition in conditions:
                residual = residual.subs(sympy.solve(condition, sympy.Symbol("beta"), dict=True)[0])
            point = {x: sympy.Rational(k + 3, 17) for k, x in enumerate(sorted(residual.free_symbols, key=str))}
            numbers = {x: value.evalf(40) for x, value in point.items()}
            assert abs(residual.xreplace(numbers).evalf(30, chop=True)) < 1e-20


@pytest.mark.parametrize("model", ["toda", "hybrid", "volterra", "square lattice"])
@pytest.mark.parametrize(("format", "suffix"), [("mathematica", ".m"), ("latex", ".tex")])
def test_equations_come_back_through_the_importer(model, format, suffix):
    system = models.ALL[model].partition("solution")[0]
    imported = convert(check(system, format), suffix).text
    assert read_section(imported).system.equations == read_section(system).system.equations


def test_mathematica():
    check(
        models.AWKWARD_NAMES,
        "mathematica",
        "(symE + S + symD + symC + gamma + lambda + c1v2 + omega + equationsv2 + if)*D[symN[x, t]^2, x]/2",
        "2^(-1)*D[symN[x, t], {x, 2}]",
        "{symN -> Function[{x, t}, -c1/(",
        "I*Pi/4",
        "c_1 is written c1v2",
    )
    check(models.ELLIPTIC, "mathematica", "Sqrt[alpha*m]*", "JacobiSN[d, m]/JacobiDN[d, m]")
    check(models.HYBRID, "mathematica", "conditions = {\n  {},\n  {},\n  {alpha^2 - 4*beta == 0}\n};")


def test_maple():
    check(
        models.AWKWARD_NAMES,
        "maple",
        "(E + S + D_ + C + gamma_ + lambda + c_1 + omega + equations_ + if_)*diff(N(x, t)^2, x)/2",
        "2^(-1)*diff(N(x, t), x, x)",
        "{N = ((x, t) -> -c1/(",
    )
    check(models.ELLIPTIC, "maple", "JacobiSN(d, sqrt(m))/JacobiDN(d, sqrt(m))")
    check(
        "assume a != 1\nu_t = a*(-u)*(u^2)^3 + log(atanh(a))", "maple", "a*(-u(t))*(u(t)^2)^3 + ln(arctanh(a))", "<> 1"
    )


def test_a_function_called_i_is_kept_apart_from_the_imaginary_unit():
    text = "S_t = -S*I\nI_t = S*I"
    check(text, "mathematica", "D[symI[t], t]")
    check(text, "maple", "diff(I_(t), t)")
    check(text, "sympy", "S_, I_ = map(Function, ['S', 'I'])")


def test_a_label_cannot_end_its_comment():
    assert check("u_t = u\nsolution a *) b\nu = exp(t)", "mathematica", "a * ) b").count("*)") == 1


@pytest.mark.parametrize("format", FORMATS)
def test_what_is_not_proved_is_marked(format):
    section = read_section(models.HYBRID)
    assert "PROVED" not in check(models.HYBRID, format)
    assert render_section(section, format).count("UNPROVED") >= 2
    assert "UNPROVED" in render_section(section, format, ["proved", "unproved"])
    assert "WRONG" in render_section(section, format, ["wrong", "proved"])
    assert "UNPROVED" in render(solve(section, Options(max_degree=1, test="numeric")), format)


@pytest.mark.parametrize("format", FORMATS)
def test_a_search_that_was_cut_short_says_so(format):
    result = solve(read_section(models.TODA), Options(max_degree=1))
    assert "cut short" not in render(result, format).lower()
    assert "cut short" in render(replace(result, undecided=(("tanh", (1,)),)), format).lower()


def test_dde_output_with_steps_reads_back():
    result = solve(read_section(models.HYBRID), Options(steps=True))
    section = read_section(render(result, "dde"))
    assert (section.diagnostics, section.system, len(section.blocks)) == ((), result.system, len(result.families))

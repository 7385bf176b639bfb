import runpy
from dataclasses import replace

import pytest
import sympy

from tanhwave.explain.answer import answer
from tanhwave.export.formats import FORMATS, render, render_section
from tanhwave.importers import convert
from tanhwave.language import read_section
from tanhwave.method.options import Options
from tanhwave.verifier import Verdict, verify
from tests.export import models

PROVED = Verdict("proved", "Proved exactly.", domain="complex")
BOUNDED = """real k
u_t + 2*sqrt(u^2)*u_x = u_xx
solution
  u = -diff(log(1 + exp(-abs(k)*x + k^2*t + delta)), x)
  assume k > 1
"""


def check(text, format, *wanted):
    section = read_section(text)
    assert section.system.readable
    written = render_section(section, format, [PROVED] * len(section.blocks))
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


@pytest.mark.parametrize(
    ("format", "pieces"),
    [
        ("dde", ["real k", "# proved for real constants", "assume k > 1"]),
        ("latex", ["$k$ is real", "(proved for real constants)", "k &> 1", r"\left|k\right|", r"\partial x"]),
        (
            "mathematica",
            ["real: k", "proved for real constants", "inequalities = {\n  {k > 1}", "Evaluate[-D[", "Abs[k]"],
        ),
        ("maple", ["real: k", "proved for real constants", "[k > 1]", "unapply(-diff(", "abs(k)"]),
        ("sympy", ["real: k", "proved for real constants", "[Gt(k, 1)]", "import Abs"]),
    ],
)
def test_the_domain_goes_with_the_verdict(format, pieces):
    section = read_section(BOUNDED)
    written = render_section(section, format, [verify(section.system, section.blocks[0])])
    assert [piece for piece in pieces if piece not in written] == []


@pytest.mark.parametrize(
    ("format", "piece"),
    [
        ("dde", "ends u = 0 to -sqrt(a)"),
        ("latex", r"the ends $u\colon 0 \to -\sqrt{a}$, in either direction"),
        *((format, "Ends, in either direction: u = 0 to -sqrt(a).") for format in ("mathematica", "maple", "sympy")),
    ],
)
def test_the_ends_go_with_the_system(format, piece):
    check("ends u = 0 to -sqrt(a)\nu_t = u_xx + a*u - u^3", format, piece)


@pytest.mark.parametrize("format", FORMATS)
def test_a_corner_is_not_said_to_have_passed(format):
    section = read_section("u_t + u_x = 0\nsolution\nu = abs(x - t)")
    assert "UNPROVED: it is not smooth" in render_section(section, format, [verify(section.system, section.blocks[0])])


@pytest.mark.parametrize("text", ["parameters I\nu_t = I - u^2", "ansatz sech\nparameters I\nu_xx = I*u - u^3"])
def test_a_parameter_named_i_is_not_typeset_as_the_imaginary_unit(text):
    written = render(answer(read_section(text), Options(steps=True)), "latex")
    assert "$I > 0$" in written
    assert r"\mathrm{i}" not in written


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
    assert "UNPROVED" in render_section(section, format, [PROVED, Verdict("unproved", "", cause="no-proof")])
    assert "WRONG" in render_section(section, format, [Verdict("wrong", ""), PROVED])
    assert "UNPROVED" in render(answer(section, Options(max_degree=1, test="numeric")), format)


@pytest.mark.parametrize("format", FORMATS)
def test_a_search_that_was_cut_short_says_so(format):
    result = answer(read_section(models.TODA), Options(max_degree=1))
    assert "cut short" not in render(result, format).lower()
    assert "cut short" in render(replace(result, undecided=(("tanh", (1,)),)), format).lower()


def test_dde_output_with_steps_reads_back():
    result = answer(read_section(models.HYBRID), Options(steps=True))
    section = read_section(render(result, "dde"))
    assert (section.diagnostics, section.system, len(section.blocks)) == ((), result.system, len(result.families))

"""Every format writes the arguments of a delayed function."""

import runpy

import pytest

from tanhwave.export.cas.sympy_form import to_sympy
from tanhwave.export.formats import render_section
from tanhwave.importers import convert
from tanhwave.importers.sympy_input import from_sympy
from tanhwave.language import read_section
from tanhwave.verifier import Verdict

TRAFFIC = "g_t[n, t + tau] = (1 - g[n, t + tau]^2)*(g[n+1] - g[n])\n"
SHOCK = "solution\ng = tanh(d/2)*tanh(d*n + 2*tanh(d/2)*t + delta)\nwhere 4*tau*tanh(d/2) = d"
SYSTEMS = [
    TRAFFIC,
    "u_t = u_xx(x, t - 1/2) + u(x + h, t)^2",
    "u_tt = u(t - tau1 - 2*tau2) + u_t(t - 1)",
    "u_xt[n] = u_x[n+1, x, t - tau]",
]


def written(text, format):
    section = read_section(text)
    return render_section(section, format, [Verdict("proved", "", domain="complex")] * len(section.blocks))


@pytest.mark.parametrize(
    ("format", "piece"),
    [
        ("latex", r"\dot{g}_{n}(t + \tau) &= (1 - g_{n}(t + \tau)^{2})"),
        ("mathematica", "D[g[n, t + tau], t] == (1 - g[n, t + tau]^2)*(g[n + 1, t] - g[n, t])"),
        ("maple", "diff(g(n, t + tau), t) = (1 - g(n, t + tau)^2)*(g(n + 1, t) - g(n, t))"),
    ],
)
def test_the_spelling(format, piece):
    assert piece in written(TRAFFIC, format)


def test_the_sympy_code_solves_its_equation_just_under_its_condition(tmp_path):
    (tmp_path / "wave.py").write_text(written(TRAFFIC + SHOCK, "sympy"), encoding="utf-8")
    code = runpy.run_path(str(tmp_path / "wave.py"))
    [equation], [solution] = code["equations"], code["solutions"]
    point = {code["n"]: 1, code["t"]: 0.3, code["delta"]: 0.1, code["d"]: 1}
    residual = (equation.lhs - equation.rhs).subs(solution).doit().subs(point)
    tau = 1 / (4 * code["tanh"](0.5))
    assert abs(residual.subs(code["tau"], tau)) < 1e-12 < 1e-3 < abs(residual.subs(code["tau"], 2 * tau))


@pytest.mark.parametrize("text", SYSTEMS)
@pytest.mark.parametrize(("format", "suffix"), [("mathematica", ".m"), ("latex", ".tex")])
def test_equations_come_back_through_the_importer(text, format, suffix):
    imported = convert(written(text, format), suffix).text
    assert read_section(imported).system.equations == read_section(text).system.equations


@pytest.mark.parametrize("text", SYSTEMS)
def test_equations_come_back_through_sympy(text):
    def residual(system):
        [equation] = system.equations
        return (to_sympy(equation.left, system) - to_sympy(equation.right, system)).doit()

    system = read_section(text).system
    again = read_section(from_sympy(residual(system))).system
    assert again.declared == system.declared
    assert (residual(again) - residual(system)).expand() == 0

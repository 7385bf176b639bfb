import signal
import subprocess
import sys

import pytest
import sympy

import tanhwave
from tanhwave.jobs import tasks
from tests.cli.command import BROKEN, BURGERS, ENDLESS, TODA, busy_worker, check
from tests.jobs.chores import dying
from tests.processes import PATIENCE, Process, assert_all_end, descendants
from tests.repository import ROOT

HYBRID = ROOT / "examples" / "hybrid.dde"
KINK = "u_t = u_xx + 2*u*u_x"
n, x, t, k, a = sympy.symbols("n x t k a")


def test_the_symbols_of_complex_fields_are_real():
    model = "i q_t + q_xx + 2 |q|^2 q = 0"
    (solution,) = tanhwave.solve(model, ansatz="sech", max_degree=1).solutions
    q = solution.functions["q"]
    x, t = sympy.symbols("x t", real=True)
    assert q.free_symbols == {x, t, *solution.free}
    residual = sympy.I * q.diff(t) + q.diff(x, 2) + 2 * abs(q) ** 2 * q
    assert sympy.simplify(residual.rewrite(sympy.exp)) == 0
    assert tanhwave.verify(model, solution)


def test_solutions_are_sympy_expressions_that_solve_the_equation():
    result = tanhwave.solve("u'[n] = (alpha - u[n]^2)*(u[n+1] - u[n-1])", max_degree=3)
    assert (result.complete, result.max_degree, result.degrees, result.undecided) == (True, 3, [{"u": 1}], [])
    assert result.solutions
    for solution in result.solutions:
        u = solution.functions["u"]
        residual = u.diff(t) - (sympy.Symbol("alpha") - u**2) * (u.subs(n, n + 1) - u.subs(n, n - 1))
        point = {symbol: sympy.Rational(len(symbol.name) + 1, 7) for symbol in u.free_symbols}
        assert abs(residual.evalf(30, subs=point)) < 1e-20 < abs(u.diff(t).evalf(subs=point))
        assert solution.real_if == [sympy.Symbol("alpha") > 0]
        assert solution.free == list(sympy.symbols("d delta"))


def test_the_api_and_the_command_agree():
    path = HYBRID
    assert str(tanhwave.solve(path)) == str(tanhwave.solve(str(path))) == check("solve", path).out
    assert tanhwave.solve(path, steps=True).render("latex") == check("solve", path, "--steps", "--format", "latex").out


@pytest.mark.parametrize(
    ("model", "ansatz"),
    [(HYBRID, "tanh"), ("u_t = u_xx + u*(1-u)", "tanh"), ("u_t + 6*u^2*u_x + u_xxx = 0", "all")],
)
def test_what_solve_returns_verify_proves(model, ansatz):
    solutions = tanhwave.solve(model, ansatz=ansatz).solutions
    assert {tanhwave.verify(model, solution).status for solution in solutions} == {"proved"}


def test_answers_come_in_the_callers_own_symbols():
    u, nu, x = sympy.Function("u"), sympy.Symbol("nu", positive=True), sympy.Symbol("x", real=True)
    burgers = sympy.Eq(u(x, t).diff(t) + u(x, t) * u(x, t).diff(x), nu * u(x, t).diff(x, 2))
    (solution,) = tanhwave.solve(burgers).solutions
    assert {nu, x} < solution.functions["u"].free_symbols
    assert sympy.expand((burgers.lhs - burgers.rhs).subs(u(x, t), solution.functions["u"]).doit()) == 0


def test_a_list_of_sympy_equations_is_a_system():
    u, v = (sympy.Function(name) for name in "uv")
    volterra = [
        u(n, t).diff(t) - u(n, t) * (v(n, t) - v(n - 1, t)),
        v(n, t).diff(t) - v(n, t) * (u(n + 1, t) - u(n, t)),
    ]
    assert {"u": 1, "v": 1} in [solution.degrees for solution in tanhwave.solve(volterra).solutions]


def test_one_system_of_several_is_chosen_by_name():
    text = f"system toda\n{TODA}system kdv\nu_t + 6*u*u_x + u_xxx = 0\nsystem broken\n{BROKEN}"
    assert tanhwave.degrees(text, system="kdv") == [{"u": 2}]
    for name in (None, "absent"):
        with pytest.raises(tanhwave.InputError, match="it has toda, kdv, broken"):
            tanhwave.degrees(text, system=name)
    with pytest.raises(tanhwave.InputError, match="<model>:6:14: error"):
        tanhwave.degrees(text, system="broken")


@pytest.mark.parametrize("function", [tanhwave.solve, tanhwave.degrees])
@pytest.mark.parametrize(
    ("text", "message"),
    [
        (BROKEN, r"u_xx \+ \* u\n +\| +\^"),
        ("u_t + t*u*u_x = u_xx", "explicit-variable"),
        ("u_t = 9^9^9*u", r"\[limit\]"),
        ("u_t = " + "(" * 10_000, r"\[limit\]"),
        ("", "no equation"),
    ],
    ids=lambda value: value[:20],
)
def test_bad_input_is_an_error_at_its_place(function, text, message):
    with pytest.raises(tanhwave.InputError, match=message):
        function(text)


@pytest.mark.parametrize(
    "keywords",
    [
        {"ansatz": "sehc"},
        {"max_degree": 1.5},
        {"max_degree": 10**9},
        {"degrees": {"w": 1}},
        {"degrees": [1]},
        {"timeout": -1},
        {"timeout": None},
        {"test": "often"},
    ],
    ids=str,
)
def test_bad_keywords(keywords):
    with pytest.raises(ValueError, match=r"ansatz|degree|time limit|test"):
        tanhwave.solve(TODA, **keywords)


def test_keywords_take_sympy_functions_and_numbers():
    result = tanhwave.solve(TODA, degrees={sympy.Function("u"): sympy.Integer(1)}, timeout=sympy.Integer(60))
    assert repr(result).startswith("<Result: 1 family found, complete with the degrees u = 1")


def test_other_objects_are_no_models_or_solutions():
    with pytest.raises(TypeError, match="a solution is text"):
        tanhwave.verify(KINK, sympy.tanh(x))
    with pytest.raises(TypeError, match="a model is text"):
        tanhwave.solve(42)
    with pytest.raises(FileNotFoundError):
        tanhwave.solve("absent.dde")


def test_a_warning_points_at_the_caller():
    with pytest.warns(UserWarning, match="unbalanced-term") as caught:
        assert tanhwave.solve("u_t = u_xx").solutions == []
    assert caught[0].filename == __file__


def test_the_time_limit_holds():
    result = tanhwave.solve(ENDLESS, degrees={"u": 60}, timeout=2)
    assert (result.complete, result.undecided) == (False, [("tanh", {"u": 60})])
    assert "cut short" in repr(result)


@pytest.mark.parametrize(
    ("solution", "where", "status"),
    [
        ("u = k*tanh(k*x)", (), "proved"),
        ("solution kink\n z = k*x\n u = k*tanh(z)", (), "proved"),
        ({"u": k * sympy.tanh(k * x)}, (), "proved"),
        ({"u": 3}, (), "proved"),
        (sympy.Eq(sympy.Function("u")(x, t), sympy.tanh(x)), (), "proved"),
        ([sympy.Eq(sympy.Function("u")(x, t), -sympy.tanh(x))], (), "wrong"),
        ({"u": a * sympy.tanh(k * x)}, (), "wrong"),
        ({"u": a * sympy.tanh(k * x)}, [a - k], "proved"),
        ({"u": "a*tanh(k*x)"}, sympy.Eq(a, k), "proved"),
        ("u = a*tanh(k*x)", "a = k", "proved"),
        ("u = a*tanh(k*x)", ["a + k"], "wrong"),
    ],
)
def test_verify_a_solution(solution, where, status):
    verdict = tanhwave.verify(f"{KINK}\nsolution\n u = * not this one", solution, where=where)
    assert (verdict.status, bool(verdict)) == (status, status == "proved")


def test_verify_the_blocks_of_a_model():
    model = f"{KINK}\nsolution\n u = tanh(x)\nsolution\n u = -tanh(x)"
    assert [verdict.status for verdict in tanhwave.verify(model)] == ["proved", "wrong"]
    assert [verdict.status for verdict in tanhwave.verify(model, test="numeric")] == ["unproved", "wrong"]


def test_verify_keeps_the_verdicts_that_it_reached(monkeypatch):
    model, verify = f"{KINK}\nsolution\n u = -tanh(x)\nsolution\n u = tanh(x)", tasks.verify
    monkeypatch.setattr(tasks, "verify", dying(verify, 1))
    assert [verdict.status for verdict in tanhwave.verify(model)] == ["wrong", "unproved"]
    monkeypatch.setattr(tasks, "verify", dying(verify, 0))
    with pytest.raises(tanhwave.Stopped):
        tanhwave.verify(model)


@pytest.mark.parametrize("solution", [None, "u = tanh(", "solution\nu = 1\nsolution\nu = 2"])
def test_verify_needs_one_readable_solution(solution):
    with pytest.raises(tanhwave.InputError):
        tanhwave.verify(KINK, solution)


def test_typeset_display_marks_what_is_unproved():
    result = tanhwave.solve(BURGERS, test="numeric")
    for shown in (result._repr_latex_(), result.solutions[0]._repr_latex_()):
        assert "\\tanh" in shown
        assert "unproved" in shown.lower()
        assert shown.count("{") == shown.count("}")


def script(tmp_path, text):
    (tmp_path / "script.py").write_text(f"import os, sys, tanhwave\n{text}", encoding="utf-8")
    return Process([sys.executable, tmp_path / "script.py"], stdout=subprocess.PIPE, text=True)


def test_a_script_needs_no_guard_and_the_import_loads_nothing(tmp_path):
    loaded = "[name for name in sys.modules if name.startswith(('tanhwave.', 'sympy', 'flint'))]"
    with script(tmp_path, f"print({loaded}); print(tanhwave.solve({TODA!r}).complete)") as process:
        assert process.communicate(timeout=PATIENCE)[0] == "[]\nTrue\n"


@pytest.mark.skipif(sys.platform == "win32", reason="needs fork")
def test_a_forked_process_can_solve_too(tmp_path):
    ask = f"print(tanhwave.degrees({TODA!r}), flush=True)"
    with script(tmp_path, f"{ask}\nif os.fork(): os.wait()\n{ask}") as process:
        assert process.communicate(timeout=PATIENCE)[0] == "[{'u': 1}]\n" * 3


@pytest.mark.skipif(sys.platform == "win32", reason="needs SIGINT")
def test_an_interrupt_ends_the_search_and_the_session_goes_on(tmp_path):
    text = f"try: tanhwave.solve({ENDLESS!r}, max_degree=60)\nexcept KeyboardInterrupt: pass\n"
    text += f"print(tanhwave.degrees({TODA!r}), flush=True)\nimport time; time.sleep(600)"
    with script(tmp_path, text) as kernel:
        busy_worker(kernel)
        family = descendants(kernel.pid)
        kernel.send_signal(signal.SIGINT)
        assert kernel.line() == "[{'u': 1}]\n"
        assert_all_end(family)


def test_a_verdict_gives_its_domain_and_takes_inequalities():
    x, a, x0 = sympy.symbols("x a x0")
    verdict = tanhwave.verify("a*y'' = sqrt(1 + y'^2)", {"y": a * sympy.cosh((x - x0) / a)})
    assert (verdict.status, verdict.domain, verdict.assumptions) == ("proved", "real", ())
    front = {"u": sympy.tanh(sympy.Abs(a) * x)}
    wrong = tanhwave.verify("u_x = a*(1 - u^2)", front)
    assert (wrong.status, wrong.domain) == ("wrong", None)
    for inequality in ("a > 0", a > 0):
        assert tanhwave.verify("u_x = a*(1 - u^2)", front, where=[inequality]).assumptions == ("a > 0",)
    assert tanhwave.verify("u_x = 1 - u^2", "u = tanh(x)") == tanhwave.Verdict("proved", "Proved exactly.")


def test_a_solution_gives_its_domain():
    [solution] = tanhwave.solve("u_t + u*u_x = u_xx").solutions
    assert (solution.domain, solution.assumptions) == ("complex", [])


def test_the_assumptions_of_an_envelope_stay_relations_for_a_positive_symbol():
    g, (x, t) = sympy.Symbol("g", positive=True), sympy.symbols("x t", real=True)
    q = sympy.Function("q")(x, t)
    equation = sympy.I * q.diff(t) + q.diff(x, 2) + g * sympy.Abs(q) ** 2 * q
    grey, bright = tanhwave.solve(equation).solutions
    assert [str(each.assumptions) for each in (grey, bright)] == ["[g < 0]", "[g > 0]"]
    assert tanhwave.verify(equation, bright).status == "proved"


def test_real_leaves_out_the_complex_solutions():
    plain, real = (tanhwave.solve("u_t + 6*u^2*u_x + u_xxx = 0", ansatz="tanh,sech", real=on) for on in (False, True))
    assert real.solutions == [each for each in plain.solutions if each.real_if != [sympy.false]] != plain.solutions
    assert real.complete
    assert real.real_decided


def test_a_delay_in_sympy_equations_is_kept():
    u, (c, tau) = sympy.Function("u"), sympy.symbols("c tau")
    equation = sympy.Eq(u(t).diff(t), a * (1 - u(t) ** 2) * (u(t + tau) - u(t - tau)))
    kink = {"u": sympy.tanh(c * tau) * sympy.tanh(c * t)}
    assert tanhwave.verify(equation, kink, where=[c - 2 * a * sympy.tanh(c * tau)])
    assert not tanhwave.verify(equation, kink, where=[c - a * sympy.tanh(c * tau)])


def test_a_reduction_that_has_more_is_named_and_can_be_asked_for(monkeypatch):
    monkeypatch.setattr(tasks, "WIDER_SECONDS", PATIENCE)
    model = "u_t + u^3*u_x + u_xxx = 0"
    with pytest.warns(UserWarning, match="Substitute u = w"):
        plain = tanhwave.solve(model)
    assert (plain.solutions, plain.wider) == ([], {"power": 1})
    wave = tanhwave.solve(model, ansatz=["tanh", "power"]).solutions[0]
    assert (wave.ansatz, wave.domain) == ("tanh", "real")
    assert tanhwave.verify(model, wave)

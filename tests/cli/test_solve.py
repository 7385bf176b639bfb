import subprocess
import sys
import time
from functools import partial

import pytest

from tanhwave.export.formats import FORMATS
from tanhwave.jobs import Task, tasks
from tests.cli.command import BROKEN, BURGERS, ENDLESS, ENDLESSLY, SCALAR_VOLTERRA, TODA, check
from tests.processes import PATIENCE


def solve(text, *flags, status=0):
    return check("solve", "-", *flags, stdin=text, status=status)


@pytest.mark.usefixtures("patient")
def test_the_output_is_a_file_whose_solutions_are_proved():
    ran = solve(TODA)
    assert "u = a0 ± sinh(d)*tanh(d*n ± sinh(d)*t + delta)" in ran.out
    assert ran.err == "<stdin>: 1 family found, complete up to degree 3; 1 more family with --ansatz ramp\n"
    assert check("check", "-", stdin=ran.out).err == "1 system, 1 solution: no faults; every solution is proved\n"


def test_the_output_for_several_systems_reads_back_as_several():
    ran = solve(f"system\n{TODA}system\n{BURGERS}")
    assert check("check", "-", stdin=ran.out).err.startswith("2 systems, 2 solutions: no faults")


@pytest.mark.usefixtures("patient")
def test_json_keys():
    (system,) = solve(f"# A chain.\n\nsystem toda\n{TODA}", "--json").systems
    solutions = system.pop("solutions")
    assert system == {
        "file": "<stdin>",
        "line": 3,
        "status": "complete",
        "summary": "1 family found, complete up to degree 3; 1 more family with --ansatz ramp",
        "name": "toda",
        "lattice": ["n"],
        "continuous": ["t"],
        "functions": ["u"],
        "parameters": [],
        "degrees": [{"u": 1}],
        "max_degree": 3,
        "searched": {"tanh": 3},
        "given_degrees": {},
        "real": False,
        "complete": True,
        "real_decided": True,
        "undecided": [],
        "wider": {"ramp": 1},
        "notes": [],
        "diagnostics": [],
    }
    assert len(solutions) == 2, "each sign is listed on its own"
    for solution in solutions:
        formula = solution.pop("functions")["u"]
        assert "tanh(d*n" in formula
        assert "±" not in formula
        assert sorted(solution.pop("ends")["u"]) == ["a0 + sinh(d)", "a0 - sinh(d)"]
        assert solution == {
            "ansatz": "tanh",
            "degrees": {"u": 1},
            "free": ["a0", "d", "delta"],
            "conditions": [],
            "real_if": [],
            "verified": "exact",
            "domain": "complex",
            "assumptions": [],
            "kinds": {"u": "front"},
            "regular_if": {"u": []},
        }


def test_finding_nothing_is_success_and_offers_the_wider_search():
    ran = solve(SCALAR_VOLTERRA)
    assert "no tanh solution up to degree 3" in ran.err
    assert "--ansatz all" in ran.err
    (system,) = solve(SCALAR_VOLTERRA, "--ansatz", "all", "--max-degree", "1", "--json").systems
    assert "shifted" in {solution["ansatz"] for solution in system["solutions"]}


@pytest.fixture
def patient(monkeypatch):
    """The try of the wider classes has time enough on any machine."""
    monkeypatch.setattr(tasks, "WIDER_SECONDS", PATIENCE)


@pytest.mark.usefixtures("patient")
def test_a_wider_class_that_has_a_wave_is_named_and_changes_nothing_else():
    (system,) = solve(SCALAR_VOLTERRA, "--json").systems
    assert system["summary"].startswith("no tanh solution up to degree 3; 1 family with --ansatz shifted")
    assert system["wider"]["shifted"] == 1
    assert (system["status"], system["searched"], system["solutions"]) == ("complete", {"tanh": 3}, [])


@pytest.mark.usefixtures("patient")
def test_the_wider_try_keeps_to_the_flags():
    def wider(text, *flags):
        return solve(text, "--json", *flags).systems[0]["wider"]

    never_real = "u_x^2 + (1 + u^2)^2 = 0"
    assert wider(never_real, "--ansatz", "shifted")["tanh"]
    assert wider(never_real, "--ansatz", "shifted", "--real") == {}
    damped = "u_t + 6*u*u_x + u_xxx = alpha*u"
    assert wider(damped, "--ansatz", "shifted") == {}
    assert wider(damped, "--ansatz", "shifted", "--special")["tanh"]


@pytest.mark.parametrize("task", [Task(partial(time.sleep, 60), 0.1), Task(partial(divmod, 1, 0), 60)])
def test_the_answer_outlives_a_wider_try_that_hangs_or_fails(monkeypatch, task):
    monkeypatch.setattr(tasks, "wider", lambda *_: task)
    assert "<stdin>: no tanh solution up to degree 3\n" in solve(SCALAR_VOLTERRA).err


@pytest.mark.usefixtures("patient")
def test_a_reduction_that_has_more_is_named_until_it_is_asked_for():
    assert "complete up to degree 3; 1 more family with --ansatz ramp\n" in solve(TODA).err
    (system,) = solve(TODA, "--ansatz", "tanh,ramp", "--max-degree", "1", "--json").systems
    assert system["wider"] == {}
    assert any("k*n" in solution["functions"]["u"] for solution in system["solutions"])


@pytest.mark.usefixtures("patient")
def test_an_empty_search_names_the_power_that_has_a_wave():
    ran = solve("u_t + u^3*u_x + u_xxx = 0")
    assert "no tanh solution up to degree 3; 1 family with --ansatz power\n" in ran.err
    assert "(sech, shifted, rational, elliptic, power), add --ansatz all." in ran.err


def test_nothing_is_tried_after_a_find_if_no_reduction_applies(monkeypatch):
    tries = []
    monkeypatch.setattr(tasks, "wider", lambda *arguments: tries.append(arguments))
    assert solve("u_t + 6*u*u_x + u_xxx = 0", "--json").systems[0]["solutions"]
    assert not tries


def test_a_large_survey_does_not_try_the_wider_classes():
    assert [system["wider"] for system in solve(f"system\n{SCALAR_VOLTERRA}" * 11, "--json").systems] == [{}] * 11


def test_the_widest_search_offers_no_wider_one():
    ran = solve("u_t = u_xx", "--ansatz", "all")
    assert "unbalanced-term" in ran.err
    assert "--ansatz" not in ran.err


def test_the_flags_reach_the_search():
    (system,) = solve(TODA, "--json", "--ansatz", "TANH,sech", "--max-degree", "2", "--test", "numeric").systems
    assert system["searched"] == {"tanh": 2, "sech": 2}
    assert {solution["verified"] for solution in system["solutions"]} == {"numeric"}
    (system,) = solve(TODA, "--json", "--degrees", "u=2").systems
    assert (system["given_degrees"], system["solutions"]) == ({"u": 2}, [])


def test_real_leaves_out_the_complex_families_and_says_so():
    text = "u_t + 6*u^2*u_x + u_xxx = 0\nansatz tanh, sech"
    (plain,), (real,) = (solve(text, "--json", *flags).systems for flags in ((), ("--real",)))
    assert ["false"] in [solution["real_if"] for solution in plain["solutions"]]
    assert real["solutions"] == [solution for solution in plain["solutions"] if solution["real_if"] != ["false"]] != []
    assert (real["real"], real["complete"], real["real_decided"]) == (True, True, True)
    assert "complete for real waves" in real["summary"]


def test_special_adds_zero_parameters():
    text = "u_t + 6*u*u_x + u_xxx = alpha*u"
    assert not solve(text, "--json").systems[0]["solutions"]
    assert solve(text, "--json", "--special").systems[0]["solutions"][0]["conditions"] == ["alpha"]


def test_an_unproved_solution_is_marked():
    assert "unproved" in solve(TODA, "--test", "numeric").out.lower()


def test_steps_are_in_the_text_and_in_the_json():
    steps = solve(TODA, "--steps", "--json").systems[0]["steps"]
    text = solve(TODA, "--steps").out
    assert len(steps) >= 5
    assert all(step["title"] in text for step in steps)


def test_each_format_has_its_own_spelling():
    outputs = {name: solve(TODA, "--format", name).out for name in FORMATS}
    assert len(set(outputs.values())) == len(FORMATS)
    assert "\\tanh" in outputs["latex"]
    assert "Tanh[" in outputs["mathematica"]


def test_a_search_that_is_cut_short_says_so():
    ran = solve(ENDLESS, *ENDLESSLY, "--timeout", "1", "--json", status=3)
    (system,) = ran.systems
    assert (system["status"], system["complete"]) == ("cut short", False)
    assert "cut short" in ran.err
    assert "Allow more time with --timeout" in ran.err
    assert "no tanh solution" not in ran.err


def test_the_balance_speaks_only_to_explain_a_lack():
    volterra = "u'[n] = u[n]*(v[n] - v[n-1])\nv'[n] = v[n]*(u[n+1] - u[n])"
    assert solve(volterra).err == "<stdin>: 1 family found, complete up to degree 3\n"
    assert "[fractional-degree]" in solve("u_t = u_xx + u^4").err


def test_a_model_in_the_wrong_place_or_language_gets_advice(tmp_path):
    assert "An equation goes in a file" in check("solve", "u_t = 0.5*u_xx", status=1).err
    assert "An equation" not in check("solve", "alpha=1.dde", status=1).err
    (tmp_path / "model.tex").write_text(r"\dot{u}_n = u_{n+1}")
    assert "use tanhwave import" in check("solve", tmp_path / "model.tex", status=1).err


def test_an_error_is_shown_with_its_line_and_a_caret():
    ran = solve(BROKEN, status=1)
    heading, line, carets, *_ = ran.err.splitlines()
    assert heading.startswith("<stdin>:1:14: error: ")
    assert (line, carets) == ("  1 | u_t = u_xx + * u", "    |              ^")
    assert ran.out == ""


@pytest.mark.parametrize(
    ("text", "code"),
    [
        (BROKEN, "syntax"),
        ("u_t + t*(6*u*u_x + u_xxx) = 0", "explicit-variable"),
        ("u_t = u_xx + tanh(u_x)", "not-polynomial"),
        (f"ansatz sehc\n{TODA}", "unknown-name"),
        ("u_t = 9^9^9*u", "limit"),
        ("u_t = " + "(" * 10_000, "limit"),
        ("u_t = u" + " + u" * 300_000, "limit"),
    ],
    ids=lambda value: value[:20],
)
def test_bad_input_gives_json_that_is_not_complete(text, code):
    ran = solve(text, "--json", status=1)
    (system,) = ran.systems
    assert (system["status"], system["complete"], system["solutions"]) == ("error", False, [])
    assert code in [diagnostic["code"] for diagnostic in system["diagnostics"]]
    assert len(ran.err) < 2000


def test_a_doubtful_reading_is_solved_with_a_warning():
    ran = solve("u_t + uv*u*u_x = u_xx + 0*v_x\nv_t = u_x")
    assert "warning" in ran.err


@pytest.mark.parametrize("text", ["", "# only a comment\n"])
def test_a_file_without_equations_is_an_error(text):
    assert "there is no equation" in solve(text, status=1).err


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_standard_input_may_have_any_encoding(encoding):
    assert solve(f"# Göktaş\r\n{TODA}".replace("ş", "s").encode(encoding)).out == solve(TODA).out


def test_a_missing_file_costs_only_itself(tmp_path):
    ran = check("solve", "absent.dde", "-", "--json", stdin=TODA, folder=tmp_path, status=1)
    assert "error: cannot read absent.dde: no such file or directory" in ran.err
    assert ran.systems[0]["complete"]


@pytest.mark.parametrize(
    ("flags", "complaint"),
    [
        ("--ansatz sehc", "no ansatz 'sehc': choose from tanh, sech"),
        ("--max-degree 0", "from 1 up"),
        ("--max-degree 999999999", "more than 100,000 degree vectors"),
        ("--max-degree many", "--max-degree"),
        ("--degrees u", "as in u=1,v=2"),
        ("--degrees u=1,u=2", "each function once"),
        ("--degrees u=0", "which is no wave"),
        ("--degrees w=1", "given for w, but the functions are u"),
        ("--timeout 0", "positive"),
        ("--timeout nan", "positive"),
        ("--test often", "--test"),
        ("--format word", "choose from dde, latex"),
        ("--format latex --json", "--json and --format cannot"),
        ("--write", "--write and - (standard input) cannot"),
        ("--jobs 0", "1 or more"),
        ("--jobs 2 --scheduler unused", "--jobs and --scheduler cannot"),
        ("--frobnicate", "--frobnicate"),
    ],
)
def test_bad_usage(flags, complaint):
    ran = solve(TODA, *flags.split(), status=2)
    assert complaint in ran.err
    assert ran.out == ""


def test_version():
    import tanhwave

    assert check("--version").out == f"tanhwave {tanhwave.__version__}\n"


def test_a_plain_solve_loads_nothing_heavy():
    program = "import sys, tanhwave.cli\ntry: tanhwave.cli.main()\nfinally: print(*sys.modules, file=sys.stderr)"
    command = [sys.executable, "-c", program, "solve", "-"]
    ran = subprocess.run(command, input=TODA.encode(), capture_output=True, timeout=PATIENCE)
    assert ran.returncode == 0
    assert not {"sympy", "flint", "numpy", "rich", "pygls", "distributed"} & set(ran.stderr.decode().split())

import re
from dataclasses import replace
from functools import partial
from pathlib import Path

from benchmarks.survey import write_lattices
from tanhwave.cli.survey import executors
from tanhwave.cli.survey.run import FEW
from tanhwave.jobs import Task, attempt, tasks
from tests.cli.command import BROKEN, BURGERS, ENDLESS, SCALAR_VOLTERRA, TODA, check, write_files


def test_a_folder_is_searched_for_models_in_order(tmp_path):
    files = {"b.dde": TODA, "a.DDE": BURGERS, "deep/c.dde": TODA, "notes.txt": BROKEN, ".backup/d.dde": BROKEN}
    ran = check("solve", ".", "b.dde", "--json", folder=write_files(tmp_path, files))
    assert [Path(system["file"]).as_posix() for system in ran.systems] == ["a.DDE", "b.dde", "deep/c.dde"]


def test_a_folder_without_models_is_an_error(tmp_path):
    assert "there is no .dde file in" in check("solve", tmp_path, status=1).err


def test_an_error_or_a_time_out_costs_only_its_system(tmp_path, monkeypatch):
    endless = f"degrees u = 60\n{ENDLESS}"
    write_files(tmp_path, {"[a].dde": endless, "b.dde": BROKEN, "c.dde": TODA, "d.dde": SCALAR_VOLTERRA})
    search = tasks.examine_and_solve

    def hurried(text, options, reductions):
        """Only the endless search is short of time, so that the others end on any machine."""
        return search(text, replace(options, timeout=0.5) if text == endless else options, reductions)

    monkeypatch.setattr(tasks, "examine_and_solve", hurried)
    ran = check("solve", ".", "--jobs", "2", "--json", folder=tmp_path, status=1)
    assert [system["status"] for system in ran.systems] == ["cut short", "error", "complete", "complete"]
    assert re.search(r"\[a\]\.dde +cut short +0 .*\n *b\.dde +error +0 .*\n *c\.dde +complete +2 ", ran.err)
    assert ran.err.endswith("4 systems: 1 with solutions, 1 with none, 1 cut short, 1 with errors\n")


def test_the_answers_do_not_depend_on_the_number_of_jobs(tmp_path):
    write_lattices(tmp_path, FEW + 1)  # Fewer would get the try of the reductions, which ends by the clock.
    assert check("solve", tmp_path, "--jobs", "2").out == check("solve", tmp_path).out


def test_a_long_table_lists_only_what_needs_attention(tmp_path):
    write_files(tmp_path, {f"good_{number}.dde": BURGERS for number in range(45)} | {"bad.dde": BROKEN})
    ran = check("solve", tmp_path, "--json", "--max-degree", "1", status=1)
    assert "good_" not in ran.err
    assert re.search(r"bad\.dde +error", ran.err)


def test_a_survey_shows_doubtful_readings_but_not_the_balance(tmp_path):
    write_files(tmp_path, {"a.dde": "u_t = u_xx + u^4", "b.dde": "u_t + uv*u*u_x = u_xx + 0*v_x\nv_t = u_x"})
    ran = check("solve", ".", "--json", folder=tmp_path)
    assert "b.dde:1:7: warning" in ran.err
    assert "a.dde:1" not in ran.err
    assert "fractional-degree" in [each["code"] for each in ran.systems[0]["diagnostics"]]


def test_what_a_slow_batch_hands_back_is_solved_all_the_same(tmp_path, monkeypatch):
    write_lattices(tmp_path, FEW + 1)
    expected = check("solve", tmp_path).out
    monkeypatch.setattr(executors.Crew, "batch", 3)
    monkeypatch.setattr(attempt, "BATCH_SECONDS", -1)
    assert check("solve", tmp_path).out == expected


def test_a_bug_costs_only_its_system(tmp_path, monkeypatch):
    def faulty(make):
        fault = Task(partial(divmod, 1, 0), 60)
        return lambda text, options, **more: fault if text == TODA else make(text, options, **more)

    write_files(tmp_path, {"a.dde": TODA, "b.dde": BURGERS})
    for name in ("examine_and_solve", "check"):
        monkeypatch.setattr(tasks, name, faulty(getattr(tasks, name)))
    solved, checked = check("solve", tmp_path, "--json", status=1), check("check", tmp_path, status=1)
    assert [system["status"] for system in solved.systems] == ["error", "complete"]
    assert checked.err.endswith("2 systems, 0 solutions: 1 warning\n")
    assert "ZeroDivisionError" in solved.err
    assert "ZeroDivisionError" in checked.err

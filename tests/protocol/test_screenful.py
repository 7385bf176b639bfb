"""Solve inserts a screenful of real families, and the rest is one click away."""

import asyncio

import pytest
from lsprotocol import types

from tanhwave.explain.screenful import COLUMNS, ROWS
from tests.protocol.editor import until
from tests.protocol.models import COMPETITION, FISHER, TODA


def blocks(file):
    """How many real and complex solutions it has."""
    return file.text.count("solution") - file.text.count("; complex"), file.text.count("; complex")


async def test_solve_inserts_the_real_families_and_the_lens_the_rest(any_editor):
    file = await any_editor.open(FISHER)
    answer = await file.run("Solve")
    assert (answer["inserted"], blocks(file)) == (3, (3, 0))
    assert "4 families found" in answer["message"]
    assert "1 more (complex)" in answer["message"]
    assert (await file.click("1 more (complex): insert"))["inserted"] == 1
    assert blocks(file) == (3, 1)
    await file.shows("Solve", "4 solutions, proved")


async def test_without_the_new_argument_the_commands_insert_everything(editor):
    one, every = await editor.open(FISHER), await editor.open(FISHER)
    await one.solve()
    await editor.execute("tanhwave.solveAll", {"uri": every.uri})
    assert blocks(one) == blocks(every) == (3, 1)
    assert not editor.offers


async def test_a_screenful_at_most_however_often_solve_runs(editor):
    file = await editor.open(COMPETITION)
    first = await file.run("Solve")
    inserted = file.text.removeprefix(COMPETITION)
    assert ROWS / 2 < inserted.count("\n") <= ROWS
    assert len(inserted) <= ROWS * COLUMNS
    assert "long" in first["message"]
    again = await file.run("Solve")
    assert (again["inserted"], file.text) == (0, COMPETITION + inserted)
    assert "The file has the simplest already" in again["message"]
    assert again["message"].rpartition("inserts")[2] == first["message"].rpartition("inserts")[2]
    await file.click("more (")
    assert (await file.solve())["inserted"] == 0


async def test_the_live_search_counts_the_rest_before_anything_is_inserted(editor):
    file = await editor.open_live(FISHER)
    await file.shows("4 families found: insert 3", "1 more (complex): insert all")
    await file.click("insert 3")
    await file.shows("complete up to degree 3", "1 more (complex): insert", "3 solutions, proved")
    file.change(FISHER)
    await file.click("insert all")
    assert blocks(file) == (3, 1)


async def test_a_family_that_the_file_has_in_other_words_is_not_counted(editor):
    file = await editor.open(FISHER + "solution mine\n  u = (1 + tanh(k*x + 5*t/12 + p))^2/4\n  where 24*k^2 = 1\n")
    assert (await file.run("Solve"))["inserted"] == 2
    await file.shows("Solve", "1 more (complex): insert", "3 solutions, proved")


async def test_the_messages_button_inserts_the_rest_wherever_the_system_is_by_then(editor):
    file = await editor.open(FISHER)
    answer = await file.run("Solve")
    ((offer, press),) = await until(lambda: editor.offers)
    assert (offer.message, [each.title for each in offer.actions]) == (answer["message"], ["Insert 1 More"])
    file.change(f"{TODA}\n{file.text}")
    press.set_result(offer.actions[0])
    await until(lambda: blocks(file) == (3, 1))
    assert file.text.startswith(f"{TODA}\n{FISHER}")


async def test_the_button_does_nothing_for_a_system_that_has_changed(editor):
    file = await editor.open(FISHER)
    await file.run("Solve")
    ((offer, press),) = await until(lambda: editor.offers)
    file.replace("u_xx", "2*u_xx")
    press.set_result(offer.actions[0])
    await until(lambda: any("changed meanwhile" in each.message for each in editor.client.messages))
    assert blocks(file) == (3, 0)


async def test_an_editor_without_buttons_gets_a_plain_message(running):
    editor = await running("minimal")
    answer = await (await editor.open(FISHER)).run("Solve")
    assert (editor.client.messages[-1].message, editor.offers) == (answer["message"], [])


async def test_the_rest_of_a_search_that_was_cut_short_needs_no_second_search(editor):
    file = await editor.open(COMPETITION.replace("degrees u = 1, v = 2", "ansatz all"))
    for timeout in (4, 16, 64):  # far too short for every class, and the first that finds more than a screenful will do
        await editor.configure(maxDegree=6, timeout=timeout)
        if "more (" in (answer := await file.run("Solve"))["message"]:
            break
    assert "cut short" in answer["message"]
    editor.client.progress_reports.clear()
    assert (await file.click("more ("))["inserted"]
    (reports,) = editor.client.progress_reports.values()
    assert [report.kind for report in reports] == ["begin", "end"]


async def test_the_rest_is_that_of_the_last_search_whatever_its_class(editor):
    file = await editor.open(FISHER)
    await file.solve(ansatz=["tanh", "sech"], screenful=True)
    lens = await file.lens("more (")
    assert lens.arguments[0]["ansatz"] == ["tanh", "sech"]


async def test_if_none_is_real_the_simplest_is_inserted_and_called_complex(editor):
    file = await editor.open("u_t + 6*u^2*u_x + u_xxx = 0\n")
    assert "It is complex." in (await file.run("Solve"))["message"]
    assert blocks(file) == (0, 1)


async def test_if_even_the_simplest_is_too_long_it_is_left_to_the_click(editor):
    file = await editor.open(f"u_t + u*u_x = {'nu' * ROWS * COLUMNS}*u_xx\n")
    assert "longer than a screenful" in (await file.run("Solve"))["message"]
    assert file.version == 1
    assert (await file.click("1 more (long): insert"))["inserted"] == 1


async def test_each_system_of_a_file_gets_its_screenful_and_one_button_serves_all(editor):
    file = await editor.open(f"{FISHER}\n{TODA}\n{FISHER.replace('u_xx', '3*u_xx')}")
    answer = await editor.execute("tanhwave.solveAll", {"uri": file.uri, "screenful": True})
    assert answer["message"].startswith("Inserted 7 families for 3 systems, and left out 2 more")
    ((offer, press),) = await until(lambda: editor.offers)
    press.set_result(offer.actions[0])
    await until(lambda: blocks(file) == (7, 2))
    assert file.version == 3


async def test_two_clicks_at_once_insert_once(editor):
    file = await editor.open(FISHER)
    await file.run("Solve")
    lens = await file.lens("more (")
    await asyncio.gather(*(editor.execute(lens.command, *lens.arguments) for _ in range(2)))
    assert blocks(file) == (3, 1)


async def test_a_stale_complex_solution_is_renewed_though_solve_would_leave_it_out(editor):
    file = await editor.open(FISHER)
    await file.solve()
    whole = file.text
    (block,) = (each for each in whole.split("\nsolution") if "; complex" in each)
    file.change(whole.replace(block, block.replace("u = ", "u = 0.1 + ")))
    await file.problems()
    assert (await file.point_at("0.1").run("Renew"))["inserted"] == 1
    assert file.text == whole


@pytest.mark.parametrize("kind", ["resolving", "bare"])
async def test_an_action_that_carries_its_edit_inserts_a_screenful_and_another_the_rest(running, kind):
    file = await (await running(kind)).open(FISHER)
    await file.run("Solve")
    assert blocks(file) == (3, 0)
    await file.lens("more (")
    await file.run("Insert 1 more (complex)")
    assert (blocks(file), file.editor.offers) == ((3, 1), [])


async def test_a_search_for_real_waves_says_so_and_is_not_taken_for_the_plain_one(editor):
    file = await editor.open(FISHER)
    answer = await file.run("Solve for real waves only")
    assert "3 families found, complete for real waves" in answer["message"]
    assert editor.client.messages[-1].type == types.MessageType.Info
    assert (await file.solve(real=True))["inserted"] == 0
    assert (await file.solve())["inserted"] == 1


async def test_the_setting_asks_for_real_waves_and_the_argument_wins_over_it(editor):
    file = await editor.open_live(FISHER, real=True)
    await file.shows("3 families found: insert")
    await file.solve()
    await file.shows("complete for real waves up to degree 3", "3 solutions, proved")
    await file.run("Solve for complex waves too")
    await file.click("1 more (complex): insert")
    assert blocks(file) == (3, 1)

from unittest.mock import ANY

import pytest

from tests.protocol.editor import until
from tests.protocol.models import CATENARY, ENDLESS, HARD, HYBRID, KDV, TODA, TODA_KINK, WITHOUT_KINKS

HEAT = "u_t = u_xx\n"


async def test_each_readable_system_has_a_lens(any_editor):
    file = await any_editor.open(f"{TODA}{TODA_KINK}\n{KDV}\nsystem bad\n  u_t = ?\n")
    await file.shows("Solve", "1 solution, proved", "Solve")


async def test_the_lens_counts_the_verdicts(editor):
    file = await editor.open(TODA + TODA_KINK + TODA_KINK.replace("a0 +", "a0 -") + "\nsolution\n  u = ?\n")
    await file.shows("Solve", "3 solutions: 1 proved, 1 unreadable, 1 wrong")


async def test_the_live_search_needs_no_request_and_asks_for_a_refresh(editor):
    await editor.configure(liveSolve=True)
    file = await editor.open("u_t + 23*u*u_x = u_xx\n")
    refreshes = editor.refreshes
    await file.shows("1 family found: insert")
    await until(lambda: editor.refreshes > refreshes)
    assert file.version == 1


async def test_the_lens_inserts_what_was_found(editor):
    file = await editor.open_live(HYBRID)
    await file.shows("2 families found: insert")
    await file.click("insert")
    await file.shows("complete up to degree 3", "2 solutions, proved")
    file.change(file.text[: file.text.rindex("solution")])
    await file.shows("1 more family found: insert", "1 solution, proved")


async def test_the_lens_says_when_there_is_none_and_offers_the_wider_search(editor):
    await (await editor.open_live(HEAT)).shows("no tanh solution up to degree 3", "Solve with every ansatz")


async def test_the_lens_names_the_class_that_has_a_wave_and_solves_with_it(editor):
    file = await editor.open(WITHOUT_KINKS)

    async def message():  # the try of the wider classes is brief, and may come to nothing on a busy machine
        return (found := await file.solve()) and "--ansatz shifted" in found["message"] and found["message"]

    assert "“Solve with the shifted ansatz”" in await until(message)
    await editor.configure(liveSolve=True)
    assert (await file.click("none in tanh; 1 family with --ansatz shifted"))["inserted"] == 1
    assert "solution shifted" in file.text


async def test_the_lens_follows_the_settings(editor):
    await (await editor.open_live(KDV, maxDegree=2)).shows("1 family found: insert")
    await (await editor.open_live(HEAT, maxDegree=2)).shows("no tanh solution up to degree 2", ANY)
    await (await editor.open_live(HEAT, real=True)).shows("no real tanh solution up to degree 3", ANY)


@pytest.mark.parametrize(
    ("line", "title"),
    [
        ("degrees u = 2", "complete with the degrees u = 2"),
        ("ends u = 0 to 0", "complete with these ends, up to degree 3"),
    ],
)
async def test_the_lens_claims_no_more_than_was_searched(editor, line, title):
    file = await editor.open_live(f"{KDV}  {line}\n")
    await file.click("found: insert")
    await file.shows(title, "1 solution, proved")


async def test_an_edit_takes_back_what_the_lens_promised(editor):
    file = await editor.open_live(KDV)
    await file.shows("1 family found: insert")
    file.replace("u_xxx", "u_xxx + u^4")
    assert await file.lenses() != ["1 family found: insert"]


async def test_a_search_that_was_cut_short_never_reads_as_none(editor):
    file = await editor.open_live(KDV, timeout=60)
    await editor.configure(**ENDLESS | {"liveSolve": True})
    hard = await editor.open(HARD)
    # Systems are searched newest first, so the other's lens comes after the hard one has had its turn.
    await file.shows("1 family found: insert")
    (title,) = await hard.lenses()
    assert title == "Solve" or title.endswith("so far: solve")


async def test_the_live_search_can_be_switched_off(editor):
    file = await editor.open_live(KDV)
    await file.shows("1 family found: insert")
    await editor.configure(liveSolve=False)
    assert await file.lenses() == ["Solve"]


async def test_the_lens_gives_the_domain(editor):
    file = await editor.open(f"{CATENARY}solution\n  y = cosh(x)\n  where a = 1\n")
    await file.shows("Solve", "2 solutions: 1 proved, 1 proved for real constants")

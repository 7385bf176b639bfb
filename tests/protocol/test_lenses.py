from unittest.mock import ANY

from lsprotocol import types

from tests.protocol.editor import until
from tests.protocol.models import CATENARY, ENDLESS, HARD, HYBRID, KDV, TODA, TODA_KINK, WITHOUT_KINKS


class Opening(str):
    """It equals every title that starts with it. What follows depends on how far the try of the wider classes got."""

    __hash__ = str.__hash__

    def __eq__(self, title):
        return title.startswith(self)


async def check(file, *expected):
    """The lenses come to be these."""

    async def are_expected():
        return await file.lenses() == list(expected)

    await until(are_expected)


async def live(editor, text, **settings):
    """Open a file whose searches are remembered, so that the live search's short time limit cannot matter."""
    await editor.configure(**settings)
    scratch = await editor.open(text)
    await editor.execute("tanhwave.solveAll", {"uri": scratch.uri})
    scratch.close()
    await editor.configure(liveSolve=True, **settings)
    return await editor.open(text)


async def test_each_readable_system_has_a_lens(any_editor):
    file = await any_editor.open(f"{TODA}{TODA_KINK}\n{KDV}\nsystem bad\n  u_t = ?\n")
    await check(file, "Solve", "1 solution, proved", "Solve")


async def test_the_lens_counts_the_verdicts(editor):
    file = await editor.open(TODA + TODA_KINK + TODA_KINK.replace("a0 +", "a0 -") + "\nsolution\n  u = ?\n")
    await check(file, "Solve", "3 solutions: 1 proved, 1 unreadable, 1 wrong")


async def test_the_live_search_needs_no_request_and_asks_for_a_refresh(editor):
    await editor.configure(liveSolve=True)
    file = await editor.open("u_t + 23*u*u_x = u_xx\n")
    refreshes = editor.refreshes
    await check(file, "1 family found: insert")
    await until(lambda: editor.refreshes > refreshes)
    assert file.version == 1


async def test_the_lens_inserts_what_was_found(editor):
    file = await live(editor, HYBRID)
    await check(file, "2 families found: insert")
    (lens,) = await editor.client.text_document_code_lens_async(types.CodeLensParams(text_document=file.identifier))
    await editor.execute(lens.command.command, *lens.command.arguments)
    await check(file, "complete up to degree 3", "2 solutions, proved")
    file.change(file.text[: file.text.rindex("solution")])
    await check(file, "1 more family found: insert", "1 solution, proved")


async def test_the_lens_says_when_there_is_none_and_offers_the_wider_search(editor):
    await check(
        await live(editor, WITHOUT_KINKS), Opening("no tanh solution up to degree 3"), "Solve with every ansatz"
    )


async def test_the_lens_follows_the_settings(editor):
    await check(await live(editor, KDV, maxDegree=2), "1 family found: insert")
    await check(await live(editor, WITHOUT_KINKS, maxDegree=2), Opening("no tanh solution up to degree 2"), ANY)


async def test_an_edit_takes_back_what_the_lens_promised(editor):
    file = await live(editor, TODA)
    await check(file, "1 family found: insert")
    file.replace("u[n+1])", "u[n+1]) + u[n+2]^2")
    assert await file.lenses() != ["1 family found: insert"]


async def test_a_search_that_was_cut_short_never_reads_as_none(editor):
    file = await live(editor, KDV, timeout=60)
    await editor.configure(**ENDLESS | {"liveSolve": True})
    hard = await editor.open(HARD)
    # Systems are searched newest first, so the other's lens comes after the hard one has had its turn.
    await check(file, "1 family found: insert")
    (title,) = await hard.lenses()
    assert title == "Solve" or title.endswith("so far: solve")


async def test_the_live_search_can_be_switched_off(editor):
    file = await live(editor, TODA)
    await check(file, "1 family found: insert")
    await editor.configure(liveSolve=False)
    assert await file.lenses() == ["Solve"]


async def test_the_lens_gives_the_domain(editor):
    file = await editor.open(f"{CATENARY}solution\n  y = cosh(x)\n  where a = 1\n")
    await check(file, "Solve", "2 solutions: 1 proved, 1 proved for real constants")

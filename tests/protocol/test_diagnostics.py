import pytest

from tests.protocol.editor import until
from tests.protocol.models import KDV, TODA, TODA_KINK, WITHOUT_KINKS


async def check(editor, text, *expected):
    file = await editor.open(text)
    assert await file.problems() == list(expected)
    return file


async def test_an_edit_brings_a_diagnostic_and_the_next_takes_it_away(any_editor):
    file = await check(any_editor, WITHOUT_KINKS)
    file.replace("u[n-1])", "u[n-1]) + u[n+2]^2")
    assert await file.problems() == [("unbalanced-term", "u[n+2]^2")]
    file.replace(" + u[n+2]^2", "")
    assert await file.problems() == []


async def test_a_diagnostic_follows_its_system_when_another_grows(editor):
    file = await check(editor, TODA + "\nsystem bad\n  u_t = u_xx + ?\n", ("syntax", "?"))
    file.replace("system toda\n", "system toda\n  # two\n  # lines\n")
    assert await file.problems() == [("syntax", "?")]


async def test_equal_systems_each_get_their_diagnostics(editor):
    await check(editor, "system a\n  u_t = ?\n" * 2, ("syntax", "?"), ("syntax", "?"))


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16", "utf-32"])
async def test_columns_count_in_the_editors_encoding(running, encoding):
    editor = await running("neovim", encoding)
    assert editor.server.position_encoding == encoding
    await check(editor, "# é\nu_t = 𝛼*𝛽*u_xx + ? + u", ("syntax", "?"))
    file = await check(editor, "u_t + 𝛼*𝛽*‸u*u_x + u_xxx = 0")
    assert "M = 2" in await file.hover()


@pytest.mark.parametrize("separator", ["\f", "\x85", "\u2028", "\u2029", "\v"])
async def test_only_the_editors_line_ends_count(editor, separator):
    file = await check(editor, f"# one{separator}line\n{KDV}")
    file.replace("= 0", "= ?")
    assert await file.problems() == [("syntax", "?")]


@pytest.mark.parametrize("newline", ["\n", "\r\n", "\r"])
async def test_every_kind_of_line_end(editor, newline):
    await check(editor, f"{TODA}\nsystem bad\n  u_t = ?\n".replace("\n", newline), ("syntax", "?"))


async def test_a_solution_goes_stale_with_its_equation_and_recovers(any_editor):
    file = await check(any_editor, TODA + TODA_KINK)
    file.replace("(1 + u'[n])", "(2 + u'[n])")
    assert [code for code, _ in await file.problems()] == ["wrong-solution"]
    file.replace("(2 + u'[n])", "(1 + u'[n])")
    assert await file.problems() == []


async def test_a_verdict_outlasts_an_edit_that_means_nothing(editor):
    file = await editor.open(TODA + TODA_KINK.replace("a0 +", "a0 -"))
    before = await file.problems()
    file.replace("system toda\n", "system toda\n  # a remark\n")
    assert [(each.code, file.covered(each.range)) for each in await file.diagnostics()] == before != []


async def test_a_wrong_solution_comes_with_values_that_show_it(editor):
    file = await editor.open(TODA + TODA_KINK.replace("a0 +", "a0 -"))
    await file.problems()
    (diagnostic,) = await file.diagnostics()
    assert all(f"{name} = " in diagnostic.message for name in ("d", "n", "t"))


async def test_solutions_of_a_half_typed_system_are_not_called_wrong(editor):
    await check(editor, TODA.replace("u[n+1])", "u[n+1]) ?") + TODA_KINK, ("syntax", "?"))


@pytest.mark.parametrize(
    "right", ["print(1)", "u.real", "9^9^9*u", "(" * 10_000, "u[n+10^9]", "u^100000"], ids=lambda text: text[:12]
)
async def test_bad_input_gets_a_diagnostic(editor, right):
    file = await editor.open(f"u_t = {right}")
    assert await file.problems()


async def test_closing_a_file_clears_its_diagnostics(editor):
    file = await check(editor, "u_t = ?", ("syntax", "?"))
    file.close()
    await until(lambda: not editor.published[file.uri].diagnostics)


async def test_an_empty_file_has_no_diagnostics(editor):
    file = await check(editor, "")
    assert (await file.lenses(), await file.actions(), await file.hover()) == ([], [], None)

from textwrap import dedent

from lsprotocol import types

from tests.protocol.models import CATENARY, HYBRID, KDV, LONG_WAVE, TODA, TODA_KINK, WITHOUT_KINKS


async def check(editor, text, fragment, *expected):
    """The hover at the start of the fragment holds each of the expected pieces."""
    hover = await (await editor.open(text)).point_at(fragment).hover()
    for piece in expected:
        assert dedent(piece).strip() in hover
    return hover


async def test_a_function_shows_its_degree_its_polynomial_and_the_balance(running):
    await check(
        await running("minimal"),
        KDV,
        "u_t",
        """
        u: unknown function

        Degree M = 2

            u = a0 + a1*tanh(xi) + a2*tanh(xi)^2

        The terms that balance:
        """,
        "with degree 5:",
        "u_xxx (M + 3)",
    )


async def test_a_lattice_names_the_site(any_editor):
    await check(any_editor, TODA, "u''", "M = 1", "a0 + a1*tanh(xi)", "at site n with degree 3")


async def test_each_function_of_a_system_has_its_own_degree(editor):
    await check(editor, LONG_WAVE, "u_t", r"M\_u = 1", "in equation 1")
    await check(editor, LONG_WAVE, "v_t", r"M\_v = 2")


async def test_a_term_shows_its_degree_as_a_formula_and_a_number(editor):
    await check(editor, KDV, "6*u", "`6*u*u_x`", "`2*M + 1` = 5")


async def test_the_hover_follows_the_ansatz(editor):
    await editor.configure(ansatz=["sech"])
    await check(editor, KDV, "u_t", "sech(xi)")


async def test_a_wider_class_says_at_which_pole_its_terms_balance(editor):
    await check(editor, WITHOUT_KINKS + "  ansatz shifted\n", "u'", "M = 1", "balance at a pole that the sites share")


async def test_a_fractional_degree_implies_no_polynomial(editor):
    await check(editor, "u_t = u_xx + u - u^5", "u_t", "M = 1/2", "no positive whole number")


async def test_a_function_shows_the_other_degrees_that_the_live_search_has_found(editor):
    file = await editor.open_live(HYBRID)
    await file.lens("found")
    hover = await file.point_at("u'").hover()
    assert "Degree M = 1" in hover
    assert "also found waves of degree `M = 2`" in hover


async def test_other_names_say_what_they_are(editor):
    await check(editor, HYBRID, "alpha", "`alpha`: parameter")


async def test_a_block_shows_its_verdict_free_constants_and_reality(editor):
    file = await editor.open("u'[n] = (alpha - u[n]^2)*(u[n+1] - u[n-1])\n")
    await file.solve()
    await file.problems()
    hover = await file.point_at("solution").hover()
    assert "solution tanh: proved" in hover
    assert "Free constants: `d`, `delta`." in hover
    assert "Real if `alpha > 0`." in hover


async def test_a_wrong_block_shows_why(editor):
    file = await editor.open(TODA + TODA_KINK.replace("a0 +", "a0 -"))
    await file.problems()
    hover = await file.point_at("xi =").hover()
    assert "solution tanh: wrong" in hover
    assert "`xi`: abbreviation" in hover


async def test_the_users_text_is_not_taken_for_markdown(editor):
    await check(editor, TODA + TODA_KINK.replace("solution tanh", "solution [a](b) *c*"), "solution", r"\[a\](b) \*c\*")


async def test_an_editor_without_markdown_gets_plain_text(running):
    file = await (await running("minimal")).open(TODA)
    hover = await file.client.text_document_hover_async(types.HoverParams(**file.point_at("u''").at_cursor))
    assert hover.contents.kind == types.MarkupKind.PlainText
    assert "`" not in hover.contents.value


async def test_a_comment_has_no_hover(editor):
    assert await (await editor.open("# a ‸remark\n" + TODA)).hover() is None


async def test_a_block_shows_its_domain(editor):
    file = await editor.open(f"{CATENARY}  assume a > 0\n")
    await file.problems()
    hover = await file.point_at("solution").hover()
    assert "solution: proved for real constants" in hover
    assert "Proved for real constants, with a" in hover
    assert "Real whenever its constants are." in hover


async def test_a_block_with_derivatives_shows_when_it_is_real(editor):
    file = await editor.open("u_t = u_xx + 2*u*u_x\nsolution\nu = diff(log(1 + exp(sqrt(c)*x + c*t)), x)")
    await file.problems()
    assert "Real if `c > 0`." in await file.point_at("solution").hover()

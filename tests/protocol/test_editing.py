"""Completion, navigation, rename, outline, hints, semantic tokens and formatting."""

import pytest
from lsprotocol import types
from pygls.exceptions import JsonRpcException

from tests.protocol.editor import until
from tests.protocol.models import HYBRID, KDV, LONG_WAVE, TODA, TODA_KINK

EVERYWHERE = types.Range(start=types.Position(line=0, character=0), end=types.Position(line=999, character=0))


async def completions(editor, text):
    file = await editor.open(text)
    return [
        item.label
        for item in await file.client.text_document_completion_async(types.CompletionParams(**file.at_cursor))
    ]


async def test_completion_puts_the_systems_names_first(any_editor):
    labels = await completions(any_editor, "parameters alpha, beta\nu_t = u_xx + alpha*u + be‸")
    assert labels[:2] == ["alpha", "beta"]
    assert {"tanh", "abs", "conj"} <= set(labels)
    assert not {"be", "system"} & set(labels)


async def test_completion_knows_its_place(editor):
    assert "parameters" in await completions(editor, TODA + "  par‸")
    assert await completions(editor, TODA + "  ansatz tanh, ‸") == [
        "tanh",
        "sech",
        "shifted",
        "rational",
        "elliptic",
        "power",
        "ramp",
        "all",
    ]
    assert await completions(editor, TODA + "  # u‸") == []


COMPETITION = "\nu_t = u_xx + u*(1 - u - 2*v)\nv_t = v_xx + v*(a - u - v)\n"


@pytest.mark.parametrize(
    ("typed", "offered", "absent"),
    [
        ("en‸", {"ends"}, {"0"}),
        ("ends ‸", {"u = 1 to 0, v = 0 to a", "u = 0 to 0, v = 0 to 0", "u", "v"}, {"0"}),
        ("ends u‸", {"u = 1 to 0, v = 0 to a"}, {"0"}),
        ("ends u = ‸", {"1 to 0", "0", "1", "2*a - 1"}, {"u = 1 to 0, v = 0 to a"}),
        ("ends v = 0 to ‸", {"0", "a", "1 - a"}, {"a to 0"}),
        ("ends u = 1 to 0,\n  ‸", {"v = 0 to a", "v = a to 0"}, {"u = 1 to 0"}),
        ("ends u = 1 to 0, v = ‸ # soon", {"0 to a", "a to 0"}, set()),
        ("ends u = 1 to 0\n‸", {"assume"}, {"v = 0 to a"}),
    ],
)
async def test_completion_offers_the_equilibria_on_an_ends_line(editor, typed, offered, absent):
    labels = {*await completions(editor, typed + COMPETITION)}
    assert offered <= labels
    assert not absent & labels


async def test_completion_keeps_a_blocks_names_to_that_block(editor):
    labels = await completions(editor, f"{TODA}{TODA_KINK}\nsolution\n  z = k*n\n  u = ‸\n")
    assert {"z", "k", "n"} <= set(labels)
    assert "xi" not in labels


@pytest.mark.parametrize(
    ("text", "line"),
    [
        (HYBRID.replace("+ beta", "+ ‸beta"), 1),
        (TODA + TODA_KINK + TODA_KINK.replace("(xi)", "(‸xi)"), 8),
        (KDV + TODA + TODA_KINK.replace("u =", "‸u ="), 3),
    ],
)
async def test_definition(editor, text, line):
    file = await editor.open(text)
    location = await file.client.text_document_definition_async(types.DefinitionParams(**file.at_cursor))
    assert location.range.start.line == line
    assert file.text[file.cursor :].startswith(file.covered(location.range))


async def test_references_and_highlights_stay_in_their_system(editor):
    file = (await editor.open(HYBRID + HYBRID)).point_at("alpha")
    context = types.ReferenceContext(include_declaration=False)
    references = await file.client.text_document_references_async(types.ReferenceParams(context, **file.at_cursor))
    highlights = await file.client.text_document_document_highlight_async(
        types.DocumentHighlightParams(**file.at_cursor)
    )
    assert [each.range.start.line for each in references] == [2]
    assert [(each.range.start.line, each.kind.name) for each in highlights] == [(1, "Write"), (2, "Read")]


async def renamed(editor, text, new_name):
    file = await editor.open(text)
    assert await file.client.text_document_prepare_rename_async(types.PrepareRenameParams(**file.at_cursor))
    edit = await file.client.text_document_rename_async(types.RenameParams(new_name=new_name, **file.at_cursor))
    assert editor.accept(edit)
    return file.text


async def test_rename_reaches_into_subscripts_and_solutions_but_no_other_system(any_editor):
    text = "system a\n  u_t + u*u_‸x = u_xx  # x\nsolution\n  u = -2*tanh(x)\n"
    expected = "system a\n  u_t + u*u_y = u_yy  # x\nsolution\n  u = -2*tanh(y)\n"
    assert await renamed(any_editor, text + KDV, "y") == expected + KDV


async def test_rename_reaches_an_ends_line(editor):
    text = "ends u = 0 to a\nu_t = u_xx + u*(a - u)"
    assert await renamed(editor, text.replace("(a", "(‸a"), "b") == "ends u = 0 to b\nu_t = u_xx + u*(b - u)"
    assert await renamed(editor, text.replace("s u", "s ‸u"), "w") == text.replace("u", "w")


async def test_rename_keeps_the_stars_and_bars_of_complex_fields(editor):
    text = "i ‸u_1_t = |u_1|^2 u^*_1 + conj(u_1)_x"
    assert await renamed(editor, text, "q") == "i q_t = |q|^2 q^* + conj(q)_x"


async def test_rename_keeps_to_the_block_of_a_local_name(editor):
    text = TODA + TODA_KINK.replace("a0", "‸a0") + TODA_KINK
    assert await renamed(editor, text, "b") == TODA + TODA_KINK.replace("a0", "b") + TODA_KINK


async def test_rename_takes_both_spellings_of_a_greek_letter(editor):
    assert await renamed(editor, "u_t = ‸α*u_xx + alpha*u*u_x", "ν") == "u_t = ν*u_xx + ν*u*u_x"


@pytest.mark.parametrize("new_name", ["beta", "β", "u", "n", "t", "tanh", "pi", "2a", "a b", "", "u_t"])
async def test_a_rename_that_would_change_the_meaning_is_refused(editor, new_name):
    with pytest.raises(JsonRpcException) as refusal:
        await renamed(editor, "u'[n] = (1 + ‸alpha*u[n] + beta*u[n]^2)*(u[n-1] - u[n+1])", new_name)
    assert refusal.value.code == types.LSPErrorCodes.RequestFailed


async def test_symbols_are_a_tree_or_a_list_as_the_editor_likes(editor, running):
    async def symbols(editor):
        file = await editor.open(TODA + TODA_KINK + KDV)
        return await file.client.text_document_document_symbol_async(types.DocumentSymbolParams(file.identifier))

    toda, kdv = await symbols(editor)
    assert (toda.name, toda.detail, kdv.name) == ("toda", "u(n, t)", "kdv")
    assert [child.name for child in toda.children] == [TODA.splitlines()[1].strip(), "solution tanh"]
    flat = await symbols(await running("minimal"))
    assert [each.container_name for each in flat] == [None, "toda", "toda", None, "kdv"]


async def test_systems_and_solutions_fold(editor):
    file = await editor.open(f"{TODA}{TODA_KINK}\n# next\n{KDV}")
    ranges = await file.client.text_document_folding_range_async(types.FoldingRangeParams(file.identifier))
    assert [(each.start_line, each.end_line) for each in ranges] == [(0, 5), (3, 5), (8, 9)]


async def hints(file):
    found = await file.client.text_document_inlay_hint_async(types.InlayHintParams(file.identifier, EVERYWHERE))
    return sorted(found, key=lambda hint: hint.position)


async def test_hints_show_the_degrees_and_what_was_inferred(editor):
    file = await editor.open(HYBRID + LONG_WAVE)
    assert [(hint.position.line, hint.label) for hint in await hints(file)] == [
        (0, "lattice n; continuous t; functions u"),
        (2, "M = 1"),
        (3, "continuous x, t; functions u, v"),
        (5, "M_u = 1, M_v = 2"),
    ]


async def test_a_hint_shows_which_functions_are_complex_and_writes_that_out(editor):
    file = await editor.open("system\n  i S_t + S_xx = L S\n  L_t = (|S|^2)_x\n")
    (hint,) = (each for each in await hints(file) if "complex" in each.label)
    assert (hint.position.line, hint.label) == (0, "real L; complex S")
    assert [(edit.range.start.line, edit.new_text) for edit in hint.text_edits] == [(1, "real L\n  complex S\n  ")]


@pytest.mark.parametrize(
    ("text", "label"),
    [
        (HYBRID, "M = 1; also found M = 2"),
        (HYBRID + "  degrees u = 2\n", "M = 1; found M = 2"),
        (HYBRID + "  v[n] = u[n]\n", "M_u = 1, M_v = 1; also found (M_u, M_v) = (2, 2)"),
    ],
)
async def test_the_hint_adds_the_degrees_that_the_live_search_has_found(editor, text, label):
    file = await editor.open_live(text)
    await file.lens("found")
    assert (await hints(file))[-1].label == label


async def test_the_editor_is_told_to_ask_for_the_found_degrees(editor):
    file = await editor.open_live(HYBRID)
    for comment in ("# once\n", "# twice\n"):  # the change of settings has asked for a refresh as well
        refreshes = editor.hint_refreshes
        file.change(HYBRID + comment)
        await file.lens("found")
        await until(lambda before=refreshes: editor.hint_refreshes > before)


async def test_the_hint_does_not_repeat_the_rules_degrees(editor):
    file = await editor.open_live(TODA)
    await file.lens("found")
    assert (await hints(file))[-1].label == "M = 1"


async def test_accepting_a_hint_writes_it_out(editor):
    file = await editor.open(TODA)
    file.apply((await hints(file))[0].text_edits)
    assert [hint.label for hint in await hints(file)] == ["M = 1"]


async def test_semantic_tokens_tell_names_apart(editor):
    file = await editor.open("parameters 𝛼\nu_t = 𝛼*u_x\nsolution\n  u = tanh(a)\n\nsystem b\n  w_z = 0")
    data = (
        await file.client.text_document_semantic_tokens_full_async(types.SemanticTokensParams(file.identifier))
    ).data
    legend, line, column, found = editor.server.semantic_tokens_provider.legend, 0, 0, []
    for down, right, length, kind, bits in zip(*[iter(data)] * 5, strict=True):
        line, column = line + down, right if down else column + right
        place = types.Range(types.Position(line, column), types.Position(line, column + length))
        modifiers = [name for index, name in enumerate(legend.token_modifiers) if bits >> index & 1]
        found.append(" ".join([file.covered(place), legend.token_types[kind], *modifiers]))
    assert found == [
        "𝛼 parameter declaration",
        *("u function", "t variable", "𝛼 parameter", "u function", "x variable"),
        *("u function", "tanh function defaultLibrary", "a variable readonly"),
        *("w function", "z variable"),
    ]


async def test_formatting_keeps_comments_and_notation_and_settles(editor):
    file = await editor.open("system  a\r\nu′_n=α u_n(u_{n+1}-u_{n-1})   # mine\r\n")
    params = types.DocumentFormattingParams(file.identifier, types.FormattingOptions(tab_size=2, insert_spaces=True))
    file.apply(await file.client.text_document_formatting_async(params))
    assert file.text.startswith("system a\r\n  u′_n = α u_n")
    assert file.text.endswith("# mine\r\n")
    assert not await file.client.text_document_formatting_async(params)
